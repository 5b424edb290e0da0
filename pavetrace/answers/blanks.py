"""What a person wrote in an answer's blanks: checked, and put in its place."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from pavetrace.answers.typed import BadValues, Cell, as_text, date_in, number_in
from schemas.errors import suggestion
from schemas.questions import Answer, Blank, Edit

_LONGEST_TEXT = 2000


def stored_answer(stored: Mapping[str, Any]) -> Answer:
    """From a finding's JSON."""
    blanks = tuple(Blank(**blank) for blank in stored["fields"])
    edits = tuple(Edit(tuple(edit["path"]), edit["value"], edit["appends"]) for edit in stored.get("edits", ()))
    action = stored.get("action", "waive" if stored["id"] == "waive" else "set")
    return Answer(**{**stored, "fields": blanks, "edits": edits, "action": action})


def checked_values(blanks: Sequence[Blank], given: Mapping[str, Cell]) -> dict[str, Cell]:
    """One for each blank: a blank that is not given takes its default, and one left empty is None."""
    names = [blank.name for blank in blanks]
    hint = f" It takes: {', '.join(names) or 'nothing'}."
    errors = {n: f'This answer has no "{n}".{suggestion(n, names) or hint}' for n in given if n not in names}
    values: dict[str, Cell] = {}
    for blank in blanks:
        text = as_text(given.get(blank.name, blank.default))
        try:
            values[blank.name] = _value(blank, text) if text else None
        except ValueError as error:
            errors[blank.name] = f'"{blank.label}" {error}.'
        if blank.required and not text:
            errors[blank.name] = f'{"Choose" if blank.choices else "Fill in"} "{blank.label}".'
    if errors:
        raise BadValues(errors)
    return values


def filled(edit: Edit, values: Mapping[str, Cell]) -> Edit:
    return Edit(tuple(_fill(key, values) for key in edit.path), _fill(edit.value, values), edit.appends)


def _value(blank: Blank, text: str) -> Cell:
    if blank.type == "number":
        return number_in(text)
    if blank.type == "date":
        return date_in(text)
    if blank.type == "choice":
        chosen = [value for value in blank.choices if value == text]
        chosen += [v for v, label in blank.choices.items() if text.casefold() in (v.casefold(), label.casefold())]
        if not chosen:
            raise ValueError(f"must be one of: {', '.join(blank.choices)}")
        return chosen[0]
    if len(text) > _LONGEST_TEXT or not text.isprintable():
        raise ValueError(f"must be plain text of up to {_LONGEST_TEXT:,} characters")
    return text


def _fill(template: Any, values: Mapping[str, Cell]) -> Any:
    if isinstance(template, dict):
        return {_fill(key, values): _fill(inner, values) for key, inner in template.items()}
    if isinstance(template, list | tuple):
        return [_fill(inner, values) for inner in template]
    if not isinstance(template, str):
        return template
    if template[1:-1] in values and template[0] + template[-1] == "{}":
        return values[template[1:-1]]
    return re.sub(r"\{(\w+)\}", lambda name: as_text(values[name[1]]) if name[1] in values else name[0], template)
