"""Factors and facts in words, such as "x 2, there and back". It loads no method, as a trace must start quickly."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any


def factor_in_words(factor: Mapping[str, Any]) -> str:
    """`factor` is one of a traced line's."""
    unit = "" if factor["unit"] in ("1", None) or factor["source"] == "conversion" else f" {factor['unit']}"
    return f"{'x' if factor['power'] > 0 else '/'} {factor['value']:,.6g}{unit}, {_phrase(factor['name'])}"


def fact_in_words(fact: str) -> dict[str, str]:
    """Of one that rests on one record: its title, and what its tonnes at stake are measured against."""
    title, measure = _read("**/one_record/facts.toml").get(fact, (fact.replace("_", " ").capitalize(), ""))
    return {"title": title, "measure": measure}


def _phrase(name: str) -> str:
    family, _, member = name.partition(".")
    if phrase := _read("methods/*/report/phrases.toml").get(family):
        return str(phrase).format(member.replace("_", " ").replace(".", ", "))
    # A derived factor is named "<what> of job <name>", and the name must stay as the user wrote it.
    what, of, owner = name.partition(" of ")
    return what.replace("_", " ") + of + owner


@cache
def _read(pattern: str) -> dict[str, Any]:
    files = sorted(Path(__file__).parents[1].glob(pattern))
    return {name: phrase for file in files for name, phrase in tomllib.loads(file.read_text("utf-8")).items()}
