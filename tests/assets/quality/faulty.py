"""Faulty paperwork: for each, every rule that it trips and every unit that is held, worked out from the rulings."""

from itertools import pairwise

from tests.assets.quality.honest import (
    MASSES,
    baseline_by_month,
    by_heat,
    daily_gas,
    own_readings,
    seam_tickets,
    second_plant,
    weighed_tickets,
)
from tests.assets.quality.projects import (
    BILLS,
    COUNT,
    JULY,
    JUNE,
    LOGS,
    PRODUCTION,
    TESTS,
    TICKETS,
    Scenario,
    bill,
    central,
    counter_logs,
    heated,
    hot_meters,
    in_place,
    metered,
    mixed,
    oil_fired,
    thinner,
    times,
    with_machine,
)

J1, J2, BOTH, R1, SUMMER = ("J1",), ("J2",), ("J1", "J2"), ("R1",), (JUNE, JULY)


def blocks(rule, paper, held, **others):
    return Scenario(paper, {rule: "block"} | others, held)


def warns(rule, paper, **others):
    return Scenario(paper, {rule: "warn"} | others)


def daily_total_and_batches():
    paper = heated()
    for batch, share in (("1", 0.4), ("2", 0.6)):
        paper.add("batches", (PRODUCTION, 2), batch=batch).edit("batches", int(batch) + 1, **times(share, *MASSES))
    return paper


def monthly_total_and_days():
    sums = {"produced": "5416.3", "bitumen": "193.86", "aggregate": "5092.45", "seam": "129.98"}
    return heated().add("totals", (PRODUCTION, 2), date="2024-06-30", **sums)


def second_meter(paper, *periods):
    for start, end in periods:
        bill(paper, "electricity", start, end, "1500", "kWh", "E2")
    return paper


def to_date(paper):
    for before, row in pairwise(paper.files[PRODUCTION]):
        row |= {name: f"{float(before[name]) + float(row[name]):.2f}" for name in MASSES if row[name]}
    return paper


def nowhere(paper, **keys):
    del paper.settings["plants"]["A1"]["country"]
    paper.settings["plants"]["A1"] |= keys
    return paper


def in_province(paper, province):
    paper.settings["plants"]["A1"]["province"] = province
    return paper


def under_another_name(paper):
    paper.settings["plants"]["A2"] = paper.settings["plants"]["A1"]
    paper.files["again"] = [row | {"plant": "A2"} for row in paper.files[PRODUCTION]]
    return paper


def under_another_year(paper):
    paper.files["year-on"] = [row | {"date": f"2025{row['date'][4:]}"} for row in paper.files[PRODUCTION]]
    return paper


def with_diesel(paper):
    return bill(paper, "diesel", "2024-07-02", "2024-07-02", "900", "L")


