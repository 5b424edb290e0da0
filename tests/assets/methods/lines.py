from ledger.database import fetch
from ledger.lines import open_ledger


def kg(run, by="source", where="true"):
    """kg CO2e of the crediting lines, by one column."""
    query = f"select {by} as key, sum(kg_co2e) as kg from lines where method != 'footprint' and ({where}) group by all"
    return {row["key"]: row["kg"] for row in fetch(open_ledger(run), query)}
