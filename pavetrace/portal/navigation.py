"""Where each role can go, and what it should do next. A route module joins both by naming `PLACES` or `next_steps`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType
from typing import Any

from pavetrace.portal import routes
from pavetrace.portal.accounts import ROLES

UPLOADERS, REVIEWERS, MANAGERS = ("operator", "manager"), ("manager", "auditor"), ("manager",)


@dataclass(frozen=True)
class Place:
    label: str
    path: str
    hint: str  # one line, under its link on the home page
    roles: tuple[str, ...] = ROLES
    in_bar: tuple[str, ...] = ()  # the roles that use it daily; the others reach it from the home page
    order: int = 50
    also: tuple[str, ...] = ()  # other paths that belong to it
    is_for_starting: bool = False  # listed on the home page before there are results

    def holds(self, path: str) -> bool:
        return path.startswith((self.path, *self.also))


@dataclass(frozen=True)
class Step:
    """Something for this person to do. The first by `order` gets the home page's button."""

    label: str
    path: str
    hint: str = ""
    order: int = 50


_PLACES = (
    Place("Months", "/months", "What is in, missing or held, plant by plant.", ROLES, ("operator",), 30),
    Place("Reductions", "/reductions", "Tonnes by month, plant and job.", REVIEWERS, REVIEWERS, 35, ("/figure",)),
    Place("Statements", "/statements", "Closed periods, serials and reports.", REVIEWERS, REVIEWERS, 40),
    Place("Trace", "/trace", "From a tonne to its rows, and back.", REVIEWERS, ("auditor",), 45),
    Place("Files", "/files", "Every original, as it was sent.", ROLES, ("operator",), 60),
    Place("Air inventory", "/inventory", "Estimates of air pollutants.", order=70),
    Place("Study", "/study", "Compare treatments for a road.", order=75, is_for_starting=True),
    Place("Runs", "/runs", "When the results were worked out.", REVIEWERS, order=80),
    Place("People", "/people", "Accounts and roles.", MANAGERS, order=90, is_for_starting=True),
)


@cache
def route_modules() -> list[ModuleType]:
    return [import_module(f"{routes.__name__}.{module.name}") for module in iter_modules(routes.__path__)]


@cache
def places(role: str) -> list[Place]:
    own = (place for module in route_modules() for place in getattr(module, "PLACES", ()))
    by_path = {place.path: place for place in (*_PLACES, *own)}
    return sorted((place for place in by_path.values() if role in place.roles), key=lambda place: place.order)


def steps_for(visit: Any) -> list[Step]:
    sources: list[Callable[[Any], Iterable[Step]]] = [
        module.next_steps for module in route_modules() if hasattr(module, "next_steps")
    ]
    return sorted((step for source in sources for step in source(visit)), key=lambda step: step.order)
