import re
from datetime import date

import pytest

from assets.inputs import load_project
from assets.quality.questions import catalogue, question_for
from assets.quality.rulebook import all_rules
from pavetrace.answers.blanks import checked_values, filled
from pavetrace.answers.toml_edits import edited
from pavetrace.answers.typed import checked_cells
from schemas.kinds import KINDS

SETTINGS = b'name = "Made up"\ncode = "T"\n[vm0039]\nreturn_trips = false\n[plants.P1]\ntype = "cold"\n'
PROJECT = load_project(SETTINGS)
RULES = sorted({rule.name for rule in all_rules()} - {"reading"} | {"refused_file"})
ABOUT = {"kind": "utility_bills", "plant": "P1", "job": "J1", "item": "electricity", "record_id": 7}
ABOUT |= {"first_date": "2024-06-01", "last_date": "2024-06-30", "subject": "vm0039.return_trips"}
# Where a rule is about something other than a bill.
OWN = {
    "unknown_plant": {"plant": "Old yard"},
    "materials_delivered": {"kind": "manifests", "item": "rap"},
    "seam_temperature": {"kind": "production", "item": "seam"},
}
NOT_AN_OPERATORS = re.compile(r"toml|\w_\w|\[|\{|\binbox|\bfolder|\bsettings?\b|\bwaive|\w\.\w|\w/\w", re.IGNORECASE)


def finding(rule, **about):
    return {"id": "f", "rule": rule, "row": 2, "sha256": "0", "waivable": True, "about": about}


@pytest.mark.parametrize("about", [{}, {**ABOUT, "subject": None}], ids=["nothing known", "all known"])
def test_every_rule_has_a_title_that_names_no_setting_file_or_folder(about):
    for rule in RULES:
        question = question_for(finding(rule, **about | OWN.get(rule, {})), PROJECT)
        assert not NOT_AN_OPERATORS.search(question.title), (rule, question.title)
        assert 10 < len(question.title) < 90, rule
        for answer in question.answers:
            if answer.role == "operator":
                assert not NOT_AN_OPERATORS.search(" ".join([answer.label, *(b.label for b in answer.fields)])), rule


def test_each_rule_that_can_hold_credit_has_wording_of_its_own_and_none_is_left_over():
    assert {rule.name for rule in all_rules() if not rule.only_warns} - set(catalogue()) == {"reading"}
    assert set(catalogue()) - set(RULES) == set()


def test_a_rule_with_no_wording_can_still_be_corrected_withdrawn_or_waived():
    answers = question_for(finding("unheard_of", **ABOUT), PROJECT).answers
    assert [(each.id, each.role) for each in answers] == [
        ("correct", "operator"),
        ("withdraw", "operator"),
        ("waive", "manager"),
    ]


def test_a_missing_record_is_not_answered_by_withdrawing_the_row_that_shows_it():
    answers = question_for(finding("electricity_cover", **ABOUT) | {"waivable": False}, PROJECT).answers
    assert [each.id for each in answers] == ["bill"]


def test_every_answer_on_offer_gives_a_valid_project_or_record():
    examples, tried = {"text": "Example", "number": 30, "date": date(2024, 6, 1)}, 0
    for rule in RULES:
        for answer in question_for(finding(rule, **ABOUT | OWN.get(rule, {})), PROJECT).answers:
            given = {each.name: next(iter(each.choices), None) or examples[each.type] for each in answer.fields}
            values = checked_values(answer.fields, given)
            if answer.action == "set":
                changed = load_project(edited(SETTINGS, [filled(edit, values) for edit in answer.edits]))
                assert changed != PROJECT or rule == "loose_tolerance", rule
            elif answer.action == "type":
                assert checked_cells(KINDS[answer.kind], answer.values | values, PROJECT), rule
            tried += answer.action in ("set", "type")
    assert tried > 25
