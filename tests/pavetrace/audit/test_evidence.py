"""Evidence and queries, from the command line."""

import csv

import pytest

from ledger.evidence import documented
from ledger.journal import read_journal
from ledger.statements.chain import read_statements
from ledger.statements.seals import hash_files
from pavetrace import api
from pavetrace.answers.corrections import correct_row
from pavetrace.audit import queries
from pavetrace.audit.papers import write_papers
from pavetrace.audit.sampling.population import evidence_shares
from schemas.errors import Refusal
from tests.pavetrace.audit.paper import command, printed, tickets_pdf
from tests.pavetrace.audit.support import SCALE, copy_of, flip_byte

ADDRESSES = ("--start", "1 Made-up Road", "--end", "2 Made-up Lane")


@pytest.fixture
def project(may, tmp_path):
    site = copy_of(may, tmp_path)
    site.book = tmp_path / "book.pdf"
    site.book.write_bytes(tickets_pdf("T1001", "T1005"))
    return site


def attach(site, type_, name, *more):
    return command("evidence", "attach", site.folder, type_, name, site.book, *more)


def pages(site, type_, name, among="evidence"):
    return [each["page"] for each in command("evidence", "show", site.folder, type_, name)[among]]


def test_a_page_is_attached_once_and_the_next_is_suggested_by_its_number(project):
    assert [attach(project, "row", "manifests.csv:2", "--page", 1)["number"] for _ in range(2)] == [1, 1]
    assert (pages(project, "row", "manifests.csv:2"), pages(project, "row", "manifests.csv:2", "suggested")) == (
        [1],
        [],
    )
    assert (pages(project, "row", "manifests.csv:6"), pages(project, "row", "manifests.csv:6", "suggested")) == (
        [],
        [2],
    )
    assert pages(project, "row", "manifests.csv:3", "suggested") == []
    share = evidence_shares(project.store, read_statements(project.store)[0], [None])[None]
    assert share["with_evidence_t"] == pytest.approx(38 * 6.8 * SCALE * 2 * 1.1 * 10.2 / 1000)
    assert share["share"] == pytest.approx(share["with_evidence_t"] / sum(kind["borne_t"] for kind in share["kinds"]))


def test_a_route_shares_its_map_and_a_job_shares_with_its_row(project):
    assert "address" in attach(project, "distance", "manifests.csv:2")
    assert attach(project, "distance", "manifests.csv:2", *ADDRESSES)["about"] == "Distance from P1 to job J1, 0.85 mi"
    assert [pages(project, "distance", f"manifests.csv:{row}") for row in (6, 3)] == [[None], []]
    assert pages(project, "row", "manifests.csv:2") == []
    attach(project, "job", "j1", "--page", 2)
    assert [pages(project, "row", f"jobs.csv:{row}") for row in (2, 3)] == [[2], []]
    assert attach(project, "factor", "electricity")["subject"]["type"] == "factor"


def test_a_trace_reaches_the_evidence_of_its_own_rows_routes_and_factors(project):
    serial = read_statements(project.store)[0].data["credits"][0]["last_serial"]
    bare = api.trace(project.folder, serial)
    attach(project, "row", "manifests.csv:2", "--page", 1)
    attach(project, "distance", "manifests.csv:2", *ADDRESSES)
    attach(project, "factor", "electricity")
    attach(project, "row", "jobs.csv:2")
    attach(project, "row", "jobs.csv:3")
    traced = api.trace(project.folder, serial)
    found = traced.pop("evidence")
    assert [(each["type"], each["row"]) for each in found] == [("row", 2)] * 2 + [("distance", None), ("factor", None)]
    assert (traced, found[2]["documents"][0]["addresses"]) == (bare, ["1 Made-up Road", "2 Made-up Lane"])
    assert "jobs.csv:2" in printed("trace", project.folder, "--job", "J1").partition("Evidence, as it stands now")[2]


def test_evidence_follows_a_row_into_the_next_version_of_its_file(history, tmp_path):
    site = copy_of(history.site, tmp_path)
    site.book = tmp_path / "book.pdf"
    site.book.write_bytes(tickets_pdf("T1001", "T1005"))
    first = next(each["sha256"] for each in history.first.data["originals"] if each["file"] == "manifests.csv")
    attach(site, "row", f"{first}:6", "--page", 2)
    assert [pages(site, "row", f"manifests.csv:{row}") for row in (6, 7)] == [[], [2]]


@pytest.mark.thorough
def test_evidence_stays_with_a_row_that_is_corrected(project):
    attach(project, "row", "manifests.csv:2", "--page", 1)
    typed = correct_row(project.store, "manifests.csv:2", {"distance": 9}, "office", "As the map has it")
    attach(project, "decision", 1, "--page", 2)
    project.run()
    assert sorted(pages(project, "row", f"{typed.detail('typed_file')}:2")) == [1, 2]


