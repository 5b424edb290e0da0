"""Published runs. A run's folder never changes, so readers need no lock."""

import json
import shutil
import time
import uuid
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ledger.files import Digests, rename, sha256_of, to_json, write_atomically
from ledger.store import Store
from schemas.errors import Refusal

# A reader that opened a run just before the next was published can finish with it.
_RUNS_KEPT = 2


@dataclass(frozen=True)
class Run:
    folder: Path

    @cached_property
    def results(self) -> dict[str, Any]:
        return dict(self.read_json("results.json"))

    @cached_property
    def inputs(self) -> dict[str, Any]:
        """The uploads, decisions, date and software that the results follow from."""
        return dict(self.read_json("inputs.json"))

    @cached_property
    def sources(self) -> list[dict[str, Any]]:
        """How each table of each upload was read."""
        return list(self.read_json("sources.json"))

    def read_json(self, name: str) -> Any:
        try:
            return json.loads((self.folder / name).read_bytes())
        except (FileNotFoundError, ValueError):
            raise Refusal(f"{self.folder / name} is missing or damaged. `pavetrace run` makes it again.") from None

    def is_intact(self, digests: Digests) -> bool:
        try:
            return digests.match(self.folder, self.read_json("hashes.json"))
        except (Refusal, AttributeError):
            return False


def published_runs(store: Store) -> list[Run]:
    """Newest first."""
    return [Run(folder) for folder in sorted((store.root / "runs").glob("[0-9]*"), reverse=True)]


def last_run(store: Store) -> Run:
    runs = published_runs(store)
    if not runs:
        raise Refusal("This project has no results yet. Run `pavetrace run` first.")
    return runs[0]


def start_draft(store: Store) -> Path:
    """A folder for a new run. Call it under the run lock: it clears what killed runs left."""
    drafts = store.root / "drafts"
    shutil.rmtree(drafts, ignore_errors=True)
    draft = drafts / uuid.uuid4().hex
    draft.mkdir(parents=True)
    return draft


def publish(store: Store, draft: Path) -> Run:
    """One rename makes the draft the last run."""
    hashes = {path.name: sha256_of(path) for path in sorted(draft.iterdir()) if path.is_file()}
    write_atomically(draft / "hashes.json", to_json(hashes))
    earlier = published_runs(store)
    number = int(earlier[0].folder.name.partition("-")[0]) + 1 if earlier else 1
    folder = store.root / "runs" / f"{number:08}-{time.strftime('%Y%m%dT%H%M%SZ', time.gmtime())}"
    folder.parent.mkdir(exist_ok=True)
    rename(draft, folder)
    for run in earlier[_RUNS_KEPT - 1 :]:
        shutil.rmtree(run.folder, ignore_errors=True)
    return Run(folder)


def note_reports(store: Store, run: Run, paths: list[Path]) -> None:
    write_atomically(store.cache / "reports.txt", "\n".join([run.folder.name, *(path.name for path in paths)]).encode())


def has_reports_of(store: Store, run: Run) -> bool:
    try:
        made_from, *names = (store.cache / "reports.txt").read_text(encoding="utf-8").splitlines()
    except (OSError, ValueError):
        return False
    return made_from == run.folder.name and all((store.out / name).is_file() for name in names)