MATERIALS = {
    "materials 3% short": warns("mass_balance", central().edit(PRODUCTION, 2, rap="758")),
    "materials 6% short": blocks("mass_balance", central().edit(PRODUCTION, 2, rap="733"), J1),
    "SEAM tonnes tenfold": blocks("mass_balance", heated().edit(PRODUCTION, 2, **times(10, "produced")), (JUNE,)),
    "hot mix tenfold at a shared plant": blocks(
        "mass_balance", mixed().edit(PRODUCTION, 8, **times(10, "produced")), BOTH
    ),
    "no binder": blocks("binder", central().edit(PRODUCTION, 2, bitumen=""), J1),
    "emulsion mix entered as fsb": blocks("binder_type", central().edit(PRODUCTION, 5, mix="fsb"), J2),
    "a tenth of the binder": blocks("recipe", central().edit(PRODUCTION, 5, emulsion="2.705"), J2),
    "tonnes tenfold with nothing to balance": blocks(
        "recipe", heated().edit(PRODUCTION, 2, aggregate="", produced="16652"), (JUNE,)
    ),
    "cement left blank": blocks("usual_recipe", in_place().edit(PRODUCTION, 2, cement=""), R1),
    "cement delivered and never used": warns("stock_surplus", in_place().edit(PRODUCTION, 2, 3, cement="")),
    "totals to date": blocks("running_total", to_date(heated().edit(PRODUCTION, aggregate="")), SUMMER),
    "a row in kg": blocks("usual_tonnes", heated().edit(PRODUCTION, 3, **times(1000, *MASSES)), (JUNE,)),
    "C given as F": blocks("mix_temperature", heated().edit(PRODUCTION, 2, temp_unit="F"), (JUNE,)),
    "F given as C": warns("seam_temperature", metered().edit(PRODUCTION, 5, mix_temp="281")),
    "no temperature": blocks("seam_temperature", metered().edit(PRODUCTION, 5, mix_temp=""), (JUNE,)),
    "no SEAM": blocks("seam_binder", heated().edit(PRODUCTION, 5, seam=""), (JULY,)),
    "a tenth of the SEAM in stock": blocks(
        "seam_stock_dose",
        heated().edit(PRODUCTION, seam="").write("counts", f"{COUNT} A1,seam,2024-06-01,2024-07-31,5,20,3.78,t"),
        SUMMER,
    ),
    "more RAP than before": blocks("seam_rap", heated().edit(PRODUCTION, 2, aggregate="1466.95", rap="100"), (JUNE,)),
    "estimated and unweighed": blocks(
        "seam_estimated_tonnes",
        heated().edit(PRODUCTION, 2, estimated="yes", aggregate=""),
        (),  # so little of the row is borne out that June earns nothing
        seam_contingency="warn",
    ),
    "a baseline row without bitumen": warns(
        "seam_baseline_recipe", metered().edit(PRODUCTION, 2, bitumen="", aggregate="")
    ),
    "lime with no factor": blocks(
        "missing_factor",
        central().edit(PRODUCTION, 2, lime="3").add(TICKETS, (TICKETS, 4), ticket="L", material="lime"),
        J1,
    ),
}

COPIES = {
    "a mended date": blocks("production_twice", heated().add("mended", (PRODUCTION, 2), date="2024-06-05"), (JUNE,)),
    "a daily total beside its batches": blocks("total_beside_batches", daily_total_and_batches(), (JUNE,)),
    "a monthly total beside its days": blocks("total_beside_batches", monthly_total_and_days(), (JUNE,)),
    "again, with a job": blocks("total_beside_batches", heated().add("second", (PRODUCTION, 2), job="H1"), (JUNE,)),
    "a row typed twice": warns("repeated_row", central().add(TICKETS, (TICKETS, 2))),
    "one ticket on two jobs": blocks("conflict", central().add("other", (TICKETS, 2), job="J2"), BOTH),
    "one ticket in two files": warns(
        "ticket_twice", central().add("other", (TICKETS, 4), supplier="Works"), stock_surplus="warn"
    ),
    "a day's tickets at two plants": blocks("ticket_twice", second_plant(3, 4, 5), BOTH),
    "a shut plant that made mix": blocks(
        "shut_days", central().write("shut", "plant,start,end,reason P1,2024-06-01,2024-06-05,Repairs"), BOTH
    ),
}

HAULS = {
    "mix 3% short": warns("mix_hauled", central().edit(TICKETS, 2, net="758")),
    "a ticket for mix lost": blocks("mix_hauled", central().drop(TICKETS, 2), J1),
    "no mix hauled": blocks("no_hauls", central().drop(TICKETS, job="J2"), J2),
    "nothing hauled in place": blocks("no_hauls", in_place().drop(TICKETS, job="R1"), R1),
    "a bitumen ticket lost": blocks("materials_delivered", central().drop(TICKETS, 3), J1),
    "cement lost in place": blocks("materials_delivered", in_place().drop(TICKETS, 3), R1),
    "a RAP ticket lost": blocks("materials_delivered", central().drop(TICKETS, 5), BOTH),
    "no RAP tickets": blocks("materials_delivered", central().drop(TICKETS, material="rap"), BOTH),
    "SEAM tickets 5.1% short": blocks("seam_mix_hauled", seam_tickets(heated()).edit(TICKETS, 2, net="1389"), (JUNE,)),
    "net above gross less tare": blocks("ticket_weights", weighed_tickets().edit(TICKETS, 4, tare="16"), BOTH),
    "trips tenfold": warns("truck_load", central().edit(TICKETS, 2, trips="380")),
    "trips left blank": blocks("truck_load", central().edit(TICKETS, 2, trips=""), J1),
    "one way logged as the whole trip": blocks("map_distance", central().edit(TICKETS, 14, map_distance="14.8"), J2),
    "a tenth of the distance": blocks("usual_distance", central().edit(TICKETS, 2, distance="0.68"), J1),
    "a count that differs from the records": warns(
        "stock_materials",
        central().write("counts", f"{COUNT} P1,cement,2024-05-01,2024-06-30,20,44.2,10,t"),
        stock_surplus="warn",
    ),
    "a thinner pavement's tenfold haul": blocks("usual_distance", thinner().edit(TICKETS, 2, distance="225"), SUMMER),
    "a thinner pavement's ticket lost": blocks("seam_thinner_hauls", thinner().drop(TICKETS, 4), SUMMER),
    "a thinner pavement with no source": blocks(
        "seam_thinner_details", thinner().edit("jobs", baseline_source=""), SUMMER
    ),
    "a tenfold length": blocks("seam_thinner_mass", thinner().edit(PRODUCTION, 5, length="18.81"), (JUNE,)),
}

