"""The Alberta protocol's part. It opens with the statement by year and gas."""

from assets.methods.seam.report import gases, plants
from assets.methods.seam.report.wording import METHOD, WORDING, stands_once
from reports.document import Section
from reports.monitoring import parameters, proponent, reductions
from reports.monitoring.certainty import certainty
from reports.monitoring.part import Part
from reports.monitoring.period import Period

_PLAN = (
    "Section 2.6 asks for written procedures for each measurement, regular checks of the data against other records "
    "and earlier results, a recalculation, and records kept for seven years."
)
_BASES = (
    "Measured: weighed, metered or reconciled from stock. Estimated: the heat equation, a thinner pavement and its "
    "hauls, or a supplier's estimated bill. Default: the protocol's recipe or stack factors. Contingency: a procedure "
    "of Table 2.5, used where a measurement is missing."
)
_CAVEAT = (
    "The Alberta protocol is computed from its text of October 2008. Confirm that the program still accepts that "
    "text before making a claim."
)


def _section(period: Period) -> Section:
    monitored = parameters.monitored_quantities(
        period, WORDING, list(filter(stands_once, period.query("activity", METHOD)))
    )
    by_time = [reductions.by_year(period, [METHOD], "By year, t CO2e"), *reductions.by_month(period, METHOD)]
    subsections = [
        Section("Statement by year and gas", gases.statement(period)),
        proponent.project_details(period, METHOD, plants.settings(period), plants.baselines(period)),
        plants.attestations(period),
        proponent.implementation(period, METHOD),
        plants.temperatures(period),
        Section("Sources by year and gas", gases.sources(period)),
        gases.exclusions(period),
        Section("Fixed parameters", [parameters.fixed_parameters(period, WORDING)]),
        Section("Parameters monitored", [monitored, *parameters.derived_parameters(period, WORDING)]),
        proponent.monitoring_plan(period, METHOD, _PLAN),
        Section("Reductions by year and month", [*by_time, *plants.held_months(period)]),
        certainty(period, WORDING, _BASES, *gases.contingencies(period)),
    ]
    return Section(f"Sulphur-extended mix: {period.title(METHOD)}", (), subsections)


PART = Part(_section, WORDING, lambda _: _CAVEAT, gases.statement)
