"""The edition under which a file is being read. Edition 1 must read as the first release did, for ever.

It is ambient, as a locale is, since every look-up of a word depends on it.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

from schemas.editions import EDITION, FIRST_EDITION

_EDITION = ContextVar("edition", default=EDITION)
Lookup = TypeVar("Lookup", bound=Callable[..., Any])


@contextmanager
def reading_under(edition: int) -> Iterator[None]:
    token = _EDITION.set(edition)
    try:
        yield
    finally:
        _EDITION.reset(token)


def edition() -> int:
    return _EDITION.get()


def revised() -> bool:
    return _EDITION.get() > FIRST_EDITION


def cached(lookup: Lookup) -> Lookup:
    """A cache that keeps the editions apart."""

    @lru_cache(maxsize=2**14)
    def remembered(_edition: int, *arguments: Hashable) -> Any:
        return lookup(*arguments)

    return cast(Lookup, wraps(lookup)(lambda *arguments: remembered(_EDITION.get(), *arguments)))