def test_a_detached_document_stops_counting_and_stays_on_record(project):
    command("withdraw", project.folder, "equipment_logs.csv:2", "--reason", "Entered twice")
    attach(project, "decision", 1)
    assert documented(project.store)["decisions"] == [1]
    assert "Say why" in command("evidence", "detach", project.folder, 1, "--reason", " ")
    command("evidence", "detach", project.folder, 1, "--reason", "Another job's")
    assert (pages(project, "decision", 1), documented(project.store)["decisions"]) == ([], [])
    assert command("evidence", "list", project.folder)["attachments"][0]["detached"]["reason"] == "Another job's"


def test_what_cannot_be_attached_is_refused(project, tmp_path):
    for words, refusal in (
        (("row", "manifests.csv:900"), "no record from row 900"),
        (("row", "manifests.csv"), "FILE:ROW"),
        (("row", "manifests.csv:2", "--page", 3), "no page 3"),
        (("distance", "production.csv:2", *ADDRESSES), "gives no distance"),
        (("job", "J9"), "no job J9"),
        (("factor", "electricty"), 'Did you mean "electricity"'),
        (("decision", 1), "no decision 1"),
        (("plant", "P1"), "not one of"),
    ):
        assert refusal in attach(project, *words), words
    for content in (b"<svg onload='alert(1)'/>", b"%PDF-1.7 and no more", b""):
        project.book.write_bytes(content)
        assert attach(project, "job", "J1").startswith("book.pdf")
    assert read_journal(project.store, "evidence") == []


def test_a_query_from_raising_to_closing(project, tmp_path, monkeypatch):
    told = []
    monkeypatch.setattr(queries, "notify", lambda store, type_, text, **to: told.append(to))
    folder, root = project.folder, project.store.root
    command("withdraw", folder, "manifests.csv:2", "--reason", "Not hauled")
    before = hash_files(root)
    raised = command(
        "query", "raise", folder, "row", "manifests.csv:2", "--corrective", "--text", "=Why?", "--user", "vvb"
    )
    assert (raised["id"], raised["plant"], raised["status"]) == ("Q1", "P1", "open")
    assert "no such correction" in command("query", "answer", folder, "q1", "--text", "Done", "--correction", 2)
    steps = (
        ("answer", "--document", project.book, "--page", 1),
        ("follow-up",),
        ("answer", "--correction", 1),
        ("close",),
    )
    states = []
    for step, *more in steps:
        log = read_journal(project.store, "queries")
        states.append(command("query", step, folder, "Q1", "--text", step, *more)["status"])
        assert read_journal(project.store, "queries")[:-1] == log
    assert states == ["answered", "open", "answered", "closed"]
    operators, auditor = {"role": "operator", "plant": "P1"}, {"person": "vvb"}
    assert told == [operators, auditor, operators, auditor, operators]
    assert "is closed" in command("query", "answer", folder, "Q1", "--text", "More")
    assert pages(project, "row", "manifests.csv:2") == [1]
    assert before.items() <= hash_files(root).items()

    assert "Not hauled" in printed("query", "list", folder, "--to", tmp_path / "log.csv")
    rows = list(csv.DictReader((tmp_path / "log.csv").read_text().splitlines()))
    assert [row["text"] for row in rows] == ["'=Why?", "answer", "follow-up", "answer", "close"]
    assert rows[1]["evidence"].startswith("book.pdf, page 1") and "Not hauled" in rows[3]["correction"]


def test_who_answers_a_query_on_a_tonne_or_a_statement(project):
    def raised(*words):
        return command("query", "raise", project.folder, *words, "--text", "Why?")

    assert raised("tonne", "ccp-vm0039-2024-1")["plant"] == "P1"
    assert [raised("statement", "S001", *plant)["plant"] for plant in ((), ("--plant", "P1"))] == [None, "P1"]
    assert "no plant" in raised("statement", "S001", "--plant", "P9")
    assert "No tonne has" in raised("tonne", "CCP-VM0039-2024-999999")


def test_the_papers_hold_each_document_and_refuse_one_that_has_changed(project, tmp_path):
    attached = attach(project, "distance", "manifests.csv:2", *ADDRESSES)
    command("sample", project.folder, "S001", "--seed", "x", "--size", 12)
    payload = tmp_path / "data"
    write_papers(project.store, read_statements(project.store), payload)
    (row,) = csv.DictReader((payload / "evidence.csv").read_text().splitlines())
    assert (row["start_address"], (payload / row["path"]).read_bytes()) == ("1 Made-up Road", project.book.read_bytes())
    assert "12 items to vouch" in (payload / "samples" / "1.txt").read_text()
    flip_byte(project.store.original(attached["sha256"]))
    with pytest.raises(Refusal, match="has changed"):
        write_papers(project.store, read_statements(project.store), payload)
    assert [each["message"] for each in api.verify(project.folder)["problems"]] == [
        "The original of book.pdf has changed."
    ]
