"""A1 against published EPDs, each uploaded as a production row. `pytest -s` prints the errors.

published_epds.csv has the first 50 NAPA Emerald Eco-Label EPDs of each of four states, none left out, as collected in
October 2023 in VictoriaCavalcanti/Impacto_Asfalto. `epd` ends its address at asphaltepd.org/epd/d/. Recipes are
published in whole percents. Lime of "<1" is taken as a half, and other additives have no column.
"""

import csv
from pathlib import Path
from statistics import median

import pytest

from assets.mixes.footprints import open_footprints
from tests.support import Site

T_PER_SHORT_TON = 0.90718474
EPDS = list(csv.DictReader(Path(__file__).with_name("published_epds.csv").read_text().splitlines()))


def production_row(number, epd):
    parts = {"bitumen": epd["binder_pct"], "rap": epd["rap_pct"], "lime": epd["lime_pct"].replace("<1", "0.5")}
    made = {"date": "2024-06-10", "plant": "P1", "batch": number, "mix": "hma", "produced": 100, "unit": "t"}
    stone = 100 - sum(map(float, parts.values()))
    return made | parts | {"aggregate": stone, "mix_design": number, "binder_grade": epd["binder"]}


@pytest.fixture(scope="module")
def errors(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("epds")).settings(end='[plants.P1]\ntype = "drum"')
    site.save("production.csv", [production_row(number, epd) for number, epd in enumerate(EPDS, 1)])
    with open_footprints(site.run()) as footprints:
        a1 = {int(mix["mix_design"]): mix["a1_kg_per_t"] for mix in footprints.mixes}
    return {
        epd["epd"]: a1[number] * T_PER_SHORT_TON / float(epd["a1_kg_per_short_ton"]) - 1
        for number, epd in enumerate(EPDS, 1)
    }


def test_the_median_error_is_within_eight_percent(errors):
    for state in (*dict.fromkeys(epd["state"] for epd in EPDS), "All"):
        sizes = [abs(errors[epd["epd"]]) for epd in EPDS if state in (epd["state"], "All")]
        print(f"{state}: median {median(sizes):.1%}; {sum(size <= 0.1 for size in sizes)} of {len(sizes)} within 10%")
    assert len(errors) == 200
    assert median(map(abs, errors.values())) < 0.08


def test_a_mix_of_rap_alone_needs_no_binder(errors):
    assert errors["E3UAeg"] == pytest.approx(0, abs=0.01)
