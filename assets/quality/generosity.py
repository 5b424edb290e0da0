"""Generosity needs a reason. Both checks here work the credit out again as it would otherwise have been."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from assets.asset import Asset, Part, Step, Work, needed, outside, trial
from assets.ingest import kind_sql
from assets.ingest.records import counted, records_query
from assets.methods.method import Departure
from assets.methods.registry import METHODS, record_kinds
from assets.quality.rulebook import GENEROUS_REVISION, UNSOURCED_SETTING, load_examined, load_flags
from ledger.database import Database, fetch, load_rows, read_sql, scalar
from ledger.tables import load_queries
from schemas.editions import FIRST_EDITION
from schemas.fields import Kind
from schemas.project import Project

_SQL = Path(__file__).parent / "revisions"
_CREDIT_T = "select coalesce(exact_sum(credit_t), 0) from unheld_credit"
_UNPRICED = "select coalesce(sum(lines), 0) from charge_totals where factors is null and method != 'footprint'"
_SITE_FACTORS_USED = """
    select distinct name from factors join rate_factors using (key)
    semi join (from line_totals where method != 'footprint') using (factors)
    where source = 'site' and name in (from replaced_factors)
"""
# Such a mended date only moves credit from one month to another.
_SAME_VINTAGE = "(year(old.date) = year(new.date) and in_period(old.date) = in_period(new.date))"
_PRICED = ("unheld_credit", "charge_totals")
_SMALLEST_EFFECT_T = 1e-6
_DEVIATIONS = dict.fromkeys(("name", "value", "source", "source_key"), "varchar") | {
    "effect_t": "double",
    "raises_credit": "boolean",
}
_EVERY_REVISION = """-- One row for each side of each revision.
    from generosity_flags union all by name
    from (
        select 'generous_revision' as rule, 'block' as severity, subject, file as message,
            unnest([old_record_id, new_record_id]) as record_id
        from revisions
    ) where record_id is not null
"""


@dataclass(frozen=True)
class Plans:
    """The parts of other assets that a trial makes again."""

    records: list[Part]
    pricing: list[Part]
    scoping: list[Part]


def generosity_parts(
    ingest: Sequence[Asset], pricing: Sequence[Asset], findings: Sequence[Part], of_records: Sequence[str]
) -> list[Part]:
    """`of_records` names the tables of deviations that records make, and not settings."""
    records = [part for asset in ingest if asset.key in record_kinds() for part in asset.parts]
    priced = needed((part for asset in pricing if not asset.is_source for part in asset.parts), _PRICED)
    scoping = (replace(part, reads=frozenset()) if part.makes == ("flags",) else part for part in findings)
    plans = Plans(needed(records, outside(priced)), priced, needed(scoping, ["touches", "scoped_flags"]))
    own = "revisions revised_records dropped problems unheld_credit charge_totals credit_units settings screens"
    used = "factors rate_factors line_totals replaced_factors parameters"
    reads = outside(plans.records) | outside(plans.pricing) | outside(plans.scoping) | {*own.split(), *used.split()}
    reads |= set(of_records)

    def judge(work: Work) -> None:
        deviations = find_deviations(work, plans)
        load_rows(work.db, "deviations", _DEVIATIONS, deviations)
        for table in of_records:
            work.db.execute(f"insert into deviations by name select columns({list(_DEVIATIONS)}) from {table}")
        load_flags(work.db, "generosity_flags")
        revisions = flag_generous_revisions(work, plans)
        load_flags(work.db, "unsourced_flags", _unsourced(deviations, work.inputs.edition))
        work.db.execute("insert into generosity_flags from unsourced_flags")
        examined = {GENEROUS_REVISION.name: revisions, UNSOURCED_SETTING.name: len(deviations)}
        load_examined(work.db, "generosity_counts", examined)

    return [*load_queries(_SQL), Step(("deviations", "generosity_flags", "generosity_counts"), reads, judge)]


def flag_generous_revisions(work: Work, plans: Plans) -> int:
    """Flag uploads whose corrections, removals or voids raise a credit. Returns how many revisions were examined."""
    db = work.db
    kinds = [record_kinds()[row["kind"]] for row in fetch(db, "select distinct kind from revisions")]
    if not kinds:
        return 0
    before = {kind.name: records_query(kind, _before_revisions(kind)) for kind in kinds}
    records = [part for part in plans.records if "jobs" in before or part.makes[0] in before]
    with trial(work, [*records, *plans.pricing], before):
        db.execute(f"create table main.gains as {read_sql(_SQL / 'trial' / 'gains.sql')}")
    if scalar(db, "select count(*) from gains"):
        with trial(work, plans.scoping, {"flags": _EVERY_REVISION}):
            db.execute(f"insert into generosity_flags by name {read_sql(_SQL / 'trial' / 'generous_flags.sql')}")
    return int(scalar(db, "select count(*) from revisions"))


def _before_revisions(kind: Kind) -> str:
    """The kind's records with each revision undone. A cell that could not be used keeps its mended value."""
    values = []
    for field in kind.stored_fields:
        old, new = kind_sql.usable(field, "old."), f"new.{kind_sql.quoted(field)}"
        mended = f"old.record_id in (select record_id from problems where field = '{field.name}' and not waivable)"
        if (kind.name, field.name) == ("production", "date"):
            mended += f" or {_SAME_VINTAGE}"
        values.append(f"case when {mended} then {new} else {old} end as {kind_sql.quoted(field)}")
    return f"""
        select * from ({counted(kind)}) anti join revised_records using (record_id)
        union all by name
        select old.record_id, old.row, {", ".join(values)}
        from revisions
        join read_{kind.name} as old on old.record_id = old_record_id
        left join read_{kind.name} as new on new.record_id = new_record_id
        where is_earliest and (new_record_id is not null or old.record_id not in (
            select record_id from problems where record_id is not null and severity = 'block' and not waivable
        ))
    """


