"""The footprints' part in a run: their quantities, and the question of each binder grade."""

from pathlib import Path

from assets.asset import Asset, Work, step
from assets.mixes.binders import load_grades
from assets.quality.rulebook import apply_rule, estimate_rules, load_examined, load_flags
from ledger.tables import load_queries

KEY = "mix_footprints"
_RECORDS = load_queries(Path(__file__).parent / "records")
TABLES = tuple(sorted(query.name for query in _RECORDS))  # each is a file of the run's folder


@step("mix_flags mix_counts", "project mix_batches")
def ask_about_grades(work: Work) -> None:
    load_grades(work.db, work.inputs.project.mixes.binders)
    load_flags(work.db, "mix_flags")
    examined = {rule.name: apply_rule(work.db, rule, "mix_flags") for rule in estimate_rules(KEY)}
    load_examined(work.db, "mix_counts", examined)


def mix_assets() -> list[Asset]:
    about = "Each mix design's materials, hauls and plant energy, priced for any period on request. Never credited."
    return [Asset(KEY, "inventory", about, [*_RECORDS, ask_about_grades], TABLES)]
