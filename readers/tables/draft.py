"""A table on its way to being records: what each step has read so far, and the faults it met."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from readers.cells.column import Column, Floats, Indexes, Mask
from readers.options import Options
from readers.questions import cause
from readers.tables.headers import Meaning, fields_of
from readers.tables.sections import Section
from readers.tables.wording import quoted, rows_named
from schemas.fields import Field, Kind
from schemas.kinds import KINDS
from schemas.questions import Question
from schemas.reading import Problem, Severity

_TEXTS_NAMED = 10


@dataclass(frozen=True, eq=False)
class Source:
    """Cells for a field: a column of the file, or a constant."""

    header: str
    cells: Column
    meaning: Meaning
    index: int | None = None


@dataclass
class Fault:
    rule: str
    severity: Severity
    where: Mask
    field: str | None
    waivable: bool
    row: int | None
    question: Question | None = None


@dataclass
class Amount:
    """A column of numbers as given, before conversion."""

    source: Source
    values: Floats
    unreadable: Mask
    mark: str
    units: Column  # from the header, else the unit column, else the cell


@dataclass
class Draft:
    section: Section
    options: Options
    candidates: dict[str, list[Source]] = field(default_factory=dict)  # best first
    used: dict[int, str] = field(default_factory=dict)  # column: field
    siblings: set[int | None] = field(default_factory=set)  # columns that another table of the same rows reads
    given: set[str] = field(default_factory=set)  # fields that have a column, or that one was worked out for
    words: dict[str, Column] = field(default_factory=dict)  # text, choices and units
    amounts: dict[str, list[Amount]] = field(default_factory=dict)  # several are added together
    values: dict[str, Floats] = field(default_factory=dict)  # numbers in stored units, days since 1970, flags
    faults: dict[str, Fault] = field(default_factory=dict)  # by message
    problems: list[Problem] = field(default_factory=list)  # those that no record stands for
    notes: list[str] = field(default_factory=list)
    noted_rows: dict[str, Mask] = field(default_factory=dict)  # for a note that is about some rows, and no others
    needs: list[Mask] = field(default_factory=list)  # rows of which any one led to a choice for the whole table

    def __post_init__(self) -> None:
        self.kind: Kind = KINDS[self.section.layout.kind]
        self.fields: dict[str, Field] = fields_of(self.kind.name)
        self.rows: Indexes = self.section.body.rows
        self.every: Mask = np.ones(len(self.rows), bool)
        self.kept: Mask = self.every.copy()
        self.ragged: Mask = ~self.every
        self.merged_into: Indexes = np.arange(len(self.rows))  # intervals are summed into their day's first
        self.blank = Column.constant("", len(self.rows))
        self.stored_unit = self.blank  # for kinds whose stored unit varies from row to row

    def of_type(self, *types: str) -> list[Field]:
        return [field for field in self.fields.values() if field.type in types]

    def word(self, name: str) -> Column:
        return self.words.get(name, self.blank)

    def value(self, name: str) -> Floats:
        return self.values[name] if name in self.values else np.full(len(self.rows), np.nan)

    def faulty(self, name: str) -> Mask:
        found = ~self.every
        for fault in self.faults.values():
            if fault.field == name:
                found = found | fault.where
        return found

    def use(self, source: Source) -> Source:
        self.given.add(source.meaning.field)
        if source.index is not None:
            self.used[source.index] = source.meaning.field
        return source

    def note(self, text: str, about: Mask) -> None:
        if about.any():
            self.notes.append(text)
            self.noted_rows[text] = self.noted_rows.get(text, about) | about

    def header_of(self, name: str) -> str | None:
        return next((self.section.layout.headers[at] for at, field in self.used.items() if field == name), None)

    def severity(self, name: str | None) -> Severity:
        matters = self.kind.feeds_credit and (name not in self.fields or self.fields[name or ""].feeds_credit)
        return "block" if matters else "warn"

    def fault(
        self,
        rule: str,
        where: Mask,
        name: str | None,
        message: str,
        *,
        waivable: bool = False,
        row: int | None = None,
        question: Question | None = None,
    ) -> None:
        """`name` is the field left empty; a waivable fault leaves none empty."""
        if message in self.faults:
            self.faults[message].where = self.faults[message].where | where
        elif where.any():
            self.faults[message] = Fault(
                rule, self.severity(name), where, None if waivable else name, waivable, row, question
            )

    def bad_cells(
        self, rule: str, source: Source, where: Mask, name: str, why: str, ask: Callable[[str], Question] | None = None
    ) -> None:
        """One fault for each bad text, or one for the column where there are many."""
        if not where.any():
            return
        cells = source.cells
        codes = np.unique(cells.codes[where])
        if len(codes) > _TEXTS_NAMED:
            example = quoted(cells[int(np.argmax(where))])
            message = f"Column {quoted(source.header)} has values such as {example}: each {why}"
            title = f"What should the column {quoted(source.header)} say?"
            self.fault(rule, where, name, message, question=self._about_cells(source, message, title))
            return
        for code in codes:
            message = f"{quoted(cells.texts[code])} in column {quoted(source.header)} {why}"
            title = f"What should {quoted(cells.texts[code])} under {quoted(source.header)} be?"
            question = ask(cells.texts[code]) if ask else self._about_cells(source, message, title)
            self.fault(rule, where & (cells.codes == code), name, message, question=question)

    def _about_cells(self, source: Source, message: str, title: str) -> Question:
        return Question(cause("cells", self.options.file, message), title, (), source.header)

    def leave_out(self, where: Mask, why: str, *, warn: bool = False) -> None:
        if (where := where & self.kept).any():
            self.kept = self.kept & ~where
            message = f"Left out: {rows_named(self.rows[where])} ({why})."
            if warn:
                self.problems.append(Problem("rows_left_out", "warn", message, row=int(self.rows[where][0])))
            else:
                self.notes.append(message)
