"""Millbrook, a cold central plant in Maryland."""

from random import Random

from pavetrace.example.central_plant import add_cold_mix_day
from pavetrace.example.jobs import Job
from pavetrace.example.meters import Meter, add_bills, add_calibration, add_readings
from pavetrace.example.paperwork import Paperwork
from pavetrace.example.trucks import Trucks

PLANT = "Millbrook"
JOBS = (
    Job("25-101", "ccpr", "fsb", "roadway", "MD", (3, 25), 12, 980, 11.5, 14, "logged"),
    Job("25-102", "ccpr", "fsb", "patching", "MD", (5, 6), 8, 330, 17, 18, hours_route="labor_hours"),
    Job("25-104", "ccpr", "emulsion", "patching", "MD", (6, 16), 7, 310, 38, 47, "one_way"),
    Job("25-106", "ccpr", "fsb", "parking_lot", "MD", (7, 21), 6, 720, 8, 9, hours_route="labor_hours"),
    # A full crew for a few loads a day, far away: this job fails additionality.
    Job("25-109", "ccpr", "emulsion", "patching", "MD", (8, 26), 3, 62, 58, 31),
    Job("25-112", "ccpr", "fsb", "roadway", "MD", (9, 24), 14, 940, 13, 16, "logged", "hours", 131, 0.31),
)
_SUPPLIER_MILES = {"bitumen": 34, "emulsion": 34, "cement": 27, "rap": 7.5}
_POWER = Meter(PLANT, "E-4471", "electricity", "kWh", 95, {"fsb": 1.9, "emulsion": 1.4}, reading_day=14)


def add_records(paperwork: Paperwork, random: Random) -> None:
    trucks = Trucks(paperwork, random, PLANT, PLANT)
    for job in JOBS:
        job.register(paperwork, plant=PLANT)
        for day in job.days:
            add_cold_mix_day(trucks, job, day, _SUPPLIER_MILES)
    # The cement silo was not counted, so what is left in it is deducted.
    trucks.count_stock("bitumen", "emulsion")
    add_readings(paperwork, _POWER, add_bills(paperwork, _POWER, random), random)
    add_calibration(paperwork, PLANT, "Truck scale")
    # An everyday slip: one ticket was typed in twice.
    paperwork.add(PLANT, "manifests", **next(row for row in paperwork.rows(PLANT, "manifests") if row.get("job")))
