"""A metered bill to a proposal for each supply, or for each meter where each has its own readings."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from readers.documents import lessons, periods, wording
from readers.documents.charts import decorations
from readers.documents.days import Calendar, month_named
from readers.documents.estimates import estimate_marks
from readers.documents.figures import Figure, figures, priced
from readers.documents.layout import Token, distance
from readers.documents.periods import Period
from readers.documents.proposal import Proposal, names, shown
from readers.documents.readings import Register, registers
from readers.documents.supplies import ELECTRIC, Supplies
from readers.documents.use import Use, choose_use
from schemas.units import UNITS

_GAS_KJ_PER_LITRE = (26, 48)  # wide enough for a plant at altitude
_LEAST_FOR_A_SECOND_SUPPLY = 1.5


class Bill:
    def __init__(self, tokens: Sequence[Token], calendar: Calendar, places: Collection[str]) -> None:
        self._tokens, self._calendar, self._places = tokens, calendar, places
        self._supplies, self._told = Supplies(tokens), periods.tellings(calendar)
        drawn = set(decorations(tokens))
        found = [figure for figure in figures(tokens) if figure.token not in drawn]
        self._registers = registers([token for token in tokens if token not in drawn], found)
        readings = {token for each in self._registers for token in (each.previous, each.present, *each.factors)}
        self._meters = [token for token in names(tokens, wording.METER, 4) if token not in readings]
        found = [figure for figure in found if figure.token not in readings and figure.token not in self._meters]
        found += [each.use for each in self._registers if each.use not in found]
        found = self._off_small_print(found)
        units = {
            figure.value: figure.unit for figure in found if figure.token.unit and figure.value and figure.weight >= 1
        }
        self._energy: dict[Figure, str] = {}
        for figure in found:
            figure.unit = figure.unit or units.get(figure.value) or self._supplies.likely_unit(figure.token)
            if energy := self._supplies.energy(figure.token, figure.unit):
                self._energy[figure] = energy
        self._is_mixed = False

    def _off_small_print(self, found: list[Figure]) -> list[Figure]:
        """A page with no period, meter, priced line or stated use holds only examples."""
        signs = [*self._meters, *(each.present for each in self._registers)]
        signs += [period.tokens[0] for period in self._told if period.score >= 3]
        told = (each.token for each in found if each.weight >= 1)
        signs += [token for token in told if priced(token) or wording.USE.search(token.name)]
        pages = {token.place[0] for token in signs}
        return [each for each in found if each.token.place[0] in pages or not pages]

    def proposals(self) -> Iterator[Proposal]:
        chosen = {energy: uses for energy in sorted(set(self._energy.values())) if (uses := self._uses(energy))}
        scores = {energy: max(use.score for use in uses) for energy, uses in chosen.items()}
        billed = [each for each in chosen if scores[each] >= min(_LEAST_FOR_A_SECOND_SUPPLY, max(scores.values()))]
        self._is_mixed = len(billed) > 1
        for energy in billed:
            yield from self._for_each_meter(energy, chosen[energy])
        named = self._supplies.named or {energy for each, energy in self._energy.items() if each.weight}
        if not chosen and len(named) == 1 and "water" not in named:
            proposal = self._proposal(min(named), None, None)
            yield from [proposal] if any(each.score >= 4 for each in self._told) else []

    def _uses(self, energy: str) -> list[Use]:
        """The use in each unit that tells it. Gas is billed by its energy, so that goes before its volume."""
        period = next(iter(self._periods(energy)), None)

        def favoured(figure: Figure) -> float:
            if lessons.place_of(figure.token) in self._places:
                return lessons.WEIGHT
            if not period or figure.is_aside or figure.is_reading or figure.token.phrase.is_prose:
                return 0
            days = {self._calendar.nearest(token) for token in figure.token.row if token.kind == "date"}
            in_its_month = figure.in_history and month_named(
                [*figure.token.before[:3], *figure.token.heading_tokens]
            ) == period.end.replace(day=1)
            return 2.0 * (days in ({period.end}, {period.start, period.end})) or float(in_its_month)

        by_unit: dict[str | None, list[Figure]] = defaultdict(list)
        for figure in (figure for figure, own in self._energy.items() if own == energy):
            by_unit[figure.unit].append(figure)
        live = [each for each in self._registers if not each.use.is_aside]
        found = (
            choose_use(own, [each for each in live if each.use in own], self._meter_of, favoured)
            for own in by_unit.values()
        )
        uses = sorted(filter(None, found), key=lambda use: -use.score)
        uses[1:] = [use for use in uses[1:] if _same_gas(uses[0], use)]
        return sorted(uses, key=lambda use: bool(use.rivals) or UNITS[use.unit].dimension != "energy")

    def _meter_of(self, token: Token) -> Token | None:
        """In its row, else the last before it, else the next after it."""

        def remoteness(meter: Token) -> float:
            return -1 if meter in token.row else distance(token, meter) + 30 * (meter.place[:2] > token.place[:2])

        return min(self._meters, key=remoteness, default=None)

    def _periods(self, energy: str, near: Token | None = None) -> list[Period]:
        def favoured(token: Token) -> float:
            supply = self._supplies.at(token) if len(self._supplies.named) > 1 else None
            own = 0 if supply is None else 0.5 if supply == energy else -1.5
            beside = 0 if not near else 2 if near in token.row else near.place[0] == token.place[0] and self._is_mixed
            return own + beside + lessons.WEIGHT * (lessons.place_of(token) in self._places)

        return periods.ranked(self._told, self._calendar, favoured)

    def _for_each_meter(self, energy: str, uses: list[Use]) -> Iterator[Proposal]:
        use = uses[0]
        by_meter: dict[str, list[Register]] = defaultdict(list)
        for register in use.registers:
            meter = self._meter_of(register.present)
            by_meter[meter.text if meter else ""].append(register)
        if len(by_meter) < 2 or use.rivals:
            anchor = next((each.registers[0].present for each in uses if each.registers), use.tokens[0])
            proposal = self._proposal(energy, use, anchor)
            proposal.also = {other.unit: other.value for other in uses[1:]}
            if not any(each.checks for each in uses):
                self._doubt(proposal, use)
            elif use.unit in ELECTRIC and (unused := self._unused_multiplier(use)):
                proposal.doubts.append(
                    f"The readings are not multiplied by {unused.text}. Check whether they should be."
                )
            yield proposal
            return
        for own in by_meter.values():
            value = round(sum(register.use.value for register in own), 6)
            checks = [*map(str, own), f"The bill's {len(by_meter)} meters come to {shown(use.value)} {use.unit}."]
            part = Use(value, use.unit, [register.use.token for register in own], use.score, checks, own)
            yield self._proposal(energy, part, own[0].present, only=own)

    def _proposal(self, energy: str, use: Use | None, anchor: Token | None, only: Sequence[Register] = ()) -> Proposal:
        page = (use.tokens[0] if use else self._tokens[0]).place[0]
        blank = dict.fromkeys(("meter", "start", "end", "quantity", "unit"))
        proposal = Proposal("utility_bills", page, {"energy": energy, **blank, "estimated": False})
        _put_use(proposal, use)
        _put_period(proposal, self._periods(energy, anchor))
        if anchor:
            meter = self._meter_of(anchor)
            is_near = meter and meter.place[0] == anchor.place[0] and self._supplies.at(meter) == energy
            is_own = meter and (not self._is_mixed or meter in anchor.row or is_near)
            proposal.put_name("meter", meter if is_own else None)
            invoices = names(self._tokens, wording.INVOICE)
            proposal.put_name("invoice", min(invoices, key=lambda token: distance(anchor, token), default=None))
        for mark in estimate_marks(self._tokens, self._registers):
            nearest = min(self._registers, key=lambda each: distance(mark, each.present), default=None)
            if nearest and distance(mark, nearest.present) < 4:
                is_marked = nearest in only if only else self._energy.get(nearest.use) == energy
            else:
                is_marked = not self._is_mixed or self._supplies.at(mark) in (None, energy)
            if is_marked:
                proposal.put("estimated", True, [mark])
        return proposal

    def _unused_multiplier(self, use: Use) -> Token | None:
        if not use.registers or not use.value or any(each.factors for each in self._registers):
            return None
        named = (each for each in self._tokens if each.kind == "number" and re.search(r"mult\w*$", each.name))
        return next((each for each in named if each.text.isdecimal() and each.value not in (0, 1, use.value)), None)

    def _doubt(self, proposal: Proposal, use: Use) -> None:
        if not use.rivals:
            proposal.doubt_if_faint("quantity", use.tokens)
        if not use.is_sure and not use.rivals:
            proposal.doubts.append("Nothing else on the bill bears the quantity out. Check that it is the use.")


def _same_gas(one: Use, other: Use) -> bool:
    sizes = {UNITS[use.unit].dimension: use.value * UNITS[use.unit].size for use in (one, other) if use.value}
    return len(sizes) == 2 and _GAS_KJ_PER_LITRE[0] <= sizes["energy"] / sizes["volume"] <= _GAS_KJ_PER_LITRE[1]


def _put_use(proposal: Proposal, use: Use | None) -> None:
    if use is None:
        proposal.doubts.append("The quantity used was not found.")
        return
    proposal.put("unit", use.unit, [token.unit for token in use.tokens[:1] if token.unit])
    if use.rivals:
        values = " or ".join(shown(value) for value in (use.value, *use.rivals))
        proposal.doubts.append(f"The quantity could be {values}.")
    else:
        proposal.put("quantity", use.value, use.tokens)
        proposal.checks += use.checks
        if use.larger:
            proposal.doubts.append(
                f"The bill also tells of {shown(use.larger)} {use.unit}. Check that it is not the use."
            )


def _put_period(proposal: Proposal, ranked: Sequence[Period]) -> None:
    if not ranked:
        proposal.doubts.append("The first and last days of the period were not found, or could be read two ways.")
    elif close := periods.rivals(ranked):
        spans = " or ".join(f"{period.start} to {period.end}" for period in (ranked[0], *close[:2]))
        proposal.doubts.append(f"The period could be {spans}.")
    else:
        period = ranked[0]
        proposal.put("start", period.start.isoformat(), period.tokens[:1])
        proposal.put("end", period.end.isoformat(), period.tokens[1:])
        proposal.doubts += period.doubts
        proposal.doubt_if_faint("period", period.tokens)
