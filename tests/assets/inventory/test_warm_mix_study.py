"""The tables printed in Ciampechini (2020), from uploaded records. docs/inventory.md lists the misprints."""

import pytest
from pytest import approx

from assets.inventory.factors import moisture_coefficient
from factor_sources.library import Library

SAMPLES = {  # Tables 30 and 31
    ("Indiana", "hma"): "0.30 0.17 0.25 0.24 0.52 0.53 0.21 0.33",
    ("Indiana", "wma"): "0.05 0.05 0.13 0.09 0.12 0.11 0.19 0.25 0.27 0.30 0.45 0.58"
    " 0.27 0.31 0.29 0.30 0.04 0.05 0.24 0.30 0.12 0.12 0.12 0.18",
    ("New York", "hma"): "2.78 2.97 2.15 1.62 1.84 1.91 2.21 2.20",
    ("New York", "wma"): "1.46 1.78 1.02 1.31 1.11 1.25 0.58 0.87 1.79 1.57 1.37 1.46"
    " 1.29 0.78 1.41 1.51 2.14 1.81 1.60 1.58 1.77 1.73 1.48 1.33",
}
ITALIAN_RUNS = {  # Tables 35 and 37: Nm3/h, t/h, then mg/Nm3 of NOx, VOC, CO, PM and SOx
    ("hma", "HMA"): (41208, 150, 61.8, 10.4, 1021, 11.8, 129),
    ("wma", "WC3"): (41799, 150, 47.4, 6.7, 1228, 9.58, 128),
    ("wma", "WC2"): (39920, 165, 52.4, 8.09, 1210, 12.3, 168),
    ("wma", "WC1"): (41914, 150, 57.4, 10.5, 1081, 12.6, 83.5),
}


@pytest.fixture(scope="module")
def study(inventory_of):
    """Each plant makes 1,000 tons of a mix a year, so its kg are the source's grams a ton."""
    stack = (
        f"2024-05-01,Italy,{mix},{pollutant},{rate},{mg},{flow},17,{run}"
        for (mix, run), (flow, rate, *results) in ITALIAN_RUNS.items()
        for pollutant, mg in zip(("nox", "nmvoc", "co", "pm", "sox"), results, strict=True)
    )
    samples = (f"2010-10-20,{site},{mix},{mg}" for (site, mix), text in SAMPLES.items() for mg in text.split())
    return inventory_of(
        "US Italy Michigan Rule Short C",
        batch_plants="D",
        settings='[inventory.plants]\nItaly.limit_preset = "italy"\nShort.burner_fuels = ["recycled_oil"]',
        production="""date,plant,mix,produced,unit,mix_temp,temp_unit,volatility_pct,moisture_pct
            2023-06-10,US,hma,1000,short_ton,315,F,,
            2024-06-10,US,wma,1000,short_ton,267,F,,
            2023-06-10,Italy,hma,1000,short_ton,170,C,-0.03,
            2024-06-10,Italy,wma,1000,short_ton,130,C,-0.03,
            2024-06-10,Michigan,hma,1000,short_ton,300,F,,3.6
            2024-07-10,Michigan,wma,1000,short_ton,269,F,,4.1
            2024-06-10,Rule,wma,1000,short_ton,267,F,,
            2024-06-10,Short,wma,1000,short_ton,265,F,,""",
        utility_bills="""plant,energy,start,end,quantity,unit
            US,natural_gas,2023-06-01,2023-06-30,249,MMBtu
            US,natural_gas,2024-06-01,2024-06-30,194,MMBtu
            Michigan,natural_gas,2024-06-01,2024-06-30,285,MMBtu
            Michigan,natural_gas,2024-07-01,2024-07-31,241,MMBtu""",
        stack_tests="\n".join(["date,plant,mix,pollutant,tonnes_per_hour,mg_per_nm3,nm3_per_hour,o2_pct,run", *stack]),
        exposure_samples="\n".join(["date,site,mix,mg_per_m3", *samples]),
        load_out_tests="""date,plant,operation,pollutant,run,lb_per_short_ton,concentration,background,capture_pct,mix_temp,temp_unit,volatility_pct
            1998-07-24,C,load_out,toc,1,0.00172,11.1,0.83,,321,F,-0.362
            1998-07-25,C,load_out,toc,2,0.0013,7.67,0.83,65,316,F,-0.322
            1998-07-25,C,load_out,organic_pm,2,0.0000816,0.00035,0.000378,,316,F,-0.322
            1998-07-27,C,load_out,organic_pm,3,0.0000652,0.000505,0.000378,,291,F,-0.284
            1998-07-27,C,load_out,pm,3,0.000205,0.00159,0.000793,,291,F,-0.284
            1998-10-05,D,load_out,toc,1,0.00153,,,,306.7,F,-0.204
            1998-10-06,D,load_out,pm,2,0.00178,,,,325.1,F,-0.246
            1998-10-07,D,load_out,toc,3,0.00171,,,,326.7,F,0.1""",
    )


