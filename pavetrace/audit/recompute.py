"""Computes a statement again from its originals, and says where the two differ."""

import shutil
from collections.abc import Callable, Iterator
from datetime import date
from math import isclose
from pathlib import Path
from typing import Any, NamedTuple

from assets.asset import Place
from assets.build import calculate
from assets.inputs import Inputs, software_digest
from factor_sources.library import Library
from ledger.database import connect, fetch, parquet, read_sql, scalar
from ledger.decisions import Decision
from ledger.files import sha256_of, write_atomically
from ledger.runs import Run
from ledger.statements.books import open_books
from ledger.statements.chain import CONTENT, Statement
from ledger.statements.frozen import view_runs
from ledger.statements.numbering import balances
from ledger.statements.seals import files_in, hash_files
from ledger.uploads import Upload
from pavetrace.audit.review import figures
from schemas.editions import FIRST_EDITION

SQL = Path(__file__).parent / "sql"
_SHOWN = 10
_ESTIMATES = ("air", "lifecycle", "mixes")  # folders of factors that price no credit
_RATES_NOT_FROM_FACTORS = """
    select count(*) from (
        select product(value ** power) as product, any_value(kg_co2e_per_unit) as rate
        from rates left join rate_factors using (run, factors, gas) left join factors using (run, key)
        where run = 0 group by factors, rates.gas
    ) where coalesce(abs(product - rate) > 1e-9 * abs(rate), true)
"""


class Remark(NamedTuple):
    file: str  # within the statement's folder
    message: str
    fails: bool = True


def frozen_inputs(statement: Statement, original: Callable[[str], Path], factors: Path) -> Inputs:
    stored = statement.run.inputs
    return Inputs(
        (statement.run.folder / "pavetrace.toml").read_bytes(),
        [Upload(**upload) for upload in stored["uploads"]],
        [Decision(**decision) for decision in stored["decisions"]],
        original,
        date.fromisoformat(stored["as_of"]),
        Library(factors),
        stored["egrid_years"],
        stored["refused_files"],
        statement.edition,
        statement.run.results.get("documents", []),
        stored.get("documented", {}),
    )


def calculate_again(
    statement: Statement,
    original: Callable[[str], Path],
    scratch: Path,
    amend: Callable[[Inputs], Inputs] = lambda inputs: inputs,
) -> Run:
    """The statement's run, from its originals, in a folder of `scratch` that has its name."""
    factors = shutil.copytree(Library().folder, scratch / statement.name / "factors", copy_function=shutil.copyfile)
    # Over today's files, since a later release may read some that did not exist when the statement was closed.
    for name, path in _crediting_factors(statement).items():
        target = factors / ("as-closed" if path.name == "documents.toml" else "") / name
        write_atomically(target, path.read_bytes(), durable=False)
    inputs = amend(frozen_inputs(statement, original, factors))
    return calculate(inputs, Place(scratch / "records"))


def _crediting_factors(statement: Statement) -> dict[str, Path]:
    files = files_in(statement.folder / "factors")
    return {name: path for name, path in files.items() if name.partition("/")[0] not in _ESTIMATES}


def recompute(
    statement: Statement, previous: Statement | None, original: Callable[[str], Path], scratch: Path
) -> Iterator[Remark]:
    """The statement's hashes and signature must have been checked. Statements may share `scratch`."""
    run = calculate_again(statement, original, scratch)
    yield from _compare_inputs(statement, previous)
    yield from _compare_lines(statement, run)
    yield from _compare_books(statement, previous)
    yield from _compare_serials(statement)


def _compare_inputs(statement: Statement, previous: Statement | None) -> Iterator[Remark]:
    data, stored, library = statement.data, statement.run.inputs, Library()
    uploads = [{name: upload[name] for name in ("file", "sha256", "size_bytes")} for upload in stored["uploads"]]
    listed = (data["originals"], data["decisions"], data["project_sha256"])
    if listed != (uploads, stored["decisions"], data["files"]["run/pavetrace.toml"]):
        yield Remark(CONTENT, "The originals, decisions or project file that it lists are not those of its run.")
    if previous and (dropped := [each for each in previous.data["originals"] if each not in data["originals"]]):
        yield Remark(CONTENT, f"It leaves out {dropped[0]['file']}, an original of the statement before.")
    if previous and data["through"] <= previous.data["through"]:
        yield Remark(CONTENT, "It closes months that the statement before had closed.")
    if statement.edition != stored.get("edition", FIRST_EDITION):
        yield Remark(CONTENT, "The edition that it names is not that of its run.")
    if previous and statement.edition < previous.edition:
        yield Remark(CONTENT, "It goes back to an earlier edition of the rulings than the statement before.")
    own = hash_files(library.folder)
    for name, path in _crediting_factors(statement).items():
        if path.suffix == ".csv" and name in own and own[name] != sha256_of(path):
            message = "This factor file differs from this release's. Check its values against the sources it cites."
            yield Remark(f"factors/{name}", message, fails=False)


