"""Made-up projects held as rows, and a way to compute many of them in one run.

A run costs a second or two whatever its size. So each project becomes a copy within one large project, with its own
plants, jobs and folder, and is given back only its own findings and the holds that follow from them.
"""

import copy
import csv
import re
import tomllib
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

import tomlkit

from assets.quality import rulebook
from ledger.database import fetch
from ledger.lines import open_ledger
from tests.support import CASES, Site

_NAMES = ("plant", "job", "equipment_id", "ticket")
_MARK = re.compile(r"~(\d+)")


class Paperwork:
    """Rows are numbered as in an editor: the first record is row 2. Each edit returns the paperwork."""

    def __init__(self, folder):
        folder = folder if isinstance(folder, Path) else CASES / folder
        self.settings = tomllib.loads((folder / "pavetrace.toml").read_text())
        self.files = {
            path.relative_to(folder / "inbox").with_suffix("").as_posix(): list(
                csv.DictReader(path.read_text().splitlines())
            )
            for path in sorted((folder / "inbox").rglob("*.csv"))
        }

    def copy(self):
        return copy.deepcopy(self)

    def row(self, file, number):
        return self.files[file][number - 2]

    def edit(self, file, *numbers, **cells):
        """Change these rows, or with none given, all. A function is given the cell's number."""
        for row in [self.row(file, number) for number in numbers] or self.files[file]:
            for name, value in cells.items():
                row[name] = (row[name] and f"{value(float(row[name])):.10g}") if callable(value) else value
        return self

    def add(self, file, like=None, **cells):
        """Add a row, starting from the (file, row) given."""
        self.files.setdefault(file, []).append((self.row(*like) if like else {}) | cells)
        return self

    def write(self, file, text):
        self.files[file] = list(csv.DictReader(text.split()))
        return self

    def drop(self, file, *numbers, **cells):
        """Remove these rows, or those with these cells, or with neither given, the file."""
        self.files[file] = [
            row
            for number, row in enumerate(self.files[file], 2)
            if (number not in numbers if numbers else not cells.items() <= row.items())
        ]
        return self

    def plant(self, name, **keys):
        """Set a plant's keys. Those that it lacks go to its SEAM settings."""
        plant = self.settings["plants"][name]
        for key, value in keys.items():
            (plant if key in plant else plant["seam"])[key] = value
        return self

    def by_month(self):
        """Split each dated file into one for each month."""
        files = defaultdict(list)
        for file, rows in self.files.items():
            for row in rows:
                files[f"{file}{'-' * bool(day := row.get('date') or row.get('end', ''))}{day[:7]}"].append(row)
        self.files = dict(files)
        return self

    def save(self, folder):
        site = Site(folder)
        (site.folder / "pavetrace.toml").write_text(tomlkit.dumps(self.settings))
        for file, rows in self.files.items():
            if rows:
                site.save(f"{file}.csv", rows)
        return site

    def alone(self, folder):
        run = self.save(folder).run()
        return _outcomes(run, lambda _: 0)[0]


@dataclass
class Outcome:
    findings: list
    credit_t: dict  # by unit, after the holds of these findings
    facts: list  # that rest on one record

    @property
    def creditable_t(self):
        return sum(self.credit_t.values())

    @property
    def rules(self):
        return {finding["rule"]: finding["severity"] for finding in reversed(self.findings)}

    @property
    def held(self):
        return {_MARK.sub("", hold["credit_unit"]) for finding in self.findings for hold in finding["holds"]}


def merged(papers):
    """One project of them all. The first gives the settings other than plants, machines and factors."""
    whole = papers[0].copy()
    whole.files, whole.settings["plants"], whole.settings["equipment"] = {}, {}, {}
    whole.settings["factors"] = []
    for number, paper in enumerate(papers):

        def marked(row, number=number):
            return row | {name: f"{row[name]}~{number}" for name in _NAMES if row.get(name)}

        for table in ("plants", "equipment"):
            entries = paper.settings.get(table, {})
            whole.settings[table] |= {f"{name}~{number}": marked(entry) for name, entry in entries.items()}
        for factor in map(marked, paper.settings.get("factors", [])):
            if factor not in whole.settings["factors"]:
                whole.settings["factors"].append(factor)
        whole.files |= {f"copy~{number}/{file}": list(map(marked, rows)) for file, rows in paper.files.items()}
    return whole


def copies_allowed():
    """The copies are the same production under other names, which is a fault in any real project."""
    apply = rulebook.apply_rule
    return patch.object(rulebook, "apply_rule", lambda db, rule, to: rule.name != "told_twice" and apply(db, rule, to))


def together(folder, papers):
    """One outcome for each, and the whole run's results."""
    with copies_allowed():
        run = merged(papers).save(folder).run()
    outcomes = _outcomes(run, lambda text: int(mark[1]) if (mark := _MARK.search(text)) else None)
    return [outcomes[number] for number in range(len(papers))], run.results


def _outcomes(run, owner):
    outcomes = defaultdict(lambda: Outcome([], {}, []))
    files = defaultdict(set)
    with open_ledger(run) as db:
        for row in fetch(db, "select distinct id, file from finding_rows"):
            files[row["id"]].add(row["file"])
        deducted = "select plant, sum(reduction_kg) / 1000 as t from line_totals where credit_unit is null"
        for row in fetch(db, f"{deducted} and method != 'footprint' group by plant"):
            outcomes[owner(row["plant"] or "")].credit_t[f"deducted at {row['plant']}"] = row["t"]
        by_month = "select credit_unit, month::varchar as month, sum(reduction_kg) / 1000 as t from line_totals"
        months = fetch(db, f"{by_month} group by all")
    earning = {unit["credit_unit"] for unit in run.results["units"] if unit["reduction_t"] > 0}
    for finding in run.results["findings"]:
        # These records are years old, so an upload is always overdue; and the air inventory bears on no credit.
        if finding["rule"].startswith(("upload_overdue", "air_")):
            continue
        for number in {owner(text) for text in files[finding["id"]] or [finding["message"]]}:
            holds = [hold for hold in finding["holds"] if owner(hold["credit_unit"]) == number]
            outcomes[number].findings.append(finding | {"holds": [h for h in holds if h["credit_unit"] in earning]})
    for unit in run.results["units"]:
        outcome = outcomes[owner(unit["credit_unit"])]
        earns = unit["eligible"] and _MARK.sub("", unit["credit_unit"]) not in outcome.held
        holds = [h for f in outcome.findings for h in f["holds"] if h["credit_unit"] == unit["credit_unit"]]
        held_from = min((hold["held_from"] or "" for hold in holds), default="")
        earlier_t = sum(m["t"] for m in months if m["credit_unit"] == unit["credit_unit"] and m["month"] < held_from)
        outcome.credit_t[unit["credit_unit"]] = unit["reduction_t"] if earns else min(unit["reduction_t"], earlier_t)
    for fact in run.results["uncorroborated"]:
        outcomes[owner(fact["credit_unit"])].facts.append(fact)
    return outcomes
