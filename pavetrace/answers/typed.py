"""Records that have no file. Each typing becomes a small CSV, accepted as an upload in the person's name."""

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from assets.inputs import load_project
from ledger.decisions import Decision, record_decision, require_reason
from ledger.files import now
from ledger.store import Store
from ledger.uploads import accept, read_uploads
from readers import read_upload
from schemas.blanks import label_of
from schemas.editions import EDITION
from schemas.errors import Refusal, suggestion
from schemas.fields import Field, Kind, describe_range
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.reading import Arrival, ReadTable

FOLDER = "typed"
Cell = str | float | bool | date | None
Row = Mapping[str, Cell]  # by canonical column
Guard = Callable[[list[ReadTable], str], None]  # is shown what was read and its path, and raises Refusal to stop it
_NUMBER = re.compile(r"-?(\d+|\d{1,3}(,\d{3})+)?(\.\d+)?")
_LONGEST_TEXT = 500


class BadValues(Refusal):
    """`errors` says what is wrong with each field, for a form to show beside it."""

    def __init__(self, errors: dict[str, str]) -> None:
        super().__init__("\n".join(errors.values()))
        self.errors = errors


def type_records(
    store: Store,
    kind: str,
    rows: Sequence[Row],
    user: str,
    reason: str,
    *,
    guard: Guard = lambda tables, file: None,
    answers: Decision | None = None,
) -> Decision:
    """The decision's `typed_upload` is the new upload's number. Nothing is kept unless every row reads as typed.

    `answers` is the decision to record, where it has more to say: the finding, or the row that this one corrects.
    """
    require_reason(reason)
    if kind not in KINDS:
        raise Refusal(f'"{kind}" is not a kind of record.{suggestion(kind, KINDS)}')
    with store.lock("decisions"), store.lock("uploads"):
        project = load_project(store.project_file.read_bytes())
        cells = [checked_cells(KINDS[kind], row, project) for row in rows]
        number = len(read_uploads(store)) + 1
        file = f"{FOLDER}/{kind}-{number}.csv"
        # The note makes the bytes new, so that what was typed, undone and typed again counts.
        content = canonical_csv(KINDS[kind], cells, f"Upload {number}, typed by {user}")
        tables = read_upload(content, file, project)
        _require_read(tables, kind, len(rows))
        guard(tables, file)
        (upload,) = accept(store, [Arrival(file, content)], user)
        base = answers or Decision("type", user, now(), reason)
        typed = {"typed_upload": upload.number, "typed_file": file, "kind": kind, "rows": cells}
        return record_decision(store, replace(base, details=(base.details or {}) | typed))


def checked_cells(kind: Kind, row: Row, project: Project) -> dict[str, str]:
    """The row as its file will have it."""
    names = [field.name for field in kind.fields]
    errors = {
        name: f'"{name}" is not a column of {kind.name}.{suggestion(name, names)}' for name in row if name not in names
    }
    cells = {}
    for field in kind.fields:
        label = label_of(kind.name, field.name)
        try:
            if cell := _cell(field, row.get(field.name), project):
                cells[field.name] = cell
            elif field.needed(EDITION):
                errors[field.name] = f'Fill in "{label}".'
        except ValueError as error:
            errors[field.name] = f'"{label}" {error}.'
    if "start" in cells and cells.get("end", "9") < cells["start"]:
        errors["end"] = "The last day cannot be before the first."
    if errors:
        raise BadValues(errors)
    return cells


def number_in(text: str) -> float:
    """As a person types one. 1,5 is refused, since it would be read as 15."""
    if not (_NUMBER.fullmatch(text) and any(map(str.isdigit, text)) and len(text) < 40):
        raise ValueError("must be a number, such as 1250 or 9.5")
    return float(text.replace(",", ""))


def date_in(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ValueError("must be a real date, written as 2026-09-30") from None


def as_text(value: Cell) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{Decimal(f'{value:.12g}'):f}"
    return "" if value is None else " ".join(str(value).split())


def _cell(field: Field, value: Cell, project: Project) -> str:
    text = as_text(value)
    if not text:
        return ""
    if field.type == "number":
        lowest, highest = field.possible
        # A range is of the stored unit, so only its sign carries over to a quantity in another.
        number, lowest = number_in(text), None if field.unit and lowest and lowest < 0 else lowest
        if (lowest is not None and number < lowest) or (highest is not None and not field.unit and number > highest):
            raise ValueError(f"must be {describe_range(field.possible)}")
        return text.replace(",", "")
    if field.type == "date":
        return str(date_in(text))
    if (choices := ("true", "false", "yes", "no") if field.type == "flag" else field.choices) and text not in choices:
        raise ValueError(f"must be one of: {', '.join(choices)}")
    if field.name == "plant" and text not in project.plants:
        raise ValueError("must be one of the project's plants")
    if len(text) > _LONGEST_TEXT or not text.isprintable():
        raise ValueError(f"must be plain text of up to {_LONGEST_TEXT} characters")
    if text[0] in "=+-@":  # a spreadsheet would take it for a formula
        raise ValueError(f"cannot start with {text[0]}")
    return text


def canonical_csv(kind: Kind, rows: list[dict[str, str]], note: str) -> bytes:
    given = {"plant", *(name for row in rows for name in row)}
    text = io.StringIO()
    writer = csv.DictWriter(text, [*(field.name for field in kind.fields if field.name in given), "notes"])
    writer.writeheader()
    writer.writerows(row | {"notes": note} for row in rows)
    return text.getvalue().encode()


def _require_read(tables: list[ReadTable], kind: str, rows: int) -> None:
    problems = [problem for table in tables for problem in table.problems]
    if faults := [problem for problem in problems if problem.severity == "block" and not problem.waivable]:
        raise BadValues({fault.field or "": fault.message for fault in faults})
    if [(table.kind, len(table.records or ())) for table in tables] != [(kind, rows)]:
        raise Refusal(" ".join(["That could not be kept as a record.", *(problem.message for problem in problems)]))
