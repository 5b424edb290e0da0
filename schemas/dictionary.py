"""The data dictionary, as Markdown. `make docs` writes it to docs/data-dictionary.md."""

from schemas.editions import EDITION
from schemas.fields import BY_ITEM, NOT_NEGATIVE, Field, Kind, describe_range
from schemas.kinds import KINDS

_INTRODUCTION = """# Data dictionary

Generated from `schemas/kinds/` by `make docs`. These are the canonical columns, with `*` on those that are required.
[uploads.md](uploads.md) says which other headers and words lead to them. A column is text unless its values are
given. Numbers cannot be negative unless a range says so.
A value outside its plausible range is held until someone confirms it. A name in brackets is the stored one,
which carries its unit; a unit column is stored only where it says so. Each stored record also has `record_id`, `file`,
`sheet` and `row`.
"""


def data_dictionary() -> str:
    return "\n".join([_INTRODUCTION, *map(_section, KINDS.values())])


def _section(kind: Kind) -> str:
    lines = [f"## {kind.name}", "", kind.description, "", f"Identity: {', '.join(kind.identity)}.", ""]
    lines += ["| Column | Meaning and values |", "|---|---|"]
    for field in kind.fields:
        stored = f" (`{field.column}`)" if field.column != field.name else ""
        meaning = f"{field.description} *{values}*" if (values := _values(field)) != "text" else field.description
        lines.append(f"| `{field.name}`{'*' * field.needed(EDITION)}{stored} | {meaning} |")
    return "\n".join([*lines, ""])


def _values(field: Field) -> str:
    unit = f" {field.unit}" if field.unit and field.unit != BY_ITEM else ""
    parts = [", ".join(field.choices) or field.type]
    if field.possible not in (NOT_NEGATIVE, (None, None)):
        parts.append(describe_range(field.possible) + unit)
    if field.plausible:
        parts.append(f"plausibly {describe_range(field.plausible)}{unit}")
    if field.default:
        parts.append(f"default {field.default}")
    return "; ".join(parts)


if __name__ == "__main__":
    print(data_dictionary(), end="")
