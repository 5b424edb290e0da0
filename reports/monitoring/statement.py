"""The report of a closed period: the monitoring report, with the statement's tonnes, adjustments and seal."""

from collections.abc import Sequence
from typing import cast

from ledger.statements.numbering import balances
from ledger.statements.shape import Credit
from ledger.statements.wording import why_it_rose
from reports.document import Block, Cell, Document, Section, Text, facts, note, paragraph, table
from reports.monitoring import records
from reports.monitoring.findings import place, rules_table
from reports.monitoring.period import Period, Row, total
from reports.monitoring.report import Stage, monitoring_report
from reports.monitoring.uncertainty import uncertainty_section, uncertainty_summary
from reports.text import MISSING, counted, number, signed, whole
from schemas.editions import FIRST_EDITION

_REASONS = {
    "late_data": "Late data",
    "recalculated": "Recalculated",
    "held": "Now held",
    "not_additional": "No longer additional",
    "released": "Released",
}
_RISES = ["Job or plant-month", "Vintage", ">Rise, t CO2e", ">Left out", "Why"]
_CAUSES_SHOWN = 6
_DECIMALS = 3  # whole tonnes are rounded down, so the fraction has to show


def statement_report(period: Period, statement: Row, more: Sequence[Section] = ()) -> Document:
    name, credits = statement["statement"], period.stated("credits")
    status = note(
        f"Statement {name} was closed on {statement['closed_at'][:10]} and is never rewritten. Later changes to these "
        "months appear as adjustments in a later statement. The serials are the project's own numbering, not a "
        "registry's, and this report is not a verifier's opinion."
    )
    parts = [_numbering(period), _adjustments(period, statement), _held(period, statement), _seal(statement)]
    closing = [
        Section(f"Statement {name}", (), parts),
        *uncertainty_section(period),
        *more,
        _checks(period),
        Section("Records", [records.record_counts(period), *records.uploads(period)]),
    ]
    numbered = ("tonnes numbered", whole(total(credits, "tonnes")))
    claim = [_serials(period), *_balances(period)]
    if period.stated("adjustments"):
        adjusted = signed(total(credits, "adjustment_t"))
        claim.append(paragraph(f"These allow for {adjusted} t CO2e of adjustments to months that were closed before."))
    if waiting_t := total(period.stated("rises"), "waiting_t"):
        claim.append(
            note(f"Rises of {number(waiting_t)} t CO2e in closed months are left out: see Adjustments.", "warn")
        )
    claim += uncertainty_summary(period)
    return monitoring_report(period, Stage(f"Statement {name}, {period.span}", status, closing, [numbered], claim))


def _balances(period: Period) -> list[Block]:
    rows = balances(cast(list[Credit], _credits(period)))
    listed = table(
        "Serials against net tonnes, over all years and statements so far",
        ["Method", ">Serials", ">Net, t CO2e", ">Net less serials"],
        rows,
        lambda row: [
            period.title(row["method"]),
            whole(row["serials"]),
            *(number(amount, _DECIMALS) for amount in (row["net_t"], row["net_t"] - row["serials"])),
        ],
    )
    beyond = [period.title(row["method"]) for row in rows if row["serials"] > max(row["net_t"], 0)]
    warning = "{} has more serials than net tonnes. Later reductions make that good before any more are numbered."
    return [listed, *(note(warning.format(title), "bad") for title in beyond)]


def _checks(period: Period) -> Section:
    used = {None, *(unit["method"] for unit in period.results["units"])}
    rules = [
        rule for rule in period.own(period.results["rules"]) if rule["method"] in used or rule["outcome"] != "not_run"
    ]
    scope = paragraph("The checks of the methods in use, over all of the project's records at closing.")
    return Section("Checks", [scope, rules_table(rules)])


def _credits(period: Period) -> list[Row]:
    methods = list(period.results["methods"])
    return sorted(period.stated("credits"), key=lambda credit: (methods.index(credit["method"]), credit["vintage"]))


def _serials(period: Period) -> Block:
    return table(
        "Tonnes numbered by this statement",
        ["Method", "Vintage", ">Tonnes", "First serial", "Last serial"],
        [credit for credit in _credits(period) if credit["tonnes"]],
        lambda credit: [
            period.title(credit["method"]),
            str(credit["vintage"]),
            whole(credit["tonnes"]),
            credit["first_serial"],
            credit["last_serial"],
        ],
        empty="This statement numbers no tonne.",
    )


def _numbering(period: Period) -> Section:
    columns = {
        ">This period": "period_t",
        ">Adjustments": "adjustment_t",
        ">Earlier periods": "earlier_t",
        ">Net": "net_t",
        ">Numbered before": "numbered_before",
        ">Other years' deficit": "deficit_t",
        ">Numbered now": "tonnes",
        ">Carried on": "carried_t",
    }

    def cells(credit: Row) -> list[Cell]:
        credit = {**credit, "deficit_t": credit["deficit_in_t"] + credit.get("later_deficit_t", 0)}
        amounts = (number(credit[name], _DECIMALS if name.endswith("_t") else 0) for name in columns.values())
        return [str(credit["vintage"]), *amounts]

    blocks: list[Block] = [
        paragraph(
            "A year's net is its creditable sum through the closing month. The tonnes numbered now are that net, less "
            "the tonnes numbered before and any deficit of other years, rounded down. The rest is carried on."
        )
    ]
    for method in dict.fromkeys(credit["method"] for credit in _credits(period)):
        credits = [credit for credit in period.stated("credits") if credit["method"] == method]
        blocks.append(table(f"{period.title(method)}, t CO2e", ["Vintage", *columns], credits, cells))
    return Section("From reductions to whole tonnes", blocks)


