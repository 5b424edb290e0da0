"""The package's page for looking up a serial, with its data inside it: a browser is all that it needs."""

import base64
import gzip
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ledger.database import Database, fetch
from ledger.statements.chain import Statement
from ledger.trace.lines import Lineage
from reports.html import render

# Each lot is compressed on its own, so the page unpacks only those of the serial asked for.
_ENTRIES = """
    select to_json(list(
        json_array(
            run, factors, gas, side, equation, source, item, unit, reversal,
            strftime(month, '%Y-%m'), quantity, share, kg_co2e, source_of(record_id), row
        ) order by record_id, month, source, item, gas
    ))
    from all_entries where statement = ? and lot = ?
"""
_EVIDENCE = ("type", "name", "sha256", "sheet", "row", "document", "page", "path", "start_address", "end_address")


def write_lookup(
    db: Database,
    lineage: Lineage,
    statements: Sequence[Statement],
    originals: Mapping[str, str],
    evidence: Sequence[Mapping[str, Any]],
    in_words: Callable[[Mapping[str, Any]], str],
    path: Path,
) -> None:
    """`db` holds `all_entries`; `originals` is the path of each upload in the package, by its SHA-256.

    `evidence` is the rows of the package's evidence.csv.
    """
    lots = {lot["id"]: dict(lot) for statement in statements for lot in statement.allocation["lots"]}
    for lot in lots.values():
        statement, _, number = lot["id"].partition("/")
        (entries,) = db.execute(_ENTRIES, [statement, int(number)]).fetchall()[0]
        lot["entries"] = base64.b64encode(gzip.compress(entries.encode(), 6, mtime=0)).decode()
    credits = [
        {"statement": each.name, "months": f"{each.data['from']} to {each.data['through']}", **credit}
        for each in statements
        for credit in each.data["credits"]
        if credit["tonnes"]
    ]
    sources = fetch(db, "select run || ' ' || source_id as id, file, sheet, sha256 from sources")
    data = {
        "credits": credits,
        "stretches": {statement.name: statement.allocation["stretches"] for statement in statements},
        "lots": lots,
        "rates": {
            f"{run} {chain} {gas}": [each | {"words": in_words(each)} for each in factors]
            for (run, chain, gas), factors in lineage.rates.items()
        },
        "factorRows": {f"{run} {key}": rows for (run, key), rows in lineage.inputs.items()},
        "sources": {source.pop("id"): source for source in sources},
        "originals": originals,
        "evidence": [{name: each[name] for name in _EVIDENCE} for each in evidence if not each["detached"]],
    }
    path.write_text(render("lookup.html", statement=statements[-1].data, credits=credits, data=data), encoding="utf-8")
