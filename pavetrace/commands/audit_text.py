"""Statements and verdicts, for a terminal."""

import shlex
from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from ledger.statements.numbering import balances
from ledger.statements.wording import facts_by_place, why_it_rose
from pavetrace.commands.common import print_table, say
from reports.text import counted, number

_SHOWN = 12


def print_statement(statement: Mapping[str, Any], folder: Path) -> None:
    say(f"\nStatement {statement['statement']} of {statement['project']}: {_months(statement)}\n")
    _print_figures(statement)
    say(f"\nSHA-256: {statement['sha256']}")
    say(_next_steps(statement, folder))


def print_review(review: Mapping[str, Any], folder: Path) -> None:
    say(f"\nPreview of statement {review['statement']}: {_months(review)}. Nothing has been closed.\n")
    _print_figures(review)
    _print_list("Blocking findings", [f"{each['id']}  {each['message']}" for each in review["open_findings"]])
    _print_list("The report still lacks", review["lacking"])
    flags = " --leave-held" * (len(review["open_findings"]) > bool(review["needs_reason_t"]))
    if review["needs_reason_t"]:
        say(f"\nWith a reason for the rise it numbers {review['tonnes_with_reason']:,} t, not {review['tonnes']:,} t.")
        flags += " --reason TEXT"
    command = f"pavetrace close {shlex.quote(str(folder))} --through {review['through']}{flags}"
    say(f"\nTo confirm these figures and close:\n  {command} --reviewed {review['review_sha256']}")


def _print_figures(statement: Mapping[str, Any]) -> None:
    names = ("net_t", "numbered_before", "deficit_in_t", "tonnes", "carried_t")
    print_table(
        ["Method", "Vintage", "Net, t CO2e", "Numbered before", "Earlier deficit", "Numbered now", "Carried"],
        ([credit["method"], str(credit["vintage"]), *(credit[n] for n in names)] for credit in statement["credits"]),
        decimals=3,
    )
    numbered = [credit for credit in statement["credits"] if credit["tonnes"]]
    _print_list("Serials", [_serials(credit) for credit in numbered])
    _print_list("Over all statements", [_balance(each) for each in balances(statement["credits"])])
    _print_list("90% interval, by the stated uncertainties", [_interval(each) for each in statement["uncertainty"]])
    _print_list("Adjustments to months closed before", [_adjustment(each) for each in statement["adjustments"]])
    _print_list("Rises in closed months", [_rise(each) for each in statement["rises"]])
    changed = [
        f"{each['name']}: {each['old'] or 'none'} to {each['new'] or 'none'}" for each in statement["changed_values"]
    ]
    _print_list("Changed since the statement before", changed or statement.get("changed_settings", []))
    _print_list("Unreconciled: the less generous of two records", list(map(_difference, statement["unreconciled"])))
    _print_list("At stake on one record", [_fact(fact) for fact in facts_by_place(statement["uncorroborated"])])
    _print_list(
        "Held, and left for a later statement",
        [
            f"{unit['credit_unit']}: {unit['held_t']:,.3f} t ({', '.join(unit['findings'])})"
            for unit in statement["left_held"]
        ],
    )


def closed_hint(statement: Mapping[str, Any], folder: Path) -> str:
    tonnes = sum(credit["tonnes"] for credit in statement["credits"])
    closed = f"Statement {statement['statement']} closes {_months(statement)}, and numbers {tonnes:,} tonnes."
    return f"{closed}\n{_next_steps(statement, folder)}"


def _next_steps(statement: Mapping[str, Any], folder: Path) -> str:
    project, name = shlex.quote(str(folder)), statement["statement"]
    serials = [credit["first_serial"] for credit in statement["credits"] if credit["tonnes"]]
    trace = f"Trace a tonne:    pavetrace trace {project} {serials[-1]}\n" if serials else ""
    return f"{trace}For the auditor:  pavetrace export {project} {name} --to {name}.zip"


