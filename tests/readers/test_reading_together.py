"""A file reads the same alone and beside others."""

import csv
import random
from unittest import mock

import pytest

from assets.inputs import load_project
from readers import read_upload, together
from schemas.reading import Arrival
from tests.readers.reading import project, quick
from tests.support import CASES

CASE = CASES / "vm0039-mixed-plant"
PROJECT = load_project(b'ton = "short"\n' + (CASE / "pavetrace.toml").read_bytes() + b'[plants.P2]\ntype = "cold"')
ODD_CELLS = ["", " ", "Total", "void", "1.234", "1 234", "05/06/2024", "13/06/2024", "45430", "tons", "lb", "1.0", "-"]
ODD_CELLS += ["1e+15", "5 t", "Job: J1", "Page 1", "ton", "7:30", "2024-05-20 08:00", "freight", "(3)", "date", "\r"]


def in_files(name, chance, faults):
    header, *lines = (CASE / "inbox" / name).read_text().splitlines()
    rows = [line.split(",") for line in lines * 2]
    for _ in range(faults):
        row, odd = chance.choice(rows), chance.choice(ODD_CELLS)
        if chance.random() < 0.2:
            row[:] = [cell if cell.replace(".", "").isdigit() else "" for cell in row]
        row[chance.randrange(len(row))] = odd
    parts = ("\n".join([header, *map(",".join, rows[part::3]), ""]).encode() for part in range(3))
    return [
        Arrival(f"{number}-{name}", content, chance.choice(["P1", "P2", None] if faults else ["P1"]))
        for number, content in enumerate(parts)
    ]


@pytest.mark.parametrize("name", quick(sorted(path.name for path in (CASE / "inbox").iterdir()), "utility_bills.csv"))
def test_files_read_together_read_as_they_do_alone(name):
    chance = random.Random(name)
    with mock.patch.object(together, "read_upload", wraps=read_upload) as reader:
        together.read_together(in_files(name, chance, 0), PROJECT)
    assert reader.call_count == 0

    for attempt in range(20):
        files = in_files(name, chance, attempt % 3)
        alone = [read_upload(file.content, file.file, PROJECT, file.plant) for file in files]
        assert together.read_together(files, PROJECT) == alone, files


SITE = project(
    'ton = "short"\nreading.mixes.FB-25 = "fsb"\nreading.distances = [{supplier = "Acme", distance = 9, unit = "mi"}]\n'
    '[plants.P2]\ntype = "cold"'
)
EXPORTS = [
    (
        "Ticket #,Date,Time Out,Truck,Job #,Product Code,Product Desc,Gross (lb),Tare (lb),Net (lb),Miles,Status",
        "{n},05/{day}/2024,7:{day},T-{n},J1,FB-25,Base,70{day}0,26000,44{day}0,9.5,OK",
    ),
    ("Ticket,Date,Supplier,Material,Gross,Tare,Net Tons,Tx,FOB", '{n},5/{day}/24,Acme,AC,"72,000",28000,22,A,D'),
    (
        "Date,Job,Mix,JMF,Tons Produced,RAP Tons,AC %,Water Gal,Run Hrs",
        "05/{day}/2024,J1,FB-25,25-1,500,470,2.3,2600,8",
    ),
    ("Meter,Service,From,To,Usage,Unit,Cost", "E{n},Electric,05/01/2024,05/{day}/2024,4000,kWh,510.25"),
    ("Ticket,Date,Supplier,Material,Net (lb),Net Tons", "{n},5/{day}/24,Acme,AC,44000,22"),
    ("Ticket,Date,Supplier,Material,Gross,Tare,Net,Qty,Unit", "{n},5/{day}/24,Acme,AC,72000,28000,44000,22,Ton"),
    ("\ufeffSlip No,Date,Product,Gallons,Price/Gal,Delivered To", "{n},05/{day}/2024,Dyed ULSD,410,3.41,Réservoir"),
    ("Meter,Service,From,To,kWh,Previous,Rate", "E{n},Electric,05/01/2024,05/{day}/2024,4000,7100,GS-2"),
    ("Date,Job,Unit No,Equipment Type,Hours", "05/{day}/2024,J1,P{n},Paver,7"),
]
ODD_CODES = ["V", "X", "Hold", "Rejected", "-22", "900", "Diesel", "05/02/2024", '"12,5"', "Sand", "P2", "Export", "0"]
ODD_CODES += ["Void", "KILL", "(900)", "5", "DEF", "kWh", "Off Peak"]


def exported(header, line, chance, faults):
    files = [[next(csv.reader([line.format(n=4 * part + n, day=11 + n)])) for n in range(4)] for part in range(4)]
    for _ in range(faults):
        rows, at, odd = (
            chance.choice(files),
            chance.randrange(header.count(",") + 1),
            chance.choice(ODD_CELLS + ODD_CODES),
        )
        for row in rows if chance.random() < 0.3 else [chance.choice(rows)]:
            row[at] = odd.strip('"')
    lines = [[",".join(f'"{cell}"' if "," in cell else cell for cell in row) for row in rows] for rows in files]
    return [
        Arrival(f"{n}.csv", "\r\n".join([header, *each, ""]).encode(), ("P1", "P2")[n % 2])
        for n, each in enumerate(lines)
    ]


@pytest.mark.parametrize("attempts", quick((1, 6), 1))
@pytest.mark.parametrize(("header", "line"), EXPORTS, ids=range(len(EXPORTS)))
def test_operators_exports_are_read_together_and_as_they_are_alone(header, line, attempts):
    chance = random.Random(header)
    with mock.patch.object(together, "read_upload", wraps=read_upload) as reader:
        together.read_together(exported(header, line, chance, 0), SITE)
    assert reader.call_count == 0
    for attempt in range(attempts):
        files = exported(header, line, chance, (attempt + 1) % 3)
        site = SITE.model_copy(update={"date_order": "mdy"}) if attempt % 2 else SITE
        assert together.read_together(files, site) == [read_upload(f.content, f.file, site, f.plant) for f in files], (
            files
        )
