import shutil

import pytest

from tests.support import Site


@pytest.fixture(scope="session")
def _doubtful(tmp_path_factory):
    """The worked case, less what four answers give back: a job, a bill, a plant's name and one cell."""
    site = Site(tmp_path_factory.mktemp("doubtful"), "vm0039-central-plant")
    site.drop("jobs.csv", 2).drop("utility_bills.csv", 3).edit("production.csv", 2, cement="8.2A")
    site.edit("equipment_logs.csv", 2, plant="Old yard").run()
    return site.folder


@pytest.fixture
def doubtful(_doubtful, tmp_path):
    return Site(shutil.copytree(_doubtful, tmp_path / "project"))
