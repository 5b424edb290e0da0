"""One Dagster deployment, for one project folder or many. Each run is of one project."""

import re
from collections.abc import Mapping
from pathlib import Path

import dagster as dg

from assets.definitions import ASSETS
from ledger.files import digest_of
from ledger.store import Store
from pipelines.resources import ProjectSession
from pipelines.settings import served
from pipelines.triggers import JOB, inbox_sensor, nightly_schedule, stopped_runs
from pipelines.upkeep import upkeep_sensor


def project_folders(environment: Mapping[str, str]) -> list[Path]:
    """Each project under PAVETRACE_PROJECTS; else PAVETRACE_PROJECT; else ./demo."""
    if parent := environment.get("PAVETRACE_PROJECTS"):
        return sorted({file.parent.resolve() for file in Path(parent).glob("*/pavetrace.toml")})
    return [Path(environment.get("PAVETRACE_PROJECT") or "demo").resolve()]


def definitions_for(folders: list[Path]) -> dg.Definitions:
    schedules, sensors = [], []
    for folder in folders:
        settings = served(Store(folder)).service
        # The hash parts folders whose names differ only in what Dagster's names cannot hold.
        name = f"{re.sub(r'[^A-Za-z0-9]+', '_', folder.name)}_{digest_of(str(folder))[:6]}"
        if settings.nightly:
            schedules.append(nightly_schedule(f"nightly_{name}", folder, settings))
        if settings.watch_inbox:
            sensors.append(inbox_sensor(f"inbox_{name}", folder, settings))
    # With several projects none is the default: a run must name its folder.
    session = ProjectSession(folder=str(folders[0])) if len(folders) == 1 else ProjectSession.configure_at_launch()
    return dg.Definitions(
        assets=ASSETS,
        jobs=[dg.define_asset_job(JOB, description="Ingest, validate, quantify and report.")],
        schedules=schedules,
        sensors=[*sensors, stopped_runs, upkeep_sensor(folders)],
        resources={"session": session},
        executor=dg.in_process_executor,  # DuckDB has one writer, so a run's steps share a process
    )
