"""Whether a place on a bill is about electricity, gas or water."""

import re
from collections.abc import Collection, Sequence

from readers.documents import wording
from readers.documents.layout import Token, distance, phrases_of

ELECTRIC = ("kWh", "MWh")
GAS = ("therm", "Dth", "MMBtu", "GJ", "MJ", "ccf", "Mcf", "m3")
_ALSO_WATER = ("ccf", "Mcf", "m3")
_LONGEST_TITLE = 7  # words


class Supplies:
    def __init__(self, tokens: Sequence[Token]) -> None:
        phrases = phrases_of(tokens)
        self._words = " | ".join(phrase.said for phrase in phrases)
        self._units = [token for token in tokens if token.kind == "unit" and not token.phrase.is_prose]
        self._titles: dict[Token, str] = {}
        for phrase in phrases:
            named = [name for name, form in wording.SUPPLIES.items() if form.search(phrase.said)]
            is_title = len(phrase.said.split()) <= _LONGEST_TITLE and not re.search("heat|smell|leak", phrase.said)
            if len(named) == 1 and is_title:  # "Gas and Electric" is a company
                self._titles[phrase.tokens[0]] = named[0]
        self.named = set(self._titles.values())

    def at(self, token: Token, among: Collection[str] = wording.SUPPLIES) -> str | None:
        """By its own row, else by the last title before it."""
        titles = (each for each, supply in self._titles.items() if supply in among)
        earlier = [each for each in titles if each.place[:2] <= token.place[:2] or each in token.row]
        nearest = min(earlier, key=lambda each: distance(token, each) + 8 * (each.left > token.right), default=None)
        return self._titles[nearest] if nearest else None

    def energy(self, token: Token, unit: str | None) -> str | None:
        if unit in ELECTRIC:
            is_gas = wording.GAS_IN_KWH.search(self._words) and self.at(token) != "electricity"
            return "natural_gas" if is_gas else "electricity"
        if unit in _ALSO_WATER:
            has_gas = wording.SUPPLIES["natural_gas"].search(self._words) or "therm" in self._words
            only_water = wording.SUPPLIES["water"].search(self._words) and not has_gas
            return None if only_water or self.at(token, ("natural_gas", "water")) == "water" else "natural_gas"
        return "natural_gas" if unit in GAS else None

    def likely_unit(self, token: Token) -> str | None:
        """The nearest that is printed, of those that suit its part of the bill."""
        supply = self.at(token)
        suited = {"electricity": ELECTRIC, "natural_gas": GAS, "water": (), None: ELECTRIC + GAS}[supply]
        units = [each for each in self._units if each.value in suited and each.value != "MWh"]
        nearest = min(units, key=lambda each: distance(token, each), default=None)
        said = [supply] if supply else [name for name, form in wording.SUPPLIES.items() if form.search(self._words)]
        return nearest.value if nearest else "kWh" if said == ["electricity"] else None
