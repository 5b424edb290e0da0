"""The evidence behind a trace: of its rows, their distances, its factors and its decisions."""

from contextlib import suppress
from dataclasses import asdict
from itertools import chain
from typing import Any

from ledger.store import Store
from ledger.subjects import Subject
from pavetrace.audit.evidence import Evidence, newest_run
from schemas.errors import Refusal


def with_evidence(store: Store, traced: dict[str, Any]) -> dict[str, Any]:
    """Adds `evidence`, where there is any. It is as it stands now, since documents may come after closing."""
    found = Evidence(store).everything
    if not found:
        return traced
    lines = [*traced["lines"], *traced.get("footprint_lines", ())]
    holders = (traced, *traced.get("lots", ()), *lines)
    origins = chain((each.get("origin") for each in holders), *traced["factor_rows"].values())
    rows = list(dict.fromkeys(Subject.of_row(origin) for origin in origins if origin and origin["row"]))
    subjects = chain(
        rows,
        _routes(store, rows) if any(subject.type == "distance" for subject in found) else (),
        (Subject("factor", factor["key"]) for line in lines for factor in line["factors"]),
        (Subject("decision", str(decision["number"])) for decision in traced.get("decisions", ())),
    )
    evidence = [
        asdict(subject) | {"documents": [exhibit.as_json() for exhibit in found[subject]]}
        for subject in dict.fromkeys(subjects)
        if found.get(subject)
    ]
    return traced | ({"evidence": evidence} if evidence else {})


def _routes(store: Store, rows: list[Subject]) -> list[Subject]:
    from pavetrace.audit.records import Records

    with suppress(Refusal):  # a damaged original is for `verify` to report, and must not stop a trace
        records = Records(store, newest_run(store)).among(rows, ("jobs", "manifests"))
        return [record.route for record in records if record.route]
    return []
