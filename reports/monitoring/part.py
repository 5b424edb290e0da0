"""What a crediting method gives the monitoring report."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from reports.document import Block, Section
from reports.monitoring.period import UNRECONCILED, Period, Row

_CAPITALS = re.compile(r"\b(co2|ch4|n2o|rap|fsb|seam)\b")


def in_words(name: str) -> str:
    return _CAPITALS.sub(lambda word: word[0].upper(), name.replace("_", " "))


@dataclass(frozen=True)
class Monitored:
    """A quantity that the method has the proponent measure."""

    name: str
    records: str  # where it is read from


@dataclass(frozen=True)
class Wording:
    """A method's names for what its lines hold."""

    method: str
    factors: Mapping[str, str]  # by a factor's name, or by the part before its first dot
    monitored: Callable[[Row], Monitored | None]  # for a row of activity.sql
    fixed_factors: Collection[str] = ()  # true by definition, and so left out of the sensitivity

    def measured(self, row: Row) -> Monitored | None:
        """An unreconciled line repeats the quantity of another."""
        return None if row["source"] == UNRECONCILED else self.monitored(row)

    def factor(self, name: str) -> str:
        family, _, member = name.partition(".")
        if name in self.factors:
            return self.factors[name]
        if family in self.factors:
            return self.factors[family].format(in_words(member).replace(".", ", "))
        # A derived factor is named "<what> of job <name>", and the name must stay as the user wrote it.
        what, of, owner = name.partition(" of ")
        return in_words(what[:1].upper() + what[1:]) + of + owner


@dataclass(frozen=True)
class Part:
    section: Callable[[Period], Section]  # asked for where the period has something under the method
    wording: Wording
    caveat: Callable[[Period], str]  # which text of the method is computed
    headline: Callable[[Period], Sequence[Block]] = lambda _: ()  # opens a report that covers this method alone
    annexes: Callable[[Period], Sequence[Section]] = lambda _: ()  # results that earn no credit