MACHINES = {
    "no equipment": blocks("installation_equipment", central().drop(LOGS, job="J1"), J1),
    "no paver": blocks("paver_or_recycler", central().drop(LOGS, equipment_id="PAV-J2"), J2),
    "no recycler": blocks("paver_or_recycler", in_place().drop(LOGS, equipment_id="COL-R1"), R1),
    "no plant equipment": blocks("plant_equipment", central().drop(LOGS, job=""), BOTH),
    "a day with no log": warns("equipment_days", central().drop(LOGS, 2, 3, 4)),
    "a month of plant logs lost": blocks("missing_month", central().drop(LOGS, 24, 25), BOTH),
    "a month of a job's logs lost": blocks("equipment_days", central().drop(LOGS, job="J1", date="2024-06-03"), J1),
    "a row with no time": blocks("machine_time", central().edit(LOGS, 2, hours=""), J1),
    "hours far below labor": blocks("labor_hours", central().edit(LOGS, 2, hours="0.5", labor_hours="8"), J1),
    "less recycled than the job is long": blocks("recycler_length", in_place().edit("jobs", 2, job_length_mi="4"), R1),
    "a tenfold speed": warns("recycler_length", in_place().edit(LOGS, 2, speed_mph="2.5")),
    "a maker left blank": warns("machine_maker", central().edit(LOGS, 3, manufacturer="")),
    "a day lost between two files of a counter": blocks(
        "counter_gap", counter_logs(central(), "05-28"), J1, rows_left_out="warn"
    ),
    "a counter that fell": blocks(
        "counter_fell",
        with_machine(central(), [("2024-05-19", "100"), ("2024-05-27", "9")], type="excavator", plant="P1"),
        BOTH,
    ),
}

