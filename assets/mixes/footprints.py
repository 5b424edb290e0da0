"""A run's quantities, priced for a period."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from assets.mixes import factors
from assets.mixes.binders import load_grades
from assets.mixes.summary import summarise
from assets.mixes.words import Row
from factor_sources.library import Library
from ledger.database import Database, connect, fetch, literal, load_rows, parquet, read_sql
from ledger.runs import Run
from ledger.tables import load_queries, make_tables
from reports.inventory.files import table_path
from schemas.errors import Refusal, suggestion
from schemas.project import Project, parse_project

_FOLDER = Path(__file__).parent
_LINES = """
    from mix_lines where (plant, design) = ($plant, $design)
    order by stage, item, record_id, month, rate, gas, quantity limit $limit offset $offset
"""


class Footprints:
    """Every mix of the plants that may be seen. `mixes` is plain data, as the command's JSON has it."""

    def __init__(self, db: Database, project: Project) -> None:
        self._db, self.project, self.library = db, project, Library()

    def rows(self, result: str) -> list[Row]:
        return fetch(self._db, read_sql(_FOLDER / "results" / f"{result}.sql"))

    @cached_property
    def factors(self) -> dict[str, Row]:
        listed = fetch(self._db, "select key, name, gas, value, unit, citation, source from factors")
        return {factor["key"]: factor for factor in listed}

    @cached_property
    def mixes(self) -> list[Row]:
        parts, recipes = (_by_design(self.rows(result)) for result in ("parts", "recipes"))
        return [
            summarise(design, parts[key], recipes[key], self.factors, self.library)
            for design in self.rows("covered_designs")
            for key in [(design["plant"], design["design"])]
        ]

    def named(self, design: str) -> list[Row]:
        """That design, at each plant that makes it."""
        found = [mix for mix in self.mixes if mix["mix_design"].casefold() == design.strip().casefold()]
        if not found:
            hint = suggestion(design, {mix["mix_design"] for mix in self.mixes})
            raise Refusal(f'No mix design "{design}" was made in the period.{hint}')
        return found

    def lines(self, mix: Row, limit: int | None = None, offset: int = 0) -> list[Row]:
        """As a trace shows lines. They sum to the mix's tonnes times its kg a tonne."""
        chosen = {"plant": mix["plant"] or "", "design": mix["mix_design"], "limit": limit, "offset": offset}
        return [self._line(line) for line in fetch(self._db, _LINES, chosen)]

    def _line(self, line: Row) -> Row:
        chain = (line["factors"] or "").split()
        return {name: line[name] for name in ("item", "gas", "unit", "basis", "note", "kg_co2e")} | {
            "side": "project",
            "source": line["stage"],
            "equation": f"{line['stage']}: quantity x factors",
            "month": line["month"].isoformat()[:7],
            "record_quantity": line["quantity"],
            "record_share": line["share"],
            "quantity": line["quantity"] * line["share"],
            "factors": [self.factors[key.lstrip("/")] | {"divides": key.startswith("/")} for key in chain],
            "origin": {name: line[name] for name in ("file", "sha256", "sheet", "row")},
        }


@contextmanager
def open_footprints(
    run: Run, first: str | None = None, through: str | None = None, sees: Callable[[str | None], bool] = lambda _: True
) -> Iterator[Footprints]:
    """Months are YYYY-MM. `sees` picks the plants."""
    asked = {"asked_from": _month(first), "asked_through": _month(through)}
    if first and through and through < first:
        raise Refusal(f"The period ends ({through}) before it starts ({first}). Swap the two months.")
    stored = {query.name: table_path(run.folder, query.name) for query in load_queries(_FOLDER / "records")}
    if not all(path.exists() for path in stored.values()):
        raise Refusal("The last results are from a release without mix footprints. They appear after the next run.")
    project = parse_project((run.folder / "pavetrace.toml").read_bytes())
    # Hot mix is always made at a plant, so in a project of one plant its records need not name it.
    unnamed = literal(next(iter(project.plants)) if len(project.plants) == 1 else "")
    with connect() as db:
        listed = fetch(db, f"select distinct coalesce(plant, {unnamed}) as plant from {parquet(stored['mix_batches'])}")
        plants = [row for row in listed if sees(row["plant"] or None)]
        load_rows(db, "seen", {"plant": "varchar"}, plants)
        for table, path in stored.items():
            placed = f"select * replace (coalesce(plant, {unnamed}) as plant) from {parquet(path)}"
            db.execute(f"create view {table} as from ({placed}) semi join seen using (plant)")
        db.execute(f"create view sources as from {parquet(run.folder / 'sources.parquet')}")
        load_rows(db, "asked", dict.fromkeys(asked, "date"), [asked])
        load_grades(db, project.mixes.binders)
        factors.load_factors(db, project, Library(), [row["plant"] for row in plants])
        make_tables(db, _FOLDER / "sql", {*stored, *factors.TABLES, "sources", "asked", "mix_grades"})
        yield Footprints(db, project)


def _month(text: str | None) -> str | None:
    if text and not re.fullmatch(r"(19|20)[0-9]{2}-(0[1-9]|1[0-2])", text):
        raise Refusal(f'"{text}" is not a month. Write the year and the month, as in 2024-06.')
    return f"{text}-01" if text else None


def _by_design(rows: list[Row]) -> dict[tuple[Any, Any], list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row.pop("plant"), row.pop("design")].append(row)
    return groups
