"""What is on record already, so that a form need not ask for it."""

from collections.abc import Iterable

from pavetrace.portal.access import Visit
from schemas.project import Project
from schemas.vocabulary import US_STATES


def undeclared_plants(visit: Visit) -> list[str]:
    """Named by records, and not by the project."""
    rows = visit.last_run.results["coverage"] if visit.last_run else ()
    return unknown_among((row["plant"] for row in rows), visit.portal.project())


def unknown_among(names: Iterable[str | None], project: Project) -> list[str]:
    declared = {each.casefold() for name, plant in project.plants.items() for each in (name, *plant.formerly)}
    return sorted({name for name in names if name and name.casefold() not in declared})


def state_of_jobs(visit: Visit) -> str | None:
    """Where all of them are in one."""
    states = {job["state"] for job in visit.last_run.results["jobs"]} - {None} if visit.last_run else set()
    return US_STATES.get(states.pop()) if len(states) == 1 else None


def production_months(visit: Visit, plant: str | None = None) -> list[str]:
    rows = visit.last_run.results["coverage"] if visit.last_run else ()
    return sorted({row["month"] for row in rows if row["kind"] == "production" and plant in (None, row["plant"])})


def credited_methods(visit: Visit) -> set[str]:
    return {month["method"] for month in visit.last_run.results["months"]} if visit.last_run else set()
