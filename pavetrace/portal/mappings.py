"""What a sender says of a draft's files, as changes to the project file."""

import glob
from typing import Any

from pavetrace.portal.drafts import Draft
from readers.tables.unread import near_miss
from readers.tables.wording import quoted
from schemas.errors import Refusal
from schemas.fields import BY_ITEM
from schemas.kinds import KINDS
from schemas.project.reading import IGNORE, split_target
from schemas.questions import Answer, Edit

_UNITS = {"t": ("t", "short_ton", "lb", "kg"), "mi": ("mi", "km"), "C": ("C", "F")}
_COUNTED_WITHOUT_UNIT = ("hours", "labor_hours", "void")


def edits_of(draft: Draft) -> list[Edit]:
    """A plant's mapping is a rule for that plant's folder alone."""
    edits = [Edit(tuple(path), value, appends) for each in draft.answers for path, value, appends in each["edits"]]
    if draft.plant_folder is None or not draft.columns:
        return edits + [Edit(("reading", "columns", header), target) for header, target in draft.columns.items()]
    rule = {"match": f"{glob.escape(draft.plant_folder)}/*", "columns": draft.columns}
    return [*edits, Edit(("reading", "files"), rule, appends=True)]


def may_answer_in_draft(answer: Answer) -> bool:
    """It only says how to read the file, which an operator may."""
    is_of_reading = all(edit.path[0] in ("reading", "ton", "date_order") for edit in answer.edits)
    return bool(answer.edits) and answer.role == "operator" and is_of_reading


def require_operator_may_map(header: str, target: str, kind: str | None, findings: list[dict[str, Any]]) -> None:
    """Setting a column aside can raise the credit, now or in a later file, so it is a manager's decision."""
    name, _ = split_target(target)
    holds_credit = any(
        (finding["rule"], finding["severity"]) == ("unread_column", "block")
        and finding["message"].startswith(f"Column {quoted(header)} ")
        for finding in findings
    )
    if name == IGNORE or (holds_credit and kind and not _counts_as(header, name, kind)):
        raise Refusal(
            f"Only a manager can set column {quoted(header)} aside. Choose the material or quantity that it holds, "
            "or leave it and submit: a manager is then asked."
        )


def _counts_as(header: str, name: str, kind: str) -> bool:
    amounts = [field.name for field in KINDS[kind].fields if field.unit in ("t", BY_ITEM)]
    return name in (*amounts, *_COUNTED_WITHOUT_UNIT, near_miss(header, kind))


def targets(kind: str) -> dict[str, str]:
    """What a column of this kind may be read as, and the words for each."""
    choices = {}
    for field in KINDS[kind].fields:
        label = field.name.replace("_", " ")
        choices[field.name] = label
        if field.unit:
            units = KINDS[kind].field(str(field.unit_field)).choices if field.unit == BY_ITEM else _UNITS[field.unit]
            choices |= {f"{field.name} ({unit})": f"{label}, in {unit.replace('_', ' ')}" for unit in units}
    return choices