def print_statements(statements: Sequence[Mapping[str, Any]]) -> None:
    if not statements:
        say("No period has been closed yet. `pavetrace close DIR --through YYYY-MM` closes one.")
        return
    rows = []
    for statement in statements:
        head = [statement["statement"], _months(statement), statement["closed_at"][:10], statement["closed_by"]]
        tonnes = [[credit["tonnes"], _serials(credit)] for credit in statement["credits"] if credit["tonnes"]]
        rows += [[*([None] * 4 if index else head), *each] for index, each in enumerate(tonnes or [[0, None]])]
    print_table(["Statement", "Months", "Closed", "By", "Tonnes", "Serials"], rows)


def print_verdict(verdict: Mapping[str, Any]) -> None:
    for package, group in groupby(verdict["statements"], lambda statement: statement.get("package")):
        if package:
            say(package)
        for statement in group:
            tonnes, seal = f"{statement['tonnes']:,} t", f"SHA-256 {statement['sha256']}"
            say(f"{statement['statement']}  {_months(statement)}  {tonnes}  {seal}")
        for balance in statement["balances"]:
            say(f"      {_balance(balance)}")
    for label, entries in (("NOTE  ", verdict["notes"]), ("FAILED", verdict["problems"])):
        for entry in entries:
            say(f"{label}  {': '.join(filter(None, (entry.get('package'), entry['file'], entry['message'])))}")
    if not verdict["ok"]:
        say("Verification failed.")
    elif verdict["statements"]:
        say("Verified: hashes, chain and signatures hold, and the originals give the same lines and tonnes.")
    else:
        say("Verified: the stored files are unchanged.")


def _months(statement: Mapping[str, Any]) -> str:
    return f"{statement['from']} to {statement['through']}"


def _serials(credit: Mapping[str, Any]) -> str:
    return f"{credit['first_serial']} to {credit['last_serial']}"


def _adjustment(adjustment: Mapping[str, Any]) -> str:
    causes = [f"{cause['file']}{_rows(cause)} ({cause['change'].replace('_', ' ')})" for cause in adjustment["causes"]]
    named = ", ".join(causes[:4]) + (f" and {len(causes) - 4:,} more" if len(causes) > 4 else "")
    unit, reason = adjustment["credit_unit"] or "Records of no job", adjustment["reason"].replace("_", " ")
    return f"{unit}, {adjustment['vintage']}: {adjustment['change_t']:+,.3f} t, {reason}{named and ': '}{named}"


def _balance(balance: Mapping[str, Any]) -> str:
    return f"{balance['method']}: {balance['serials']:,} serials against a net of {balance['net_t']:,.3f} t"


def _interval(interval: Mapping[str, Any]) -> str:
    unstated = f"none is stated for {counted(len(interval['unstated']), 'input')}"
    if interval["low_t"] is None:
        return f"{interval['method']}: not known, as {unstated}"
    return f"{interval['method']}: {interval['low_t']:,.1f} to {interval['high_t']:,.1f} t; {unstated}"


def _rise(rise: Mapping[str, Any]) -> str:
    waits = f", of which {rise['waiting_t']:,.3f} t is left out" if rise["waiting_t"] else ""
    unit = rise["credit_unit"] or "Records of no job"
    return f"{unit}, {rise['vintage']}: {rise['rise_t']:+,.3f} t{waits}. {why_it_rose(rise)}"


def _fact(fact: Mapping[str, Any]) -> str:
    place = f" ({fact['file']}{':' + str(fact['row']) if fact['row'] else ''})" if fact["file"] else ""
    return f"{fact['where']}: {number(fact['at_stake_t'])} t. {fact['title']}: {fact['value']}{place}"


def _difference(difference: Mapping[str, Any]) -> str:
    unit, item = difference["credit_unit"] or "Records of no job", difference["item"].replace("_", " ")
    return f"{unit}: {difference['change_t']:+,.3f} t, {item}"


def _rows(cause: Mapping[str, Any]) -> str:
    if cause["row"] is None:
        return ""
    return f":{cause['row']}" + (f"-{cause['last_row']}" if cause["last_row"] != cause["row"] else "")


def _print_list(title: str, items: Sequence[str]) -> None:
    if items:
        say(f"\n{title}:")
        for item in items[:_SHOWN]:
            say(f"  {item}")
        if len(items) > _SHOWN:
            say(f"  ... and {len(items) - _SHOWN:,} more. --json lists them all.")
