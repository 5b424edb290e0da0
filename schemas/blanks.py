"""The columns of a record as the fields of a form, in an operator's words."""

from collections.abc import Iterable

from schemas.editions import EDITION
from schemas.fields import Field
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.questions import Blank
from schemas.vocabulary import US_STATES
from schemas.words import in_words

# By "kind.column", else by column: a label, and a hint. Any other column is labelled with its name.
_LABELS = {
    "job": ("Job", "Its number or name, as the tickets have it."),
    "equipment_logs.job": ("Job", "Leave it blank for a machine that works at the plant."),
    "jobs.plant": ("Plant that made the mix", "None, for a job recycled in place."),
    "process": ("How the mix was made", ""),
    "project_type": ("Kind of job", ""),
    "haul_distance": ("Distance from the nearest hot mix plant", "One way, by map. Only patching needs it."),
    "distance": ("Distance", "One way, by map."),
    "distance_unit": ("Unit of the distance", ""),
    "energy": ("What was supplied", ""),
    "meter": ("Meter or account", "As the other bills have it."),
    "start": ("First day", ""),
    "end": ("Last day", ""),
    "utility_bills.end": ("Last day", "For a delivery, the same as the first."),
    "quantity": ("Amount used or delivered", ""),
    "invoice": ("Invoice number", ""),
    "item": ("What was counted", ""),
    "opening": ("In stock before the first day", ""),
    "received": ("Delivered between those days", "Leave it blank if the tickets or bills are in."),
    "closing": ("In stock after the last day", ""),
    "type": ("Machine", "Such as paver, roller, loader or milling machine."),
    "equipment_id": ("Fleet number", ""),
    "manufacturer": ("Maker", ""),
    "hp": ("Horsepower", ""),
    "hours": ("Hours run", ""),
    "shutdowns.reason": ("Why it was shut", "Such as winter, or repairs."),
    "ticket": ("Ticket number", ""),
    "leg": ("Where the load went", ""),
    "material": ("What it carried", ""),
    "net": ("Net weight", ""),
    "produced": ("Mix produced", ""),
    "mix_temp": ("Temperature of the mix", "At the plant's outlet."),
    "temp_unit": ("Unit of the temperature", ""),
    "density_pcf": ("Density, in lb/ft3", ""),
    "layer_source": ("Specification that gives them", ""),
    "baseline_source": ("Design or record that gives the usual pavement", ""),
    "baseline_uncertainty_pct": ("Its uncertainty, in percent", ""),
}


def label_of(kind: str, column: str) -> str:
    return _label(kind, column)[0]


def blanks_for(kind: str, project: Project, names: Iterable[str] | None = None) -> tuple[Blank, ...]:
    """With no names, every column."""
    fields = KINDS[kind].fields if names is None else map(KINDS[kind].field, names)
    return tuple(_blank(kind, field, project) for field in fields)


def _label(kind: str, column: str) -> tuple[str, str]:
    return _LABELS.get(f"{kind}.{column}") or _LABELS.get(column) or (in_words(column), "")


def _blank(kind: str, field: Field, project: Project) -> Blank:
    label, hint = _label(kind, field.name)
    words = ("true", "false") if field.type == "flag" else field.choices
    choices = {word: in_words(word) for word in words}
    if field.name in ("plant", "state"):
        choices = US_STATES if field.name == "state" else {plant: plant for plant in project.plants}
    if choices or field.name == "plant":
        return Blank(field.name, label, "choice", choices, required=field.needed(EDITION), hint=hint)
    shape = field.type if field.type in ("number", "date") else "text"
    return Blank(field.name, label, shape, required=field.needed(EDITION), hint=hint)
