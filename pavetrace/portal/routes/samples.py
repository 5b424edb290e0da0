"""An auditor draws a sample by tonnes, vouches each item, and reads the conclusion."""

from collections.abc import Iterator
from typing import Any

from fastapi import APIRouter, HTTPException
from starlette.responses import Response

from ledger.queries import read_queries
from ledger.statements.chain import read_statements
from ledger.subjects import Subject
from pavetrace.answers.typed import BadValues, number_in
from pavetrace.audit.evidence import Evidence
from pavetrace.audit.papers import sample_csv
from pavetrace.audit.records import Records
from pavetrace.audit.sampling import vouching, wording
from pavetrace.audit.sampling.population import evidence_share
from pavetrace.audit.sampling.samples import Plan, Sample, conclusion, draw_sample, read_samples
from pavetrace.audit.sampling.wanted import unvouched
from pavetrace.audit.topics import Topic
from pavetrace.portal import exhibits
from pavetrace.portal.access import Auditor, Reviewer, Visit
from pavetrace.portal.deciding import Entered
from pavetrace.portal.downloads import attachment
from pavetrace.portal.navigation import REVIEWERS, Place, Step
from pavetrace.portal.pages import redirect
from reports.text import counted
from schemas.errors import Refusal

router = APIRouter()
PLACES = (Place("Samples", "/samples", "Rows drawn by tonnes, to vouch.", REVIEWERS, ("auditor",), 47),)
DONE = {"vouch": "Your finding is recorded."}


def next_steps(visit: Visit) -> Iterator[Step]:
    statements = read_statements(visit.store) if visit.account.role == "auditor" else []
    if not statements:
        return
    name = statements[-1].name
    samples = [sample for sample in read_samples(visit.store) if sample["statement"] == name]
    if not samples:
        yield Step(f"Draw a sample of statement {name}", "/samples", "By tonnes, with a seed of your own.", 50)
    elif left := sum(not item["finding"] for item in samples[-1]["items"]):
        yield Step(f"Vouch {counted(left, 'more item')}", f"/samples/{samples[-1]['sample']}", f"Statement {name}", 50)


@router.get("/samples")
def samples(visit: Reviewer, statement: str = "") -> Response:
    return _list(visit, entered={"statement": statement} if statement else {})


@router.post("/samples")
def draw(visit: Auditor, fields: Entered) -> Response:
    errors, numbers = {}, dict[str, Any]()
    for name in ("size", "confidence_pct", "materiality_pct"):
        try:
            if fields.get(name):
                numbers[name] = number_in(fields[name].strip())
        except ValueError:
            errors[name] = f"The {name.removesuffix('_pct')} must be a number."
    if "size" in numbers:
        numbers["size"] = int(numbers["size"]) if numbers["size"].is_integer() else 0
    plan = Plan(fields.get("seed", "").strip(), method=fields.get("method") or None, **numbers)
    if errors := errors | plan.faults():
        return _list(visit, 422, errors=errors, entered=fields)
    try:
        sample = draw_sample(visit.store, fields.get("statement", ""), plan, visit.account.name)
    except Refusal as refusal:
        return _list(visit, 422, error=str(refusal), entered=fields)
    return redirect(f"/samples/{sample['sample']}")


@router.get("/samples/{number}")
def sample_page(visit: Reviewer, number: int) -> Response:
    sample, evidence = _sample(visit, number), Evidence(visit.store)
    statement = vouching.statement_of(visit.store, sample)
    return visit.page(
        "sample_items.html",
        sample=sample,
        result=conclusion(sample),
        wording=wording,
        evidenced={item["item"] for item in sample["items"] if evidence.of(Subject.of_row(item))},
        coverage=evidence_share(
            statement, sample["plan"]["method"], Records(visit.store, statement.run), evidence.rows
        ),
        wanted=sum(not evidence.of(row) for row in unvouched([sample])),
        queries=read_queries(visit.store),
        Subject=Subject,
    )


