"""The peer: plain pandas and Great Expectations, with the same column checks and VM0039 total, and no lineage.

It knows the generator's layout, units and machines, as a script written for one producer would.
"""

import os
import sys
from pathlib import Path

import pandas as pd

from assets.quality.expectations import column_checks
from benchmarks.generate import ELECTRICITY_KG_PER_KWH, HEADERS, MIX_CODES, PRODUCTS, SUPPLY_MILES
from schemas.kinds import KINDS

MATERIAL_KG_PER_T = {"bitumen": 480, "cement": 830, "rap": 0, "water": 0, "crushed_rock": 56}
MACHINE_KG_PER_H = {"paver": 126.5, "roller": 46.3, "loader": 145.7}
PLANT_MONTH = ["plant", "month"]
T_PER_LB = 0.45359237e-3
T_PER_TON = 2000 * T_PER_LB
COLUMNS = {  # of each export, in the order of its header
    "jobs": "job process project_type haul_distance state",
    "production": "date job mix produced bitumen cement rap crushed_rock water mix_temp",
    "tickets": "ticket date time truck job material gross tare net distance",
    "deliveries": "ticket date supplier material net",
    "bills": "meter energy start end quantity unit",
    "hours": "date job equipment_id type hours",
}


def read(folder: Path, export: str) -> pd.DataFrame:
    paths = sorted(folder.glob(f"inbox/*/*-{export}.csv"))
    frame = pd.concat(map(pd.read_csv, paths), keys=[path.parent.name for path in paths], names=["plant", "row"])
    frame = frame.rename(columns=dict(zip(HEADERS[export].split(","), COLUMNS[export].split(), strict=True)))
    frame = frame.reset_index("plant").reset_index(drop=True)
    for column in {"date", "start"} & set(frame):
        frame[column] = pd.to_datetime(frame[column], format="%m/%d/%Y")
        frame["month"] = frame[column].dt.to_period("M")
    return frame


def records(folder: Path) -> dict[str, pd.DataFrame]:
    """In the product's words, with masses in tonnes."""
    jobs, made, tickets, deliveries, bills, logs = (read(folder, export) for export in COLUMNS)
    for frame, column in ((jobs, "process"), (jobs, "project_type"), (logs, "type")):
        frame[column] = frame[column].str.lower()
    made[["produced", *MATERIAL_KG_PER_T]] *= T_PER_TON
    made = made.assign(mix=made["mix"].map(MIX_CODES), mix_temp=(made["mix_temp"] - 32) / 1.8)
    tickets[["gross", "tare", "net"]] *= T_PER_LB
    tickets = tickets.assign(material=tickets["material"].map(MIX_CODES), leg="to_site", distance_basis="map")
    deliveries = deliveries.assign(
        material=deliveries["material"].map(PRODUCTS),
        net=deliveries["net"] * T_PER_TON,
        distance=deliveries["supplier"].map(SUPPLY_MILES),
        leg="to_plant",
        distance_basis="one_way",
    )
    bills["energy"] = bills["energy"].map({"Electric": "electricity", "Natural Gas": "natural_gas"})
    hauls = pd.concat([tickets.drop(columns=["time", "truck"]), deliveries], ignore_index=True)
    return {"jobs": jobs, "production": made, "manifests": hauls, "utility_bills": bills, "equipment_logs": logs}


def validate(frames: dict[str, pd.DataFrame]) -> None:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    import great_expectations as gx

    context = gx.get_context(mode="ephemeral")
    context.variables.progress_bars = {"globally": False}
    source = context.data_sources.add_pandas("files")
    for kind, frame in frames.items():
        expectations = [
            getattr(gx.expectations, check.expectation)(column=check.field.name, **check.arguments)
            for check in column_checks(KINDS[kind])
            if check.field.name in frame
        ]
        batch = source.add_dataframe_asset(kind).add_batch_definition_whole_dataframe(kind)
        suite = gx.ExpectationSuite(kind, expectations)
        if not batch.get_batch({"dataframe": frame}).validate(suite, result_format="BOOLEAN_ONLY").success:
            sys.exit(f"{kind} failed its checks")


def reduction_t(frames: dict[str, pd.DataFrame]) -> float:
    jobs, made, hauls, bills, logs = frames.values()
    cold = made[made["mix"] == "fsb"].merge(jobs.drop(columns="plant"), on="job")
    patching = cold["haul_distance"].gt(40).map({False: 121.9, True: 142.4})
    benchmark = patching.where(cold["project_type"] == "patching", 95.1) - 0.1 * (cold["date"].dt.year - 2014)
    baseline_kg = (cold["produced"] * benchmark / 1.02).sum()

    def shared(kg: "pd.Series[float]", rows: pd.DataFrame, by: str) -> float:
        share = cold.groupby(PLANT_MONTH)[by].sum() / made.groupby(PLANT_MONTH)[by].sum()
        return float((kg.groupby([rows["plant"], rows["month"]]).sum() * share).sum())

    project_kg = sum(cold[material].sum() * factor for material, factor in MATERIAL_KG_PER_T.items())
    haul_kg = hauls["distance"] * 2 * 10.2 * hauls["distance_basis"].map({"map": 1.1, "one_way": 1.0})
    project_kg += haul_kg[hauls["job"].notna()].sum()
    for material, rows in hauls[hauls["leg"] == "to_plant"].groupby("material"):
        project_kg += shared(haul_kg[rows.index], rows, str(material))
    machine_kg = logs["hours"] * logs["type"].map(MACHINE_KG_PER_H)
    at_plant = logs["job"].isna()
    project_kg += machine_kg[~at_plant].sum() + shared(machine_kg[at_plant], logs[at_plant], "produced")
    project_kg += bills.loc[bills["energy"] == "electricity", "quantity"].sum() * ELECTRICITY_KG_PER_KWH
    return float(baseline_kg - project_kg) / 1000


if __name__ == "__main__":
    tables = records(Path(sys.argv[1]))
    validate(tables)
    print(reduction_t(tables))
