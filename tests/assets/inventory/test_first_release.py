"""A project stored by the first release, with the inventory that that release worked out."""

import json
import zipfile
from pathlib import Path

from pytest import approx

from reports.inventory.files import SUMMARY
from tests.support import Site


def test_its_inventory_is_as_it_was(tmp_path):
    with zipfile.ZipFile(Path(__file__).parents[2] / "ledger" / "format-1.zip") as archive:
        archive.extractall(tmp_path)
    released = json.loads(max(tmp_path.glob(f"store/runs/*/{SUMMARY}")).read_text())
    now = Site(tmp_path).run().read_json(SUMMARY)
    for table in ("emissions", "rolling", "factors"):
        assert released[table]
        for was, row in zip(released[table], now[table], strict=True):
            assert {name: row[name] for name in was} == {name: approx(value) for name, value in was.items()}
