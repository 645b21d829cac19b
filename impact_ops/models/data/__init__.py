"""A user's data on a regular grid of periods, ready for any method."""
