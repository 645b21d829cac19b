"""Benchmarks of `design_experiment`."""
