"""Drawing a sample, the record of each draw and finding, and the conclusion that follows."""

from dataclasses import asdict, dataclass
from math import fsum
from typing import Any

import numpy as np

from ledger.database import Database, fetch, literal
from ledger.files import now
from ledger.journal import appending, read_journal
from ledger.statements.chain import Statement, find_statement, read_statements
from ledger.store import Store
from ledger.subjects import Subject
from pavetrace.audit.records import Records
from pavetrace.audit.sampling import statistics
from pavetrace.audit.sampling.population import open_population
from pavetrace.audit.sampling.wanted import ask_for_documents
from schemas.errors import Refusal

JOURNAL = "samples"
LARGEST_SIZE = 2000
Sample = dict[str, Any]
_LONGEST_SEED = 200
_LARGE_FACT = 0.2  # of materiality
_SHUFFLED = """
    create table shuffled as
    select *, row_number() over (
        order by kind, sha256(concat_ws('|', {seed}, sha256, file, coalesce(sheet, ''), row)), source_id
    ) - 1 as position
    from population
"""
_POSITION = """
    select position from shuffled
    where file = $file and sha256 is not distinct from $sha256 and sheet is not distinct from $sheet
        and row is not distinct from $row
"""
_KINDS = (
    "select kind, count(*) as rows, exact_sum(weight_t) as weight_t from population group by kind order by 3 desc, 1"
)


@dataclass(frozen=True)
class Plan:
    seed: str
    size: int | None = None  # None: as many as the confidence and materiality need
    confidence_pct: float = 95.0
    materiality_pct: float = 5.0
    method: str | None = None  # None: every method of the statement

    def faults(self) -> dict[str, str]:
        checks = {
            "seed": (
                self.seed.strip() and len(self.seed) <= _LONGEST_SEED and self.seed.isprintable(),
                f"Give a seed: any words of your own, up to {_LONGEST_SEED} characters on one line.",
            ),
            "size": (
                self.size is None or 1 <= self.size <= LARGEST_SIZE,
                f"The size must be a whole number from 1 to {LARGEST_SIZE:,}.",
            ),
            "confidence_pct": (50 <= self.confidence_pct <= 99.9, "The confidence must be from 50 to 99.9 percent."),
            "materiality_pct": (0.1 <= self.materiality_pct <= 50, "The materiality must be from 0.1 to 50 percent."),
        }
        return {name: message for name, (is_sound, message) in checks.items() if not is_sound}


def draw_sample(store: Store, wanted: str, plan: Plan, user: str) -> Sample:
    """Every draw is kept, so nobody can try seeds unseen. The same plan gives the same sample, with its findings.

    What the user found in earlier samples stands, so drawing again neither repeats work nor loses a misstatement.
    """
    if faults := plan.faults():
        raise Refusal("\n".join(faults.values()))
    statement = find_statement(read_statements(store), wanted)
    asked = {"statement": statement.name, "statement_sha256": statement.data["sha256"], "plan": asdict(plan)}
    with appending(store, JOURNAL) as entries:
        samples = _replayed(entries)
        if same := next((each for each in samples if asked.items() <= each.items()), None):
            return same
        number, earlier = len(samples) + 1, _vouched_before(samples, statement, user)
        misstated = [subject for subject, item in earlier.items() if item["finding"]["outcome"] != "agreed"]
        drawn = _drawn(store, statement, plan, misstated)
        entries.append({"sample": number, "user": user, "at": now()} | asked | drawn)
        for item in drawn["items"]:
            # A row that two methods share has another weight, and another misstatement, in a sample of one of them.
            if (known := earlier.get(Subject.of_row(item))) and known["weight_t"] == item["weight_t"]:
                entries.append({"sample": number, "item": item["item"], "finding": known["finding"]})
        sample = _replayed(entries)[-1]
    ask_for_documents(store, sample)
    return sample


def read_samples(store: Store) -> list[Sample]:
    """Oldest first. Each item has its `findings`, the last of which is its `finding`."""
    return _replayed(read_journal(store, JOURNAL))


def find_sample(store: Store, number: int) -> Sample:
    samples = read_samples(store)
    if not 1 <= number <= len(samples):
        raise Refusal(f"There is no sample {number}. `pavetrace sample` draws one and prints its number.")
    return samples[number - 1]


def record_findings(store: Store, number: int, findings: dict[int, dict[str, Any]]) -> Sample:
    """By item. A later finding replaces an earlier one, and both stay on record."""
    with appending(store, JOURNAL) as entries:
        entries += [{"sample": number, "item": item, "finding": finding} for item, finding in findings.items()]
        return _replayed(entries)[number - 1]