def hot_and_warm(study, plant, source, pollutant):
    return [study.kg(plant, source, pollutant, year) for year in (2023, 2024)]


def test_table_7(study):
    assert hot_and_warm(study, "US", "dryer", "co2") == approx([14_740, 11_480], abs=5)  # 14.75 is printed
    assert hot_and_warm(study, "US", "dryer", "ch4") == approx([0.26, 0.21], abs=0.006)
    assert hot_and_warm(study, "US", "dryer", "n2o") == approx([0.02627, 0.02047], abs=5e-6)
    saved = study.one("warm_mix", plant="US")
    assert saved["route"] == "metered"
    assert [saved["co2_kg"], saved["ch4_kg"], saved["n2o_kg"]] == approx([3260, 0.058, 0.0058], rel=0.002)  # 3.22
    assert saved["saved_pct"] == approx(22.1, abs=0.05)


@pytest.mark.parametrize(
    ("pollutant", "hot", "warm", "saved"),
    [
        ("nox", 19.46, 15.17, 4.29),
        ("nmvoc", 6.05, 4.71, 1.34),
        ("co", 7.62, 5.95, 1.67),
        ("pm", 0.41 / 2, 0.32 / 2, 0.09 / 2),  # printed at twice Table 9's factor
        ("sox", 0.17, 0.14, 0.03),
    ],
)
def test_table_10(study, pollutant, hot, warm, saved):
    """The source rounds the heat to 0.263 and 0.205 GJ."""
    assert hot_and_warm(study, "US", "dryer", pollutant) == approx([hot, warm], rel=0.0025, abs=0.007)
    assert study.one("warm_mix", plant="US")[f"{pollutant}_kg"] == approx(saved, abs=0.014)


def test_table_9s_interval(study):
    nox = study.one("emissions", plant="US", year=2023, source="dryer", pollutant="nox")
    assert [nox["kg_low"], nox["kg_high"]] == approx([262.71 * 0.046, 262.71 * 0.103], rel=1e-4)


@pytest.mark.parametrize(
    ("plant", "source", "pollutant", "hot", "warm", "tolerance"),
    [
        ("US", "load_out", "pm", 0.20, 0.12, 0.005),
        ("US", "load_out", "organic_pm", 0.12, 0.036, 0.0005),
        ("US", "load_out", "toc", 1.47, 0.44, 0.005),
        ("US", "load_out", "co", 0.48, 0.14, 0.005),
        ("US", "silo_filling", "pm", 0.24, 0.18, 0.005),
        ("US", "silo_filling", "organic_pm", 0.086, 0.026, 0.004),  # Eq. 18 gives 0.0896 and 0.0269
        ("US", "silo_filling", "toc", 4.33, 1.30, 0.03),  # Eq. 19 gives 4.301 and 1.289
        ("US", "silo_filling", "co", 0.42, 0.13, 0.0055),
        ("Italy", "load_out", "pm", 0.095, 0.084, 0.0005),
        ("Italy", "load_out", "organic_pm", 0.013, 0.002, 0.0005),
        ("Italy", "load_out", "toc", 0.16, 0.024, 0.004),  # Eq. 15 gives 0.157 and 0.0257
        ("Italy", "load_out", "co", 0.05, 0.0082, 0.001),
        ("Italy", "silo_filling", "pm", 0.16, 0.15, 0.005),
        ("Italy", "silo_filling", "organic_pm", 0.0095, 0.0015, 0.0001),
        ("Italy", "silo_filling", "toc", 0.45, 0.072, 0.01),  # Eq. 19 gives 0.460 and 0.0754
        ("Italy", "silo_filling", "co", 0.044, 0.007, 0.0006),
    ],
)
def test_tables_28_and_41(study, plant, source, pollutant, hot, warm, tolerance):
    assert hot_and_warm(study, plant, source, pollutant) == approx([hot, warm], abs=tolerance)


def test_the_equations_to_four_figures(study):
    load_out = [study.kg("US", "load_out", pollutant, 2023) for pollutant in ("pm", "organic_pm", "toc", "co")]
    assert load_out == approx([0.2024, 0.1203, 1.468, 0.4762], rel=4e-4)
    assert study.kg("US", "silo_filling", "toc", 2023) == approx(4.301, rel=2e-4)


@pytest.mark.parametrize(
    ("source", "compound", "kg"),
    [
        ("load_out", "naphthalene", 0.1203 * 1.79e-6 / 1.43e-4),
        ("load_out", "benzene", 1.468 * 2.10e-6 / 4.06e-3),
        ("silo_filling", "2-methylnaphthalene", 0.1203 * 105 / 141 * 1.32e-5 / 2.51e-4),
        ("silo_filling", "formaldehyde", 4.301 * 8.41e-5 / 1.22e-2),
    ],
)
def test_compounds(study, source, compound, kg):
    assert study.one("compounds", plant="US", year=2023, source=source, compound=compound)["kg"] == approx(kg, rel=5e-4)


