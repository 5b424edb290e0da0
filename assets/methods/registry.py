"""The methods that a run computes: every folder here that has a method.py."""

from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from assets import methods
from assets.methods.method import Method, Mix
from schemas.fields import Kind
from schemas.kinds import KINDS

if TYPE_CHECKING:
    from reports.monitoring.part import Part

_FOLDERS = (path.parent.name for root in methods.__path__ for path in Path(root).glob("*/method.py"))
_FOUND: list[Method] = [import_module(f"{methods.__name__}.{name}.method").METHOD for name in _FOLDERS]
METHODS = tuple(sorted(_FOUND, key=lambda method: (method.position, method.name)))

_UNCREDITED = (Mix(name, True, "hot", stocked=("bitumen",)) for name in ("hma", "wma"))
MIXES: dict[Mix, str | None] = dict.fromkeys(_UNCREDITED) | {mix: each.name for each in METHODS for mix in each.mixes}


def record_kinds() -> dict[str, Kind]:
    """The declared kinds, with every method's mixes among the words for what is made and hauled."""
    kinds = dict(KINDS)
    for kind in (KINDS["production"], KINDS["manifests"]):
        fields = (
            replace(field, choices=tuple(dict.fromkeys([*field.choices, *(mix.name for mix in MIXES)])))
            if field.name == kind.item
            else field
            for field in kind.fields
        )
        kinds[kind.name] = replace(kind, fields=tuple(fields))
    return kinds


def report_parts() -> "dict[str, Part]":
    """Each method's section of the monitoring report."""
    return {method.name: method.module("report").PART for method in METHODS}
