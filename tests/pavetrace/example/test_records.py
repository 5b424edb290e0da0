"""The example's files, read back with the csv module, describe something physically possible."""

import csv
from collections import Counter, defaultdict
from datetime import date, timedelta
from itertools import pairwise

import pytest

from pavetrace.example import write_example
from schemas.project import parse_project
from schemas.vocabulary import MATERIALS


@pytest.fixture(scope="module", params=[2025, 7])
def folder(request, tmp_path_factory):
    made = tmp_path_factory.mktemp("example")
    write_example(made, request.param)
    return made


def rows(folder, kind):
    found = (
        row for path in sorted(folder.rglob(f"*{kind}.csv")) for row in csv.DictReader(path.read_text().splitlines())
    )
    return [defaultdict(str, row) for row in found]


def tickets(folder):
    return list({(row["supplier"], row["ticket"]): row for row in rows(folder, "manifests")}.values())


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_seed_decides_every_byte(tmp_path):
    for name, seed in (("first", 1), ("again", 1), ("other", 2)):
        write_example(tmp_path / name, seed)
    assert contents(tmp_path / "first") == contents(tmp_path / "again") != contents(tmp_path / "other")


def test_it_is_labelled_as_made_up(folder):
    assert "made-up" in parse_project((folder / "pavetrace.toml").read_bytes()).name


def test_materials_sum_to_the_mix(folder):
    for row in rows(folder, "production"):
        assert sum(float(row[material] or 0) for material in MATERIALS) == pytest.approx(float(row["produced"]))


def test_plant_mix_for_a_job_is_all_hauled(folder):
    produced, hauled = Counter(), Counter()
    for row in rows(folder, "production"):
        if row["plant"] and row["job"]:
            produced[row["job"], row["date"]] += float(row["produced"])
    for row in tickets(folder):
        if row["plant"] and row["leg"] == "to_site":
            hauled[row["job"], row["date"]] += float(row["net"]) / 2000
    assert len(produced) > 50
    assert dict(hauled) == pytest.approx(dict(produced))


@pytest.mark.parametrize("material", ["bitumen", "emulsion", "cement"])
def test_nothing_is_used_before_it_is_delivered(folder, material):
    deliveries = [row for row in tickets(folder) if row["material"] == material and not (row["plant"] and row["job"])]
    uses = [row for row in rows(folder, "production") if row[material] and row["plant"] != "Foothills"]
    moves = [(row["date"], 0, row["plant"] or row["job"], float(row["net"]) / 2000) for row in deliveries]
    moves += [(row["date"], 1, row["plant"] or row["job"], -float(row[material])) for row in uses]
    stock = Counter()
    for _, _, place, tons in sorted(moves):
        stock[place] += tons
        assert stock[place] > -1e-6


def test_bills_cover_every_day_once_and_straddle_months(folder):
    meters = defaultdict(list)
    for row in rows(folder, "utility_bills"):
        meters[row["meter"]].append((date.fromisoformat(row["start"]), date.fromisoformat(row["end"])))
    assert len(meters) >= 4
    for periods in map(sorted, meters.values()):
        assert periods[0][0] <= date(2025, 1, 1)
        assert periods[-1][1] == date(2025, 12, 31)
        assert all(start - end == timedelta(1) for (_, end), (start, _) in pairwise(periods))
        assert any(start.month != end.month for start, end in periods)
