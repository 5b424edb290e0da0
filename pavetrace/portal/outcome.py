"""What a run, or a trial of one, means in tonnes at an account's plants."""

from contextlib import suppress
from dataclasses import dataclass
from math import fsum

from duckdb import Error as Unreadable

from ledger.runs import Run
from pavetrace.portal.boundary import Boundary
from pavetrace.portal.figures import totals_by
from pavetrace.portal.visible import visible_findings
from reports.text import number
from schemas.errors import Refusal

_SHOWN_T = 0.05  # less does not show in one decimal


@dataclass(frozen=True)
class Tonnes:
    creditable: float = 0.0
    held: float = 0.0


@dataclass(frozen=True)
class Outcome:
    now: Tonnes
    before: Tonnes | None
    blocks: int

    def words(self, is_trial: bool = False) -> str:
        """A deduction with nothing to set it against is not shown as a credit below zero."""
        can, are, then = ("could", "would be", "now") if is_trial else ("can", "is", "before")
        now = max(self.now.creditable, 0)
        change = None if self.before is None else now - max(self.before.creditable, 0)
        credited = f"{number(now)} t CO2e {can} be credited" if now >= _SHOWN_T else f"no tonnes {can} be credited yet"
        if change is not None and abs(change) >= _SHOWN_T:
            credited += f", {number(abs(change))} t {'more' if change > 0 else 'less'} than {then}"
        elif change is not None and now >= _SHOWN_T:
            credited += f", as {then}"
        if self.now.held >= _SHOWN_T:
            held = f"{number(self.now.held)} t {are} held."
        else:
            held = "Questions are open." if self.blocks else f"Nothing {are} held."
        return f"With these files, {credited}. {held}" if is_trial else f"{credited[0].upper()}{credited[1:]}. {held}"


def tonnes_in(run: Run | None, boundary: Boundary) -> Tonnes:
    if run is None:
        return Tonnes()
    plants = boundary.account.plants
    rows = run.results["months"] if plants is None else totals_by(run, ("method",), plants)
    return Tonnes(fsum(row["creditable_t"] for row in rows), fsum(row["held_t"] for row in rows))


def outcome_of(run: Run, since: str | None, boundary: Boundary) -> Outcome:
    """`since` names an earlier run's folder, or is empty before the first. Only the last few are kept."""
    before = Tonnes() if since == "" else None
    for folder in run.folder.parent.iterdir() if since else ():
        if folder.name == since:
            with suppress(Refusal, OSError, Unreadable):
                before = tonnes_in(Run(folder), boundary)
    blocks = sum(finding["severity"] == "block" for finding in visible_findings(run, boundary))
    return Outcome(tonnes_in(run, boundary), before, blocks)
