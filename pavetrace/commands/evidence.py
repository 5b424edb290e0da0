"""`pavetrace evidence` and `pavetrace query`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pavetrace.commands.common import AsJson, Folder, login_name, print_json, print_table, say
from pavetrace.commands.sample import To, User, check_table_target
from schemas.errors import Refusal

if TYPE_CHECKING:
    from ledger.queries import Query
    from ledger.store import Store
    from pavetrace.audit.topics import Topic

app = typer.Typer()
evidence = typer.Typer(help="Attach documents to rows, jobs, distances, factors and decisions.", no_args_is_help=True)
query = typer.Typer(help="An auditor's queries, and their answers.", no_args_is_help=True)
app.add_typer(evidence, name="evidence")
app.add_typer(query, name="query")

_TYPES = ("row", "job", "distance", "factor", "decision", "tonne", "statement")
Type = Annotated[str, typer.Argument(metavar="TYPE", help=f"One of: {', '.join(_TYPES)}.")]
Name = Annotated[
    str,
    typer.Argument(
        metavar="NAME",
        help="FILE:ROW for a row or its distance; a job; a factor's name or key; a decision's number; a serial; S001.",
    ),
]
Sheet = Annotated[str | None, typer.Option("--sheet", help="The row's sheet, in a workbook with several.")]
Page = Annotated[int | None, typer.Option("--page", help="Only this page of the document.")]
QueryId = Annotated[str, typer.Argument(metavar="QUERY", help="Such as Q1.")]
Said = Annotated[str, typer.Option("--text", help="What goes in the log.")]


@evidence.command()
def attach(
    folder: Folder,
    type_: Type,
    name: Name,
    document: Annotated[str, typer.Argument(metavar="DOCUMENT", help="A PDF or photo, on disk or uploaded.")],
    page: Page = None,
    start: Annotated[str, typer.Option("--start", help="The address where a distance starts.")] = "",
    end: Annotated[str, typer.Option("--end", help="The address where it ends.")] = "",
    note: Annotated[str, typer.Option("--note", help="What it shows.")] = "",
    sheet: Sheet = None,
    user: User = None,
    as_json: AsJson = False,
) -> None:
    """Attach a document, or one page of it. No record changes."""
    from pavetrace.audit import attaching

    store, topic = _topic(folder, type_, name, sheet)
    file, content = _document(store, document)
    made = attaching.attach(
        store, topic, file, content, user or login_name(), page=page, note=note, addresses=(start, end)
    )
    if as_json:
        print_json(asdict(made))
    else:
        say(f"{made.file} is attachment {made.number}, and evidence of: {made.about}.")


@evidence.command()
def show(folder: Folder, type_: Type, name: Name, sheet: Sheet = None, as_json: AsJson = False) -> None:
    """Show one thing's evidence, and the documents that bear its ticket or invoice number."""
    from ledger.evidence import standing_attachments
    from ledger.uploads import read_uploads
    from pavetrace.audit.attaching import suggestions
    from pavetrace.audit.evidence import Evidence

    store, topic = _topic(folder, type_, name, sheet)
    found = Evidence(store).of(topic.subject)
    suggested = suggestions(store, topic, found, read_uploads(store), standing_attachments(store))
    if as_json:
        lists = {"evidence": [each.as_json() for each in found], "suggested": [each.as_json() for each in suggested]}
        print_json({"subject": asdict(topic.subject), "about": topic.about} | lists)
        return
    say(topic.about)
    for each in [*found, *suggested]:
        say(f"  {each.how:9}  {each.sha256[:12]}  {each}")
    if not found:
        say("  It has no evidence yet.")


@evidence.command("list")
def list_evidence(folder: Folder, as_json: AsJson = False) -> None:
    """List all that was attached, with its numbers."""
    from ledger.evidence import read_attachments
    from ledger.store import Store

    attachments = read_attachments(Store.open(folder))
    if as_json:
        print_json({"attachments": [asdict(each) for each in attachments]})
        return
    rows = [
        [each.number, each.about, each.file, each.page, each.user, each.detached and "detached"] for each in attachments
    ]
    print_table(["Number", "Evidence of", "Document", "Page", "By", ""], rows)


@evidence.command()
def detach(
    folder: Folder,
    number: Annotated[int, typer.Argument(metavar="NUMBER", help="As `evidence list` prints it.")],
    reason: Annotated[str, typer.Option("--reason", help="Why it is the wrong document.")],
    user: User = None,
    as_json: AsJson = False,
) -> None:
    """Stop counting an attachment as evidence. It stays on record."""
    from ledger import evidence as journal
    from ledger.store import Store

    detached = journal.detach(Store.open(folder), number, reason, user or login_name())
    if as_json:
        print_json(asdict(detached))
    else:
        say(f"{detached.file} is no longer evidence of: {detached.about}.")


