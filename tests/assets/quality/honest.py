"""Honest paperwork of many shapes, none of which may block. Between them they take every route of both methods."""

from tests.assets.quality.projects import (
    BILLS,
    COUNT,
    LOGS,
    PRODUCTION,
    TESTS,
    TICKETS,
    Scenario,
    bill,
    central,
    counter_logs,
    heated,
    in_place,
    metered,
    mixed,
    oil_fired,
    thinner,
    times,
    with_factor,
    with_machine,
)

CONTINGENCY = {"seam_contingency": "warn"}
MASSES = ("produced", "bitumen", "aggregate", "seam")


def one_day():
    paper = central().drop("jobs", job="J2")
    for file in (PRODUCTION, TICKETS, LOGS):
        paper.files[file] = [row for row in paper.files[file] if row["date"] == "2024-05-20"]
    return paper


def season_total():
    return central().drop(LOGS, job="").add(LOGS, date="2024-06-30", plant="P1", type="loader", hours="30")


def second_plant(*rows):
    """Some of the tickets are also in another plant's file, among one of its own for that day."""
    paper = central()
    paper.settings["plants"]["P2"] = {"type": "drum", "country": "US"}
    for row in rows:
        paper.add("other", (TICKETS, row), plant="P2")
    return paper.add("other", (TICKETS, 3), plant="P2", ticket="X1", net="20.5")


def own_yard():
    paper = central().drop(TICKETS, material="rap")
    paper.settings["plants"]["P1"]["yard_materials"] = ["rap"]
    return paper


def laid_in_june():
    paper = one_day()
    for file, day in ((PRODUCTION, "05-31"), (TICKETS, "05-31"), (LOGS, "06-01")):
        paper.edit(file, date=f"2024-{day}")
    return paper.add(LOGS, date="2024-05-31", plant="P1", type="loader", hours="4")


def seam_tickets(paper):
    """A ticket for each row of SEAM mix."""
    for number, row in enumerate(row for row in paper.files[PRODUCTION] if row["mix"] == "seam"):
        load = {"ticket": f"S{number}", "leg": "to_site", "material": "seam", "net": row["produced"], "unit": "t"}
        route = {"trips": f"{float(row['produced']) // 22:.0f}", "distance": "9", "distance_unit": "mi"}
        paper.add(TICKETS, date=row["date"], plant="A1", **load, **route)
    return paper


def by_heat(**more):
    """`metered`, with its bills set aside."""
    temperatures = {"aggregate_temp_c": 12, "bitumen_temp_c": 140, "seam_temp_c": 15}
    return metered().plant("A1", fuel_method="heat_equation", stack="combined", **temperatures, **more)


def equal_days():
    """The same round tonnes and recipe on every day, in monthly files."""
    paper = heated().drop(PRODUCTION, mix="hma")
    return paper.edit(PRODUCTION, produced="1000", bitumen="36", aggregate="940", seam="24", mix_temp="140").by_month()


def two_shifts():
    paper = heated().edit(PRODUCTION, batch="day")
    return paper.add("night", (PRODUCTION, 3), date="2024-06-04", batch="night", mix_temp="139")


def weighed_tickets():
    paper = central().edit(TICKETS, 3, gross="25.95", tare="14", distance="38.2", map_distance="38")
    return paper.edit(TICKETS, 4, gross="22.24", tare="14").edit(LOGS, 2, labor_hours="8")


def own_readings():
    text = "date,plant,meter,energy,reading,unit"
    for day, reading in (("04-09", 10000), ("05-08", 13560), ("06-08", 16920)):
        text += f" 2024-{day},P1,E1,electricity,{reading},kWh"
    paper = central().write("readings", text)
    return paper.write("calibrations", "date,plant,instrument,valid_until 2024-01-05,P1,Scale,2025-01-04")


