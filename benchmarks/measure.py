"""Times the product against its references in one run: `python -m benchmarks.measure [TICKETS...] [MEASURES...]`."""

import itertools
import json
import math
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks import generate
from benchmarks.memory import sampling_memory
from benchmarks.portal import portal_seconds
from benchmarks.served import PAVETRACE

MILLION = 1_000_000
MEASURES = ("run", "portal", "everyday")  # the full run is always timed, since the others start from it
USUAL = {20_000: MEASURES[:2], MILLION: MEASURES, 10 * MILLION: MEASURES[:1]}
QUICK_REPEATS = 9
TARGETS = {  # the most that a ratio should be, by the start of its measure's name
    "Full run, 20,000 ": 1.25,
    "Full run, 1,000,000 ": 1.1,
    "Full run, 10,000,000 ": 0.7,
    "Portal, 20,000: preview": 0.15,
    "Portal, 20,000: ": 0.5,
    "Portal, 1,000,000: upload": 0.4,
    "Run with nothing changed": 0.1,
    "`trace`": 5,
    "`results`": 5,
    "`--help`": 2,
}


class Timing(NamedTuple):
    seconds: float
    memory_gb: float
    output: bytes


def timed(*command: object) -> Timing:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        process = subprocess.Popen([str(part) for part in command], stdout=output, stderr=errors)
        with sampling_memory(process.pid) as samples_gb:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
        output.seek(0)
        errors.seek(0)
        if status:
            sys.exit(f"{command} failed:\n{errors.read().decode()[-2000:]}{output.read().decode()[-2000:]}")
        own_gb = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
        return Timing(seconds, max([own_gb, *samples_gb]), output.read())


def median_seconds(*command: object) -> float:
    return statistics.median(timed(*command).seconds for _ in range(QUICK_REPEATS))


def months(folder: Path) -> list[dict[str, float]]:
    return list(json.loads(timed(PAVETRACE, "results", folder, "--json").output)["months"])


def row(measure: str, seconds: float, reference: str, reference_seconds: float) -> str:
    ratio = seconds / reference_seconds
    target = next((most for start, most in TARGETS.items() if measure.startswith(start)), None)
    verdict = "" if target is None else f"{target}{', **missed**' * (ratio > target)}"
    return f"| {measure} | {seconds:.2f} s | {reference}, {reference_seconds:.2f} s | {ratio:.2f} | {verdict} |"


def full_run(folder: Path, tickets: int) -> tuple[float, float, list[str]]:
    """Our seconds, the peer's, and the rows. Short runs are the median of three, taken in turn."""
    generate.write_project(folder, tickets)
    floor, peers, runs = timed(sys.executable, "-m", "benchmarks.floor", folder), [], []
    for _ in range(3 if tickets < MILLION else 1):
        for made in ("store", "out"):
            shutil.rmtree(folder / made, ignore_errors=True)
        peers.append(timed(sys.executable, "-m", "benchmarks.peer", folder))
        runs.append(timed(PAVETRACE, "run", folder))
    peer, ours = (sorted(timings)[len(timings) // 2] for timings in (peers, runs))
    reduction_t = sum(month["reduction_t"] for month in months(folder))
    if not math.isclose(reduction_t, float(peer.output), rel_tol=1e-9):
        sys.exit(f"The peer's total is {float(peer.output)} t, and ours {reduction_t} t")
    measure = f"Full run, {tickets:,} tickets ({ours.memory_gb:.2f} GB)"
    return (
        ours.seconds,
        peer.seconds,
        [
            row(measure, ours.seconds, f"peer ({peer.memory_gb:.2f} GB)", peer.seconds),
            row("The same", ours.seconds, "floor", floor.seconds),
        ],
    )


def portal_use(folder: Path, tickets: int, peer_seconds: float) -> Iterator[str]:
    for measure, seconds in portal_seconds(folder, repeats=3 if tickets < MILLION else 1).items():
        yield row(f"Portal, {tickets:,}: {measure}", seconds, "peer", peer_seconds)
    if months(folder) != months(run_from_nothing(folder)):
        sys.exit("The portal's results differ from a run from nothing")


def run_from_nothing(folder: Path) -> Path:
    """A restored backup has the originals and the decisions, and nothing that was worked out."""
    backup, copy = folder.with_name("backup.zip"), folder.with_name("from-nothing")
    timed(PAVETRACE, "backup", folder, "--to", backup)
    timed(PAVETRACE, "restore", backup, copy)
    timed(PAVETRACE, "run", copy)
    return copy


def everyday_use(folder: Path, full_seconds: float) -> Iterator[str]:
    yield row("Run with nothing changed", median_seconds(PAVETRACE, "run", folder), "full run", full_seconds)
    closed = timed(PAVETRACE, "close", folder, "--through", f"{generate.LAST_YEAR}-12", "--json")
    serial = json.loads(closed.output)["credits"][0]["last_serial"]
    reference = median_seconds(sys.executable, "-c", "import duckdb")
    for command in (["trace", folder, serial], ["results", folder], ["--help"]):
        yield row(f"`{command[0]}`", median_seconds(PAVETRACE, *command), "`import duckdb`", reference)


def main(words: list[str]) -> None:
    if unknown := [word for word in words if not word.isdecimal() and word not in MEASURES]:
        sys.exit(f"{unknown[0]} is neither a number of tickets nor one of: {', '.join(MEASURES)}")
    sizes = [int(word) for word in words if word.isdecimal()] or list(USUAL)
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| Measure | Time | Reference | Ratio | Target |\n|---|--:|---|--:|--:|")
    for tickets in sizes:
        measures = [word for word in words if word in MEASURES] or USUAL.get(tickets, MEASURES[:2])
        with tempfile.TemporaryDirectory(prefix="pavetrace-bench-") as scratch:
            folder = Path(scratch, "project")
            seconds, peer_seconds, rows = full_run(folder, tickets)
            everyday = everyday_use(folder, seconds) if "everyday" in measures else ()
            portal = portal_use(folder, tickets, peer_seconds) if "portal" in measures else ()
            for line in itertools.chain(rows, everyday, portal):
                print(line, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
