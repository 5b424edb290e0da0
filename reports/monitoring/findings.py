"""Findings, the decisions taken on them, and the checks that raised them."""

import json
from collections.abc import Sequence
from typing import Any

from ledger.decision_words import listed
from ledger.decisions import Decision
from ledger.statements.adjustments import RISE_FINDING
from reports.document import ROW_LIMIT, Block, Cell, Section, Text, table
from reports.monitoring.period import Period, Row
from reports.text import number, significant, whole

OUTCOMES = {
    "failed": Text("Failed", "bad"),
    "warned": Text("Warning", "warn"),
    "passed": Text("Passed", "good"),
    "not_run": Text("Nothing to examine", "neutral"),
}


def place(file: str | None, sheet: str | None = None, row: int | None = None) -> str:
    return ", ".join(filter(None, [file, sheet and f"sheet {sheet}", f"row {row}" if row else None]))


def findings_section(period: Period) -> Section:
    open_findings = [finding for finding in period.findings if not finding["waived"]]
    standing = table(
        "Findings that stand. A block holds the credit that it touches; a warning holds nothing",
        ["Finding", "What is wrong, and what to do"],
        sorted(open_findings, key=lambda finding: (finding["severity"] != "block", -finding["held_t"])),
        lambda finding: [_severity(finding), _message(finding)],
        empty="No finding stands.",
    )
    return Section(
        "Findings and decisions",
        [standing, *_waivers(period), _withdrawals(period), *_answers(period), _changes(period)],
    )


def rules_table(rules: Sequence[Row]) -> Block:
    return table(
        "Every check. One with nothing to examine, or that another finding kept from judging, has not passed",
        ["Check", "Clause", ">Examined", ">Blocks", ">Warnings", "Outcome"],
        sorted(rules, key=lambda rule: list(OUTCOMES).index(rule["outcome"])),
        lambda rule: [
            Text(rule["title"], detail=rule["rule"]),
            rule["clause"],
            *(whole(rule[count]) for count in ("examined", "blocks", "warnings")),
            OUTCOMES[rule["outcome"]],
        ],
    )


def _severity(finding: Row) -> Text:
    blocks = finding["severity"] == "block"
    return Text("Block" if blocks else "Warning", "bad" if blocks else "warn", finding["id"])


def _message(finding: Row) -> Text:
    where = place(finding["file"], finding["sheet"], finding["row"])
    title, stake_t = finding.get("title"), finding.get("at_stake_t")
    stake = f"{number(stake_t)} t CO2e at stake" if stake_t else None
    details = [title and finding["message"], stake, where, f"check: {finding['rule']}"]
    return Text(title or finding["message"], detail=" \N{MIDDLE DOT} ".join(filter(None, details)))


def _decided(decision: Row) -> Cell:
    approval = f", approved by {decision['approved_by']}" if decision.get("approved_by") else ""
    return Text(decision["user"], detail=decision["decided_at"][:10] + approval)


def _waivers(period: Period) -> list[Block]:
    waived = [finding for finding in period.findings if finding["waived"]]
    in_force = table(
        "Waivers in force. A waiver lapses when the data under it changes",
        ["Finding", "What was accepted", "Reason", "By"],
        waived,
        lambda row: [
            Text("Waived", "neutral", row["id"]),
            _message(row),
            row["waived"]["reason"],
            _decided(row["waived"]),
        ],
        empty="No waiver is in force.",
    )
    current = {(row["id"], row["fingerprint"]) for row in period.results["findings"] if row["waived"]}
    waivers = (decision for decision in _decisions(period) if _is_listed_apart(decision, "waive"))
    lapsed = [waiver for waiver in waivers if (waiver["finding"], waiver["fingerprint"]) not in current]
    if not lapsed:
        return [in_force]
    return [
        in_force,
        table(
            "Waivers that no longer apply, since the data changed or the finding is gone",
            ["Finding", "What was accepted", "Reason", "By"],
            lapsed,
            lambda row: [Text("Lapsed", "neutral", row["finding"]), row["message"], row["reason"], _decided(row)],
        ),
    ]


def _withdrawals(period: Period) -> Block:
    return table(
        "Files and rows withdrawn",
        ["Withdrawn", "Reason", "By"],
        [decision for decision in _decisions(period) if _is_listed_apart(decision, "withdraw")],
        lambda row: [place(row["file"], row["sheet"], row["row"]), row["reason"], _decided(row)],
        empty="No file or row has been withdrawn.",
    )


def _answers(period: Period) -> list[Block]:
    others = [each for each in _decisions(period) if not _is_listed_apart(each, "waive", "withdraw")]
    answers = table(
        "Answers, corrections, confirmations and other decisions, newest first. None changes an original",
        [">No.", "Decision", "Reason", "State", "By"],
        reversed(others),
        lambda row: [str(row["number"]), row["summary"], row["reason"], row["state"].capitalize(), _decided(row)],
    )
    return [answers] if others else []


def _decisions(period: Period) -> list[dict[str, Any]]:
    return listed([Decision(**entry) for entry in period.run.inputs["decisions"]])


def _is_listed_apart(decision: Row, *actions: str) -> bool:
    return decision["action"] in actions and decision["state"] == "in force" and decision["finding"] != RISE_FINDING


def _changes(period: Period) -> Block:
    changes = period.query("changes", rows=ROW_LIMIT)
    return table(
        "Records changed by later uploads, newest first. Both versions stay on record",
        ["Change", "Earlier record", "Replaced by", "Difference"],
        changes,
        lambda row: [
            row["action"].replace("_", " ").capitalize(),
            place(row["old_file"], row["old_sheet"], row["old_row"]),
            place(row["new_file"], row["new_sheet"], row["new_row"]),
            _difference(json.loads(row["old_values"]), json.loads(row["new_values"])) if row["new_values"] else None,
        ],
        empty="No later upload has changed a record.",
        rest="the ledger's changes table",
        count=changes[0]["changes"] if changes else 0,
    )


def _difference(old: Row, new: Row) -> str:
    def shown(value: object) -> str:
        return "no value" if value is None else significant(value, 6) if isinstance(value, float) else str(value)

    return "; ".join(f"{name}: {shown(old[name])} to {shown(new[name])}" for name in old if old[name] != new[name])
