"""What a binder grade, as a plant writes it, is modified with."""

import re
from collections.abc import Mapping

from ledger.database import Database, fetch, load_rows

MODIFIERS = {
    "neat": "Neat (not modified)",
    "sbs": "SBS polymer",
    "ppa": "Polyphosphoric acid (PPA)",
    "gtr": "Ground tire rubber (GTR)",
}
_WORDS = {
    "neat": r"neat|un-?modified|straight[ -]run",
    "sbs": r"sbs|styrene[ -]butadiene[ -]styrene",
    "ppa": r"ppa|polyphosphoric",
    "gtr": r"gtr|crm|(crumb|tire|tyre|asphalt)[ -]rubber",
}
_GRADES = dict.fromkeys(("binder_grade", "folded", "modifier"), "varchar") | {"is_assumed": "boolean"}


def folded(grade: str) -> str:
    """PG 76-22, pg76-22 and 76-22 are one grade."""
    return re.sub(r"[\W_]+", "", grade.upper()).removeprefix("PG")


def modifier_of(grade: str, answers: Mapping[str, str]) -> str | None:
    """A performance grade does not tell: PG 70-22 is neat at one terminal and modified at the next."""
    for answered, modifier in answers.items():
        if folded(answered) == folded(grade):
            return modifier
    named = [name for name, words in _WORDS.items() if re.search(rf"(?<![a-z])({words})(?![a-z])", grade.lower())]
    return named[0] if len(named) == 1 else None


def load_grades(db: Database, answers: Mapping[str, str]) -> None:
    """Makes `mix_grades`, for the grades in `mix_batches`."""
    grades = [
        {"binder_grade": grade, "folded": folded(grade), "modifier": modifier or "neat", "is_assumed": not modifier}
        for row in fetch(db, "select distinct binder_grade from mix_batches where binder_grade is not null")
        for grade in [row["binder_grade"]]
        for modifier in [modifier_of(grade, answers)]
    ]
    load_rows(db, "mix_grades", _GRADES, grades)