ENERGY = {
    "production after the last bill": blocks("electricity_cover", central().edit(BILLS, 3, end="2024-06-05"), BOTH),
    "bills of a hot mix meter alone": blocks("electricity_cover", hot_meters(mixed(), "E1"), BOTH),
    "no electricity bills": blocks("electricity_cover", central().drop(BILLS), BOTH),
    "a second meter's bill lost": blocks(
        "electricity_meters", second_meter(central(), ("2024-04-01", "2024-04-30"), ("2024-06-01", "2024-06-30")), BOTH
    ),
    "a second meter's last bill not in": blocks(
        "electricity_meters", second_meter(central(), ("2024-04-01", "2024-05-31")), BOTH
    ),
    "bills of nothing": blocks("electricity_use", central().edit(BILLS, quantity="0"), BOTH),
    "idle days with no bill": warns("bill_gap", central().edit(BILLS, 2, end="2024-04-30")),
    "overlapping bills": warns("bill_overlap", central().edit(BILLS, 2, end="2024-05-15")),
    "an end before the start": blocks(
        "bill_dates", central().edit(BILLS, 3, start="2024-06-08", end="2024-05-09"), BOTH
    ),
    "an estimate": warns("unsettled_estimate", central().edit(BILLS, 3, estimated="yes")),
    "a bill below the readings": blocks("meter_readings", own_readings().edit(BILLS, 3, quantity="3000"), BOTH),
    "a lapsed certificate": warns("calibration", own_readings().edit("calibrations", valid_until="2024-05-31")),
    "July's gas not in": blocks("seam_fuel_cover", metered().drop(BILLS, 6), (JULY,)),
    "the winter's gas not in": blocks("seam_fuel_cover", metered().edit(BILLS, 5, start="2024-05-01"), SUMMER),
    "diesel in place of July's gas": blocks(
        "seam_fuel_meters", with_diesel(metered().drop(BILLS, 6)), (JULY,), seam_contingency="warn"
    ),
    "diesel in place of the year's gas": blocks(
        "seam_fuel_meters", with_diesel(metered().drop(BILLS, 5, 6)), (), seam_contingency="warn"
    ),
    "a change of fuel": blocks(
        "seam_baseline_fuels",
        oil_fired().edit(BILLS, 2, 3, 4, energy="natural_gas", unit="m3"),
        (JUNE,),  # July earns nothing
        seam_contingency="warn",
    ),
    "a gap in the year's gas": blocks("seam_fuel_cover", metered().edit(BILLS, 5, end="2024-06-15"), SUMMER),
    "a baseline year a quarter too high": blocks(
        "seam_fuel_use", metered().edit(BILLS, 3, **times(1.25, "quantity")), SUMMER
    ),
    "the heat equation in place of bills": blocks("seam_heat_equation", by_heat(), SUMMER),
    "a tenth of a gas bill": blocks("usual_bill", metered().edit(BILLS, 6, **times(0.1, "quantity")), (JULY,)),
    "a baseline bill tenfold": blocks("usual_bill", metered().edit(BILLS, 2, **times(10, "quantity")), SUMMER),
    "every bill in the wrong unit": blocks("seam_fuel_use", metered().edit(BILLS, **times(10, "quantity")), SUMMER),
    "a baseline month's production lost": warns(
        "seam_baseline_bills", baseline_by_month().drop(PRODUCTION, date="2023-08-15")
    ),
    "a baseline year's production lost": blocks("seam_baseline_years", metered().drop(PRODUCTION, 2), SUMMER),
    "overlapping baseline bills": blocks("seam_baseline_overlap", metered().edit(BILLS, 2, end="2022-01-20"), SUMMER),
    "a baseline bill again, with no meter": blocks(
        "seam_baseline_overlap", metered().add("again", (BILLS, 2), meter=""), SUMMER
    ),
    "daily readings beside a baseline bill": blocks(
        "seam_baseline_overlap", daily_gas(baseline_by_month(), "G1"), SUMMER
    ),
    "the same, under another name for the meter": blocks(
        "seam_baseline_twice", daily_gas(baseline_by_month(), "usage point 1"), SUMMER, seam_fuel_meters="warn"
    ),
    "a baseline delivery again, with its invoice": blocks(
        "seam_baseline_twice",
        bill(metered(), "diesel", "2022-06-01", "2022-06-01", "40000", "L").add("again", (BILLS, 7), invoice="9"),
        SUMMER,
        seam_contingency="warn",
    ),
    "daily readings beside a bill of electricity": warns(
        "bill_overlap",
        central()
        .add("download", (BILLS, 3), start="2024-05-20", end="2024-05-20", quantity="100")
        .add("download", (BILLS, 3), start="2024-05-21", end="2024-05-21", quantity="120"),
    ),
    "a count that cannot be": blocks(
        "stock_balance",
        oil_fired().write("counts", f"{COUNT} A1,diesel,2024-06-01,2024-07-31,0,52000,60000,L"),
        SUMMER,
        seam_contingency="warn",
    ),
    "a count without all its deliveries": blocks(
        "stock_receipts", oil_fired().write("counts", f"{COUNT} A1,diesel,2024-05-01,2024-07-31,0,60000,0,L"), SUMMER
    ),
    "diesel at a cold plant": warns("fuel_at_cold_plant", with_diesel(central())),
    "no stack tests": warns("seam_contingency", metered().drop(TESTS)),
    "a test with no rate": blocks("seam_stack_rate", metered().edit(TESTS, 2, kg_per_hour=""), SUMMER),
    "a baseline test tenfold": blocks("seam_usual_stack", metered().edit(TESTS, 3, kg_per_hour="11.7"), SUMMER),
}

