import shutil
import sys
import threading
import zipfile
from pathlib import Path

import pytest

from ledger.journal import appending, read_journal
from ledger.store import Store
from ledger.uploads import accept, read_uploads
from pavetrace import api
from pavetrace.backup import back_up, restore
from pavetrace.portal.accounts import Accounts
from schemas.errors import Refusal
from schemas.reading import Arrival


@pytest.fixture
def store(tmp_path):
    with zipfile.ZipFile(Path(__file__).parents[1] / "ledger" / "format-1.zip") as archive:
        archive.extractall(tmp_path / "myplant")
    return Store.open(tmp_path / "myplant")


def test_a_restored_project_verifies_and_has_all_that_cannot_be_made_again(store, tmp_path):
    Accounts(store).add("quality", "manager")
    key = api.public_key(store.folder, new=True)
    later = {"store/later.json": b"[]", "store/later/deep/photo": b"x", "inbox/P1/not run yet.csv": b"job\nJ9\n"}
    for name, content in later.items():
        (store.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (store.folder / name).write_bytes(content)
    made, uploads = back_up(store, tmp_path), read_uploads(store)
    shutil.rmtree(store.folder)
    restore(Path(made["path"]), store.folder)

    assert made["problems"] == [] and api.verify(store.folder)["problems"] == []
    assert len(api.statements(store.folder)) == 2 and read_uploads(store) == uploads
    assert {name: (store.folder / name).read_bytes() for name in later} == later
    assert [account.name for account in Accounts(store).all()] == ["quality"]
    assert api.public_key(store.folder) == key and not (store.root / "runs").exists()
    if sys.platform != "win32":
        private = (Path(made["path"]), store.folder / "service", *(store.root / "keys").iterdir())
        assert [path.stat().st_mode & 0o077 for path in private] == [0, 0, 0]


def test_a_backup_taken_among_uploads_holds_all_that_its_lists_name(store, tmp_path):
    stopping = threading.Event()

    def upload_and_cite():
        while not stopping.wait(0.002):
            (upload,) = accept(store, [Arrival("a.csv", b"%d" % len(read_uploads(store)), None)], "test")
            for journal in ("a_list", "z_list"):  # one is read before the uploads, whatever the order
                with appending(store, journal) as entries:
                    entries.append({"upload": upload.number})

    writer = threading.Thread(target=upload_and_cite)
    writer.start()
    try:
        backups = [back_up(store, tmp_path / f"{number}.zip") for number in range(8)]
    finally:
        stopping.set()
        writer.join()
    counts = set()
    for made in backups:
        copy = Store(Path(restore(Path(made["path"]), Path(made["path"]).with_suffix(""))["folder"]))
        uploads = read_uploads(copy)
        assert all(copy.original(upload.sha256).is_file() for upload in uploads)
        assert all(cited["upload"] <= len(uploads) for name in "az" for cited in read_journal(copy, f"{name}_list"))
        counts.add(len(uploads))
    assert len(counts) > 1


def test_a_damaged_original_is_named(store, tmp_path):
    upload = read_uploads(store)[0]
    store.original(upload.sha256).write_bytes(b"decayed")
    assert back_up(store, tmp_path)["problems"] == [f"The stored original of {upload.file} is missing or damaged."]


def test_nothing_is_overwritten_and_a_bad_backup_leaves_nothing(store, tmp_path):
    good = Path(back_up(store, tmp_path / "good.zip")["path"])
    for target, cause in {good: "exists already", store.root / "b.zip": "inside the project"}.items():
        with pytest.raises(Refusal, match=cause):
            back_up(store, target)
    with pytest.raises(Refusal, match="not empty"):
        restore(good, store.folder)
    (tmp_path / "cut.zip").write_bytes(good.read_bytes()[:-100])
    with zipfile.ZipFile(good) as source:
        for bad, change in {"edited": (b"code", b"name"), "strays": (b"store/format", b"../format")}.items():
            with zipfile.ZipFile(tmp_path / f"{bad}.zip", "w") as copy:
                for name in source.namelist():
                    copy.writestr(name.encode().replace(*change).decode(), source.read(name).replace(*change))
    for bad in ("cut", "edited", "strays"):
        with pytest.raises(Refusal, match="is damaged"):
            restore(tmp_path / f"{bad}.zip", tmp_path / "new")
        assert not (tmp_path / "new").exists()
