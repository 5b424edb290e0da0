"""A metered bill to a proposal for each supply, or for each meter where each has its own readings."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from readers.documents import lessons, wording
from readers.documents.days import Calendar, Period, rivals
from readers.documents.figures import Figure, figures, supply_at, supply_mentions
from readers.documents.layout import Token, distance
from readers.documents.proposal import Proposal, names, shown
from readers.documents.readings import Register, estimate_marks, registers
from readers.documents.use import SURE, Use, choose_use
from schemas.units import UNITS

_ELECTRIC = ("kWh", "MWh")
_GAS = ("therm", "Dth", "MMBtu", "GJ", "MJ", "ccf", "Mcf", "m3")
_GAS_KJ_PER_LITRE = (26, 48)  # wide enough for a plant at altitude


class Bill:
    def __init__(self, tokens: Sequence[Token], calendar: Calendar, places: Collection[str]) -> None:
        self._tokens, self._calendar, self._places = tokens, calendar, places
        self._mentions = supply_mentions(tokens)
        self._figures = figures(tokens)
        self._all_registers = registers(tokens, self._figures)
        self._meters = names(tokens, wording.METER, 4)
        readings = {token for each in self._all_registers for token in (each.previous, each.present, *each.factors)}
        self._meters = [token for token in self._meters if token not in readings]
        self._figures = [
            figure for figure in self._figures if figure.token not in readings and figure.token not in self._meters
        ]
        self._registers = [each for each in self._all_registers if not each.use.is_aside]
        self._figures += [each.use for each in self._registers if each.use not in self._figures]
        for figure in [figure for figure in self._figures if not figure.unit]:
            figure.unit = self._likely_unit(figure)

    def proposals(self) -> Iterator[Proposal]:
        by_energy: dict[str, dict[str | None, list[Figure]]] = defaultdict(lambda: defaultdict(list))
        for figure in self._figures:
            if energy := self._energy(figure):
                by_energy[energy][figure.unit].append(figure)
        chosen = {energy: self._use(energy, by_unit) for energy, by_unit in sorted(by_energy.items())}
        strongest = max((uses[0].score for uses in chosen.values() if uses), default=0)
        for energy, uses in chosen.items():
            if uses and (uses[0].score >= 1.5 or uses[0].score == strongest):
                yield from self._for_each_meter(energy, uses)
        if not strongest and self._periods(None) and (energy := self._only_supply):
            yield self._proposal(energy, None, None)

    @cached_property
    def _only_supply(self) -> str | None:
        supplies = {supply for _, supply in self._mentions}
        return next(iter(supplies)) if len(supplies) == 1 and "water" not in supplies else None

    def _likely_unit(self, figure: Figure) -> str | None:
        """That of the same number elsewhere, else the nearest that is printed in its part of the bill."""
        same = [each for each in self._figures if each.value == figure.value and each.token.unit]
        if same:
            return min(same, key=lambda each: distance(figure.token, each.token)).unit
        supply = supply_at(figure.token, self._mentions)
        allowed = {"electricity": _ELECTRIC, "natural_gas": _GAS, "water": ()}.get(supply or "", _ELECTRIC + _GAS)
        units = [token for token in self._tokens if token.kind == "unit" and token.value in allowed]
        nearest = min(units, key=lambda token: distance(figure.token, token), default=None)
        return nearest.value if nearest else "kWh" if supply == "electricity" else None

    @cached_property
    def _words(self) -> str:
        return " ".join(phrase.said for phrase in dict.fromkeys(token.phrase for token in self._tokens))

    def _energy(self, figure: Figure) -> str | None:
        if figure.unit in _ELECTRIC:
            is_gas = wording.GAS_IN_KWH.search(self._words) and supply_at(figure.token, self._mentions) != "electricity"
            return "natural_gas" if is_gas else "electricity"
        if figure.unit in ("ccf", "Mcf", "m3"):  # water is sold by these too
            supply = supply_at(figure.token, [each for each in self._mentions if each[1] != "electricity"])
            is_water = supply == "water" or (
                wording.SUPPLIES["water"].search(self._words)
                and not wording.SUPPLIES["natural_gas"].search(self._words)
                and "therm" not in self._words
            )
            return None if is_water else "natural_gas"
        if figure.unit is None:
            supply = supply_at(figure.token, self._mentions)
            return supply if supply != "water" and any(each.use is figure for each in self._registers) else None
        return "natural_gas" if figure.unit in _GAS else None

    def _use(self, energy: str, by_unit: dict[str | None, list[Figure]]) -> list[Use]:
        """The use in each unit that tells it, best first. Gas is billed by its energy, so that goes before volume."""
        periods = self._periods(energy)
        ends = {periods[0].end} if periods else set()

        def favoured(figure: Figure) -> float:
            if lessons.place_of(figure.token) in self._places:
                return lessons.WEIGHT
            days = [self._calendar.nearest(token) for token in figure.token.row if token.kind == "date"]
            return 2.0 * bool(
                not figure.is_aside
                and not figure.is_reading
                and ends.intersection(days)
                and not figure.token.phrase.is_prose
                and not (len(days) > 1 and periods[0].start not in days)
            )

        found = (
            choose_use(own, [each for each in self._registers if each.use in own], self._meter_of, favoured)
            for own in by_unit.values()
        )
        uses = sorted(filter(None, found), key=lambda use: -use.score)
        same = [use for use in uses[1:] if _same_gas(uses[0], use)]
        return sorted(
            [*uses[:1], *same],
            key=lambda use: bool(use.rivals) or not use.unit or UNITS[use.unit].dimension != "energy",
        )

    def _meter_of(self, token: Token) -> Token | None:
        """In its row, else the last before it, else the next after it."""

        def remoteness(meter: Token) -> float:
            if meter in token.row:
                return -1
            return distance(token, meter) + 30 * (meter.place[:2] > token.place[:2])

        return min(self._meters, key=remoteness, default=None)

    def _periods(self, energy: str | None, near: Token | None = None) -> list[Period]:
        several = {"electricity", "natural_gas", "water"} & {supply for _, supply in self._mentions}

        def favoured(token: Token) -> float:
            supply = supply_at(token, self._mentions) if len(several) > 1 and energy else None
            own = 0 if supply is None else 0.5 if supply == energy else -1.5
            beside = 2 * bool(near and near in token.row)
            return own + beside + lessons.WEIGHT * (lessons.place_of(token) in self._places)

        return self._calendar.periods(favoured)

    def _for_each_meter(self, energy: str, uses: list[Use]) -> Iterator[Proposal]:
        use = uses[0]
        by_meter: dict[str, list[Register]] = defaultdict(list)
        for register in use.registers:
            meter = self._meter_of(register.present)
            by_meter[meter.text if meter else ""].append(register)
        if len(by_meter) < 2 or use.rivals:
            anchor = next((each.registers[0].present for each in uses if each.registers), use.tokens[0])
            proposal = self._proposal(energy, use, anchor)
            proposal.also = {other.unit: other.value for other in uses[1:] if other.unit}
            yield proposal
            return
        for own in by_meter.values():
            value = round(sum(register.use.value for register in own), 6)
            checks = [*map(str, own), f"The bill's {len(by_meter)} meters come to {shown(use.value)} {use.unit}."]
            part = Use(value, use.unit, [register.use.token for register in own], use.score, checks, own)
            yield self._proposal(energy, part, own[0].present, one_of_several=True)

    def _proposal(self, energy: str, use: Use | None, anchor: Token | None, one_of_several: bool = False) -> Proposal:
        page = (use.tokens[0] if use else self._tokens[0]).place[0]
        blank = dict.fromkeys(("meter", "start", "end", "quantity", "unit"))
        proposal = Proposal("utility_bills", page, {"energy": energy, **blank, "estimated": False})
        _put_use(proposal, use)
        _put_period(proposal, self._periods(energy, anchor))
        if anchor:
            meter = self._meter_of(anchor)
            supplies = {supply_at(token, self._mentions) for token in (meter, anchor) if token}
            proposal.put_name(
                "meter",
                meter
                if len(supplies - {None}) < 2 or len({each.text for each in self._meters}) == 1 == len(self._energies)
                else None,
            )
            invoices = names(self._tokens, wording.INVOICE)
            proposal.put_name("invoice", min(invoices, key=lambda token: distance(anchor, token), default=None))
        for mark in estimate_marks(self._tokens, self._all_registers):
            if self._marks(mark, energy, use.registers if use and one_of_several else None):
                proposal.put("estimated", True, [mark])
        return proposal

    @cached_property
    def _energies(self) -> set[str | None]:
        return {self._energy(figure) for figure in self._figures if figure.weight >= 1 and figure.unit}

    def _marks(self, mark: Token, energy: str, only: list[Register] | None) -> bool:
        nearest = min(self._all_registers, key=lambda each: distance(mark, each.present), default=None)
        if nearest and distance(mark, nearest.present) < 4:
            return nearest in only if only else self._energy(nearest.use) == energy
        return len(self._energies) < 2 or supply_at(mark, self._mentions) in (None, energy)


def _same_gas(one: Use, other: Use) -> bool:
    if not one.unit or not other.unit or not one.value * other.value:
        return False
    sizes = {UNITS[use.unit or ""].dimension: use.value * UNITS[use.unit or ""].size for use in (one, other)}
    return len(sizes) == 2 and _GAS_KJ_PER_LITRE[0] <= sizes["energy"] / sizes["volume"] <= _GAS_KJ_PER_LITRE[1]


def _put_use(proposal: Proposal, use: Use | None) -> None:
    if use is None:
        proposal.doubts.append("The quantity used was not found.")
        return
    proposal.put("unit", use.unit, [token.unit for token in use.tokens[:1] if token.unit])
    if use.rivals:
        values = " or ".join(shown(value) for value in (use.value, *use.rivals))
        proposal.doubts.append(f"The quantity could be {values}. Type the period's use.")
        return
    proposal.put("quantity", use.value, use.tokens)
    proposal.checks += use.checks
    if not use.checks:
        proposal.doubt_if_faint("quantity", use.tokens)
        if use.score < SURE:
            proposal.doubts.append(
                "Nothing else on the bill bears the quantity out. Check that it is the period's use."
            )


def _put_period(proposal: Proposal, periods: Sequence[Period]) -> None:
    if not periods:
        proposal.doubts.append("The first and last days of the period were not found, or could be read two ways.")
    elif close := rivals(periods):
        spans = " or ".join(f"{period.start} to {period.end}" for period in (periods[0], *close[:2]))
        proposal.doubts.append(f"The period could be {spans}.")
    else:
        period = periods[0]
        proposal.put("start", period.start.isoformat(), period.tokens[:1])
        proposal.put("end", period.end.isoformat(), period.tokens[1:])
        proposal.doubts += period.doubts
        proposal.doubt_if_faint("period", period.tokens)
