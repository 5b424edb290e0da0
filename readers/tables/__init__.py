"""Grids to records."""
