"""The draw and the bound, on made-up populations."""

from functools import cache

import numpy as np
import pytest

from ledger.database import connect, fetch, load_rows, read_sql
from pavetrace.audit.sampling.population import FACTS, SQL
from pavetrace.audit.sampling.statistics import draw, planned_size, poisson_limit, upper_bound_t

TRIALS = 1000
# A few large rows over many small ones, as production rows lie over tickets.
WEIGHTS_T = np.concatenate([np.random.default_rng(1).lognormal(0, 1.2, 600), [400.0, 250.0]])
NO_FACTS = np.zeros(len(WEIGHTS_T), dtype=bool)


@cache
def plain_draws(size):
    return list(draws(size))


def draws(size, facts=NO_FACTS, trials=TRIALS):
    """Each with the rows shuffled, as a seed shuffles them."""
    random = np.random.default_rng(2)
    for trial in range(trials):
        order = random.permutation(len(WEIGHTS_T))
        drawn = draw(WEIGHTS_T[order], facts[order], size, f"seed {trial}")
        yield order[drawn.certain], order[drawn.by_chance], drawn.interval_t


def coverage(taints, size, confidence):
    """The share of samples whose bound is not below the true overstatement."""
    errors_t = taints * WEIGHTS_T
    bounds_t = [
        upper_bound_t(errors_t[sure], taints[chance], step, confidence) for sure, chance, step in plain_draws(size)
    ]
    return np.mean(np.array(bounds_t) >= errors_t.sum())


def tainted(share, low, high):
    random = np.random.default_rng(3)
    return (random.random(len(WEIGHTS_T)) < share) * random.uniform(low, high, len(WEIGHTS_T))


@pytest.mark.parametrize(("confidence", "errors"), [(0.95, 0), (0.95, 1), (0.9, 2), (0.999, 0), (0.5, 300)])
def test_the_limits_are_quantiles_of_the_gamma_distribution(confidence, errors):
    stats = pytest.importorskip("scipy.stats")
    assert poisson_limit(errors, confidence) == pytest.approx(stats.gamma.ppf(confidence, errors + 1))


def test_a_bound_worked_by_hand():
    # The limits at 95% are 2.996, 4.744 and 6.296. The understatements offset nothing.
    by_hand_t = 4 + 10 * (2.996 + 0.5 * 1.748 + 0.1 * 1.552)
    assert upper_bound_t([4, -3], [0.1, 0, -0.9, 0.5], 10, 0.95) == pytest.approx(by_hand_t, abs=0.01)


def test_a_row_is_drawn_in_proportion_to_its_weight():
    times = np.zeros(len(WEIGHTS_T))
    for sure, chance, _ in draws(40):
        assert len({*sure, *chance}) == 40
        times[[*sure, *chance]] += 1
    chances = np.minimum(WEIGHTS_T / next(draws(40))[2], 1)
    assert chances.sum() == pytest.approx(40)
    assert list(times[-2:]) == [TRIALS, TRIALS]
    assert np.all(abs(times - TRIALS * chances) <= 4.5 * np.sqrt(TRIALS * chances * (1 - chances)) + 1)


@pytest.mark.parametrize(("count", "size", "drawn"), [(3, 20, 20), (30, 20, 40), (3, 1, 4), (0, 1, 1), (3, 700, 602)])
def test_facts_are_always_taken_and_never_crowd_out_chance(count, size, drawn):
    facts = np.arange(len(WEIGHTS_T)) < count
    for sure, chance, _ in draws(size, facts, 5):
        assert set(range(count)) <= set(sure)
        assert len({*sure, *chance}) == drawn


def test_a_planned_sample_clears_materiality_if_all_agree():
    size = planned_size(WEIGHTS_T, NO_FACTS, 60, 0.95)
    assert 0.75 * 60 < upper_bound_t([], [], next(draws(size))[2], 0.95) <= 0.8 * 60


@pytest.mark.parametrize(
    ("share", "low", "high"),
    [(0.03, 1, 1), (0.08, 1, 1), (0.3, 1, 1), (0.2, 0, 1), (0.6, 0.01, 0.1), (0.2, -0.5, 1), (0.1, 0.5, 2)],
)
@pytest.mark.parametrize(("size", "confidence"), [(25, 0.9), (80, 0.95)])
def test_the_bound_covers_the_true_overstatement(share, low, high, size, confidence):
    assert coverage(tainted(share, low, high), size, confidence) >= confidence


def weights_of_hauls_t(entered_t):
    """As a statement with these hauls alone would weigh them."""
    lines = {"record_id": "bigint", "row": "integer", "kg_co2e": "double"}
    lines |= dict.fromkeys(("side", "source", "item", "plant", "credit_unit"), "varchar")
    place = {"source_id": "bigint", "row": "integer"}
    hauls = [{"record_id": at, "row": at, "kg_co2e": 1000 * t, "side": "project"} for at, t in enumerate(entered_t)]
    names = dict.fromkeys(("kind", "file", "sha256", "sheet"), "varchar")
    with connect() as db:
        load_rows(db, "entered", lines, hauls)
        load_rows(db, "sources", names | {"source_id": "bigint"}, [{"source_id": 0, "sha256": "0"}])
        load_rows(db, "job_rows", {"record_id": "bigint", "row": "integer", "job": "varchar"}, [])
        load_rows(db, "indirect", place | {"kg": "double"}, [])
        load_rows(db, "facts", FACTS, [])
        db.execute(read_sql(SQL / "population.sql"))
        return np.array([row["weight_t"] for row in fetch(db, "from population order by row")])


@pytest.mark.parametrize("entered_part", [0.1, 0])
def test_the_bound_covers_hauls_that_are_entered_far_too_short(entered_part):
    """Weighed as entered, such a haul would hardly ever be drawn."""
    random = np.random.default_rng(4)
    true_t = random.lognormal(0, 0.5, 600)
    errors_t = true_t * (1 - entered_part) * (random.random(len(true_t)) < 0.15)
    weights_t, bounds_t = weights_of_hauls_t(true_t - errors_t), []
    for trial in range(TRIALS):
        order = random.permutation(len(true_t))
        _, chance, interval_t = draw(weights_t[order], NO_FACTS[:600], 25, f"seed {trial}")
        bounds_t.append(upper_bound_t([], (errors_t / weights_t)[order[chance]], interval_t, 0.95))
    assert np.mean(np.array(bounds_t) >= errors_t.sum()) >= 0.95


def test_it_does_not_cover_rare_rows_that_are_wrong_by_many_times_their_weight():
    """The guide states this limit."""
    assert coverage(tainted(0.02, 10, 10), 25, 0.95) < 0.8
