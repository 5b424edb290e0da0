"""ZIP files, unpacked in memory within a budget. A member's path is only ever a label."""

import io
import zipfile
import zlib
from dataclasses import dataclass, field

from readers import limits
from readers.grid import Unreadable, past_limit

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)


@dataclass
class Budget:
    """What one upload may still unpack, over all the ZIPs and workbooks inside it."""

    bytes_left: int = field(default_factory=lambda: limits.MAX_UNPACKED_BYTES)
    members_left: int = field(default_factory=lambda: limits.MAX_ZIP_MEMBERS)


def open_archive(content: bytes, budget: Budget) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except _DAMAGE:
        raise Unreadable("The workbook or ZIP is damaged or cut short. Copy or export it again.") from None
    members = archive.infolist()
    budget.bytes_left -= sum(member.file_size for member in members)
    budget.members_left -= len(members)
    if budget.bytes_left < 0:
        raise past_limit("The unpacked size", limits.MAX_UNPACKED_BYTES, "bytes")
    if budget.members_left < 0:
        raise past_limit("The ZIP", limits.MAX_ZIP_MEMBERS, "members")
    return archive


def unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.flag_bits & 1:
        raise Unreadable("The ZIP has a password. Unpack it, and upload the files.")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack with no bound
        raise Unreadable("The ZIP uses an unusual compression. Unpack it, and upload the files.")
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)  # a bounded read, in case the stated size is false
    except _DAMAGE:
        raise Unreadable("The workbook or ZIP is damaged. Copy or export it again.") from None


def label(member: zipfile.ZipInfo) -> str:
    return "/".join(part for part in member.filename.replace("\\", "/").split("/") if part not in ("", ".", ".."))
