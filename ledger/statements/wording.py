"""A statement's rises and facts in words, for the terminal, the report and the workbook alike."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from math import fsum
from typing import Any

_OUTCOMES = {
    "released": "Released, within the tonnes that were listed as held.",
    "moved": "The same records now fall on another job or plant-month.",
    "small": "The rises come to less than a tonne.",
    "explained": "",
    "waiting": "It waits for a reason.",
    "debit_stands": "A change of the crediting period does not drop a closed debit.",
}


def why_it_rose(rise: Mapping[str, Any]) -> str:
    given = (f'"{each["reason"]}" ({each["user"]}, {each["decided_at"][:10]})' for each in rise["reasons"])
    return " ".join(filter(None, (_OUTCOMES[rise["outcome"]], *given)))


def facts_by_place(facts: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """One for each job or plant and fact, the largest first. A plant's months are summed, and show their largest."""
    groups = defaultdict(list)
    for fact in sorted(facts, key=lambda fact: -fact["at_stake_t"]):
        groups[fact["job"] or fact["plant"], fact["method"], fact["fact"], fact["job"] and fact["value"]].append(fact)
    summed = []
    for (place, *_), like in groups.items():
        # Two rows of one unit may put the same tonnes at stake. Two units cannot.
        units_t = {fact["credit_unit"]: fact["at_stake_t"] for fact in reversed(like)}
        where = like[0]["credit_unit"] if len(units_t) == 1 else f"{place}, {len(units_t)} months"
        others = len({(fact["value"], fact["file"], fact["row"]) for fact in like}) - 1
        value = f"{like[0]['value'] or ''}{f' (and {others:,} more)' if others else ''}".strip()
        summed.append({**like[0], "where": where, "value": value, "at_stake_t": fsum(units_t.values())})
    return sorted(summed, key=lambda fact: -fact["at_stake_t"])
