import os
import sys
from pathlib import Path

import pytest

from ledger import files


@pytest.fixture
def steps(monkeypatch, tmp_path):
    """What reaches the disk, in order: renames, and the inode of each thing flushed."""
    seen, replace = [], Path.replace
    monkeypatch.setattr(os, "fsync", lambda descriptor: seen.append(os.fstat(descriptor).st_ino))
    monkeypatch.setattr(Path, "replace", lambda *paths: seen.append("rename") or replace(*paths))
    return seen


def inodes(*paths):
    return [path.stat().st_ino for path in paths]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot flush a folder")
def test_content_is_flushed_before_a_rename_and_its_folder_after(steps, tmp_path):
    file = tmp_path / "draft" / "file"
    files.write_atomically(file, b"x")
    assert steps == [*inodes(tmp_path, file), "rename", *inodes(file.parent)]
    steps.clear()
    moved = inodes(file, file.parent)
    files.move_durably(file.parent, tmp_path / "final")
    assert steps == [*moved, "rename", *inodes(tmp_path)]


def test_on_windows_a_rename_waits_for_a_reader_to_let_go(monkeypatch, tmp_path):
    refusals, replace = [PermissionError()] * 2, Path.replace

    def replace_when_free(draft, target):
        if refusals:
            raise refusals.pop()
        replace(draft, target)

    monkeypatch.setattr(Path, "replace", replace_when_free)
    monkeypatch.setattr(sys, "platform", "win32")
    files.write_atomically(tmp_path / "list.json", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"] and not refusals
