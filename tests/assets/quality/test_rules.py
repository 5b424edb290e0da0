"""Every rule trips on a fault, holds no more than the fault could touch, and passes honest paperwork."""

import pytest

from assets.quality.rulebook import all_rules
from schemas.editions import EDITION
from tests.assets.quality.faulty import FAULTY, UNPLACED
from tests.assets.quality.honest import HONEST
from tests.assets.quality.paperwork import together

# Tested in test_findings.py and test_recalculation.py, or with the stage that they belong to.
ELSEWHERE = {
    *("upload_overdue", "crediting_period", "loose_tolerance", "removed_rows", "recalculation"),
    *("reading", "generous_revision", "unsourced_setting", "site_factor", "unconfirmed_document"),
}
RULES = {rule.name for rule in all_rules() if not rule.only_warns and rule.applies_in(EDITION)} - ELSEWHERE
FIRST, *OTHERS = UNPLACED


def computed(tmp_path_factory, scenarios):
    outcomes, results = together(tmp_path_factory.mktemp("rules"), [scenario.paper for scenario in scenarios.values()])
    return dict(zip(scenarios, outcomes, strict=True)), results


@pytest.fixture(scope="module")
def honest(tmp_path_factory):
    return computed(tmp_path_factory, HONEST)


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    return computed(tmp_path_factory, FAULTY)[0]


@pytest.mark.parametrize("name", HONEST)
def test_honest_paperwork_is_credited(honest, name):
    outcome = honest[0][name]
    assert outcome.rules == HONEST[name].rules, [finding["message"] for finding in outcome.findings]
    assert not outcome.held
    assert outcome.creditable_t > 0


@pytest.mark.parametrize("name", FAULTY)
def test_a_fault_trips_its_rule_and_holds_what_it_touches(faulty, name):
    assert_as_expected(faulty[name], FAULTY[name])


@pytest.mark.parametrize("name", [FIRST, *(pytest.param(name, marks=pytest.mark.thorough) for name in OTHERS)])
def test_a_record_that_belongs_nowhere_holds_all_it_could_touch(tmp_path, name):
    assert_as_expected(UNPLACED[name].paper.alone(tmp_path), UNPLACED[name])


def assert_as_expected(outcome, scenario):
    messages = [finding["message"] for finding in outcome.findings]
    assert (outcome.rules, outcome.held) == (scenario.rules, set(scenario.held)), messages
    assert all(finding["file"] and finding["row"] for finding in outcome.findings if finding["severity"] == "block")


def test_every_rule_has_a_fault_that_trips_it():
    tripped = {rule for scenario in (FAULTY | UNPLACED).values() for rule in scenario.rules}
    assert RULES - tripped == set()


def test_every_rule_examines_honest_paperwork_without_blocking(honest):
    passed = {rule["rule"] for rule in honest[1]["rules"] if rule["examined"] and not rule["blocks"]}
    assert RULES - passed == {"told_twice"}  # the copies are left out of it


def test_a_plant_with_no_stack_tests_is_told_what_that_costs(faulty):
    assert "earns no credit" in faulty["no stack tests"].findings[0]["message"]
