"""The second calculation agrees with the ledger, and stops a run when it does not.

Every other test's run is compared too, since a difference would raise.
"""

from dataclasses import replace
from datetime import date

import dagster as dg
import pytest

from assets.asset import Place
from assets.build import open_build
from assets.definitions import ASSETS
from assets.inputs import Inputs
from assets.quality.recalculation import Total
from assets.session import open_session
from ledger import database
from ledger.runs import published_runs
from schemas.errors import Refusal
from tests.assets.quality.faulty import FAULTY
from tests.assets.quality.honest import HONEST
from tests.assets.quality.paperwork import merged
from tests.assets.quality.projects import PRODUCTION, TICKETS, central, heated, in_place, metered, mixed
from tests.support import TODAY


def break_ledger(monkeypatch, *changes):
    """Make the ledger's SQL wrong, as a careless edit would."""
    read_sql, unused = database.read_sql, dict(changes)

    def broken(path):
        sql = read_sql(path)
        for right, wrong in changes:
            if right in sql:
                sql = sql.replace(right, wrong)
                unused.pop(right, None)
        return sql

    monkeypatch.setattr(database, "read_sql", broken)
    return unused


def totals_of(site, **changes):
    store = site.upload().store
    with store.lock():
        inputs = replace(Inputs.of(store, TODAY), **changes)
        with open_build(inputs, Place(store.cache)) as build:
            build.through("findings")
            return [
                Total(**row) for row in database.fetch(build.load("recalculated_totals"), "from recalculated_totals")
            ]


def test_a_broken_equation_stops_the_run_and_publishes_nothing(tmp_path, monkeypatch):
    site = central().save(tmp_path)
    run = site.run()
    # April has a bill and no mix; May and June have both sides.
    assert next(rule for rule in run.results["rules"] if rule["rule"] == "recalculation")["examined"] == 5

    unused = break_ledger(monkeypatch, ("key_of('map_allowance') || ' ' || ", ""))
    with pytest.raises(
        Refusal, match=r"2 of 5 monthly totals.* vm0039 project total of 2024-05.*Nothing was published"
    ):
        site.run()
    assert not unused
    assert published_runs(site.store) == [run]


@pytest.mark.thorough
def test_a_difference_fails_the_asset_check(tmp_path, monkeypatch):
    site = heated().save(tmp_path)
    break_ledger(monkeypatch, ("key_of('carbon_black_share') || ' '", "''"))
    with open_session(site.store, "test") as session:
        resources = {"session": session, "io_manager": dg.mem_io_manager}
        outcome = dg.materialize(ASSETS, resources=resources, raise_on_error=False)
    (check,) = (check for check in outcome.get_asset_check_evaluations() if check.check_name == "recalculation")
    assert (outcome.success, check.passed, check.severity) == (False, False, dg.AssetCheckSeverity.ERROR)
    assert not published_runs(site.store)


def test_each_side_of_each_method_is_watched(tmp_path, monkeypatch):
    unused = break_ledger(
        monkeypatch,
        ("'/' || key_of('theta.' || mix)", "key_of('theta.' || mix)"),
        ("key_of('latent_heat.seam')", "key_of('specific_heat.seam')"),
        ("exact_sum(quantity) / history_t as value", "exact_sum(quantity) / history_t * 1.001 as value"),
    )
    totals = totals_of(merged([central(), heated(), metered()]).save(tmp_path))
    assert not unused
    assert {(total.method, total.side, total.month) for total in totals if not total.agrees} == {
        *(("vm0039", "baseline", month) for month in ("2024-05", "2024-06")),
        *(("seam", side, month) for side in ("baseline", "project") for month in ("2024-06", "2024-07")),
    }


@pytest.mark.thorough
def test_they_agree_under_other_settings(tmp_path):
    """A crediting period that cuts through jobs, bills and months; a discount; two eGRID editions; other GWPs."""
    unknown_mix = mixed().edit(PRODUCTION, 4, 7, 12, 13, mix="")
    papers = [scenario.paper for scenario in [*HONEST.values(), *list(FAULTY.values())[::4]]]
    paper = merged([unknown_mix, *papers])
    paper.settings |= {"crediting_start": date(2024, 5, 25), "crediting_end": date(2024, 8, 27), "gwp": "AR6"}
    paper.settings["vm0039"] = {"return_trips": False, "baseline_discount": 0.1, "baseline_discount_source": "Made up"}
    for factor in paper.settings["factors"]:
        if factor["name"] == "electricity":
            factor["valid_from"] = date(2024, 6, 4)
    for plant in paper.settings["plants"].values():
        plant["egrid_subregion"] = "RFCE"
    totals = totals_of(paper.save(tmp_path), egrid_years={"2024-05-31": 2022})
    assert len(totals) > 12
    assert [total for total in totals if not total.agrees] == []


def test_they_agree_on_a_project_with_no_plant_and_no_ticket(tmp_path):
    totals = totals_of(in_place().drop(TICKETS).save(tmp_path))
    assert [total.agrees for total in totals] == [True] * 4
