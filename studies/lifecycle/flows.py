"""The inventory's lines. All are for one lane-mile."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

STAGES = ("materials", "construction", "work_zone", "use", "maintenance", "end_of_life")


@dataclass(frozen=True)
class Flow:
    activity: str
    item: str
    quantity: float | None  # in the item's unit; None where a ledger line has no factor
    # Where an impact does not follow the quantity (Eq. 3.2): the quantity that it does follow.
    quantity_for: Mapping[str, float] = field(default_factory=dict)


def scaled(flows: Iterable[Flow], by: float, activity: str | None = None) -> list[Flow]:
    return [
        replace(
            flow,
            activity=activity or flow.activity,
            quantity=None if flow.quantity is None else flow.quantity * by,
            quantity_for={indicator: quantity * by for indicator, quantity in flow.quantity_for.items()},
        )
        for flow in flows
    ]
