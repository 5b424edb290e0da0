"""Correcting cells. The original stays as it is: the row is typed again, and the decision says which it replaces."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from assets.inputs import load_project
from ledger.decisions import Decision, about_row, in_force, read_decisions, split_row
from ledger.files import now
from ledger.runs import last_run
from ledger.store import Store
from ledger.uploads import read_uploads
from pavetrace.answers.author import Author
from pavetrace.answers.rows import SourceRow
from pavetrace.answers.typed import BadValues, Cell, as_text, type_records
from schemas.blanks import label_of
from schemas.errors import Refusal, suggestion
from schemas.words import in_words


def correct_row(
    store: Store, reference: str, changes: Mapping[str, Cell], user: str, reason: str, sheet: str | None = None
) -> Decision:
    """`reference` is FILE:ROW."""
    file, row = split_row(reference)
    if row is None:
        raise Refusal(f"Say which row of {file} to correct, as FILE:ROW.")
    place = about_row(store, Decision("correct", user, now(), reason), file, row, sheet)
    return correct(store, place, changes, Author(user))


def correct(store: Store, place: Decision, changes: Mapping[str, Cell], author: Author) -> Decision:
    """`place` names the row. A change's key is a column, or "2.hours" for the second record of a row with several."""
    with store.lock("decisions"):
        source = source_row(store, place)
        author.check_revision(source.upload)
        for earlier in in_force(read_decisions(store)):
            is_same = (earlier.file, earlier.sheet, earlier.row) == (place.file, place.sheet, place.row)
            if earlier.action in ("correct", "withdraw") and earlier.upload == place.upload and is_same:
                raise Refusal(f"Row {place.row} has been corrected or withdrawn already. Undo that first.")
        rows, cells = corrected_rows(source, changes)
        _require_nothing_lost(store, source, {cell["column"] for cell in cells})
        decision = replace(place, action="correct", details=(place.details or {}) | {"cells": cells})
        guard = author.check_records
        return type_records(store, source.kind.name, rows, author.name, place.reason, guard=guard, answers=decision)


def source_row(store: Store, place: Decision) -> SourceRow:
    upload = next(upload for upload in read_uploads(store) if upload.number == place.upload)
    project = load_project(store.project_file.read_bytes())
    return SourceRow(store.original(upload.sha256), upload, str(place.file), place.sheet, place.row or 0, project)


def corrected_rows(source: SourceRow, changes: Mapping[str, Cell]) -> tuple[list[dict[str, str]], list[dict[str, Any]]]:
    """The row's records as they are to be typed, and each changed cell's column, label, old and new. Stores nothing."""
    kind, rows, cells = source.kind, [], []
    by_record = _by_record(source, changes)
    for record in range(len(source.records)):
        own = by_record.get(record, {})
        amounts = [kind.field(column) for column in own if kind.field(column).unit_field]
        # A unit given with an amount is that amount's. Given alone, it corrects the unit of the row's figures.
        units = {str(each.unit_field): unit for each in amounts if (unit := own.get(str(each.unit_field)))}
        before = source.cells(record, amounts[0].name if amounts else None, units)
        rows.append(after := before | own)
        for column in own:
            unit_field = kind.field(column).unit_field
            is_other = unit_field not in units and unit_field and source.unit_of(record, column) != after[unit_field]
            if unit_field and is_other and after[column]:
                raise BadValues(
                    {unit_field: f"The unit of {column} is not clear from the file. Give {unit_field} too."}
                )
            if before[column] != after[column]:
                unit = f" {after[unit_field].replace('_', ' ')}" if unit_field else ""
                old, new = (row[column] and row[column] + unit for row in (before, after))
                cells.append({"column": column, "label": cell_label(source, record, column), "old": old, "new": new})
    if not cells:
        raise BadValues({next(iter(changes), ""): "That is what the row says now. Give the right value."})
    return rows, cells


def cell_label(source: SourceRow, record: int, column: str) -> str:
    label = label_of(source.kind.name, column)
    if len(source.records) == 1 or source.is_shared(column):
        return label
    return f"{label} ({in_words(str(source.records[record].get(source.kind.item or '') or record + 1))})"


def _by_record(source: SourceRow, changes: Mapping[str, Cell]) -> dict[int, dict[str, str]]:
    by_record: dict[int, dict[str, str]] = {}
    count, columns = len(source.records), [field.name for field in source.kind.fields]
    for key, value in changes.items():
        number, _, column = key.rpartition(".")
        if column not in columns:
            raise BadValues({key: f'The row has no column "{column}".{suggestion(column, columns)}'})
        if number and number not in map(str, range(1, count + 1)):
            raise BadValues({key: f"The row has no record {number}."})
        if not number and count > 1 and source.kind.field(column).type == "number":
            raise BadValues({key: f"The row has {count} records. Say which: 1.{column} to {count}.{column}."})
        for record in [int(number) - 1] if number else range(count):
            by_record.setdefault(record, {})[column] = as_text(value)
    return by_record


def _require_nothing_lost(store: Store, source: SourceRow, columns: set[str]) -> None:
    """A cell that could not be read would be typed again as a blank, and its doubt would go unseen."""
    findings = last_run(store).results["findings"]
    waived = [each["message"] for each in findings if each["waived"] and each["file"] == source.file]
    for problem in source.problems:
        if problem.field not in columns and not any(message.startswith(problem.message) for message in waived):
            doubt = problem.question.title if problem.question else problem.message
            raise Refusal(f"Row {source.row} has another doubt, to be settled first or at the same time. {doubt}")
