"""VM0039's rules as questions."""

from dataclasses import replace

from schemas.offers import About, Wording, bill, count, filling, job, job_hours, missing, plant_hours, typing
from schemas.questions import Answer, Edit
from schemas.vocabulary import AGGREGATES


def _job_details(about: About) -> Answer | None:
    """A job that a file declares keeps its other cells."""
    if about.kind != "jobs":
        return job(about)
    if about.values.get("project_type") is None:
        return filling(about, "Give the kind of job", "project_type")
    if about.values.get("project_type") == "patching" and about.values.get("haul_distance_mi") is None:
        return filling(about, "Give the distance", "haul_distance", "distance_unit", distance_unit="mi")
    return filling(about, "Name the plant", "plant")


def _state(about: About) -> Answer | None:
    return filling(about, "Give the job's state", "state") if about.kind == "jobs" else None


def _layer_source(about: About) -> Answer | None:
    return filling(about, "Name the specification", "layer_source") if about.kind == "jobs" else None


def _yard(about: About) -> Answer | None:
    if about.plant not in about.project.plants or about.item not in (*AGGREGATES, "rap"):
        return None
    edit = Edit(("plants", about.plant, "yard_materials"), about.item, appends=True)
    return Answer("yard", "From the pile in our own yard, with no haul", edits=(edit,))


def _used(about: About) -> About:
    """The cell to mark is the material's own."""
    return replace(about, field=about.item)


def _haul(about: About) -> Answer:
    place = {"plant": about.plant, "leg": "to_plant"} if about.plant else {"job": about.job, "leg": "to_site"}
    known = {"material": about.item} | place
    asked = ("supplier", "ticket", "date", "net", "unit", "trips", "distance", "distance_unit")
    return typing(about, "haul", "It was hauled in", "manifests", asked, known, trips=None, distance_unit="mi")


QUESTIONS = {
    "additionality": missing("Are the hauls and hours of {job} right? It earns nothing", waiver="They are"),
    "benchmark_year": missing("Has the verifier agreed to this year's benchmark?", waiver="The verifier has"),
    "binder": Wording("How much binder went into this mix?", field="bitumen"),
    "binder_type": Wording("Is this foamed mix or emulsion mix?", field="mix"),
    "cold_mix_without_job": Wording("Which job was this mix for?", field="job"),
    "electricity_cover": missing("Where is the electricity bill for {days}?", bill),
    "electricity_meters": missing("Where is this meter's bill for {days}?", bill, waiver="It was not in use then"),
    "electricity_use": missing("Are the electricity bills of {plant} right?", bill, waiver="They are"),
    "equipment_days": missing("Where are the other days' hours for {job}?", job_hours, waiver="The hours are totals"),
    "fuel_at_cold_plant": missing("Are the hours in for the machines that burn this {item}?", waiver="They are"),
    "installation_equipment": missing("Which machines worked on {job}?", job_hours),
    "job_details": replace(missing("What kind of work is {job}?", _job_details), field="job"),
    "job_process": Wording("Was the mix for {job} made in place or at a plant?", field="process"),
    "job_without_production": missing("Where is the production of {job}?"),
    "layer_source": Wording("Which specification gives the layer of {job}?", (_layer_source,), waiver="There is none"),
    "layer_values": Wording("What does the specification of {job} give for the layer?"),
    "machine_maker": Wording("Who made this machine?", field="manufacturer"),
    "materials_delivered": replace(missing("Where did the {item} come from?", _yard, _haul, count), narrowed=_used),
    "materials_unused": missing("Where did the rest of this delivery go?", count, waiver="It went back"),
    "mix_hauled": missing("Why do the tickets of {job} not add up to its mix?"),
    "no_hauls": missing("Where are the truck tickets of {job}?"),
    "paver_or_recycler": missing("Which machine laid {job}?", job_hours, waiver="The logs are complete"),
    "plant_equipment": missing("Which machines work at {plant}?", plant_hours, waiver="None of them burns fuel"),
    "recycler_length": Wording("How far did the recycler go on {job}?", field="length"),
    "stratum_distance": Wording("How far is {job} from the nearest hot mix plant?", field="haul_distance"),
    "united_states": replace(missing("Where is {job}?", _state), field="state"),
}