def find_deviations(work: Work, plans: Plans) -> list[dict[str, Any]]:
    """Each setting or site factor that replaces the method's own and changes the credit, with its effect."""
    db, project = work.db, work.inputs.project
    credit_t, unpriced = scalar(db, _CREDIT_T), scalar(db, _UNPRICED)
    departures = [(method.name, departure) for method in METHODS for departure in method.departures(project)]
    deviations = []
    for method, departure in [*departures, *((None, departure) for departure in _site_factors(db, project))]:
        with trial(work, plans.pricing, inputs=work.inputs.with_project(departure.without)):
            has_default = scalar(db, _UNPRICED) <= unpriced
            effect_t = credit_t - scalar(db, _CREDIT_T)
        if has_default and abs(effect_t) > _SMALLEST_EFFECT_T:
            deviations.append(vars(departure) | {"method": method, "effect_t": effect_t, "raises_credit": effect_t > 0})
    return deviations


def _unsourced(deviations: list[dict[str, Any]], edition: int) -> Iterator[dict[str, Any]]:
    for deviation in deviations:
        if deviation["raises_credit"] and not deviation["source"]:
            message = (
                f"{deviation['name']} = {deviation['value']} is kinder than the method's own value and adds "
                f"{deviation['effect_t']:,.1f} t CO2e. A verifier will ask why: give {deviation['source_key']}."
            )
            flag = {"rule": UNSOURCED_SETTING.name, "severity": "warn", "waivable": True, "file": "pavetrace.toml"}
            if edition > FIRST_EDITION:
                flag |= {"severity": "block", "method": deviation["method"], "plant": deviation["plant"]}
            yield flag | {"subject": deviation["name"], "message": message}


def _site_factors(db: Database, project: Project) -> Iterator[Departure]:
    for name in sorted(row["name"] for row in fetch(db, _SITE_FACTORS_USED)):
        given = [factor for factor in project.factors if factor.family == name]
        without = project.model_copy(update={"factors": tuple(f for f in project.factors if f not in given)})
        values = "; ".join(dict.fromkeys(f"{factor.value:g} {factor.unit}" for factor in given))
        yield Departure(name, values, "; ".join(dict.fromkeys(factor.source for factor in given)), "source", without)
