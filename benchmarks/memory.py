"""The resident memory of a process together with its children. It needs Linux's /proc, and is 0 elsewhere."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


def children_of(pid: int) -> list[int]:
    found = []
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        with suppress(OSError):
            found += map(int, listing.read_text().split())
    return found


def resident_gb(pid: int, *, with_children: bool = True) -> float:
    try:
        own_gb = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e9
        return own_gb + sum(map(resident_gb, children_of(pid) if with_children else ()))
    except OSError:
        return 0


@contextmanager
def sampling_memory(pid: int) -> Iterator[list[float]]:
    samples_gb: list[float] = []
    over = threading.Event()

    def sample() -> None:
        while not over.wait(0.25):
            samples_gb.append(resident_gb(pid))

    threading.Thread(target=sample, daemon=True).start()
    try:
        yield samples_gb
    finally:
        over.set()
