"""Expected values are worked out here from the factor tables' figures."""

import json
from io import BytesIO
from math import prod

import pypdfium2
import pytest
from openpyxl import load_workbook
from pytest import approx
from typer.testing import CliRunner

from assets.mixes.binders import modifier_of
from assets.mixes.footprints import open_footprints
from assets.mixes.sheet import customer_sheet
from assets.mixes.what_if import Trials, read_what_if
from assets.mixes.workbook import epd_workbook
from pavetrace.cli import app
from reports.printing import to_pdf
from schemas.errors import Refusal
from tests.assets.mixes.plants import write_producer
from tests.support import Site, found

TRUCK, RAIL = 0.09427, 0.02239
SCF_PER_MMBTU = 1 / 0.001026
GAS_PER_MMBTU = SCF_PER_MMBTU * (0.05444 + 0.00103e-3 * 28 + 0.0001e-3 * 265 + 0.028316847 * 0.4995)
PROPANE_PER_GAL = 5.72 + 0.27e-3 * 28 + 0.05e-3 * 265 + 3.7854118 * 0.3236
BINDER_HAUL, STONE_HAUL = (150 * 500 * RAIL + 50 * 100 * TRUCK) / 200, (3000 * 20 + 1000 * 60) / 4000 * TRUCK
A1 = 40 * 0.7589 + 760 * 0.00193 + 200 * 0.00078
A2 = 0.04 * BINDER_HAUL + 0.76 * STONE_HAUL + 0.2 * 2 * TRUCK
A3 = (1400 * GAS_PER_MMBTU + 15_000 * 0.5) / 5000


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return write_producer(tmp_path_factory.mktemp("mixes"))


@pytest.fixture(scope="module")
def run(site):
    return site.run()


@pytest.fixture(scope="module")
def footprints(run):
    with open_footprints(run) as opened:
        yield opened


def mix(footprints, design):
    (one,) = footprints.named(design)
    return one


def stages(one):
    return [one[f"{stage}_kg_per_t"] for stage in ("a1", "a2", "a3", "total")]


def gaps(one):
    return {(gap["stage"], gap["item"]) for gap in one["not_assessed"]}


def test_the_three_stages(footprints):
    surface = mix(footprints, "S-12.5")
    assert stages(surface) == approx([A1, A2, A3, A1 + A2 + A3])
    assert [surface[key] for key in ("from", "through", "tonnes", "not_assessed")] == ["2024-05", "2024-06", 4000, []]
    from_a_map_or_a_setting = 0.04 * 150 * 500 * RAIL / 200 + 0.2 * 2 * TRUCK
    assert surface["measured_share"] == approx(1 - from_a_map_or_a_setting / (A1 + A2 + A3))


def test_a_material_with_no_tickets_is_not_assessed(footprints):
    base = mix(footprints, "=B-19")
    assert base["a1_kg_per_t"] == approx(50 * 0.6317 + 910 * 0.00193 + 30 * 0.00078 + 10 * 1.392)
    assert gaps(base) == {("A2", "ras"), ("A2", "lime")}
    assert [marks["place"] for marks in base["among_epds"]["stages"].values()][1::2] == [None, None]


def test_where_it_stands_among_epds_with_as_much_rap(footprints):
    among = mix(footprints, "S-12.5")["among_epds"]
    assert (among["rap_band_pct"], among["count"]) == ("20-30", 528)
    assert among["stages"]["A1"]["place"] == "Above the median"  # 32.0, between 29.2 and 33.2


def test_production_and_bills_alone_give_the_plant_s_stage_and_no_blocker(footprints, run):
    bare = mix(footprints, "hma")
    assert stages(bare) == [None, None, approx(3 * PROPANE_PER_GAL), approx(3 * PROPANE_PER_GAL)]
    assert gaps(bare) == {("A1", "all materials"), ("A2", "all materials"), ("A3", "electricity")}
    assert not found(run.results, severity="block")


