"""Users' text and row numbers as messages give them."""

from collections.abc import Iterable

from schemas.errors import suggestion
from schemas.fields import Field

_SHOWN = 8


def quoted(text: str) -> str:
    shown = text if len(text) <= 60 else text[:57] + "..."
    return f'"{shown}"'


def rows_named(rows: Iterable[int]) -> str:
    numbers = [str(row) for row in rows]
    more = f" and {len(numbers) - _SHOWN:,} more" if len(numbers) > _SHOWN else ""
    return f"row{'s' * (len(numbers) > 1)} {', '.join(numbers[:_SHOWN])}{more}"


def unknown_word(field: Field, word: str) -> str:
    hint = suggestion(word, field.choices) or f" Use one of: {', '.join(field.choices)}."
    return (
        f'Column {field.name} has "{word}", which is not a known word.{hint} '
        "Correct it, or map it under [reading] in pavetrace.toml."
    )
