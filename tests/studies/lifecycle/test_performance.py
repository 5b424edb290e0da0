import pytest

from studies.lifecycle.treatments import find_treatment, treatments
from tests.studies.lifecycle.studies import alternative, compared

pytestmark = pytest.mark.usefixtures("no_forecast")

TABLE_4_8_TRAFFIC = "aadt = 40000\ntrucks_pct = 20"
TABLE_4_8_ROAD = 'type = "rural"\ncbr = 7\nstructural_design = true\nclimate = "wet-hot"\n'
TABLE_4_8_DISTRESSES = """[road.distresses]
raveling = "high"
potholes = "low"
bleeding = true
low_skid_resistance = true
shoulder_drop_off = false
rutting = "low"
corrugations = "high"
fatigue_cracking = "low"
edge_cracking = "low"
slippage = "medium"
block_cracking = "low"
longitudinal_cracking = "low"
transverse_cracking = "low"
rough_ride = true
adequate_drainage = true
"""
IDEAL = 'type = "rural"\npci = 90\ncbr = 12\nstructural_design = true\nclimate = "dry-cold"'


@pytest.mark.parametrize(
    ("condition", "own", "score"),
    [
        ("pci = 90", "ratings = { climate = 5 }", 3.29),  # Eq. 4.2
        (TABLE_4_8_DISTRESSES, "ratings = { climate = 5 }", 3.23),  # Eq. 4.3
        ("pci = 90", "", 3.0),  # Table C.4 rates wet-hot 3, where Table 4.8 has 5
    ],
)
def test_table_4_8(condition, own, score):
    one = alternative("CIR + thin overlay", own, road=TABLE_4_8_ROAD + condition, traffic=TABLE_4_8_TRAFFIC)
    assert round(one["score"], 2) == score
    assert one["life_years"] == (7 + 20) / 2
    assert "traffic (high), share of trucks (high), subgrade CBR (fair)" in one["warnings"][0]


def test_life_follows_the_score():
    best = alternative("CIR + medium overlay", road=IDEAL, traffic="aadt = 2000\ntrucks_pct = 5")
    worst = alternative("CIR + medium overlay", traffic="aadt = 40000")
    assert (best["score"], best["life_years"], best["warnings"]) == (5, 20, [])
    assert (worst["score"], worst["life_years"]) == (1, 7)


@pytest.mark.parametrize(
    ("treatment", "road", "criterion"),
    [
        ("Chip seal single course", IDEAL, "aadt"),  # zeros in Table C.1
        ("Thin AC overlay", IDEAL.replace("pci = 90", 'distresses = { rutting = "high" }'), "condition"),  # a lost row
    ],
)
def test_an_unrated_criterion_is_left_out_of_the_mean(treatment, road, criterion):
    one = alternative(treatment, road=road, traffic="aadt = 2000\ntrucks_pct = 5")
    assert (one["ratings"][criterion], one["score"]) == (None, 5)
    assert "no rating" in one["warnings"][0]


def test_every_treatment_runs_on_its_name_alone():
    others = "\n".join(f'[[alternatives]]\ntreatment = "{name}"' for name in list(treatments())[1:])
    results = compared(next(iter(treatments())), rest=others)["alternatives"]
    assert len(results) == 34
    for one in results:
        assert one["gwp_kg"] == pytest.approx(sum(stage["gwp_kg"] for stage in one["stages"].values()))
        assert one["project"]["gwp_kg"] == pytest.approx(6 * one["gwp_kg"])
        assert one["stages"]["construction"]["energy_mj"] > 0


@pytest.mark.parametrize(
    ("spelling", "overlay_in", "name"),
    [
        ("HIR remixing + thin overlay (2in or less)", None, "HIR remixing + thin overlay"),
        ("Thin HMA Overlay (2 in or less)", None, "Thin AC overlay"),
        ("Ultra thin bonded wearing course", None, "Ultra-thin bonded wearing course"),
        ("FDR +Chip Seal", None, "FDR + chip seal"),
        ("HIR surface recycling", None, "HIR resurfacing"),
        ("double chip seal", None, "Chip seal double course"),
        ("Cold in-place recycling with overlay", 2, "CIR + thin overlay"),
        ("CIR/OL", 2.5, "CIR + medium overlay"),
        ("mill and fill", 4, "Cold milling + medium overlay"),
        ("MF", 4.5, "Cold milling + thick overlay"),
    ],
)
def test_spellings(spelling, overlay_in, name):
    assert find_treatment(spelling, overlay_in, "key").name == name


def test_the_period_is_the_longest_life_and_one_maintenance():
    rest = '[[alternatives]]\ntreatment = "CIR"\nlife_years = 15\n[maintenance]\nlife_years = 8'
    result = compared("mill and fill", "life_years = 12", rest=rest)
    assert result["analysis_years"] == 23
    short, long = result["alternatives"]
    assert [(spell["year"], spell["share"]) for spell in short["schedule"]] == [(0, 1), (12, 1), (20, 3 / 8)]
    assert short["roughness"][-1] == {"year": 23, "iri": 60 + 110 * 3 / 8}
    per_overlay = long["stages"]["maintenance"]["gwp_kg"]
    assert short["stages"]["maintenance"]["gwp_kg"] == pytest.approx(11 / 8 * per_overlay, rel=1e-3)


def test_a_curve_ends_life_at_the_threshold():
    one = alternative(own="iri_curve = [[0, 70], [10, 120], [20, 220]]")
    assert one["life_years"] == 15
    assert [(point["year"], point["iri"]) for point in one["roughness"][:4]] == [
        (0, 70),
        (10, 120),
        (15, 170),
        (15, 60),
    ]
