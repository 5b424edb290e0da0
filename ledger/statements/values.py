"""The settings and factors that differ between two closed runs, with their old and new values."""

import tomllib
from collections.abc import Iterator
from typing import Any

from ledger.database import Database, fetch
from ledger.runs import Run
from ledger.statements.shape import ChangedValue

_NO_PART_IN_CREDIT = ("service", "proponent", "inventory", "instruments")
# A site's factors and settings are in the project file, and those worked out from records follow their rows.
_PUBLISHED = """
    with used as (
        select distinct run, name, factors.gas, format('{:.10g}', value) || ' ' || factors.unit as value
        from (select distinct run, factors, gas from charges where method != 'footprint' and month <= closed_before())
        join rate_factors using (run, factors, gas)
        join factors using (run, key)
        where source in ('published', 'extrapolated')
    )

    select
        concat_ws(', ', name, nullif(gas, 'co2e')) as name,
        list(value order by value) filter (where run < this_run()) as old,
        list(value order by value) filter (where run = this_run()) as new
    from used
    group by all
    having not list_has_all(old, new) and not list_has_all(new, old)
    order by name
"""


def changed_values(db: Database, before: Run, now: Run) -> list[ChangedValue]:
    """`db` holds the books of the two."""
    old, new = _settings(before), _settings(now)
    names = sorted(name for name in {*old, *new} if old.get(name) != new.get(name))
    return [ChangedValue(name=name, old=old.get(name), new=new.get(name)) for name in names] + [
        ChangedValue(name=f"published factor {row['name']}", old=_listed(row["old"]), new=_listed(row["new"]))
        for row in fetch(db, _PUBLISHED)
    ]


def _listed(values: list[str]) -> str:
    return "; ".join(value.removesuffix(" 1") for value in values)


def _settings(run: Run) -> dict[str, str]:
    content = (run.folder / "pavetrace.toml").read_bytes()
    tables = tomllib.loads(content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    settings = {"edition of the rulings": str(run.inputs.get("edition", 1))}
    for factor in tables.pop("factors", []):
        owner = ", ".join(str(factor.pop(key)) for key in ("name", "plant", "valid_from") if key in factor)
        settings[f"factor {owner}"] = f"{factor.pop('value')} {factor.pop('unit')}"
        settings |= _flat(f"factor {owner}: ", factor)
    return settings | dict(_flat("", {key: value for key, value in tables.items() if key not in _NO_PART_IN_CREDIT}))


def _flat(prefix: str, table: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flat(f"{prefix}{key}.", value)
        elif isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
            yield from _flat(f"{prefix}{key}.", dict(enumerate(value, 1)))  # type: ignore[arg-type]
        else:
            yield f"{prefix}{key}", str(value).lower() if isinstance(value, bool) else str(value)
