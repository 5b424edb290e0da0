"""What a question's page offers an account: the finding's own answers, and the pages that can settle it."""

import re

from pavetrace.answers.blanks import stored_answer
from pavetrace.answers.queue import Finding
from pavetrace.portal.access import Visit
from pavetrace.portal.authors import AccountAuthor
from pavetrace.portal.deciding import QUESTIONS
from pavetrace.portal.pages import link
from pavetrace.portal.questions import is_settled
from schemas.project.methods import SeamSettings, Vm0039Settings
from schemas.questions import Answer

_FEW_ROWS = 3
# By set-up form: the rules and settings that call for it, its label, and whether it is about one plant.
_FORMS = {
    "seam": (("seam_plant", "seam_heat_equation", *SeamSettings.model_fields), "Open the plant's SEAM settings", True),
    "cold-mixes": (tuple(Vm0039Settings.model_fields), "Open the settings for cold mixes", False),
    "plant": (("seam_alberta", "united_states"), "Change where the plant is", True),
    "project": (("crediting_start", "crediting_end"), "Change the crediting period", False),
    "factors": (("site_factor",), "Change the factor", False),
}


def options_for(visit: Visit, question: Finding) -> list[Answer]:
    if visit.account.role == "auditor" or is_settled(question):
        return []
    author, pages = AccountAuthor(visit), elsewhere(visit, question)
    answers = list(map(stored_answer, question["answers"]))
    revises = any(answer.action == "withdraw" for answer in answers)
    if is_setting := any(answer.action == "set" for answer in answers):
        # One row of many is no answer, and a waiver would only repeat "leave it unread".
        rows = sum(each.get("records") or 0 for each in question["same_cause"])
        spare = ["correct", "withdraw"] * (rows > _FEW_ROWS) + ["waive"] * any(each.id == "ignore" for each in answers)
        answers = [answer for answer in answers if answer.id not in spare]
    options = [
        _onward(each.id, each.label) if each.id in pages else each for each in answers if author.has_role(each.role)
    ]
    further = [_onward(name, _FORMS[name][1]) for name in _FORMS if name in pages]
    if revises:
        further.append(_onward("mend", "Send a mended version of the file"))
    elif not (is_setting or further) and not any(answer.action == "confirm" for answer in answers):
        further.append(_onward("upload", "Send the files that are missing"))
    at = next((at for at, each in enumerate(options) if each.action in ("withdraw", "waive")), len(options))
    options[at:at] = further
    return [*options, Answer("ask", "Ask a manager")] if visit.account.role == "operator" else options


def elsewhere(visit: Visit, question: Finding) -> dict[str, str]:
    """The answers that have a page of their own."""
    about = question.get("about") or {}
    plant = next((plant for plant in question["plants"] if plant in visit.boundary.plants), None)
    pages = {"upload": link("/uploads", plant=plant)}
    if sha256 := question["sha256"]:
        place = {name: question[name] for name in ("file", "sheet", "row")}
        cell = {"column": question.get("field"), "item": about.get("item")}
        pages["correct"] = link(f"/files/{sha256}/correct", **place, **cell, then="questions")
        pages["confirm"] = link(f"/files/{sha256}/confirm", file=question["file"])
        pages["mend"] = f"/files/{sha256}#mend"
    if visit.account.role == "manager":
        pages["new_plant"] = link("/setup/plant", at=about.get("plant"), back=QUESTIONS)
        named = {question["rule"], *re.findall(r"\w+_\w+", question["message"])}
        for name, (keys, _, is_of_plant) in _FORMS.items():
            if named & set(keys) and (plant or not is_of_plant):
                form = link(f"/setup/{name}", at=plant if is_of_plant else None, back=QUESTIONS)
                pages[name] = "/setup#factors" if name == "factors" else form
    return pages


def _onward(id: str, label: str) -> Answer:
    return Answer(id, label, action="confirm")
