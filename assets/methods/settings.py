"""The project file, the decisions and the methods' declarations, as tables."""

import csv
import hashlib
import json
from pathlib import Path

from assets.asset import Work, step
from assets.methods.registry import METHODS, MIXES
from factor_sources.published import heat_value
from ledger.database import load_rows
from ledger.files import digest_of, sha256_of
from schemas.project.quality import QualitySettings
from schemas.units import UNITS, ratio
from schemas.vocabulary import FUELS, US_STATES

_SETTINGS = (
    dict.fromkeys(("crediting_start", "crediting_end", "as_of"), "date")
    | dict.fromkeys(("warn_pct", "block_pct", "default_block_pct", "km_per_mi", "short_ton_t"), "double")
    | dict.fromkeys(("upload_due_days", "edition"), "integer")
)
_PLANTS = dict.fromkeys(("plant", "type", "country", "province", "egrid_subregion"), "varchar") | {
    "yard_materials": "varchar[]",
    "hot_mix_meters": "varchar[]",
}
_MACHINES = dict.fromkeys(("equipment_id", "type", "manufacturer", "plant", "job"), "varchar") | {"hp": "double"}
_MIXES = dict.fromkeys(("mix", "method", "family"), "varchar") | {
    "is_hot": "boolean",
    **dict.fromkeys(("stock_dosed", "stocked", "priced"), "varchar[]"),
}
_DECISIONS = dict.fromkeys(
    ("action", "user", "decided_at", "reason", "finding", "fingerprint", "file", "sheet", "details"), "varchar"
) | {"upload": "bigint", "row": "integer"}
_BANDS = {"name": "varchar", "low": "double", "high": "double"}
_HEAT = {"energy": "varchar", "unit": "varchar", "mj_per_unit": "double"}


@step("project")
def stamp_project(work: Work) -> None:
    """A step that uses the project file or the factor files as objects reads this, and so follows their changes."""
    inputs = work.inputs
    stamp = {
        "project_sha256": hashlib.sha256(inputs.project_file).hexdigest(),
        "factors_sha256": digest_of([[sha256_of(path) for path in inputs.library.files()], inputs.egrid_years]),
        "edition": str(inputs.edition),
    }
    load_rows(work.db, "project", dict.fromkeys(stamp, "varchar"), [stamp])


@step("settings plants machines mixes us_states decisions")
def load_settings(work: Work) -> None:
    db, inputs, project = work.db, work.inputs, work.inputs.project
    settings = vars(project.quality) | {
        "crediting_start": project.crediting_start or "0001-01-01",
        "crediting_end": project.crediting_end or "9999-12-31",
        "as_of": inputs.as_of,
        "edition": inputs.edition,
        "default_block_pct": QualitySettings().block_pct,
        "km_per_mi": ratio("mi", "km"),
        "short_ton_t": ratio("short_ton", "t"),
    }
    load_rows(db, "settings", _SETTINGS, [settings])
    plants = (
        vars(plant) | {"plant": name, "hot_mix_meters": [meter.lower() for meter in plant.hot_mix_meters]}
        for name, plant in project.plants.items()
    )
    load_rows(db, "plants", _PLANTS, plants)
    machines = (vars(machine) | {"equipment_id": name} for name, machine in project.equipment.items())
    load_rows(db, "machines", _MACHINES, machines)
    load_rows(db, "mixes", _MIXES, (vars(mix) | {"mix": mix.name, "method": method} for mix, method in MIXES.items()))
    states = ({"code": code, "name": name} for code, name in US_STATES.items())
    load_rows(db, "us_states", {"code": "varchar", "name": "varchar"}, states)
    decisions = (vars(each) | {"details": json.dumps(each.details or {})} for each in inputs.decisions)
    load_rows(db, "decisions", _DECISIONS, decisions)


@step("screens heat_contents")
def load_screens(work: Work) -> None:
    """The bands are this product's own screens for slips, not the methods'. Heat compares one fuel with another."""
    paths = (folder / "screens.csv" for folder in (Path(__file__).parent, *(method.folder for method in METHODS)))
    rows = (row for path in paths if path.exists() for row in csv.DictReader(path.read_text("utf-8").splitlines()))
    capacity = {"name": "truck_load", "high": work.inputs.project.quality.truck_capacity_t}
    load_rows(work.db, "screens", _BANDS, [*({name: row[name] or None for name in _BANDS} for row in rows), capacity])
    contents = [("electricity", "kWh", ratio("kWh", "MJ"))]
    for fuel in FUELS:
        heat = heat_value(work.inputs.library, fuel)
        energy_unit, volume_unit = heat.unit.split("/")
        mj_per_litre = heat.value * ratio(energy_unit, "MJ") / UNITS[volume_unit].size
        contents += [(fuel, unit, mj_per_litre * UNITS[unit].size) for unit in ("L", "m3")]
        contents.append((fuel, "therm", ratio("therm", "MJ")))
    load_rows(work.db, "heat_contents", _HEAT, (dict(zip(_HEAT, row, strict=True)) for row in contents))
