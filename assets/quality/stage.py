"""Every check, and the findings and holds that their failures become."""

from collections.abc import Sequence
from pathlib import Path

from assets.asset import Asset, Part
from assets.methods.registry import METHODS
from assets.methods.stage import of_each_method
from assets.quality.corroboration import corroboration_assets
from assets.quality.cross_checks import cross_check_assets
from assets.quality.generosity import generosity_parts
from assets.quality.recalculation import compare, recalculate
from assets.quality.validation import validate
from ledger.tables import load_queries, parse_queries

_FOLDER = Path(__file__).parent
MACROS = _FOLDER / "macros.sql"


def quality_assets(ingest: Sequence[Asset], pricing: Sequence[Asset]) -> list[Asset]:
    """Generosity is judged by pricing the records again, so it is handed the assets that do that."""
    facts = [query for each in (_FOLDER, *(m.folder for m in METHODS)) for query in load_queries(each / "facts")]
    touches = f"-- One row for each unit that a scope touches.\n-- form: view\n{of_each_method('touches')}"
    findings: list[Part] = [
        *load_queries(_FOLDER / "findings"),
        *(query for method in METHODS for query in load_queries(method.folder / "holds")),
        *parse_queries({"touches": touches}),
        compare,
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
        *cross_check_assets(facts, pricing),
        Asset("generosity", "quality", effects, generosity, ("deviations",)),
        Asset("recalculation", "quality", second, [recalculate], ("second_totals",), "pandas"),
        Asset(
            "findings",
            "quality",
            "What the checks found and hold.",
            findings,
            ("findings", "rule_outcomes", "recalculated_totals"),
        ),
        *corroboration_assets(),
    ]
