"""Questions about a table's columns: what one holds, which one holds a field, and how it is written."""

from collections.abc import Iterable
from typing import Any

from readers.options import signature
from readers.questions import cause, choice, for_file, for_headers, label, short_name
from readers.tables.draft import Draft, Source
from readers.tables.headers import INGREDIENT_FIELDS, kinds, meaning_of
from readers.tables.wording import quoted
from schemas.project.reading import IGNORE
from schemas.questions import Answer, Blank, Edit, Question, Role
from schemas.spellings import key
from schemas.vocabulary import ENERGIES

_MEASURED = {"production": INGREDIENT_FIELDS, "utility_bills": ENERGIES, "equipment_logs": ("hours", "labor_hours")}
_NAMES = {
    "net": "net weight",
    "produced": "amount produced",
    "ticket": "ticket number",
    "type": "kind of machine",
    "start": "first day",
    "end": "last day",
    "day": "date",
    "time": "time of day",
}

TONS = Question(
    "ton",
    "Are your tons short or metric?",
    tuple(
        Answer(ton, label(unit), edits=(Edit(("ton",), ton),))
        for ton, unit in (("short", "short_ton"), ("metric", "t"))
    ),
)


def here(draft: Draft, **settings: Any) -> Edit:
    return for_headers(draft.section.layout.headers, **settings)


def cause_here(draft: Draft, topic: str, *parts: object) -> str:
    return cause(topic, signature(draft.section.layout.headers), *parts)


def mapping(draft: Draft, at: int, target: str) -> Edit:
    """A header that other exports use too is mapped for this export alone."""
    headers = draft.section.layout.headers
    header = headers[at]
    if not key(header) or sum(key(other) == key(header) for other in headers) > 1:
        return here(draft, columns={f"{header} column {at + 1}".strip(): target})
    if target == IGNORE or any(meaning_of(header, kind) for kind in kinds()):
        return here(draft, columns={header: target})
    return Edit(("reading", "columns", header), target)


def leave_unread(draft: Draft, at: int, text: str = "It changes nothing: leave it unread") -> Answer:
    return Answer("ignore", text, (), "manager", (mapping(draft, at, IGNORE),))


def about_column(draft: Draft, at: int, title: str, *answers: Answer) -> Question:
    header = draft.section.layout.headers[at]
    return Question(cause_here(draft, "column", at, title), title, answers, header or None)


def what_column(draft: Draft, at: int, likely: str | None = None) -> Question:
    header = draft.section.layout.headers[at]
    fields = dict.fromkeys([*filter(None, [likely]), *_MEASURED.get(draft.kind.name, ())])
    blank = choice("field", "It holds", fields, likely)
    answers = [Answer("column", "Say what it holds", (blank,), edits=(mapping(draft, at, "{field}"),))] * bool(fields)
    if draft.kind.name == "equipment_logs" and key(header) and draft.section.body.by_machine:
        answers = [where_machine(header).answers[place] for place in (0, 1)]
    title = f"What is the column {quoted(header) if header else at + 1}?"
    return about_column(draft, at, title, *answers, leave_unread(draft, at))


def where_machine(name: str) -> Question:
    answers = (
        Answer(place, text, edits=(Edit(("reading", "machines", name), place),))
        for place, text in (("plant", "A machine at the plant"), ("job", "A machine on the job"))
    )
    return Question(cause("machine", key(name)), f"Where does {quoted(name)} work?", tuple(answers), name)


def is_it_a_counter(header: str) -> Question:
    path = ("reading", "counters", header)
    answers = (
        Answer("counter", "A counter: what was used is its rise", (), "manager", (Edit(path, True),)),
        Answer("use", "What was used on each row", edits=(Edit(path, False),)),
    )
    return Question(cause("counter", key(header)), f"Is {quoted(header)} a counter, or what was used?", answers, header)


def which_of_two(draft: Draft, name: str, first: Source, other: Source, *, addable: bool) -> Question | None:
    if first.index is None or other.index is None:
        return None
    answers = [
        Answer(id, f"The {id}: {quoted(kept.header)}", (), "manager", (mapping(draft, at, IGNORE),))
        for id, kept, at in (("first", first, other.index), ("second", other, first.index))
    ]
    if addable:
        role: Role = "manager" if name in ("produced", "net") else "operator"
        edits = tuple(mapping(draft, at, name) for at in (first.index, other.index))
        answers.append(Answer("both", "Both: add them", (), role, edits))
    title = f"Which column gives the {_spoken(name)}: {quoted(first.header)} or {quoted(other.header)}?"
    return about_column(draft, other.index, title, *answers)


def which_column(draft: Draft, name: str, unread: Iterable[str], likely: str | None = None) -> Question:
    """For a field that no column gives."""
    answers, field = [], draft.fields[name]
    if headers := {header: header for header in unread if key(header)}:
        blank = Blank("column", "The column", "choice", headers, likely)
        answers.append(Answer("column", "Name the column", (blank,), edits=(here(draft, columns={"{column}": name}),)))
    if field.type == "choice" or name in ("type", "county", "site", "grade", "instrument", "equipment_id"):
        blank = choice("value", "It is", field.choices) if field.choices else Blank("value", "It is")
        # The next file with these headers may be of another mix or fuel.
        edit = for_file(draft.options.file, draft.section.body.sheet, constants={name: "{value}"})
        answers.append(Answer("same", "It is the same on every row", (blank,), edits=(edit,)))
    title = f"Where does {short_name(draft.options.file)} give the {_spoken(name)}?"
    return Question(cause_here(draft, "missing", name, draft.options.file), title, tuple(answers))


def which_unit(draft: Draft, name: str, source: Source) -> Question:
    blank = choice("unit", "The unit", draft.fields[name].choices)
    edit, about = here(draft, constants={name: "{unit}"}), ""
    if draft.kind.name == "utility_bills":  # a utility's gas and electricity come under the same headers
        edit, about = (
            for_file(draft.options.file, draft.section.body.sheet, constants={name: "{unit}"}),
            draft.options.file,
        )
    answer = Answer("unit", "Give the unit", (blank,), edits=(edit,))
    title = f"What unit is {quoted(source.header)} in?"
    return Question(cause_here(draft, "unit", name, about), title, (answer,), source.header)


def which_date_order(header: str, example: str) -> Question:
    answers = (
        Answer(order, text, edits=(Edit(("date_order",), order),))
        for order, text in (("mdy", "The month: 5/31/2024"), ("dmy", "The day: 31/5/2024"))
    )
    return Question(
        "date_order", f"In {quoted(example)}, does the month or the day come first?", tuple(answers), header
    )


def which_decimal_mark(draft: Draft, header: str, example: str, marks: str) -> Question:
    texts = {".": ("point", "1,234.5: a point marks decimals"), ",": ("comma", "1.234,5: a comma marks decimals")}
    answers = tuple(Answer(*texts[mark], edits=(here(draft, decimal_mark=mark),)) for mark in marks)
    return Question(cause_here(draft, "decimal_mark", marks), f"How is {quoted(example)} written?", answers, header)


def _spoken(name: str) -> str:
    return _NAMES.get(name, name.replace("_", " "))
