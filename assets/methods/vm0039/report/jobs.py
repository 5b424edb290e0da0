"""The jobs: what they are, what they earn, and whether they are additional."""

from assets.methods.vm0039.report.wording import METHOD
from reports.document import Block, Cell, Section, Text, facts, paragraph, table
from reports.monitoring.period import Period, Row
from reports.monitoring.proponent import stated
from reports.monitoring.reductions import AMOUNT_HEADERS, amounts
from reports.text import MISSING, number

_STATUSES = {
    "held": Text("Held", "bad"),
    "not_additional": Text("Not additional", "warn"),
    "creditable": Text("Creditable", "good"),
}


def in_period(period: Period) -> list[Row]:
    charged = {unit["credit_unit"] for unit in (*period.query("units", METHOD), *period.adjusted)}
    jobs = period.results["jobs"]
    return [job for job in jobs if job["job"] in charged or period.overlaps(job["first_date"], job["last_date"])]


def register(jobs: list[Row]) -> Block:
    return table(
        "Jobs. Stratum 1 is patching near a hot mix plant, 2 patching far from one, 3 roadways and parking lots",
        ["Job", "Process", "Type", ">Stratum", "Plant", "State", "First record", "Last record", ">Whole job, t"],
        jobs,
        lambda job: [
            job["job"],
            job["process"].upper(),
            (job["project_type"] or MISSING).replace("_", " "),
            str(job["stratum"]),
            *(job[name] or MISSING for name in ("plant", "state", "first_date", "last_date")),
            number(job["tonnes"]),
        ],
        empty="No job has records in this period.",
    )


def reductions(period: Period) -> Block:
    units = period.query("units", METHOD)
    statuses = {job["job"]: _STATUSES[job["status"]] for job in period.results["jobs"]}
    return table(
        "By job, t CO2e",
        ["Job", "Status", *AMOUNT_HEADERS],
        units,
        lambda unit: [
            unit["credit_unit"] or "No job",
            statuses.get(unit["credit_unit"], Text("Deducted", "neutral")),
            *amounts([unit]),
        ],
        total=["Total", "", *amounts(units)],
        empty="No job has a ledger line.",
    )


def additionality(period: Period, jobs: list[Row]) -> Section:
    surplus = stated(period.project[METHOD]["regulatory_surplus"], "regulatory_surplus", METHOD)
    explained = paragraph(
        "Section 6 has two steps. The proponent attests regulatory surplus. Then each job's intensity, over all of its "
        "records, must be below the benchmark of its stratum, weighted by each year's tonnes."
    )
    tested = table(
        "Performance benchmark, kg CO2e/t, narrowest margin first",
        ["Job", ">Stratum", ">Intensity", ">Benchmark", ">Margin", "Outcome"],
        sorted(jobs, key=lambda job: (_margin(job) is not None, _margin(job))),
        lambda job: [
            job["job"],
            str(job["stratum"]),
            *map(number, (job["intensity_kg_per_t"], job["benchmark_kg_per_t"], _margin(job))),
            _outcome(job),
        ],
    )
    return Section("Additionality", [explained, facts(("Regulatory surplus", surplus)), tested])


def _margin(job: Row) -> float | None:
    intensity, benchmark = job["intensity_kg_per_t"], job["benchmark_kg_per_t"]
    return None if intensity is None or benchmark is None else float(benchmark - intensity)


def _outcome(job: Row) -> Cell:
    """A held job's intensity may lack what its finding is about, so it has not been shown to pass."""
    return {"creditable": Text("Additional", "good"), "held": Text("Held: not decided", "bad")}.get(
        job["status"], _STATUSES["not_additional"]
    )
