"""A form is a list of keys in one table of the project file. What was entered becomes edits, or faults by field."""

import hashlib
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import ValidationError

from pavetrace.answers.toml_edits import edited, settings_in, value_at
from pavetrace.answers.typed import BadValues, date_in, number_in
from schemas.project import Project
from schemas.questions import Edit

Values = dict[str, Any]
Choices = Mapping[str, str | tuple[str, str]]  # value: its label, or that and a hint
YES_NO = {"true": "Yes", "false": "No"}


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    hint: str = ""
    type: Literal["text", "paragraph", "number", "date", "choice", "yes_no", "years", "list"] = "text"
    choices: Choices = field(default_factory=dict)
    required: bool = False
    suffix: str = ""
    under: str = ""  # the choice in the form's first field that reveals it


@dataclass(frozen=True)
class Form:
    title: str
    intro: str
    path: tuple[str | int, ...]  # of its table
    fields: tuple[Field, ...]
    held: Values  # what the project says now, defaults included
    suggested: Values = field(default_factory=dict)  # what the files say, for keys that it lacks
    to_edits: Callable[[Values], list[Edit]] | None = None  # where fields and keys are not one to one
    moves_credit: bool = True
    removal: str = ""  # the words on the button that removes its table

    @property
    def shown(self) -> dict[str, str]:
        given = self.suggested | {key: value for key, value in self.held.items() if value not in (None, (), [])}
        return {each.key: _text(given.get(each.key)) for each in self.fields}

    @property
    def seen(self) -> str:
        """Sent with the form, so that it cannot undo a change that someone made meanwhile."""
        return hashlib.sha256(ascii([self.held.get(each.key) for each in self.fields]).encode()).hexdigest()[:16]

    def edits(self, entered: Mapping[str, str], project_file: bytes) -> list[Edit]:
        values = self._values(entered)
        if self.to_edits:
            edits = self.to_edits(values)
        else:
            changed = (key for key, value in values.items() if _text(value) != _text(self.held.get(key)))
            edits = [Edit((*self.path, key), values[key]) for key in changed]
        try:
            Project.model_validate(settings_in(edited(project_file, edits)))
        except ValidationError as error:
            raise BadValues(dict(map(self._explained, error.errors()))) from None
        return edits

    def _values(self, entered: Mapping[str, str]) -> Values:
        values, errors = {}, {}
        for each in self.fields:
            if each.under and each.under != entered.get(self.fields[0].key):
                continue
            text = entered.get(each.key, "").replace("\r\n", "\n").strip()
            try:
                values[each.key] = _parsed(each, text) if text else None
            except ValueError as error:
                errors[each.key] = f"{_named(each)} {error}."
            if each.required and not text:
                errors[each.key] = f"{_named(each)} needs an answer."
        if errors:
            raise BadValues(errors)
        return values

    def _explained(self, fault: Mapping[str, Any]) -> tuple[str, str]:
        """The project file's own check, with labels in place of keys."""
        fields = {each.key: each for each in self.fields}
        message = fault["msg"].removeprefix("Value error, ").replace("Input should", "It should")
        message = re.sub(r"factors\[\d+\]\.", "", message)
        keys = [key for key in (*fault["loc"][-1:], *re.findall(r"\w+", message)[::-1]) if key in fields]
        message = re.sub(r"\w+_\w+", lambda key: _named(fields[key[0]]) if key[0] in fields else key[0], message)
        at = fields[keys[0]] if keys else self.fields[0]
        prefix = f"{_named(at)}: " if at.key in fault["loc"][-1:] else ""
        return at.key, f"{prefix}{message[:1].upper()}{message[1:].rstrip('.')}."


def table_at(project: Project, *path: str | int) -> Values:
    return value_at(project.model_dump(mode="json"), path) or {}


def _named(each: Field) -> str:
    return f"“{each.label}”"


def _parsed(each: Field, text: str) -> Any:
    if each.type == "number":
        return number_in(text)
    if each.type == "date":
        return date_in(text)
    if each.type in ("choice", "yes_no"):
        if text not in each.choices:
            raise ValueError("must be one of those listed")
        return text == "true" if each.type == "yes_no" else text
    if each.type in ("years", "list"):
        items = re.findall(r"[^\s,;]+", text)
        if each.type == "years" and not all(re.fullmatch(r"(19|20)[0-9]{2}", item) for item in items):
            raise ValueError("must be years, such as 2021, 2022, 2023")
        return sorted(set(map(int, items))) if each.type == "years" else items
    is_long = each.type == "paragraph"
    if len(text) > (most := 5000 if is_long else 200):
        raise ValueError(f"may have up to {most:,} characters")
    return text if is_long else " ".join(text.split())


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.12f}".rstrip("0").rstrip(".")
    return ", ".join(map(str, value)) if isinstance(value, list | tuple) else "" if value is None else str(value)
