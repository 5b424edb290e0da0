"""How the trade spells headers, values and units. In a list of spellings, those after a bar came with edition 2."""

import re
import unicodedata
from functools import lru_cache

from schemas.spellings.edition import revised

_ABBREVIATIONS = {
    **dict.fromkeys(("number", "num", "nbr", "nr"), "no"),
    **dict.fromkeys(("wt", "wgt", "wght"), "weight"),
    **dict.fromkeys(("percent", "percentage"), "pct"),
    **dict.fromkeys(("equip", "eqp"), "equipment"),
    **dict.fromkeys(("matl", "mtl"), "material"),
    **dict.fromkeys(("tkt", "tckt"), "ticket"),
    "nett": "net",
    "qty": "quantity",
    "desc": "description",
    "acct": "account",
    "dist": "distance",
    "temperature": "temp",
    "agg": "aggregate",
    "dt": "date",
}


def words(text: str) -> list[str]:
    """Lower-case words, without accents or punctuation, and with the usual abbreviations spelt one way."""
    plain = "".join(sign for sign in unicodedata.normalize("NFKD", text) if not unicodedata.combining(sign))
    plain = plain.casefold().replace("#", " no ").replace("%", " pct ").replace("$", " cost ")
    return [_ABBREVIATIONS.get(word, word) for word in re.findall(r"[^\W_]+", plain)]


@lru_cache(maxsize=2**14)
def key(text: str) -> str:
    """What is left when case, spaces and punctuation are set aside: "Ticket #" and "TICKET_NO" have one key."""
    return "".join(words(text))


def listed(spellings: str) -> list[str]:
    known = spellings.replace("|", ",") if revised() else spellings.partition("|")[0]
    return [spelling.strip() for spelling in known.split(",") if spelling.strip()]


def by_key(spellings: dict[str, str]) -> dict[str, str]:
    """From {word: "spelling, spelling"} to {key: word}. A word whose list starts with a bar is itself new."""
    known = {word: listed(text) for word, text in spellings.items()}
    return {key(spelling): word for word, others in known.items() if others for spelling in (word, *others)}
