"""Uploaded bytes to typed records: formats/ makes grids of text, tables/ makes records of them, with cells/."""

from readers.arrival import is_clutter, should_wait
from readers.formats.dispatch import read_grids
from readers.upload import read_upload

__all__ = ["is_clutter", "read_grids", "read_upload", "should_wait"]
