"""What is read from the warehouse: the sources' rows, and `campaigns_table`."""
