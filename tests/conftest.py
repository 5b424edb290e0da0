import gc
import hashlib
import os

import pyarrow as pa
import pytest

from assets.quality import expectations
from ledger import database
from tests.support import Site


def pytest_configure():
    gc.set_threshold(100_000)  # as the command does
    if "PYTEST_XDIST_WORKER" in os.environ:
        # The workers already fill the cores. test_same_results.py and the whole runs use several threads.
        database._BOUNDED["threads"] = 1


@pytest.fixture(scope="session", autouse=True)
def each_table_validated_once():
    """Most tests change one file of a case. Great Expectations need not see the same bytes of the others again."""
    validate, verdicts = expectations._validated, {}

    def remembered(kind, records, edition):
        content = pa.BufferOutputStream()
        with pa.ipc.new_stream(content, records.schema) as writer:
            writer.write_table(records)
        key = kind.name, edition, hashlib.sha256(content.getvalue()).digest()
        if key not in verdicts:
            verdicts[key] = validate(kind, records, edition)
        return verdicts[key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(expectations, "_validated", remembered)
        yield


@pytest.fixture
def site(tmp_path_factory):
    """Makes project folders: empty, or a copy of one of tests/cases."""
    return lambda case=None: Site(tmp_path_factory.mktemp("project"), case)
