"""The clean, made-up projects that the scenarios start from."""

from typing import NamedTuple

from tests.assets.quality.paperwork import Paperwork

PRODUCTION, TICKETS, LOGS, BILLS, TESTS = "production", "manifests", "equipment_logs", "utility_bills", "stack_tests"
COUNT = "plant,item,start,end,opening,received,closing,unit"
JUNE, JULY = "A1 2024-06", "A1 2024-07"


class Scenario(NamedTuple):
    """A project, all the rules that it trips with their severities, and all the units held."""

    paper: Paperwork
    rules: dict = {}  # noqa: RUF012
    held: tuple = ()


def central():
    """J1 (fsb, rows 2 to 4) and J2 (emulsion, rows 5 to 7) from plant P1, in May and June 2024."""
    return Paperwork("vm0039-central-plant")


def mixed():
    """The same, at a plant that also makes hot mix (rows 8 to 13)."""
    return Paperwork("vm0039-mixed-plant")


def in_place():
    """R1 (rows 2 and 3) and R2, recycled in place in August and September 2024."""
    paper = Paperwork("vm0039-in-place")
    for file in list(paper.files):
        paper.drop(file, job="R3")
    return paper


def metered():
    """Plant A1: three baseline years (rows 2 to 4), and SEAM mix in June (5 to 7) and July 2024."""
    return Paperwork("seam-metered").edit(PRODUCTION, 9, mix_temp="140")


def heated():
    """Plant A1 by the heat equation: June (rows 2 to 4) and July 2024."""
    return Paperwork("seam-heat-equation").edit(PRODUCTION, 6, mix_temp="140")


def thinner():
    return Paperwork("seam-thinner-pavement")


def times(factor, *columns):
    return dict.fromkeys(columns, lambda amount: amount * factor)


def bill(paper, energy, start, end, quantity, unit, meter="T1"):
    return paper.add(BILLS, (BILLS, 2), meter=meter, energy=energy, start=start, end=end, quantity=quantity, unit=unit)


def oil_fired():
    """`metered`, on diesel, which in 2024 is delivered by the load."""
    paper = metered().drop(BILLS, 5, 6).edit(BILLS, energy="diesel", unit="L")
    for day in ("05-28", "06-15", "07-10"):
        bill(paper, "diesel", f"2024-{day}", f"2024-{day}", "26000", "L")
    return paper


def with_machine(paper, readings, **assigned):
    """A machine with telematics: (day, lifetime hours) readings."""
    for day, hours in readings:
        paper.add("counters", date=day, equipment_id="EX-9", lifetime_hours=hours)
    if assigned:
        paper.settings["equipment"] = {"EX-9": assigned}
    return paper


def counter_logs(paper, second_from):
    """A roller's counter, which gains 8 hours a day, as two files of logs. The first ends on 27 May."""
    for file, first in (("counter-a", 24), ("counter-b", int(second_from[-2:]))):
        for day in range(first, first + 4):
            cells = {"date": f"2024-05-{day}", "job": "J1", "equipment_id": "RO-9", "type": "roller"}
            paper.add(file, **cells, hours=str(5000 + 8 * day))
    return paper


def hot_meters(paper, *meters):
    paper.settings["plants"]["P1"]["hot_mix_meters"] = dict.fromkeys(meters, "Wiring diagram 4")
    return paper


def with_factor(paper, name, value, unit, **more):
    factor = {"name": name, "value": value, "unit": unit, "source": "Made up", "uncertainty_pct": 5} | more
    paper.settings.setdefault("factors", []).append(factor)
    return paper
