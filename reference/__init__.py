"""Generates the manual's reference pages from the code. `make docs` writes them, and a test keeps them current."""
