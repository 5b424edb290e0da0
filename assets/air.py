"""The air inventory as assets, with its own checks. Its estimates are never credited."""

import duckdb

from assets.asset import Asset, Work, step
from assets.inventory.stage import reads, take_inventory
from assets.quality.rulebook import apply_rule, estimate_rules, load_examined, load_flags
from ledger.tables import parse_queries
from ledger.values import read_back
from reports.inventory.files import table_path

_TABLES = {"air_emissions": "lines", "air_savings": "savings"}
_SAVINGS = "-- One row for each line of what warm mix saved.\nfrom air_savings"


@step("air_emissions air_savings air_flags air_counts", " ".join(["project settings", *reads()]))
def estimate(work: Work) -> None:
    db = work.db
    take_inventory(db, work.inputs, work.folder)
    for table, name in _TABLES.items():
        if (path := table_path(work.folder, name)).exists():
            work.files[table] = [path]
            read_back(db, table, [path])
        else:
            db.execute(f"create table {table} (record_id bigint)")
    load_flags(db, "air_flags")
    examined = {}
    for rule in estimate_rules("air_emissions"):
        try:
            examined[rule.name] = apply_rule(db, rule, "air_flags")
        except duckdb.CatalogException:  # with no inventory its tables are not there, and the rule shows as not run
            examined[rule.name] = 0
    load_examined(db, "air_counts", examined)


def inventory_assets() -> list[Asset]:
    emissions = "Estimated air emissions by source, place and pollutant. Never credited."
    savings = "Estimated fuel and emissions saved by warm mix. Never credited."
    return [
        Asset("air_emissions", "inventory", emissions, [estimate], ("air_emissions",)),
        Asset(
            "warm_mix_savings",
            "inventory",
            savings,
            parse_queries({"warm_mix_savings": _SAVINGS}),
            ("warm_mix_savings",),
        ),
    ]
