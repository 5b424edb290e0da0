"""Spellings of units. Those that mean different things to different people, such as MBtu, are left out."""

import re

from schemas.spellings import by_key, key
from schemas.spellings.edition import cached, revised

TON = "ton"  # short or metric, as the project's `ton` setting says

_UNITS = {
    TON: "tons, tn, tns, tonnage, net ton, net tons",
    "t": "tonne, tonnes, metric ton, metric tons, metric tonne, metric tonnes, mt, tons metric, ton metric",
    "short_ton": "short tons, us ton, us tons, st, sh tn, ston, tons us, ton us, tons short, ton short",
    "kg": "kgs, kilo, kilos, kilogram, kilograms",
    "lb": "lbs, pound, pounds",
    "mi": "mile, miles, mileage",
    "km": "kms, kilometre, kilometres, kilometer, kilometers",
    "m": "metre, metres",
    "ft": "feet, foot",
    "C": "deg c, degrees c, celsius, centigrade",
    "F": "deg f, degrees f, fahrenheit",
    "Wh": "watt hours, watt hour",
    "kWh": "kwhs, kwhr, kilowatt hour, kilowatt hours, thousand watt hours, real energy in kilowatt hours",
    "MWh": "megawatt hour, megawatt hours, million watt hours",
    "therm": "therms, thm, thms, th",
    "Dth": "dekatherm, dekatherms, decatherm, decatherms, dkt, dths",
    "MMBtu": "mmbtus, million btu, million btu/dekatherm",
    "kBtu": "kbtus, thousand btu",
    "GJ": "gigajoule, gigajoules",
    "MJ": "megajoule, megajoules",
    "m3": "cubic metre, cubic metres, cubic meter, cubic meters, cu m, sm3",
    "scf": "cf, ft3, cu ft, cubic feet, cubic foot",
    "ccf": "ccfs, hcf, hundred cubic feet, 100 cubic feet",
    "Mcf": "kcf, mscf, thousand cubic feet",
    "L": "litre, litres, liter, liters, ltr, ltrs | lt, li, lts",
    "gal": "gals, gallon, gallons, us gal, us gallon, us gallons, gallons us, gal us | ga, gl, gln, usg",
    "imp_gal": "| imp gals, imp gallon, imp gallons, imperial gal, imperial gals, imperial gallon, imperial gallons, "
    "uk gal, uk gallon, uk gallons, gal uk, gallons uk, gal imp, gallons imp, gallons imperial, gal imperial, igal, "
    "ig, canadian gallons",
    "h": "hr, hrs, hour, hours",
    "pct": "%",
    "hp": "horsepower, bhp",
    "mph": "mi/h, miles per hour",
    "pcf": "lb/ft3, lbs/ft3, lb/cf, lb/cu ft",
    "in": "inch, inches",
}


@cached
def _by_key() -> dict[str, str]:
    return by_key(_UNITS)


@cached
def unit_named(text: str) -> str | None:
    """The unit that `text` spells. A capital T is a ton of either sort; a small t is a tonne."""
    if text.strip(" .()[]") == "T":
        return TON
    if revised():
        text = re.sub(r"^(USD|CAD|\$) ?/", "", text)  # a fuel card's "USD/Gallons"
    if explained := re.fullmatch(r"[^()]+\((.+ .+)\)", text):  # "MCF (million cubic feet)": the words decide
        return _by_key().get(key(explained[1]))
    return _by_key().get(key(text))
