"""From the records that count to each method's ledger lines, and their totals."""

from collections.abc import Iterable
from pathlib import Path

from assets.asset import Asset, Work, step
from assets.methods.factor_book import FactorBook
from assets.methods.registry import METHODS, MIXES
from assets.methods.settings import load_screens, load_settings, stamp_project
from factor_sources.published import warming_potential
from ledger.database import fetch, literal, read_sql
from ledger.tables import Query, load_queries, parse_queries
from schemas.vocabulary import MATERIALS

_FOLDER = Path(__file__).parent
PRICED = (*(f"{method.name}_lines" for method in METHODS), "ledger_totals")  # the assets that hold lines
_CHARGE_COLUMNS = (
    "method, credit_unit, plant, job, month, side, source, equation, item, note, basis, gas, "
    "quantity::double as quantity, unit, share::double as share, factors, needs, record_id, row"
)
_BOOK: tuple[str, ...] = ("listed_factors", "parameters", "lookup", "replaced_factors", "site_factors")
_BOOK += tuple(table for method in METHODS for table in method.tables)


@step(" ".join(_BOOK), "project named_plants machine_types")
def open_factor_book(work: Work) -> None:
    inputs, plants = work.inputs, [row["plant"] for row in fetch(work.db, "from named_plants")]
    book = FactorBook(inputs.project, inputs.library, inputs.egrid_years, plants)
    book.parameters(warming_potential(inputs.library, inputs.project.gwp, gas) for gas in ("ch4", "n2o"))
    for method in METHODS:
        method.prepare(work.db, book)
    book.load(work.db, "listed_factors")


def pricing_assets() -> list[Asset]:
    own = {method.name: load_queries(method.folder / "lines") for method in METHODS}
    stored = parse_queries({f"{name}_lines": _lines_of(name) for name in own})
    verdicts = [query for method in METHODS for query in load_queries(method.folder / "verdicts")]
    totals = [
        *_unions({query.name for queries in own.values() for query in queries}),
        *load_queries(_FOLDER / "totals"),
    ]
    settings = [stamp_project, load_settings, load_screens]
    activity = "What was made, used, hauled, burned and run, in the shapes that the methods share."
    differences = "Where two records of one thing differ: deliveries and use, bills and readings."
    return [
        Asset(
            "project_settings", "sources", "The project file and the decisions.", settings, ("plants",), "file", True
        ),
        Asset("activity", "quantify", activity, load_queries(_FOLDER / "activity"), ("batches",)),
        Asset("unreconciled", "quantify", differences, load_queries(_FOLDER / "unreconciled"), ("stock_surpluses",)),
        Asset("factor_book", "quantify", "Which cited factor prices what.", [open_factor_book], ("listed_factors",)),
        *(
            Asset(lines.name, "quantify", method.title, [*own[method.name], lines], (lines.name,))
            for method, lines in zip(METHODS, stored, strict=True)
        ),
        Asset("ledger_totals", "quantify", "The lines, priced and summed.", [*totals, *verdicts], ("line_totals",)),
    ]


def macros() -> str:
    """Those that follow from the mixes' traits, the shared ones, then each method's."""

    def one_of(name: str, words: Iterable[str]) -> str:
        return f"create macro {name}(word) as word in ({', '.join(map(literal, words))});\n"

    paths = (folder / "macros.sql" for folder in (_FOLDER, *(method.folder for method in METHODS)))
    return "".join(
        [
            one_of("is_material", MATERIALS),
            one_of("is_mix", (mix.name for mix in MIXES)),
            one_of("is_hot", (mix.name for mix in MIXES if mix.is_hot)),
            one_of("is_credited_mix", (mix.name for mix, method in MIXES.items() if method)),
            *(one_of(f"is_{method.name}_mix", (mix.name for mix in method.mixes)) for method in METHODS),
            *(read_sql(path) for path in paths if path.exists()),
        ]
    )


def of_each_method(table: str) -> str:
    return " union all by name ".join(f"select '{each.name}' as method, * from {each.name}_{table}" for each in METHODS)


def _lines_of(method: str) -> str:
    # A record with no quantity or no date makes no line: the checks report it and hold what it touches.
    return (
        "-- One row for each ledger line, before pricing.\n-- form: file\n"
        f"select {_CHARGE_COLUMNS} from {method}_charges where quantity is not null and month is not null"
    )


def _unions(made: set[str]) -> list[Query]:
    def derived(table: str) -> list[str]:
        own = (name for method in METHODS if (name := f"{method.name}_{table}") in made)
        return [f"unreconciled_{table}", *own]

    factors = ["from listed_factors", *(f"select *, 'records' as source from {name}" for name in derived("factors"))]
    sources: dict[str, Path | str] = {
        "charges": "-- One row for each ledger line.\n-- form: view\n"
        + " union all ".join(f"from {method.name}_lines" for method in METHODS),
        "factors": "-- One row for each factor.\n" + " union all by name ".join(factors),
        "factor_inputs": "-- One row for each record that a factor was worked out from.\n"
        + " union all by name ".join(f"from {name}" for name in derived("factor_inputs")),
        "method_units": f"-- One row for each credit unit.\n{of_each_method('units')}",
    }
    return parse_queries(sources)
