"""Works out what a sampled row's true values do to the credit, and records the finding."""

from typing import Any

from pavetrace.audit.sampling.vouching import vouch
from pavetrace.portal.actions import Order


def perform(order: Order, **arguments: Any) -> None:
    vouch(order.store, progress=order.progress, **arguments)