def _adjustments(period: Period, statement: Row) -> Section:
    adjustments = sorted(period.stated("adjustments"), key=lambda row: -abs(row["change_t"]))
    listed = table(
        "Changes to months that were closed before, largest first",
        ["Job or plant-month", "Vintage", ">t CO2e", "Reason", "Caused by"],
        adjustments,
        lambda row: [
            Text(row["credit_unit"] or "No job", detail=period.title(row["method"])),
            str(row["vintage"]),
            signed(row["change_t"], _DECIMALS),
            _REASONS[row["reason"]],
            _causes(row["causes"]),
        ],
        total=["Total", "", signed(total(adjustments, "change_t"), _DECIMALS), "", ""],
        empty="Nothing has changed in the months that were closed before."
        if statement["previous_sha256"]
        else "None: this is the first statement.",
        rest="statement.json",
    )
    blocks: list[Block] = [listed]
    if rises := sorted(period.stated("rises"), key=lambda rise: (-rise["waiting_t"], -rise["rise_t"])):
        caption = "Rises in closed months. One that comes to a tonne counts only with a reason"
        blocks.append(table(caption, _RISES, rises, _rise, rest="statement.json"))
    if values := statement.get("changed_values"):
        caption, headers = "Settings and factors changed since the last statement", ["Setting or factor", "Was", "Is"]
        blocks.append(
            table(caption, headers, values, lambda row: [row["name"], row["old"] or MISSING, row["new"] or MISSING])
        )
    if changed := ", ".join(statement["changed_settings"]):
        blocks.append(paragraph(f"Files changed since the last statement: {changed}."))
    return Section("Adjustments", blocks)


def _rise(rise: Row) -> list[Cell]:
    amounts = (number(rise[name], _DECIMALS) for name in ("rise_t", "waiting_t"))
    why = Text(why_it_rose(rise), detail=_causes(rise["causes"]) if rise["causes"] else "")
    return [rise["credit_unit"] or "No job", str(rise["vintage"]), *amounts, why]


def _causes(causes: list[Row]) -> str:
    def described(cause: Row) -> str:
        span = f" to {cause['last_row']}" if cause["last_row"] not in (None, cause["row"]) else ""
        return f"{place(cause['file'], cause['sheet'], cause['row'])}{span} ({cause['change'].replace('_', ' ')})"

    more = [f"{len(causes) - _CAUSES_SHOWN:,} more in statement.json"] * (len(causes) > _CAUSES_SHOWN)
    return "; ".join([*map(described, causes[:_CAUSES_SHOWN]), *more]) or MISSING


def _held(period: Period, statement: Row) -> Section:
    held = table(
        "Held by a blocking finding, and left for a later statement",
        ["Job or plant-month", "Method", ">t CO2e", "Findings"],
        period.stated("left_held"),
        lambda row: [
            row["credit_unit"],
            period.title(row["method"]),
            number(row["held_t"]),
            ", ".join(row["findings"]),
        ],
        empty="Nothing was held when this statement was closed.",
        rest="statement.json",
    )
    ids = {id_ for unit in period.stated("left_held") for id_ in unit["findings"]}
    early = (each for each in statement["open_findings"] if each["rule"] == "unclosable" and each["id"] in ids)
    return Section("Left for later", [held, *(paragraph(f"{each['id']}: {each['message']}") for each in early)])


def _seal(statement: Row) -> Section:
    previous, software = statement["previous_sha256"], statement["software"]
    seal = facts(
        ("Closed", f"{statement['closed_at']} by {statement['closed_by']}"),
        ("Reviewed before closing", _confirmed(statement.get("confirmation"))),
        ("Edition of the rulings", str(statement.get("edition", FIRST_EDITION))),
        ("Statement, SHA-256", Text(statement["sha256"], "code")),
        ("Statement before, SHA-256", Text(previous, "code") if previous else "None: this is the first"),
        ("Project file, SHA-256", Text(statement["project_sha256"], "code")),
        ("Originals", f"{len(statement['originals']):,}, each with its SHA-256 in statement.json"),
        (f"Pavetrace {software['version']}, SHA-256", Text(software["sha256"], "code")),
        ("Public key, Ed25519", Text(statement["public_key"], "code")),
        ("Signature", Text(statement["signature"], "code")),
    )
    how = paragraph(
        "The command pavetrace verify checks these and computes the statement again from the originals. A signature "
        "shows who closed it only if the public key matches one that the proponent gave you separately."
    )
    return Section("Hashes and signature", [seal, how])


def _confirmed(confirmation: Row | None) -> str:
    if not confirmation:
        return "No review is on record"
    known = f", knowing that the report lacks {counted(len(confirmation['lacking']), 'item')}"
    return f"{confirmation['user']} confirmed the figures{known if confirmation['lacking'] else ''}"
