"""Every check, and the findings and holds that their failures become."""

from collections.abc import Sequence
from pathlib import Path

from assets.asset import Asset, Part, Work, step
from assets.methods.registry import METHODS
from assets.methods.stage import of_each_method
from assets.quality import rulebook
from assets.quality.corroboration import corroboration_assets
from assets.quality.generosity import generosity_parts
from assets.quality.recalculation import recalculate
from assets.quality.validation import validate
from ledger.database import load_rows, scalar
from ledger.tables import load_queries, parse_queries

_FOLDER = Path(__file__).parent
MACROS = _FOLDER / "macros.sql"
_RULES = rulebook.crediting_rules()


@step("rule_flags rule_counts follows", "sources settings", (rule.query for rule in _RULES if rule.query))
def apply_rules(work: Work) -> None:
    db = work.db
    records = int(scalar(db, "select coalesce(sum(records), 0) from sources"))
    examined = {rule.name: records for rule in (rulebook.READING, *rulebook.COLUMN_RULES)}
    work.place.progress("Cross-checking the records")
    rulebook.load_flags(db, "rule_flags")
    for rule in _RULES:
        applies = rule.applies_in(work.inputs.edition)
        examined[rule.name] = rulebook.apply_rule(db, rule, "rule_flags") if applies else 0
    rulebook.load_examined(db, "rule_counts", examined)
    pairs = ({"rule": rule.name, "cause": cause} for rule in rulebook.all_rules() for cause in rule.follows)
    load_rows(db, "follows", {"rule": "varchar", "cause": "varchar"}, pairs)


def quality_assets(ingest: Sequence[Asset], pricing: Sequence[Asset]) -> list[Asset]:
    """Generosity is judged by pricing the records again, so it is handed the assets that do that."""
    facts = [query for each in (_FOLDER, *(m.folder for m in METHODS)) for query in load_queries(each / "facts")]
    touches = f"-- One row for each unit that a scope touches.\n-- form: view\n{of_each_method('touches')}"
    findings: list[Part] = [
        *load_queries(_FOLDER / "findings"),
        *(query for method in METHODS for query in load_queries(method.folder / "holds")),
        *parse_queries({"touches": touches}),
    ]
    generosity = generosity_parts(ingest, pricing, findings, [q.name for q in facts if q.name.endswith("_deviations")])
    columns = "Column checks: a Great Expectations suite for each kind of record."
    effects = "What each revision and each departure from the methods adds to the credit."
    second = "Each month's totals, worked out a second way."
    return [
        Asset(
            "validated_records",
            "quality",
            columns,
            [validate, *load_queries(_FOLDER)],
            ("problems",),
            "greatexpectations",
        ),
        Asset("cross_checks", "quality", "The rules that compare records.", [*facts, apply_rules], ("rule_flags",)),
        Asset("generosity", "quality", effects, generosity, ("deviations",)),
        Asset("recalculation", "quality", second, [recalculate], ("recalculated_totals",), "pandas"),
        Asset("findings", "quality", "What the checks found and hold.", findings, ("findings", "rule_outcomes")),
        *corroboration_assets(),
    ]
