"""The set-up as a list of tasks, each with how it stands."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from pavetrace.portal.access import Visit
from pavetrace.portal.pages import link
from pavetrace.portal.setup import known
from pavetrace.portal.setup.factors import described
from pavetrace.portal.setup.plants import TYPES
from reports.text import counted
from schemas.project import Plant, Project


@dataclass(frozen=True)
class Item:
    label: str
    path: str
    hint: str
    state: Literal["done", "to do", "optional", ""] = ""


def basics(visit: Visit) -> Iterator[Item]:
    """What the tonnes cannot be worked out without."""
    project, is_new = visit.portal.project(), not visit.boundary.uploads
    tons = f"{project.name}, {project.ton} tons" if project.ton else "Its name, and what a ton is."
    yield Item("About the project", "/setup/project", tons, "to do" if is_new and not project.ton else "done")
    for name, plant in project.plants.items():
        yield from _of_plant(project, name, plant)
    for name in known.undeclared_plants(visit):
        yield Item(f"Add the plant {name}", link("/setup/plant", at=name), "Your files name it.", "to do")
    if project.plants:
        yield Item("Add another plant", "/setup/plant", "")
    else:
        hint = "Not needed if you only recycle in place."
        yield Item("Add a plant", "/setup/plant", hint, "to do" if is_new else "optional")


def report_text(visit: Visit) -> Iterator[Item]:
    """What a report marks as missing until it is written."""
    project, methods = visit.portal.project(), known.credited_methods(visit)
    yield _written("Text for the report", "/setup/proponent", project.proponent.model_dump())
    if not (project.crediting_start and project.crediting_end):
        yield Item("Crediting period", "/setup/project", "Its first and last day, as registered.", "to do")
    is_cold = "vm0039" in methods or any(plant.type == "cold" for plant in project.plants.values())
    hint = "Why no law requires the work; any discount; return trips."
    is_stated = bool(project.vm0039.regulatory_surplus)
    yield Item("Cold mixes", "/setup/cold-mixes", hint, "done" if is_stated else "to do" if is_cold else "optional")
    for name, plant in project.plants.items():
        if plant.seam:
            path = link("/setup/attestations", at=name)
            yield _written(f"SEAM attestations for {name}", path, plant.seam.attestations.model_dump())


def site_factors(visit: Visit) -> Iterator[Item]:
    project = visit.portal.project()
    for number, factor in enumerate(project.factors, 1):
        hint = f"{factor.value:g} {factor.unit}, at {factor.plant or 'every plant'}"
        yield Item(described(factor), link("/setup/factor", at=number), hint, "done")
    has_bitumen = any(factor.family == "bitumen_production" for factor in project.factors)
    if any(plant.seam for plant in project.plants.values()) and not has_bitumen:
        hint = "SEAM needs one, and the protocol prints none."
        yield Item("Give a factor for bitumen", link("/setup/factor", at="bitumen_production"), hint, "to do")
    yield Item("Add a site factor", "/setup/factor", "Your own figure, with its source.", "optional")


def others(visit: Visit) -> Iterator[Item]:
    people = len(visit.portal.accounts.all())
    hint = counted(people, "account") if people > 1 else "Operators upload, and auditors read."
    yield Item("People", "/people", hint, "done" if people > 1 else "optional")
    is_on = visit.portal.project().quality.second_person
    yield Item(
        "A second person", "/setup/approval", "To approve what raises the credit.", "done" if is_on else "optional"
    )
    yield Item("Nightly check and notices", "/setup/notices", "When it runs, and who is told.", "optional")
    yield Item("Dates and warming potentials", "/setup/conventions", "", "optional")


def _of_plant(project: Project, name: str, plant: Plant) -> Iterator[Item]:
    about = ", ".join(filter(None, (TYPES[plant.type][0], plant.province or plant.country)))
    yield Item(name, link("/setup/plant", at=name), about, "done")
    has_own = any(factor.family == "electricity" and factor.plant in (None, name) for factor in project.factors)
    if plant.egrid_subregion or (plant.country in (None, "US") and not has_own):
        state: Literal["done", "to do", "optional"] = "to do" if plant.type == "cold" else "optional"
        hint = plant.egrid_subregion or "It prices the electricity bills."
        yield Item(f"Grid of {name}", link("/setup/grid", at=name), hint, "done" if plant.egrid_subregion else state)
    if plant.type != "cold":
        hint = "" if plant.seam else "Only if it makes sulphur-extended mix."
        yield Item(f"SEAM at {name}", link("/setup/seam", at=name), hint, "done" if plant.seam else "optional")


def _written(label: str, path: str, parts: Mapping[str, Any]) -> Item:
    written = sum(map(bool, parts.values()))
    return Item(label, path, f"{written} of {len(parts)} parts written", "done" if written == len(parts) else "to do")
