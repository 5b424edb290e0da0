"""A finished job's records, in place of an alternative's defaults."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from ledger.database import fetch, read_sql
from ledger.lines import open_ledger
from ledger.runs import Run, last_run
from ledger.store import Store
from schemas.errors import Refusal, suggestion
from studies.lifecycle.assumptions import Assumptions
from studies.lifecycle.design import Design
from studies.lifecycle.factors import RECORDED
from studies.lifecycle.flows import Flow

_SQL = Path(__file__).parent / "sql" / "job_lines.sql"
# These quantities take the study's factors, as the other alternatives' do. The rest keep the ledger's kilograms.
_REPRICED = {item: item for item in ("bitumen", "emulsion", "cement", "crushed_rock", "gravel", "sand", "rap")}
_REPRICED |= {"aggregate": "crushed_rock", "electricity": "electricity"}
_ACTIVITIES = {
    "materials": "materials",
    "to_plant": "hauls to the plant",
    "plant": "plant",
    "to_site": "hauls to the site",
    "installation": "machines",
}


def with_records(
    design: Design, job: str, lane_miles: float, project: Path | None, key: str, notes: Assumptions
) -> Design:
    if project is None:
        raise Refusal(f'{key}.job is "{job}", but no project was given to look in. Add --project DIR.')
    run = last_run(Store.open(project))
    _refuse_unsound_job(run, job, key)
    with open_ledger(run) as db:
        lines = fetch(db, read_sql(_SQL), {"job": job})

    measured: dict[str, list[Flow]] = {}
    for line in lines:
        measured.setdefault(line["part"], []).append(_flow(line, lane_miles))
    treatment = design.treatment
    if ("recycling" in measured) != treatment.is_cold_recycling or ("overlay" in measured and not treatment.overlay):
        layers = " and ".join(
            layer for part, layer in (("recycling", "cold mix"), ("overlay", "hot mix")) if part in measured
        )
        raise Refusal(f'{key}.job "{job}" laid {layers or "nothing"}, which does not match "{treatment.name}".')

    notes.note("job", job)
    notes.note("job_lane_miles", lane_miles, "lane-miles")
    notes.warn(
        f"The records of job {job} stand in for: {', '.join(measured)}. Hauls and machines keep VM0039's factors, "
        "which are several times those of an alternative without records."
    )
    if "overlay" in measured:
        notes.warn("The end of life still follows overlay_in and the mix design, not the job's tonnes.")
        if not any(line["part"] == "overlay" and line["source"] == "plant" for line in lines):
            notes.warn(f"Job {job} has no plant fuel or power on record, so its hot mix is understated.")
    return replace(design, measured=measured)


def _refuse_unsound_job(run: Run, job: str, key: str) -> None:
    jobs = [entry for entry in (*run.results["jobs"], *run.results["footprints"]) if entry["job"]]
    names = list(dict.fromkeys(entry["job"] for entry in jobs))
    if job not in names:
        hint = suggestion(job, names) or " `pavetrace results` lists its jobs."
        raise Refusal(f'{key}.job is "{job}", which is not in the project\'s last run.{hint}')
    if any(entry["job"] == job and entry.get("status") == "held" for entry in jobs):
        raise Refusal(f'{key}.job "{job}" is held, so its records may be incomplete. Mend its findings first.')


def _flow(line: dict[str, Any], lane_miles: float) -> Flow:
    activity = f"Measured {_ACTIVITIES[line['source']]}"
    item, amount = RECORDED, line["kg_co2e"]
    if line["unit"] in ("kg", "kWh") and line["item"] in _REPRICED and line["quantity"] is not None:
        item, amount = _REPRICED[line["item"]], line["quantity"]
    return Flow(activity, item, None if amount is None else amount / lane_miles)
