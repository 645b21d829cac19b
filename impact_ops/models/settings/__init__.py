"""The typed settings of an analysis. Importing them loads no numerical library."""
