"""What a reader asks, in an operator's words, and the edits to the project file that each answer makes.

An answer is remembered for every file where it is a fact about the site ("FB-25 is foamed base"), and for every table
with the same headers where it is a fact about one export ("its weights are in pounds").
"""

from collections.abc import Iterable
from dataclasses import replace
from hashlib import sha256
from typing import Any

from readers.options import signature
from readers.tables.wording import quoted
from schemas.kinds import KINDS
from schemas.project.reading import IGNORE
from schemas.questions import Answer, Blank, Edit, Question
from schemas.reading import Problem, ReadTable

_LABELS = {
    IGNORE: "None of these",
    "fsb": "Foamed asphalt base",
    "hma": "Hot mix",
    "wma": "Warm mix",
    "seam": "SEAM (sulphur)",
    "rap": "RAP (millings)",
    "ras": "Recycled shingles",
    "bitumen": "Bitumen (asphalt binder)",
    "ccpr": "Cold recycling at a plant",
    "cir": "Cold in-place recycling",
    "fdr": "Full-depth reclamation",
    "to_plant": "To the plant",
    "to_site": "To the job",
    "t": "Metric tonnes",
    "kg": "Kilograms",
    "lb": "Pounds",
    "short_ton": "Short tons (2,000 lb)",
    "mi": "Miles",
    "km": "Kilometres",
    "gal": "US gallons",
    "imp_gal": "Imperial gallons",
    "L": "Litres",
    "therm": "Therms",
    "manifests": "Truck tickets",
    "utility_bills": "Bills or fuel deliveries",
    "equipment_logs": "Machine hours",
}
_AS_WRITTEN = ("kWh", "MWh", "Dth", "MMBtu", "kBtu", "GJ", "m3", "ccf", "Mcf")
# For the problems that no setting mends. They are answered by a correction, a new upload, a withdrawal or a waiver.
_TITLES = {
    "ragged_row": "What should this broken line of {file} say?",
    "total_differs": "Why does the total in {file} differ from its rows?",
    "swapped_dates": "Did a spreadsheet swap days and months in {file}?",
    "row_above_header": "Is the line above the header of {file} a record?",
    "text_row": "Does a remark in {file} matter?",
    "rows_left_out": "Is it right that some lines of {file} were left out?",
    "nothing_read": "Should {file} have had records?",
    "missing_intervals": "Where are the readings that are missing from {file}?",
    "overlapping_intervals": "Why does {file} give the same time twice?",
    "scaled_figures": "Are the figures of {file} written in full?",
    "net_of_exports": "Is there a download of the energy delivered, in place of {file}?",
    "register_readings": "Is there a download of the energy used, in place of {file}?",
    "more_pages": "Where are the other pages of {file}?",
    "date_order": "Are the dates in {file} right?",
}
_UNREADABLE = ("unreadable_file", "past_limit", "reader_failed")


def label(word: str) -> str:
    return _LABELS.get(word) or (word if word in _AS_WRITTEN else word.replace("_", " ").capitalize())


def choice(name: str, text: str, words: Iterable[str], default: str | None = None) -> Blank:
    return Blank(name, text, "choice", {word: label(word) for word in words}, default)


def short_name(file: str, sheet: str | None = None) -> str:
    return quoted(file.rpartition("/")[2]) + (f", sheet {quoted(sheet)}" if sheet else "")


def cause(topic: str, *parts: object) -> str:
    return f"{topic}:{sha256(repr(parts).encode(errors='replace')).hexdigest()[:12]}"


def for_headers(headers: Iterable[str], **settings: Any) -> Edit:
    return Edit(("reading", "files"), {"match": "*", "headers": list(filter(None, headers)), **settings}, appends=True)


def for_file(file: str, sheet: str | None, **settings: Any) -> Edit:
    pattern = "".join(f"[{sign}]" if sign in "*?[" else sign for sign in file)
    return Edit(("reading", "files"), {"match": pattern, **({"sheet": sheet} if sheet else {}), **settings}, True)


def set_aside(file: str, sheet: str | None) -> Answer:
    return Answer("ignore", "It has no records: keep it, unread", (), "manager", (for_file(file, sheet, ignore=True),))


def which_kind(file: str, sheet: str | None, headers: tuple[str, ...], kinds: Iterable[str] = KINDS) -> Question:
    kind = Answer(
        "kind", "Say what it lists", (choice("kind", "It lists", kinds),), edits=(for_headers(headers, kind="{kind}"),)
    )
    answers = [kind] * bool(signature(headers)) + [set_aside(file, sheet)]
    return Question(cause("kind", file, sheet), f"What is in {short_name(file, sheet)}?", tuple(answers))


def asked(problem: Problem, table: ReadTable) -> Problem:
    """The problem with a question, where its reader gave it none."""
    if problem.question:
        return problem
    name, answers = short_name(table.file), []
    title = _TITLES.get(problem.rule, "What should {file} say here?").format(file=name)
    if problem.rule in _UNREADABLE:
        title, answers = f"Can {name} be exported again?", [set_aside(table.file, table.sheet)]
    elif problem.rule == "encoding":
        pages = {"cp1252": "Western European", "cp1250": "Central European", "cp850": "DOS", "mac-roman": "Macintosh"}
        edit = for_file(table.file, None, encoding="{encoding}")
        title = f"Are the accents in {name} shown rightly?"
        answers = [
            Answer("encoding", "Name its alphabet", (Blank("encoding", "It is", "choice", pages),), edits=(edit,))
        ]
    return replace(problem, question=Question(cause(problem.rule, table.file, problem.message), title, tuple(answers)))
