"""Attaches made-up evidence to the example's first half-year, once it has been run."""

import csv
from collections.abc import Iterator

from ledger.runs import last_run
from ledger.store import Store
from ledger.subjects import Subject
from pavetrace.audit.attaching import attach
from pavetrace.audit.records import Record, Records
from pavetrace.audit.topics import Topic, topic_of
from pavetrace.example.papers import Page, page, to_pdf
from pavetrace.example.paperwork import YEAR
from schemas.vocabulary import MATERIALS

USER = "demo"
# For an auditor to find: this job's sheet gives a density that its row lacks, and that lowers its baseline.
SLIP_JOB, SLIP_DENSITY_PCF = "25-101", 133
_CEMENT_ROUTE = ("1 Example Kiln Road, Made-up Town, MD", "20 Example Plant Lane, Millbrook, MD")
Cells = dict[str, str]


def attach_evidence(store: Store) -> None:
    records = Records(store, last_run(store))
    jobs = [(record, _job_sheet(cells)) for record, cells in _rows(store, records, "jobs.csv")]
    _attach_pages(store, "job-sheets.pdf", jobs)
    for folder in ("Millbrook", "Ridgeway", "recycling-train", "Foothills"):
        files = sorted(store.inbox.glob(f"{folder}/{YEAR}-0[1-6]-production.csv"))
        rows = (row for path in files for row in _rows(store, records, f"{folder}/{path.name}"))
        reports = [(record, _daily_report(cells)) for record, cells in rows if cells["mix"] not in ("hma", "wma")]
        _attach_pages(store, f"{folder}-daily-reports.pdf", reports)
    cement = [
        row for row in _rows(store, records, f"Millbrook/{YEAR}-03-manifests.csv") if row[1]["material"] == "cement"
    ]
    _attach_tickets(store, cement)
    source = page(
        "Example Paving",
        "Source of the bitumen factor",
        {"Value": "480 kg CO2e a tonne", "Taken from": "Verra VM0039 v1.0, section 8.1.1"},
    )
    attach(
        store, topic_of(store, Subject("factor", "bitumen_production")), "bitumen-factor.pdf", to_pdf([source]), USER
    )


def _rows(store: Store, records: Records, file: str) -> Iterator[tuple[Record, Cells]]:
    with (store.inbox / file).open(encoding="utf-8", newline="") as table:
        for row, cells in enumerate(csv.DictReader(table), 2):
            if source := records.newest_source({"file": file, "row": row}):
                yield records.at(Subject.of_row(source | {"row": row})), cells


def _attach_pages(store: Store, file: str, pages: list[tuple[Record, Page]]) -> None:
    content = to_pdf(each for _, each in pages)
    for number, (record, _) in enumerate(pages, 1):
        topic = Topic(record.subject, record.about, record.values["plant"], record)
        attach(store, topic, file, content, USER, page=number)


def _attach_tickets(store: Store, rows: list[tuple[Record, Cells]]) -> None:
    """The file holds a later ticket too, so that row has a match to suggest."""
    (record, cells), plant = rows[0], rows[0][1]["plant"]
    content = to_pdf(_ticket(each) for _, each in rows)
    attach(store, Topic(record.subject, record.about, plant), "cement-tickets.pdf", content, USER, page=1)
    start, end = _CEMENT_ROUTE
    route = page(
        "Example Maps", "Driving directions", {"From": start, "To": end, "Distance": f"{cells['distance']} mi"}
    )
    assert record.route
    attach(
        store,
        Topic(record.route, str(record.route), plant),
        "cement-route.pdf",
        to_pdf([route]),
        USER,
        addresses=_CEMENT_ROUTE,
    )


def _job_sheet(job: Cells) -> Page:
    cells = {
        "Process": job["process"].upper(),
        "Kind of work": job["project_type"].replace("_", " "),
        "State": job["state"],
        "Nearest hot mix plant": f"{job['haul_distance']} mi",
        "Density, lb/ft3": SLIP_DENSITY_PCF if job["job"] == SLIP_JOB else job["density_pcf"],
        "Layer coefficient": job["layer_coefficient"],
        "Emulsion residue, %": job["emulsion_residue_pct"],
    }
    return page("Example Paving", f"Contract sheet, job {job['job']}", cells)


def _daily_report(row: Cells) -> Page:
    weights = {name.replace("_", " ").capitalize(): row.get(name) for name in ("produced", *MATERIALS)}
    heading = {
        "Date": row["date"],
        "Job": row.get("job"),
        "Mix": row["mix"].upper(),
        "Unit": row["unit"].replace("_", " "),
    }
    return page(
        f"Example Paving, {row.get('plant') or 'recycling train'}", "Daily production report", heading | weights
    )


def _ticket(row: Cells) -> Page:
    weights = {name.capitalize(): f"{int(row[name]):,} lb" for name in ("gross", "tare", "net")}
    cells = {"Ticket number": row["ticket"], "Date": row["date"], "Product": "Cement", "Delivered to": row["plant"]}
    return page(row["supplier"], "Scale ticket", cells | weights)
