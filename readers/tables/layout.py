"""Which kind of record a row of headers announces."""

from dataclasses import dataclass, replace

from readers.options import ColumnMap
from readers.tables.headers import MAPPED, Meaning, dimension, fields_of, kinds, meaning_of, suits, units_in
from schemas.kinds import KINDS
from schemas.project.reading import IGNORE, split_target
from schemas.spellings import key
from schemas.spellings.edition import cached, edition, revised
from schemas.spellings.units import unit_named
from schemas.vocabulary import ENERGIES

# Nearly every kind has these, so they tell none from another.
_COMMON = {
    "date",
    "plant",
    "job",
    "unit",
    "distance_unit",
    "start",
    "end",
    "day",
    "time",
    "period",
    "year",
    "state",
    "status",
}
# Scale tickets rarely carry these, and a bill's unit often gives its energy.
_OFTEN_ABSENT = {"leg", "distance", "energy"}
_STANDS_FOR = {
    "day": {"start", "end"},
    "period": {"start", "end"},
    "time": {"start"},
    "days": {"start"},
    "sold": {"net"},
    "tare": {"net"},
    "weight_out": {"net"},
    "mix_design": {"mix"},
}
_CLOSE = 3


@dataclass(frozen=True)
class Layout:
    kind: str
    headers: tuple[str, ...]
    meanings: tuple[Meaning | None, ...]
    dismissed: frozenset[int]  # columns that the project file says to ignore
    score: float

    def columns_of(self, *types: str) -> list[int]:
        fields = fields_of(self.kind)
        return [at for at, meaning in enumerate(self.meanings) if meaning and fields[meaning.field].type in types]


@cached
def layouts(headers: tuple[str, ...], mapping: ColumnMap, kind: str | None, surely: bool) -> list[Layout]:
    """The kinds that these headers could be, best first: one, unless the scores are close.

    `surely`: someone has said that this very row is a header.
    """
    found = [
        layout
        for name in ([kind] if kind else kinds())
        if (layout := _layout(headers, dict(mapping), name, 0 if surely else 2 if kind else None))
    ]
    found.sort(key=lambda layout: -layout.score)
    return [layout for layout in found if layout.score > found[0].score - _CLOSE]


def lacks(layout: Layout) -> set[str]:
    """The fields without which its rows are no records, and that no column gives."""
    names = {meaning.field for meaning in layout.meanings if meaning}
    return _required(layout.kind) - _OFTEN_ABSENT - _covered(names)


def _required(kind: str) -> set[str]:
    return {field.name for field in KINDS[kind].fields if field.needed(edition()) and field.type != "unit"}


def _covered(names: set[str]) -> set[str]:
    return names.union(*(_STANDS_FOR.get(name, ()) for name in names))


def _targets(headers: tuple[str, ...], mapping: dict[str, str]) -> list[str]:
    """A column with no header, or with another's, is mapped by its place: "column 5", or "Usage column 5"."""
    placed = [revised() and mapping.get(f"{key(header)}column{at}") for at, header in enumerate(headers, 1)]
    return [own or mapping.get(key(header), "") for own, header in zip(placed, headers, strict=True)]


def _meaning(header: str, target: str, kind: str) -> Meaning | None:
    name, unit = split_target(target)
    if name == IGNORE:
        return None
    usual = meaning_of(header, kind)
    item = None
    if kind == "utility_bills" and revised():
        name, item = ("quantity", name) if name in ENERGIES else ("day" if name == "date" else name, None)
    if name not in fields_of(kind):
        return usual
    given = usual if usual and usual.field == name else Meaning(name, MAPPED)
    if revised() and not given.unit and (field := fields_of(kind)[name]).type == "number":
        given = replace(given, unit=next((own for own, _ in units_in(header) if suits(kind, field, own)), None))
    if item:  # one more column of energy, beside those that are known
        return replace(given, rank=1, item=item, unit=(unit and unit_named(unit)) or given.unit)
    return replace(given, rank=MAPPED, loose=False, unit=(unit and unit_named(unit)) or given.unit)


def _layout(headers: tuple[str, ...], mapping: dict[str, str], kind: str, fewest: int | None) -> Layout | None:
    targets = _targets(headers, mapping) if mapping else [""] * len(headers)
    meanings = tuple(_meaning(header, target, kind) for header, target in zip(headers, targets, strict=True))
    if kind == "manifests" and fewest is None:  # gallons are fuel, until the cells show that they are binder
        meanings = tuple(
            None if each and dimension(each.unit) == "volume" and each.rank != MAPPED else each for each in meanings
        )
    known = [meaning for meaning in meanings if meaning]
    firm = {meaning.field for meaning in known if not meaning.loose}
    names = {meaning.field for meaning in known}
    covered, required = _covered(names), _required(kind)
    needed = required - _OFTEN_ABSENT
    whole = len(known) == sum(map(bool, headers)) and required <= covered
    enough = len(firm) >= 2 and firm - _COMMON and 2 * len(needed & covered) >= len(needed)
    if KINDS[kind].dates is None:  # a list of jobs asks for so little that anything with a job column would pass
        enough = (enough and 2 * len(known) >= sum(map(bool, headers))) or len(firm - _COMMON) > 1
    if kind == "shutdowns":  # a log of stoppages must not pass for one
        enough = False
    if not (whole and firm) and not enough and not (fewest is not None and len(firm) >= fewest):
        return None
    canonical = {meaning.field for meaning in known if meaning.rank <= 0}
    energies = any(meaning.item in ENERGIES for meaning in known)
    score = len(names) + len(firm) + len(required & covered) - len(needed - covered) + len(canonical) / 2 + energies
    dismissed = frozenset(at for at, target in enumerate(targets) if target == IGNORE)
    return Layout(kind, headers, meanings, dismissed, score)
