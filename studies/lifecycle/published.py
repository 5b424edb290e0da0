"""The comparison's own data files."""

from functools import cache

from factor_sources.library import Factor, Library

LIBRARY = Library()


def rows(table: str) -> tuple[dict[str, str], ...]:
    return LIBRARY.rows(f"lifecycle/{table}")


def citation(row: dict[str, str]) -> str:
    return LIBRARY.cite(row["document"], row["where"])


def cite(where: str) -> str:
    return LIBRARY.cite("recycling_lca", where)


def is_assumed(source: str) -> bool:
    return source.startswith(LIBRARY.cite("assumed", ""))


@cache
def defaults() -> dict[str, Factor]:
    return {factor.name: factor for factor in LIBRARY.factors("lifecycle/defaults")}


@cache
def coefficient(name: str) -> float:
    return LIBRARY.factor("lifecycle/coefficients", name).value
