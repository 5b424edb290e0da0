"""What one header means in one kind of record."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from schemas.fields import BY_ITEM, Field
from schemas.kinds import KINDS
from schemas.spellings import by_key, key, listed, words
from schemas.spellings.edition import cached, edition, revised
from schemas.spellings.headers import BY_KIND, EVERY_KIND, HELPERS, TARIFF_PERIODS
from schemas.spellings.units import TON, unit_named
from schemas.spellings.values import ENERGY_SPELLINGS
from schemas.units import UNITS
from schemas.vocabulary import MATERIALS

MAPPED = -1  # the rank of a header that the project file names
INGREDIENT_FIELDS = (*MATERIALS, "ras")
_ENDINGS = ("no", "id", "code", "name", "description")  # a name is less sure to be unique than a number
_DATED = ("date", "datetime", "dateandtime", "utc", "local")
_UNIT_BY_ENDING = {"hours": "h", **{unit: unit for unit in ("pct", "pcf", "mph", "hp", "mi", "ft", "in")}}
_FILLER = re.compile(
    r"(?i)\b(monthly|daily|hourly|grid|purchase|site|metered|active|pumped|dispensed|net(?= (gal|lit)))\b"
)
_DATE_HINT = re.compile(r"\(\s*(?:(mm?)|(dd?)|yyyy)[-/.][-/.mdy]+[^)]*\)|\((?:utc|local|gmt)\)", re.IGNORECASE)


@dataclass(frozen=True)
class Meaning:
    field: str
    rank: int  # among the field's spellings; 0 is the canonical name
    loose: bool = False
    unit: str | None = None
    item: str | None = None  # the energy that the header names
    date_order: str | None = None
    counts: bool = False  # the header names a counter


@cached
def _energies() -> dict[str, str]:
    return by_key(ENERGY_SPELLINGS)


def kinds() -> list[str]:
    return [kind.name for kind in KINDS.values() if kind.since <= edition()]


@cached
def fields_of(kind: str) -> dict[str, Field]:
    return {field.name: field for field in (*KINDS[kind].fields, *HELPERS.get(kind, ())) if field.since <= edition()}


def own_unit(field: Field) -> str | None:
    """The unit of a field that has no unit column: its name carries it."""
    return _UNIT_BY_ENDING.get(field.name.rpartition("_")[2])


def is_tariff_period(header: str) -> bool:
    return any(key(period) in key(header) for period in TARIFF_PERIODS)


def dimension(unit: str | None) -> str | None:
    if unit in ("C", "F"):
        return "temperature"
    return "mass" if unit == TON else UNITS[unit].dimension if unit in UNITS else unit


def suits(kind: str, field: Field, unit: str) -> bool:
    if field.unit == BY_ITEM:
        return dimension(unit) in map(dimension, fields_of(kind)[field.unit_field or ""].choices)
    if field.unit == "mi" and unit == "m":  # metres to some, miles to others
        return False
    if kind == "production" and field.name in INGREDIENT_FIELDS and dimension(unit) in ("pct", "volume"):
        return True
    if kind == "manifests" and field.name == "net" and unit in ("L", "gal", "imp_gal") and revised():
        return True
    return dimension(unit) == dimension(field.unit or own_unit(field))


@cached
def _spellings(kind: str) -> dict[str, list[tuple[Meaning, bool]]]:
    """For each key, its meanings, best first, and whether each needs a unit beside it."""
    found: list[tuple[int, str, Meaning, bool]] = []
    for name, field in fields_of(kind).items():
        own = BY_KIND.get(kind, {}).get(name)
        spelt = listed(own or "") or listed(EVERY_KIND.get(name) or name)
        spelt += listed(EVERY_KIND["date"]) * (name == "date")
        if name == "mix" and kind == "production" and revised():  # a design stands for the mix only where it must
            spelt = [spelling for spelling in spelt if spelling not in ("mix design", "jmf", "recipe", "formula")]
        canonical = [name] if KINDS[kind].has(name) else []
        for rank, spelling in enumerate(canonical + spelt, 0 if canonical else 1):
            meaning = Meaning(name, 10 * rank, spelling.startswith("?") or spelling == "mode")
            found.append((rank and (1 if own else 2), key(spelling), meaning, spelling.endswith(("+", "-"))))
            if field.type == "date":
                found += [(3, key(spelling) + ending, replace(meaning, rank=10 * rank + 1), False) for ending in _DATED]
            if field.type in ("text", "choice"):
                for step, ending in enumerate(_ENDINGS, 1):
                    found.append(
                        (3, key(spelling) + ending, replace(meaning, rank=10 * (rank + (step > 3)) + step), False)
                    )
    table: dict[str, list[tuple[Meaning, bool]]] = {}
    for _, spelling, meaning, needs_unit in sorted(found, key=lambda entry: entry[0]):
        table.setdefault(spelling, []).append((meaning, needs_unit))
    return table


@cached
def spellings_of(kind: str) -> dict[str, str]:
    """The keys that name a stored field by themselves."""
    best = {spelling: meanings[0] for spelling, meanings in _spellings(kind).items()}
    return {
        spelling: meaning.field
        for spelling, (meaning, needs_unit) in best.items()
        if not (needs_unit or meaning.loose or meaning.rank % 10) and KINDS[kind].has(meaning.field)
    }


def _without_run(tokens: list[str], longest: int) -> Iterator[tuple[str, list[str]]]:
    """Each run of neighbouring words, longest first, with the words that are left."""
    for length in range(min(longest, len(tokens)), 0, -1):
        for start in range(len(tokens) - length + 1):
            before = tokens[:start]
            yield (
                " ".join(tokens[start : start + length]),
                before[: start - (before[-1:] == ["in"])] + tokens[start + length :],
            )


def header_words(header: str) -> list[str]:
    return words(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", header))


@cached
def units_in(header: str) -> list[tuple[str, list[str]]]:
    """Each way of reading a header as a unit and other words."""
    tokens = header_words(header)
    capital = re.search(r"(?<![A-Za-z])T(?![A-Za-z])", header)
    runs = _without_run(tokens, 5) if len(tokens) <= 10 else ()
    return [(unit, rest) for run, rest in runs if (unit := unit_named("T" if run == "t" and capital else run))]


@cached
def meaning_of(header: str, kind: str) -> Meaning | None:
    if len(header) > 120 or not key(header):
        return None
    if hint := _DATE_HINT.search(header):
        found = meaning_of(_DATE_HINT.sub("", header), kind)
        return found and replace(found, date_order="mdy" if hint[1] else "dmy" if hint[2] else None)
    table, fields = _spellings(kind), fields_of(kind)
    for meaning, needs_unit in table.get(key(header), ()):
        if not needs_unit:
            return meaning
    options = [
        replace(meaning, unit=unit)
        for unit, rest in units_in(header)
        for meaning, _ in table.get("".join(rest), ())
        if fields[meaning.field].type == "number" and suits(kind, fields[meaning.field], unit)
    ]
    if options:
        return min(options, key=lambda meaning: meaning.rank)
    if kind != "utility_bills":
        return None
    plain = _FILLER.sub(" ", header) if revised() else header
    return _named_energy(header) or (meaning_of(plain, kind) if plain != header and units_in(plain) else None)


def _named_energy(header: str) -> Meaning | None:
    """Such as "Diesel (gal)" or "Natural Gas Use (therms)"."""
    quantity = fields_of("utility_bills")["quantity"]
    for unit, tokens in (*units_in(header), (None, header_words(header))):
        for run, rest in _without_run(tokens[:10], 4):
            energy = _energies().get(key(run))
            if not energy or (unit and not suits("utility_bills", quantity, unit)):
                continue
            for meaning, needs_unit in _spellings("utility_bills").get("".join(rest), ()):
                if meaning.field == "quantity" and (unit or not (needs_unit and rest)):
                    return replace(meaning, unit=unit, item=energy)
    return None
