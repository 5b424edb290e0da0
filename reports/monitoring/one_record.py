"""The facts that no second record bears out, and the differences where two records disagree."""

from reports.document import Note, Section, Text, note, paragraph, table
from reports.monitoring.findings import place
from reports.monitoring.part import in_words
from reports.monitoring.period import Period, Row, total
from reports.text import counted, number, signed


def one_record_note(period: Period) -> Note | None:
    if not (facts := period.uncorroborated):
        return None
    return note(
        f"One record alone supports {counted(len(facts), 'fact')}; the largest has "
        f"{number(facts[0]['at_stake_t'])} t CO2e at stake. See Corroboration."
    )


def one_record_section(period: Period) -> list[Section]:
    if "uncorroborated" not in period.results:  # edition 1 did not look
        return []
    explained = paragraph(
        "No check can test a fact that only one record gives. The tonnes at stake are the credit less what it would be "
        "at the least generous ordinary value, or all the credit that rests on the fact. They are those of the whole "
        "job or plant-month, and two facts may put the same tonnes at stake, so they are not summed."
    )
    facts = table(
        "Facts that rest on one record, largest first",
        ["Job or plant", "Fact", "Value", "What is at stake", ">t CO2e"],
        period.uncorroborated,
        lambda fact: [
            fact["where"],
            Text(fact["title"], detail=place(fact["file"], fact.get("sheet"), fact["row"])),
            fact["value"],
            fact["measure"],
            number(fact["at_stake_t"]),
        ],
        empty="No fact that raises the credit rests on one record.",
        rest="the results' uncorroborated list",
    )
    rows = period.query("unreconciled")
    differences = table(
        "Where two records disagree, the less generous counts. The difference is a line that cites both",
        ["Job or plant-month", "Of", "Month", "How", ">t CO2e"],
        rows,
        lambda row: [
            row["credit_unit"] or "No job",
            Text(in_words(", ".join(row["items"])), detail=row["side"]),
            row["month"],
            Text(row["note"] or "", detail=_rows(row)),
            signed(row["reduction_t"], 3),
        ],
        total=["Total", "", "", "", signed(total(rows, "reduction_t"), 3)],
        empty="No two records disagree in a way that would raise the credit.",
        rest="the ledger's lines",
    )
    return [Section("Corroboration", [explained, facts, differences])]


def _rows(row: Row) -> str:
    more = f", and {counted(row['records'] - 1, 'more row')}" if row["records"] > 1 else ""
    return place(row["file"], row["sheet"], row["row"]) + more
