"""The bitumen substitution protocol's rules as questions."""

from schemas.offers import About, Wording, bill, count, filling, missing, setting
from schemas.questions import Answer, Blank


def _temperature(about: About) -> Answer | None:
    return filling(about, "Give the temperature", "mix_temp", "temp_unit")


def _thinner_details(about: About) -> Answer | None:
    lacking = {
        "jobs": ("baseline_source", "baseline_uncertainty_pct"),
        "production": ("length", "distance_unit"),
        "manifests": ("litres_per_100km",),
    }
    return filling(about, "Fill it in", *lacking[about.kind]) if about.kind in lacking else None


def _justification(about: About) -> Answer | None:
    if about.plant not in about.project.plants or not about.project.plants[about.plant].seam:
        return None
    path = ("plants", about.plant, "seam", "heat_equation_justification")
    return setting("justify", "Say why they cannot serve", path, Blank("reason", "Why the bills cannot be used"))


QUESTIONS = {
    "seam_alberta": missing("Is {plant} in Alberta?"),
    "seam_baseline_fuels": missing("Where are this year's bills of {item}?", bill, waiver="None is burned now"),
    "seam_heat_equation": missing("Why are the fuel bills of {plant} not used?", _justification, waiver="Keep it so"),
    "seam_mix_hauled": missing("Why do the tickets of {plant} not add up to its mix?"),
    "seam_baseline_bills": Wording("What was this fuel burned for?", field="quantity", waiver="It was for standby"),
    "seam_baseline_overlap": Wording("Why do two bills cover the same days?", field="start"),
    "seam_baseline_recipe": Wording("How much bitumen went into this mix?", field="bitumen"),
    "seam_baseline_twice": Wording("Is this fuel entered twice?", waiver="They are separate, and both count"),
    "seam_baseline_years": missing("Where are the records of {plant} from before it made SEAM mix?"),
    "seam_binder": Wording("How much bitumen and SEAM went into this mix?", (count,)),
    "seam_contingency": missing("Are there measurements from {plant} to replace an estimate?", count),
    "seam_estimated_tonnes": Wording("How much aggregate went into this mix?", field="aggregate"),
    "seam_fuel_cover": missing("Where is the fuel bill for {days}?", bill, count),
    "seam_fuel_meters": missing("Where is the {item} bill for {days}?", bill, waiver="It was not in use then"),
    "seam_fuel_use": missing("Are all of the fuel and production of {plant} in?", bill, waiver="They are"),
    "seam_plant": missing("Does {plant} make SEAM mix?"),
    "seam_rap": Wording("Why has this mix more RAP than in the years before SEAM?", field="rap"),
    "seam_stack_rate": Wording("What rate did this stack test measure?", field="kg_per_hour"),
    "seam_stock_dose": Wording("Is this count of {item} right?", field="closing"),
    "seam_temperature": Wording("How hot was this mix?", (_temperature,)),
    "seam_thinner_details": missing("What is missing for the thinner pavement of {job}?", _thinner_details),
    "seam_thinner_hauls": missing("Where are the other truck tickets of {job}?"),
    "seam_thinner_mass": Wording("How much road did this mix pave?", field="length"),
    "seam_usual_stack": Wording("Is this stack test result right?"),
}
