"""Which of a bill's figures is the use. Labels, readings, prices and sums each vote, and a close vote gives a blank."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from readers.documents.figures import Figure
from readers.documents.layout import Token
from readers.documents.phrases import gap
from readers.documents.proposal import shown
from readers.documents.readings import Register

_BY_READINGS = 5
_BY_SUM = 2
_BY_LESSON = 8
_CLEAR_LEAD = 1
_SURE = 4
_SURE_IF_ALONE = 2.5
_MOST_PARTS = 8
MeterOf = Callable[[Token], Token | None]


@dataclass
class Use:
    value: float
    unit: str
    tokens: list[Token]
    score: float = 0
    checks: list[str] = field(default_factory=list)
    registers: list[Register] = field(default_factory=list)
    is_part: bool = False
    is_alone: bool = False
    rivals: list[float] = field(default_factory=list)  # too close to call
    larger: float | None = None  # also told as the use, so a meter may have been missed

    @property
    def is_sure(self) -> bool:
        return self.score >= (_SURE_IF_ALONE if self.is_alone else _SURE)


def choose_use(
    figures: Sequence[Figure], registers: Sequence[Register], meter_of: MeterOf, favoured: Callable[[Figure], float]
) -> Use | None:
    """Among figures of one unit."""
    uses = _by_labels(figures, favoured)
    unit = str(figures[0].unit)
    for register in registers:
        use = uses.setdefault(_key(register.use.value), Use(register.use.value, unit, [register.use.token]))
        use.score += 0 if use.registers else _BY_READINGS
        use.checks, use.registers = [str(register)], [register]
    metered = _counted(registers, uses, meter_of)
    for parts, may_be_unprinted in _sums(figures, metered):
        _add_up(uses, parts, may_be_unprinted, metered)
    for register in registers:
        if (
            metered
            and all(register.use.value != each.use.value for each in metered)
            and register.use.value < sum(each.use.value for each in metered) - 0.5
            and register.use.band
        ):
            uses[_key(register.use.value)].is_part = True
    for figure in figures:
        if favoured(figure) >= _BY_LESSON:
            uses[_key(figure.value)].is_part = False
    ranked = sorted((use for use in uses.values() if not use.is_part and use.score >= 1), key=lambda use: -use.score)
    ranked = [use for use in ranked if use.value or use.registers or len(ranked) == 1]
    if not ranked:
        return None
    best = ranked[0]
    best.is_alone = len(ranked) == 1
    best.rivals = [
        use.value for use in ranked[1:4] if best.score - use.score < _CLEAR_LEAD and abs(use.value - best.value) >= 1
    ]
    own = [figure for figure in figures if _key(figure.value) == _key(best.value) and figure.weight >= 1]
    if own and all(figure.band for figure in own) and len(best.checks) < 2:  # one band is not the whole
        others = {each.value for each in figures if each.band and each.weight and each.value not in (0, best.value)}
        best.rivals = best.rivals or ([best.value + sum(others)] if others and max(others) > best.value else [])
    best.larger = next((use.value for use in ranked if use.value > best.value + 1 and use.score >= _SURE), None)
    if best.larger and best.value and not best.larger % best.value:  # perhaps by a multiplier that was not made out
        best.rivals = best.rivals or [best.larger]
    return best


def _key(value: float) -> float:
    return round(value, 3)


def _by_labels(figures: Sequence[Figure], favoured: Callable[[Figure], float]) -> dict[float, Use]:
    told: dict[float, list[Figure]] = defaultdict(list)
    for figure in figures:
        told[_key(figure.value)].append(figure)
    uses = {}
    for value, tellings in told.items():
        first, *again = sorted(tellings, key=lambda figure: -figure.weight - favoured(figure))
        score = first.weight + favoured(first) + min(3, sum(min(figure.weight, 2.5) for figure in again) / 2)
        uses[value] = Use(first.value, str(first.unit), [first.token], score)
    return uses


def _counted(registers: Sequence[Register], uses: dict[float, Use], meter_of: MeterOf) -> list[Register]:
    """The registers that make up the whole: each meter's total, or else its time bands."""
    by_meter: dict[str | None, dict[float, Register]] = defaultdict(dict)
    once = {(register.previous.value, register.present.value): register for register in reversed(registers)}
    for register in sorted(once.values(), key=lambda register: register.use.token.place):
        meter = meter_of(register.present)
        by_meter[meter.text if meter else None].setdefault(register.use.value, register)
    counted = []
    for own in (list(each.values()) for each in by_meter.values()):
        total = sum(register.use.value for register in own)
        whole = [register for register in own if len(own) > 2 and abs(2 * register.use.value - total) < 1.01]
        if not whole and not (_key(total) in uses and uses[_key(total)].score >= 1):
            # Readings that run on into others are last month's.
            own = [
                register
                for register in own
                if all(register.present.value != each.previous.value for each in own if each is not register)
            ]
            whole = [register for register in own if not register.use.band]
        counted += whole or own
    return counted


