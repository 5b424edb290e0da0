"""The package's wrapping: a BagIt bag (RFC 8493) in a ZIP, with a signature over every file."""

import json
import re
import shutil
import uuid
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path, PurePosixPath
from typing import Any

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from ledger.files import move_durably, sha256_of
from ledger.statements.keys import is_signed, public_hex
from ledger.statements.seals import Fault, changed_files, files_in, hash_files
from ledger.statements.shape import Original

SEAL, _SIGNATURE, _TAG_MANIFEST = "package.json", "package.sig", "tagmanifest-sha256.txt"
_TAGS = ("bag-info.txt", "bagit.txt", "manifest-sha256.txt", SEAL, _SIGNATURE)
_MAX_MEMBERS = 200_000
_MAX_RATIO = 300  # of the whole ZIP; a package of a million tickets comes to about 30
_SMALL_BYTES = 100 << 20
_UNSAFE = re.compile(r"^/|(^|/)\.\.?(/|$)|//|[\\:\x00-\x1f]")
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError, OverflowError)


def original_path(original: Original) -> str:
    """Within the payload. The name is cut down to what every system allows; its folder keeps it apart."""
    name = re.sub(r"[^A-Za-z0-9._-]+", "_", PurePosixPath(original["file"]).name)[-80:].strip(".")
    return f"originals/{re.sub(r'[^0-9a-f]', '', original['sha256'])[:16]}/{name or 'file'}"


def seal_bag(bag: Path, facts: Mapping[str, Any], key: Ed25519PrivateKey) -> None:
    """Add the tag files to a folder that holds data/."""
    sizes = [path.stat().st_size for path in files_in(bag).values()]
    payload = hash_files(bag)
    tags = {
        "bagit.txt": "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n",
        "bag-info.txt": f"Bagging-Date: {facts['exported_at'][:10]}\nExternal-Identifier: {bag.name}\n"
        f"Payload-Oxum: {sum(sizes)}.{len(sizes)}\n",
        "manifest-sha256.txt": _manifest(payload.items()),
    }
    for name, text in tags.items():
        (bag / name).write_bytes(text.encode())
    files = payload | {name: sha256_of(bag / name) for name in tags}
    seal = json.dumps({**facts, "public_key": public_hex(key), "files": files}, indent=1).encode()
    (bag / SEAL).write_bytes(seal)
    (bag / _SIGNATURE).write_bytes(key.sign(seal))
    (bag / _TAG_MANIFEST).write_bytes(_tag_manifest(bag))


def check_bag(bag: Path) -> tuple[dict[str, Any] | None, list[Fault]]:
    """The content of package.json if its signature holds, and what differs from it."""
    try:
        signed = (bag / SEAL).read_bytes()
        seal = json.loads(signed)
        faults = list(changed_files(bag, seal["files"], "the package", besides=(SEAL, _SIGNATURE, _TAG_MANIFEST)))
        authentic = is_signed(signed, (bag / _SIGNATURE).read_bytes(), seal["public_key"])
    except (OSError, ValueError, KeyError, TypeError):
        authentic, faults = False, []
    if not authentic:
        message = f"The package's signature does not match: {SEAL} or {_SIGNATURE} is missing or has changed."
        return None, [Fault(bag / SEAL, message), *faults]
    listed = bag / _TAG_MANIFEST
    if not faults and not (listed.is_file() and listed.read_bytes() == _tag_manifest(bag)):
        faults.append(Fault(listed, "This file of the package is missing or has changed."))
    return seal, faults


def find_bag(folder: Path) -> Path | None:
    """The folder itself, or its one bag."""
    bags = [
        each
        for each in (folder, *sorted(folder.iterdir()))
        if (each / "data" / "statements").is_dir() or (each / "bagit.txt").is_file()
    ]
    return bags[0] if len(bags) == 1 else None


def write_zip(bag: Path, path: Path) -> None:
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for name, file in files_in(bag).items():
                archive.write(file, f"{bag.name}/{name}")
        move_durably(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def unpack(path: Path, folder: Path) -> Iterator[Fault]:
    """Members become plain files inside `folder`, or are refused."""
    try:
        archive = zipfile.ZipFile(path)
    except _UNREADABLE as error:
        yield Fault(path, f"It cannot be opened as a ZIP file: {error}.")
        return
    with archive:
        members = [member for member in archive.infolist() if not member.filename.endswith("/")]
        size_bytes = sum(member.file_size for member in members)
        if len(members) > _MAX_MEMBERS or size_bytes > max(_SMALL_BYTES, _MAX_RATIO * path.stat().st_size):
            yield Fault(path, f"It would unpack to {len(members):,} files of {size_bytes:,} bytes, as no package does.")
            return
        if size_bytes > shutil.disk_usage(folder).free:
            raise OSError(0, f"unpacking it needs {size_bytes >> 20:,} MB of temporary space", str(path))
        for member in members:
            if cause := _extract(archive, member, folder):
                yield Fault(path, f"Its member {member.filename!r} {cause}.")


def _extract(archive: zipfile.ZipFile, member: zipfile.ZipInfo, folder: Path) -> str | None:
    if _UNSAFE.search(member.filename):
        return "has an unsafe path"
    # Other methods are unpacked with no limit on memory.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "is compressed in a way that no package is"
    target = folder / member.filename
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with archive.open(member) as content, target.open("xb") as file:
            shutil.copyfileobj(content, file)
    except FileExistsError:
        return "is there twice"
    except _UNREADABLE as error:
        return f"is damaged: {error}"
    return None


def _manifest(hashes: Iterable[tuple[str, str]]) -> str:
    return "".join(f"{sha256}  {name}\n" for name, sha256 in hashes)


def _tag_manifest(bag: Path) -> bytes:
    return _manifest((name, sha256_of(bag / name)) for name in _TAGS).encode()
