"""The decisions that may bear on a trace's lines. One is left out only where it plainly concerns other records."""

from collections.abc import Iterable, Mapping, Sequence

from ledger.decision_words import listed
from ledger.decisions import Decision
from ledger.runs import Run
from ledger.trace.lines import Row

_SHOWN = ("number", "action", "summary", "user", "decided_at", "reason", "approved_by")


def decisions_behind(run: Run, lines: Sequence[Row], other_origins: Iterable[Row | None]) -> list[Row]:
    """`other_origins` are the rows behind the lines' factors and jobs."""
    in_force = [row for row in listed([Decision(**entry) for entry in run.inputs["decisions"]]) if _applies(row)]
    if not in_force or not lines:
        return []
    hashes = {origin["sha256"] for origin in (*(line["origin"] for line in lines), *other_origins) if origin}
    uploads = {upload["number"] for upload in run.inputs["uploads"] if upload["sha256"] in hashes}
    waives = any(row["finding"] for row in in_force)
    findings = {finding["id"]: finding for finding in run.results["findings"]} if waives else {}
    return [
        {name: row[name] for name in _SHOWN}
        for row in in_force
        if _is_of(row, uploads) and (row["finding"] not in findings or _reaches(findings[row["finding"]], lines))
    ]


def _applies(decision: Row) -> bool:
    return bool(decision["state"] == "in force" and decision["action"] not in ("undo", "approve"))


def _is_of(decision: Row, uploads: set[int]) -> bool:
    """A decision on one row or document, by its upload or by the upload that it made."""
    made = (decision["details"] or {}).get("typed_upload")
    if decision["action"] == "type":  # a count or a shutdown has no line of its own
        return made in uploads or decision["details"].get("kind") in ("stock_counts", "shutdowns")
    return bool({decision["upload"], made} & uploads) or not (made or decision["row"])


def _reaches(finding: Mapping[str, str], lines: Sequence[Row]) -> bool:
    plants = {line["plant"] for line in lines}
    return not finding["plants"] or None in plants or not plants.isdisjoint(finding["plants"])
