"""A made-up producer's monthly files, from a seed. Each plant makes hot mix and serves two cold jobs a month.

They are shaped as exports are: the trade's headers, pounds and short tons, US dates, product codes, and no plant.
"""

import calendar
import itertools
import random
from collections.abc import Iterator
from pathlib import Path

import tomlkit

MOST_PLANTS = 50
TICKETS_PER_PLANT_YEAR = 20_000
LAST_YEAR = 2025
ELECTRICITY_KG_PER_KWH = 0.42

MIX_CODES = {"FB-25": "fsb", "SP-12.5": "hma"}
PRODUCTS = {"PG 64-22": "bitumen", "Type I/II": "cement", "Millings": "rap", "57s": "crushed_rock"}
SUPPLY_MILES = {"Example Terminal": 38, "Example Cement": 24, "Example Milling": 3, "Example Quarry": 9}
HEADERS = {
    "jobs": "Job #,Process,Project Type,Haul Distance (mi),State",
    "production": "Date,Job #,Mix Code,Tons Produced,AC (tons),Cement (tons),RAP (tons),Stone (tons),Water (tons),"
    "Mix Temp (F)",
    "tickets": "Ticket #,Date,Time Out,Truck ID,Job #,Product Code,Gross (lb),Tare (lb),Net (lb),Miles",
    "deliveries": "BOL #,Ship Date,Supplier,Product,Net Tons",
    "bills": "Meter #,Service,Service From,Service To,Usage,UOM",
    "hours": "Date,Job #,Unit #,Equipment Type,Hours",
}

_WORKING_DAYS = range(3, 23)
_RECIPES = {"FB-25": (0.025, 0.01, 0.955, 0.0, 0.01), "SP-12.5": (0.05, 0.0, 0.2, 0.75, 0.0)}  # PRODUCTS, then water
_LOAD_LB = 46_000
_SCALE_STEP_LB = 20


def write_project(folder: Path, tickets: int, seed: int = 1) -> None:
    """About `tickets` tickets: more plants first, then more years."""
    plant_years = max(1, round(tickets / TICKETS_PER_PLANT_YEAR))
    plants = [f"P{number:02}" for number in range(1, min(plant_years, MOST_PLANTS) + 1)]
    write_project_file(folder, plants)
    for plant in plants:
        for year in range(LAST_YEAR + 1 - plant_years // len(plants), LAST_YEAR + 1):
            for month in range(1, 13):
                write_month(folder, plant, year, month, seed)


def write_project_file(folder: Path, plants: list[str]) -> None:
    legs = dict.fromkeys(MIX_CODES.values(), "to_site") | dict.fromkeys(PRODUCTS.values(), "to_plant")
    settings = {
        "name": "Made-up producer",
        "code": "BENCH",
        "ton": "short",
        "date_order": "mdy",
        "factors": [{"name": "electricity", "value": ELECTRICITY_KG_PER_KWH, "unit": "kg/kWh", "source": "Made up"}],
        "plants": {plant: {"type": "drum", "country": "US"} for plant in plants},
        "reading": {
            "columns": {"Stone (tons)": "crushed_rock (short_ton)"},
            "mixes": MIX_CODES,
            "materials": PRODUCTS,
            "legs": legs,
            "distances": [
                {"supplier": supplier, "distance": miles, "unit": "mi", "basis": "one_way"}
                for supplier, miles in SUPPLY_MILES.items()
            ],
        },
    }
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "pavetrace.toml").write_text(tomlkit.dumps(settings), encoding="utf-8")


def write_month(folder: Path, plant: str, year: int, month: int, seed: int = 1) -> None:
    inbox = folder / "inbox" / plant
    inbox.mkdir(parents=True, exist_ok=True)
    for name, content in month_files(plant, year, month, seed).items():
        (inbox / name).write_bytes(content)


