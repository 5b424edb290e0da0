"""Finding the header below any titles, where it may take two rows."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from readers import limits
from readers.grid import Grid, Unreadable, is_timed
from readers.options import Options
from readers.questions import which_kind
from readers.tables.headers import dimension, kinds, meaning_of
from readers.tables.layout import Layout, lacks, layouts
from schemas.fields import Field
from schemas.kinds import KINDS
from schemas.spellings import words
from schemas.spellings.edition import revised
from schemas.spellings.units import unit_named
from schemas.spellings.values import NOT_FUEL, word_among
from schemas.vocabulary import FUELS, LOADS

_FIGURE = re.compile(r"[-+$(]?\d[-\d.,/: TZ+)]*")
_SALES = ("manifests", "utility_bills", "production", "equipment_logs")
Line = tuple[str, ...]


@dataclass(frozen=True)
class Header:
    layout: Layout
    first: int  # indexes into the grid
    last: int


def figures_in(line: Line) -> int:
    return sum(bool(_FIGURE.fullmatch(cell)) for cell in line)


def candidates(line: Line, options: Options) -> list[Layout]:
    own = options.under(line)
    surely = own is not options and bool(own.kind)
    if not surely and 3 * figures_in(line) >= sum(map(bool, line)):
        return []
    return layouts(line, own.columns, own.kind, surely)


def find_header(grid: Grid, start: int, options: Options) -> Header | None:
    """The first row that reads as a header, unless one just below it reads better."""
    best: tuple[list[Layout], int, int] | None = None
    stop = min(len(grid), start + limits.MAX_HEADER_ROW)
    above: Line = ()
    for at in range(start, stop):
        line = grid.line(at)
        if best and (at > best[2] + 3 or 3 * figures_in(line) >= max(sum(map(bool, line)), 6)):
            break
        forms = [(line, at)]
        if any(above) and any(line) and not figures_in(line) and (any(above[2:]) or len(above) == 2):
            forms.append((_with_units(above, line) or _under_groups(above, line), at - 1))
        for headers, first in forms:
            found = candidates(headers, options)
            units_row = first < at and _with_units(above, line)
            if found and (not best or _merit(found) > _merit(best[0]) or (units_row and best[2] == first)):
                best = found, first, at
        above = line
    return best and Header(_settle(best[0], grid, best[2], options), best[1], best[2])


def _merit(found: list[Layout]) -> float:
    known = [meaning for meaning in found[0].meanings if meaning]
    return len({meaning.field for meaning in known}) + sum(bool(meaning.unit) for meaning in known) / 100


def _with_units(names: Line, units: Line) -> Line:
    given = [cell.strip("[]()- ") for cell in units]
    known = [unit for unit in given if unit and unit_named(unit)]
    if any(unit and not name for name, unit in zip(names, given, strict=True)) or 2 * len(known) < sum(
        map(bool, given)
    ):
        return ()
    bare = [name.removesuffix(f" ({unit})") if revised() else name for name, unit in zip(names, given, strict=True)]
    return tuple(
        f"{name} ({unit})" if unit and not (unit_named(unit) is None and _is_known(name, "date")) else name
        for name, unit in zip(bare, given, strict=True)
    )


def _is_known(header: str, field: str | None = None) -> bool:
    return any((meaning := meaning_of(header, kind)) and field in (None, meaning.field) for kind in kinds())


def _under_groups(groups: Line, names: Line) -> Line:
    """A merged cell over several columns is held in the first of them."""
    joined, group = [], ""
    for own, name in zip(groups, names, strict=True):
        group = own or group
        forms = (f"{group} {name}", f"{name} {group}") if name and group else ()
        joined.append(next(filter(_is_known, forms), name or own))
    return tuple(joined)


def _settle(found: list[Layout], grid: Grid, last: int, options: Options) -> Layout:
    """Between close scores the cells decide: tickets for diesel are bills, and tickets for stone are manifests."""
    told = bool(options.under(found[0].headers).kind) or not revised()
    sample = grid.take(np.arange(last + 1, min(len(grid), last + 200)))
    layout = _likeliest(found, sample, int(grid.rows[last]), options, told=told)
    if not told and _is_in_doubt(layout, sample):
        message = (
            f"The headers are nearest to {layout.kind}, and lack too much to be sure. Say what the table lists: set "
            "kind in a [[reading.files]] rule."
        )
        question = which_kind(options.file, grid.sheet, layout.headers)
        raise Unreadable(message, int(grid.rows[last]), rule="unknown_kind", question=question)
    return layout


def _is_in_doubt(layout: Layout, sample: Grid) -> bool:
    """Questions about its columns would be idle, if it were of another kind. Nor would a mere check block for them."""
    kind, lacking = KINDS[layout.kind], lacks(layout)
    if not kind.feeds_credit:
        return "date" in lacking and kind.name == "meter_readings"
    return len(lacking) > 1 and kind.name == "manifests" and _borne_out(layout, sample) < 1


def _likeliest(found: list[Layout], sample: Grid, row: int, options: Options, *, told: bool) -> Layout:
    if not told and found[0].kind == "meter_readings" and is_timed(sample):  # interval data, as a register
        return layouts(found[0].headers, options.under(found[0].headers).columns, "utility_bills", True)[0]
    if not told and found[0].kind in _SALES and (shown := _by_product(found[0], sample, options)):
        return shown
    if len(found) == 1:
        return found[0]
    scores = sorted(
        ((layout.score + 3 * _borne_out(layout, sample), at) for at, layout in enumerate(found)), reverse=True
    )
    if scores[0][0] == scores[1][0]:
        kinds = " or ".join(found[at].kind for _, at in scores[:2])
        message = f"The headers fit {kinds} equally. Say which: set kind in a [[reading.files]] rule."
        question = which_kind(options.file, sample.sheet, found[0].headers, (found[at].kind for _, at in scores))
        raise Unreadable(message, row, rule="unknown_kind", question=question)
    return found[scores[0][1]]


def _by_product(likeliest: Layout, sample: Grid, options: Options) -> Layout | None:
    """Whatever the other headers suggest, a list of sales of fuel is bills, and one of binder or stone is tickets."""

    def items(layout: Layout) -> list[int]:
        return [at for at, each in enumerate(layout.meanings) if each and each.field == KINDS[layout.kind].item]

    def is_fuel(text: str) -> object:
        return word_among(text, FUELS) or NOT_FUEL.fullmatch(" ".join(words(text)))

    own = items(likeliest)
    if likeliest.kind == "equipment_logs":
        if any(each and each.field.endswith("hours") for each in likeliest.meanings):
            return None
        own = []
    rivals = [("utility_bills", is_fuel)]
    if likeliest.kind in ("manifests", "utility_bills"):
        rivals.append(("manifests", lambda text: word_among(text, LOADS) not in (None, "water")))
    for kind, is_its in rivals if len(sample) else ():
        for layout in layouts(
            likeliest.headers, options.under(likeliest.headers).columns, kind, kind == "utility_bills"
        ):
            if any(sample.columns[at].test(is_its).mean() > 0.5 for at in items(layout) if at in own or not own):
                return layout
    return None


def _borne_out(layout: Layout, sample: Grid) -> float:
    """How much of the item column, and of the unit column, this kind understands."""
    kind = KINDS[layout.kind]

    def share(name: str | None, known: Callable[[str, Field], object]) -> float:
        found = [at for at, meaning in enumerate(layout.meanings) if meaning and meaning.field == name]
        if not (name and found and len(sample) and (field := kind.field(name)).choices):
            return 0.5
        return max(float(sample.columns[at].test(lambda text: known(text, field)).mean()) for at in found)

    items = share(kind.item, lambda text, field: word_among(text, field.choices))
    return items + share("unit", lambda text, field: dimension(unit_named(text)) in map(dimension, field.choices))
