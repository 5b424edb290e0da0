"""Closes a period."""

from typing import Any

from pavetrace import api
from pavetrace.portal.actions import Order


def perform(order: Order, **arguments: Any) -> None:
    api.close(order.store.folder, progress=order.progress, **arguments)