@query.command("raise")
def raise_(
    folder: Folder,
    type_: Type,
    name: Name,
    text: Said,
    corrective: Annotated[bool, typer.Option("--corrective", help="A corrective action, not a clarification.")] = False,
    plant: Annotated[str | None, typer.Option("--plant", help="Who answers, where it is no one plant's.")] = None,
    sheet: Sheet = None,
    user: User = None,
    as_json: AsJson = False,
) -> None:
    """Ask for a clarification or a corrective action."""
    from pavetrace.audit.queries import raise_query

    store, topic = _topic(folder, type_, name, sheet)
    kind = "corrective_action" if corrective else "clarification"
    _print_query(raise_query(store, topic, kind, text, user or login_name(), plant), as_json)


@query.command()
def answer(
    folder: Folder,
    query_id: QueryId,
    text: Said,
    document: Annotated[str | None, typer.Option("--document", help="A PDF or photo, to attach as evidence.")] = None,
    page: Page = None,
    correction: Annotated[
        str | None, typer.Option("--correction", help="What mends it: a decision's number, or an upload's path.")
    ] = None,
    user: User = None,
    as_json: AsJson = False,
) -> None:
    """Answer a query, with evidence or a correction that has been made."""
    from ledger.decisions import find_upload
    from ledger.queries import find_query, read_queries
    from ledger.store import Store
    from ledger.uploads import read_uploads
    from pavetrace.audit.queries import answer_query, correction_named, corrections

    store, mend = Store.open(folder), None
    if correction:
        is_decision = correction.isdecimal() and len(correction) < 8
        name = (
            f"decision-{correction}"
            if is_decision
            else f"upload-{find_upload(read_uploads(store), correction)[0].number}"
        )
        mend = correction_named(corrections(store), name)
    asked, sent = find_query(read_queries(store), query_id), _document(store, document) if document else None
    _print_query(answer_query(store, asked, text, user or login_name(), sent, page, mend), as_json)


@query.command("follow-up")
def follow_up(folder: Folder, query_id: QueryId, text: Said, user: User = None, as_json: AsJson = False) -> None:
    """Ask for more, where an answer does not settle a query."""
    from ledger.store import Store
    from pavetrace.audit.queries import review_query

    _print_query(review_query(Store.open(folder), query_id, "followed_up", text, user or login_name()), as_json)


@query.command()
def close(folder: Folder, query_id: QueryId, text: Said, user: User = None, as_json: AsJson = False) -> None:
    """Close a query, and say why it is settled."""
    from ledger.store import Store
    from pavetrace.audit.queries import review_query

    _print_query(review_query(Store.open(folder), query_id, "closed", text, user or login_name()), as_json)


@query.command("list")
def list_queries(folder: Folder, to: To = None, as_json: AsJson = False) -> None:
    """Show the log: every query, and all that was said in it."""
    from ledger.files import write_atomically
    from ledger.queries import read_queries
    from ledger.store import Store

    store = Store.open(folder)
    check_table_target(store, to)
    if to:
        from pavetrace.audit.papers import queries_csv

        write_atomically(to, queries_csv(store))
    queries = read_queries(store)
    if as_json:
        print_json({"queries": [asdict(each) | {"status": each.status} for each in queries]})
        return
    for each in queries:
        _print_query(each, as_json)
    if not queries:
        say("No query has been raised.")


def _topic(folder: Path, type_: str, name: str, sheet: str | None) -> tuple["Store", "Topic"]:
    from dataclasses import replace

    from ledger.store import Store
    from ledger.subjects import Subject
    from pavetrace.audit.topics import row_named, topic_of

    if type_ not in _TYPES:
        raise Refusal(f'"{type_}" is not one of: {", ".join(_TYPES)}.')
    store = Store.open(folder)
    place = row_named(store, name, sheet) if type_ in ("row", "distance") else Subject("job", name)
    return store, topic_of(store, replace(place, type=type_))  # type: ignore[arg-type]


def _document(store: "Store", name: str) -> tuple[str, bytes]:
    """A file on disk; else an earlier attachment or an upload, by its name or the start of its SHA-256."""
    from ledger.decisions import find_upload
    from ledger.evidence import read_attachments
    from ledger.uploads import read_uploads
    from pavetrace.audit.attaching import document_bytes

    if Path(name).is_file():
        return Path(name).name, Path(name).read_bytes()
    earlier = (each for each in read_attachments(store)[::-1] if name in (each.file, each.sha256[: max(len(name), 8)]))
    if attached := next(earlier, None):
        return attached.file, document_bytes(store, attached.sha256, attached.file)
    upload, file = find_upload(read_uploads(store), name)
    return file, document_bytes(store, upload.sha256, file)


def _print_query(asked: "Query", as_json: bool) -> None:
    if as_json:
        print_json(asdict(asked) | {"status": asked.status})
        return
    say(f"{asked.id}, {asked.type.replace('_', ' ')}, {asked.status}. {asked.about}")
    for message in asked.messages:
        say(f"  {message.at[:10]} {message.step.replace('_', ' ')} by {message.user}: {message.text}")
        for number in message.evidence:
            say(f"    with attachment {number}")
        if message.correction:
            say(f"    with a correction. {message.correction['about']}")
