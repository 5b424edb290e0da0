"""From a tonne back to its rows. It reads closed statements only, so the answer never changes."""

from collections import defaultdict
from itertools import chain
from math import fsum
from typing import Any

from ledger.database import connect, fetch
from ledger.statements.chain import Statement, read_statements
from ledger.statements.serials import part_in_tonne, split_serial
from ledger.statements.shape import Credit
from ledger.store import Store
from ledger.trace.decisions import decisions_behind
from ledger.trace.lines import TABLES, Lineage, view_entries
from schemas.editions import FIRST_EDITION
from schemas.errors import Refusal


def trace_serial(store: Store, serial: str) -> dict[str, Any]:
    statements = read_statements(store)
    statement, credit, serial, number = _locate(statements, serial)
    lots = {lot["id"]: lot for lot in statement.allocation["lots"]}
    shares = [
        _share(lots[stretch["lot"]], stretch["role"], stretch["part"] * part)
        for stretch in statement.allocation["stretches"]
        if (stretch["method"], stretch["vintage"]) == (credit["method"], credit["vintage"])
        and (part := part_in_tonne(stretch["from_kg"], stretch["to_kg"], number)) > 0
    ]
    parts: dict[str, dict[int, float]] = defaultdict(dict)
    for share in shares:
        name, _, lot = share["lot"].partition("/")
        parts[name][int(lot)] = share["share"]
    entering = [each for each in statements if each.name in parts]
    if missing := parts.keys() - {each.name for each in entering}:
        raise Refusal(f"This tonne rests on statement {min(missing)}, which is missing. Restore it from a backup.")
    # A reversal is priced by the run of the statement before.
    pricing = [each for each in statements if any(0 <= other.number - each.number <= 1 for other in entering)]
    for each in pricing:
        for table in TABLES:
            each.checked(f"run/{table}.parquet")
    with connect() as db:
        view_entries(db, entering)
        lineage = Lineage(db, {each.number: each.run for each in pricing})
        lines: list[dict[str, Any]] = [
            lineage.line(entry, own[entry["lot"]]) | {"statement": name, "serial_share": own[entry["lot"]]}
            for name, own in sorted(parts.items())
            for entry in fetch(db, _entries_of(name, sorted(own)))
        ]
        for share in shares:
            job = share["credit_unit"]
            share["origin"] = lineage.job_rows.get((int(share["lot"].partition("/")[0][1:]), job))
        traced = {
            "serial": serial,
            "statement": statement.name,
            "method": credit["method"],
            "vintage": credit["vintage"],
            "credit_units": list(dict.fromkeys(share["credit_unit"] for share in shares if share["role"] == "gain")),
            "baseline_kg": fsum(line["kg_co2e"] for line in lines if line["side"] == "baseline"),
            "project_kg": fsum(line["kg_co2e"] for line in lines if line["side"] == "project"),
            "lots": shares,
            "lines": lines,
            "factor_rows": (factor_rows := lineage.factor_rows()),
        }
    if statement.edition == FIRST_EDITION:  # its trace stays as it was
        return traced
    statement.checked("run/inputs.json")
    origins = [*(share["origin"] for share in shares), *chain.from_iterable(factor_rows.values())]
    return traced | {"decisions": decisions_behind(statement.run, lines, origins)}


def _entries_of(statement: str, lots: list[int]) -> str:
    return (
        f"from all_entries where statement = '{statement}' and lot in ({', '.join(map(str, lots))}) "
        "order by lot, side, record_id, month, source, item, gas, job, kg_co2e"
    )


def _share(lot: dict[str, Any], role: str, share: float) -> dict[str, Any]:
    described = {name: lot[name] for name in ("credit_unit", "vintage", "kind", "first_month", "last_month")}
    return {"lot": lot["id"], "role": role} | described | {"share": share, "kg_co2e": lot["reduction_kg"] * share}


def _locate(statements: list[Statement], serial: str) -> tuple[Statement, Credit, str, int]:
    prefix, number = split_serial(serial.upper()) or ("", 0)
    ranges = []
    for statement in statements:
        for credit in statement.data["credits"]:
            if first := split_serial(credit["first_serial"] or ""):
                if first[0].upper() == prefix and 0 <= number - first[1] < credit["tonnes"]:
                    return statement, credit, f"{first[0]}{number:06}", number
                ranges.append(f"\n  {credit['first_serial']} to {credit['last_serial']}")
    if not ranges:
        raise Refusal("No tonne has a serial yet. Close a period with `pavetrace close`, or trace a --job or a --file.")
    raise Refusal(f"No tonne has the serial {serial}. The latest serials are:{''.join(ranges[-12:])}")
