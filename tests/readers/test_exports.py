"""Made-up files in the shapes that real systems export. expected.json comes from a separate calculation."""

import json
import tomllib
from pathlib import Path

import pytest
from pytest import approx

from tests.readers.answering import followed, questions, tables
from tests.readers.reading import totals

FOLDER = Path(__file__).parent / "exports"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
ANSWERS = {"bill_date_only.csv": "days", "running_register.csv": "counter", "void_as_charge_type.csv": "yes"}
HELD = {
    "formula_cached_as_zero.xlsx": ("unreadable_cell", 3),
    "green_button_long_hole.xml": ("missing_intervals", 32),
    "hole_across_midnight.csv": ("missing_intervals", 44),
}


@pytest.mark.parametrize("name", EXPECTED)
def test_an_export_gives_the_right_totals_or_is_held(name):
    files, given = (
        {name: (FOLDER / "inbox" / name).read_bytes()},
        tomllib.loads((FOLDER / "pavetrace.toml").read_text()),
    )
    if name in ANSWERS:
        (question,) = questions(files, given).values()
        given = followed(given, next(answer for answer in question.answers if answer.id == ANSWERS[name]))
    read = tables(files, given)
    blocks = [
        (each.rule, each.row or table.records["row"][each.positions[0]].as_py())
        for table in read
        for each in table.problems
        if each.severity == "block"
    ]
    assert blocks == ([HELD[name]] if name in HELD else [])
    if not blocks:
        assert totals(read) == approx(EXPECTED[name]["totals"], rel=5e-4)
    if "first" in EXPECTED[name]:
        assert str(read[0].records["start"][0]) == EXPECTED[name]["first"]
