"""The graph as Dagster's assets and checks. Values are kept by the session's build, so no IO manager is needed."""

from collections.abc import Iterator
from itertools import groupby

import dagster as dg

from assets.build import Build
from assets.graph import graph
from assets.quality.rulebook import all_rules
from assets.session import Session
from ledger.database import fetch
from ledger.tables import Query
from schemas.kinds import KINDS

_OUTCOMES = """
    from rule_outcomes left join (
        select
            case when rule in (select rule from rule_outcomes) then rule else 'reading' end as rule,
            min(concat_ws(': ', file || coalesce(', row ' || row, ''), message), 5) as first_findings
        from findings group by all
    ) using (rule)
"""


def _spec(key: str) -> dg.AssetSpec:
    asset = graph().assets[key]
    return dg.AssetSpec(
        key,
        deps=graph().inputs[key],
        description=asset.description,
        group_name=asset.group,
        kinds={asset.kind},
        code_version=graph().code_version(key),
        metadata={"tables": {part.name: part.grain for part in asset.parts if isinstance(part, Query)}},
    )


def _materialized(build: Build, key: str) -> dg.MaterializeResult[None]:
    value = build.materialize(key)
    table = value.tables[graph().assets[key].shows[0]]
    meanings = {field.column: field.description for field in KINDS[key].stored_fields} if key in KINDS else {}
    columns = [dg.TableColumn(name, kind, meanings.get(name)) for name, kind in table["columns"].items()]
    metadata = {
        "dagster/row_count": table["rows"],
        "dagster/column_schema": dg.TableSchema(columns),
        "path": dg.MetadataValue.path(value.folder),
        "rows_by_table": {name: each["rows"] for name, each in value.tables.items()},
        "computed": key in build.computed,
    }
    return dg.MaterializeResult(asset_key=key, metadata=metadata, data_version=dg.DataVersion(value.version))


def _step(name: str, keys: list[str]) -> dg.AssetsDefinition:
    """Dagster spends longer on a step than most assets take, so a group's assets share one. Any can be run alone."""

    @dg.multi_asset(name=name, specs=[_spec(key).replace_attributes(skippable=True) for key in keys], can_subset=True)
    def assets(context: dg.AssetExecutionContext, session: dg.ResourceParam[Session]) -> Iterator[object]:
        selected = {key.to_user_string() for key in context.selected_asset_keys}
        session.build.start(selected)
        yield from (_materialized(session.build, key) for key in keys if key in selected)

    return assets


@dg.multi_asset_check(
    specs=[
        dg.AssetCheckSpec(
            rule.name, asset=rule.examines, description=f"{rule.title} ({rule.clause})", additional_deps=["findings"]
        )
        for rule in all_rules()
    ],
    can_subset=True,
)
def checks(context: dg.AssetCheckExecutionContext, session: dg.ResourceParam[Session]) -> Iterator[dg.AssetCheckResult]:
    """A check with nothing to examine, or no current findings to go by, gives no result, and shows as skipped."""
    build = session.build
    if build.out_of_date("findings") or not build.is_current("findings"):
        return
    outcomes = {row.pop("rule"): row for row in fetch(build.load("rule_outcomes", "findings"), _OUTCOMES)}
    for key in sorted(context.selected_asset_check_keys):
        if any((outcome := outcomes[key.name]).values()):
            yield dg.AssetCheckResult(
                asset_key=key.asset_key,
                check_name=key.name,
                passed=not (outcome["blocks"] or outcome["warnings"]),
                severity=dg.AssetCheckSeverity.ERROR if outcome["blocks"] else dg.AssetCheckSeverity.WARN,
                metadata={name: value for name, value in outcome.items() if value is not None},
            )


def _group(key: str) -> str:
    return graph().assets[key].group


ASSETS = [*(_step(group, list(keys)) for group, keys in groupby(sorted(graph().assets, key=_group), _group)), checks]
