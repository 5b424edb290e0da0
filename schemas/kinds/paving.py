"""Jobs, what was made for them and what was hauled."""

from schemas.fields import DATE, DISTANCE_UNIT, JOB, MASS_UNITS, PLANT, POSITIVE, Field, Kind, distance, mass
from schemas.vocabulary import LOADS, MATERIALS, MIXES

_MASS_UNIT = Field("unit", "unit", "The unit of every mass on the row.", required=True, choices=MASS_UNITS)

JOBS = Kind(
    "jobs",
    "One row for each paving job.",
    (
        Field("job", "text", "The job's number or name, as the other records give it.", required=True),
        PLANT,
        Field("process", "choice", "How a cold mix is made. Blank for hot mix jobs.", choices=("ccpr", "cir", "fdr")),
        Field("project_type", "choice", "Sets the benchmark.", choices=("patching", "roadway", "parking_lot")),
        distance("haul_distance", "One way, from the nearest hot mix plant to the site.", plausible=(0, 200)),
        DISTANCE_UNIT,
        Field("state", "text", "The site's state, by name or two-letter code."),
        Field("density_pcf", "number", "Density of the layer, lb/ft3.", possible=POSITIVE, plausible=(110, 160)),
        Field("layer_coefficient", "number", "Structural value.", possible=POSITIVE, plausible=(0.25, 0.40)),
        Field("layer_source", "text", "The specification that gives the density or layer coefficient.", since=2),
        Field("emulsion_residue_pct", "number", "Bitumen in the emulsion.", possible=(0, 100), plausible=(40, 100)),
        Field(
            "baseline_t_per_km",
            "number",
            "Conventional mix that the road would have needed (thinner SEAM pavement).",
            possible=POSITIVE,
            plausible=(50, 30_000),
        ),
        Field("baseline_source", "text", "The design or record that gives baseline_t_per_km."),
        Field("baseline_uncertainty_pct", "number", "Uncertainty of baseline_t_per_km.", possible=(0, 100)),
        Field("job_length_mi", "number", "Lane length by map, to check logs against.", feeds_credit=False),
    ),
    identity=("job",),
    dates=None,
)

PRODUCTION = Kind(
    "production",
    "Mix produced and the materials in it, by day or by batch. A blank material means that none was used.",
    (
        DATE,
        PLANT,
        JOB,
        Field("batch", "text", "Tells apart rows of one day, job and mix."),
        Field("mix", "choice", "The type of mix.", required=True, choices=MIXES),
        mass("produced", "Mix produced.", required=True, plausible=(0, 2_000_000)),
        _MASS_UNIT,
        *(mass(material, f"{material.replace('_', ' ').capitalize()} used.") for material in MATERIALS),
        Field(
            "mix_temp",
            "number",
            "Temperature at the plant outlet.",
            unit="C",
            unit_field="temp_unit",
            possible=(-40, 1000),
        ),
        Field("temp_unit", "unit", "The unit of mix_temp.", choices=("C", "F")),
        Field("moisture_pct", "number", "Aggregate moisture.", plausible=(0, 15), feeds_credit=False),
        Field(
            "volatility_pct",
            "number",
            "The binder's mass change on heating; a loss is negative.",
            possible=(-100, 100),
            plausible=(-2, 1),
            feeds_credit=False,
        ),
        distance("length", "Road paved with this row's mix.", plausible=(0, 500)),
        DISTANCE_UNIT,
        Field("estimated", "flag", "The tonnes come from the mix laid, not from a scale.", default=False),
        Field("mix_design", "text", "The job mix formula or mix ID.", feeds_credit=False, since=2),
        Field("binder_grade", "text", "neat, sbs, ppa, gtr, or a grade: PG 76-22.", feeds_credit=False, since=2),
        Field("ras", "number", "Recycled shingles used.", unit="t", unit_field="unit", since=2),
    ),
    identity=("date", "plant", "job", "mix", "batch"),
    item="mix",
)

MANIFESTS = Kind(
    "manifests",
    "Truck tickets: materials to a plant or site, and mix to a site.",
    (
        Field("ticket", "text", "The ticket number. Leading zeros are kept.", required=True),
        DATE,
        Field("supplier", "text", "Who issued the ticket."),
        PLANT,
        JOB,
        Field("leg", "choice", "Where the load went.", required=True, choices=("to_plant", "to_site")),
        Field("material", "choice", "A material or a mix.", required=True, choices=LOADS),
        mass("net", "Mass of all of the row's trips.", required=True),
        _MASS_UNIT,
        mass("gross", "Loaded mass."),
        mass("tare", "Empty mass."),
        Field("trips", "number", "Loads on this row.", default=1.0, possible=POSITIVE, plausible=(1, 100_000)),
        distance("distance", "Distance of one trip.", required=True, plausible=(0.01, 3000)),
        Field("distance_unit", "unit", "The unit of the row's distances.", required=True, choices=("mi", "km")),
        Field(
            "distance_basis",
            "choice",
            "map: one way, from a map. one_way: one way, logged. logged: all the distance driven.",
            choices=("map", "one_way", "logged"),
            default="map",
        ),
        distance("map_distance", "One way by map, to check a logged distance against."),
        Field("litres_per_100km", "number", "The truck's diesel use.", possible=POSITIVE, plausible=(15, 120)),
        Field("void", "flag", "The ticket was cancelled.", default=False),
        Field(
            "disposition",
            "choice",
            "Blank for a load that was used. rejected: this load was made and hauled, but refused or wasted. "
            "returned: this much of other tickets' loads came back, as a negative ticket says.",
            choices=("rejected", "returned"),
            since=2,
        ),
        Field("mode", "choice", "Blank for a truck.", choices=("truck", "rail", "barge"), feeds_credit=False, since=2),
    ),
    identity=("supplier", "plant", "leg", "material", "ticket", "year"),
    item="material",
)
