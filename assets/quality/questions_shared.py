"""The questions of the rules that no one method owns."""

import re
from dataclasses import replace

from assets.methods.registry import METHODS
from factor_sources.library import Library
from schemas.offers import SOURCE, About, Wording, bill, count, job, missing, setting, shut, typing
from schemas.questions import Answer, Blank, Edit
from schemas.words import in_words

_PLANT_TYPES = {"cold": "A cold mix plant", "drum": "A drum hot mix plant", "batch": "A batch hot mix plant"}
_FACTOR_UNITS = {
    "electricity": ("kg/kWh", "lb/MWh"),
    "equipment": ("kg/h",),
    "truck": ("kg/mi", "kg/km"),
    "fuel": ("kg/L", "kg/gal", "kg/m3", "kg/MMBtu"),
}


def _renamed(about: About) -> Answer | None:
    """The records' name joins the names that one of the project's plants has had."""
    if not (about.plant and about.project.plants):
        return None
    which = Blank("plant", "Which plant", "choice", {plant: plant for plant in about.project.plants})
    edit = Edit(("plants", "{plant}", "formerly"), about.plant, appends=True)
    return Answer("same_plant", "It is another name for one of our plants", (which,), "manager", (edit,))


def _new_plant(about: About) -> Answer | None:
    blanks = (Blank("type", "Kind of plant", "choice", _PLANT_TYPES), Blank("country", "Country", default="US"))
    edit = Edit(("plants", about.plant or ""), {"type": "{type}", "country": "{country}"})
    return Answer("new_plant", "It is a new plant", blanks, "manager", (edit,)) if about.plant else None


def _grid(about: About) -> Answer | None:
    if about.item != "electricity" or about.plant not in about.project.plants:
        return None
    regions = {row["subregion"]: f"{row['subregion']}: {row['name']}" for row in Library().rows("egrid_subregion")}
    blank = Blank("subregion", "eGRID subregion", "choice", regions, hint="EPA's Power Profiler gives it by ZIP code.")
    return setting("grid", "Use the region's published factor", ("plants", about.plant, "egrid_subregion"), blank)


def _wanted_factor(about: About) -> About:
    """The row is a batch or a bill. Only the message, which is the finding's subject, names the factor."""
    message = about.subject or ""
    if named := re.search(r'named? (?:= )?"(.+?)(?:\.co2e)?"', message):
        return replace(about, item=named[1])
    if about.kind == "utility_bills":
        return replace(about, item=about.item if about.item == "electricity" else f"fuel.{about.item}")
    return replace(about, item=f"equipment.{about.item}" if about.kind == "equipment_logs" else None)


def _factor(about: About) -> Answer | None:
    if about.item is None:
        return None
    units = _FACTOR_UNITS.get(about.item.partition(".")[0], ("kg/t", "kg/kg", "kg/short_ton"))
    is_for_seam = "uncertainty_pct" in (about.subject or "")
    blanks = (
        Blank("value", "CO2e emitted for each unit", "number", hint="The method gives none. Ask the supplier."),
        Blank("unit", "Unit", "choice", {unit: unit.replace("_", " ") for unit in units}),
        SOURCE,
        Blank("uncertainty_pct", "Its uncertainty, in percent", "number", required=is_for_seam),
    )
    factor = {"name": about.item} | {blank.name: f"{{{blank.name}}}" for blank in blanks}
    if about.item == "electricity" and about.plant in about.project.plants:
        factor["plant"] = about.plant
    return Answer("factor", "Give a factor and its source", blanks, "manager", (Edit(("factors",), factor, True),))


def _source(about: About) -> Answer | None:
    for method in METHODS:
        for departure in method.departures(about.project):
            if departure.name == about.subject:
                table = departure.name.split(".")[:-1]
                # A plant's name may have dots of its own.
                path = (table[0], ".".join(table[1:-1]), table[-1]) if len(table) > 2 else tuple(table)
                return setting("source", "Give its source", (*path, departure.source_key), SOURCE)
    return None


def _machine(about: About) -> Answer | None:
    name = about.values.get("equipment_id") or about.subject
    blanks = (
        Blank("type", "Kind of machine", hint="Such as paver, roller or loader."),
        Blank("plant", "The plant it works at", "choice", {each: each for each in about.project.plants}, None, False),
        Blank("job", "Or the job it works on", required=False),
    )
    edit = Edit(("equipment", name or ""), {blank.name: f"{{{blank.name}}}" for blank in blanks})
    return Answer("machine", "Say what it is and where it works", blanks, "manager", (edit,)) if name else None


def _hours(about: About) -> Answer:
    """One more log of the same machine."""
    names = ("plant", "job", "equipment_id", "manufacturer", "hp")
    known = {name: about.values[name] for name in names if about.values.get(name)} | {"type": about.values.get("type")}
    return typing(about, "hours", "Type the hours", "equipment_logs", ("date", "hours"), known, hours=None)


def _confirm(about: About) -> Answer:
    return Answer("confirm", "Check what was read, and confirm it", action="confirm")


def _truck_capacity(about: About) -> Answer:
    blank = Blank("tonnes", f"The largest load, in {in_words('t').lower()}", "number")
    return setting("capacity", "Our trucks carry more", ("quality", "truck_capacity_t"), blank)


