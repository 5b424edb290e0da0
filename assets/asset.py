"""What an asset is: steps that make tables from the tables that they name."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from assets.inputs import Inputs
from ledger.database import Database
from ledger.files import Digests
from ledger.store import Store
from ledger.tables import Query, in_order

Progress = Callable[[str], None]

# Small tables that macros read as variables of the same name. Unlike subqueries, those are planned as constants.
CONSTANTS = {
    "settings": "select settings from settings",
    "screens": "select map(list(name), list({'low': low, 'high': high})) from screens",
    "parameters": """
        select map(list(name), list({'key': key, 'value': value})) from parameters where valid_to = '9999-12-31'
    """,
}


@dataclass(frozen=True)
class Place:
    """Where a calculation keeps what it works out."""

    cache: Path
    store: Store | None = None  # to publish to; without one, the run's folder is made in the cache
    digests: Digests = field(default_factory=Digests)
    progress: Progress = lambda _: None
    on_published: Callable[[], None] = lambda: None  # before the reports are written
    borrowed: Path | None = None  # another cache, whose typed records may be read but not changed


@dataclass(frozen=True)
class Work:
    """What a step in Python is given. Of `inputs` it may use only what the tables that it reads stand for."""

    db: Database
    inputs: Inputs
    place: Place = field(default_factory=lambda: Place(Path()))
    folder: Path = field(default_factory=Path)  # the asset's own, for files that are no tables
    files: dict[str, list[Path]] = field(default_factory=dict)  # tables that a step has put in Parquet itself


@dataclass(frozen=True)
class Step:
    """Python in the place of a query."""

    makes: tuple[str, ...]
    reads: frozenset[str]
    run: Callable[[Work], None]
    form: str = "table"
    calls: frozenset[str] = frozenset()  # the macros that its SQL uses


Part = Query | Step


def step(makes: str, reads: str = "", queries: Iterable[Query] = ()) -> Callable[[Callable[[Work], None]], Step]:
    """Names are parted by spaces. What the `queries` that it runs read is added to `reads`."""
    made, ran = tuple(makes.split()), list(queries)
    read = frozenset(reads.split()).union(*(query.reads for query in ran)) - set(made)
    return lambda run: Step(made, read, run, calls=frozenset().union(*(query.calls for query in ran)))


@dataclass(frozen=True)
class Asset:
    """Its value is the tables that other assets read, and those in `shows`. The rest are private to it."""

    key: str
    group: str
    description: str
    parts: Sequence[Part]
    shows: tuple[str, ...]  # the first is the table whose columns and rows Dagster shows
    kind: str = "duckdb"
    is_source: bool = False  # it looks at the project as it is now, so it is worked out every time
    publishes: bool = False  # so is this, and only from values that are all up to date


def make(part: Part, work: Work) -> None:
    if isinstance(part, Step):
        part.run(work)
    else:
        part.create(work.db)
    set_constants(work.db, part.makes)


def set_constants(db: Database, tables: Iterable[str]) -> None:
    for table in CONSTANTS.keys() & tables:
        db.execute(f"set variable {table} = ({CONSTANTS[table]})")


def outside(parts: Iterable[Part]) -> frozenset[str]:
    """The tables that these parts read and do not make."""
    listed = list(parts)
    return frozenset().union(*(part.reads for part in listed)) - {table for part in listed for table in part.makes}


def needed(parts: Iterable[Part], wanted: Iterable[str]) -> list[Part]:
    """Those of the parts that the wanted tables rest on, in order."""
    made_by = {table: part for part in parts for table in part.makes}
    found: dict[tuple[str, ...], Part] = {}
    waiting = sorted(wanted)
    while waiting:
        part = made_by.get(waiting.pop())
        if part and part.makes not in found:
            found[part.makes] = part
            waiting += sorted(part.reads)
    return in_order(found.values(), outside(found.values()))


@contextmanager
def trial(
    work: Work, parts: Sequence[Part], instead: Mapping[str, str] | None = None, inputs: Inputs | None = None
) -> Iterator[None]:
    """Make these tables again, some from other queries or with other inputs. Meanwhile `main.` names the run's own."""
    db, instead = work.db, instead or {}
    db.execute("create schema trial; set search_path = 'trial,main'")
    try:
        for part in parts:
            source = instead.get(part.makes[0])
            make(replace(part, source=source) if source and isinstance(part, Query) else part, _with(work, inputs))
        yield
    finally:
        db.execute("reset search_path; drop schema trial cascade")
        set_constants(db, (table for part in parts for table in part.makes))


def _with(work: Work, inputs: Inputs | None) -> Work:
    return replace(work, inputs=inputs) if inputs else work
