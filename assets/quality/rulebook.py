"""Cross-table checks. Each is one SQL file, named for its rule, that opens with its description:

    -- title: Materials sum to the tonnes produced
    -- clause: VM0039 section 8.2.1
    -- examines: production
    -- waivable: yes
    -- follows: production unknown_plant

`examines` is the asset on which Dagster shows the check. With `-- within: the file`, it needs no other upload, and
`pavetrace check` runs it too. `-- since: 2` and `-- until: 1` bound the editions that apply it.

The query gives a row for each thing examined, so the count in the QA/QC report cannot drift from the check. Its
`severity` is 'block', 'warn', or null for a pass; and it has a `message`. The other columns of `flags` are optional:

    record_id    the row to show, and the default for all that follows
    subject      rows with one subject are one finding. It must not change from run to run. Default: the row
    by_file      true: a few rows of a file are a finding each, and more are one finding for the file and subject
    waivable     where it differs from the rule's
    credit_unit  the one unit that is held (in a method's own rules)
    kind, plant, job, item, first_date, last_date   what is touched, where it is not the record's own scope
    awaited_from the record has yet to come, so the unit's months before this day's are not held
    at_stake_t   what an answer could change, where nothing is held

A row that stands for many things gives their number as `examined`. The optional `follows` names the rules, and the
kinds of record with a faulty cell, that would trip this rule too: see findings/consequences.sql. Tables that several
rules read are made by the files in `facts/`.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from assets.methods.registry import METHODS
from ledger.database import Database, load_rows
from ledger.tables import Query, load_queries

_FOLDER = Path(__file__).parent
FLAGS = {
    **dict.fromkeys(("rule", "subject", "severity", "message", "file", "method", "credit_unit"), "varchar"),
    **dict.fromkeys(("kind", "plant", "job", "item", "field", "question"), "varchar"),
    **{"waivable": "boolean", "by_file": "boolean", "source_id": "bigint", "record_id": "bigint", "row": "integer"},
    **{"first_date": "date", "last_date": "date", "awaited_from": "date", "at_stake_t": "double"},
}
ESTIMATES = {"air_emissions": "inventory", "mix_footprints": "mixes"}  # assets that earn no credit: their folders
_CLAUSE = "VM0039 section 8.3; Alberta protocol section 2.6.1"


@dataclass(frozen=True)
class Rule:
    name: str
    title: str
    clause: str
    waivable: bool
    examines: str
    method: str | None = None  # a method's own rule holds only that method's units
    query: Query | None = None
    follows: tuple[str, ...] = ()
    only_warns: bool = False  # an estimate's rules

    def applies_in(self, edition: int) -> bool:
        since, until = (self.query and self.query.header(key) for key in ("since", "until"))
        return int(since or edition) <= edition <= int(until or edition)

    @property
    def sql(self) -> str:
        sql = self.query.sql if self.query else ""
        return (
            f"select * replace (if(severity is null, null, 'warn') as severity) from ({sql})"
            if self.only_warns
            else sql
        )


READING = Rule("reading", "Every file and cell can be read without guessing", _CLAUSE, False, "typed_records")
COLUMN_RULES = (
    Rule("missing_value", "Required cells are filled", _CLAUSE, False, "validated_records"),
    Rule("unknown_word", "Mixes, materials and other words are known ones", _CLAUSE, False, "validated_records"),
    Rule("impossible_value", "Numbers are possible", _CLAUSE, False, "validated_records"),
    Rule("implausible_value", "Numbers are within their plausible ranges", _CLAUSE, True, "validated_records"),
)
GENEROUS_REVISION = Rule(
    "generous_revision", "A revision that raises the credit has a reason", _CLAUSE, True, "reconciled_records"
)
UNSOURCED_SETTING = Rule(
    "unsourced_setting", "A setting kinder than the method has a source", _CLAUSE, True, "project_settings"
)
RECALCULATION = Rule(
    "recalculation",
    "A second calculation, from the printed equations, gives the same totals",
    f"{_CLAUSE} g",
    False,
    "ledger_totals",
)


def all_rules() -> tuple[Rule, ...]:
    sql = (*crediting_rules(), *(rule for asset in ESTIMATES for rule in estimate_rules(asset)))
    return (READING, *COLUMN_RULES, *sql, GENEROUS_REVISION, UNSOURCED_SETTING, RECALCULATION)


@cache
def crediting_rules() -> tuple[Rule, ...]:
    """Those that read other rules' flags come last."""
    folders = {None: _FOLDER} | {method.name: method.folder for method in METHODS}
    rules = [_parse(query, method) for method, folder in folders.items() for query in load_queries(folder / "rules")]
    return tuple(sorted(rules, key=lambda rule: bool(rule.query and "rule_flags" in rule.query.reads)))


@cache
def estimate_rules(asset: str) -> tuple[Rule, ...]:
    return tuple(_parse(query, None, asset) for query in load_queries(_FOLDER.parent / ESTIMATES[asset] / "rules"))


def _parse(query: Query, method: str | None, estimate: str | None = None) -> Rule:
    title, clause, examines = (query.header(key) or estimate or "" for key in ("title", "clause", "examines"))
    # A file that could not be read explains whatever a faulty cell would.
    follows = ("file", *causes.split()) if (causes := query.header("follows")) else ()
    waivable = query.header("waivable") == "yes"
    return Rule(query.name, title, clause, waivable, examines, method, query, follows, bool(estimate))


def load_flags(db: Database, table: str, flags: Iterable[Mapping[str, Any]] = ()) -> None:
    load_rows(db, table, FLAGS, flags)


def load_examined(db: Database, table: str, examined: Mapping[str, int]) -> None:
    rows = ({"rule": rule, "things": things} for rule, things in examined.items())
    load_rows(db, table, {"rule": "varchar", "things": "bigint"}, rows)


def apply_rule(db: Database, rule: Rule, flags: str) -> int:
    """Add the rule's failures to the table `flags`, and return how many things it examined."""
    sql = rule.sql
    count = "coalesce(sum(examined), 0)" if re.search(r"\bas examined\b", sql) else "count(*)"
    examined, failed = db.execute(f"select {count}, count(severity) from ({sql})").fetchall()[0]
    if failed:
        db.execute(
            f"insert into {flags} by name select $rule as rule, * exclude (examined) "
            "replace (coalesce(method, $method) as method, coalesce(waivable, $waivable) as waivable) "
            f"from (from ({sql}) union all by name "
            "select null::varchar as method, null::boolean as waivable, null::bigint as examined) "
            "where severity is not null",
            {"rule": rule.name, "waivable": rule.waivable, "method": rule.method},
        )
    return int(examined)
