"""A trace, for a terminal. Factors are numbered once, and the lines refer to them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from math import fsum
from typing import Any

from assets.methods.phrases import factor_in_words
from pavetrace.commands.common import print_table, say

Row = Mapping[str, Any]
_SPANS_SHOWN = 6
_VIA = {"line": "its lines", "factor": "a factor worked out from it", "job": "the job's details"}


def print_trace(traced: Row, every_line: bool) -> None:
    if "serial" in traced:
        _print_serial(traced)
    else:
        _print_tonnes(traced)
    cited: dict[str, tuple[int, Row]] = {}
    for side in ("baseline", "project"):
        lines = [line for line in traced["lines"] if line["side"] == side]
        _print_lines(
            f"{side.capitalize()} lines{'' if 'serial' in traced else ' in the last run'}", lines, cited, every_line
        )
    _print_lines("Footprint lines, which earn nothing", traced.get("footprint_lines", []), cited, every_line)
    if cited:
        say("\nFactors")
    for key, (number, factor) in cited.items():
        unit = "" if factor["unit"] == "1" else f" {factor['unit']}"
        say(f"{f'[{number}]':>5} {factor['name']} = {factor['value']:.10g}{unit}")
        say(f"      {factor['citation']}")
        for place in _places(traced["factor_rows"].get(key, [])):
            say(f"      from {place}")
    if traced.get("decisions"):
        say("\nDecisions that may bear on these lines")
    for decision in traced.get("decisions", []):
        say(f"{decision['number']:>5} {decision['summary']}")
        say(f"      {decision['user']}, {decision['decided_at'][:10]}: {decision['reason']}")
    _print_evidence(traced.get("evidence", []), cited)
    if cited and not every_line:
        say("\nLike lines are summed. --lines shows each one, and --json adds the files' hashes.")


def _print_serial(traced: Row) -> None:
    say(f"{traced['serial']}, numbered by statement {traced['statement']}")
    net_kg = traced["baseline_kg"] - traced["project_kg"]
    say(f"Baseline {traced['baseline_kg']:,.3f} kg - project {traced['project_kg']:,.3f} kg = {net_kg:,.3f} kg CO2e\n")
    rows = (
        [
            lot["credit_unit"] or "Records of no job",
            lot["role"] + (", adjustment" if lot["kind"] != "period" else ""),
            " to ".join(dict.fromkeys((lot["first_month"], lot["last_month"]))),
            lot["lot"].partition("/")[0],
            100 * lot["share"],
            lot["kg_co2e"],
        ]
        for lot in traced["lots"]
    )
    print_table(["Job or plant-month", "As", "Months", "Entered in", "Share, %", "kg CO2e"], rows, decimals=3)


def _print_tonnes(traced: Row) -> None:
    subject = traced.get("job") or traced["file"] + (f", row {traced['row']}" if traced["row"] else "")
    say(f"{subject}: {traced['tonnes']:,} closed {'tonne rests' if traced['tonnes'] == 1 else 'tonnes rest'} on it")
    if traced["serials"]:
        say()
        rows = (
            [
                *(span[name] for name in ("statement", "first_serial", "last_serial", "tonnes")),
                span["reduction_kg"] if "line" in span["via"] else None,
                ", ".join(_VIA[via] for via in span["via"]),
            ]
            for span in traced["serials"]
        )
        print_table(["Statement", "From", "To", "Tonnes", "Adds, kg", "Through"], rows, decimals=3)
    if not traced["lines"] and not traced["footprint_lines"]:
        say("No line of the last run rests on it.")


def _print_lines(title: str, lines: Sequence[Row], cited: dict[str, tuple[int, Row]], every_line: bool) -> None:
    groups: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
    for index, line in enumerate(lines):
        what = f"{line['item'] or ''}{' (reversed)' if line['reversal'] else ''}"
        chain = tuple((factor["key"], factor["power"]) for factor in line["factors"])
        groups[line["equation"], line["source"], what, line["gas"], line["unit"], chain, every_line and index].append(
            line
        )
    rows: list[list[Any]] = []
    places: list[str] = []
    for (equation, source, what, gas, unit, *_), like in sorted(groups.items()):
        quantity, kg_co2e = (fsum(line[name] for line in like) for name in ("quantity", "kg_co2e"))
        above, places = places, _places(line["origin"] for line in like)
        shown = ["as above"] if places == above and len(places) > 1 else places
        cells = [equation, source, what, gas, quantity, unit]
        for index, (factor, place) in enumerate(zip_longest(_cite(like[0]["factors"], cited), shown)):
            rows.append([*[None] * 6, factor, None, place] if index else [*cells, factor, kg_co2e, place])
    if rows:
        say(f"\n{title}")
        rows.append(["Total", *[None] * 6, fsum(line["kg_co2e"] for line in lines), None])
        print_table(["Equation", "Source", "Item", "Gas", "Quantity", "Unit", "Factors", "kg CO2e", "Rows"], rows, 3)


def _print_evidence(evidence: Sequence[Row], cited: dict[str, tuple[int, Row]]) -> None:
    """Each document once, with what it is evidence of."""
    subjects: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for subject in evidence:
        for document in subject["documents"]:
            subjects[document["file"], document["sha256"]].append({**subject, "file": subject["name"]})
    rows, labels = [], {key: f"[{number}]" for key, (number, _) in cited.items()}
    for (file, _), named in subjects.items():
        things = _places(each for each in named if each["type"] == "row") + [
            f"{each['type']} {labels.get(each['name'], each['name'])}" for each in named if each["type"] != "row"
        ]
        rows += [[None if index else file, thing] for index, thing in enumerate(things)]
    if rows:
        say("\nEvidence, as it stands now")
        print_table(["Document", "Of"], rows)


def _cite(factors: Iterable[Row], cited: dict[str, tuple[int, Row]]) -> list[str]:
    return [
        f"{factor_in_words(factor)} [{cited.setdefault(factor['key'], (len(cited) + 1, factor))[0]}]"
        for factor in factors
    ]


def _places(origins: Iterable[Row]) -> list[str]:
    """Each file with its rows, such as tickets.csv:2-9,14."""
    tables: dict[tuple[str, str, str], set[int]] = defaultdict(set)
    for origin in origins:
        tables[origin["file"] or "", origin["sheet"] or "", origin["sha256"] or ""].add(origin["row"] or 0)
    places = []
    for (file, sheet, _), rows in sorted(tables.items()):
        ends = zip(
            sorted(r for r in rows if r - 1 not in rows), sorted(r for r in rows if r + 1 not in rows), strict=True
        )
        spans = [str(first) if first == last else f"{first}-{last}" for first, last in ends]
        more = f",... ({len(rows):,} rows)" if len(spans) > _SPANS_SHOWN else ""
        places.append(f"{file}{sheet and f' [{sheet}]'}:{','.join(spans[:_SPANS_SHOWN])}{more}")
    return places
