"""Baseline and project emissions, and the footprint of hot and warm mix."""

from collections.abc import Callable
from pathlib import Path

from assets.methods.vm0039.report.wording import METHOD, MIXES, STAGES
from reports import charts
from reports.document import Block, Section, figure, paragraph, table
from reports.monitoring.period import UNRECONCILED, Period, Row, distinct, total
from reports.text import number, percent

_JOBS_CHARTED = 30
_TAKEN_OFF = {
    UNRECONCILED: "Tonnes that a second record does not bear out (see Corroboration) take",
    "baseline_discount": "The baseline discount takes",
}
_THETA = "\N{GREEK SMALL LETTER THETA}"


def baseline(period: Period) -> Section:
    rows = period.query(Path(__file__).with_name("baseline.sql"))
    explained = paragraph(
        f"Baseline emissions are tonnes x CB / {_THETA}. CB is Table 4's benchmark for the job's stratum and the "
        f"year of production. {_THETA} allows for the thicker layer that a cold mix needs: it is the mix's default, or "
        "follows from Eq. 14 where the job gives a density or a layer coefficient."
    )
    listed = table(
        "Baseline emissions by job",
        ["Job", "Mix", "Equation", ">Mix, t", ">CB, kg CO2e/t", f">{_THETA}", ">Baseline, t CO2e"],
        rows,
        lambda row: [
            row["job"],
            MIXES[row["mix"]],
            row["equation"],
            number(row["tonnes"]),
            number(row["benchmark_kg_per_t"]),
            number(row["theta"], 3),
            number(row["baseline_t"]),
        ],
        total=["Total", "", "", number(total(rows, "tonnes")), "", "", number(total(rows, "baseline_t"))],
        empty="No credited mix was produced in this period.",
    )
    blocks = [explained, listed]
    left_t = total(rows, "baseline_t")
    for source, words in _TAKEN_OFF.items():
        if change_t := total(period.query("activity", METHOD), "co2e_t", source=source, side="baseline"):
            left_t += change_t
            blocks.append(paragraph(f"{words} off {number(-change_t)} t CO2e, which leaves {number(left_t)}."))
    return Section("Baseline emissions", blocks)


def project(period: Period, jobs: list[Row]) -> Section:
    lines = [row for row in period.query("activity", METHOD) if row["side"] == "project"]
    all_t = total(lines, "co2e_t")
    stages = STAGES | ({UNRECONCILED: "Unreconciled"} if UNRECONCILED in distinct(lines, "source") else {})

    def cells(stage: str) -> list[str]:
        equations = distinct((row for row in lines if row["source"] == stage), "equation")
        numbers = sorted(
            {int(part) for name in equations for part in name.replace(",", "").split() if part.isdecimal()}
        )
        stage_t = total(lines, "co2e_t", source=stage)
        return [
            stages[stage],
            ", ".join(map(str, numbers)),
            number(stage_t),
            percent(stage_t / all_t if all_t else None),
        ]

    explained = paragraph(
        "Project emissions are the five stages of Eq. 1, or the three of Eq. 11 for work in place. A plant's records "
        "that name no job are shared among its production of that month, or of the next month that has any."
    )
    headers = ["Stage", "Equations", ">t CO2e", ">Share"]
    by_stage = table("Project emissions by stage", headers, stages, cells, total=["Total", "", number(all_t), ""])
    by_job = _intensities("Each whole job's intensity by stage, kg CO2e/t", jobs, "Job", lambda job: job["job"])
    return Section("Project emissions", [explained, by_stage, *_chart(jobs), by_job])


def footprints(period: Period) -> list[Section]:
    rows = period.results["footprints"]
    if not rows:
        return []
    explained = paragraph(
        "The intensity of hot and warm mix, worked out as in VM0039 Appendix A, over all dates on record. It earns no "
        "credit and enters no total in this report. A stage that shows zero has no records."
    )
    listed = _intensities("Footprint by stage, kg CO2e/t", rows, "Plant and job", _plant_and_job)
    return [Section("Footprint of hot and warm mix", [explained, listed])]


def _plant_and_job(row: Row) -> str:
    return ", ".join(filter(None, [row["plant"], row["job"]])) or "No plant or job"


def _intensities(caption: str, rows: list[Row], title: str, name: Callable[[Row], str]) -> Block:
    benchmark = {">Benchmark": "benchmark_kg_per_t"} if rows and "benchmark_kg_per_t" in rows[0] else {}
    return table(
        caption,
        [title, ">Mix, t", *(f">{label}" for label in STAGES.values()), ">Total", *benchmark],
        rows,
        lambda row: [
            name(row),
            number(row["tonnes"]),
            *(number(row["components_kg_per_t"][stage]) for stage in STAGES),
            *(number(row[column]) for column in ("intensity_kg_per_t", *benchmark.values())),
        ],
    )


def _chart(jobs: list[Row]) -> list[Block]:
    made = [job for job in jobs if job["intensity_kg_per_t"] is not None]
    largest = sorted(sorted(made, key=lambda job: -job["tonnes"])[:_JOBS_CHARTED], key=lambda job: job["job"])
    if not largest:
        return []
    bars = [
        (job["job"], label, job["components_kg_per_t"][stage]) for job in largest for stage, label in STAGES.items()
    ]
    marks = [(job["job"], job["benchmark_kg_per_t"]) for job in largest if job["benchmark_kg_per_t"] is not None]
    caption = "Intensity by stage against the benchmark"
    caption += f", for the {len(largest)} largest of {len(made):,} jobs" if len(largest) < len(made) else ""
    return [figure(caption, charts.stacked_bars(bars, "kg CO2e for each tonne of mix", horizontal=True, marks=marks))]
