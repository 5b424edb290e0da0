"""What a rule's question is made of: its wording, and the answers that several rules offer."""

import dataclasses
from calendar import monthrange
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from schemas.blanks import blanks_for
from schemas.project import Project
from schemas.questions import Answer, Blank, Edit
from schemas.vocabulary import US_STATES


@dataclass(frozen=True)
class About:
    """What a finding is about. Any part may be unknown."""

    project: Project
    kind: str | None = None
    plant: str | None = None
    job: str | None = None
    item: str | None = None
    field: str | None = None
    subject: str | None = None
    first_date: str | None = None
    last_date: str | None = None
    values: dict[str, Any] = dataclasses.field(default_factory=dict)


Offer = Callable[[About], Answer | None]


@dataclass(frozen=True)
class Wording:
    """`title` and `cause` may hold {job}, {plant}, {item}, {machine}, {file} and {days}."""

    title: str
    offers: tuple[Offer, ...] = ()
    field: str | None = None  # the cell that is most likely wrong
    waiver: str = "It is right as it stands"
    cause: str | None = None  # where one answer settles several findings
    is_of_row: bool = True  # False: the row is only where the doubt shows, so correcting or withdrawing it is no answer
    narrowed: Callable[[About], About] = lambda about: about  # where it is about something other than its row's item


SOURCE = Blank("source", "Where the figure comes from", hint="A document that the auditor can ask to see.")


def missing(title: str, *offers: Offer, waiver: str = "There is nothing more to send") -> Wording:
    """The doubt is about a record that is not there."""
    return Wording(title, offers, waiver=waiver, is_of_row=False)


def typing(
    about: About, id: str, label: str, kind: str, asked: Iterable[str], known: dict[str, Any], **defaults: Any
) -> Answer:
    """A new record. Those of the `known` cells that are None are asked for too; so is each with a default."""
    names = dict.fromkeys([*(name for name, value in known.items() if value is None), *asked])
    blanks = tuple(
        replace(blank, default=defaults.get(blank.name), required=blank.required or blank.name in {*defaults, *known})
        for blank in blanks_for(kind, about.project, names)
    )
    values = {name: value for name, value in known.items() if value is not None}
    return Answer(id, label, blanks, action="type", kind=kind, values=values)


def filling(about: About, label: str, *columns: str, **defaults: Any) -> Answer | None:
    """Cells of the finding's own row."""
    if about.kind is None:
        return None
    blanks = tuple(
        replace(blank, default=defaults.get(blank.name), required=True)
        for blank in blanks_for(about.kind, about.project, columns)
    )
    return Answer("fill", label, blanks, action="correct")


def setting(id: str, label: str, path: tuple[str, ...], blank: Blank) -> Answer:
    return Answer(id, label, (blank,), "manager", (Edit(path, f"{{{blank.name}}}"),))


def shut(about: About) -> Answer:
    """The rules that offer it name whole months, by their first days."""
    last = date.fromisoformat(about.last_date[:10]) if about.last_date else None
    days = {"start": about.first_date, "end": last and str(last.replace(day=monthrange(last.year, last.month)[1]))}
    return typing(about, "shut", "The plant was shut", "shutdowns", (*days, "reason"), {"plant": about.plant}, **days)


def bill(about: About) -> Answer:
    """A bill of zero is how a meter is said to have stood still."""
    known = {"plant": about.plant, "energy": about.item if about.kind == "utility_bills" else None}
    known |= {"meter": meter} if (meter := about.values.get("meter")) else {}
    asked = ("start", "end", "quantity", "unit", *(() if meter else ("meter",)), "invoice")
    unit = "kWh" if known["energy"] == "electricity" else None
    label = "Type the bill, or 0 if nothing was used"
    answer = typing(about, "bill", label, "utility_bills", asked, known, unit=unit)
    hint = f"The days with no bill run from {about.first_date} to {about.last_date}." if about.first_date else ""
    changes: dict[str, dict[str, Any]] = {"start": {"hint": hint}}
    if unit:
        changes |= {"end": {"hint": ""}, "unit": {"choices": {"kWh": "kWh", "MWh": "MWh"}}}
    return replace(answer, fields=tuple(replace(blank, **changes.get(blank.name, {})) for blank in answer.fields))


def count(about: About) -> Answer:
    asked = ("item", "start", "end", "opening", "closing", "unit")
    defaults = {"item": about.item if about.kind != "production" else None, "opening": None, "closing": None}
    return typing(about, "count", "Give a stock count", "stock_counts", asked, {"plant": about.plant}, **defaults)


def job_hours(about: About) -> Answer:
    asked = ("date", "type", "hours", "manufacturer", "hp")
    known = {"job": about.job} | ({"plant": about.plant} if about.plant else {})
    return typing(about, "hours", "Type a machine's hours", "equipment_logs", asked, known, hours=None)


def plant_hours(about: About) -> Answer:
    asked = ("date", "type", "hours", "manufacturer", "hp")
    return typing(about, "hours", "Type a machine's hours", "equipment_logs", asked, {"plant": about.plant}, hours=None)


def job(about: About) -> Answer:
    """A job whose mix came from a plant was made at a central one."""
    known = {"job": about.job} | ({"plant": about.plant} if about.plant else {})
    asked = ("project_type", "state", "process", "haul_distance", "distance_unit")
    defaults = {"project_type": None, "state": None, "process": "ccpr" if about.plant else None, "distance_unit": "mi"}
    province = about.project.plants[about.plant].province if about.plant in about.project.plants else None
    defaults["state"] = next((code for code, name in US_STATES.items() if name == province), None)
    return typing(about, "job", "Describe the job", "jobs", asked, known, **defaults)
