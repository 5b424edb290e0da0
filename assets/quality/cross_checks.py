"""The rules as two assets. Those that need no price are worked out beside the pricing, and not after it."""

from collections.abc import Sequence

from assets.asset import Asset, Work, outside, step
from assets.methods.stage import PRICED
from assets.quality import rulebook
from assets.quality.rulebook import Rule
from ledger.database import load_rows, scalar
from ledger.tables import Query, in_order


def cross_check_assets(facts: Sequence[Query], pricing: Sequence[Asset]) -> list[Asset]:
    later = {table for asset in pricing if asset.key in PRICED for part in asset.parts for table in part.makes}
    later.add("rule_flags")
    for fact in in_order(facts, outside(facts)):
        later |= {fact.name} if fact.reads & later else set()
    rules = rulebook.crediting_rules()
    early = [rule for rule in rules if rule.query and not rule.query.reads & later]
    late = [rule for rule in rules if rule not in early]

    @step("record_flags record_counts", "sources settings", (rule.query for rule in early if rule.query))
    def check_records(work: Work) -> None:
        work.place.progress("Cross-checking the records")
        records = int(scalar(work.db, "select coalesce(sum(records), 0) from sources"))
        examined = {rule.name: records for rule in (rulebook.READING, *rulebook.COLUMN_RULES)}
        rulebook.load_flags(work.db, "record_flags")
        rulebook.load_examined(work.db, "record_counts", examined | _applied(work, early, "record_flags"))

    @step("rule_flags rule_counts follows", "record_flags settings", (rule.query for rule in late if rule.query))
    def check_lines(work: Work) -> None:
        work.db.execute("create table rule_flags as from record_flags")
        rulebook.load_examined(work.db, "rule_counts", _applied(work, late, "rule_flags"))
        pairs = ({"rule": rule.name, "cause": cause} for rule in rulebook.all_rules() for cause in rule.follows)
        load_rows(work.db, "follows", {"rule": "varchar", "cause": "varchar"}, pairs)

    first, second = ([fact for fact in facts if (fact.name in later) == is_late] for is_late in (False, True))
    return [
        Asset(
            "record_checks", "quality", "The rules that compare records.", [*first, check_records], ("record_flags",)
        ),
        Asset(
            "cross_checks", "quality", "With the rules that need the lines.", [*second, check_lines], ("rule_flags",)
        ),
    ]


def _applied(work: Work, rules: Sequence[Rule], flags: str) -> dict[str, int]:
    """How many things each examined."""
    edition = work.inputs.edition
    return {rule.name: rulebook.apply_rule(work.db, rule, flags) if rule.applies_in(edition) else 0 for rule in rules}
