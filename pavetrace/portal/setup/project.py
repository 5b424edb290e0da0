"""The forms about the project as a whole."""

from zoneinfo import available_timezones

from ledger.statements.chain import read_statements
from pavetrace.portal.access import Visit
from pavetrace.portal.pages import month_name
from pavetrace.portal.setup import known
from pavetrace.portal.setup.form import YES_NO, Field, Form, table_at
from schemas.project.proponent import Proponent

_TONS = {"short": ("Short tons", "2,000 lb, as is usual in the United States"), "metric": ("Metric tonnes", "1,000 kg")}
_DATES = {"mdy": "March 4: the month comes first", "dmy": "3 April: the day comes first"}


def project(visit: Visit, at: str) -> Form:
    months = known.production_months(visit)
    first = f" Your first production on record is in {month_name(months[0])}." if months else ""
    code = Field("code", "Short code", "It starts every serial, and is fixed by the first statement.", required=True)
    fields = (
        Field("name", "Project name", required=True),
        *(() if read_statements(visit.store) else (code,)),
        Field("ton", "What does “tons” mean in your files?", "", "choice", _TONS, not visit.boundary.uploads),
        Field("crediting_start", "Crediting starts", f"As registered. Earlier work earns nothing.{first}", "date"),
        Field("crediting_end", "Crediting ends", type="date"),
    )
    return Form("About the project", "", (), fields, table_at(visit.portal.project()))


def conventions(visit: Visit, at: str) -> Form:
    reports = {name: name for name in ("SAR", "AR4", "AR5", "AR6")}
    fields = (
        Field("date_order", "What is 03/04 in your files?", "Where a file cannot settle it.", "choice", _DATES),
        Field("gwp", "Warming potentials", "The IPCC report that your program names.", "choice", reports, True),
    )
    return Form("Dates and warming potentials", "", (), fields, table_at(visit.portal.project()))


def proponent(visit: Visit, at: str) -> Form:
    current = visit.portal.project()
    short = ("organization", "contact", "registry_id", "location")
    fields = tuple(
        Field(key, str(about.title), about.description or "", "text" if key in short else "paragraph")
        for key, about in Proponent.model_fields.items()
    )
    places = "; ".join(f"{name}, {plant.province}" for name, plant in current.plants.items() if plant.province)
    intro = "Only you can write this. The report prints it, and marks what is missing. You can save it in parts."
    held, suggested = table_at(current, "proponent"), {"location": places[:200] or known.state_of_jobs(visit)}
    return Form("Text for the report", intro, ("proponent",), fields, held, suggested, moves_credit=False)


def cold_mixes(visit: Visit, at: str) -> Form:
    surplus = "Say why no law or permit requires cold recycling on these jobs. The report prints it."
    discount = "A share, such as 0.05. Version 1.1 of VM0039 requires one; version 1.0 has none."
    fields = (
        Field("regulatory_surplus", "Regulatory surplus", surplus, "paragraph"),
        Field("baseline_discount", "Discount on the baseline", discount, "number"),
        Field("baseline_discount_source", "Source of the discount"),
        Field("return_trips", "Do trucks return empty?", "The method counts both ways.", "yes_no", YES_NO, True),
        Field("return_trips_source", "If they do not, what shows it?"),
    )
    return Form("Cold mixes (VM0039)", "", ("vm0039",), fields, table_at(visit.portal.project(), "vm0039"))


def approval(visit: Visit, at: str) -> Form:
    hint = "Waivers, withdrawals and changes of settings that could raise the credit then wait for another manager."
    fields = (Field("second_person", "Must a second person approve?", hint, "yes_no", YES_NO, True),)
    return Form("A second person", "", ("quality",), fields, table_at(visit.portal.project(), "quality"))


def notices(visit: Visit, at: str) -> Form:
    zones = {zone: zone.replace("_", " ") for zone in sorted(available_timezones())}
    mail = "E-mail addresses, with commas between. Whoever runs the server must give it a mail account."
    fields = (
        Field("nightly", "Check the records every night?", "", "yes_no", YES_NO, True),
        Field("nightly_at", "At what time?", "On the 24-hour clock, such as 02:00.", required=True),
        Field("timezone", "Time zone", "With none, the server's own.", "choice", zones),
        Field("notify", "Who is told of faults?", mail, "list"),
    )
    held = table_at(visit.portal.project(), "service")
    return Form("Nightly check and notices", "", ("service",), fields, held, moves_credit=False)
