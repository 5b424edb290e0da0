"""Every asset of a run. Their order is stated nowhere: it follows from the tables that their steps read."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cache

import duckdb

from assets.air import inventory_assets
from assets.asset import Asset, Part, needed, outside
from assets.ingest.stage import ingest_assets
from assets.inputs import software_digest
from assets.methods.registry import record_kinds
from assets.methods.stage import macros, pricing_assets
from assets.mixes.stage import mix_assets
from assets.quality.stage import MACROS, quality_assets
from assets.reporting.stage import reporting_assets
from ledger.database import SQL, Database, read_sql
from ledger.files import digest_of
from ledger.tables import Query, in_order


class Graph:
    def __init__(self, assets: Iterable[Asset]) -> None:
        listed = [replace(asset, parts=[_with_constants(part) for part in asset.parts]) for asset in assets]
        self.parts = in_order(part for asset in listed for part in asset.parts)
        views = [part for part in self.parts if part.form == "view"]
        self.owners = {
            table: asset.key for asset in listed for part in asset.parts if part.form != "view" for table in part.makes
        }
        # A view is worked out by whichever asset reads it.
        self.plans = {
            asset.key: needed([*views, *asset.parts], (table for table, key in self.owners.items() if key == asset.key))
            for asset in listed
        }
        self.reads = {key: sorted(outside(plan)) for key, plan in self.plans.items()}
        self.inputs = {key: sorted({self.owners[table] for table in tables}) for key, tables in self.reads.items()}
        by_key = {asset.key: asset for asset in listed}
        nodes = (Query(key, "", frozenset(inputs), frozenset()) for key, inputs in self.inputs.items())
        self.assets = {node.name: by_key[node.name] for node in in_order(nodes)}
        read = {table for tables in self.reads.values() for table in tables}
        self.stored = {
            key: sorted({*asset.shows, *(table for table in read if self.owners[table] == key)})
            for key, asset in self.assets.items()
        }

    def upstream(self, key: str) -> list[str]:
        """All that the asset rests on, in order."""
        found = {key}
        for each in reversed(self.assets):
            found |= set(self.inputs[each] if each in found else ())
        return [each for each in self.assets if each in found - {key}]

    def code_version(self, key: str) -> str:
        queries = [part.sql for part in self.plans[key] if isinstance(part, Query)]
        # A step in Python may run any query or read any factor file.
        code = software_digest() if len(queries) < len(self.plans[key]) else duckdb.__version__
        return digest_of([queries, code, all_macros(), read_sql(SQL / "macros.sql")])[:12]


@cache
def graph() -> Graph:
    ingest, pricing = ingest_assets(record_kinds()), pricing_assets()
    return Graph(
        [*ingest, *pricing, *inventory_assets(), *mix_assets(), *quality_assets(ingest, pricing), *reporting_assets()]
    )


@cache
def all_macros() -> str:
    return macros() + MACROS.read_text(encoding="utf-8")


def define_macros(db: Database) -> None:
    db.execute(all_macros())


def constants_of(part: Part) -> set[str]:
    """The tables that it reads through macros."""
    return {table for macro in part.calls for table in _constants_by_macro().get(macro, ())} - set(part.makes)


def _with_constants(part: Part) -> Part:
    return replace(part, reads=part.reads | constants_of(part))


@cache
def _constants_by_macro() -> dict[str, set[str]]:
    """A macro reads a table through the variable of its name, or through an earlier macro."""
    found: dict[str, set[str]] = {}
    for name, body in re.findall(r"create macro (\w+)\((.*?);$", all_macros(), re.DOTALL | re.MULTILINE):
        through = (found.get(called, set()) for called in re.findall(r"(\w+)\(", body))
        found[name] = set(re.findall(r"getvariable\('(\w+)'\)", body)).union(*through)
    return found
