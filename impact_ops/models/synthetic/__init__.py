"""The ridge synthetic control as a method of its own."""
