"""A file reads the same alone and beside others."""

import random
from unittest import mock

import pytest

from assets.inputs import load_project
from readers import read_upload, together
from schemas.reading import Arrival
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


@pytest.mark.parametrize("name", sorted(path.name for path in (CASE / "inbox").iterdir()))
def test_files_read_together_read_as_they_do_alone(name):
    chance = random.Random(name)
    with mock.patch.object(together, "read_upload", wraps=read_upload) as reader:
        together.read_together(in_files(name, chance, 0), PROJECT)
    assert reader.call_count == 1

    for attempt in range(20):
        files = in_files(name, chance, attempt % 3)
        alone = [read_upload(file.content, file.file, PROJECT, file.plant) for file in files]
        assert together.read_together(files, PROJECT) == alone, files
