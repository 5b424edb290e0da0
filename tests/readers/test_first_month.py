"""A new contractor's made-up paperwork, untouched."""

from collections import Counter
from pathlib import Path

from pytest import approx

from tests.readers.answering import followed, questions, settings, tables
from tests.readers.reading import GALLON, SHORT_TON

FILES = {path.name: path.read_bytes() for path in (Path(__file__).parent / "paperwork").iterdir()}
KNOWN = {
    "Are your tons short or metric?": {},
    "What is FB-25?": {"value": "fsb"},
    'What is the column "Oil Tons"?': {"field": "bitumen"},
    "How far is job 2614?": {"distance": 9.5},
    "How far is job 2622?": {"distance": 6},
    "How far is Example Terminal?": {"distance": 38},
    "How far is Example Cement?": {"distance": 17},
}


def test_seven_questions_come_at_once_and_settle_everything():
    given = settings()
    asked = questions(FILES, given).values()
    assert sorted(question.title for question in asked) == sorted(KNOWN)
    for question in asked:
        given = followed(given, question.answers[0], **KNOWN[question.title])
    assert questions(FILES, given) == {}

    rows = {}
    for table in tables(FILES, given):
        rows.setdefault(table.kind, []).extend(table.records.to_pylist())
    assert Counter((row["material"], row["leg"], row["distance_mi"], row["plant"]) for row in rows["manifests"]) == {
        ("fsb", "to_site", 9.5, None): 124,
        ("fsb", "to_site", 6, None): 109,
        ("bitumen", "to_plant", 38, "P1"): 6,
        ("cement", "to_plant", 17, "P1"): 2,
    }
    assert sum(row["produced_t"] for row in rows["production"]) == approx(5116.5 * SHORT_TON)
    first = rows["production"][0]
    assert (first["bitumen_t"], first["water_t"]) == approx((11.56 * SHORT_TON, 2653 * GALLON / 1000))
    assert [
        (row["type"], row["job"], row["plant"], row["hours"], row["row"]) for row in rows["equipment_logs"][:4]
    ] == [
        ("Paver", "2614", None, 7.5, 4),
        ("Roller", "2614", None, 6.5, 4),
        ("Milling Machine", "2614", None, 6.5, 4),
        ("Loader", None, "P1", 7, 4),
    ]
    assert [(row["invoice"], row["quantity"]) for row in rows["utility_bills"]] == [
        ("7701", approx(410 * GALLON)),
        ("7902", approx(360 * GALLON)),
    ]
