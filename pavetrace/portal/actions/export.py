"""Writes a statement's package."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from pavetrace import api
from pavetrace.portal.actions import Order
from pavetrace.portal.work import package_path


def perform(order: Order, statement: str, **arguments: Any) -> None:
    target = package_path(order.store, statement)
    target.parent.mkdir(parents=True, exist_ok=True)
    order.progress("Writing the package")
    with TemporaryDirectory(dir=target.parent) as drafts:  # the last package can be downloaded meanwhile
        draft = Path(drafts) / target.name
        api.export(order.store.folder, statement, draft, **arguments)
        draft.replace(target)
