"""What an operator waits for, timed over HTTP against a portal that has been in use."""

import statistics
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks import generate
from benchmarks.served import served

PLANT = "P01"


def portal_seconds(folder: Path, repeats: int) -> dict[str, float]:
    """The median of each wait. One round goes first, untimed, while the portal loads its libraries."""
    seconds: dict[str, list[float]] = defaultdict(list)

    @contextmanager
    def timing(measure: str) -> Iterator[None]:
        portal.wait_for_reports()
        started = time.perf_counter()
        yield
        seconds[measure].append(time.perf_counter() - started)

    def see_through(reply: dict[str, Any]) -> None:
        if failure := manager.wait_for(reply["run"]):
            raise RuntimeError(failure)

    with served(folder, "--no-schedule") as portal:
        operator, manager = portal.client("scale-house", "operator", PLANT), portal.client("quality", "manager")
        for month in range(1, repeats + 2):
            files = generate.month_files(PLANT, generate.LAST_YEAR + 1, month)
            files = generate.with_new_product(files, f"ZX-{month}")
            with timing("preview a month"):
                operator.upload(PLANT, files, check_only=True)
            with timing("upload a month"):
                see_through(operator.upload(PLANT, files))
            question = operator.findings("unknown_word")[0]
            with timing("name a product"):
                see_through(operator.answer(question, "word", value="crushed_rock"))
            question = manager.findings("upload_overdue")[0]
            with timing("give a reason"):
                see_through(manager.answer(question, "waive", "Made up: no work was done."))
        portal.wait_for_reports()
    return {measure: statistics.median(timings[1:]) for measure, timings in seconds.items()}