def _sums(figures: Sequence[Figure], metered: Sequence[Register]) -> Iterator[tuple[list[Figure], bool]]:
    """Figures that may be the parts of a whole; and whether they surely are, so that no total need be printed."""
    live = sorted(
        (figure for figure in figures if figure.weight >= 1 and figure.value), key=lambda figure: figure.token.place
    )
    for at, first in enumerate(live):
        following = live[at : at + 4 * _MOST_PARTS]
        under = [figure for figure in following if gap(figure.token, first.token) < 0]
        for run in (following, under):
            for count in range(2, min(len(run), _MOST_PARTS) + 1):
                yield run[:count], False
    if len(metered) > 1:
        yield [register.use for register in metered], True
    elif not metered:
        yield from ((run, True) for run in _bands(live))


def _bands(figures: Sequence[Figure]) -> Iterator[list[Figure]]:
    """Runs of different bands. A band that comes again starts the next telling, as supply follows delivery."""
    run: list[Figure] = []
    for figure in figures:
        if not figure.part:
            continue
        again = any(figure.part == each.part and (figure.band != "next" or figure.value == each.value) for each in run)
        if again and run[-1].value == figure.value:
            continue
        if again or (run and figure.band == "first"):
            yield from [run] * (len(run) > 1)
            run = []
        run.append(figure)
    yield from [run] * (len(run) > 1)


def _add_up(uses: dict[float, Use], parts: list[Figure], surely: bool, metered: Sequence[Register]) -> None:
    total = sum(part.value for part in parts)
    if surely and len(parts) > 3 and not metered and any(part.value * 2 == total for part in parts):  # their total
        parts, total = [part for part in parts if part.value * 2 != total], total / 2
    slack = 1.01 if surely and total > 200 else 0.011  # bands are rounded one by one
    printed = [
        use
        for use in uses.values()
        if abs(use.value - total) <= slack
        and use.score >= (0.2 if surely else 1)
        and all(use.value != part.value for part in parts)
    ]
    whole = max(printed, key=lambda use: use.score, default=None)
    if not surely:
        if whole is None or len({part.value for part in parts}) == 1:
            return
        backed = [bool(uses[_key(part.value)].registers) for part in parts]
        if any(backed) and not all(backed) and not whole.registers and not all(part.band for part in parts):
            return  # by chance
    elif whole is None:
        if all(uses[_key(part.value)].is_part for part in parts):
            return
        whole = uses.setdefault(_key(total), Use(_key(total), str(parts[0].unit), [part.token for part in parts]))
    if parts == [register.use for register in metered]:
        whole.registers = list(metered)
        whole.checks = [*map(str, metered)]
    if not any(" + " in check for check in whole.checks):
        whole.score = max(whole.score, *(uses[_key(part.value)].score for part in parts)) + _BY_SUM
        whole.checks.append(f"{' + '.join(shown(part.value) for part in parts)} = {shown(total)}.")
    for part in parts:
        uses[_key(part.value)].is_part |= uses[_key(part.value)] is not whole  # the other meters may have stood still