def other_stack_tests():
    """By concentration and total organics, and none in the SEAM year but one either side of it."""
    paper = metered().edit(TESTS, 8, 9, date="2023-10-01")
    paper.add(TESTS, (TESTS, 8), date="2025-06-01", kg_per_hour="", mg_per_nm3="100", nm3_per_hour="41000")
    return paper.add(TESTS, (TESTS, 9), date="2025-06-01", pollutant="toc", kg_per_hour="3")


def site_factors():
    paper = with_factor(central(), "truck", 7, "kg/km", plant="P1", valid_from="2024-05-25")
    with_factor(paper, "material.emulsion", 400, "kg/t", plant="P1", valid_to="2024-05-31")
    with_factor(paper, "material.lime", 1.1, "kg/kg", plant="P1").edit(PRODUCTION, 2, lime="3", water="5.24")
    paper.add(TICKETS, (TICKETS, 4), ticket="L1", material="lime", net="3")
    return with_factor(paper, "equipment.rollers", 90, "kg/h", plant="P1").edit(LOGS, 2, 5, 8, hp="120")


def by_tank_count():
    paper = oil_fired().write("counts", f"{COUNT} A1,diesel,2024-05-01,2024-07-31,4000,78000,5000,L")
    return with_factor(paper, "fuel.diesel.upstream.ch4", 9, "g/L", plant="A1")


def baseline_by_month():
    paper = metered().drop(BILLS, 4).drop(PRODUCTION, 4)
    bill(paper, "natural_gas", "2023-01-01", "2023-04-30", "4000", "m3", "G1")
    for month in range(5, 13):
        last_day = 30 if month in (6, 9, 11) else 31
        bill(paper, "natural_gas", f"2023-{month:02}-01", f"2023-{month:02}-{last_day}", "80000", "m3", "G1")
        masses = {"produced": "10000", "bitumen": "530", "aggregate": "9470"}
        paper.add(PRODUCTION, (PRODUCTION, 2), date=f"2023-{month:02}-15", **masses)
    return paper


def daily_gas(paper, meter):
    """August 2023 as a download of daily readings, within 1% of its bill."""
    for day in (f"2023-08-{day:02}" for day in range(1, 32)):
        paper.add("download", (BILLS, 2), meter=meter, start=day, end=day, quantity="2600")
    return paper


def shared_hauls():
    paper = thinner().edit(TICKETS, 3, 4, 6, 7, job="").edit(TICKETS, 2, distance="45", distance_basis="logged")
    return paper.edit(TICKETS, 3, date="2024-05-30")


