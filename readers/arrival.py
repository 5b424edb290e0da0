"""Files in the inbox that are not uploads, or not yet."""

import re
import signal
import sys
import time
from pathlib import Path, PurePath

# A broken file that has not changed for this long is not being copied: it is read, and its fault is reported.
COPY_PATIENCE_S = 600

_CLUTTER_NAMES = {"thumbs.db", "ehthumbs.db", "desktop.ini", "icon\r", ".ds_store", ".gitkeep", ".gitignore", ".keep"}
_CLUTTER_FOLDERS = {"__macosx", ".git", "$recycle.bin", ".trashes", ".appledouble", "@eadir"}
_DOWNLOADS = (".part", ".partial", ".crdownload", ".download", ".filepart", ".opdownload")
_RSYNC_COPY = re.compile(r"\..+\.(csv|tsv|txt|xlsx?|ods|xml|zip|parquet)\.\w{6}")
_TAIL_BYTES = 66_000  # a ZIP's end record may be followed by a comment of 64 KiB


def is_clutter(path: PurePath) -> bool:
    name = path.name.casefold()
    in_clutter = any(part.casefold() in _CLUTTER_FOLDERS for part in path.parts[:-1])
    return name in _CLUTTER_NAMES or name.startswith("._") or name.endswith(":zone.identifier") or in_clutter


def is_unfinished_name(path: PurePath) -> bool:
    name = path.name.casefold()
    locks = name.startswith(("~$", ".~lock.", ".#")) or name.endswith((".tmp", ".swp", ".lock"))
    return locks or name.endswith(_DOWNLOADS) or bool(_RSYNC_COPY.fullmatch(name))


def should_wait(path: Path) -> bool:
    """Whether to leave a file for the next run. Being new is not a reason."""
    if is_unfinished_name(path):
        return True
    try:
        status = path.stat()
        if time.time() - status.st_ctime > COPY_PATIENCE_S or not path.is_file():
            return False
        if not status.st_size and any(Path(f"{path}{suffix}").exists() for suffix in _DOWNLOADS):
            return True  # a browser holds the name while it downloads beside it
        with path.open("rb") as file:
            if _open_for_writing(file.fileno()):
                return True
            head = file.read(4000)
            file.seek(max(0, status.st_size - _TAIL_BYTES))
            return time.time() - status.st_mtime <= COPY_PATIENCE_S and _lacks_its_end(head, file.read())
    except FileNotFoundError:
        return True
    except OSError:
        return sys.platform == "win32"  # there, a file that is being written cannot be opened


def _open_for_writing(descriptor: int) -> bool:
    """Linux refuses a read lease on a file that any process is writing."""
    if sys.platform != "linux":
        return False
    import fcntl

    try:
        fcntl.fcntl(descriptor, fcntl.F_SETSIG, signal.SIGURG)  # the default signal for a broken lease would kill us
        fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_RDLCK)
        fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_UNLCK)
    except BlockingIOError:
        return True
    except OSError:
        return False
    return False


def _lacks_its_end(head: bytes, tail: bytes) -> bool:
    if head.startswith(b"PK\x03\x04"):
        return b"PK\x05\x06" not in tail
    if head.startswith(b"PAR1"):
        return not tail.endswith(b"PAR1")
    root = re.match(rb"(?:\xef\xbb\xbf)?\s*(?:<[?!][^>]*>\s*)*<((?:\w+:)?(?:feed|Fleet))\b(?![^>]*/>)", head)
    return root is not None and b"</" + root[1] not in tail