JOBS = {
    "an unreadable distance": blocks("unreadable_cell", central().edit(TICKETS, 14, distance="see driver"), J2),
    "unreadable tonnes hauled": blocks("unreadable_cell", central().edit(TICKETS, 14, net="n0ne"), J2),
    "blank tonnes": blocks("missing_value", central().edit(PRODUCTION, 2, produced=""), J1),
    "negative hours": blocks("impossible_value", central().edit(LOGS, 2, hours="-5"), J1),
    "an unknown material": blocks("unknown_word", in_place().edit(TICKETS, 2, material="xyzzy"), R1),
    "a layer coefficient of 0.45": blocks(
        "implausible_value", in_place().edit("jobs", 3, layer_coefficient="0.45", layer_source="S-9"), ("R2",)
    ),
    "a layer coefficient of 0.38": warns(
        "layer_values", in_place().edit("jobs", 3, layer_coefficient="0.38", layer_source="S-9")
    ),
    "a kind layer with no source": blocks(
        "layer_source", in_place().edit("jobs", 3, layer_coefficient="0.33"), ("R2",)
    ),
    "a SEAM plant in Montana": blocks("seam_alberta", heated().plant("A1", country="US"), SUMMER),
    "a SEAM plant with no place": warns("seam_alberta", nowhere(heated())),
    "a SEAM plant on a US grid": blocks("seam_alberta", nowhere(heated(), egrid_subregion="NWPP"), SUMMER),
    "a SEAM plant in Ontario": blocks("seam_alberta", in_province(heated(), "Ontario"), SUMMER),
    "an undeclared job": blocks("job_details", central().drop("jobs", job="J2"), J2),
    "a job abroad": blocks("united_states", central().edit("jobs", 2, state="Ontario"), J1),
    "plant mix declared in place": blocks(
        "job_process", central().edit("jobs", 2, process="cir"), J1, paver_or_recycler="block"
    ),
    "patching said to be far from a plant": warns("stratum_distance", mixed().edit("jobs", 2, haul_distance="108")),
    "a job with no production": warns("job_without_production", in_place().drop(PRODUCTION, job="R1")),
    "a job that emits too much": warns("additionality", in_place().edit(TICKETS, 2, 4, 5, 7, distance="2900")),
    "a year beyond Table 4": warns(
        "benchmark_year", in_place().edit(PRODUCTION, 3, date="2026-01-05").add(LOGS, (LOGS, 2), date="2026-01-05")
    ),
    "a date to come": blocks("future_date", heated().edit(PRODUCTION, 2, date="2042-06-04"), ("A1 2042-06",)),
    "SEAM mix at a plant without settings": blocks("seam_plant", mixed().edit(PRODUCTION, 8, mix="seam"), ()),
}

# These could touch any job or plant, so each needs a project to itself.
UNPLACED = {
    "a renamed plant's files again": blocks("told_twice", under_another_name(heated()), ("A1 2024-06", "A1 2024-07")),
    "the same files again, a year on": blocks(
        "told_twice", under_another_year(heated()), ("A1 2025-06", "A1 2025-07"), production_twice="warn"
    ),
    "an unknown job": blocks("unknown_job", central().edit(TICKETS, 2, job="J7"), BOTH),
    "an unknown plant": blocks("unknown_plant", metered().edit(BILLS, 6, plant="A7"), (JULY,)),
    "no plant and no job": blocks("unplaced_record", central().edit(TICKETS, 3, plant=""), BOTH),
    "cold mix with no job": blocks("cold_mix_without_job", central().edit(PRODUCTION, 2, job=""), BOTH),
    "an unassigned machine": blocks(
        "unassigned_machine", with_machine(central(), [("2024-05-19", "100"), ("2024-05-27", "109")]), BOTH
    ),
}

FAULTY = MATERIALS | COPIES | HAULS | MACHINES | ENERGY | JOBS