def test_the_latest_twelve_months_or_those_asked(footprints, run):
    top = mix(footprints, "Top")
    assert (top["from"], top["through"], top["tonnes"]) == ("2024-01", "2024-12", 2000)
    # The supplier's binder; the rest as aggregate; and a row with no recipe does not thin it.
    assert top["a1_kg_per_t"] == approx(50 * 0.5 + 950 * 0.00193)
    assert ("A3", "fuel") in gaps(top)
    with open_footprints(run, "2023-01", "2023-12") as earlier:
        assert [(one["plant"], one["a3_kg_per_t"]) for one in earlier.mixes] == [("Seasons", None)]
    with open_footprints(run, "2024-06", "2024-06", lambda plant: plant == "North") as june:
        assert {one["plant"] for one in june.mixes} == {"North"}
        assert stages(mix(june, "S-12.5"))[1:3] == approx([A2, A3 * 5000 * 30 / 61 / 4000])


def test_lines_follow_from_rows_and_cited_factors_and_sum_to_the_footprint(footprints):
    for one in footprints.mixes:
        lines = footprints.lines(one)
        assert sum(line["kg_co2e"] for line in lines) == approx(one["total_kg_per_t"] * one["tonnes"])
        for line in lines:
            rate = prod(factor["value"] ** (-1 if factor["divides"] else 1) for factor in line["factors"])
            assert line["kg_co2e"] == approx(line["quantity"] * rate)
            assert all(factor["citation"] for factor in line["factors"])
            assert (line["origin"]["sha256"] and line["origin"]["row"] > 1) or "project file" in line["note"]


def test_a_grade_s_modifier_is_asked_once(run):
    (finding,) = found(run.results, "mix_binder_grade", "warn")
    assert (finding["row"], "PG 70-28" in finding["message"]) == (4, True)


@pytest.mark.parametrize(
    ("grade", "modifier"),
    [("PG 64-22", None), ("76 - 22", "gtr"), ("PG76-28SBS", "sbs"), ("Unmodified", "neat"), ("SBS + PPA", None)],
)
def test_grades_as_plants_write_them(grade, modifier):
    assert modifier_of(grade, {"PG 76-22": "gtr"}) == modifier


RAP_SAVES = 0.005 * (758.9 + BINDER_HAUL) + 0.095 * (1.93 + STONE_HAUL) - 0.1 * (0.78 + 2 * TRUCK)


@pytest.mark.parametrize(
    ("given", "change"),
    [
        ({"rap_pct": "30"}, -RAP_SAVES),
        ({"binder": "neat"}, 40 * (0.6317 - 0.7589)),
        ({"haul": "aggregate", "haul_mi": "5"}, 0.76 * (5 * 1.609344 * TRUCK - STONE_HAUL)),
        ({"fuel": "propane"}, 0.28 * (PROPANE_PER_GAL / 0.091 - GAS_PER_MMBTU)),
        ({"cooler_f": "48"}, -0.0528 * 1.1023113 * GAS_PER_MMBTU),
        ({"rap_pct": "30", "binder": "neat"}, -RAP_SAVES + 35 * (0.6317 - 0.7589)),
        ({"fuel": "natural_gas", "binder": "sbs", "rap_pct": "20"}, 0),
    ],
)
def test_what_if(footprints, given, change):
    tried = Trials(footprints).of(mix(footprints, "S-12.5"), read_what_if(given))
    assert (tried["change_kg_per_t"], tried["total_kg_per_t"]) == approx((change, A1 + A2 + A3 + change), abs=1e-4)


@pytest.mark.parametrize(
    ("design", "given"), [("S-12.5", {"rap_pct": "90", "rap_binder_pct": "6"}), ("hma", {"binder": "sbs"})]
)
def test_a_change_that_cannot_be_made_says_why(footprints, design, given):
    (step,) = Trials(footprints).of(mix(footprints, design), read_what_if(given))["steps"]
    assert step["kg_per_t"] is None and "The recipe has" in step["note"]


