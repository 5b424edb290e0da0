"""Writes a statement's reports again."""

from pavetrace import api
from pavetrace.portal.actions import Order


def perform(order: Order, statement: str) -> None:
    api.statement_reports(order.store.folder, statement)
