import shutil
import zipfile
from contextlib import chdir

import duckdb
import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from ledger.files import sha256_of, to_json
from ledger.runs import last_run
from ledger.statements.keys import signing_key
from pavetrace import api
from pavetrace.audit import recompute
from pavetrace.audit.bag import seal_bag
from schemas.errors import Refusal
from tests.pavetrace.audit.support import close, copy_of, flip_byte, sign_again


def problems(path, *keys):
    verdict = api.verify(path, keys)
    assert not verdict["ok"]
    return "\n".join(f"{problem['file']}: {problem['message']}" for problem in verdict["problems"])


def rewrite(path, changes):
    draft = path.with_name("draft")
    duckdb.connect().execute(f"copy (select * replace ({changes}) from '{path}') to '{draft}' (format parquet)")
    draft.replace(path)


def test_a_package_verifies_in_an_empty_folder(package, tmp_path):
    shutil.copy(package.zip, tmp_path)
    with chdir(tmp_path):
        verdict = api.verify("package.zip", [str(package.data / "public-key.pem")])
    assert (verdict["ok"], verdict["problems"], verdict["notes"]) == (True, [], [])
    assert [statement["statement"] for statement in verdict["statements"]] == ["S001", "S002"]
    assert [path.name for path in tmp_path.iterdir()] == ["package.zip"]


@pytest.mark.parametrize(
    "file",
    [
        *(f"statements/S001/{name}" for name in ("statement.json", "statement.sig", "entries.parquet")),
        *(f"statements/S002/{name}" for name in ("allocation.json", "run/charges.parquet", "factors/gwp100.csv")),
        "uploads.json",
        "closings.json",
    ],
)
def test_one_changed_byte_in_a_project_is_named(history, tmp_path, file):
    site = copy_of(history.site, tmp_path)
    flip_byte(site.store.root / file)
    assert f"store/{file.replace('.sig', '.json')}: " in problems(site.folder)


def test_a_changed_original_and_a_changed_last_run_are_named(history, tmp_path):
    site = copy_of(history.site, tmp_path)
    flip_byte(site.store.original(history.first.data["originals"][1]["sha256"]))
    flip_byte(last_run(site.store).folder / "charges.parquet")
    found = problems(site.folder)
    assert "The original of jobs.csv has changed" in found and "charges.parquet: This file of the last run" in found


@pytest.mark.parametrize("name", ["S001", "S002"])
def test_a_deleted_statement_is_named_and_stops_closing(history, tmp_path, name):
    site = copy_of(history.site, tmp_path)
    shutil.rmtree(site.store.root / "statements" / name)
    assert f"Statement {name} was closed, and is missing" in problems(site.folder)
    with pytest.raises(Refusal, match="is missing"):
        close(site, "2024-09", run=False)


def test_signing_again_breaks_the_chain_and_fails_against_the_given_key(history, tmp_path):
    site = copy_of(history.site, tmp_path)
    sign_again(site.store, "S001", Ed25519PrivateKey.generate())
    found = problems(site.folder, history.first.data["public_key"])
    assert "S002/statement.json: The chain is broken" in found
    assert "S001/statement.json: It is signed by the key" in found


def test_the_key_holder_cannot_sign_what_the_originals_do_not_give(may, tmp_path):
    store = copy_of(may, tmp_path).store
    folder = store.root / "statements/S001"
    rewrite(folder / "run/charges.parquet", "if(source = 'to_site' and row = 2, 1, quantity) as quantity")
    rewrite(folder / "run/factors.parquet", "value * 2 as value")
    sign_again(store, "S001", signing_key(store))
    found = problems(store.folder)
    assert "The project lines of manifests.csv, row 2 state" in found
    for file in ("statement.json", "allocation.json", "entries.parquet", "run/factors.parquet"):
        assert f"S001/{file}: " in found