def conclusion(sample: Sample) -> dict[str, Any]:
    """Overstatements are positive. There is no bound until every item has a finding."""
    done = [item for item in sample["items"] if item["finding"]]
    known_t = [item["finding"]["overstated_t"] for item in done if item["taken"] != "chance"]
    taints = [item["finding"]["overstated_t"] / item["weight_t"] for item in done if item["taken"] == "chance"]
    projected_t = fsum(known_t) + sample["interval_t"] * fsum(taints)
    bound_t = statistics.upper_bound_t(known_t, taints, sample["interval_t"], sample["plan"]["confidence_pct"] / 100)
    if len(done) < len(sample["items"]):
        verdict = "unfinished"
    elif abs(projected_t) > sample["materiality_t"]:
        verdict = "material"
    else:
        verdict = "within" if bound_t <= sample["materiality_t"] else "inconclusive"
    return {
        "verdict": verdict,
        "vouched": len(done),
        "misstated": sum(item["finding"]["outcome"] != "agreed" for item in done),
        "found_t": fsum(item["finding"]["overstated_t"] for item in done),
        "projected_t": projected_t,
        "upper_bound_t": None if verdict == "unfinished" else bound_t,
        "best_bound_t": bound_t,  # if all the other items agree
    }


def _vouched_before(samples: list[Sample], statement: Statement, user: str) -> dict[Subject, dict[str, Any]]:
    """For each row, the item that has the user's latest finding."""
    own = (sample for sample in samples if sample["statement_sha256"] == statement.data["sha256"])
    items = (item for sample in own for item in sample["items"] if item["finding"] and item["finding"]["user"] == user)
    return {Subject.of_row(item): item for item in sorted(items, key=lambda item: item["finding"]["at"])}


def _drawn(store: Store, statement: Statement, plan: Plan, misstated: list[Subject]) -> dict[str, Any]:
    credits = [credit for credit in statement.data["credits"] if plan.method in (None, credit["method"])]
    if not credits:
        methods = " and ".join(sorted({credit["method"] for credit in statement.data["credits"]}))
        raise Refusal(f"Statement {statement.name} has no tonnes of {plan.method}. It has {methods or 'none'}.")
    net_t = fsum(credit["period_t"] + credit["adjustment_t"] for credit in credits)
    materiality_t = abs(net_t) * plan.materiality_pct / 100
    records = Records(store, statement.run)
    with open_population(statement, plan.method, records) as db:
        db.execute(_SHUFFLED.format(seed=literal(plan.seed)))
        drawn, taken = _select(db, plan, materiality_t)
        for subject in misstated:
            place = {"file": subject.name, "sha256": subject.sha256, "sheet": subject.sheet, "row": subject.row}
            for row in fetch(db, _POSITION, place):
                taken.setdefault(row["position"], "earlier")
        rows = fetch(
            db, f"from shuffled where position in ({', '.join(map(str, taken))}) order by kind, file, sheet, row"
        )
        kinds = fetch(db, _KINDS)
    items = [
        {"item": number}
        | {name: row[name] for name in ("kind", "file", "sha256", "sheet", "row", "weight_t", "fact")}
        | {"taken": taken[row["position"]]}
        | _described(row, records)
        for number, row in enumerate(rows, 1)
    ]
    sums = {"net_t": net_t, "materiality_t": materiality_t, "interval_t": drawn.interval_t}
    return sums | {"population": kinds, "items": items}


def _described(row: dict[str, Any], records: Records) -> dict[str, str | None]:
    if row["sha256"] is None:
        return {"about": f"Decisions about {row['file']}", "plant": None}
    record = records.at(Subject.of_row(row))
    return {"about": record.about, "plant": records.plant_of(record)}


def _select(db: Database, plan: Plan, materiality_t: float) -> tuple[statistics.Draw, dict[int, str]]:
    """Also gives why each position was taken."""
    query = "select weight_t, at_stake_t, dense_rank() over (order by kind) as kind from shuffled order by position"
    weights_t, at_stake_t, kinds = map(np.asarray, db.execute(query).fetchnumpy().values())
    if not len(weights_t):
        raise Refusal("The statement enters no record, so there is nothing to draw.")
    facts = at_stake_t > _LARGE_FACT * materiality_t
    size = plan.size or _size(weights_t, facts, materiality_t, plan)
    of_each = statistics.one_of_each(weights_t, kinds, size, plan.seed)
    besides = facts | np.isin(np.arange(len(facts)), of_each)
    drawn = statistics.draw(weights_t, besides, plan.size or size + len(of_each), plan.seed)
    reasons = {at: "fact" if facts[at] else "kind" if besides[at] else "large" for at in drawn.certain}
    return drawn, reasons | dict.fromkeys(drawn.by_chance, "chance")


def _size(weights_t: statistics.Weights, facts: statistics.Mask, materiality_t: float, plan: Plan) -> int:
    size = len(weights_t)
    if materiality_t:
        size = statistics.planned_size(weights_t, facts, materiality_t, plan.confidence_pct / 100)
    if size > LARGEST_SIZE:
        raise Refusal(
            f"That would take {size:,} rows, and a sample may have {LARGEST_SIZE:,}. "
            "Give a size, a lower confidence or a higher materiality."
        )
    return size


def _replayed(entries: list[dict[str, Any]]) -> list[Sample]:
    samples: list[Sample] = []
    for entry in entries:
        if "finding" in entry:
            item = samples[entry["sample"] - 1]["items"][entry["item"] - 1]
            item["findings"].append(entry["finding"])
            item["finding"] = entry["finding"]
        else:
            samples.append(entry | {"items": [item | {"finding": None, "findings": []} for item in entry["items"]]})
    return samples