@pytest.mark.parametrize(
    ("site", "mix", "printed"),
    [
        ("New York", "wma", [1.42, 0.58, 2.14, 0.36, 24]),
        ("New York", "hma", [2.21, 1.62, 2.97, 0.46, 8]),
        ("Indiana", "wma", [0.21, 0.04, 0.58, 0.13, 24]),
        ("Indiana", "hma", [0.32, 0.17, 0.53, 0.14, 8]),
    ],
)
def test_table_32(study, site, mix, printed):
    row = study.one("exposure", site=site, mix=mix)
    assert [row[name] for name in ("mean", "minimum", "maximum", "deviation", "samples")] == approx(printed, abs=0.0051)
    assert row["below_hot_mix_pct"] == (approx(35, abs=1.5) if mix == "wma" else None)


@pytest.mark.parametrize(
    ("pollutant", "hot", "warm"),
    [
        ("pm", 3.25, (2.670 + 2.976 + 3.521) / 3),  # 3.02 is printed
        ("co", 280.51, 312.23),
        ("nox", 17, 13.96),
        ("sox", 35.44, (35.668 + 40.646 + 23.332) / 3),  # 33.18 is printed
        ("nmvoc", 2.86, 2.24),
    ],
)
def test_table_38(study, pollutant, hot, warm):
    means = [study.one("stack_tests", pollutant=pollutant, mix=mix)["g_per_t"] for mix in ("hma", "wma")]
    assert means == approx([hot, warm], rel=4e-4, abs=0.025)
    assert hot_and_warm(study, "Italy", "dryer", pollutant) == approx(
        [hot * 0.90718, warm * 0.90718], rel=4e-4, abs=0.025
    )


def test_the_italian_plant_is_within_table_36(study):
    limits = {(row["pollutant"], row["limit_value"], row["outcome"]) for row in study.data["limits"]}
    assert limits == {("nox", 500, "within"), ("pm", 20, "within"), ("sox", 1700, "within")}


def test_table_40(study):
    """40 C is 72 F, which is 83.56 MJ. The source prints 83.35."""
    saved = study.one("warm_mix", plant="Italy")
    assert saved["route"] == "temperature"
    assert saved["saved_mmbtu"] == approx(72 * 1.1)
    assert [saved["co2_kg"], saved["ch4_kg"], saved["n2o_kg"]] == approx([4670, 0.08335, 0.00834], rel=0.004)


def test_table_4s_corrections_follow_from_one_coefficient():
    library = Library()
    coefficient = moisture_coefficient(library).value
    for row in library.rows("air/moisture"):
        wetter = float(row["warm_moisture_pct"]) - float(row["hot_moisture_pct"])
        assert round(coefficient * wetter, 3) == float(row["correction_mmbtu_per_short_ton"])


def test_michigans_saving_is_corrected_for_moisture(study):
    assert study.one("warm_mix", plant="Michigan")["saved_mmbtu_per_short_ton"] == approx(0.055, abs=0.0005)


def test_the_saving_by_temperature_and_its_cost(study):
    gas, oil = study.one("warm_mix", plant="Rule"), study.one("warm_mix", plant="Short")
    assert (gas["hot_temp_origin"], gas["saved_mmbtu"]) == ("default", approx(52.8))  # 52,900 Btu is printed
    assert gas["cost_saved"] == approx(52.8 * 4.30)
    assert oil["cost_saved"] == approx(800, abs=5)


def test_the_haul_that_cancels_the_saving(study):
    kg_per_truck = 0.055 * 1055.056 * 0.0561 / 0.907185 * 30
    kg_per_km = 38 * 0.0741 / 2.65
    assert study.one("warm_mix", plant="US")["break_even_haul_km"] == approx(kg_per_truck / kg_per_km, rel=1e-5)


@pytest.mark.parametrize(
    ("plant", "pollutant", "run", "corrected", "normalised"),
    [
        ("C", "toc", "1", 1.59e-3, 2.41e-3),  # Tables 14 and 19
        ("C", "toc", "2", 1.86e-3, 3.56e-3),  # given as measured, at 65% capture
        ("C", "organic_pm", "2", 0, 0),  # below its background
        ("C", "organic_pm", "3", 1.64e-5, 6.34e-5),  # Tables 13 and 18
        ("C", "pm", "3", 1.03e-4, 1.50e-4),
        ("D", "toc", "1", 1.53e-3, 6.16e-3),  # Tables 15 and 21
    ],
)
def test_a_sites_own_load_out_test(study, plant, pollutant, run, corrected, normalised):
    row = study.one("site_tests", plant=plant, pollutant=pollutant, run=run)
    assert [row["corrected"], row["normalised"]] == approx([corrected, normalised], rel=0.005)


def test_a_result_that_cannot_be_normalised_says_so(study):
    assert study.flagged("air_site_test") == {(8, "warn"), (9, "warn")}