def month_files(plant: str, year: int, month: int, seed: int = 1) -> dict[str, bytes]:
    rows = {export: [header] for export, header in HEADERS.items()}
    for export, row in _month(random.Random(f"{seed} {plant} {year} {month}"), plant, year, month):
        rows[export].append(row)
    return {f"{year}-{month:02}-{export}.csv": "\r\n".join([*lines, ""]).encode() for export, lines in rows.items()}


def with_new_product(files: dict[str, bytes], code: str) -> dict[str, bytes]:
    """The same month, with its stone under a code that the project has yet to be told of."""
    return {name: content.replace(b",57s,", f",{code},".encode()) for name, content in files.items()}


def _month(chance: random.Random, plant: str, year: int, month: int) -> Iterator[tuple[str, str]]:
    jobs = [f"{plant}-{year}-{month:02}{letter}" for letter in "AB"]
    miles = {job: round(chance.uniform(4, 15), 1) for job in [*jobs, ""]}
    for job, project_type in zip(jobs, ("Roadway", "Patching"), strict=True):
        yield "jobs", f"{job},CCPR,{project_type},{miles[job]},MD"
    numbers = itertools.count(int(f"{plant[1:]}{year % 100:02}{month:02}0000"))  # no two plants share a ticket number
    hot_mix_lb = 0
    for day in (f"{month:02}/{number:02}/{year}" for number in _WORKING_DAYS):
        used_lb = [0] * len(PRODUCTS)
        for job, code in zip([*jobs, ""], ("FB-25", "FB-25", "SP-12.5"), strict=True):
            loads_lb = [_weighed(chance.uniform(42_000, 50_000)) for _ in range(10 if job else 20)]
            for turn, net_lb in enumerate(loads_lb):
                tare_lb, time = _weighed(chance.uniform(26_000, 29_000)), f"{6 + turn // 2}:{chance.randrange(60):02}"
                load = f"T-{chance.randint(11, 30)},{job},{code},{tare_lb + net_lb},{tare_lb},{net_lb},{miles[job]}"
                yield "tickets", f"{next(numbers)},{day},{time},{load}"
            recipe_lb = [_weighed(sum(loads_lb) * share) for share in _RECIPES[code]]
            recipe_lb[2] += sum(loads_lb) - sum(recipe_lb)
            masses = ",".join(map(_tons, (sum(loads_lb), *recipe_lb)))
            yield "production", f"{day},{job},{code},{masses},{'' if job else chance.randint(298, 320)}"
            used_lb = [before + mass_lb for before, mass_lb in zip(used_lb, recipe_lb, strict=False)]
            hot_mix_lb += 0 if job else sum(loads_lb)
            for machine in ("Paver", "Roller") if job else ("Loader",):
                yield "hours", f"{day},{job},{machine}-{job or plant},{machine},{chance.randint(3, 6)}"
        for supplier, product, mass_lb in zip(SUPPLY_MILES, PRODUCTS, used_lb, strict=True):
            count = mass_lb // _LOAD_LB + 1
            each_lb = _weighed(mass_lb / count)
            for net_lb in (*[each_lb] * (count - 1), mass_lb - each_lb * (count - 1)):
                yield "deliveries", f"{next(numbers)},{day},{supplier},{product},{_tons(net_lb)}"
    period = f"{month:02}/01/{year},{month:02}/{calendar.monthrange(year, month)[1]}/{year}"
    yield "bills", f"E-{plant},Electric,{period},{chance.randint(40_000, 50_000)},kWh"
    yield "bills", f"G-{plant},Natural Gas,{period},{hot_mix_lb / 2000 * chance.uniform(2.4, 2.6):.0f},therms"


def _weighed(mass_lb: float) -> int:
    return round(mass_lb / _SCALE_STEP_LB) * _SCALE_STEP_LB


def _tons(mass_lb: int) -> str:
    return f"{mass_lb / 2000:.2f}" if mass_lb else ""
