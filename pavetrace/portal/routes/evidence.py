"""A row, job, distance, factor or decision beside its documents; attaching and detaching them."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import PurePosixPath
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Path, UploadFile
from starlette.responses import Response

from ledger.decisions import read_decisions, standing
from ledger.evidence import detach, read_attachments
from ledger.queries import read_queries
from ledger.subjects import Subject
from pavetrace.audit import attaching
from pavetrace.audit.evidence import Evidence
from pavetrace.audit.sampling.samples import read_samples
from pavetrace.audit.sampling.wanted import unvouched
from pavetrace.audit.topics import Topic, about_decision, factors_of, map_routes
from pavetrace.portal import exhibits
from pavetrace.portal.access import Anyone, Uploader, Visit
from pavetrace.portal.downloads import attachment
from pavetrace.portal.exhibits import NamedSubject
from pavetrace.portal.navigation import Place, Step
from pavetrace.portal.pages import redirect
from pavetrace.portal.routes.files import Number
from pavetrace.portal.routes.login import Text
from reports.text import counted
from schemas.errors import Refusal

router = APIRouter()
PLACES = (Place("Evidence", "/evidence", "The documents behind rows, jobs, distances and factors.", order=62),)
DONE = {
    "attached": "The document is attached.",
    "detached": "The document no longer counts as evidence of this. It stays on record.",
}
_A_PAGE = 20


def next_steps(visit: Visit) -> Iterator[Step]:
    if visit.account.role != "auditor" and (wanted := _wanted_by_auditor(visit, Evidence(visit.store))):
        label = f"Attach the paper for {counted(len(wanted), 'row')} that the auditor drew"
        yield Step(label, "/evidence", "A PDF or a photo of each.", 42)


@router.get("/evidence")
def overview(visit: Anyone, page: Number = None) -> Response:
    attachments = [each for each in read_attachments(visit.store)[::-1] if visit.account.has_plant(each.plant)]
    page, evidence = page or 1, Evidence(visit.store)
    return visit.page(
        "evidence_list.html",
        attachments=attachments[(page - 1) * _A_PAGE : page * _A_PAGE],
        wanted=_wanted_by_auditor(visit, evidence) if page == 1 else {},
        groups={
            heading: [
                {"named": named, "about": about, "has": bool(exhibits.seen_exhibits(visit, evidence, subject))}
                for subject, named, about in members
            ]
            for heading, members in _wanting_evidence(visit).items()
            if members and page == 1
        },
        number=page,
        has_more=len(attachments) > page * _A_PAGE,
    )


@router.get("/evidence/of")
def evidence_of(visit: Anyone, subject: NamedSubject) -> Response:
    return _page(visit, subject, exhibits.seen_topic(visit, subject))


@router.post("/evidence/upload")
def attach(
    visit: Uploader,
    subject: NamedSubject,
    document: UploadFile | None = None,
    on_record: Text = "",
    page: Text = "",
    note: Text = "",
    start: Text = "",
    end: Text = "",
) -> Response:
    topic = exhibits.seen_topic(visit, subject)
    try:
        chosen, number = exhibits.chosen_document(visit, document, on_record, page)
        if chosen is None:
            raise Refusal("Choose a document to attach.")
        attaching.attach(
            visit.store, topic, *chosen, visit.account.name, page=number, note=note, addresses=(start, end)
        )
    except Refusal as refusal:
        entered = {"on_record": on_record, "page": page, "note": note, "start": start, "end": end}
        return _page(visit, subject, topic, 422, error=str(refusal), entered=entered)
    return redirect("/evidence/of", **asdict(subject), done="attached")


@router.post("/evidence/{number}/detach")
def detach_document(visit: Uploader, number: int, subject: NamedSubject, reason: Text = "") -> Response:
    if not any(each.number == number for each in exhibits.seen_attachments(visit)):
        raise HTTPException(404, "There is no such attachment among those that you may see.")
    detach(visit.store, number, reason, visit.account.name)
    return redirect("/evidence/of", **asdict(subject), done="detached")


@router.get("/evidence/{sha256}/pages/{page}")
def picture(visit: Anyone, sha256: str, page: Annotated[int, Path(ge=1, le=10_000)], file: str = "") -> Response:
    name, content = exhibits.seen_document(visit, sha256, file, page)
    return Response(attaching.picture(visit.store, name, content, page), media_type="image/png")


@router.get("/evidence/{sha256}/download")
def download(visit: Anyone, sha256: str, file: str = "") -> Response:
    name, content = exhibits.seen_document(visit, sha256, file, None)
    return attachment(content, PurePosixPath(name).name)


def _page(visit: Visit, named: Subject, topic: Topic, status: int = 200, **form: Any) -> Response:
    evidence, record = Evidence(visit.store), topic.record
    shown = exhibits.seen_exhibits(visit, evidence, topic.subject)
    may_attach = visit.account.role != "auditor"
    lines = exhibits.row_lines(visit, record)
    route = record.route if record and lines and named.type != "distance" else None
    return visit.page(
        "evidence.html",
        status,
        named=asdict(named),
        topic=topic,
        lines=lines,
        exhibits=shown,
        suggested=exhibits.seen_suggestions(visit, topic, shown),
        next_wanted=next((row for row in _wanted_by_auditor(visit, evidence) if row != topic.subject), None),
        route=route,
        route_exhibits=exhibits.seen_exhibits(visit, evidence, route),
        choices=exhibits.document_choices(visit) if may_attach else {},
        may_attach=may_attach,
        queries=[
            query
            for query in read_queries(visit.store)
            if query.subject == topic.subject and visit.account.has_plant(query.plant)
        ],
        **form,
    )


def _wanted_by_auditor(visit: Visit, evidence: Evidence) -> dict[Subject, dict[str, Any]]:
    """The sampled items that have neither a finding nor a document."""
    items = {
        row: item
        for row, item in unvouched(read_samples(visit.store)).items()
        if visit.account.has_plant(item["plant"])
    }
    seen = {upload.sha256 for upload in visit.boundary.uploads} if items else set()
    return {row: item for row, item in items.items() if row.sha256 in seen and not evidence.of(row)}


def _wanting_evidence(visit: Visit) -> dict[str, list[tuple[Subject, Subject, str]]]:
    """Each subject, how an address names it, and its words. Rows are too many, and published factors are cited."""
    if visit.last_run is None:
        return {}
    jobs = [job["job"] for job in visit.run.results["jobs"] if visit.account.has_plant(job["plant"])]
    plain = {"Jobs": [(Subject("job", job), f"Job {job}") for job in jobs]}
    if visit.account.plants is None:
        own = [factor for factor in factors_of(visit.run) if factor["source"] in ("site", "setting")]
        decisions = standing(read_decisions(visit.store)).items()
        plain["The project's own factors"] = [(Subject("factor", each["key"]), each["about"]) for each in own]
        plain["Decisions"] = [(Subject("decision", str(n)), about_decision(n, each)) for n, each in decisions]
    seen = {upload.sha256 for upload in visit.boundary.uploads}
    routes = [
        (route, replace(ticket.subject, type="distance"), str(route))
        for route, ticket in map_routes(visit.store, visit.run).items()
        if ticket.subject.sha256 in seen
    ]
    groups = {heading: [(each, each, about) for each, about in members] for heading, members in plain.items()}
    return groups | {"Hauls measured on a map": routes}
