"""The records' canonical words as a person reads them. A trace imports this, so it imports nothing."""

_WORDS = {
    "ccpr": "At a central plant",
    "cir": "Cold in-place recycling",
    "fdr": "Full-depth reclamation",
    "fsb": "Foamed asphalt base",
    "hma": "Hot mix",
    "wma": "Warm mix",
    "seam": "SEAM",
    "rap": "RAP",
    "to_plant": "To the plant",
    "to_site": "To the job",
    "t": "Metric tonnes",
    "short_ton": "Short tons",
    "kg": "Kilograms",
    "lb": "Pounds",
    "mi": "Miles",
    "km": "Kilometres",
    "L": "Litres",
    "gal": "US gallons",
    "m3": "Cubic metres",
    "therm": "Therms",
    "ccf": "CCF",
    "true": "Yes",
    "false": "No",
}


def in_words(word: str) -> str:
    """A canonical word as a person reads it. Symbols such as kWh stay as they are."""
    return _WORDS.get(word) or (word.replace("_", " ").capitalize() if word.islower() else word)
