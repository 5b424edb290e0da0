"""The project's details, and the text that only its proponent can write."""

from collections.abc import Iterable

from reports.document import Block, Cell, Section, Text, facts, paragraph, table
from reports.monitoring.period import Period
from reports.text import counted, signed

_DETAILS = {
    "organization": "Proponent",
    "contact": "Contact",
    "registry_id": "Registry number",
    "location": "Location",
    "description": "Description",
    "ownership": "Ownership of the reductions",
    "other_programs": "Other programs",
}
_STATUS = {"implementation_status": "Implementation status", "deviations": "Deviations from the plan"}
_PLAN = {"monitoring_roles": "Responsibilities", "calibration": "Calibration", "record_keeping": "Record keeping"}


def stated(words: str | None, key: str, section: str) -> Text:
    return Text(words) if words else Text(f"Missing. Add {key} under [{section}] in pavetrace.toml.", "missing")


def project_details(period: Period, method: str | None, plants: Iterable[str], *more: Block) -> Section:
    project = period.project
    start, end = project["crediting_start"], project["crediting_end"]
    crediting = Text(f"{start} to {end}") if start and end else None
    given = f"From {start}. " if start else f"Until {end}. " if end else "Missing. "
    lacking = " and ".join(key for key in ("crediting_start", "crediting_end") if not project[key])
    missing = Text(f"{given}Add {lacking} to pavetrace.toml.", "missing")
    general = facts(
        ("Project", project["name"]),
        ("Project code", project["code"]),
        ("Crediting period", crediting or missing),
        ("Monitoring period", period.span),
        ("Method", period.title(method) if method else "None applies to these records"),
        *_written(period, method, _DETAILS),
    )
    listed = table(
        "Plants",
        ["Plant", "Type", "Country", "Grid subregion"],
        [(name, project["plants"][name]) for name in sorted(set(plants) & set(project["plants"]))],
        lambda plant: [plant[0], plant[1]["type"], plant[1]["country"], plant[1]["egrid_subregion"]],
        empty="No plant takes part.",
    )
    return Section("Project details", [general, listed, *more])


def implementation(period: Period, method: str, *more: Block) -> Section:
    deviations = table(
        "Settings and site factors that replace a method's own, with their effect over all of the project's records",
        ["Setting", "Value", "Source", ">Effect on the credit, t CO2e"],
        [row for row in period.results["deviations"] if _bears_on(period, method, row["name"])],
        lambda row: [
            row["name"],
            row["value"],
            row["source"] or Text(f"Missing. Add {row['source_key']}.", "missing"),
            signed(row["effect_t"]),
        ],
        empty="No setting or site factor replaces a value of the method in a way that changes the credit.",
    )
    return Section(
        "Implementation status and deviations", [facts(*_written(period, method, _STATUS)), deviations, *more]
    )


def monitoring_plan(period: Period, method: str, requirement: str) -> Section:
    rules = [rule for rule in period.results["rules"] if rule["method"] in (None, method)]
    ran = sum(rule["outcome"] != "not_run" for rule in rules)
    tolerances = period.project["quality"]
    checks = (
        "Each upload is kept unchanged under its SHA-256, and each record keeps its file and row. "
        f"Of the {counted(len(rules), 'check')} that bear on this method, {ran} had records to examine. "
        f"Records that should agree raise a warning beyond {tolerances['warn_pct']:g}%; beyond "
        f"{tolerances['block_pct']:g}%, a difference that could raise the credit holds it until it is mended or waived."
    )
    return Section(
        "Monitoring plan", [paragraph(requirement), facts(*_written(period, method, _PLAN)), paragraph(checks)]
    )


def _bears_on(period: Period, method: str, name: str) -> bool:
    """A setting has its method in its key, and a factor is in its lines. What fits no method is listed under each."""
    owners = {row["method"] for row in period.query("factor_owners") if row["name"] == name}
    owners |= set(name.split(".")) & set(period.results["methods"])
    return method in owners or not owners


def _written(period: Period, method: str | None, labels: dict[str, str]) -> list[tuple[str, Cell]]:
    """The proponent's text is the same under every method, so only the first prints it."""
    if method and method != period.methods[0]:
        return [("Proponent's statements", f"As given under {period.title(period.methods[0])}.")]
    written = period.project["proponent"]
    return [(label, stated(written[key], key, "proponent")) for key, label in labels.items()]