HONEST = {
    "central plant": Scenario(central()),
    "mixed plant": Scenario(mixed()),
    "in place": Scenario(in_place()),
    "two files of a counter that meet": Scenario(counter_logs(central(), "05-27"), {"rows_left_out": "warn"}),
    "metered": Scenario(metered()),
    "heat equation": Scenario(heated()),
    "thinner pavement": Scenario(thinner()),
    "monthly files": Scenario(mixed().by_month()),
    "a job on one day": Scenario(one_day()),
    "the plant's hours as a total": Scenario(season_total(), {"missing_month": "warn"}),
    "a ticket like another plant's": Scenario(second_plant(4)),
    "RAP from the yard": Scenario(own_yard()),
    "stone under another word": Scenario(
        central().edit(PRODUCTION, 2, rap="", aggregate="783.34").edit(TICKETS, 5, material="crushed_rock"),
        {"materials_delivered": "warn"},
    ),
    "laid in the next month": Scenario(laid_in_june()),
    "shut for the winter": Scenario(central().write("shut", "plant,start,end,reason P1,2024-01-01,2024-03-31,Winter")),
    "tickets of SEAM mix": Scenario(seam_tickets(heated())),
    "a kind layer with its source": Scenario(in_place().edit("jobs", 3, layer_coefficient="0.33", layer_source="S-9")),
    "the heat equation, with a reason": Scenario(by_heat(heat_equation_justification="One meter serves two plants")),
    "no RAP or water recorded": Scenario(in_place().edit(PRODUCTION, rap="", water="").drop(TICKETS, material="water")),
    "binder delivered the winter before": Scenario(central().edit(TICKETS, 3, 7, 11, date="2023-12-12")),
    "the same, after a year of hot mix with no tickets": Scenario(
        mixed().edit(TICKETS, 3, 7, 11, date="2023-12-12").add(PRODUCTION, (PRODUCTION, 8), date="2023-06-01", job="")
    ),
    "binder ticketed a month late": Scenario(central().edit(TICKETS, 3, 7, date="2024-06-30")),
    "opening stock": Scenario(
        central().drop(TICKETS, 3).write("counts", f"{COUNT} P1,bitumen,2024-05-01,2024-06-30,30,38.93,6.11,t")
    ),
    "mix loads with no job": Scenario(central().edit(TICKETS, 2, 6, job="")),
    "laid the day after": Scenario(central().edit(LOGS, 2, 3, 4, date="2024-05-21")),
    "bills that share an end date": Scenario(central().edit(BILLS, 2, end="2024-05-09")),
    "a replaced meter": Scenario(central().edit(BILLS, 3, meter="E2")),
    "weighed tickets": Scenario(weighed_tickets()),
    "readings and calibrations": Scenario(own_readings()),
    "telematics": Scenario(
        with_machine(central(), [("2024-05-19", "100"), ("2024-05-27", "109")], type="excavator", job="J1")
    ),
    "telematics beyond a log": Scenario(
        with_machine(central().edit(LOGS, 2, equipment_id="EX-9"), [("2024-05-19", "100"), ("2024-05-21", "107")])
    ),
    "site factors": Scenario(site_factors()),
    "gas for the hot mix": Scenario(bill(mixed(), "natural_gas", "2024-05-01", "2024-06-30", "19000", "therm")),
    "a baseline year by month": Scenario(baseline_by_month()),
    "a baseline month by daily readings": Scenario(
        daily_gas(baseline_by_month().drop(BILLS, start="2023-08-01"), "G1")
    ),
    "a lone one-day bill of gas": Scenario(bill(metered(), "natural_gas", "2022-05-05", "2022-05-05", "9", "m3", "G1")),
    "equal days": Scenario(equal_days()),
    "two shifts in two files": Scenario(two_shifts()),
    "diesel by the load": Scenario(oil_fired(), CONTINGENCY),
    "a season's diesel in one load": Scenario(
        oil_fired().drop(BILLS, 6, 7).edit(BILLS, 5, start="2024-03-20", end="2024-03-20", quantity="30000"),
        CONTINGENCY,
    ),
    "a tank count": Scenario(by_tank_count()),
    "gas in GJ, with a little diesel": Scenario(
        bill(
            metered().edit(BILLS, unit="GJ", **times(0.038, "quantity")),
            "diesel",
            "2024-02-02",
            "2024-02-02",
            "900",
            "L",
        ),
        CONTINGENCY,
    ),
    "SEAM from a stock count": Scenario(
        heated().edit(PRODUCTION, seam="").write("counts", f"{COUNT} A1,seam,2024-06-01,2024-07-31,50,200,37.8,t")
    ),
    "bitumen from purchases": Scenario(
        heated()
        .edit(PRODUCTION, 2, 3, 4, bitumen="")
        .write("counts", f"{COUNT} A1,bitumen,2024-06-01,2024-06-30,,200,,t"),
        CONTINGENCY,
    ),
    "estimated tonnes": Scenario(metered().edit(PRODUCTION, 5, estimated="yes", produced="1960"), CONTINGENCY),
    "no aggregate recorded": Scenario(metered().edit(PRODUCTION, aggregate="")),
    "a month as one row": Scenario(heated().edit(PRODUCTION, 5, **times(3, *MASSES))),
    "interpolated stack tests": Scenario(other_stack_tests(), CONTINGENCY),
    "a diesel burner with a drying rate": Scenario(
        heated().plant("A1", type="batch", burner_fuel="diesel", heat_value_kj=38_600, drying_fuel_per_t_aggregate=6)
    ),
    "shared hauls of a thinner pavement": Scenario(shared_hauls()),
}
