"""Every single fault that a project's paperwork can be given, and whether one pays."""

from dataclasses import dataclass

from schemas.project.quality import QualitySettings
from tests.assets.quality.paperwork import together

GARBLE = "x#q?"
# Tonnes, binder and bills.
AMOUNTS = ("produced", "net", "bitumen", "emulsion", "seam", "cement", "rap", "aggregate", "crushed_rock", "quantity")


@dataclass(frozen=True)
class Fault:
    action: str
    file: str
    row: int = 0
    column: str = ""

    @property
    def could_meet_other_copies(self):
        """Production with no plant or job looks like another copy's, told again."""
        return (self.action, self.file) == ("blank", "production") and self.column in ("plant", "job")

    def on(self, paper):
        paper = paper.copy()
        if self.action == "lost":
            return paper.drop(self.file)
        value = {"blank": "", "garbled": GARBLE, "x10": lambda x: x * 10, "/10": lambda x: x / 10}[self.action]
        return paper.edit(self.file, self.row, **{self.column: value})


def faults_of(paper, actions=("blank", "garbled", "x10", "/10", "lost")):
    faults = []
    for file, rows in paper.files.items():
        faults.append(Fault("lost", file))
        for number, row in enumerate(rows, 2):
            for column, value in row.items():
                cell = ["garbled", *["blank"] * bool(value), *["x10", "/10"] * bool(value and column in AMOUNTS)]
                faults += [Fault(action, file, number, column) for action in cell]
    return [fault for fault in faults if fault.action in actions]


def verdicts(folder, trials):
    """For each (clean paperwork, fault): "no gain", "warned" or "silent gain", with the outcome.

    Any difference between the ledger and the recalculation stops the run, and so fails the test.
    """
    clean = list({id(paper): paper for paper, _ in trials}.values())
    copies = [fault.on(paper) for paper, fault in trials if not fault.could_meet_other_copies]
    outcomes, _ = together(folder / "together", [*clean, *copies])
    of_copies = iter(outcomes[len(clean) :])
    for number, (paper, fault) in enumerate(trials):
        before = outcomes[clean.index(paper)]
        assert before.creditable_t > 0
        assert "block" not in before.rules.values()
        outcome = None if fault.could_meet_other_copies else next(of_copies)
        # Another copy's fault may have held everything, so that this one's finding gave way to it.
        if outcome is None or _verdict(before, outcome) != "no gain":
            outcome = fault.on(paper).alone(folder / str(number))
        yield _verdict(before, outcome), 100 * (outcome.creditable_t / before.creditable_t - 1), outcome


def _verdict(before, after):
    if after.creditable_t <= before.creditable_t * (1 + QualitySettings().warn_pct / 100):
        return "no gain"
    return "warned" if after.rules.keys() - before.rules.keys() else "silent gain"
