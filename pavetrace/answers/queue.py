"""Findings as questions: one for each cause, the largest first."""

from collections.abc import Iterable
from typing import Any

from ledger.decisions import Decision, awaits_approval, standing
from ledger.runs import Run

Finding = dict[str, Any]


def cause_of(finding: Finding) -> str:
    """Results that an earlier release stored have no causes."""
    return str(finding.get("cause") or finding["id"])


def at_stake_t(finding: Finding) -> float:
    return float(finding.get("at_stake_t") or finding.get("held_t") or 0)


def by_cause(findings: Iterable[Finding]) -> list[Finding]:
    """The weightiest finding of each cause, with all of that cause as `same_cause`."""
    causes: dict[str, list[Finding]] = {}
    for finding in sorted(findings, key=_weight):
        causes.setdefault(cause_of(finding), []).append(finding)
    return [same[0] | {"same_cause": same} for same in causes.values()]


def offers(finding: Finding, action: str) -> list[dict[str, Any]]:
    return [answer for answer in finding.get("answers") or () if answer.get("action") == action]


def is_document(finding: Finding) -> bool:
    return bool(offers(finding, "confirm"))


def is_of_reading(finding: Finding) -> bool:
    """It asks what a file means. Until that is known, the checks of that file may complain of nothing."""
    paths = (edit["path"] for answer in offers(finding, "set") for edit in answer["edits"])
    return any(path[0] in ("reading", "ton", "date_order") and "distances" not in path for path in paths)


def needs_answer(finding: Finding) -> bool:
    """Any other is a remark. A missing distance holds nothing while its mix is unknown, and is asked all the same."""
    is_lacking = not finding.get("waivable", True) and bool(offers(finding, "set"))
    holds = finding["severity"] == "block" or at_stake_t(finding) > 0
    return not finding.get("waived") and (holds or is_lacking or is_document(finding))


def may_be_settled(finding: Finding, waiting: list[Decision]) -> bool:
    """A bill just typed may be the one it asks for, and a column just read the one it lacks. Only a run can tell."""
    made = [decision for decision in waiting if not awaits_approval(decision)]
    if offers(finding, "set") or is_document(finding):
        return False
    kinds = {answer["kind"] for answer in offers(finding, "type")}
    return kinds != {"jobs"} and any(
        each.action == "set" or (kinds and (each.action == "confirm" or each.detail("kind") in kinds)) for each in made
    )


def unapplied(decisions: list[Decision], run: Run) -> list[Decision]:
    """Those that wait for the next run, or for a second person."""
    seen = {_identity(Decision(**decision)) for decision in run.inputs["decisions"]}
    return [each for each in standing(decisions).values() if awaits_approval(each) or _identity(each) not in seen]


def answer_to(finding: Finding, waiting: list[Decision]) -> Decision | None:
    """The decision, among those that no run has applied, that settles this finding."""
    for decision in waiting:
        is_of_cause = decision.action in ("set", "type") and decision.detail("cause") == cause_of(finding)
        is_of_cause &= not finding["plants"] or decision.detail("only_at") in (None, *finding["plants"])
        is_of_file = decision.action in ("confirm", "withdraw", "correct") and decision.file == finding["file"]
        is_of_file &= decision.row is None or bool(offers(finding, decision.action))
        is_of_row = decision.row is None or (decision.sheet, decision.row) == (finding["sheet"], finding["row"])
        if decision.finding == finding["id"] or is_of_cause or (is_of_file and is_of_row and decision.file):
            return decision
    return None


def _identity(decision: Decision) -> str:
    return repr(vars(decision) | {"details": sorted((decision.details or {}).items())})


def _weight(finding: Finding) -> tuple[bool, bool, bool, bool, float, int]:
    """Documents and what the files mean come first, since those answers settle other questions."""
    is_first = is_of_reading(finding) and needs_answer(finding)
    rank = bool(finding.get("waived")), not is_document(finding), not is_first, finding["severity"] != "block"
    return *rank, -round(at_stake_t(finding), 3), -(finding.get("records") or 0)
