"""VM0039's part, in the order of Verra's monitoring report."""

from assets.methods.vm0039.report import emissions, jobs
from assets.methods.vm0039.report.wording import METHOD, WORDING
from reports.document import Section, paragraph
from reports.monitoring import parameters, proponent, reductions
from reports.monitoring.certainty import certainty
from reports.monitoring.part import Part
from reports.monitoring.period import Period
from reports.text import percent

_PLAN = (
    "Section 8.3 asks for checks on units, transcription and missing data, calibrated instruments, a recalculation, "
    "and records kept for two years after the last crediting period."
)
_BASES = (
    "Measured: weighed, metered or logged. Estimated: a map distance, hours from labor or from speed, or a supplier's "
    "estimated bill. Default: emulsion with no stated residue, counted wholly as bitumen. The basis is that of the "
    "quantity; the factors are those listed at validation."
)
_LEAKAGE = "Zero, as section 7.3 sets it: site preparation is the same with either mix."
_NET = (
    "The reduction is baseline less project emissions, with no leakage (Eq. 15 to 26). A job that is held or not "
    "additional earns nothing, but its loss, if it has one, is deducted."
)


def _section(period: Period) -> Section:
    listed = jobs.in_period(period)
    # A discount repeats the tonnes of the baseline, as a negative line.
    quantities = [row for row in period.query("activity", METHOD) if row["source"] != "baseline_discount"]
    monitored = parameters.monitored_quantities(period, WORDING, quantities)
    vintages = reductions.by_year(period, [METHOD], "By vintage, t CO2e")
    subsections = [
        proponent.project_details(period, METHOD, (job["plant"] for job in listed), jobs.register(listed)),
        proponent.implementation(period, METHOD),
        Section("Parameters at validation", [parameters.fixed_parameters(period, WORDING)]),
        Section("Parameters monitored", [monitored, *parameters.derived_parameters(period, WORDING)]),
        proponent.monitoring_plan(period, METHOD, _PLAN),
        emissions.baseline(period),
        emissions.project(period, listed),
        Section("Leakage", [paragraph(_LEAKAGE)]),
        Section(
            "Reductions by vintage",
            [paragraph(_NET), vintages, *reductions.by_month(period, METHOD), jobs.reductions(period)],
        ),
        jobs.additionality(period, listed),
        certainty(period, WORDING, _BASES),
    ]
    return Section(f"Cold recycled mix: {period.title(METHOD)}", (), subsections)


def _caveat(period: Period) -> str:
    settings = period.project[METHOD]
    discount = "No such discount is applied here."
    if settings["baseline_discount"]:
        source = settings["baseline_discount_source"]
        discount = f"The proponent's own discount of {percent(settings['baseline_discount'])} is applied ({source})."
    return (
        "VM0039 version 1.0 (2019) is computed; version 1.1 (May 2024) is not. Version 1.1, which new projects must "
        f"use, adds a discount for upstream displacement. {discount}"
    )


PART = Part(_section, WORDING, _caveat, annexes=emissions.footprints)