def _compare_lines(statement: Statement, run: Run) -> Iterator[Remark]:
    through = statement.data["through"]
    with connect(run.folder / "spill") as db:
        view_runs(db, {0: statement.run, 1: run}, ("charges", "rates", "rate_factors", "factors", "sources", "units"))
        differences = fetch(db, read_sql(SQL / "differences.sql"), {"through": through, "shown": _SHOWN})
        units = fetch(db, read_sql(SQL / "verdicts.sql"), {"through": through})
        if scalar(db, _RATES_NOT_FROM_FACTORS):
            yield Remark("run/factors.parquet", "The factors that it cites do not give the rates that it uses.")
    for line in differences:
        place = ", ".join(str(part) for part in (line["file"], line["sheet"], f"row {line['row']}") if part)
        yield Remark(
            "run/charges.parquet",
            f"The {line['side']} lines of {place} state {line['stated_kg']:,.6f} kg CO2e, and the originals give "
            f"{line['found_kg']:,.6f} kg. ({line['differences']:,} in all differ.)",
        )
    if not differences and not _agree(*(_months(each, through) for each in (statement.run, run))):
        yield Remark("run/results.json", "Its monthly totals are not those that the originals give.")
    # A check that did not exist at closing does not make the statement false, but the auditor must hear of it.
    same_software = statement.data["software"]["sha256"] == software_digest()
    if not differences and (unnamed := _facts(run, through) - _facts(statement.run, through)):
        whose = "the checks name" if same_software else "this release, which did not close it, would name"
        message = f"It leaves out what {whose} as resting on one record: {', '.join(min(unnamed))}."
        yield Remark("run/results.json", message, same_software)
    for unit in units:
        causes = [
            finding["message"]
            for finding in run.results["findings"]
            for hold in finding["holds"]
            if (hold["method"], hold["credit_unit"]) == (unit["method"], unit["credit_unit"])
        ]
        if not unit["eligible"]:
            yield Remark("run/units.parquet", f"It credits {unit['credit_unit']}, which is not additional.")
        else:
            whose = "the checks hold" if same_software else "this release, which did not close it, would hold"
            yield Remark(
                "run/units.parquet", f"It credits {unit['credit_unit']}, which {whose}: {causes[0]}", same_software
            )


def _compare_books(statement: Statement, previous: Statement | None) -> Iterator[Remark]:
    data = statement.data
    with open_books(statement.run, data["through"], previous) as books:
        if not _agree(data["credits"], books.credits):
            due = ", ".join(f"{c['method']} {c['vintage']}: {c['tonnes']:,} t" for c in books.credits)
            yield Remark(CONTENT, f"Its credits do not follow from its lines, which give {due or 'none'}.")
        if not _agree(statement.allocation, books.allocation):
            yield Remark("allocation.json", "The serials' shares do not follow from the lines.")
        if statement.edition > FIRST_EDITION and not _agree(_guards(dict(data)), _guards(figures(books))):
            yield Remark(CONTENT, "Its rises, changed values, holds, doubts or uncertainty do not follow from its run.")
        stored = f"from {parquet(statement.folder / 'entries.parquet')}"
        either = f"({stored} except all from entries) union all (from entries except all {stored})"
        if scalar(books.db, f"select count(*) from ({either})"):
            yield Remark("entries.parquet", "Its entries do not follow from the lines.")


def _compare_serials(statement: Statement) -> Iterator[Remark]:
    for balance in balances(statement.data["credits"]):
        if balance["serials"] > max(balance["net_t"], 0):
            excess = "{method} has {serials:,} serials against a net of {net_t:,.3f} t".format_map(balance)
            if not balance["numbered_now"]:
                yield Remark(CONTENT, f"After later debits or corrections, {excess}. That is made good first.", False)
            elif statement.edition == FIRST_EDITION:
                yield Remark(CONTENT, f"With this close, {excess}, which edition 1 allowed. Ask the proponent.", False)
            else:
                yield Remark(CONTENT, f"It numbers tonnes beyond the net total: {excess}.")


def _guards(stated: dict[str, Any]) -> list[Any]:
    rises = [{name: value for name, value in rise.items() if name != "causes"} for rise in stated["rises"]]
    names = ("changed_values", "unasked_t", "left_held", "uncertainty", "uncorroborated", "unreconciled")
    return [rises, *(stated[name] for name in names)]


def _facts(run: Run, through: str) -> set[tuple[str, str]]:
    begun = {unit["credit_unit"] for unit in run.results["units"] if (unit["first_month"] or "")[:7] <= through}
    facts = run.results.get("uncorroborated", [])
    return {(fact["credit_unit"], fact["fact"].replace("_", " ")) for fact in facts if fact["credit_unit"] in begun}


def _months(run: Run, through: str) -> list[list[Any]]:
    months = (month for month in run.results["months"] if month["month"] <= through)
    return [[month[name] for name in ("method", "month", "baseline_t", "project_t", "reduction_t")] for month in months]


def _agree(stated: Any, found: Any) -> bool:
    """Equal, but for the last digits of floating point."""
    if isinstance(stated, dict) and isinstance(found, dict):
        return stated.keys() == found.keys() and all(_agree(stated[name], found[name]) for name in found)
    if isinstance(stated, list) and isinstance(found, list):
        return len(stated) == len(found) and all(map(_agree, stated, found))
    if isinstance(stated, float) and isinstance(found, float):
        return isclose(stated, found, rel_tol=1e-9, abs_tol=1e-8)
    return bool(stated == found)
