"""After each fault the last good results open, no accepted upload is lost, and the next run mends or names it."""

import errno
import json
import os
import shutil
from pathlib import Path

import pytest
from pytest import approx

from assets.session import open_session
from ledger import database
from ledger.history import read_history
from ledger.runs import last_run
from ledger.store import Store
from ledger.uploads import read_uploads
from schemas.errors import Refusal
from tests.assets.methods.worked_examples import example_site
from tests.support import Site, creditable_t

BEFORE_T = 2000 * 94.1 / 1.02 / 1000 - 40.6 - 2.5092 - 4.76532  # docs/vm0039.md
AFTER_T = BEFORE_T - 0.1979
ONE_MORE_HOUR = "date,job,type,manufacturer,hours\n2024-08-28,R1,water truck,Ford,1\n"


@pytest.fixture(scope="module")
def computed(tmp_path_factory):
    project = example_site(lambda: Site(tmp_path_factory.mktemp("computed")), "vm0039.md", "in place")
    project.run()
    return project.folder


@pytest.fixture
def project(computed, tmp_path):
    # The name has what a glob, SQL or a partitioned data set would take for syntax.
    return Site(shutil.copytree(computed, tmp_path / "it's [a] row=1 é")).write("late.csv", ONE_MORE_HOUR)


def publish(store, progress=lambda _: None):
    with open_session(store, "test", progress) as session:
        return session.build.run()


def garble(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 0xFF
    path.write_bytes(content)


@pytest.mark.thorough
def test_a_run_killed_at_any_step_leaves_a_project_that_the_next_run_mends(project, tmp_path):
    """A copy of the folder taken just before a step is what a kill at that step would leave."""
    left = []

    def snapshot():
        left.append(shutil.copytree(project.folder, tmp_path / f"killed-{len(left)}"))

    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(database._BOUNDED, "threads", 1)  # so that nothing moves while a copy is taken
        for name in ("replace", "rename"):
            step = getattr(Path, name)
            patch.setattr(Path, name, lambda path, target, step=step: (snapshot(), step(path, target))[1])
        publish(project.store)

    assert len(left) >= 10
    for folder in left:
        assert creditable_t(last_run(Store.open(folder)).results) in (approx(BEFORE_T), approx(AFTER_T))
    # The later steps all write into the same unpublished draft.
    for folder in [*left[:6], left[-2]]:
        if any(upload.file == "late.csv" for upload in read_uploads(Store.open(folder))):
            Site(folder).drop("late.csv")
        assert creditable_t(publish(Store.open(folder)).results) == approx(AFTER_T), folder.name


@pytest.mark.parametrize("writes_left", [0, 2, 5])
def test_a_full_disk_is_named_and_loses_nothing(project, writes_left):
    room = iter(range(writes_left))

    def fsync(_):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.MonkeyPatch.context() as patch, pytest.raises(Refusal, match="disk is full"):
        patch.setattr(os, "fsync", fsync)
        publish(project.store)

    assert creditable_t(last_run(project.store).results) == approx(BEFORE_T)
    assert read_history(project.store)[0]["outcome"] == "failed"
    assert creditable_t(publish(project.store).results) == approx(AFTER_T)


def test_damage_to_what_has_another_copy_is_mended(project):
    root = project.store.root
    damaged = [root / "uploads.json", project.store.original(read_uploads(project.store)[0].sha256)]
    for path in [*damaged, *root.glob("records/pack-*/manifests.parquet"), *root.glob("runs/*/charges.parquet")]:
        garble(path)
    (root / "records" / "digests.json").write_text("[")

    assert creditable_t(publish(project.store).results) == approx(AFTER_T)
    assert (root / "uploads.json").read_bytes() == (root / "spare" / "uploads.json").read_bytes()
    assert damaged[1].read_bytes() == (project.folder / "inbox" / "equipment_logs.csv").read_bytes()


def test_damage_that_cannot_be_mended_is_named(project):
    garble(project.drop("equipment_logs.csv").store.original(read_uploads(project.store)[0].sha256))
    with pytest.raises(Refusal, match=r"original of equipment_logs\.csv"):
        publish(project.store)

    for path in project.store.root.rglob("uploads.json"):
        garble(path)
    with pytest.raises(Refusal, match=r"uploads\.json and its spare copy"):
        publish(project.store)
    assert creditable_t(last_run(project.store).results) == approx(BEFORE_T)


def test_a_newer_store_is_refused(project):
    marker = project.store.root / "format.json"
    assert json.loads(marker.read_text()) == {"format": 2}
    marker.write_text('{"format": 3}')

    with pytest.raises(Refusal, match=r"format 3.*Upgrade"):
        Store.open(project.folder)