@router.get("/samples/{number}/items.csv")
def working_paper(visit: Reviewer, number: int) -> Response:
    return attachment(sample_csv(_sample(visit, number), Evidence(visit.store)), f"sample-{number}.csv")


@router.get("/samples/{number}/items/{item}")
def item_page(visit: Reviewer, number: int, item: int) -> Response:
    return _item(visit, _sample(visit, number, item), item)


@router.post("/samples/{number}/items/{item}")
def vouch(visit: Auditor, number: int, item: int, fields: Entered) -> Response:
    sample, outcome = _sample(visit, number, item), fields.get("outcome", "")
    values = {name.removeprefix("true."): text.strip() for name, text in fields.items() if name.startswith("true.")}
    given: dict[str, Any] = {"number": number, "items": [item], "outcome": outcome, "user": visit.account.name}
    given["note"] = fields.get("note", "")
    try:
        if outcome == "differs":
            given["values"] = vouching.changed(vouching.source_row(visit.store, sample, item), values)
            vouching.check_finding(visit.store, sample, item, outcome, given["values"], given["note"])
            return redirect(
                f"/tasks/{visit.portal.tasks.start('vouch', **given).id}", then=f"samples/{number}/items/{item}"
            )
        sample = vouching.vouch(visit.store, **given)
    except BadValues as fault:
        errors = {f"true.{name}": message for name, message in fault.errors.items()}
        return _item(visit, sample, item, 422, errors=errors, entered=fields)
    except Refusal as refusal:
        return _item(visit, sample, item, 422, error=str(refusal), entered=fields)
    following = _next_item(sample, item)
    return redirect(f"/samples/{number}" + (f"/items/{following}" if following else ""), done="vouch")


def _sample(visit: Visit, number: int, item: int = 1) -> Sample:
    for sample in read_samples(visit.store):
        if sample["sample"] == number and 1 <= item <= len(sample["items"]):
            return sample
    raise HTTPException(404, "There is no such sample or item.")


def _next_item(sample: Sample, after: int) -> int | None:
    waiting = [item["item"] for item in sample["items"] if not item["finding"] and item["item"] != after]
    return min(waiting, key=lambda number: (number < after, number), default=None)


def _list(visit: Visit, status: int = 200, **form: Any) -> Response:
    statements = [each.data for each in reversed(read_statements(visit.store))]
    return visit.page(
        "samples.html",
        status,
        samples=[sample | conclusion(sample) for sample in reversed(read_samples(visit.store))],
        statements={
            each["statement"]: f"{each['statement']}: {each['from']} to {each['through']}" for each in statements
        },
        methods={credit["method"]: credit["method"].upper() for each in statements for credit in each["credits"]},
        wording=wording,
        **form,
    )


def _item(visit: Visit, sample: Sample, number: int, status: int = 200, **form: Any) -> Response:
    item = sample["items"][number - 1]
    return visit.page(
        "sample_item.html",
        status,
        sample=sample,
        item=item,
        following=_next_item(sample, number),
        wording=wording,
        **(_record_of(visit, sample, item) if item["sha256"] else {"record": None}),
        **form,
    )


def _record_of(visit: Visit, sample: Sample, item: dict[str, Any]) -> dict[str, Any]:
    evidence = Evidence(visit.store)
    record = Records(visit.store, vouching.statement_of(visit.store, sample).run).at(Subject.of_row(item))
    shown = evidence.of(record.subject)
    return {
        "record": record,
        "lines": exhibits.row_lines(visit, record),
        "blanks": vouching.blanks_of(vouching.source_row(visit.store, sample, item["item"])),
        "exhibits": shown,
        "suggested": exhibits.seen_suggestions(visit, Topic(record.subject, record.about, None, record), shown),
        "route_exhibits": evidence.of(record.route) if record.route else [],
        "queries": [query for query in read_queries(visit.store) if query.subject == record.subject],
    }
