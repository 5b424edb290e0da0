"""Users' text and row numbers as messages give them."""

from collections.abc import Iterable

_SHOWN = 8


def quoted(text: str) -> str:
    shown = text if len(text) <= 60 else text[:57] + "..."
    return f'"{shown}"'


def rows_named(rows: Iterable[int]) -> str:
    numbers = [str(row) for row in rows]
    more = f" and {len(numbers) - _SHOWN:,} more" if len(numbers) > _SHOWN else ""
    return f"row{'s' * (len(numbers) > 1)} {', '.join(numbers[:_SHOWN])}{more}"
