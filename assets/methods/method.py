"""What a crediting method is to the shared stages."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from assets.methods.factor_book import FactorBook
from ledger.database import Database
from schemas.project import Project


@dataclass(frozen=True)
class Departure:
    """A setting or factor that replaces the method's own, and the project as it would be without it."""

    name: str
    value: str
    source: str | None
    source_key: str  # where in the project file the source goes
    without: Project
    plant: str | None = None  # where it bears on one plant only


@dataclass(frozen=True)
class Mix:
    name: str
    is_hot: bool  # it takes a share of the plant's fuel
    family: str  # of the bands for its recipe: recipe.<family>.<material> in a screens.csv
    stock_dosed: tuple[str, ...] = ()  # materials whose blank cells a stock count may fill
    stocked: tuple[str, ...] = ()  # materials whose surplus it bears, even where its cells are blank
    priced: tuple[str, ...] = ()  # materials whose surplus its method can price


@dataclass(frozen=True)
class Method:
    """A folder under assets/methods/ with a method.py that gives one of these as METHOD. Beside that file:

    lines/         SQL that ends in <name>_charges: records, quantities and the factors that price them. Factors
                   worked out from records go in <name>_factors and <name>_factor_inputs
    verdicts/      SQL that reads `line_totals` and makes <name>_units
    holds/         SQL that makes <name>_touches, which maps `scopes` to units
    recalculation  a module whose `emissions` is the second calculation
    report         a module whose PART is its section of the monitoring report

    and where it needs them:

    rules/, facts/      its own checks, and the tables that they share
    one_record/         SQL that ends in <name>_facts: what no second record bears out
    results/, details/  each query is a table of the results: at the top level, or under methods.<name>
    questions           a module whose QUESTIONS word its rules' findings
    macros.sql, screens.csv
    """

    name: str
    title: str
    folder: Path
    mixes: tuple[Mix, ...]  # those that it credits. SQL asks with is_<name>_mix(mix)
    prepare: Callable[[Database, FactorBook], None]  # offers its factors, and loads `tables`
    tables: tuple[str, ...] = ()
    departures: Callable[[Project], Iterable[Departure]] = lambda _: ()
    position: int = 100  # in results and reports

    def module(self, name: str) -> Any:
        return import_module(f"assets.methods.{self.folder.name}.{name}")
