"""What a confirmed document teaches about the next one from the same issuer."""

import zlib
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from readers.documents import wording
from readers.documents.days import Calendar
from readers.documents.layout import Token
from readers.documents.proposal import Proposal, names

Lesson = Mapping[str, Any]  # plain data, since it is kept with the confirmation
WEIGHT = 8
_SKETCH = 48
_ALIKE = 0.6
_CARRIED = {"utility_bills": ("plant", "meter", "energy", "unit"), "manifests": ("plant", "supplier", "leg", "unit")}
_OF_THE_ROUTE = ("distance", "distance_unit", "distance_basis")


def place_of(token: Token) -> str:
    """The words around a value, which stay the same from month to month."""
    words = f"{token.label}|{token.heading}|{token.tail}|{token.unit.value if token.unit else ''}"
    return wording.MONTH.sub("", words)


def lesson(tokens: Sequence[Token], kind: str, fields: Mapping[str, str]) -> Lesson:
    """From the values that a person confirmed."""
    calendar = Calendar(tokens, None)
    quantity = float(fields.get("quantity") or "nan")
    days = {date.fromisoformat(fields[name]) for name in ("start", "end") if name in fields}
    right = {token for token in tokens if token.kind == "number" and token.value == quantity}
    right |= {token for token in calendar.dates if calendar.nearest(token) in days}
    # A place that also holds other values, as a column of months does, tells nothing.
    wrong = {place_of(token) for token in tokens if token.kind in ("number", "date") and token not in right}
    kept = {name: fields[name] for name in (*_CARRIED.get(kind, ()), *_OF_THE_ROUTE, "job") if name in fields}
    places = sorted({place_of(token) for token in right} - wrong - {"|||"})
    return {"kind": kind, "sketch": sketch(tokens), "accounts": _accounts(tokens), "places": places, "fields": kept}


def relevant(words: Sequence[int], lessons: Sequence[Lesson]) -> list[Lesson]:
    """Those of documents worded like the one with this sketch, newest first."""
    own = set(words)

    def likeness(other: set[int]) -> float:
        least = sorted(own | other)[:_SKETCH]
        return sum(each in own and each in other for each in least) / max(1, len(least))

    return [each for each in reversed(lessons) if likeness(set(each["sketch"])) >= _ALIKE]


def carry_over(proposal: Proposal, tokens: Sequence[Token], lessons: Sequence[Lesson]) -> None:
    """Fills blanks from the last document of the same account. The same utility may bill another plant."""
    fields, accounts = proposal.fields, _accounts(tokens)
    for each in lessons:
        earlier = each["fields"]
        agrees = all(fields.get(name) in (None, earlier.get(name)) for name in ("energy", "job"))
        other_meter = fields.get("meter") != earlier.get("meter") and earlier.get("meter") in accounts
        if each["kind"] != proposal.kind or not agrees or (other_meter and fields.get("meter")):
            continue
        if set(accounts) & set(each["accounts"]) or accounts == each["accounts"]:
            # A load to a site has gone as far as the last only if it is for the same job.
            same_route = earlier.get("leg") == "to_plant" or (fields.get("job") and "job" in earlier)
            carried = (*_CARRIED[proposal.kind], *(_OF_THE_ROUTE if same_route else ()))
            taken = [
                name
                for name in carried
                if name in earlier
                and (fields.get(name) is None or (name == "meter" and len(set(accounts)) <= 2))
                and fields.get(name) != earlier[name]
            ]
            fields.update({name: float(earlier[name]) if name == "distance" else earlier[name] for name in taken})
            if taken:
                proposal.checks.append(f"As confirmed on the last one like it: {', '.join(taken)}.")
            return


def sketch(tokens: Sequence[Token]) -> list[int]:
    """The least hashes of its words: enough to tell how many two documents share."""
    return sorted(
        {zlib.crc32(token.value.encode()) for token in tokens if token.kind == "word" and len(token.value) > 3}
    )[:_SKETCH]


def _accounts(tokens: Sequence[Token]) -> list[str]:
    return sorted({token.text for label in (wording.ACCOUNT, wording.METER) for token in names(tokens, label, 4)})
