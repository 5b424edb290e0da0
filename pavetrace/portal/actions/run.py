"""Brings the results up to date."""

from pavetrace.portal.actions import Order
from pipelines.embedded import run_project


def perform(order: Order) -> None:
    run_project(order.store, "portal", order.progress, on_published=order.release)