def _usual_tolerance(about: About) -> Answer:
    edits = (Edit(("quality", "warn_pct"), None), Edit(("quality", "block_pct"), None))
    return Answer("reset", "Go back to the usual tolerance", role="manager", edits=edits)


def _still_there(about: About) -> Answer:
    """A plant counts its stock. What is left on a site goes back."""
    if about.plant:
        return count(about)
    known = {"job": about.job, "material": about.item, "leg": "to_site"}
    asked = ("ticket", "date", "net", "unit", "distance", "distance_unit")
    answer = typing(about, "returned", "It went back", "manifests", asked, known, distance_unit="mi")
    return replace(answer, values=answer.values | {"disposition": "returned"})


_BOTH = "They are separate, and both count"
QUESTIONS = {
    "missing_value": Wording("What belongs in this blank cell?"),
    "unknown_word": Wording("What does this word mean?"),
    "impossible_value": Wording("What should this number be?"),
    "implausible_value": Wording("Is this number right?"),
    "refused_file": missing("Can this file be sent again?"),
    "generous_revision": Wording("Why did these records change?", waiver="The change is right", is_of_row=False),
    "unsourced_setting": missing("What supports this figure?", _source, waiver="There is no document"),
    "recalculation": missing("Why do the two calculations differ?"),
    "bill_dates": Wording("Which days does this bill cover?", field="end"),
    "bill_gap": missing("Where is the {item} bill for {days}?", bill),
    "bill_overlap": Wording("Why do two bills cover the same days?", field="start", waiver=_BOTH),
    "calibration": missing("Were the scales and meters at {plant} in calibration?"),
    "conflict": Wording("Which of these rows is right?"),
    "counter_fell": Wording("Was this hour counter replaced?", field="lifetime_hours", waiver="It was replaced"),
    "counter_gap": missing("Where did {machine} work between two readings?", _hours, waiver="It did other work"),
    "crediting_period": Wording("Was this mix made outside the crediting period?", field="date", waiver="It was"),
    "future_date": Wording("Is this date right? It has not come yet"),
    "labor_hours": Wording("How long did this machine run?", field="hours"),
    "loose_tolerance": missing("Why are larger gaps allowed than usual?", _usual_tolerance, waiver="Keep it as it is"),
    "machine_time": Wording("How long did this machine run?", field="hours"),
    "map_distance": Wording("How far did this truck go?", field="distance"),
    "mass_balance": Wording("Why do the materials not add up to the mix?"),
    "meter_readings": Wording("Why do the bills and the meter readings differ?", field="quantity"),
    "missing_factor": replace(missing("Which factor applies to {item}?", _grid, _factor), narrowed=_wanted_factor),
    "missing_month": missing("Are some of the records of {plant} missing for this month?", shut),
    "mix_temperature": Wording("How hot was this mix?", field="mix_temp"),
    "production_twice": Wording("Is this production entered twice?", waiver=_BOTH),
    "recipe": Wording("Is this recipe right?", waiver="The mix design says so"),
    "removed_rows": missing("Were these rows taken out on purpose?", waiver="They were"),
    "repeated_row": Wording("Is this row entered twice?", waiver="It is, and should count once"),
    "running_total": missing("Are these tonnes a total to date?", waiver="No, each row is its own day's"),
    "shut_days": Wording("Was {plant} shut on all of these days?", field="end"),
    "site_factor": missing("Is this emission factor in the right unit?", waiver="Its source says so"),
    "stock_surplus": missing("Where is the rest of the {item}?", _still_there, waiver="Leave it deducted"),
    "told_twice": Wording("Is this production entered under two names or years?", waiver=_BOTH),
    "stock_balance": Wording("Is this stock count right?", field="closing"),
    "stock_materials": Wording("Why does this count of {item} differ from what was used?", field="closing"),
    "stock_receipts": Wording("How much {item} was delivered?", field="received"),
    "ticket_twice": Wording("Is this ticket entered twice?", waiver=_BOTH),
    "ticket_weights": Wording("What did this load weigh?", field="net"),
    "total_beside_batches": Wording("Is this row a total of the others?", waiver=_BOTH),
    "truck_load": Wording("Did one truck carry this much?", (_truck_capacity,), "net"),
    "unassigned_machine": missing("What is {machine}?", _machine, waiver="It did no work for this project"),
    "unconfirmed_document": missing("What does {file} say?", _confirm, waiver="It adds nothing to the records"),
    "unknown_job": Wording("What is {job}?", (job,), "job"),
    "unknown_plant": replace(missing("Which plant is {plant}?", _renamed, _new_plant), field="plant"),
    "unplaced_record": Wording("Which plant or job is this row for?"),
    "unsettled_estimate": missing("Has the actual bill come?", bill, waiver="The next bill made up the difference"),
    "upload_overdue": missing("Where are the latest records of {plant}?", shut),
    "usual_bill": Wording("Is the amount on this bill right?", field="quantity"),
    "usual_distance": Wording("How far did this truck go?", field="distance"),
    "usual_recipe": Wording("Did the recipe change on this day?", waiver="The mix design changed"),
    "usual_tonnes": Wording("Was this much mix made?", field="produced"),
}
