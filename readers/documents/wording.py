"""What bills call things, as patterns over lower-case words. English, with the commonest French, German and Spanish."""

import re
from difflib import get_close_matches
from functools import lru_cache


def _any(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{words})\b")


MONTHS = (
    "jan(?:uary|vier|v|uar)?|ene(?:ro)?",
    "feb(?:ruary|ruar|rero)?|fev(?:rier|r)?",
    "mar(?:ch|s|zo|z)?",
    "apr(?:il)?|avr(?:il)?|abr(?:il)?",
    "mayo?|mai",
    "june?|juin|juni|junio",
    "july?|juil(?:let)?|juli|julio",
    "aug(?:ust)?|aout|agosto",
    "sep(?:tember|tembre|tiembre|t)?",
    "oct(?:ober|obre|ubre)?|okt(?:ober)?",
    "nov(?:ember|embre|iembre)?",
    "dec(?:ember|embre)?|dez(?:ember)?|dic(?:iembre)?",
)
MONTH = _any("|".join(MONTHS))
OTHER = "other"  # a unit that measures no use: demand, reactive energy, days
UNITS = {
    OTHER: r"[kr]?kva?r?h|r?kvar?|kw(?![ -]?h)|mw|days?|jours|tage|dias|hours|hrs|mi|miles|km|cents?|psi|btu|watts?",
    "kWh": r"kw[ -]?hr?s?|kilowatt[ -]?hours?",
    "MWh": r"mwh",
    "therm": r"therms?|thms?",
    "Dth": r"dths?|de[ck]atherms?|dkt",
    "MMBtu": r"mmbtu",
    "GJ": r"gjs?|gigajoules?",
    "MJ": r"mj|megajoules?",
    "ccf": r"ccfs?|hcf|(?:100|hundred) cubic feet",
    "Mcf": r"mcf",
    "m3": r"m ?3|cubic met(?:er|re)s?|cu\.? ?m",
    "gal": r"gal(?:lon)?s?|usg",
    "L": r"lit(?:er|re|ro)s?|ltrs?|lts?",
    "lb": r"[l1i]bs?|pounds",
    "kg": r"kgs?",
    "t": r"tonnes?|metric tons?|mt",
    "ton": r"tons?|tns?",
}
UNITS_AFTER_A_NUMBER = {"g": "gal", "gl": "gal", "ga": "gal", "l": "L", "t": "ton"}

# The first that fits is taken.
FUELS = {
    OTHER: _any("def|adblue|exhaust fluid|additive|lube|lubricant|(?:motor|engine|hydraulic) oil|washer|antifreeze"),
    "recycled_oil": _any("rfo|(?:recycled|reclaimed|used|waste) (?:fuel )?oil"),
    "diesel": _any(r"\w*diesel|ulsd|dsl|dies|gasoil|gazole|hsd|derv"),
    "fuel_oil": _any("(?:fuel|heating|furnace|burner|htg|2) oil|heizol|mazout"),
    "propane": _any("propane|lpg|lp gas|autogas"),
    "gasoline": _any(r"gasoline|petrol|unl\w*|ulp|regular|reg|premium|prem|super|plus|midgrade|e ?10|essence|benzin"),
}
SUPPLIES = {
    "electricity": _any("electric(?:ity|al|ite|idad)?|elec|strom"),
    "natural_gas": _any("gas|gaz|erdgas"),
    "water": _any("(?:waste|storm)?water|sewer(?:age)?|sewage|irrigation|eau|wasser|agua"),
}
GAS_IN_KWH = _any("calorific|brennwert|coefficient de conversion")

USE = _any(
    "usage|used?|consumption|consumed|billed|billable|metered|energy|electricity|delivered|volume|quantity|qty|"
    r"units|supplied|consommation|\w*verbrauch|consumo"
)
WHOLE = _any(r"totale?|you used|you ve used|this (?:month|period|bill)|current|billed|combined|gesamt\w*")
# A figure that is not this period's use: by its row or column, and by the words of its own phrase.
ASIDE = _any(
    "averages?|avg|daily|(?:per|a|kwh|therms?|ccf|use|usage) day|last|previous(?:ly)?|prev|prior|ago|histor(?:y|ical)|"
    "annual(?:ly)?|yearly|a year|per year|ytd|to date|twelve|months|typical|neighbou?rs?|similar|efficient|allowance|"
    "allocation|threshold|forecast|projected|goal|target|export(?:ed)?|generated|received|feed in|bank(?:ed)?|"
    r"per month|surplus|highest|lowest|maximum|minimum|capacity|baseline quantity|reactive|moyenne|vorjahr\w*|promedio"
)
IN_PASSING = _any("saved?|savings?|less|more|fewer|limit|solar|excess|max|min|compared?|increased?|decreased?|change")
OF_MONEY_OR_WEATHER = _any(r"balance|payments?|amount|due|temp\w*|bill")
YOUR_USE = _any(r"you (?:ve |have )?(?:used|consumed)|your (?:\w+ ){0,2}(?:usage|use|consumption)")
PROSE = _any("the|an?|of|is|are|will|be|if|we|our|who|that|with|by|or|would|can|may")
DEFINED = re.compile(r"\b(?:equals?|equivalent|one|unit of|is)\b|^\D*1 ?[a-z]+ ?=|^(?:ccf|mcf|therm|dth|kwh) ?[:=-]")
DEMAND = _any("demand|reactive|power factor|load factor")
BAND = _any(
    "(?:(?:super|critical) )?(?:on|off|mid|part|partial|semi|high|low) ?(?:peak|pk)|peak|shoulder|intermediate|night|"
    r"day(?: rate| time| units)|^day|(?:tier|step|block|level) (?:\d+|i+|[a-c]|one|two|three)|first|next|over|"
    "remaining|additional|baseline|base|summer|winter|controlled load|heures \\w+|ht|nt"
)
PREVIOUS = _any("previous|prev|prior|last|old|start(?:ing)?|begin(?:ning)?|opening|from|ancien|precedent|alt|anterior")
PRESENT = _any("present|pres|current|curr|cur|this|new|latest|end(?:ing)?|closing|to|thru|through|nouvel|neu")
READING = _any(r"read(?:ing)?s?|rdgs?|index|releves?|\w*stand|lectura")
FACTOR = _any(r"mult\w*|constant|const|factor|ratio|conversion|correction|btu|calorific|heat\w*|pressure|mf|faktor")
NOT_A_QUANTITY = _any(
    "number|no|id|account|acct|rate|price|cost|charges?|amount|days|temp(?:erature)?|page|code|pump|phone|cycle|route|"
    "class|schedule|ppg|ppl|per|tax|zip|box|dials|density|gravity|api|odometer|percent|truck|tank|grade"
)
FLAG = _any("actual|act|a|estimated?|est|e|x|cr")  # beside a value
ESTIMATED = _any("estimated?|est|estim|e|estimee?|geschatzt")
SAID_ESTIMATED = _any(
    "(?:this|your) (?:\\w+ ){0,3}(?:bill|reading|read|usage|use) (?:is|was|has been) (?:based on )?(?:an )?estimated?|"
    "this is an estimated|^estimated bill$|we (?:have |ve )?estimated your|(?:read|reading|bill) type estimated?|"
    "type of (?:read|reading|bill) estimated?"
)

