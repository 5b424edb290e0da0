"""Each finding as a question: a title in an operator's words, and the answers that can be given in place."""

from dataclasses import asdict, fields, replace
from datetime import date
from functools import cache
from importlib import import_module
from pathlib import PurePosixPath
from typing import Any

from assets.methods.registry import METHODS
from assets.quality.questions_shared import QUESTIONS
from assets.quality.rulebook import ESTIMATES, all_rules
from schemas.blanks import label_of
from schemas.kinds import KINDS
from schemas.offers import About, Wording
from schemas.project import Project
from schemas.questions import Answer, Blank, Question
from schemas.words import in_words

Finding = dict[str, Any]
_UNWORDED = Wording("Is this right?")


def described(finding: Finding, project: Project, asked: Question | None = None) -> dict[str, Any]:
    """The keys that a finding gains in the results."""
    return asdict(question_for(finding, project, asked))


def question_for(finding: Finding, project: Project, asked: Question | None = None) -> Question:
    """`asked` is a reader's own question. Correcting, withdrawing and waiving are added wherever they apply."""
    given = finding.get("about") or {}
    known = {field.name: given[field.name] for field in fields(About) if given.get(field.name) is not None}
    known.update({day: str(known[day]) for day in ("first_date", "last_date") if day in known})
    wording = wording_of(finding["rule"])
    about = wording.narrowed(About(project, **known))
    if asked is None:
        words = _words(about) | {"file": PurePosixPath(finding.get("file") or "this file").name}
        cause = f"{finding['rule']}:{wording.cause.format_map(words)}" if wording.cause else finding["id"]
        offered = tuple(filter(None, (offer(about) for offer in wording.offers)))
        asked = Question(cause, wording.title.format_map(words), offered)
    column = asked.field or about.field or wording.field
    has_row = bool(given.get("record_id") and finding.get("row") and wording.is_of_row)
    usual = []
    if has_row:
        usual.append(_correcting(about, column, finding["row"]))
    if has_row or (finding.get("sha256") and not given.get("record_id")):
        what = f"Row {finding['row']}" if has_row else "This file"
        usual.append(Answer("withdraw", f"{what} should not count", action="withdraw", values={"row": has_row}))
    if finding.get("waivable"):
        usual.append(Answer("waive", wording.waiver, role="manager", action="waive"))
    return replace(asked, answers=(*asked.answers, *usual), field=column)


@cache
def wording_of(rule: str) -> Wording:
    """A rule with no wording of its own is asked by its title."""
    if rule in catalogue():
        return catalogue()[rule]
    titles = [each.title.replace("{", "{{").replace("}", "}}") for each in all_rules() if each.name == rule]
    return Wording(f"Check that {titles[0][0].lower()}{titles[0][1:]}") if titles else _UNWORDED


@cache
def catalogue() -> dict[str, Wording]:
    own = [method.module("questions").QUESTIONS for method in METHODS if (method.folder / "questions.py").exists()]
    own += [import_module(f"assets.{folder}.questions").QUESTIONS for folder in ESTIMATES.values()]
    return QUESTIONS | {rule: wording for questions in own for rule, wording in questions.items()}


def _correcting(about: About, column: str | None, row: int) -> Answer:
    value = Blank("value", "What it should say")
    unit = Blank("unit", "Its unit, if not the file's own", required=False)
    if about.kind in KINDS and column and KINDS[about.kind].has(column):
        blanks = (value, unit) if KINDS[about.kind].field(column).unit_field else (value,)
        label = f'Correct "{label_of(about.kind, column)}" on row {row}'
        return Answer("correct", label, blanks, action="correct", values={"column": column})
    return Answer("correct", f"Correct a cell of row {row}", (Blank("column", "Column"), value, unit), action="correct")


def _words(about: About) -> dict[str, str]:
    days = [date.fromisoformat(day[:10]) for day in dict.fromkeys((about.first_date, about.last_date)) if day]
    item = in_words(about.item or "this material").replace(".", ": ")
    return {
        "job": f"job {about.job}" if about.job else "this job",
        "plant": f'"{about.plant}"' if about.plant else "this plant",
        "item": item if item.isupper() else item.lower(),
        "machine": f"machine {about.values.get('equipment_id') or about.subject or ''}".strip(),
        "days": " to ".join(f"{day.day} {day:%B %Y}" for day in days) or "these days",
    }
