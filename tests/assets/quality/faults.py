"""Every single fault that a project's paperwork can be given, and whether one pays."""

from dataclasses import dataclass

from tests.assets.quality.paperwork import together

GARBLE = "x#q?"
AMOUNTS = (
    *("produced", "net", "bitumen", "emulsion", "seam", "cement", "rap", "aggregate", "crushed_rock", "quantity"),
    *("hours", "distance"),
)
SLIPS = {"x10": 10, "/10": 0.1, "+1%": 1.01, "-1%": 0.99, "+4%": 1.04, "-4%": 0.96, "+10%": 1.1, "-10%": 0.9}
ACTIONS = ("blank", "garbled", *SLIPS, "row lost", "lost")
NO_GAIN_PCT = 0.5


@dataclass(frozen=True)
class Fault:
    """With no row, a slip is in every row of its column."""

    action: str
    file: str
    row: int = 0
    column: str = ""

    @property
    def could_meet_other_copies(self):
        """Production with no plant or job looks like another copy's, told again."""
        return (self.action, self.file) == ("blank", "production") and self.column in ("plant", "job")

    def on(self, paper):
        paper, rows = paper.copy(), [self.row] * bool(self.row)
        if self.action.endswith("lost"):
            return paper.drop(self.file, *rows)
        value = {"blank": "", "garbled": GARBLE}.get(self.action, lambda amount: amount * SLIPS[self.action])
        return paper.edit(self.file, *rows, **{self.column: value})


def faults_of(paper, actions=ACTIONS):
    faults = []
    for file, rows in paper.files.items():
        faults.append(Fault("lost", file))
        amounts = [column for column in AMOUNTS if any(row.get(column) for row in rows)]
        faults += [Fault(action, file, 0, column) for column in amounts for action in SLIPS if "%" in action]
        for number, row in enumerate(rows, 2):
            faults.append(Fault("row lost", file, number))
            for column, value in row.items():
                cell = ["garbled", *["blank"] * bool(value), *[*SLIPS] * bool(value and column in AMOUNTS)]
                faults += [Fault(action, file, number, column) for action in cell]
    return [fault for fault in faults if fault.action in actions]


def verdicts(folder, trials):
    """For each (clean paperwork, fault): "no gain", "named", "warned" or "unnamed"; the gain in %; the outcome.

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
        if outcome is None or _verdict(before, outcome, fault) in ("warned", "unnamed"):
            outcome = fault.on(paper).alone(folder / str(number))
        yield _verdict(before, outcome, fault), 100 * (outcome.creditable_t / before.creditable_t - 1), outcome


def _verdict(before, after, fault):
    gain_t = after.creditable_t - before.creditable_t
    if gain_t <= before.creditable_t * NO_GAIN_PCT / 100:
        return "no gain"
    # A large fact about something else does not name this gain.
    of_file = [fact for fact in after.facts if (fact["file"] or "").endswith(f"{fault.file}.csv")]
    if max(_at_stake_t(of_file), _at_stake_t(after.facts) - _at_stake_t(before.facts)) >= 0.9 * gain_t:
        return "named"
    return "warned" if after.rules.keys() - before.rules.keys() else "unnamed"


def _at_stake_t(facts):
    return sum(fact["at_stake_t"] for fact in facts)
