"""Machine time: the logs, and what hour counters show beyond them."""

import numpy as np
import pandas as pd

from assets.methods.recalculation.frames import Frame
from assets.methods.recalculation.records import Records

_DESCRIPTION = ["plant", "job", "type", "manufacturer", "hp"]


def machine_time(records: Records) -> Frame:
    logs, readings = records.table("logs"), records.table("counters")
    if readings.empty:
        return logs
    return pd.concat([logs, _unlogged(records, _rises(readings), logs)], ignore_index=True)


def _rises(readings: Frame) -> Frame:
    """What each counter gained since its last reading. One that fell is a new meter, which started from zero."""
    steps = _blanks_last(readings.dropna(subset="lifetime_hours"), ["day", "time", "lifetime_hours"])
    before = steps.groupby("machine")[["day", "lifetime_hours"]].shift()
    rise = steps["lifetime_hours"] - before["lifetime_hours"]
    restarted = np.fmin(steps["lifetime_hours"], 24 * (steps["day"] - before["day"] + 1))
    steps = steps.assign(since=before["day"], rise=rise.round(6).mask(rise < 0, restarted))
    return steps[rise.notna() & steps["day"].notna() & (steps["machine"] != "")].reset_index(drop=True)


def _unlogged(records: Records, steps: Frame, logs: Frame) -> Frame:
    """The hours of each rise that no log has. They go where the machine was last logged, else where it is assigned."""
    ends = steps.loc[steps["since"] < steps["day"], ["machine", "since", "day"]].reset_index(names="step")
    ordered = _blanks_last(logs.dropna(subset="day"), ["day", "job", "type", "record_id"])
    met = pd.merge_asof(ordered, ends.sort_values("day"), on="day", by="machine", direction="forward")
    met = met[met["day"] > met["since"]].astype({"step": int})
    last = met.drop_duplicates("step", keep="last").set_index("step")[_DESCRIPTION].reindex(steps.index)
    hours = steps["rise"] - met.groupby("step")["hours"].sum().reindex(steps.index, fill_value=0)

    spellings = {job.lower(): job for job in records.jobs.index}
    assigned = {
        name.lower(): vars(machine) | {"job": machine.job and spellings.get(machine.job.lower(), machine.job)}
        for name, machine in records.project.equipment.items()
    }
    known = Frame(list(assigned.values()), index=list(assigned), columns=_DESCRIPTION)
    known = known.reindex(steps["machine"]).set_axis(steps.index).astype({"hp": float})
    described = {"job": last["job"].fillna(known["job"]).fillna(""), "hp": last["hp"].fillna(known["hp"])}
    for name in ("plant", "type", "manufacturer"):
        described[name] = last[name].mask(last[name] == "").fillna(known[name]).fillna(steps.get(name, ""))
    return steps[["day", "month", "year", "in_period"]].assign(hours=hours, **described)[hours > 0]


def _blanks_last(rows: Frame, order: list[str]) -> Frame:
    return rows.sort_values(order, key=lambda column: column.mask(column == ""))
