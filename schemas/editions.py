"""Rulings have editions. A statement is verified under the edition that closed it, its reading of files included."""

FIRST_EDITION = 1  # that of a statement which names none
EDITION = 2  # what a run computes
