"""Each asset has a stored value, reads only what it declares, and is computed again only when that changes."""

import json
import re
import shutil
from pathlib import Path

import dagster as dg
import pytest

import assets
from assets.asset import Place
from assets.build import open_build
from assets.definitions import ASSETS
from assets.graph import graph
from assets.inputs import Inputs
from assets.methods.registry import METHODS
from assets.picture import mermaid
from assets.session import open_session
from ledger.runs import last_run, published_runs
from ledger.tables import Query
from schemas.errors import Refusal
from schemas.kinds import KINDS
from tests.assets.quality.paperwork import merged
from tests.assets.quality.projects import PRODUCTION, central, metered
from tests.support import TODAY, Site

TICKETS, BILLS = "copy~0/manifests.csv", "copy~0/utility_bills.csv"
ROOT = Path(assets.__file__).parent
# Emulsion and SEAM are materials as well as mixes.
MATERIAL_WORDS = r"--.*|material (in \(.*?\)|!?= '\w+')|'bitumen', 'emulsion'"
SOURCES = {key for key, asset in graph().assets.items() if asset.is_source}
pytestmark = pytest.mark.from_nothing


@pytest.fixture(scope="module")
def computed(tmp_path_factory):
    """Both methods, with a correction and a departure, so that the trials run too."""
    paper = merged([central().edit(PRODUCTION, 2, rap="753"), metered()])
    paper.settings["vm0039"] = {"return_trips": False, "return_trips_source": "Made up"}
    site = paper.save(tmp_path_factory.mktemp("graph"))
    site.upload().edit(TICKETS, 2, distance="1").run()
    return site.folder


@pytest.fixture
def project(computed, tmp_path):
    return Site(shutil.copytree(computed, tmp_path / "project"))


def build_of(site):
    return open_build(Inputs.of(site.upload().store, TODAY), Place(site.store.cache, site.store))


def numbers(run):
    return {name: run.results[name] for name in ("months", "jobs", "findings", "units", "deviations", "rules")}


@pytest.mark.thorough
def test_each_asset_is_made_alone_from_stored_values(project):
    before = numbers(last_run(project.store))
    for key in (key for key in graph().assets if key not in KINDS or key in ("jobs", "manifests")):
        shutil.rmtree(project.store.cache / "assets" / key, ignore_errors=True)
        with build_of(project) as build:
            build.materialize(key)
        assert set(build.computed) - SOURCES <= {key} <= set(build.computed)
    assert numbers(last_run(project.store)) == before


def test_a_new_bill_leaves_the_tickets_alone_and_equals_a_run_from_nothing(project):
    bills = project.rows(BILLS)
    project.save(BILLS, [*bills, bills[0] | {"start": "2024-09-01", "end": "2024-09-30"}])
    with build_of(project) as build:
        incremental = numbers(build.run())
    assert "utility_bills" in build.computed
    assert not {"manifests", "production", "jobs", "factor_book"} & set(build.computed)

    with build_of(project) as build:
        build.run()
    assert set(build.computed) == {*SOURCES, "reductions"}

    shutil.rmtree(project.store.cache)
    assert numbers(project.run()) == incremental


def test_a_partial_run_never_publishes(project):
    runs = published_runs(project.store)
    project.edit(BILLS, 2, quantity="1")
    with build_of(project) as build:
        build.materialize("typed_records")
        with pytest.raises(Refusal, match=r"Nothing was published.*reconciled_records"):
            build.materialize("reductions")
    shutil.rmtree(project.store.cache)
    with build_of(project) as build, pytest.raises(Refusal, match="no stored value yet"):
        build.materialize("seam_lines")
    assert published_runs(project.store) == runs


@pytest.mark.thorough
def test_dagster_shows_each_value_and_each_check_on_its_asset(project):
    def materialized(**options):
        with open_session(project.store, "test") as session:
            return dg.materialize(ASSETS, resources={"session": session, "io_manager": dg.mem_io_manager}, **options)

    whole = materialized()
    results = last_run(project.store).results
    checks = {check.check_name: check for check in whole.get_asset_check_evaluations()}
    assert {name for name, check in checks.items() if not check.passed} == {f["rule"] for f in results["findings"]}
    assert [checks[name].asset_key.path for name in ("mass_balance", "truck_load")] == [["production"], ["manifests"]]
    for finding in results["findings"]:
        assert finding["message"][:40] in str(checks[finding["rule"]].metadata["first_findings"].value)
    assert "calibration" not in checks  # it had nothing to examine

    (event,) = materialized(selection=["production"]).get_asset_materialization_events()
    metadata, tags = event.materialization.metadata, event.materialization.tags
    assert metadata["dagster/row_count"].value == sum(len(project.rows(f"copy~{n}/production.csv")) for n in (0, 1))
    assert "produced_t" in [column.name for column in metadata["dagster/column_schema"].schema.columns]
    assert tags["dagster/code_version"] and tags["dagster/data_version_is_user_provided"]
    assert last_run(project.store).results["computed_at"] == results["computed_at"]


def test_the_run_keeps_each_suite_and_its_results(computed):
    kept = json.loads((last_run(Site(computed).store).folder / "expectations.json").read_bytes())
    names = {suite["name"] for suite in kept["suites"]}
    assert names == {each["suite_name"] for each in kept["validations"]} >= {"production", "manifests"}
    assert all(each["success"] and each["results"] for each in kept["validations"])


def test_each_query_gives_its_grain_and_shared_ones_name_no_method():
    assert [part.name for part in graph().parts if isinstance(part, Query) and "One row for" not in part.grain] == []
    names = re.compile("|".join(word for each in METHODS for word in (each.name, *(f"'{m.name}'" for m in each.mixes))))
    for path in ROOT.rglob("*.sql"):
        if not any(path.is_relative_to(method.folder) for method in METHODS):
            code = re.sub(MATERIAL_WORDS, "", path.read_text(encoding="utf-8"))
            assert not names.search(code), path


def test_the_manual_pictures_the_graph_as_it_is():
    assert mermaid() in (ROOT.parent / "docs" / "architecture.md").read_text(encoding="utf-8")
