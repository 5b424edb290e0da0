"""The steps that take one table from text to records."""

from collections.abc import Callable, Iterator

import numpy as np
import pyarrow as pa

from readers.cells.column import Indexes
from readers.cells.dates import seconds_of_day
from readers.options import Options
from readers.tables import bills, channels, designs, fates, marks, routes, series, shortfalls, tickets
from readers.tables.amounts import read_amounts
from readers.tables.by_cells import settle_columns
from readers.tables.conversion import convert_amounts
from readers.tables.days import read_dates
from readers.tables.draft import Draft
from readers.tables.sections import Section
from readers.tables.separable import separable
from readers.tables.sources import gather_sources
from readers.tables.totals import check_totals
from readers.tables.unread import report_missing, unread_columns
from readers.tables.words import read_words, report_unknown_words
from schemas.arrow import read_schema
from schemas.fields import Field
from schemas.reading import Problem, ReadTable
from schemas.spellings.edition import revised


def _share_mass_unit(draft: Draft) -> None:
    """Beside "Tons Produced", a plain "RAP" is in tons too. The mass balance would show if it were not."""
    for produced in draft.amounts.get("produced", ())[:1]:
        for name, amounts in draft.amounts.items():
            for amount in amounts if draft.fields[name].unit == "t" else ():
                amount.units = amount.units.or_else(produced.units)


def _hours_between_readings(draft: Draft) -> None:
    if {"start_hours", "end_hours"} <= draft.values.keys():
        absent = np.isnan(draft.value("hours")) & ~draft.faulty("hours")
        worked = np.round(draft.values["end_hours"] - draft.values["start_hours"], 6)
        draft.values["hours"] = np.where(absent, worked, draft.value("hours"))
        draft.notes.append("hours is the rise of the hour meter where the file gives none.")


def _time_of_day(draft: Draft) -> None:
    def as_clock(text: str) -> str:
        seconds = seconds_of_day(text)
        return "" if seconds is None else f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"

    given = draft.word("time").map(lambda text: as_clock(text) or text)
    draft.words["time"] = given.or_else(draft.word("date").map(as_clock))


Step = Callable[[Draft], None]


def _revised(step: Step) -> Step:
    return lambda draft: step(draft) if revised() else None


_BEFORE_CONVERSION: dict[str, list[Step]] = {
    "production": [_share_mass_unit],
    "meter_readings": [_revised(bills.energy_of_readings)],
    "manifests": [
        tickets.sort_lines,
        _revised(marks.read_void_words),
        tickets.settle_weight_units,
        tickets.share_net_unit,
    ],
    "utility_bills": [bills.settle_energy, _revised(marks.read_void_words)],
}
_AFTER_CONVERSION: dict[str, list[Step]] = {
    "production": [_revised(designs.settle_designs)],
    "manifests": [
        tickets.complete_tickets,
        *map(_revised, (shortfalls.read_refunds, fates.settle_negative_tickets, shortfalls.ask_about_shortfalls)),
    ],
    "utility_bills": [marks.multiply, _revised(shortfalls.read_refunds), bills.complete_bills],
    "equipment_logs": [
        _revised(series.read_hour_counters),
        _hours_between_readings,
        marks.multiply,
        _revised(routes.place_machines),
    ],
    "hour_meters": [_time_of_day],
}


_LAST = [_revised(routes.fill_only_plant), _revised(report_unknown_words), _revised(marks.ask_about_marks)]


def read_section(section: Section, options: Options) -> Iterator[ReadTable]:
    whole = Draft(section, options.under(section.layout.headers))
    kind = whole.kind.name
    gather_sources(whole)
    if not len(section.body):
        yield _empty(whole)
        return
    _revised(settle_columns)(whole)
    if kind == "utility_bills":
        _revised(channels.settle_flow)(whole)
        bills.split_periods(whole)
    for draft in bills.one_for_each_energy(whole) if kind == "utility_bills" else [whole]:
        for step in (read_words, read_amounts, read_dates, *_BEFORE_CONVERSION.get(kind, ()), check_totals):
            step(draft)
        for step in (convert_amounts, *_AFTER_CONVERSION.get(kind, ()), *_LAST):
            step(draft)
        unread = unread_columns(draft)
        report_missing(draft, unread)
        table = _finished(draft, unread)
        fates.add_waste(draft, table)
        table.separable = None if options.plant_by_row is None else separable(draft)
        yield table


def _empty(draft: Draft) -> ReadTable:
    layout = draft.section.layout
    columns = {
        header: meaning.field for header, meaning in zip(layout.headers, layout.meanings, strict=True) if meaning
    }
    table = ReadTable(draft.options.file, draft.section.body.sheet, draft.kind.name, columns=columns)
    table.records = read_schema(draft.kind).empty_table()
    table.ignored_columns = [header for header in layout.headers if header and header not in columns]
    table.problems, table.notes = list(draft.section.problems), list(draft.section.notes)
    return table


def _array(draft: Draft, field: Field, kept: Indexes, kind: pa.DataType) -> pa.Array:
    if field.type in ("text", "choice", "unit"):
        cells = draft.stored_unit if field.type == "unit" else draft.word(field.name)
        cells = cells.or_else(field.default) if isinstance(field.default, str) else cells
        if cells is draft.blank:
            return pa.nulls(len(kept), kind)
        return (cells if len(kept) == len(cells) else cells.take(kept)).to_arrow()
    if field.name not in draft.values:
        return pa.nulls(len(kept), kind)
    values = draft.values[field.name][kept]
    absent = np.isnan(values)
    stored = {"date": np.int32, "flag": np.bool_}.get(field.type, np.float64)
    return pa.array(np.where(absent, 0, values).astype(stored), kind, mask=absent)


def _finished(draft: Draft, unread: list[str]) -> ReadTable:
    section, schema = draft.section, read_schema(draft.kind)
    is_record = draft.kept & (draft.merged_into == np.arange(len(draft.rows)))
    kept, position = np.flatnonzero(is_record), np.cumsum(is_record) - 1
    arrays = [_array(draft, field, kept, schema.field(field.column).type) for field in draft.kind.stored_fields]
    problems = [*section.problems, *draft.problems]
    live = draft.kept & (
        (draft.value("void") != 1) | draft.ragged
    )  # a voided ticket counts for nothing, right or wrong
    for message, fault in draft.faults.items():
        if (at := np.flatnonzero(fault.where & live)).size:
            positions = tuple(np.unique(position[draft.merged_into[at]]).tolist())
            row = fault.row or (int(draft.rows[at[0]]) if draft.merged_into[at[0]] != at[0] else None)
            field = fault.field if draft.kind.has(fault.field or "") else None
            problems.append(
                Problem(fault.rule, fault.severity, message, positions, row, field, fault.waivable, fault.question)
            )
    return ReadTable(
        draft.options.file,
        section.body.sheet,
        draft.kind.name,
        pa.Table.from_arrays([pa.array(draft.rows[kept].astype(np.int32)), *arrays], schema=schema),
        problems,
        {section.layout.headers[at]: name for at, name in sorted(draft.used.items())},
        unread,
        list(dict.fromkeys([*section.notes, *draft.notes])),
    )
