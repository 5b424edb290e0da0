"""Made-up papers, each with the records that it was written to hold."""

import random
from dataclasses import replace
from itertools import zip_longest

import pytest

from readers.documents.extraction import lesson_of, propose
from readers.documents.pages import Word
from tests.readers.documents.papers import LAYOUTS, answers, layouts, pages

PAPERS = {name: paper for file in sorted(LAYOUTS.glob("*.txt")) for name, paper in layouts(file.name).items()}


@pytest.mark.parametrize("name", PAPERS)
def test_a_paper_gives_its_records_and_a_doubt_for_each_blank(name):
    text, right = PAPERS[name]
    found = propose(pages(text))
    assert answers(found) == right
    assert all(each.doubts for each in found if each.fields.get("quantity", each.fields.get("net")) is None)


@pytest.mark.parametrize("name", [name for name in layouts("crowded.txt") if name != "German"])
@pytest.mark.thorough
def test_a_side_bar_and_a_page_of_small_print_change_nothing(name):
    text, right = PAPERS[name]
    side_bar, *small_print = (LAYOUTS.parent / "clutter.txt").read_text().split("\n~\n")
    lines = zip_longest(side_bar.splitlines(), text.splitlines(), fillvalue="")
    crowded = "\n".join(line if line == "~" else f"{aside:42}{line}" for aside, line in lines)
    assert answers(propose(pages("\n~\n".join([crowded, "\n".join(small_print)])))) == right


@pytest.mark.parametrize(
    ("period", "used"),
    [
        ("03/14/2025 - 04/15/2025", "12,480.5"),
        ("14/03/2025 to 15/04/2025", "12480.50"),
        ("14.03.25 \u2013 15.04.25", "12,480.5"),
        ("2025-03-14 through 2025-04-15", "12,480.5"),
        ("14-MAR-25 thru 15-APR-25", "12,480.5"),
        ("March 14th, 2025 to April 15th, 2025", "12,480.5"),
        ("Mar. 14 - Apr. 15, 2025", "12,480.5"),
        ("14 Mar 2025-15 Apr 2025", "12,480.5"),
    ],
)
def test_spellings_of_dates_and_numbers(period, used):
    found = propose(pages(f"Billing period: {period}\nElectricity used: {used} kWh"))
    assert answers(found) == ["electricity 2025-03-14 2025-04-15 12480.5 kWh -"]


def test_a_box_is_around_the_value():
    (found,) = propose(pages("Billing period: 03/14/2025 - 04/15/2025\nElectricity used: 480 kWh"))
    sides = {"left": (20 + 18 * 4.5) / 612, "right": (20 + 21 * 4.5) / 612, "top": 42 / 792, "bottom": 51 / 792}
    assert found.boxes["quantity"] == pytest.approx({"page": 1} | sides, abs=1e-4)


def test_a_confirmed_bill_settles_the_next_of_its_account_and_gives_no_plant_to_another():
    def bill(account, period, east, west):
        return pages(
            f"Example Power Cooperative, owned by those whom it serves\nAccount number {account}\n"
            f"Billing period: {period}\nEastern usage    {east} kWh\nWestern usage    {west} kWh"
        )

    typed = {"plant": "P2", "energy": "electricity", "start": "2025-03-14", "end": "2025-04-15", "quantity": "730"}
    lesson = lesson_of(bill(55501, "03/14/2025 - 04/15/2025", 410, 730), 1, "utility_bills", typed)
    may, neighbours = (bill(account, "04/15/2025 - 05/14/2025", 880, 615) for account in (55501, 77702))
    assert propose(may)[0].fields["quantity"] is None
    assert {"quantity": 615, "plant": "P2"}.items() <= propose(may, learnt=[lesson])[0].fields.items()
    assert "plant" not in propose(neighbours, learnt=[lesson])[0].fields


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.thorough
def test_scrambled_words_never_crash_the_reader(seed):
    chance = random.Random(seed)
    odd = ["0", "-", "1e9", "9" * 30, "31/31/31", "02/30/2025", "kWh", "$", "\u0663\u0664", "\u00b2", "to", "Feb 29"]

    def spoilt(word):
        moved = Word(word.text, word.left + chance.uniform(-60, 60), word.top, word.right, word.top)
        return chance.choices([word, word._replace(text=chance.choice(odd)), moved], [8, 2, 1])[0]

    for text, _ in chance.sample(list(PAPERS.values()), 25):
        for each in propose([replace(page, words=list(map(spoilt, page.words))) for page in pages(text)]):
            assert all(0 <= box[side] <= 1 for box in each.boxes.values() for side in ("left", "top", "bottom"))
