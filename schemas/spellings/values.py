"""Spellings of the words in cells. A word is known whole or not at all: "asphalt" and "cold mix" could be anything."""

import re

from schemas.spellings import by_key, key, words
from schemas.spellings.edition import cached, revised

MATERIAL_SPELLINGS = {
    "bitumen": "ac, liquid ac, virgin ac, new ac, added ac, liquid asphalt, asphalt cement, asphalt binder, binder, "
    "virgin binder, pg binder, asphalt oil, liquid binder, bitume, neat asphalt, foamed bitumen",
    "emulsion": "asphalt emulsion, bitumen emulsion, emulsified asphalt, engineered emulsion",
    "cement": "portland cement, portland, opc, bulk cement",
    "lime": "hydrated lime, quicklime",
    "rap": "millings, milling, asphalt millings, reclaimed asphalt, reclaimed asphalt pavement, grindings, frap, "
    "recycled asphalt pavement, rap millings, processed rap, crushed rap",
    "water": "h2o, added water, process water",
    "crushed_rock": "crushed stone, stone, rock, limestone, crushed limestone, granite, crushed granite, trap rock, "
    "crusher run, crushed aggregate",
    "sand": "natural sand, washed sand, concrete sand",
    "gravel": "pea gravel, washed gravel",
    "manufactured_aggregate": "manufactured aggregates, mfg aggregate",
    "aggregate": "aggregates, virgin aggregate, virgin aggregates, coarse aggregate, fine aggregate",
    "seam": "seam pellets, sulphur pellets, sulfur pellets, seam modifier",
}
_MIXES = {
    "fsb": "foamed base, foam base, foamed stabilized base, foam stabilized base, foamed stabilised base, fasb, "
    "foamed asphalt, foamed asphalt base, foamed asphalt stabilized base, foamed mix, foamed bitumen mix",
    "emulsion": "emulsion mix, emulsion base, asphalt emulsion mix, emulsion stabilized base, emulsion treated base",
    "hma": "hot mix, hot mix asphalt, hot asphalt, hmac, asphalt concrete, superpave, sma, stone matrix asphalt",
    "wma": "warm mix, warm mix asphalt, foamed wma, foamed warm mix",
    "seam": "seam mix, sulphur extended asphalt, sulfur extended asphalt, sulphur mix, sulfur mix",
}
ENERGY_SPELLINGS = {
    "electricity": "electric, elec, power, electric power, electric grid, grid electricity, electrical",
    "natural_gas": "gas, nat gas, ng, utility gas, pipeline gas",
    "diesel": "diesel fuel, #2 diesel, diesel #2, ulsd, #2 ulsd, off road diesel, dyed diesel, red diesel, "
    "on road diesel, dyed ulsd, ulsd dyed, ultra low sulfur diesel, diesel fuel oil, diesel oil, dsl | ulsr, "
    "dsl2, ds2, reefer, reefer diesel, reefer fuel, off road, gas oil",
    "fuel_oil": "#2 oil, #2 fuel oil, fuel oil #2, #2 fuel, heating oil, #2 heating oil, furnace oil, distillate, "
    "distillate fuel oil",
    "recycled_oil": "rfo, recycled fuel oil, reclaimed oil, reclaimed fuel oil, used oil, waste oil",
    "propane": "lpg, lp, lp gas, propane gas, liquid propane, liquefied petroleum gas",
    "gasoline": "petrol, unleaded, unleaded gas, unleaded gasoline, regular unleaded, motor gasoline",
}
_OTHERS = {
    "to_plant": "in, i, inbound, incoming, received, receipt, receiving, purchase, plant",
    "to_site": "out, o, outbound, outgoing, shipped, shipment, shipping, sale, site, to job, job site, to job site",
    "ccpr": "cold central plant, cold central plant recycling, central plant",
    "cir": "cold in place, cold in place recycling, cipr",
    "fdr": "full depth, full depth reclamation",
    "patching": "patch, patches, pothole, pothole repair",
    "roadway": "road, highway, street",
    "parking_lot": "parking, car park",
    "map": "mapped, by map",
    "one_way": "1 way",
    "logged": "log, odometer, gps, driven",
    "co2": "carbon dioxide",
    "ch4": "methane",
    "n2o": "nitrous oxide",
    "toc": "total organics, total organic compounds, thc, total hydrocarbons",
    "nox": "nitrogen oxides, oxides of nitrogen",
    "co": "carbon monoxide",
    "nmvoc": "voc, vocs, volatile organic compounds",
    "sox": "so2, sulfur dioxide, sulphur dioxide",
    "pm": "particulate, particulates, particulate matter, total pm",
    "truck": "| road, lorry, tanker, tank truck, trucked",
    "rail": "| train, railcar, rail car, railroad, railway",
    "barge": "| ship, vessel, boat, marine, water",
}

