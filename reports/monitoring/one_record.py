"""The facts that no second record bears out, and the differences where two records disagree."""

from reports.document import Note, Section, Text, note, paragraph, table
from reports.monitoring.findings import place
from reports.monitoring.part import in_words
from reports.monitoring.period import Period, total
from reports.text import counted, number, signed

UNRECONCILED = "unreconciled"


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
        ["Job or plant-month", "Fact", "Value", ">At stake, t CO2e"],
        period.uncorroborated,
        lambda fact: [
            Text(fact["credit_unit"] or fact["plant"] or "All", detail=period.title(fact["method"])),
            Text(in_words(fact["fact"]), detail=place(fact["file"], fact.get("sheet"), fact["row"])),
            None if fact["value"] is None else str(fact["value"]),
            number(fact["at_stake_t"]),
        ],
        empty="No fact that raises the credit rests on one record.",
    )
    rows = period.query("unreconciled")
    differences = table(
        "Where two records disagree, the less generous counts. The difference is a line that cites both",
        ["Job or plant-month", "Of", "Side", "How", ">Effect, t CO2e"],
        rows,
        lambda row: [
            Text(row["credit_unit"] or "No job", detail=period.title(row["method"])),
            in_words(row["item"] or ""),
            row["side"],
            row["citation"],
            signed(row["reduction_t"], 3),
        ],
        total=["Total", "", "", "", signed(total(rows, "reduction_t"), 3)],
        empty="No two records disagree in a way that would raise the credit.",
        rest="the ledger's lines",
    )
    return [Section("Corroboration", [explained, facts, differences])]
