"""From a PDF in the inbox to a numbered tonne. The bills are made up, and say what the case's CSV says."""

import csv
import io
import json
import shutil
import zipfile
from dataclasses import replace
from functools import cache

import pytest
from typer.testing import CliRunner

from assets.asset import Place
from assets.build import open_build
from assets.inputs import Inputs
from ledger.database import fetch
from ledger.decision_words import decision_in_words
from ledger.decisions import read_decisions, withdraw
from pavetrace import api, documents
from pavetrace.audit.close import close_period
from pavetrace.audit.evidence import Evidence
from pavetrace.audit.export import export_package
from pavetrace.cli import app
from pavetrace.example.papers import page, to_pdf
from readers.documents import pages
from schemas.errors import Refusal
from tests.pavetrace.audit.paper import command
from tests.support import CASES, TODAY, Site, creditable_t, found, held

CASE, RULE = "vm0039-central-plant", "unconfirmed_document"
EXPECTED_T = sum(month["creditable_t"] for month in json.loads((CASES / CASE / "expected.json").read_text())["months"])


@cache
def bill(period="May 9, 2024 to Jun 8, 2024", used="3,363 kWh", meter=""):
    cells = {"Meter number": meter, "Billing period": period, "Electricity used": used, "Amount due": "$410.20"}
    return to_pdf([page("Made-up Power", "Thank you for your custom", {}), page("Made-up Power", "Your bill", cells)])


def put(site, name, content):
    (site.folder / "inbox" / name).write_bytes(content)
    return site


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            archive.writestr(name.replace("_", "."), member)
    return content.getvalue()


def table(site, name, **changed):
    """One table, with no more of the graph than it rests on."""
    inputs = replace(Inputs.of(site.upload().store, TODAY), **changed)
    with open_build(inputs, Place(site.store.cache)) as build:
        build.through(build.graph.owners[name])
        return fetch(build.load(name), f"from {name}")


@pytest.fixture(scope="module")
def asked(tmp_path_factory):
    """The second bill has come as a PDF alone."""
    site = put(Site(tmp_path_factory.mktemp("asked"), CASE).drop("utility_bills.csv", 3), "june.pdf", bill())
    site.results = site.compute()
    return site


@pytest.fixture
def project(asked, tmp_path):
    return Site(shutil.copytree(asked.folder, tmp_path / "project"))


@pytest.fixture
def no_reader():
    with pytest.MonkeyPatch.context() as patch:
        yield lambda: patch.setattr(pages, "_child", lambda *_: pytest.fail("A document was opened"))


def test_check_proposes_and_stores_nothing(site, tmp_path):
    project = site(CASE)
    (tmp_path / "june.pdf").write_bytes(bill())
    (proposal,) = command("check", tmp_path / "june.pdf", "--project", project.folder)["proposals"]
    assert (proposal["file"], proposal["kind"], proposal["page"]) == ("june.pdf", "utility_bills", 2)
    wanted = {"energy": "electricity", "start": "2024-05-09", "end": "2024-06-08", "quantity": 3363, "unit": "kWh"}
    assert wanted.items() <= proposal["fields"].items() and proposal["doubts"] == []
    box = proposal["boxes"]["quantity"]
    assert box["page"] == 2 and 0 < box["left"] < box["right"] < 1 and 0 < box["top"] < box["bottom"] < 1
    assert not list(project.store.cache.glob("documents/*"))


@pytest.mark.thorough
def test_check_refuses_a_damaged_pdf(site, tmp_path):
    (tmp_path / "cut.pdf").write_bytes(bill()[:600])
    result = CliRunner().invoke(app, ["check", str(tmp_path / "cut.pdf"), "--project", str(site(CASE).folder)])
    assert result.exit_code == 3 and "damaged or cut short" in result.stdout


def test_an_unconfirmed_bill_is_a_question_that_holds_its_jobs(asked):
    (finding,) = found(asked.results, RULE, "block")
    assert "3,363 kWh of electricity, 2024-05-09 to 2024-06-08" in finding["message"]
    assert (finding["file"], finding["answers"][0]["id"]) == ("june.pdf", "confirm")
    assert [hold["credit_unit"] for hold in finding["holds"]] == ["J1", "J2"]  # both were made in those days
    assert "Confirm the PDF or photo" in found(asked.results, "electricity_cover")[0]["message"]


@pytest.mark.thorough
def test_a_confirmed_bill_counts_and_its_tonnes_trace_to_its_page_with_no_reader(project, no_reader):
    (finding,) = found(api.results(project.folder), RULE)
    command("answer", project.folder, finding["id"], "confirm", "meter=E1")
    no_reader()
    results = project.compute()
    assert creditable_t(results) == pytest.approx(EXPECTED_T) and not found(results, RULE)
    statement = close_period(project.store, "2024-06", "manager", today=TODAY)
    trace = api.trace(project.folder, statement.data["credits"][0]["first_serial"])
    origins = {(line["origin"]["file"], line["origin"]["sheet"]) for line in trace["lines"]}
    assert ("june.pdf", "page 2") in origins
    export_package(project.store, "S001", project.folder / "S001.zip", "auditor", "any seed", 25)
    sample = zipfile.ZipFile(project.folder / "S001.zip").read("CCP-S001/data/sample.csv").decode()
    assert [row["quantity"] for row in csv.DictReader(io.StringIO(sample)) if row["file"] == "june.pdf"] == ["3363.0"]
    assert "Typed: meter E1" in json.dumps(trace["decisions"])
    shutil.rmtree(project.store.cache)
    assert api.verify(project.folder)["ok"]