PERIOD = _any(
    r"period[eo]?|service|billing|billed|bill|read(?:ing)?s?|usage|used|dates|cycle|supply|charges|meter|covers?|"
    r"consumption|\w*zeitraum"
)
OTHER_PERIOD = _any(
    "last|previous|prior|next|history|ago|annual|budget|plan|contract|term|effective|offer|program|between|will|"
    "season|payments?|year|months|valid|agreement"
)
UNTIL = _any("to|through|thru|until|till|au|bis|al|a|and")
ISSUED = _any(
    r"(?:bill(?:ing)?|statement|invoice|issue) date|date (?:of )?(?:bill|issued?|mailed|prepared|billed)|issued|"
    "prepared|mailed|rechnungsdatum"
)
DELIVERED_ON = _any("deliver(?:y|ed)|ship(?:ped)?|fill|trans(?:action)?|sale|load(?:ed)?|del")
OTHER_DAY = _any("due|expir\\w*|exp|next|pay|by|before|until|valid|printed|calibrat\\w*|last|previous|order(?:ed)?")
CORRECTED = _any("net|corrected|corr|compensated|standard|std|billed")
OBSERVED = _any("gross|observed|obs|ambient|uncorrected|uncompensated|ordered|totali[sz]er|start|finish|end|begin")
LEVY = _any("tax|excise|fee|levy|surcharge|fund|lust|discount|rewards?|freight|superfund|spill")

_NUMBERED = r"(?: (?:serial )?(?:number|no|num|nbr|id))?(?: is)?$"
METER = re.compile(rf"\b(?:meter|mtr|compteur|zahler(?:nummer)?|medidor){_NUMBERED}")
INVOICE = re.compile(rf"\b(?:invoice|inv|facture|rechnungsnummer){_NUMBERED}|\b(?:bill|receipt) (?:number|no)$")
ACCOUNT = re.compile(rf"\b(?:account|acct|customer){_NUMBERED}")
TICKET = re.compile(rf"\b(?:ticket|tkt|docket|slip|certificate|bol|transaction){_NUMBERED}")
JOB = re.compile(rf"\b(?:job|project){_NUMBERED}")
WEIGHTS = {"gross": _any("gross|brutto|brut"), "tare": _any("tare|tara"), "net": _any("net|nett|netto")}

_LABELS = (  # noqa: SIM905
    "billing period service meter reading readings previous present current estimated actual usage consumption total "
    "average multiplier number account invoice ticket gross weight gallons litres diesel electricity delivery"
).split()
_LOOK_ALIKES = ("billed", "metered", "metre", "presented", "amount", "estimate", "delivered", "weigh", "weighed")
_PATTERNS = (USE, WHOLE, ASIDE, BAND, PREVIOUS, PRESENT, PERIOD, ISSUED, NOT_A_QUANTITY, FACTOR, UNTIL, YOUR_USE)
_KNOWN = {*_LABELS, *(word for form in _PATTERNS for word in re.findall(r"(?<!\\)\b[a-z]{2,}", form.pattern))}


@lru_cache(maxsize=2**12)
def mended(word: str) -> str:
    """A label's words, where OCR has lost a space or has a letter or two wrong."""
    if not 4 < len(word) < 30 or word in _KNOWN:
        return word
    for at in range(2, len(word) - 1):
        if word[:at] in _KNOWN and len(word) > 6 and set((rest := mended(word[at:])).split()) <= _KNOWN:
            return f"{word[:at]} {rest}"
    close = get_close_matches(word, [*_LABELS, *_LOOK_ALIKES], 1, 0.8)
    return close[0] if close and abs(len(close[0]) - len(word)) <= 1 and close[0][0] == word[0] else word
