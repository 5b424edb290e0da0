"""Expected tonnes are worked out here, from the cases' rows and the methods' printed factors."""

import csv

import pytest

from ledger.journal import appending
from ledger.statements.seals import hash_files
from pavetrace.audit.sampling.samples import conclusion
from tests.pavetrace.audit.paper import command, printed
from tests.pavetrace.audit.support import SCALE, copy_of

# VM0039: Table 4's strata in 2024, theta, and kg a mile.
PATCHING, ROADWAY, THETA, TRUCK = 120.9, 94.1, 1.02, 10.2
# Alberta, Tables A1 and A2 under AR4: burning a cubic metre of gas, extracting it and processing it.
GAS_KG_PER_M3 = (1.891 + 0.043 + 0.090) + 25 * (0.000037 + 0.0023 + 0.0003) + 298 * (0.000033 + 0.000004 + 0.000003)


@pytest.fixture
def project(may, tmp_path):
    return copy_of(may, tmp_path)


def draw(site, statement="S001", size=500, seed="any words"):
    return command("sample", site.folder, statement, "--seed", seed, "--size", size)


def item_at(sample, file, row):
    return next(item for item in sample["items"] if (item["file"], item["row"]) == (file, row))


def overstated_t(site, sample, file, row, *values):
    vouched = command("vouch", site.folder, sample["sample"], item_at(sample, file, row)["item"], *values)
    return item_at(vouched, file, row)["finding"]["overstated_t"]


def test_every_kind_that_moves_the_credit_is_weighed(project):
    sample = draw(project)
    kinds = {"jobs", "production", "manifests", "equipment_logs", "utility_bills"}
    assert {item["kind"] for item in sample["items"]} == kinds
    assert {"kind", "file", "sheet", "row", "weight_t", "evidence"} <= sample["items"][0].keys()
    haul_t = 38 * 6.8 * SCALE * 2 * 1.1 * TRUCK / 1000
    assert item_at(sample, "manifests.csv", 2)["weight_t"] == pytest.approx(haul_t)
    made_t = SCALE * (823.7 * PATCHING / THETA + 23.89 * 480 + 8.24 * 830) / 1000
    assert item_at(sample, "production.csv", 2)["weight_t"] == pytest.approx(made_t, rel=1e-4)
    # June is not closed.
    assert [item["row"] for item in sample["items"] if item["kind"] == "production"] == [2, 3, 5, 6]


def test_the_smallest_sample_has_the_job_whose_type_rests_on_its_row(project):
    job = item_at(draw(project, size=1), "jobs.csv", 2)
    assert (job["taken"], "The type of job: patching" in job["fact"]) == ("fact", True)


def test_a_seed_decides_the_draw_and_every_draw_is_kept(project, may, tmp_path):
    def rows(sample):
        return [(item["file"], item["row"]) for item in sample["items"]]

    first, other = draw(project, size=12), draw(project, size=12, seed="it's another")
    assert rows(first) == rows(draw(copy_of(may, tmp_path / "elsewhere"), size=12)) != rows(other)
    assert (len(first["items"]), other["sample"], draw(project, size=12)["sample"]) == (12, 2, 1)


def test_drawing_again_keeps_the_auditors_findings_and_loses_no_misstatement(project):
    whole = draw(project)
    lost = min(whole["items"], key=lambda item: item["weight_t"])
    command("vouch", project.folder, 1, f"1-{len(whole['items'])}")
    command("vouch", project.folder, 1, lost["item"], "--unsupported")
    again = draw(project, size=12, seed="a luckier one")
    assert item_at(again, lost["file"], lost["row"])["taken"] == "earlier"
    assert (again["conclusion"]["vouched"], again["conclusion"]["found_t"]) == (13, lost["weight_t"])
    another = command("sample", project.folder, "S001", "--seed", "mine", "--size", 12, "--user", "another")
    assert (len(another["items"]), another["conclusion"]["vouched"]) == (12, 0)


def test_confidence_and_materiality_set_the_size(project):
    strict, loose = (
        command("sample", project.folder, "S001", "--seed", "x", "--confidence", confidence, "--materiality", 40)
        for confidence in (99, 60)
    )
    assert len(strict["items"]) > len(loose["items"])
    assert loose["materiality_t"] == pytest.approx(0.4 * project_net_t(project))
    done = command("vouch", project.folder, loose["sample"], *(item["item"] for item in loose["items"]))
    assert done["conclusion"]["verdict"] == "within"
    assert 0 < done["conclusion"]["upper_bound_t"] <= 0.8 * done["materiality_t"]


def project_net_t(site):
    return command("statements", site.folder)["statements"][0]["credits"][0]["net_t"]


@pytest.mark.thorough
def test_a_true_value_is_measured_in_tonnes_and_changes_no_record(project):
    sample = draw(project)
    before = hash_files(project.store.root)
    farther_t = 38 * (9.8 - 6.8 * SCALE) * 2 * 1.1 * TRUCK / 1000
    assert overstated_t(project, sample, "manifests.csv", 2, "distance=9.8") == pytest.approx(farther_t)
    roadway_t = SCALE * (823.7 + 725.8) * (PATCHING - ROADWAY) / THETA / 1000
    assert overstated_t(project, sample, "jobs.csv", 2, "project_type=roadway") == pytest.approx(roadway_t)
    after = hash_files(project.store.root)
    assert {name for name in after if after[name] != before.get(name)} == {"samples.json", "spare/samples.json"}


