"""The forms about one plant."""

from fastapi import HTTPException

from pavetrace.answers.typed import FOLDER, BadValues
from pavetrace.portal.access import Visit
from pavetrace.portal.setup import known
from pavetrace.portal.setup.form import Field, Form, Values, table_at
from pavetrace.portal.setup.regions import PROVINCES, subregions
from pavetrace.portal.wording import named
from schemas.questions import Edit
from schemas.vocabulary import FUELS, US_STATES

TYPES = {
    "cold": ("Cold recycling plant", "It makes foamed asphalt or emulsion base."),
    "drum": ("Drum plant", "It makes hot mix continuously."),
    "batch": ("Batch plant", "It makes hot mix a batch at a time."),
}
_COUNTRIES = {"US": "United States", "CA": "Canada", "OTHER": "Another country"}
_FUEL_METHODS = {
    "metered": ("From its fuel bills", "Set against its bills and production in the years before SEAM."),
    "heat_equation": ("By the protocol's heat equation", "Only for a plant without three years of fuel records."),
}
_STACKS = {
    "combined": ("The burner's gases and the mixer's together", "No stack term is counted."),
    "mixer": ("The mixer's gases alone", "Stack tests are counted."),
}


def plant(visit: Visit, at: str) -> Form:
    """`at` names a plant of the project, or else suggests the name of a new one."""
    project = visit.portal.project()
    held = table_at(project, "plants", at)
    places = {name: name for name in (*US_STATES.values(), *PROVINCES, held.get("province")) if name}
    countries = ({held["country"]: held["country"]} if held.get("country") else {}) | _COUNTRIES
    name = Field("name", "Plant name", "If your files name the plant, spell it as they do.", required=True)
    fields = (
        *(() if held else (name,)),
        Field("type", "What kind of plant is it?", type="choice", choices=TYPES, required=True),
        Field("country", "Country", type="choice", choices=countries, required=True),
        Field("province", "State or province", "It narrows the choice of electricity grid.", "choice", places),
    )

    def to_edits(values: Values) -> list[Edit]:
        path = ("plants", at if held else _new_name(values.pop("name"), list(project.plants)))
        in_country = {"US": US_STATES.values(), "CA": PROVINCES}.get(values["country"], ())
        if values["province"] not in (None, held.get("province"), *in_country):
            raise BadValues({"province": f"{values['province']} is not in the country that you chose."})
        edits = [Edit((*path, key), value) for key, value in values.items() if value != held.get(key)]
        if not project.plants and not visit.last_run and values["country"] == "US":
            edits.append(Edit(("inventory", "greenhouse_factors"), "epa"))
        return edits

    if held:
        removal = "" if known.production_months(visit, at) else "Remove this plant"
        return Form(f"About {at}", "", ("plants", at), fields, held, to_edits=to_edits, removal=removal)
    state = known.state_of_jobs(visit)
    said = {"name": at or next(iter(known.undeclared_plants(visit)), None), "province": state}
    return Form("Add a plant", "", ("plants",), fields, {}, said | {"country": state and "US"}, to_edits)


def grid(visit: Visit, at: str) -> Form:
    held = _declared(visit, at)
    near, every = subregions(held["province"]), subregions()
    given = held["egrid_subregion"]
    if "every" in visit.request.query_params:
        near = every
    choices = near | ({given: every.get(given, (given, ""))} if given else {})
    hint = "Borders follow utilities. To be sure, give the plant's ZIP code to EPA's Power Profiler, on epa.gov."
    fields = (Field("egrid_subregion", "eGRID subregion", hint, "choice", choices, required=not given),)
    intro = "It sets the emissions of each kWh that the plant buys."
    suggested = {"egrid_subregion": next(iter(near))} if len(near) == 1 else {}
    return Form(f"Which grid supplies {at}?", intro, ("plants", at), fields, held, suggested)


def seam(visit: Visit, at: str) -> Form:
    held = _declared(visit, at)["seam"] or {}
    default = "Leave it blank for the protocol's value."

    def heat(key: str, label: str, suffix: str, required: bool = False, hint: str = default) -> Field:
        return Field(key, label, "" if required else hint, "number", {}, required, suffix, "heat_equation")

    fuels = {fuel: named(fuel) for fuel in FUELS}
    fields = (
        Field("fuel_method", "How is the fuel saving measured?", "", "choice", _FUEL_METHODS, True),
        Field("baseline_years", "Years before SEAM", "Such as 2021, 2022, 2023.", "years", {}, True, "", "metered"),
        heat("aggregate_temp_c", "Aggregate, before drying", "°C", True),
        heat("bitumen_temp_c", "Bitumen, as it is added", "°C", True),
        heat("seam_temp_c", "SEAM, as it is added", "°C", True),
        heat("baseline_mix_temp_c", "Ordinary hot mix, at the outlet", "°C"),
        Field("burner_fuel", "Burner fuel", "", "choice", fuels, True, "", "heat_equation"),
        heat("heat_value_kj", "Heat value of the fuel", "kJ per m³ or litre", hint="Needed unless it is natural gas."),
        heat("efficiency", "Burner efficiency", "from 0.3 to 1"),
        heat("drying_fuel_per_t_aggregate", "Fuel to dry a tonne of aggregate", "m³ or litres"),
        Field("heat_equation_justification", "If it has such records, why?", "", "paragraph", under="heat_equation"),
        Field("baseline_justification", "With fewer than three years of bills, why?", type="paragraph"),
        Field("baseline_bitumen_pct", "Bitumen in ordinary mix", "Where no records give it.", "number", suffix="%"),
        Field("stack", "What does the stack carry?", "", "choice", _STACKS, True),
        Field("settings_source", "Source of any value that replaces the protocol's"),
    )
    years = sorted({int(month[:4]) for month in known.production_months(visit, at)})[:-1][:3]
    suggested = {"baseline_years": years, "stack": "combined", "burner_fuel": "natural_gas"}
    intro = "For a plant that makes sulphur-extended mix under Alberta's protocol."
    removal = "Remove the SEAM settings" if held else ""
    return Form(f"SEAM at {at}", intro, ("plants", at, "seam"), fields, held, suggested, removal=removal)


def attestations(visit: Visit, at: str) -> Form:
    if not (settings := _declared(visit, at)["seam"]):
        raise HTTPException(404, "That plant has no SEAM settings yet.")
    fields = (
        Field(
            "handling_practice", "Handling practice", "How SEAM is stored, added and kept below 155 °C.", "paragraph"
        ),
        Field("site_checklist", "Plant site checklist", "When it was done, and where it is kept.", "paragraph"),
        Field("program_eligibility", "Program eligibility", "What shows that the project qualifies.", "paragraph"),
    )
    intro = "The protocol applies only where you give evidence of these. The report prints them."
    path = ("plants", at, "seam", "attestations")
    return Form(f"SEAM attestations for {at}", intro, path, fields, settings["attestations"], moves_credit=False)


def _declared(visit: Visit, name: str) -> Values:
    if not (held := table_at(visit.portal.project(), "plants", name)):
        raise HTTPException(404, "The project has no such plant.")
    return held


def _new_name(name: str, taken: list[str]) -> str:
    """It also names the folder of the plant's uploads."""
    if name.casefold() in (each.casefold() for each in taken):
        raise BadValues({"name": f"There is already a plant called {name}."})
    if len(name) > 60 or not (name[0].isalnum() and name.isprintable()) or {*name} & {*"/\\"} or name == FOLDER:
        raise BadValues(
            {"name": "Give a name of up to 60 characters that starts with a letter or digit, with no slash."}
        )
    return name
