"""From a clean project, no single fault raises the credit by much unless it is named, and honest noise costs little.

The suite tries a seeded sample. PAVETRACE_SWEEP=N tries up to N faults in each project; `-s` prints the counts.
"""

import os
from collections import Counter
from random import Random
from statistics import fmean

import pytest

from assets.quality import rulebook
from pavetrace.example import write_example
from tests.assets.quality.faults import ACTIONS, AMOUNTS, Fault, faults_of, verdicts
from tests.assets.quality.paperwork import Paperwork, together

FAMILIES = {
    "vm0039": ("vm0039-central-plant", "vm0039-in-place", "vm0039-mixed-plant"),
    "seam": ("seam-heat-equation", "seam-metered", "seam-thinner-pavement"),
}
IN_ONE_RUN = 150
LARGEST_UNNAMED_PCT = 5
SWEEP = int(os.environ.get("PAVETRACE_SWEEP", "0"))
sweep = pytest.mark.skipif(not SWEEP, reason="set PAVETRACE_SWEEP=300: it takes minutes")


def trials_of(case):
    whole, monthly = Paperwork(case), Paperwork(case).by_month()
    return [(whole, f) for f in faults_of(whole)] + [(monthly, f) for f in faults_of(monthly, ["lost"])]


def some_of(trials):
    return Random(39).sample(trials, min(SWEEP, len(trials)))


def assert_none_pays(folder, trials, in_one_run=IN_ONE_RUN):
    counts, unnamed = Counter(), {}
    for start in range(0, len(trials), in_one_run):
        some = trials[start : start + in_one_run]
        for (_, fault), (verdict, gain_pct, outcome) in zip(some, verdicts(folder / str(start), some), strict=True):
            counts[verdict] += 1
            if verdict in ("warned", "unnamed"):
                print(f"{verdict}: {fault} adds {gain_pct:.1f}%; {outcome.rules}")
            unnamed |= {fault: gain_pct} if verdict == "unnamed" else {}
    print(dict(counts), f"largest unnamed gain: {max(unnamed.values(), default=0):.1f}%")
    assert {fault: gain_pct for fault, gain_pct in unnamed.items() if gain_pct > LARGEST_UNNAMED_PCT} == {}


@pytest.mark.parametrize("method", ["vm0039", pytest.param("seam", marks=pytest.mark.thorough)])
def test_a_sample_of_faults_does_not_pay(tmp_path, method):
    random, sample = Random(39), []
    for case in FAMILIES[method]:
        trials = trials_of(case)
        for action in ACTIONS:
            alike = [trial for trial in trials if trial[1].action == action and not trial[1].could_meet_other_copies]
            sample += random.sample(alike, min(2, len(alike)))
    assert_none_pays(tmp_path, sample)


def with_noise(paper, seed):
    """Each weight as another scale would give it: with a standard deviation of 0.5%, on every ticket and material."""
    random, paper = Random(seed), paper.copy()
    for file, columns in (("manifests", ["net"]), ("production", AMOUNTS[2:9])):
        given = [column for column in columns if column in (paper.files.get(file) or [{}])[0]]
        if given:
            paper.edit(file, **dict.fromkeys(given, lambda amount: amount * random.gauss(1, 0.005)))
    return paper


@pytest.mark.thorough
def test_honest_noise_loses_little_and_holds_nothing(tmp_path):
    tidy = [Paperwork(case) for cases in FAMILIES.values() for case in cases]
    seeds = range(25 if SWEEP else 3)
    outcomes, _ = together(tmp_path, [*tidy, *(with_noise(paper, seed) for paper in tidy for seed in seeds)])
    for number, before in enumerate(outcomes[: len(tidy)]):
        noisy = outcomes[len(tidy) + number * len(seeds) :][: len(seeds)]
        losses_pct = [100 * (1 - each.creditable_t / before.creditable_t) for each in noisy]
        print(f"mean loss {fmean(losses_pct):.2f}%, from {min(losses_pct):.2f} to {max(losses_pct):.2f}")
        assert not any(each.held for each in noisy)
        assert fmean(losses_pct) < 3


@pytest.mark.thorough
def test_a_fault_would_pay_if_its_rule_were_gone(tmp_path, monkeypatch):
    apply, gone = rulebook.apply_rule, "installation_equipment"
    monkeypatch.setattr(rulebook, "apply_rule", lambda db, rule, to: 0 if rule.name == gone else apply(db, rule, to))
    trial = (Paperwork("vm0039-in-place"), Fault("lost", "equipment_logs"))
    ((verdict, gain_pct, _),) = verdicts(tmp_path, [trial])
    assert (verdict, gain_pct > 2) == ("unnamed", True)


@sweep
@pytest.mark.parametrize("case", [case for cases in FAMILIES.values() for case in cases])
def test_no_fault_in_a_case_pays(tmp_path, case):
    assert_none_pays(tmp_path, some_of(trials_of(case)))


@sweep
@pytest.mark.parametrize("folder", ["Foothills", "Millbrook", "Ridgeway", "recycling-train"])
def test_no_lost_month_or_slipped_bill_of_the_example_pays(tmp_path, folder):
    write_example(tmp_path / "example")
    paper = Paperwork(tmp_path / "example")
    paper.files = {
        file.rpartition("/")[2]: rows for file, rows in paper.files.items() if file.startswith((folder, "jobs"))
    }
    paper.settings = {key: value for key, value in paper.settings.items() if key != "inventory"}
    faults = [f for f in faults_of(paper, ["lost", "x10", "/10"]) if f.action == "lost" or f.column == "quantity"]
    assert_none_pays(tmp_path, some_of([(paper, fault) for fault in faults]), in_one_run=25)
