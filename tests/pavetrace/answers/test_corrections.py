import pytest

from ledger.uploads import Upload
from pavetrace.answers.corrections import corrected_rows
from pavetrace.answers.rows import SourceRow
from pavetrace.answers.typed import BadValues
from schemas.project import parse_project

PROJECT = parse_project(b'name = "Made up"\ncode = "T"\nton = "short"\n[plants.P1]\ntype = "drum"\n')
TICKETS = "Ticket,Date,Job,Leg,Material,Gross (lb),Tare (lb),Net Tons,Distance (km)\n"
MIX = "Date,Job,Mix,Tons Produced,Bitumen Tons,Cement Tons,Water Gal,Mix Temp (F)\n2024-06-03,7,hma,500,25,,2000,302\n"
HOURS = "Date,Job,Paver,Roller\n2024-06-03,7,7.5,6.5\n"


@pytest.fixture
def row(tmp_path):
    def read(text):
        path = tmp_path / "original"
        path.write_text(text)
        return SourceRow(path, Upload(1, 1, "a.csv", "0", 0, "P1", "ann", ""), "a.csv", None, 2, PROJECT)

    return read


def test_a_figure_is_corrected_in_the_unit_of_its_own_column(row):
    source = row(f"{TICKETS}007,2024-06-03,7,to_site,fsb,70000,26000,22,15\n")
    (typed,), (cell,) = corrected_rows(source, {"gross": "71000"})
    assert (cell["old"], cell["new"]) == ("70000 lb", "71000 lb")
    kept = ("ticket", "net", "unit", "distance", "distance_unit")
    assert [typed[name] for name in kept] == ["007", "44000", "lb", "15", "km"]
    (typed,), _ = corrected_rows(source, {"net": "22.5"})
    assert [typed[name] for name in ("gross", "net", "unit")] == ["35", "22.5", "short_ton"]


def test_a_unit_given_with_a_figure_converts_the_rest_and_given_alone_relabels_them(row):
    source = row(MIX)
    (typed,), _ = corrected_rows(source, {"cement": "900", "unit": "lb"})
    assert [typed[name] for name in ("produced", "cement", "mix_temp", "temp_unit")] == ["1000000", "900", "302", "F"]
    (typed,), _ = corrected_rows(source, {"unit": "t"})
    assert (typed["produced"], typed["unit"]) == ("500", "t")


def test_a_blank_takes_its_neighbours_unit_and_gallons_are_never_taken_for_tons(row):
    assert corrected_rows(row(MIX), {"cement": "5"})[1][0]["new"] == "5 short ton"
    with pytest.raises(BadValues, match="unit of water is not clear"):
        corrected_rows(row(MIX), {"water": "2100"})


def test_every_record_of_a_row_is_typed_again(row):
    typed, (cell,) = corrected_rows(row(HOURS), {"2.hours": "8"})
    assert [(each["type"], each["hours"]) for each in typed] == [("Paver", "7.5"), ("Roller", "8")]
    assert "Roller" in cell["label"]
    assert {each["date"] for each in corrected_rows(row(HOURS), {"date": "2024-06-04"})[0]} == {"2024-06-04"}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"hours": "8"}, "Say which"),
        ({"3.hours": "8"}, "no record 3"),
        ({"hour": "8"}, "Did you mean"),
        ({"job": "7"}, "says now"),
    ],
)
def test_a_correction_that_is_unclear_or_changes_nothing_is_refused(row, changes, said):
    with pytest.raises(BadValues, match=said):
        corrected_rows(row(HOURS), changes)
