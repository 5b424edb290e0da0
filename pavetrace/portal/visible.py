"""A run's findings and results, cut down to what an account may see."""

import re
from math import fsum
from typing import Any

from ledger.runs import Run
from pavetrace.portal.boundary import Boundary
from pavetrace.portal.figures import AMOUNTS, totals_by

Finding = dict[str, Any]
_HELD = re.compile(r" It holds [\d,.]+ t CO2e\.")
_HINT = re.compile(r' Did you mean "[^"]*"\?')
_ELSEWHERE = "A fault in records that are not your plant's alone holds this work. A manager can see it."


def visible_findings(run: Run, boundary: Boundary) -> list[Finding]:
    findings: list[Finding] = run.results["findings"]
    if boundary.account.plants is None:
        return findings
    own = {
        (unit["method"], unit["credit_unit"]): unit
        for unit in run.results["units"]
        if boundary.account.has_plant(unit["plant"])
    }
    own_files = {upload.sha256 for upload in boundary.uploads}
    other_names = _other_names(run, boundary)
    shown = []
    for finding in findings:
        holds = [hold for hold in finding["holds"] if (hold["method"], hold["credit_unit"]) in own]
        units = [own[hold["method"], hold["credit_unit"]] for hold in holds]
        cut: Finding = finding | {"holds": holds, "held_t": fsum(max(unit["reduction_t"], 0) for unit in units)}
        cut["message"] = _HELD.sub("", finding["message"]) if holds != finding["holds"] else finding["message"]
        if other_names:
            cut["message"] = _HINT.sub(lambda hint: "" if other_names.search(hint[0]) else hint[0], cut["message"])
        if holds != finding["holds"]:
            cut["at_stake_t"] = cut["held_t"]
        cut["answers"] = [_with_own_plants(answer, boundary) for answer in finding.get("answers", ())]
        plants = finding["plants"]
        is_own = all(map(boundary.account.has_plant, plants)) if plants else finding["sha256"] in own_files
        if is_own and not (other_names and other_names.search(f"{cut['message']} {cut.get('title')}")):
            shown.append(cut if finding["sha256"] in own_files else _without_file(cut))
        elif holds or is_own or any(map(boundary.account.has_plant, plants)):
            shown.append(_outline(cut, units, boundary))
    return shown


def _with_own_plants(answer: dict[str, Any], boundary: Boundary) -> dict[str, Any]:
    """A choice of plants would name the others."""
    fields = []
    for blank in answer["fields"]:
        choices = blank["choices"].items()
        own = {each: label for each, label in choices if each not in boundary.project.plants or each in boundary.plants}
        fields.append(blank | {"choices": own})
    return answer | {"fields": fields}


def _without_file(finding: Finding) -> Finding:
    answers = [answer for answer in finding["answers"] if answer.get("action") in ("set", "type", "waive")]
    return finding | dict.fromkeys(("file", "sheet", "row", "sha256")) | {"answers": answers}


def _other_names(run: Run, boundary: Boundary) -> re.Pattern[str] | None:
    """A check that compares plants names both in its message."""
    plants = [plant for plant in boundary.project.plants if not boundary.account.has_plant(plant)]
    jobs = [job["job"] for job in run.results["jobs"] if not boundary.account.has_plant(job["plant"])]
    names = "|".join(re.escape(name) for name in plants + jobs if not name.isdecimal())
    return re.compile(rf"(?<![\w-])(?:{names})(?![\w-])") if names else None


def _outline(finding: Finding, units: list[dict[str, Any]], boundary: Boundary) -> Finding:
    plants = {plant for plant in finding["plants"] if boundary.account.has_plant(plant)}
    blank = dict.fromkeys(("file", "sheet", "row", "sha256", "waived", "fingerprint", "first_month", "last_month"))
    kept = {name: finding[name] for name in ("id", "rule", "severity", "holds", "held_t")}
    message = _ELSEWHERE if units else _ELSEWHERE.replace("holds", "touches")
    plants |= {unit["plant"] for unit in units}
    kept |= {"title": "Ask a manager about another plant's records", "at_stake_t": finding["held_t"], "answers": []}
    return blank | kept | {"message": message, "plants": sorted(plants), "records": 0, "waivable": False}


def visible_results(run: Run, boundary: Boundary) -> dict[str, Any]:
    results, account = run.results, boundary.account
    months = results["months"] if account.plants is None else totals_by(run, ("method", "month"), account.plants)
    return {
        "computed_at": results["computed_at"],
        "months": [{name: month[name] for name in ("method", "month", *AMOUNTS)} for month in months],
        "jobs": [job for job in results["jobs"] if account.has_plant(job["plant"])],
        "footprints": [row for row in results["footprints"] if _has_footprint(boundary, row)],
        "findings": visible_findings(run, boundary),
        # A fact's file or words may be another plant's.
        "uncorroborated": [
            fact if account.plants is None else fact | dict.fromkeys(("value", "file", "row", "sha256", "sheet"))
            for fact in results.get("uncorroborated", ())
            if account.has_plant(fact["plant"])
        ],
    }


def _has_footprint(boundary: Boundary, footprint: dict[str, Any]) -> bool:
    """A job's footprint sums every plant that supplied it."""
    return boundary.account.has_plant(footprint["plant"]) and boundary.has_all_of_job(footprint["job"])
