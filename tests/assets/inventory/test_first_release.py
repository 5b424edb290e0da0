"""A project stored by the first release, with the inventory that that release worked out."""

import json
import zipfile
from pathlib import Path

from pytest import approx

from assets.asset import Place
from assets.build import open_build
from assets.inputs import Inputs
from reports.inventory.files import SUMMARY
from tests.support import TODAY, Site


def test_its_inventory_is_as_it_was(tmp_path):
    with zipfile.ZipFile(Path(__file__).parents[2] / "ledger" / "format-1.zip") as archive:
        archive.extractall(tmp_path)
    released = json.loads(max(tmp_path.glob(f"store/runs/*/{SUMMARY}")).read_text())
    store = Site(tmp_path).store
    with open_build(Inputs.of(store, TODAY), Place(store.cache)) as build:
        now = json.loads((build.through("air_emissions").folder / SUMMARY).read_text())
    for table in ("emissions", "rolling", "factors"):
        assert released[table]
        for was, row in zip(released[table], now[table], strict=True):
            assert {name: row[name] for name in was} == {name: approx(value) for name, value in was.items()}
