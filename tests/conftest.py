import hashlib
import os
import shutil
import tempfile
from contextlib import suppress

import pyarrow as pa
import pytest

from assets.build import Build
from assets.quality import expectations
from ledger import database
from ledger.values import clear_value, open_value
from pavetrace.tuning import tune_interpreter
from tests.support import Site

_READS_PACKS = ("typed_records", "validated_records", "proposals")
_test = {"shares": True}


def pytest_configure(config):
    config.addinivalue_line("markers", "from_nothing: takes no asset's value from another test")
    tune_interpreter()
    if "PYTEST_XDIST_WORKER" in os.environ:
        # The workers already fill the cores. test_same_results.py and the whole runs use several threads.
        database._BOUNDED["threads"] = 1


@pytest.fixture(scope="session", autouse=True)
def no_waiting_for_the_disk():
    """No test cuts the power. test_files.py checks what is flushed, and in which order."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "fsync", lambda descriptor: None)
        patch.setattr(os, "sync", lambda: None, raising=False)
        yield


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


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    _test["shares"] = not ("monkeypatch" in item.fixturenames or item.get_closest_marker("from_nothing"))


@pytest.fixture(scope="session", autouse=True)
def each_value_computed_once(tmp_path_factory):
    """An asset follows from its code and inputs, so projects share values, unless a test may have patched the code."""
    base, compute = tmp_path_factory.getbasetemp(), Build._compute
    values = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "values"
    values.mkdir(exist_ok=True)

    def shared(build, key, made_from):
        asset, kept = build.graph.assets[key], values / f"{key}-{made_from}"
        if not _test["shares"] or asset.is_source or asset.publishes or key in _READS_PACKS:
            return compute(build, key, made_from)
        if kept.exists():
            shutil.copytree(kept, clear_value(build.place.cache, key), dirs_exist_ok=True)
            return open_value(build.place.cache, key, build.place.digests)
        value = compute(build, key, made_from)
        draft = shutil.copytree(value.folder, tempfile.mkdtemp(dir=values), dirs_exist_ok=True)
        with suppress(OSError):  # another worker was first
            os.rename(draft, kept)  # noqa: PTH104 - a test watches Path.rename
        return value

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Build, "_compute", shared)
        yield


@pytest.fixture
def site(tmp_path_factory):
    """Makes project folders: empty, or a copy of one of tests/cases."""
    return lambda case=None: Site(tmp_path_factory.mktemp("project"), case)
