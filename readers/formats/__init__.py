"""Bytes to grids of text: one module a file format."""
