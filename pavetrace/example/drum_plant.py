"""Ridgeway, a drum plant in Pennsylvania: hot and warm mix for sale, and cold mix for two jobs."""

from datetime import date
from random import Random

from pavetrace.example.central_plant import add_cold_mix_day, add_loader_day
from pavetrace.example.jobs import Job, batch_weights
from pavetrace.example.meters import Meter, add_bills, add_calibration, add_readings
from pavetrace.example.paperwork import YEAR, Paperwork, working_days
from pavetrace.example.trucks import Trucks

PLANT = "Ridgeway"
JOBS = (
    Job("25-105", "ccpr", "fsb", "roadway", "PA", (6, 23), 10, 1010, 9.5, 9.5, "one_way"),
    Job("25-110", "ccpr", "emulsion", "roadway", "PA", (9, 8), 8, 890, 7, 7, "logged"),
)
_SURFACED_JOB, _SURFACING_DAYS = JOBS[0], working_days(date(YEAR, 7, 14), 3)
_WARM_MIX_MONTHS = (7, 8, 9)
_HOT_RECIPE = {"bitumen": 0.045, "rap": 0.2, "sand": 0.12}
_OUTLET_F = {"hma": 312, "wma": 264}
_SUPPLIER_MILES = {"bitumen": 41, "emulsion": 41, "cement": 19, "rap": 6, "crushed_rock": 4.5, "sand": 12}
_KWH_PER_TON = {"hma": 3.1, "wma": 3.0, "fsb": 1.9, "emulsion": 1.4}
_POWER = Meter(PLANT, "E-2096", "electricity", "kWh", 210, _KWH_PER_TON, reading_day=9)
_GAS = Meter(PLANT, "G-5518", "natural_gas", "therm", 14, {"hma": 2.5, "wma": 2.0}, reading_day=20)


def add_records(paperwork: Paperwork, random: Random) -> None:
    trucks = Trucks(paperwork, random, PLANT, PLANT)
    cold_days = {day: job for job in JOBS for day in job.days}
    for job in JOBS:
        job.register(paperwork, plant=PLANT)
    for day in sorted({*working_days(date(YEAR, 4, 8), 54, step=3), *_SURFACING_DAYS, *cold_days}):
        if day in cold_days:
            add_cold_mix_day(trucks, cold_days[day], day, _SUPPLIER_MILES)
        else:
            _add_hot_mix_day(trucks, day)
    trucks.count_stock("bitumen", "emulsion", "cement")
    add_readings(paperwork, _POWER, add_bills(paperwork, _POWER, random), random)
    add_bills(paperwork, _GAS, random)
    add_calibration(paperwork, PLANT, "Truck scale")
    # A question to answer: one month's export has its own word for the moisture, which moves no credit.
    paperwork.own_headers[f"{PLANT}/{YEAR}-10-production.csv", "moisture_pct"] = "Pile damp"


def _add_hot_mix_day(trucks: Trucks, day: date) -> None:
    random = trucks.random
    mix = "wma" if day.month in _WARM_MIX_MONTHS else "hma"
    tons, job = round(random.uniform(700, 1150), 2), None
    if day in _SURFACING_DAYS:
        job = _SURFACED_JOB.name
        tons = trucks.to_site(day, job, mix, tons, _SURFACED_JOB.haul_mi, _SURFACED_JOB.distance_basis)
    weights = batch_weights(tons, _HOT_RECIPE, "crushed_rock", random)
    trucks.draw_stock(day, weights, _SUPPLIER_MILES)
    add_loader_day(trucks, day, tons)
    trucks.paperwork.add(
        PLANT,
        "production",
        date=day,
        plant=PLANT,
        job=job,
        mix=mix,
        produced=tons,
        unit="short_ton",
        mix_temp=_OUTLET_F[mix] + random.randint(-6, 6),
        temp_unit="F",
        moisture_pct=round(random.uniform(3.6, 5.2), 1),
        **weights,
    )
