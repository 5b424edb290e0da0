"""Compares pavement treatments over their life cycle. `compare.compare_study` is the way in."""
