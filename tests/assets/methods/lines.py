import duckdb

from ledger.lines import open_ledger
from ledger.runs import Run


def kg(run, by="source", where="true"):
    """kg CO2e of the crediting lines, by one column: of a run, or of what `Site.priced` gave."""
    lines = open_ledger(run).sql("from lines") if isinstance(run, Run) else duckdb.connect().from_arrow(run)
    return dict(lines.filter(f"method != 'footprint' and ({where})").aggregate(f"{by}, sum(kg_co2e)", by).fetchall())
