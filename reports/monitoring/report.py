"""The monitoring report: a summary, each method's part, then what the methods share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reports.document import Block, Document, Note, Pairs, Section, Text, note, paragraph, tiles
from reports.monitoring import records
from reports.monitoring.findings import findings_section
from reports.monitoring.one_record import one_record_note, one_record_section
from reports.monitoring.period import Period, total
from reports.monitoring.proponent import project_details
from reports.monitoring.reductions import by_year, creditable_by_month
from reports.text import counted, number


@dataclass(frozen=True)
class Stage:
    """What tells a working report from that of a closed statement."""

    subtitle: str
    status: Note
    closing: Sequence[Section]
    tiles: Sequence[tuple[str, str]] = ()
    claim: Sequence[Block] = ()


def run_report(period: Period) -> Document:
    status = note(
        "These are working figures, which later uploads may change. "
        "Closing a period with pavetrace close fixes them in a signed statement and numbers the tonnes."
    )
    evidence = paragraph("The QA/QC report beside this file, qaqc.html, lists every check and every upload.")
    closing = [Section("Records", [records.record_counts(period), evidence])]
    return monitoring_report(period, Stage(f"Working report, {period.span}", status, closing))


def monitoring_report(period: Period, stage: Stage) -> Document:
    sections = [period.parts[method].section(period) for method in period.methods]
    sections = sections or [project_details(period, None, period.project["plants"])]
    if period.only is None:
        sections += [annex for part in period.parts.values() for annex in part.annexes(period)]
    months = period.months()
    headline = tiles(
        *stage.tiles,
        ("t CO2e creditable in these months", number(total(months, "creditable_t"))),
        ("t CO2e baseline", number(total(months, "baseline_t"))),
        ("t CO2e project", number(total(months, "project_t"))),
        ("t CO2e held", number(total(months, "held_t"))),
    )
    opening: list[Block | None] = [
        headline,
        *stage.claim,
        *(period.parts[period.methods[0]].headline(period) if len(period.methods) == 1 else ()),
        by_year(period, period.methods, "Reductions by calendar year, t CO2e"),
        blocking_note(period),
        one_record_note(period),
        creditable_by_month(period),
        _missing_note(sections),
        stage.status,
        *(note(period.parts[method].caveat(period)) for method in period.methods),
    ]
    return Document(
        "Monitoring report" + (f": {period.title(period.only)}" if period.only else ""),
        Text(period.project["name"]),
        Text(stage.subtitle),
        Text(f"{stage.subtitle} \N{MIDDLE DOT} {footer(period).text}"),
        [block for block in opening if block],
        [*sections, *one_record_section(period), findings_section(period), *stage.closing],
    )


def blocking_note(period: Period) -> Note | None:
    blocks = sum(finding["severity"] == "block" for finding in period.findings)
    held = number(total(period.months(), "held_t"))
    words = f"{counted(blocks, 'blocking finding')}, holding {held} t CO2e: see Findings and decisions."
    return note(words, "bad") if blocks else None


def footer(period: Period) -> Text:
    computed = period.results["computed_at"][:16].replace("T", " ")
    return Text(
        f"{period.project['code']} \N{MIDDLE DOT} Computed {computed} UTC by Pavetrace {period.run.inputs['version']}"
    )


def lacking(sections: Sequence[Section]) -> list[str]:
    return list(dict.fromkeys(_missing(sections)))


def _missing_note(sections: Sequence[Section]) -> Note | None:
    labels = lacking(sections)
    return note(f"Still to come from the proponent: {'; '.join(labels)}.", "warn") if labels else None


def _missing(sections: Sequence[Section]) -> Iterator[str]:
    for section in sections:
        pairs = (pair for block in section.blocks if isinstance(block, Pairs) for pair in block.pairs)
        yield from (label.text[0].lower() + label.text[1:] for label, value in pairs if value.style == "missing")
        yield from _missing(section.subsections)
