"""Column checks: Great Expectations suites made from the record declarations."""

import logging
import os
import threading
import warnings
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from schemas.editions import EDITION
from schemas.errors import suggestion
from schemas.fields import BY_ITEM, Field, Kind, describe_range
from schemas.reading import Problem

Json = dict[str, Any]
FRAME_ROWS = 1_500_000
_CAUSES_NAMED = 10
# The context is global to the process, and the portal checks files on several threads.
_ONE_AT_A_TIME = threading.Lock()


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
        with _ONE_AT_A_TIME, warnings.catch_warnings():
            warnings.simplefilter("ignore")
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


@cache
def _context() -> tuple[Any, Any]:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    logging.getLogger("great_expectations").setLevel(logging.ERROR)
    import great_expectations as gx
    from great_expectations.data_context.types import base

    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=base.ProgressBarsConfig(globally=False),
    )
    asset = gx.get_context(project_config=config, mode="ephemeral").data_sources.add_pandas("uploads")
    return gx, asset.add_dataframe_asset("records").add_batch_definition_whole_dataframe("frame")


def _validated(kind: Kind, records: pa.Table, edition: int) -> tuple[list[tuple[ColumnCheck, list[int]]], Json]:
    """Each column is checked on its distinct values: the verdicts are the same, and there are far fewer."""
    every = list(column_checks(kind, edition))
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
    gx, frames = _context()

    def suite_of(chosen: list[ColumnCheck]) -> Any:
        expectations = [
            getattr(gx.expectations, check.expectation)(column=check.field.column, meta={"at": at}, **check.arguments)
            for at, check in enumerate(every)
            if check in chosen
        ]
        return gx.ExpectationSuite(kind.name, expectations)

    batch = frames.get_batch({"dataframe": pa.table(padded).to_pandas(date_as_object=False)})
    # An expectation on a column with no values has nothing to see, and takes as long.
    validation = batch.validate(suite_of(checks), result_format="BOOLEAN_ONLY")
    outcomes, failures = validation.results, []
    if len(outcomes) != len(checks):
        raise RuntimeError(f"Great Expectations ran {len(outcomes)} of the {len(checks)} checks on {kind.name}")
    for outcome in outcomes:
        if outcome.success:
            continue
        check = every[outcome.expectation_config.meta["at"]]
        column = check.field.column
        expectation = getattr(gx.expectations, check.expectation)(column=column, **check.arguments)
        unexpected = batch.validate(expectation, result_format="COMPLETE").result.get("unexpected_index_list")
        if not unexpected:
            raise RuntimeError(f"The check {check.rule} on {kind.name}.{column} crashed: {outcome.exception_info}")
        is_unexpected = pc.is_in(records[column], padded[column].take(unexpected))
        failures.append((check, pc.indices_nonzero(is_unexpected).to_pylist()))
    meta = {"great_expectations_version": gx.__version__, "records": len(records)}
    return failures, validation.to_json_dict() | {"meta": meta, "suite": suite_of(every).to_json_dict()}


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
