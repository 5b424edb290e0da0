"""A scale ticket. Where the load went and how far are for a person to type."""

import re
from collections.abc import Iterator, Sequence
from itertools import permutations, product

from readers.documents import wording
from readers.documents.days import Calendar
from readers.documents.figures import unit_of
from readers.documents.layout import Token
from readers.documents.proposal import Proposal, names, put_day, shown
from schemas.kinds import KINDS
from schemas.spellings.values import word_among

_MASS = ("lb", "kg", "t", "ton")
_PER_TON = (2000, 1000, 2204.62)
_MOST_TONS = 500  # a truck's weight is above this in pounds or kilograms
_NOT_THIS_LOAD = re.compile(r"\b(?:today|daily|to date|loads|max\w*|legal|limit|amount|price|due|terms)\b")


def ticket(tokens: Sequence[Token], calendar: Calendar) -> Proposal | None:
    numbers = [each for each in tokens if each.kind == "number" and each.value and unit_of(each) in (*_MASS, None)]
    weights = {name: [each for each in numbers if _weight_named(each) == name][:8] for name in wording.WEIGHTS}
    units = [token.value for token in tokens if token.kind == "unit" and token.value in _MASS]
    is_weighing = re.search(r"(?i)scale|weigh|ticket|docket", " ".join(token.text for token in tokens))
    if not (weights["gross"] and weights["tare"]) and not (units and is_weighing and any(weights.values())):
        return None
    if not weights["gross"] and not weights["tare"]:  # a first and a second weighing, in either order
        weighings = [each for each in numbers if each not in weights["net"] and each.value > _MOST_TONS][:12]
        pairs = permutations(weighings, 2)
        if pair := next(
            (two for two in pairs for net in weights["net"] if two[0].value - two[1].value == net.value), None
        ):
            weights |= {"gross": [pair[0]], "tare": [pair[1]]}
    triples = sorted(product(*weights.values()), key=lambda three: -three[0].value)  # pounds are finer than tons
    sound = next((each for each in triples if abs(each[0].value - each[1].value - each[2].value) < 0.011), None)
    found = dict(zip(weights, sound, strict=True)) if sound else {name: own[0] for name, own in weights.items() if own}
    first = next(iter(found.values()))
    proposal = Proposal("manifests", first.place[0], dict.fromkeys(("ticket", "date", "material", *weights)))
    if len({each.value for each in weights["net"] if each.value > _MOST_TONS}) > 2:
        proposal.doubts.append("The page lists several loads, and only one is proposed. Export the list as CSV.")
    for name, token in found.items():
        proposal.put(name, token.value, [token])
    if sound:
        proposal.checks.append("{} - {} = {}.".format(*(token.text for token in sound)))
    else:
        _settle_net(proposal, found)
    suited = [unit for unit in (*map(unit_of, found.values()), *units) if unit in _MASS]
    suited = [unit for unit in suited if (unit in ("lb", "kg")) == (first.value > _MOST_TONS)]
    in_short_tons = "net" in found and any(abs(each.value * 2000 - found["net"].value) <= 10 for each in numbers)
    proposal.put("unit", next(iter(suited), "lb" if in_short_tons else None))
    numbered = names(tokens, wording.TICKET) or names(tokens, re.compile(r"^(?:serial )?(?:no|number)$"))
    proposal.put_name("ticket", next(iter(numbered), None))
    proposal.put_name("job", next(iter(names(tokens, wording.JOB, 2)), None))
    put_day(proposal, ("date",), calendar)
    choices = KINDS["manifests"].field("material").choices
    for run in _product_names(tokens):
        if material := word_among(" ".join(token.text for token in run), choices):
            proposal.put("material", material, run)
            break
    return proposal


def _weight_named(token: Token) -> str | None:
    """By its row, by the word after it, or by its column."""
    if token.phrase.is_prose or _NOT_THIS_LOAD.search(f"{token.label} | {token.heading}"):
        return None
    following = next((each.text.lower() for each in token.after[:2] if each is not token.unit), "")
    for words in (token.label, token.heading, following):
        if found := [name for name, form in wording.WEIGHTS.items() if form.search(words)]:
            return found[0] if len(found) == 1 else None
    return None


def _settle_net(proposal: Proposal, found: dict[str, Token]) -> None:
    proposal.doubt_if_faint("weight", found.values())
    if not {"gross", "tare"} <= found.keys():
        proposal.doubts += [] if "net" in found else ["The ticket gives no net weight, and nothing to work it from."]
        return
    difference = round(found["gross"].value - found["tare"].value, 6)
    printed = found["net"].value if "net" in found else None
    if difference > 0 and (printed is None or any(abs(printed - difference / size) < 0.011 for size in _PER_TON)):
        proposal.put("net", difference)
        proposal.checks.append("The net weight is gross less tare.")
    else:
        proposal.put("net", None)
        proposal.doubts.append(f"Gross less tare is {shown(difference)}, which is not the net weight as read.")


def _product_names(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    """The words beside or under "Material", longest first. A code may come before the name."""
    for token in tokens:
        if token.kind == "word" and token.value in ("material", "product", "mix", "commodity", "item", "description"):
            beside = [each for each in token.after if each.phrase is token.after[0].phrase]
            near = token.phrase.sheet.near(token.phrase, 3)
            for words in (beside, *(each.tokens for each in near if token.phrase in each.tokens[0].column[:1])):
                yield from (words[start:end] for start in range(3) for end in range(min(len(words), 8), start, -1))
