"""SQL expressions that follow from a kind's declaration. Only declared names and words enter them."""

from ledger.database import literal
from schemas.editions import FIRST_EDITION
from schemas.fields import Field, Kind

_SQL_TYPES = {"date": "date", "number": "double", "flag": "boolean"}


def quoted(field: Field) -> str:
    return f'"{field.column}"'


def no_records(kind: Kind) -> str:
    """A query with the kind's stored columns and no rows."""
    values = (f"null::{_SQL_TYPES.get(field.type, 'varchar')} as {quoted(field)}" for field in kind.stored_fields)
    origin = "null::bigint as record_id, null::varchar as file, null::varchar as sheet, null::integer as row"
    return f"select {origin}, {', '.join(values)} where false"


def identity_parts(kind: Kind) -> str:
    fields = [kind.field(name) for name in kind.identity if name != "year"]
    parts = [f"lower({quoted(field)})" if field.type == "text" else f"{quoted(field)}" for field in fields]
    return ", ".join(parts + ["year(date)"] * ("year" in kind.identity))


def has_identity(kind: Kind) -> str:
    """False where a required part of the identity is blank or unreadable: such a row matches no other."""
    fields = [kind.field("date" if name == "year" else name) for name in kind.identity]
    known = [f"{usable(field)} is not null" for field in fields if field.required]
    return " and ".join(known) or "true"


def content(kind: Kind) -> str:
    """The values as JSON. Rounding makes a row the same in whichever unit it was given."""
    values: dict[bool, list[str]] = {True: [], False: []}
    for field in kind.stored_fields:
        value = f"round({quoted(field)}, 6)" if field.type == "number" else quoted(field)
        values[field.since == FIRST_EDITION].append(f"{literal(field.column)}, {value}")
    first, later = (f"json_object({', '.join(values[is_first])})" for is_first in (True, False))
    # A later edition's field is left out where it is blank: findings' ids and waivers rest on this text.
    return f"json_merge_patch({first}, {later})::varchar" if values[False] else f"{first}::varchar"


def usable(field: Field, table: str = "") -> str:
    """The value, or null where it is an unknown word or an impossible number. The column checks report both."""
    column = table + quoted(field)
    if field.type == "choice":
        return f"(case when {column} in ({', '.join(map(literal, field.choices))}) then {column} end)"
    if field.type == "number":
        lowest, highest = field.possible
        bounds = [f"{column} >= {lowest}"] * (lowest is not None) + [f"{column} <= {highest}"] * (highest is not None)
        return f"(case when {' and '.join(bounds) or 'true'} then {column} end)"
    return column


def scope(kind: Kind) -> str:
    """Where and when a record applies: what a fault in it can touch."""
    first, last = (f'"{name}"' for name in kind.dates) if kind.dates else ("null::date", "null::date")
    named = (
        f"{usable(kind.field(name)) if kind.has(name) else 'null::varchar'} as {name}" for name in ("plant", "job")
    )
    item = usable(kind.field(kind.item)) if kind.item else "null::varchar"
    leg = usable(kind.field("leg")) if kind.has("leg") else "null::varchar"
    return (
        f"{literal(kind.name)} as kind, {', '.join(named)}, {item} as item, {leg} as leg, "
        f"{first} as first_date, {last} as last_date"
    )
