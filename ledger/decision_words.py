"""A decision in one line of words, for lists, reports and the trace."""

import json
from typing import Any

from ledger.decisions import Decision, awaits_approval, standing
from schemas.words import in_words

_TYPED = {
    "jobs": "a job",
    "utility_bills": "a bill",
    "equipment_logs": "a machine's hours",
    "stock_counts": "a stock count",
    "shutdowns": "a shutdown",
    "manifests": "a truck ticket",
}


def listed(decisions: list[Decision]) -> list[dict[str, Any]]:
    """Each with its `number`, `summary` and `state`: in force, awaiting approval, undone or turned down."""
    kept, rows = standing(decisions), []
    approvals = {each.detail("decision"): each.user for each in decisions if each.action == "approve"}
    for number, decision in enumerate(decisions, 1):
        if awaits_approval(decision) and number not in approvals:
            state = "awaiting approval" if number in kept else "turned down"
        else:
            state = "in force" if number in kept or decision.action in ("undo", "approve") else "undone"
        said = {"number": number, "summary": decision_in_words(decision), "state": state}
        rows.append(vars(decision) | said | {"approved_by": approvals.get(number)})
    return rows


def decision_in_words(decision: Decision) -> str:
    """What was decided. Who, when and why are the decision's own fields."""
    detail, place = decision.detail, _place(decision)
    if decision.action == "undo" or detail("withdraws"):
        return f"Undid decision {detail('decision')}"
    if decision.action == "approve":
        return f"Approved decision {detail('decision')}"
    if decision.action == "waive":
        return f"Waived: {detail('title') or decision.message}"
    if decision.action == "correct":
        cells = (
            f"{each['label']} from {each['old'] or 'blank'} to {each['new'] or 'blank'}" for each in detail("cells")
        )
        return f"Corrected {place}: {'; '.join(cells)}"
    if decision.action == "type":
        rows = (", ".join(f"{name.replace('_', ' ')} {cell}" for name, cell in row.items()) for row in detail("rows"))
        return f"Typed {_TYPED.get(detail('kind'), in_words(detail('kind')).lower())}: {'; '.join(rows)}"
    if decision.action == "set" and detail("title"):
        return f'Answered "{detail("title")}": {", ".join(detail("given")) or detail("label")}'
    if decision.action in ("set", "accept_settings"):
        start = "Changed" if decision.action == "set" else "Approved changes made by hand:"
        return f"{start} {'; '.join(map(change_in_words, detail('changes')))}"
    if decision.action == "confirm":
        typed = (
            f"{name} {each['fields'].get(name, 'blank')} (read as {each['proposed'].get(name) or 'blank'})"
            for each in detail("records")
            for name in each["typed"]
        )
        left_out = (", ".join(str(cell) for cell in each.values() if cell) for each in detail("left_out") or ())
        changes = {"Typed": "; ".join(typed), "Left out": "; ".join(left_out)}
        return ". ".join([f"Confirmed {place}", *(f"{how}: {what}" for how, what in changes.items() if what)])
    verbs = {"withdraw": "Withdrew", "replace": "Replaced"}
    return f"{verbs.get(decision.action, in_words(decision.action))} {place}".strip()


def change_in_words(change: dict[str, Any]) -> str:
    old, new = (
        "nothing" if value is None else json.dumps(value, ensure_ascii=False)
        for value in (change["old"], change["new"])
    )
    return f"{change['name']} by adding {new}" if change["appends"] else f"{change['name']} from {old} to {new}"


def _place(decision: Decision) -> str:
    parts = (decision.file, decision.sheet and f"sheet {decision.sheet}", decision.row and f"row {decision.row}")
    return ", ".join(str(part) for part in parts if part)
