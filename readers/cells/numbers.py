"""Numbers as people write them. The decimal mark is decided for a whole column."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from readers.cells.column import Column, Floats, Mask, matches

LARGEST, SMALLEST = 1e11, 1e-9
_EXPONENT = r"([eE][+-]?\d{1,2})?"
_PLAIN = rf"^-?(\d+\.?\d*|\.\d+){_EXPONENT}$"
_WRITTEN = {
    mark: rf"^-?((\d+|[1-9]\d{{0,2}}(([{other}]\d{{3}})+|([ ']\d{{3}})+))([{mark}]\d*)?|[{mark}]\d+){_EXPONENT}$"
    for mark, other in (".,", ",.")
}
_EITHER = r"^-?[1-9]\d{0,2}[.,]\d{3}$"
_NOTHING = r"(?i)^([-\x{2010}-\x{2015}\x{2212}]*|null)$"
_SUFFIX = r"^(?P<number>[^\pL%°]*\d[.)]?(?:[eE][+-]?\d+)?-?) ?(?P<unit>(?:[\pL%°].*)?)$"


@dataclass(frozen=True)
class Figures:
    """A column with signs put in front, and with any unit typed in its cells set apart."""

    source: Column
    digits: pa.Array  # for each distinct value
    units: Column | None
    plain: bool  # every value is blank or is written as a program would write it

    def votes(self) -> tuple[int, int]:
        """How many cells can be read only with a decimal point, and how many only with a decimal comma."""
        point, comma = (matches(self.digits, _WRITTEN[mark]) & ~self.source.typed for mark in ".,")
        return int((point & ~comma)[self.source.codes].sum()), int((comma & ~point)[self.source.codes].sum())

    def doubtful(self) -> Mask:
        """Cells such as 1,234 and 1.234, which have a value under either mark."""
        return (matches(self.digits, _EITHER) & ~self.source.typed)[self.source.codes]

    def read(self, mark: str) -> tuple[Floats, Mask]:
        """The values, and the cells that are neither blank nor a number."""
        filled = pc.binary_length(self.digits).to_numpy() > 0
        digits, readable = self.digits, filled
        if not (self.plain and mark == "."):
            typed = self.source.typed
            readable = np.where(typed, matches(digits, _PLAIN), matches(digits, _WRITTEN[mark]))
            ungrouped = pc.replace_substring_regex(digits, "[ ',]" if mark == "." else "[ '.]", "")
            digits = pc.if_else(pa.array(typed), digits, pc.replace_substring(ungrouped, ",", "."))
        values = np.full(len(digits), np.nan)
        values[readable] = (digits if readable.all() else digits.filter(pa.array(readable))).cast("float64").to_numpy()
        values[(np.abs(values) > LARGEST) | ((values != 0) & (np.abs(values) < SMALLEST))] = np.nan
        return values[self.source.codes] + 0.0, (filled & np.isnan(values))[self.source.codes]


def figures(column: Column) -> Figures:
    if matches(column.values, rf"{_PLAIN}|^$").all():
        return Figures(column, column.values, None, plain=True)
    digits = pc.replace_substring_regex(column.values, _NOTHING, "")
    units = None
    if matches(digits, r"\d.*[\pL%°]").any():
        parts = pc.extract_regex(digits, _SUFFIX)
        split = parts.is_valid()
        units = Column(pc.if_else(split, parts.field("unit"), ""), column.codes)
        digits = pc.if_else(split, parts.field("number"), digits)
    for pattern, replacement in (
        (r"\x{2019}", "'"),
        (r"^[\x{2212}\x{2013}]", "-"),
        (r"^\+([\d.,])", r"\1"),
        (r"^\((.+)\)$|^(.+)-$", r"-\1\2"),
    ):
        digits = pc.replace_substring_regex(digits, pattern, replacement)
    return Figures(column, digits, units, plain=False)