_GRADE = r"pg ?\d\d[shve]? ?\d\d[shve]?"
# Words that size or grade a product without changing what it is.
_DETAIL = re.compile(
    rf"\b({_GRADE}|\d+ pct rap|(type|class|level|grade) \w{{1,3}}|sp ?\d+|\d+(mm|in|s|a|b)?|no|mm|inch|i|ii|"
    r"surface|intermediate|course|washed|clean|usage|billing|service|interval)\b"
)
_PATTERNS = {
    "bitumen": rf"((ac|binder|asphalt|asphalt binder|asphalt cement|liquid|liquid ac|liquid asphalt) )?{_GRADE}"
    r"( (binder|asphalt|ac|liquid|asphalt binder))?",
    "emulsion": r"(emulsion )?(c?ss|c?ms|c?rs|cqs|hfms) ?[12] ?[hsp]{0,2}( emulsion)?",
}
# A pump's name for a fuel: one word that names it, among words that only grade or colour it.
_GRADED = (
    r"no|[12]|b[25]|15|15ppm|ppm|ultra|low|sul(f|ph)ur|uls|dyed|undyed|clear|red|marked|colou?red|off|on|road|offroad|"
    r"highway|hwy|fuel|regular|reg|premium|prem|winter|summer|seasonal|blend|tractor|truck|bulk|plus|super|mid|grade|"
    r"midgrade|8[5-9]|9[0-4]|oc|octane|e10|10|pct|ethanol|conventional"
)
_PUMPED = {"diesel": "diesel|dsl|ulsd[12]?|d2", "gasoline": "gasoline|unleaded|unl|petrol"}

YES = re.compile(r"y|yes|true|t|1|1 0|x")  # as words(): "1 0" is 1.0
NO = re.compile(r"|n|no|false|f|0|0 0|none")
# For each flag: what sets it, in its own column or in a column of statuses or notes; and what clears it.
FLAG_SPELLINGS = {
    "void": (
        r"^v$|(?<!not )\b(void(ed)?|cancell?ed|cancel|rejected|reject|deleted)\b",
        r"a|o|ok|valid|active|not void(ed)?|normal|open|closed|complete(d)?|posted|accepted|delivered|reprint(ed)?",
    ),
    "estimated": (
        r"^e$|(?<!not )\b(est|estimated?)\b",
        r"a|act|(actual|customer)( read(ing)?)?|measured|weighed|scale|metered",
    ),
}
# A load that was made and hauled, but not laid.
REJECTED = re.compile(r"(?<!not )\b(reject(ed)?|refused|return(ed)?|wasted?|dumped|sent back|not accepted)\b")
# Lines that share a file with records but measure no load and no energy.
CHARGES = re.compile(
    r"(freight|frt|haul(ing|age)?|trucking|cartage)\b.*|(delivery|shipping)( (rate|only|per ton))?|"
    r".*\b(charges?|surcharge|fees?|tax)"
)
NOT_FUEL = re.compile(
    r"(.* )?(def|defd|exhaust fluid|ad ?blue|urea|(car|truck) wash|wash|washer fluid|anti ?freeze|coolant|grease|"
    r"(motor|engine|hydraulic|gear) oil|lubricants?|cash advance|scales?|parking|tolls?|merchandise|snacks?|food|"
    r"d e f|bluedef|exh fluid|additives?|fuel treatment|windshield|non fuel|discount|rebate|shower|repairs?|tires?|"
    r"fees?|tax|surcharge|(delivery|service) charge|"
    r"water (gal|gallons|m3|ccf)|storm ?water|waste ?water|sewerage|refuse|trash|irrigation)( .*)?"
)
VOID_HEADING = re.compile(
    r"(?i)\W*(void(ed|s)?|cancell?ed|deleted)( (tickets?|loads|transactions))?( report| list)?\W*"
)
CANCELLED_SALE = r"(?<!not )\b(void(ed)?|cancell?ed|cancel|declined|denied|rejected|deleted)\b"
EXPORTED = (
    r"(?i)generat|export|received|reverse|inject|feed.?in|surplus|outflow|produc(tion|ed)|solar|returned|"
    r"to (the )?grid|^(rec|rcv|rev|exp|gen|out)$|^(kwh|energy)[ _-]?(rec|rcv|out)"
)
IMPORTED = r"(?i)import|consum|deliver|offtake|forward|usage|inflow|from (the )?grid|^(del|fwd|imp|in)$|del$"
TARIFF = r"(?i)peak|shoulder|\b(day|night|weekend|tier|t[12]|high|low|normal)\b"
NOT_USE = r"(?i)^(k|m)?(w|va|var|varh|vah|varhr)$|^(v|volts?|a|amps?|pf|usd|\$)$"  # units of other channels
MACHINE = re.compile(
    r"(\w+ ){0,3}(paver|roller|compactor|loader|mill|milling machine|planer|recycler|reclaimer|stabili[sz]er|sweeper|"
    r"broom|grader|dozer|excavator|backhoe|skid steer|forklift|water truck|haul truck|distributor|trencher)s?"
)
NOT_ENERGY = re.compile(r"(potable|reclaimed water|well water|disposed|recycled waste)\b.*|water( usage)?|sewer")


@cached
def _tables() -> list[dict[str, str]]:
    return [by_key(table) for table in (MATERIAL_SPELLINGS, _MIXES, ENERGY_SPELLINGS, _OTHERS)]


@cached
def word_among(text: str, choices: tuple[str, ...]) -> str | None:
    """The one of `choices` that `text` spells."""
    spaced = " ".join(words(text))
    sized = not re.search(r"\b(oil|fuel|distillate)\b", spaced)  # #6 oil is not #2 oil
    for spelling in (key(text), key(_DETAIL.sub("", spaced)) if sized else key(spaced.removesuffix(" usage"))):
        for word in (*(choice for choice in choices if key(choice) == spelling), *(t.get(spelling) for t in _tables())):
            if word in choices:
                return word
    for fuel, name in _PUMPED.items() if revised() else ():
        if fuel in choices and re.fullmatch(rf"(({_GRADED}) )*({name})( ({name}|{_GRADED}))*", spaced):
            return fuel
    return next((word for word, form in _PATTERNS.items() if word in choices and re.fullmatch(form, spaced)), None)