@pytest.mark.thorough
@pytest.mark.from_nothing
def test_a_statement_that_left_a_bill_unconfirmed_verifies_with_no_reader(site, no_reader):
    project = put(site(CASE), "yard.pdf", bill(used="900 kWh", meter="778899"))
    assert held(project.compute()) == {"J1", "J2"}  # another meter's, though the days have a bill
    close_period(project.store, "2024-06", "manager", leave_held=True, today=TODAY)
    no_reader()
    assert api.verify(project.folder)["ok"]


@pytest.mark.thorough
@pytest.mark.from_nothing
def test_documents_that_add_nothing_hold_nothing(site, no_reader):
    project = site(CASE)
    put(project, "same.pdf", bill("May 8, 2024 to Jun 8, 2024", meter="445566"))
    put(project, "both.pdf", bill("Apr 10, 2024 to Jun 8, 2024", "6,921 kWh"))  # 3,558 + 3,363
    put(project, "less.pdf", bill(used="3,063 kWh"))
    put(project, "later.pdf", bill("May 9, 2025 to Jun 8, 2025"))
    put(project, "cut.pdf", bill()[:600])
    put(project, "letter.pdf", to_pdf([page("Made-up Scales", "A letter about nothing", {})]))
    put(project, "unwanted.pdf", bill(used="9,000 kWh"))
    project.settings("crediting_end = 2024-12-31", '[[reading.files]]\nmatch = "unwanted.pdf"\nignore = true')
    results = project.compute()
    assert creditable_t(results) == pytest.approx(EXPECTED_T) and not found(results, severity="block")
    assert {each["file"] for each in found(results, RULE)} == {"less.pdf", "later.pdf", "cut.pdf", "letter.pdf"}
    evidence = Evidence(project.store)
    behind = {row.row: {(each.file, each.page, each.how) for each in evidence.of(row)} for row in evidence.rows}
    assert behind == {2: {("both.pdf", 2, "matched")}, 3: {("both.pdf", 2, "matched"), ("same.pdf", 2, "matched")}}
    no_reader()  # each document is read once, whatever else changes
    assert len(table(project.settings('ton = "short"').write("more.csv", "job\nJ9\n"), "proposals")) == 6


@pytest.mark.thorough
def test_a_bill_for_more_than_the_record_of_its_days_holds(site):
    (finding,) = found(put(site(CASE), "more.pdf", bill(used="3,663 kWh")).compute(), RULE, "block")
    assert "on record for those days differs" in finding["message"]


@pytest.mark.thorough
def test_a_changed_value_is_marked_as_typed_and_a_second_change_needs_a_reason(project):
    command("confirm", project.folder, "june.pdf", "quantity=3,400", "end=2024-06-08")
    (decision,) = read_decisions(project.store)
    assert decision.detail("records")[0]["typed"] == ["quantity"]
    assert "Typed: quantity 3400 (read as 3363)" in decision_in_words(decision)
    assert "give a reason" in command("confirm", project.folder, "june.pdf")
    assert sorted(row["quantity"] for row in table(project, "utility_bills")) == [3400, 3558]
    command("confirm", project.folder, "june.pdf", "--reason", "Misread")
    assert sorted(row["quantity"] for row in table(project, "utility_bills")) == [3363, 3558]
    api.undo(project.folder, 2, reason="It was right")
    assert sorted(row["quantity"] for row in table(project, "utility_bills")) == [3400, 3558]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["june.pdf", "quantity=lots"], "must be a number"),
        (["june.pdf", "end=2024-01-01"], "before the first"),
        (["june.pdf", "quantty=3"], "quantity"),
        (["june.pdf", "unit=gal"], "electricity"),
        (["june.pdf", "page=7"], "2 pages"),
        (["june.pdf", "skip=yes"], "no record to confirm"),
        (["jobs.csv"], "not a PDF or a photo"),
        (["july.pdf"], "june.pdf"),
    ],
)
def test_a_bad_confirmation_is_refused(asked, words, cause):
    assert cause in command("confirm", asked.folder, *words)
    assert read_decisions(asked.store) == []


@pytest.mark.thorough
def test_a_member_of_a_zip_is_confirmed_before_any_run_and_the_other_members_keep_their_ids(site):
    project = site(CASE).drop("utility_bills.csv")
    april = "plant,energy,start,end,quantity,unit\nP1,electricity,2024-04-10,2024-05-08,3558,kWh\n"
    put(project, "all.zip", zipped(a_pdf=bill(), b_csv=april))
    (before,) = table(project, "utility_bills")
    put(project, "july.pdf", bill("Jun 9, 2024 to Jul 8, 2024", "70 kWh"))
    for file in ("all.zip/a.pdf", "july.pdf"):
        command("confirm", project.folder, file)
    after = table(project, "utility_bills")
    assert before in after and sorted(row["quantity"] for row in after) == [70, 3363, 3558]


@pytest.mark.thorough
def test_a_withdrawn_document_is_neither_asked_about_nor_confirmed(project):
    withdraw(project.store, "june.pdf", None, "Another site's", "manager")
    assert table(project, "proposals") == []
    with pytest.raises(Refusal, match="withdrawn"):
        documents.confirm(project.store, documents.taken_in(project.store, "june.pdf"), {}, "operator")


@pytest.mark.from_nothing
def test_the_first_edition_opens_no_document(site, no_reader):
    no_reader()
    assert table(put(site(CASE), "more.pdf", bill(used="3,663 kWh")), "proposals", edition=1) == []
