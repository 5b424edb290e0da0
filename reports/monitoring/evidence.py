"""How much of a statement has a document behind it."""

from reports.document import Section, paragraph, table
from reports.monitoring.part import in_words
from reports.monitoring.period import Row, total
from reports.text import number, percent, whole


def evidence_section(coverage: Row | None) -> Section:
    """`coverage` has `share`, and for each of its `kinds` the rows and tonnes borne, in all and with evidence."""
    if coverage is None or coverage["share"] is None:
        return Section("Evidence", [paragraph("When this report was written, no row had a document as its evidence.")])
    kinds = coverage["kinds"]
    explained = paragraph(
        f"Rows with a document as their evidence bear {percent(coverage['share'])} of the tonnes. A row bears the "
        "tonnes that rest on it, on either side, so these add up to more than the credit. That a document is on record "
        "does not show that it agrees. The count is as it stood when this report was written, and is not signed with "
        "the statement."
    )
    sums = {name: total(kinds, name) for name in ("rows", "rows_with_evidence", "borne_t", "with_evidence_t")}
    listed = table(
        "Evidence, by kind of record",
        ["Kind", ">Rows", ">With evidence", ">Borne, t CO2e", ">With evidence, t CO2e", ">Share"],
        kinds,
        lambda kind: [in_words(kind["kind"]).capitalize(), *_figures(kind)],
        total=["Total", *_figures(sums)],
    )
    return Section("Evidence", [explained, listed])


def _figures(kind: Row) -> list[str]:
    return [
        *(whole(kind[name]) for name in ("rows", "rows_with_evidence")),
        *(number(kind[name]) for name in ("borne_t", "with_evidence_t")),
        percent(kind["with_evidence_t"] / kind["borne_t"] if kind["borne_t"] else None),
    ]
