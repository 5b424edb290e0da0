"""Column checks: Great Expectations suites made from the record declarations."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from assets.quality.suites import Json, run_suite
from schemas.editions import EDITION
from schemas.errors import suggestion
from schemas.fields import BY_ITEM, Field, Kind, describe_range
from schemas.reading import Problem

FRAME_ROWS = 1_500_000
_CAUSES_NAMED = 10


@dataclass(frozen=True)
class ColumnCheck:
    rule: str
    field: Field
    expectation: str  # a class in great_expectations.expectations
    arguments: dict[str, Any]


def column_checks(kind: Kind, edition: int = EDITION) -> Iterator[ColumnCheck]:
    for field in kind.stored_fields:
        if field.type == "unit":
            continue
        if field.needed(edition):
            yield ColumnCheck("missing_value", field, "ExpectColumnValuesToNotBeNull", {})
        if field.type == "choice":
            yield ColumnCheck("unknown_word", field, "ExpectColumnValuesToBeInSet", {"value_set": list(field.choices)})
        for rule, bounds in (("impossible_value", field.possible), ("implausible_value", field.plausible)):
            if field.type == "number" and bounds and bounds != (None, None):
                limits = {"min_value": bounds[0], "max_value": bounds[1]}
                yield ColumnCheck(rule, field, "ExpectColumnValuesToBeBetween", limits)


def validate_records(kind: Kind, records: pa.Table, edition: int = EDITION) -> tuple[list[Problem], list[Json]]:
    """Run the kind's suite. Gives its problems, and its results in Great Expectations' own JSON.

    A cell that the reader could not read is null, and so is reported here too if it is required.
    """
    validations = []
    failed: dict[tuple[str, Field], list[int]] = defaultdict(list)
    for offset in range(0, len(records), FRAME_ROWS):
        failures, validation = _validated(kind, records.slice(offset, FRAME_ROWS), edition)
        validations.append(validation)
        for check, positions in failures:
            failed[check.rule, check.field].extend(offset + position for position in positions)
    problems = []
    for (rule, field), positions in failed.items():
        if rule == "implausible_value":
            positions = sorted(set(positions) - set(failed.get(("impossible_value", field), ())))
        severity = "block" if kind.feeds_credit and field.feeds_credit else "warn"
        for value, rows in _by_cause(records, field, positions):
            message = _message(rule, field, value)
            waivable = rule == "implausible_value" or severity == "warn"
            problems.append(Problem(rule, severity, message, tuple(rows), field=field.name, waivable=waivable))  # type: ignore[arg-type]
    return problems, validations


def _validated(kind: Kind, records: pa.Table, edition: int) -> tuple[list[tuple[ColumnCheck, list[int]]], Json]:
    """Each column is checked on its distinct values: the verdicts are the same, and there are far fewer."""
    every = list(column_checks(kind, edition))
    # An expectation on a column with no values has nothing to see, and takes as long.
    checks = [c for c in every if c.rule == "missing_value" or records[c.field.column].null_count < len(records)]
    by_value = {check.field.column for check in checks if check.rule != "missing_value"}
    distinct = {
        name: pc.unique(records[name]) if name in by_value else _filled_and_blank(records[name])
        for name in {check.field.column for check in checks}
    }
    height = max(map(len, distinct.values()))
    padded = {
        name: pa.concat_arrays([values, pa.repeat(values[0], height - len(values))])
        for name, values in distinct.items()
    }
    suite = [(check.expectation, {"column": check.field.column, **check.arguments}) for check in every]
    unexpected, validation = run_suite(kind.name, suite, list(map(every.index, checks)), pa.table(padded))
    failures = []
    for at, rows in unexpected.items():
        column = every[at].field.column
        is_unexpected = pc.is_in(records[column], padded[column].take(rows))
        failures.append((every[at], pc.indices_nonzero(is_unexpected).to_pylist()))
    validation["meta"]["records"] = len(records)
    return failures, validation


def _filled_and_blank(column: pa.ChunkedArray) -> pa.Array:
    """Enough of a column, such as the ticket number, that is checked only for blanks."""
    return pc.unique(column.filter(column.is_null()) if column.null_count else column[:1])


def _by_cause(records: pa.Table, field: Field, positions: list[int]) -> Iterator[tuple[Any, list[int]]]:
    """A few bad values in a file are named one by one; many have one cause, such as a wrong unit."""
    affected = records.take(pa.array(positions, pa.int64()))
    # By table of an upload, so that a cause does not depend on which other files were checked with it.
    has_origin = "record_id" in affected.column_names
    files = pc.shift_right(affected["record_id"], 32).to_pylist() if has_origin else [None] * len(positions)
    by_file: dict[Any, dict[Any, list[int]]] = defaultdict(lambda: defaultdict(list))
    for position, file, value in zip(positions, files, affected[field.column].to_pylist(), strict=True):
        by_file[file][value].append(position)
    for by_value in by_file.values():
        if len(by_value) <= _CAUSES_NAMED:
            yield from by_value.items()
        else:
            yield min(by_value), sorted(position for rows in by_value.values() for position in rows)


def _message(rule: str, field: Field, value: Any) -> str:
    if rule == "missing_value":
        return f"Column {field.name} is blank, and it is needed. Fill it in and upload the file again."
    if rule == "unknown_word":
        hint = suggestion(value, field.choices) or f" Use one of: {', '.join(field.choices)}."
        return (
            f'Column {field.name} has "{value}", which is not a known word.{hint} '
            "Correct it, or map it under [reading] in pavetrace.toml."
        )
    unit = f" {field.unit}" if field.unit and field.unit != BY_ITEM else ""
    start = f"Column {field.name} has {value:,.6g}{unit}"
    if rule == "impossible_value":
        return f"{start}, but it must be {describe_range(field.possible)}{unit}. Correct it and upload the file again."
    return (
        f"{start}, where {describe_range(field.plausible or field.possible)}{unit} is expected. Check the unit and the "
        "decimal point, and upload the file again. If the value is right, waive this finding with the reason."
    )
