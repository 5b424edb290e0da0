"""A statement's rises in words, for the terminal, the report and the workbook alike."""

from collections.abc import Mapping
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