@pytest.mark.thorough
def test_baseline_years_and_the_mix_that_shares_fuel_are_in_it(seam, tmp_path):
    site = copy_of(seam, tmp_path)
    sample = draw(site, "S002")
    baseline_mix_t, seam_t = 74759 + 77399 + 82514, 1947.3 + 2107.6 + 1970.0 + 1710.9 + 2115.2
    bill_t = 605548 / baseline_mix_t * seam_t * GAS_KG_PER_M3 / 1000
    assert item_at(sample, "utility_bills.csv", 2)["weight_t"] == pytest.approx(bill_t)
    assert overstated_t(site, sample, "utility_bills.csv", 2, f"quantity={605548 * 0.9}") == pytest.approx(bill_t / 10)
    assert {item["row"] for item in sample["items"] if item["kind"] == "production"} == set(range(2, 12))
    assert {item["row"] for item in sample["items"] if item["kind"] == "stack_tests"} == set(range(2, 10))
    july_t = 36888 * GAS_KG_PER_M3 / 1000 * 1400 / (1400 + 1710.9 + 120 + 2115.2)
    assert item_at(sample, "production.csv", 11)["weight_t"] == pytest.approx(july_t, rel=0.02)


@pytest.mark.parametrize(
    ("sure_t", "chance_t", "verdict", "projected_t", "bound_t"),
    [
        (0, 0, "within", 0, 29.96),
        (5, 1, "within", 10, 5 + 29.96 + 8.74),
        (15, 1, "inconclusive", 20, 15 + 29.96 + 8.74),
        (45, 2, "material", 55, 45 + 29.96 + 17.48),
        (-60, 0, "material", -60, 29.96),
    ],
)
def test_the_conclusion(sure_t, chance_t, verdict, projected_t, bound_t):
    items = [
        {"taken": taken, "weight_t": weight_t, "finding": {"outcome": "differs", "overstated_t": found_t}}
        for taken, weight_t, found_t in (("large", 90, sure_t), ("chance", 2, chance_t))
    ]
    sample = {"items": items, "interval_t": 10, "materiality_t": 50, "plan": {"confidence_pct": 95}}
    result = conclusion(sample)
    assert (result["verdict"], result["projected_t"]) == (verdict, projected_t)
    assert result["upper_bound_t"] == pytest.approx(bound_t, abs=0.01)
    unfinished = conclusion(sample | {"items": [*items, {"finding": None}]})
    assert (unfinished["verdict"], unfinished["upper_bound_t"]) == ("unfinished", None)


def test_a_later_finding_replaces_an_earlier_and_both_are_in_the_working_paper(project, tmp_path):
    item = draw(project, size=5)["items"][0]
    lost = command("vouch", project.folder, 1, 1, "--unsupported", "--user", "first")
    assert lost["conclusion"]["found_t"] == item["weight_t"]
    text = printed("vouch", project.folder, 1, 1, "--note", "=1+1", "--to", tmp_path / "paper.csv")
    assert "cannot find a record that was never entered" in text
    row = next(csv.DictReader((tmp_path / "paper.csv").read_text().splitlines()))
    assert (row["outcome"], row["overstated_t"], row["note"]) == ("agreed", "0.0", "'=1+1")
    assert row["earlier_outcomes"].startswith("unsupported (first")


def test_bad_requests_are_refused_and_leave_nothing(project):
    ticket = item_at(draw(project), "manifests.csv", 2)["item"]
    before, sample = hash_files(project.store.root), ("sample", project.folder, "S001", "--seed")
    for words, refusal in (
        (("sample", project.folder, "S009", "--seed", "x"), "no statement S009"),
        ((*sample, " "), "Give a seed"),
        ((*sample, "x", "--size", 0), "from 1 to"),
        ((*sample, "x", "--confidence", 0.95), "50 to 99.9 percent"),
        ((*sample, "x", "--materiality", "nan"), "materiality must be"),
        ((*sample, "x", "--method", "seam"), "It has vm0039"),
        ((*sample, "x", "--to", project.store.inbox / "a.csv"), "outside the inbox"),
        (("vouch", project.folder, 7, 1), "no sample 7"),
        (("vouch", project.folder, 1, 1, 999), "no item 999"),
        (("vouch", project.folder, 1, "3-1"), "by their numbers"),
        (("vouch", project.folder, 1, 1, 2, "net=1"), "one item"),
        (("vouch", project.folder, 1, ticket, "distanse=1"), 'Did you mean "distance"'),
        (("vouch", project.folder, 1, ticket, "distance=1,5"), "must be a number"),
        (("vouch", project.folder, 1, ticket, "distance=2", "--unsupported"), "one or the other"),
    ):
        assert refusal in command(*words), words
    assert hash_files(project.store.root) == before


def test_a_sample_is_tied_to_its_statement(project):
    draw(project)
    with appending(project.store, "samples") as entries:
        entries[0]["statement_sha256"] = "0" * 64
    assert "not the one" in command("vouch", project.folder, 1, 1, "hours=1")
