"""An auditor's finding on a sampled row, and the tonnes by which it misstates the credit."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ledger.files import now
from ledger.queries import LONGEST_TEXT
from ledger.statements.chain import Statement, find_statement, read_statements
from ledger.store import Store
from ledger.subjects import Subject
from pavetrace.answers.corrections import cell_label, corrected_rows
from pavetrace.answers.rows import SourceRow
from pavetrace.answers.typed import canonical_csv, checked_cells
from pavetrace.audit.records import Records
from pavetrace.audit.sampling.samples import Sample, find_sample, record_findings
from pavetrace.audit.sampling.wording import OUTCOMES
from schemas.blanks import blanks_for
from schemas.errors import Refusal
from schemas.questions import Blank


class TrueRow(NamedTuple):
    source: SourceRow
    content: bytes  # the row as it should read, as a canonical CSV
    cells: list[dict[str, Any]]  # those that differ: column, label, old and new


def vouch(
    store: Store,
    number: int,
    items: Sequence[int],
    outcome: str,
    user: str,
    values: Mapping[str, str] | None = None,
    note: str = "",
    progress: Callable[[str], None] = lambda _: None,
) -> Sample:
    """It changes no record: a misstatement is mended through a query."""
    sample = find_sample(store, number)
    if values and len(items) > 1:
        raise Refusal("True values belong to one item. Give each item its own.")
    findings = {}
    for item in items:
        true_row = check_finding(store, sample, item, outcome, values or {}, note)
        overstated_t = sample["items"][item - 1]["weight_t"] if outcome == "unsupported" else 0.0
        if true_row:
            from pavetrace.audit.sampling.misstatement import overstatement_t

            progress(f"Computing {sample['statement']} again with the true values")
            statement = statement_of(store, sample)
            overstated_t = overstatement_t(
                store, statement, sample["plan"]["method"], true_row.source, true_row.content
            )
        found = {"outcome": outcome, "cells": true_row.cells if true_row else [], "overstated_t": overstated_t}
        findings[item] = found | {"note": note.strip(), "user": user, "at": now()}
    return record_findings(store, number, findings)


def check_finding(
    store: Store, sample: Sample, item: int, outcome: str, values: Mapping[str, str], note: str
) -> TrueRow | None:
    if not 1 <= item <= len(sample["items"]):
        raise Refusal(f"Sample {sample['sample']} has no item {item}. Its last is item {len(sample['items'])}.")
    if outcome not in OUTCOMES:
        raise Refusal("Say whether the record agrees with its evidence.")
    if len(note) > LONGEST_TEXT:
        raise Refusal(f"Keep the note under {LONGEST_TEXT:,} characters.")
    if outcome != "differs":
        if values:
            raise Refusal("An item has true values, or nothing supports it. Give one or the other.")
        return None
    if sample["items"][item - 1]["sha256"] is None:
        raise Refusal(f"Item {item} is a decision, and has no values. It agrees, or it is unsupported.")
    source = source_row(store, sample, item)
    rows, cells = corrected_rows(source, values)
    checked = [checked_cells(source.kind, row, source.project) for row in rows]
    return TrueRow(source, canonical_csv(source.kind, checked, "As vouched"), cells)


def statement_of(store: Store, sample: Sample) -> Statement:
    statement = find_statement(read_statements(store), sample["statement"])
    if statement.data["sha256"] != sample["statement_sha256"]:
        raise Refusal(f"Statement {statement.name} is not the one that this sample was drawn from. Run `verify`.")
    return statement


def source_row(store: Store, sample: Sample, item: int) -> SourceRow:
    """As the statement read it."""
    run, subject = statement_of(store, sample).run, Subject.of_row(sample["items"][item - 1])
    records = Records(store, run)
    upload = records.upload_of(records.at(subject).source)
    place = (subject.name, subject.sheet, subject.row or 0)
    return SourceRow(
        store.original(upload.sha256), upload, *place, records.project, records.edition, records.tables_of(upload)
    )


def blanks_of(source: SourceRow) -> list[Blank]:
    """The row's filled cells and its empty figures, as a form that starts from what the row says."""
    kind, is_wide, blanks = source.kind, len(source.records) > 1, []
    for record in range(len(source.records)):
        cells = source.cells(record)
        for blank in blanks_for(kind.name, source.project):
            field = kind.field(blank.name)
            is_wanted = field.type == "number" if is_wide else field.since <= source.edition
            if is_wanted and (cells[blank.name] or (field.feeds_credit and not is_wide)):
                name = f"{record + 1}.{blank.name}" if is_wide else blank.name
                label, value = cell_label(source, record, blank.name), cells[blank.name]
                choices = blank.choices | (
                    {value: value} if blank.choices and value and value not in blank.choices else {}
                )
                blanks.append(replace(blank, name=name, label=label, default=value, choices=choices, hint=""))
    return blanks


def changed(source: SourceRow, entered: Mapping[str, str]) -> dict[str, str]:
    """What differs in such a form. A figure keeps the unit that the form showed for it."""
    shown = {blank.name: blank.default for blank in blanks_of(source)}
    values = {name: text for name, text in entered.items() if name in shown and text != shown[name]}
    if not values:
        raise Refusal("Every value is as the row has it. Change the one that differs.")
    units = (source.kind.field(name.rpartition(".")[2]).unit_field for name in values)
    return values | {unit: entered[unit] for unit in units if unit and entered.get(unit)}
