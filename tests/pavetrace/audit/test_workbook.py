import shutil
import subprocess

import pytest
from openpyxl import load_workbook

from reports.workbook import write_workbook
from tests.pavetrace.audit.support import SCALE

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")

DOUBLED = (
    "baseline bitumen of plant A1",
    "baseline natural_gas (m3) of plant A1",
    "project stack ch4 of plant A1 for 2024",
)


def table(book, sheet):
    titles, *rows = book[sheet].values
    return [dict(zip(titles, row, strict=True)) for row in rows]


@pytest.fixture(scope="module")
def books(history, seam, held, tmp_path_factory):
    """By name: the statement, its workbook as written, and as LibreOffice calculates it with no stored values."""
    folder = tmp_path_factory.mktemp("workbooks")
    statements = {"plain": history.second, "edited": history.second, "summed": seam.statements[1], "held": held.first}
    statements["doubled"] = seam.statements[1]
    (folder / "bare").mkdir()
    for name, statement in statements.items():
        write_workbook(statement.run, statement.data, folder / f"{name}.xlsx", 10 if name == "summed" else 1000)
        book = load_workbook(folder / f"{name}.xlsx")
        if name == "edited":
            (row,) = (row for row in book["Factors"].rows if row[0].value == "electricity")
            row[2].value += 1
        if name == "doubled":
            for row in (row for row in book["Factor rows"].rows if row[0].value in DOUBLED and row[4].value):
                row[4].value *= 2
        book.save(folder / "bare" / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "calculated"]
    subprocess.run([*convert, *(folder / "bare").iterdir()], check=True, capture_output=True)
    return {
        name: (statement, *(load_workbook(folder / at / f"{name}.xlsx", data_only=True) for at in (".", "calculated")))
        for name, statement in statements.items()
    }


@pytest.mark.parametrize("name", ["plain", "summed", "held"])
def test_libreoffice_gets_the_ledgers_totals(books, name):
    statement, written, calculated = books[name]
    (row,), (credit,) = table(calculated, "Credits"), statement.data["credits"]
    assert (row["Net t"], row["Tonnes"], row["Agrees"]) == (pytest.approx(credit["net_t"]), credit["tonnes"], "yes")
    for row, month in zip(table(calculated, "Months"), statement.run.results["months"], strict=True):
        for title in ("Baseline t", "Project t", "Reduction t", "Creditable t"):
            assert row[title] == pytest.approx(month[title.lower().replace(" ", "_")])
    for sheet in ("Credits", "Units", "Rates"):
        assert table(written, sheet) == [pytest.approx(row) for row in table(calculated, sheet)]


def test_a_changed_factor_reaches_the_credit(books):
    (plain,), (edited,) = (table(books[name][2], "Credits") for name in ("plain", "edited"))
    assert plain["Net t"] - edited["Net t"] == pytest.approx((3558 + 3363) * SCALE / 1000)
    assert edited["Agrees"] == "NO"


def test_factors_from_records_follow_their_rows(books):
    plain, doubled = (
        {row["Factor"]: row["Value"] for row in table(books[name][2], "Factors")} for name in ("summed", "doubled")
    )
    assert plain[DOUBLED[0]] == pytest.approx(1000 * (3962.23 + 4102.15 + 4373.24) / (74759 + 77399 + 82514))
    assert [doubled[name] / plain[name] for name in DOUBLED] == pytest.approx([2] * len(DOUBLED))


def test_too_many_lines_are_summed(books):
    assert max(row["Lines"] for row in table(books["summed"][1], "Lines")) > 1


def test_users_text_stays_text(books, history):
    assert {row["Job or plant-month"] for row in table(books["plain"][2], "Units")} == {"J1", history.job}
