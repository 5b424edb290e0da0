"""Puts results.json together."""

import json
from itertools import groupby
from math import fsum
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from assets.inputs import Inputs
from assets.methods.phrases import fact_in_words
from assets.methods.registry import METHODS
from assets.quality.questions import described
from assets.quality.rulebook import all_rules
from ledger.database import Database, fetch, scalar
from ledger.files import now
from ledger.tables import load_queries
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.questions import Question

_SHARED = Path(__file__).parent / "results"
_FOLDERS = (_SHARED, *(method.folder / name for method in METHODS for name in ("results", "details")))
QUERIES = [query for folder in _FOLDERS for query in load_queries(folder)]
READS = " ".join(["valid_until units rule_outcomes deviations changes sources", *KINDS])
AMOUNTS = ("baseline_t", "project_t", "reduction_t", "creditable_t", "held_t")
_CHANGES_LISTED = 500  # changes.parquet has them all
_QUESTION = TypeAdapter(Question)
_TOTALS = {"production": "produced_t", "manifests": "net_t", "equipment_logs": "hours"}


def gather_results(db: Database, inputs: Inputs) -> dict[str, Any]:
    results: dict[str, Any] = {"project": inputs.project.model_dump(mode="json"), "computed_at": now()}
    results["valid_until"] = scalar(db, "from valid_until")
    results |= _tables(db, _SHARED)
    results["findings"] = [as_question(finding, inputs.project) for finding in results["findings"]]
    results["uncorroborated"] = [fact | fact_in_words(fact["fact"]) for fact in results["uncorroborated"]]
    results["years"] = [
        {"method": method, "year": int(year)} | {name: fsum(month[name] for month in months) for name in AMOUNTS}
        for (method, year), group in groupby(results["months"], lambda month: (month["method"], month["month"][:4]))
        if (months := list(group))
    ]
    results["methods"] = {}
    for method in METHODS:
        results |= _tables(db, method.folder / "results")
        results["methods"][method.name] = {"title": method.title} | _tables(db, method.folder / "details")
    return results | {
        "units": fetch(db, "from units order by method, credit_unit"),
        "records": _record_counts(db),
        "rules": _rules(db, inputs.edition),
        "deviations": fetch(db, "from deviations order by rowid"),
        "decisions": [vars(decision) for decision in inputs.decisions],
        "changes": fetch(db, f"from changes order by by_upload desc, old_record_id limit {_CHANGES_LISTED}"),
    }


def _tables(db: Database, folder: Path) -> dict[str, list[dict[str, Any]]]:
    return {query.name: fetch(db, query.sql) for query in load_queries(folder)}


def as_question(finding: dict[str, Any], project: Project) -> dict[str, Any]:
    asked, about = finding.pop("question"), finding["about"]
    about |= {name: finding.pop(name) for name in ("first_date", "last_date")}
    about["values"] = about["values"] and json.loads(about["values"])
    return finding | described(finding, project, _QUESTION.validate_json(asked) if asked else None)


def _record_counts(db: Database) -> list[dict[str, Any]]:
    """For each kind: the rows read, those that count, and the total of its main quantity."""
    queries = (
        f"select '{kind}' as kind, "
        f"(select coalesce(sum(records), 0)::bigint from sources where kind = '{kind}') as read, "
        f"count(*) as counted, exact_sum({_TOTALS.get(kind, 'null')}) as total, "
        f"nullif('{_TOTALS.get(kind, '')}', '') as total_of from {kind}"
        for kind in KINDS
    )
    return fetch(db, f"from ({' union all '.join(queries)}) order by kind")


def _rules(db: Database, edition: int) -> list[dict[str, Any]]:
    outcomes = {row["rule"]: row for row in fetch(db, "from rule_outcomes")}
    return [
        {"rule": rule.name, "title": rule.title, "clause": rule.clause, "method": rule.method}
        | row
        | {
            "outcome": "failed"
            if row["blocks"]
            else "warned"
            if row["warnings"]
            else "passed"
            if row["examined"]
            else "not_run"
        }
        for rule in all_rules()
        if rule.applies_in(edition)
        for row in [outcomes[rule.name]]
    ]
