"""Machines, their hours, and the instruments' calibration."""

from schemas.fields import DATE, DISTANCE_UNIT, PLANT, POSITIVE, Field, Kind, distance

_MANUFACTURER = Field("manufacturer", "text", "The maker, which picks the emission factor.")

EQUIPMENT_LOGS = Kind(
    "equipment_logs",
    "Machine time. Each row gives hours, or labor_hours, or a length and a speed.",
    (
        DATE,
        PLANT,
        Field("job", "text", "Blank for plant equipment."),
        Field("equipment_id", "text", "The machine's fleet number."),
        Field("type", "text", "The kind of machine, such as paver, roller or cold recycler.", required=True),
        _MANUFACTURER,
        Field("hp", "number", "Engine horsepower.", plausible=(1, 1500)),
        Field("hours", "number", "Operating hours.", plausible=(0, 2300)),
        Field("labor_hours", "number", "The operator's hours on the machine.", plausible=(0, 2300)),
        distance("length", "Distance worked.", plausible=(0, 500)),
        DISTANCE_UNIT,
        Field("speed_mph", "number", "Working speed.", possible=POSITIVE, plausible=(0.02, 5)),
        Field(
            "end_counter", "number", "The machine's lifetime hours at the end. It is compared, not charged.", since=2
        ),
    ),
    identity=("date", "plant", "job", "equipment_id", "type"),
    item="type",
    repeats_count="true",
)

HOUR_METERS = Kind(
    "hour_meters",
    "Lifetime hour counters, as telematics report them. The rise between two readings is time worked.",
    (
        DATE,
        Field("time", "text", "Time of day as HH:MM:SS, to order the readings of one day."),
        PLANT,
        Field("equipment_id", "text", "The machine, as named under [equipment] in the project file.", required=True),
        _MANUFACTURER,
        Field("model", "text", "The machine's model."),
        Field("lifetime_hours", "number", "The counter."),
    ),
    identity=("date", "time", "equipment_id"),
)

CALIBRATIONS = Kind(
    "calibrations",
    "When each scale and meter was calibrated.",
    (
        DATE,
        PLANT,
        Field("instrument", "text", "The scale or meter.", required=True),
        Field("valid_until", "date", "When the certificate runs out.", required=True),
        Field("certificate", "text", "The certificate's number."),
    ),
    identity=("date", "plant", "instrument"),
    only_plant=True,
    feeds_credit=False,
)
