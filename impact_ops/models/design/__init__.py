"""Planning an experiment before it starts."""
