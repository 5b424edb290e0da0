"""Everything that a run's results follow from."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache, cached_property
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

from factor_sources.library import Library
from factor_sources.published import grid_factors, newest_egrid_year
from ledger.decisions import Decision, in_force, read_decisions
from ledger.evidence import documented
from ledger.files import digest_of
from ledger.statements.chain import read_statements
from ledger.store import Store
from ledger.uploads import Upload, read_uploads
from schemas.editions import EDITION

if TYPE_CHECKING:
    from schemas.project import Project

_CODE = ("schemas", "factor_sources", "readers", "ledger", "reports", "assets")


@dataclass(frozen=True)
class Inputs:
    project_file: bytes
    uploads: list[Upload]
    decisions: list[Decision]
    original: Callable[[str], Path]  # where the bytes with this SHA-256 are
    as_of: date  # today, for the checks on future dates and late uploads
    library: Library = field(default_factory=Library)
    # The last day of each closed period and the eGRID data year it used. Later days take the newest.
    egrid_years: dict[str, int] = field(default_factory=dict)
    refused_files: dict[str, str] = field(default_factory=dict)  # in the inbox but not accepted, and why
    edition: int = EDITION
    proposals: list[dict[str, Any]] | None = None  # what a statement's run read in its documents; None: read them
    documented: dict[str, list[Any]] = field(default_factory=dict)  # what has evidence attached

    @classmethod
    def of(cls, store: Store, as_of: date, refused_files: dict[str, str] | None = None) -> "Inputs":
        return cls(
            store.project_file.read_bytes(),
            read_uploads(store),
            in_force(read_decisions(store)),
            store.original,
            as_of,
            egrid_years=_closed_egrid_years(store),
            refused_files=refused_files or {},
            documented=_documented(store),
        )

    @cached_property
    def project(self) -> "Project":
        return load_project(self.project_file, self.library)

    def with_project(self, project: "Project") -> "Inputs":
        changed = replace(self)
        vars(changed)["project"] = project
        return changed

    def described(self) -> dict[str, Any]:
        """The content of a run's inputs.json."""
        content = {
            "project_sha256": hashlib.sha256(self.project_file).hexdigest(),
            "uploads": [vars(upload) for upload in self.uploads],
            "decisions": [vars(decision) for decision in self.decisions],
            "egrid_years": self.egrid_years,
            "refused_files": self.refused_files,
            "documented": self.documented,
            "software_sha256": software_digest(),
            "edition": self.edition,
        }
        return content | {"fingerprint": digest_of(content), "as_of": str(self.as_of), "version": version("pavetrace")}


def _documented(store: Store) -> dict[str, list[Any]]:
    """A run knows a decision by its time and its finding, since it is given only those in force."""
    found, decisions = documented(store), read_decisions(store)
    chosen = (decisions[number - 1] for number in found["decisions"])
    return found | {"decisions": [[each.decided_at, each.finding] for each in chosen]}


def _closed_egrid_years(store: Store) -> dict[str, int]:
    """Periods closed under the newest edition need no entry, so closing alone does not change a run's inputs."""
    years = {str(statement.last_day): statement.data["egrid_year"] for statement in read_statements(store)}
    return {last_day: year for last_day, year in years.items() if year != newest_egrid_year(Library())}


def load_project(content: bytes, library: Library | None = None) -> "Project":
    """Parse a project file, and check its names against the factor files."""
    from schemas.project import parse_project

    project = parse_project(content)
    for plant in project.plants.values():
        if plant.egrid_subregion:
            grid_factors(library or Library(), plant.egrid_subregion, {})
    return project


@cache
def software_digest() -> str:
    """Of the code and the factor files, so that an upgrade never reuses what older code worked out."""
    root = Path(__file__).parent.parent
    digest = hashlib.sha256()
    for package in _CODE:
        for path in sorted((root / package).rglob("*.*")):
            if path.suffix in (".py", ".sql", ".csv", ".toml", ".html", ".css", ".typ"):
                digest.update(path.read_bytes())
    return digest.hexdigest()
