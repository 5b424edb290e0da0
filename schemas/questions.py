"""A doubt as a question: its title in an operator's words, and the answers that a person can give in place."""

from dataclasses import dataclass, field
from typing import Any, Literal

Role = Literal["operator", "manager"]
# set: makes its `edits`. type: a new record of its `kind`. correct: cells of the finding's row. confirm: a document.
Action = Literal["set", "type", "correct", "withdraw", "waive", "confirm"]


@dataclass(frozen=True)
class Blank:
    """One thing that an answer asks for."""

    name: str
    label: str
    type: Literal["text", "number", "date", "choice"] = "text"
    choices: dict[str, str] = field(default_factory=dict)  # value: its label
    default: str | float | None = None
    required: bool = True
    hint: str = ""


@dataclass(frozen=True)
class Edit:
    """A change to the project file. Any text in `path` or `value` that reads "{name}" stands for that blank."""

    path: tuple[str | int, ...]  # a number picks from an array
    value: Any  # None removes the key
    appends: bool = False  # to an array


@dataclass(frozen=True)
class Answer:
    id: str
    label: str
    fields: tuple[Blank, ...] = ()
    role: Role = "operator"  # the least that may give it
    edits: tuple[Edit, ...] = ()
    action: Action = "set"
    kind: str | None = None
    values: dict[str, Any] = field(default_factory=dict)  # cells that are known; each blank is named for another


@dataclass(frozen=True)
class Question:
    cause: str  # the same for every row and file that one answer settles
    title: str
    answers: tuple[Answer, ...] = ()
    column: str | None = None  # the file's own header of the cell to mark
    field: str | None = None  # what that cell is read as
