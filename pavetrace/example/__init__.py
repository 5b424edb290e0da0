"""A made-up contractor's year, generated from a seed."""

from importlib.resources import files
from pathlib import Path
from random import Random

from pavetrace.example import air, cold_plant, drum_plant, in_place, seam_plant
from pavetrace.example.papers import write_bills
from pavetrace.example.paperwork import Paperwork

# Each adds its records to the paperwork. Each has its own random stream, so a new one changes none of the others.
SOURCES = (cold_plant, drum_plant, in_place, seam_plant, air)


def write_example(folder: Path, seed: int = 2025) -> None:
    """Write pavetrace.toml and inbox/. One seed always gives the same bytes."""
    paperwork = Paperwork()
    for source in SOURCES:
        source.add_records(paperwork, Random(f"{seed} {source.__name__}"))
    paperwork.write(folder / "inbox")
    write_bills(paperwork, folder / "inbox")
    (folder / "pavetrace.toml").write_bytes(files(__name__).joinpath("project.toml").read_bytes())