@pytest.mark.thorough
def test_a_hold_that_was_left_out_fails_unless_the_release_is_another(held, tmp_path):
    project = copy_of(held, tmp_path)
    run = last_run(project.store)
    shutil.rmtree(project.store.root / "statements")
    for journal in project.store.root.rglob("closings.json"):
        journal.unlink()
    rewrite(run.folder / "units.parquet", "false as held")
    hashes = run.read_json("hashes.json") | {"units.parquet": sha256_of(run.folder / "units.parquet")}
    (run.folder / "hashes.json").write_bytes(to_json(hashes))
    close(project, "2024-06", run=False, leave_held=True)
    assert "It credits J2, which the checks hold" in problems(project.folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(recompute, "software_digest", lambda: "of a later release")
        verdict = api.verify(project.folder)
    assert verdict["ok"] and any("J2, which this release" in note["message"] for note in verdict["notes"])


@pytest.mark.thorough
def test_a_lost_key_is_replaced_on_purpose_and_old_statements_still_verify(may, tmp_path):
    site = copy_of(may, tmp_path)
    shutil.rmtree(site.store.root / "keys")
    with pytest.raises(Refusal, match="--new"):
        close(site, "2024-06", run=False)
    new_key = api.public_key(site.folder, new=True)
    assert close(site, "2024-06", run=False).data["public_key"] == new_key != may.first.data["public_key"]
    assert (site.store.root / "keys/signing.pem").stat().st_mode & 0o077 == 0
    verdict = api.verify(site.folder)
    assert verdict["ok"] and "The signing key changes here" in verdict["notes"][0]["message"]


def test_one_changed_byte_in_any_file_of_a_package_is_named(package, tmp_path):
    bag = shutil.copytree(package.bag, tmp_path / "bag")
    files = [path for path in bag.rglob("*") if path.is_file() and "factors" not in path.parts]
    assert len(files) > 60
    for path in files:
        flip_byte(path)
        assert path.name in problems(bag)
        flip_byte(path)


def test_a_package_sealed_again_fails_against_the_given_key(package, tmp_path):
    bag = tmp_path / "bag"
    shutil.copytree(package.data, bag / "data")
    (bag / "data/report.pdf").write_bytes(b"A kinder report")
    closings = [{"statement": "S003", "sha256": "0"}]
    seal_bag(bag, {"exported_at": "2026-01-01", "closings": closings}, Ed25519PrivateKey.generate())
    found = problems(bag, package.public_key)
    assert "package.json: It is signed by the key" in found and "S003 was closed, and is missing" in found


@pytest.mark.parametrize(
    ("member", "cause"),
    [
        ("../outside.txt", "unsafe path"),
        ("CCP-S002/data/../../../outside.txt", "unsafe path"),
        ("CCP-S002/data/extra.txt", "it was added"),
        ("beside.txt", "no part of the package"),
        ("CCP-S002/bagit.txt", "there twice"),
    ],
)
@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_a_member_that_export_did_not_write_fails(package, tmp_path, member, cause):
    path = shutil.copy(package.zip, tmp_path)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr(member, "text")
    assert cause in problems(path)


def test_an_oversized_or_damaged_zip_fails(package, tmp_path):
    path = tmp_path / "package.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("zeros", bytes(101 << 20))
    assert "as no package does" in problems(path)
    path.write_bytes(package.zip.read_bytes()[:-500])
    assert "cannot be opened" in problems(path)
    shutil.copy(package.zip, path)
    with zipfile.ZipFile(path) as archive:
        flip_byte(path, archive.getinfo("CCP-S002/data/report.pdf").header_offset + 5000)
    assert "report.pdf" in problems(path)


def test_what_is_no_package_or_no_key_is_refused(may):
    with pytest.raises(Refusal, match="not a package"):
        api.verify(may.store.project_file)
    with pytest.raises(Refusal, match="public key cannot be read"):
        api.verify(may.folder, ["abc"])
