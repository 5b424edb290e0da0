"""What comes of reading one uploaded file."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    import numpy as np
    import pyarrow as pa
    from numpy.typing import NDArray

    from schemas.questions import Question

Severity = Literal["block", "warn"]


class Arrival(NamedTuple):
    file: str
    content: bytes
    plant: str | None = None


@dataclass(frozen=True)
class Problem:
    """One cause, however many rows it affects. The message gives the column, the value, the cause and the mend."""

    rule: str
    severity: Severity
    message: str
    positions: tuple[int, ...] = ()  # indexes into the table's records; none where the whole table is affected
    row: int | None = None  # where to look, when no record stands for it
    field: str | None = None  # the field left empty in those records
    waivable: bool = False
    question: Question | None = None


class Separable(NamedTuple):
    """Of a table made of several files' lines: what a file must have, for its part to be what it gives alone."""

    alone: NDArray[np.bool_]  # none of these rows
    needs: list[NDArray[np.bool_]]  # and one of each of these
    notes: dict[str, NDArray[np.bool_]]  # the rows that each note is about


@dataclass
class ReadTable:
    """One table of one kind; or, with no kind, a file or sheet that gave no records."""

    file: str  # a member of a ZIP reads "upload.zip/member.csv"
    sheet: str | None = None
    kind: str | None = None
    records: pa.Table | None = None  # laid out by schemas.arrow.read_schema
    problems: list[Problem] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)  # the file's header: the field it was read as
    ignored_columns: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # encoding, separator, date order and other choices made
    evidence: bool = False  # a PDF or photo: kept, not read
    separable: Separable | None = None
