"""Holds a portal of its own under load, on loopback: `python -m benchmarks.load [SECONDS]`. It needs Linux's /proc.

Operators upload and answer while an auditor traces, the schedule fires, and the worker is killed now and then.
"""

import json
import os
import signal
import statistics
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

from benchmarks import generate
from benchmarks.measure import run_from_nothing, timed
from benchmarks.memory import children_of, resident_gb
from benchmarks.served import PAVETRACE, Client, ServedPortal, served
from ledger.decisions import read_decisions
from ledger.history import read_history
from ledger.runs import last_run
from ledger.store import Store

PLANTS = [f"P{number:02}" for number in range(1, 21)]
YEAR = generate.LAST_YEAR
USUAL_SECONDS, MOST_SECONDS = 180, 1800
RUNS_BETWEEN_KILLS = 4
LEVEL = 1.25  # the most that the portal's memory may grow from the middle third of the time to the last


class Load:
    def __init__(self, portal: ServedPortal, seconds: float) -> None:
        self.portal, self.deadline = portal, time.monotonic() + seconds
        self.accepted: list[str] = []  # SHA-256
        self.answered: list[str] = []  # findings
        self.failed_runs: list[str] = []
        self.kills = 0
        self.waits: dict[str, list[float]] = defaultdict(list)
        self.memory_mb: dict[str, list[float]] = defaultdict(list)

    def goes_on(self, pause_seconds: float = 0) -> bool:
        time.sleep(max(0, min(pause_seconds, self.deadline - time.monotonic())))
        return time.monotonic() < self.deadline

    @contextmanager
    def timing(self, what: str) -> Iterator[None]:
        started = time.monotonic()
        yield
        self.waits[what].append(time.monotonic() - started)

    def operate(self, plant: str) -> None:
        operator = self.portal.client(f"operator-{plant}", "operator", plant)
        for month in range(2, 13):
            if not self.goes_on(PLANTS.index(plant) / 2 if month == 2 else 1):
                return
            files = generate.with_new_product(generate.month_files(plant, YEAR, month), f"ZX-{plant}-{month}")
            with self.timing("upload accepted"):
                reply = operator.upload(plant, files)
            self.accepted += [upload["sha256"] for upload in reply["accepted"]]
            self._follow(operator, reply["run"])
            for question in operator.findings("unknown_word")[:1]:
                with self.timing("answer accepted"):
                    reply = operator.answer(question, "word", value="crushed_rock")
                self.answered.append(question["id"])
                self._follow(operator, reply["run"])

    def _follow(self, operator: Client, run: str) -> None:
        with self.timing("from then to new results"):
            self.failed_runs += filter(None, [operator.wait_for(run, pause_seconds=1)])

    def audit(self, serial: str) -> None:
        auditor, first = self.portal.client("verifier", "auditor"), None
        while self.goes_on(1):
            with self.timing("trace"):
                lines = auditor.call("GET", "/trace", params={"serial": serial})["lines"]
            first = first or lines
            if not lines or lines != first:
                raise RuntimeError("A closed tonne's lines changed")

    def kill_workers(self) -> None:
        """Only once the last one killed has been made good, however slow the machine."""
        store, runs = self.portal.store, len(read_history(self.portal.store))
        while self.goes_on(1):
            if len(read_history(store)) >= runs + RUNS_BETWEEN_KILLS and (worker := self._worker()):
                time.sleep(2)  # into the next run
                os.kill(worker, signal.SIGKILL)
                self.kills, runs = self.kills + 1, len(read_history(store))

    def watch_memory(self) -> None:
        while self.goes_on(1):
            for name, pid in (("portal", self.portal.pid), ("worker", self._worker())):
                if pid:
                    self.memory_mb[name].append(resident_gb(pid, with_children=name == "worker") * 1000)

    def _worker(self) -> int | None:
        """Only ever a child of this portal."""
        for pid in children_of(self.portal.pid):
            with suppress(OSError):
                if b"pavetrace.portal.work" in Path(f"/proc/{pid}/cmdline").read_bytes():
                    return pid
        return None


def prepare(folder: Path, seconds: float) -> str:
    """One closed month at each plant, and a night that falls within the load. Returns a serial."""
    generate.write_project_file(folder, PLANTS)
    for plant in PLANTS:
        generate.write_month(folder, plant, YEAR, 1)
    closed = json.loads(timed(PAVETRACE, "close", folder, "--through", f"{YEAR}-01", "--json").output)
    night = datetime.now(UTC) + timedelta(seconds=max(seconds / 2, 90))  # cut down to the minute
    with (folder / "pavetrace.toml").open("a", encoding="utf-8") as settings:
        settings.write(f'\n[service]\nnightly_at = "{night:%H:%M}"\ntimezone = "UTC"\n')
    return str(closed["credits"][0]["last_serial"])


def thirds_mb(samples: list[float]) -> list[int]:
    """The peak of each third of the time."""
    return [round(max(samples[len(samples) * part // 3 : len(samples) * (part + 1) // 3])) for part in range(3)]


def verdicts(load: Load, store: Store) -> dict[str, bool]:
    run, fresh = last_run(store), last_run(Store(run_from_nothing(store.folder)))
    _, middle_mb, last_mb = thirds_mb(load.memory_mb["portal"])
    return {
        f"All {len(load.accepted)} accepted files are in the results": bool(load.accepted)
        and set(load.accepted) <= {upload["sha256"] for upload in run.inputs["uploads"]},
        f"All {len(load.answered)} answers are on record, and no longer asked": bool(load.answered)
        and set(load.answered) <= {decision.finding for decision in read_decisions(store)}
        and not set(load.answered) & {finding["id"] for finding in run.results["findings"]},
        "The results equal a run from nothing": all(
            run.results[part] == fresh.results[part] for part in ("months", "jobs", "findings")
        ),
        "The schedule fired": any(entry["trigger"] == "schedule" for entry in read_history(store)),
        f"The worker was killed {load.kills} times, and nobody's run failed": bool(load.kills) and not load.failed_runs,
        "The portal's memory stayed level": last_mb <= LEVEL * middle_mb,
    }


def main(seconds: float) -> None:
    with tempfile.TemporaryDirectory(prefix="pavetrace-load-") as scratch:
        folder = Path(scratch, "project")
        serial = prepare(folder, seconds)
        with served(folder) as portal, ThreadPoolExecutor(len(PLANTS) + 3) as people:
            load = Load(portal, seconds)
            others: list[Callable[[], None]] = [lambda: load.audit(serial), load.kill_workers, load.watch_memory]
            for work in [*map(people.submit, others), *(people.submit(load.operate, plant) for plant in PLANTS)]:
                work.result()
            portal.wait_for_reports()
        for what, waits in load.waits.items():
            print(f"{what}: {len(waits)} times, median {statistics.median(waits):.2f} s, longest {max(waits):.2f} s")
        for name, samples in load.memory_mb.items():
            print(f"The {name}'s peak memory in each third of the time: {thirds_mb(samples)} MB")
        print("Runs:", dict(Counter(f"{run['trigger']} {run['outcome']}" for run in read_history(portal.store))))
        found = verdicts(load, portal.store)
    print(*(f"{'yes' if holds else 'NO ':3}  {claim}" for claim, holds in found.items()), sep="\n")
    sys.exit(0 if all(found.values()) else 1)


if __name__ == "__main__":
    main(min(float(sys.argv[1]), MOST_SECONDS) if sys.argv[1:] else USUAL_SECONDS)
