import json
from itertools import product
from statistics import fmean, pstdev

import pytest
from openpyxl import Workbook
from typer.testing import CliRunner

from factor_sources.library import DATA, Library
from pavetrace.cli import app
from schemas.errors import Refusal
from studies.survey.benchmarks import derive_benchmarks, published_survey
from studies.survey.reading import read_survey

LIBRARY = Library()
# Plants of 80 and 100 with jobs of 10 and 30 pair as 90, 110, 110 and 130.
MEAN, DEVIATION = 110, 200**0.5
PLANTS = "plant,intensity\nA,80\nB,100\n"


@pytest.fixture
def derive(tmp_path):
    def from_files(**files):
        for name, text in files.items():
            (tmp_path / f"{name}.csv").write_text(text)
        result = derive_benchmarks(read_survey([tmp_path / f"{name}.csv" for name in files], LIBRARY), LIBRARY)
        return {row["stratum"]: row for row in result["strata"]}

    return from_files


def test_the_published_survey_gives_the_printed_roadway_mean():
    result = CliRunner().invoke(app, ["benchmark", "--json"])
    strata = json.loads(result.stdout)["strata"]
    assert [row["pairs"] for row in strata] == [96, 64, 128]
    assert round(strata[2]["mean_kg_per_t"], 1) == 141.8
    assert strata[2]["deviation_kg_per_t"] == pytest.approx(56.2, abs=0.1)
    assert strata[2]["benchmark_kg_per_t"] == pytest.approx(95.1, abs=0.6)
    assert "141.8" in CliRunner().invoke(app, ["benchmark"]).stdout


def test_the_statistics_are_those_of_every_pair():
    survey = published_survey(LIBRARY)
    for row in derive_benchmarks(survey, LIBRARY)["strata"]:
        pairs = [sum(pair) for pair in product(survey.plants, survey.placements[row["stratum"]])]
        assert row["benchmark_kg_per_t"] == pytest.approx(fmean(pairs) - 0.84 * pstdev(pairs))


def test_the_tables_agree_with_the_text_of_appendix_a():
    survey = published_survey(LIBRARY)
    assert fmean(survey.plants) == pytest.approx(86.1, abs=0.05)
    assert fmean(survey.placements[1] + survey.placements[2]) == pytest.approx(64.6, abs=0.05)
    assert fmean(survey.placements[3]) == pytest.approx(55.7, abs=0.05)
    assert sum(float(row["t_co2e"] or 0) for row in LIBRARY.rows("vm0039/table_a1")) == pytest.approx(8394.01)


@pytest.mark.parametrize("job", [0, 1])
def test_the_restored_patching_jobs_follow_from_their_hours(job):
    row = LIBRARY.rows("vm0039/table_a3")[job]
    grams_per_hour = {
        "milling": 887.1 * 150,
        "backhoe": 1025.8 * 80,
        "loader": 1025.8 * 142,
        "sweeper": 940.9 * 115,
        "paver": 984.7 * 130,
        "roller": 1025.6 * 45,
        "truck": 886.6 * 255,
    }
    kg = sum(float(row[f"{name}_h"]) * grams / 1000 for name, grams in grams_per_hour.items())
    kg += 10.2 * float(row["truck_mi"])
    assert kg / float(row["placed_t"]) == pytest.approx(float(row["total_kg_per_t"]), rel=0.005)


def test_the_packaged_tables_can_be_given_as_files(derive):
    tables = DATA / "vm0039"
    strata = derive(survey=(tables / "table_a2.csv").read_text(), roads=(tables / "table_a4.csv").read_text())
    assert round(strata[3]["mean_kg_per_t"], 1) == 141.8


@pytest.mark.parametrize(
    "files",
    [
        {"all": "kind,name,intensity_kg_per_t\nplant,A,80\nplant,B,100\nroadway,R,10\nparking_lot,S,30\n"},
        {"all": "Survey of 2026\n\nType;GHG (kg CO2e/t)\nDrum plant;80,0\nBatch plant;100,0\nRoad;10,0\nRoad;30,0\n"},
        {"a": PLANTS + "Average,90\n", "b": "project,project_type,Total (lb/ton)\nR,roadway,20\nS,roadway,60\n"},
        {"a": "materials,in_plant,delivery\n50,20,10\n60,30,10\n", "b": "stratum,to_site,installation\n3,4,6\n3,20,10"},
        {
            "a": ",1,2\nRaw material,50,60\nIn-plant,20,30\nDelivery,10,10\nTotal,80,100\n",
            "roadways": ",,US-1,US-2\nAsphaltic materials,t,900,800\nEquip. emission,tCO2,9,24\nGHG,kgCO2/t,10,30\n",
        },
        {"a": PLANTS, "again": PLANTS, "roads": "job,kg_co2e_per_t\nR,10\nS,30\n"},
    ],
)
def test_layouts(derive, files):
    (roadway,) = derive(**files).values()
    assert (roadway["stratum"], roadway["pairs"]) == (3, 4)
    assert roadway["benchmark_kg_per_t"] == pytest.approx(MEAN - 0.84 * DEVIATION)


def test_a_workbook_with_a_sheet_for_each_kind(tmp_path):
    book = Workbook()
    book.active.append(["Notes on the survey"])
    for name, values in (("Plants", (80, 100)), ("Roadways", (10, 30))):
        sheet = book.create_sheet(name)
        for row in (["Name", "Intensity"], *(["x", value] for value in values)):
            sheet.append(row)
    book.save(tmp_path / "survey.xlsx")
    result = derive_benchmarks(read_survey([tmp_path / "survey.xlsx"], LIBRARY), LIBRARY)
    assert result["strata"][0]["mean_kg_per_t"] == MEAN
    assert "was left out" in result["notes"][0]


def test_forty_miles_is_the_nearer_stratum(derive):
    strata = derive(plants=PLANTS, patching="job,Haul (km),intensity\nA,64.37376,10\nB,64.5,50\nC,41 mi,70\n")
    assert [(row["placements"], row["mean_kg_per_t"]) for row in strata.values()] == [(1, 100), (2, 150)]


@pytest.mark.parametrize(
    ("jobs", "said"),
    [
        ("kind,intensity\nroadway,\nroadway,1O\n", 'row 2: "intensity" is blank(.|\n)*row 3: '),
        ("kind,intensity\nroadway,-4\n", "zero or more"),
        ("kind,intensity\nrunway,4\n", '"runway" is not a kind'),
        ("job,intensity\nR,4\n", "row 2: its kind is not given"),
        ("kind,intensity\npatching,4\n", "one-way distance"),
        ("kind,intensity (kg/ton)\nroadway,4\n", "ambiguous"),
        ("kind,ghg,total\nroadway,4,5\n", "could each be"),
        ("kind,installation\nroadway,4\n", "all of to_site, installation"),
        ("a,b\n1,2\n", "no intensity was found"),
        ("", "The file is empty"),
        ("kind,intensity\n", "no placement"),
    ],
)
def test_faults_are_refused_with_their_place(derive, jobs, said):
    with pytest.raises(Refusal, match=said):
        derive(plants=PLANTS, other=jobs)


@pytest.mark.parametrize("content", [None, b"PK\x03\x04 cut short", b"\xd0\xcf\x11\xe0 cut short", bytes(range(256))])
def test_a_missing_or_broken_file_is_refused(tmp_path, content):
    if content:
        (tmp_path / "survey.xlsx").write_bytes(content)
    with pytest.raises(Refusal, match=r"survey\.xlsx"):
        read_survey([tmp_path / "survey.xlsx"], LIBRARY)
