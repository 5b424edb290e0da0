"""A column of text, held as its distinct values, so that the work done on it does not grow with its rows."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Indexes = NDArray[np.intp]
Floats = NDArray[np.float64]  # NaN stands for no value

_UNTIDY = r"[^ -~]|^[ =']| $|  "


def matches(values: pa.Array, pattern: str) -> Mask:
    found: Mask = pc.match_substring_regex(values, pattern).to_numpy(zero_copy_only=False)
    return found


def strings(texts: Sequence[str | None]) -> pa.Array:
    return pa.array(texts, pa.string())


def _tidy(values: pa.Array) -> pa.Array:
    if not matches(values, _UNTIDY).any():
        return values
    if not pc.all(pc.string_is_ascii(values)).as_py():
        values = strings([unicodedata.normalize("NFKC", text) for text in values.to_pylist()])
    values = pc.replace_substring_regex(values, r"\x1b\[[0-9;]*m|\p{Cf}", "")
    values = pc.utf8_trim(pc.replace_substring_regex(values, r"[\pZ\p{Cc}]+", " "), " ")
    # Two ways in which exports stop a spreadsheet from dropping leading zeros.
    return pc.replace_substring_regex(values, r"""^="(.*)"$|^'(\d+)$""", r"\1\2")


class Column:
    """Row i holds values[codes[i]]. A blank is "". `typed` marks values that a spreadsheet held as numbers."""

    def __init__(self, values: pa.Array, codes: NDArray[Any], typed: Mask | None = None) -> None:
        self.values = values
        self.codes: Indexes = codes.astype(np.intp, copy=False)
        self.typed: Mask = np.zeros(len(values), bool) if typed is None else typed

    @classmethod
    def of(cls, cells: pa.Array, typed_rows: Mask | None = None) -> Column:
        encoded = (cells.fill_null("") if cells.null_count else cells).dictionary_encode()
        column = cls(_tidy(encoded.dictionary), encoded.indices.to_numpy())
        if typed_rows is not None:
            column.typed[column.codes[typed_rows]] = True
        return column

    @classmethod
    def constant(cls, text: str, rows: int, typed: bool = False) -> Column:
        return cls(strings([text]), np.zeros(rows, np.intp), np.array([typed]))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> str:
        return str(self.values[int(self.codes[row])].as_py())

    @cached_property
    def texts(self) -> list[str]:
        return list(self.values.to_pylist())

    @cached_property
    def lengths(self) -> NDArray[np.int32]:
        """Of each distinct value."""
        lengths: NDArray[np.int32] = pc.utf8_length(self.values).to_numpy()
        return lengths

    @cached_property
    def filled(self) -> Mask:
        return (self.lengths > 0)[self.codes]

    def matches(self, pattern: str) -> Mask:
        return matches(self.values, pattern)[self.codes]

    def test(self, predicate: Callable[[str], object]) -> Mask:
        return np.array([bool(predicate(text)) for text in self.texts], bool)[self.codes]

    def numbers(self, convert: Callable[[str], float | None]) -> Floats:
        return np.array([convert(text) for text in self.texts], np.float64)[self.codes]

    def map(self, convert: Callable[[str], str]) -> Column:
        converted = [convert(text) for text in self.texts]
        return self if converted == self.texts else Column(strings(converted), self.codes, self.typed)

    def replace(self, pattern: str, replacement: str) -> Column:
        """The result is encoded anew, since many values may have become one."""
        if not matches(self.values, pattern).any():
            return self
        encoded = pc.replace_substring_regex(self.values, pattern, replacement).dictionary_encode()
        new_codes = encoded.indices.to_numpy()
        typed = np.zeros(len(encoded.dictionary), bool)
        typed[new_codes[self.typed]] = True
        return Column(encoded.dictionary, new_codes[self.codes], typed)

    def take(self, rows: Indexes | Mask) -> Column:
        """Values that no row uses are dropped: they must not count as evidence of a date order, say."""
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.values)) > 0
        if used.all():
            return Column(self.values, codes, self.typed)
        return Column(self.values.filter(pa.array(used)), (np.cumsum(used) - 1)[codes], self.typed[used])

    def put(self, where: Mask, other: Column | str) -> Column:
        if not where.any():
            return self
        other = Column.constant(other, len(self)) if isinstance(other, str) else other
        if where.all():
            return other
        codes = np.where(where, other.codes + len(self.values), self.codes)
        joined = Column(pa.concat_arrays([self.values, other.values]), codes, np.append(self.typed, other.typed))
        return joined.take(np.arange(len(self)))

    def or_else(self, other: Column | str) -> Column:
        return self.put(~self.filled, other)

    def to_arrow(self) -> pa.Array:
        return self.values.take(pa.array(self.codes, mask=~self.filled))


def combinations(*columns: Column) -> tuple[list[tuple[str, ...]], Indexes]:
    """The distinct rows of several columns, and which of them each row is."""
    groups = np.zeros(len(columns[0]), np.intp)
    for column in columns:
        if len(column.values) > 1:
            same = pc.index_in(column.values, column.values).to_numpy()  # tidying can make two values equal
            groups = np.unique(groups * len(same) + same[column.codes], return_inverse=True)[1]
    member = np.zeros(groups.max(initial=-1) + 1, np.intp)
    member[groups] = np.arange(len(groups))
    return [tuple(column.texts[column.codes[row]] for column in columns) for row in member], groups