@pytest.mark.parametrize(
    ("given", "message"),
    [({"rap": "3"}, '"rap_pct"'), ({"rap_pct": "nan"}, "rap_pct should"), ({"haul": "sand"}, "one distance")],
)
def test_a_bad_change_is_refused(given, message):
    with pytest.raises(Refusal, match=message):
        read_what_if(given)


def test_the_sheet_is_one_page_and_no_epd(footprints):
    (page,) = pypdfium2.PdfDocument(to_pdf(customer_sheet(mix(footprints, "=B-19"), "Made up")))
    text = " ".join(page.get_textpage().get_text_range().split())
    for words in ("This is not an Environmental Product Declaration", "Appendix A", "at least", "253 NAPA EPDs"):
        assert words in text


def test_the_workbook(footprints):
    book = load_workbook(BytesIO(epd_workbook(footprints, footprints.mixes)))
    headers, *rows = book["Production and energy"].iter_rows(values_only=True)
    assert sum(row[0] == "Seasons" for row in rows) == 13
    total = dict(zip(headers, next(row for row in rows if row[:2] == ("North", "Total")), strict=True))
    assert [total[name] for name in ("Production, short ton", "Natural gas, therm")] == approx([5511.557, 14_000])
    assert total["Propane, gal"] is None
    materials = [row[2:9] for row in book["Materials"].iter_rows(values_only=True) if row[1] == "S-12.5"]
    assert ("Binder", "PG 76-22, SBS polymer", 4, "Refinery", 75, "rail", 500) in materials
    assert {cell.data_type for cell in book["Mixes"]["B"]} == {"s"}  # =B-19 is no formula


def test_the_command(site, run, tmp_path, monkeypatch):
    monkeypatch.setattr("pipelines.embedded.run_project", lambda *_: run)

    def printed(*options):
        result = CliRunner().invoke(app, ["mixes", str(site.folder), *options], catch_exceptions=False)
        assert result.exit_code == 0
        return result.stdout

    (surface,) = json.loads(printed("--json", "--mix", "s-12.5", "--sheet", str(tmp_path / "a.html")))["mixes"]
    assert surface["a1_kg_per_t"] == approx(A1) and surface["lines"] and (tmp_path / "a.html").exists()
    text = " ".join(printed("--what-if", "binder=neat").split())
    assert f"4,000 {A1:.1f} {A2:.1f} {A3:.1f} {A1 + A2 + A3:.1f} {A1 + A2 + A3 - 5.088:.1f} -5.1" in text
    assert "not an Environmental Product Declaration" in text


@pytest.mark.parametrize(("first", "through"), [("2024-13", None), ("June", None), ("2024-06", "2024-05")])
def test_a_bad_period_is_refused(run, first, through):
    with pytest.raises(Refusal, match="month"), open_footprints(run, first, through):
        pass


@pytest.mark.thorough
def test_designs_need_no_kind_or_batch_and_a_mix_of_unknown_kind_takes_its_share_of_energy(tmp_path):
    site = Site(tmp_path).settings(end='[plants.P1]\ntype = "drum"')
    site.write("a.csv", "Date,Mix ID,Tonnes Produced\n2024-06-10,L3 Dense,1200\n2024-06-10,L4 ER,500\n")
    site.write("b.csv", "Date,Mix,Tonnes Produced\n2024-06-11,Mystery,300\n")
    run = site.write("c.csv", "energy,start,end,quantity,unit\npropane,2024-06-01,2024-06-30,6000,gal\n").run()
    assert [finding["file"] for finding in found(run.results, severity="block")] == ["b.csv"]
    with open_footprints(run) as opened:
        a3 = {one["mix_design"]: one["a3_kg_per_t"] for one in opened.mixes}
    assert a3 == approx(dict.fromkeys(("L3 Dense", "L4 ER", "Mystery"), 3 * PROPANE_PER_GAL))
