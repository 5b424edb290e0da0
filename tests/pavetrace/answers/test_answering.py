import json

import pytest
from pytest import approx
from typer.testing import CliRunner

from ledger.decision_words import listed
from ledger.decisions import in_force, read_decisions
from ledger.files import sha256_of
from ledger.runs import last_run
from pavetrace.answers.answering import answer
from pavetrace.answers.author import Author
from pavetrace.answers.corrections import correct_row
from pavetrace.answers.undoing import undo
from pavetrace.cli import app
from schemas.errors import Refusal
from tests.support import CASES, Site, creditable_t, found

JOB = ["project_type=patching", "state=Maryland", "haul_distance=22"]
BILL = ["start=2024-05-09", "end=2024-06-08", "quantity=3,363", "meter=E1"]


def command(*arguments):
    return CliRunner().invoke(app, [*map(str, arguments), "--user", "ann"])


def asked(site, answer_id):
    blocks = found(last_run(site.store).results, severity="block")
    return next(each["id"] for each in blocks if answer_id in [offered["id"] for offered in each["answers"]])


@pytest.mark.thorough
def test_answers_restore_the_worked_case_change_no_original_and_can_all_be_undone(doubtful):
    folder, before = doubtful.folder, last_run(doubtful.store).results
    originals = {path: sha256_of(path) for path in (folder / "inbox").iterdir()}
    settings = doubtful.store.project_file.read_text()

    def give(answer_id, *values):
        done = command("answer", folder, asked(doubtful, answer_id), answer_id, *values)
        assert done.exit_code == 0, done.output

    give("correct", "value=8.24", "--reason", "The batch sheet")
    give("same_plant", "plant=P1")
    give("job", *JOB)
    doubtful.run()
    give("bill", *BILL)
    results = doubtful.compute()
    expected = json.loads((CASES / "vm0039-central-plant" / "expected.json").read_text())
    assert (found(results, severity="block"), creditable_t(results)) == ([], approx(creditable_t(expected)))
    assert any(each["file"].startswith("typed/jobs") for each in results["uncorroborated"] if each["file"])

    for number in (4, 3, 2, 1):
        assert command("decisions", folder, "--undo", number, "--reason", "A mistake").exit_code == 0
    results = doubtful.compute()
    assert creditable_t(results) == approx(creditable_t(before))
    assert {each["id"] for each in found(results, severity="block")} == {
        f["id"] for f in found(before, severity="block")
    }
    assert doubtful.store.project_file.read_text().split() == settings.split()
    assert originals == {path: sha256_of(path) for path in (folder / "inbox").iterdir()}
    decisions = read_decisions(doubtful.store)
    assert [each["state"] for each in listed(decisions)] == ["undone"] * 4 + ["in force"] * 4
    assert in_force(in_force(decisions)) == in_force(decisions)


@pytest.mark.thorough
def test_a_correction_that_raises_the_credit_is_held_until_a_manager_gives_a_reason(tmp_path):
    site = Site(tmp_path, "vm0039-central-plant")
    honest = creditable_t(site.compute())
    correct_row(site.store, "jobs.csv:2", {"haul_distance": "52"}, "ann", "Measured again")
    results = site.compute()
    assert found(results, "generous_revision", "block")
    assert creditable_t(results) < honest


@pytest.mark.parametrize(
    ("answer_id", "values", "said"),
    [
        ("job", ["state=MD"], "Kind of job"),
        ("job", [*JOB, "colour=red"], 'no "colour"'),
        ("job", [*JOB[:2], "haul_distance=9,5"], "must be a number"),
        ("job", ["roadway"], "NAME=VALUE"),
        ("correct", ["value=8.24"], "needs a reason"),
        ("correct", ["value=lots", "--reason", "Why"], "must be a number"),
        ("same_plant", ["plant=P9"], "must be one of"),
    ],
)
def test_a_bad_answer_is_refused_and_leaves_nothing(doubtful, answer_id, values, said):
    before = {path: path.read_bytes() for path in [*doubtful.store.root.glob("*.json"), doubtful.store.project_file]}
    refused = command("answer", doubtful.folder, asked(doubtful, answer_id), answer_id, *values)
    assert said in f"{refused.output}{refused.exception}"
    assert refused.exit_code != 0
    assert before == {p: p.read_bytes() for p in [*doubtful.store.root.glob("*.json"), doubtful.store.project_file]}


def test_the_list_of_answers_marks_those_that_need_a_reason(doubtful):
    for answer_id, is_marked in (("correct", True), ("job", False)):
        lines = command("answer", doubtful.folder, asked(doubtful, answer_id)).stdout.splitlines()
        (line,) = (line for line in lines if line.startswith(f"{answer_id}: "))
        assert line.endswith("(needs --reason)") == is_marked


def test_one_question_takes_one_answer_until_it_is_undone(doubtful):
    finding, values = asked(doubtful, "job"), dict(pair.split("=") for pair in JOB)
    answer(doubtful.store, finding, "job", values, "ann")
    with pytest.raises(Refusal, match="ann has just answered"):
        answer(doubtful.store, finding, "job", values, "bo")
    undo(doubtful.store, 1, Author("ann"), "A slip")
    assert answer(doubtful.store, finding, "job", values, "bo").details["typed_upload"] == 7
    with pytest.raises(Refusal, match="No decision 1 stands"):
        undo(doubtful.store, 1, Author("ann"), "Again")


def test_correcting_another_cell_cannot_turn_an_unreadable_one_into_a_blank(doubtful):
    with pytest.raises(Refusal, match="another doubt"):
        correct_row(doubtful.store, "production.csv:2", {"water": "8"}, "ann", "Why")
    correct_row(doubtful.store, "production.csv:2", {"water": "8", "cement": "8.24"}, "ann", "Why")
    with pytest.raises(Refusal, match="already"):
        correct_row(doubtful.store, "production.csv:2", {"cement": "8"}, "ann", "Why")
