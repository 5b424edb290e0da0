import pytest

from ledger.decision_words import listed
from ledger.decisions import in_force, read_decisions, withdraw, withdrawn_uploads
from pavetrace.answers.author import Author
from pavetrace.answers.hand_edits import approve_settings, require_approved_settings, unapproved_settings
from pavetrace.answers.settings import edit_project
from pavetrace.answers.typed import type_records
from pavetrace.answers.undoing import approve, undo
from schemas.errors import Refusal
from schemas.project import parse_project
from schemas.questions import Edit

ANN, BO = Author("ann"), Author("bo")
BILL = {"energy": "electricity", "start": "2024-05-09", "end": "2024-06-08", "quantity": 3363, "unit": "kWh"}


@pytest.fixture
def store(doubtful):
    """Decision 1 approves the settings as they stand."""
    store = doubtful.settings(end="[quality]\nsecond_person = true").store
    approve_settings(store, BO)
    return store


def project(store):
    return parse_project(store.project_file.read_bytes())


def states(store):
    return [each["state"] for each in listed(read_decisions(store))][1:]


def test_a_withdrawal_counts_once_another_person_approves_it(store):
    decision = withdraw(store, "utility_bills.csv", None, "Not ours", "ann")
    assert (withdrawn_uploads(read_decisions(store)), states(store)) == (set(), ["awaiting approval"])
    with pytest.raises(Refusal, match="your own"):
        approve(store, 2, Author("ANN"))
    approve(store, 2, BO)
    assert withdrawn_uploads(read_decisions(store)) == {decision.upload}
    assert in_force(read_decisions(store))[-1].details["approved_by"] == "bo"
    with pytest.raises(Refusal, match="not waiting"):
        approve(store, 2, BO)


def test_undoing_a_typed_bill_waits_too_and_can_be_turned_down(store):
    typed = type_records(store, "utility_bills", [BILL], "ann", "On paper").details["typed_upload"]
    undo(store, 2, ANN, "Not ours")
    assert withdrawn_uploads(read_decisions(store)) == set()
    undo(store, 3, BO, "It is ours")
    assert states(store) == ["in force", "turned down", "in force"]
    undo(store, 2, ANN, "Really not ours")
    approve(store, 5, BO)
    assert (withdrawn_uploads(read_decisions(store)), states(store)[0]) == ({typed}, "undone")


def test_a_setting_that_can_bear_on_the_credit_is_written_on_approval(store):
    edit_project(store, [Edit(("name",), "Renamed")], "ann", "New name")
    edit_project(store, [Edit(("factors", 0, "value"), 0.1)], "ann", "A new contract")
    edit_project(store, [Edit(("factors", 0, "value"), 0.2)], "ann", "Another")
    assert (project(store).name, project(store).factors[0].value) == ("Renamed", 0.42)
    approve(store, 3, BO)
    assert (project(store).factors[0].value, unapproved_settings(store)) == (0.1, [])
    with pytest.raises(Refusal, match="changed again since"):
        approve(store, 4, BO)
    undo(store, 3, ANN, "Wrong contract")
    assert project(store).factors[0].value == 0.1
    approve(store, 6, BO)
    assert project(store).factors[0].value == 0.42


def test_an_edit_by_hand_stops_the_close_even_one_that_turns_the_second_person_off(doubtful, store):
    require_approved_settings(store, "ann")
    doubtful.settings(replace={"second_person = true": ""})
    edit_project(store, [Edit(("gwp",), "AR4")], "ann", "The registry's")
    approve(store, 2, BO)
    with pytest.raises(Refusal, match=r"quality\.second_person from true to nothing"):
        require_approved_settings(store, "ann")
    approve_settings(store, ANN)
    with pytest.raises(Refusal, match="another person must close"):
        require_approved_settings(store, "ann")
    require_approved_settings(store, "bo")
