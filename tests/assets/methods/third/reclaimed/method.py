"""A made-up method: a tonne of "reclaimed" mix stands for 50 kg CO2e, less 400 kg for each tonne of its bitumen."""

from pathlib import Path

from assets.methods.method import Method, Mix
from factor_sources.library import Factor


def prepare(db, book):
    book.parameters([Factor("avoided", 50, "kg/t", "Made up"), Factor("binder", 400, "kg/t", "Made up")])


METHOD = Method("reclaimed", "A made-up method", Path(__file__).parent, (Mix("reclaimed", False, "cold"),), prepare)
