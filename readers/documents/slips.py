"""Papers of one day: fuel invoices and pump receipts, and scale tickets."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import permutations

from readers.documents import lessons, wording
from readers.documents.days import Calendar
from readers.documents.figures import Figure, figures, priced, unit_of
from readers.documents.layout import Token, distance, said
from readers.documents.proposal import Proposal, names, shown
from readers.documents.wording import OTHER
from schemas.kinds import KINDS
from schemas.spellings.values import word_among

_LIQUID = ("gal", "L")
_MASS = ("lb", "kg", "t", "ton")
_PER_TON = (2000, 1000, 2204.62)


def deliveries(tokens: Sequence[Token], calendar: Calendar, places: Collection[str]) -> Iterator[Proposal]:
    phrases = dict.fromkeys(token.phrase for token in tokens)
    products = [
        (phrase.tokens[0], fuel)
        for phrase in phrases
        if not phrase.is_prose and (fuel := _fuel(said(phrase.tokens, digits=True)))
    ]
    units = [token.value for token in tokens if token.kind == "unit" and token.value in _LIQUID]
    text = " ".join(phrase.text for phrase in phrases)
    units += [{"g": "gal", "l": "L"}[letter.lower()] for letter in re.findall(r"(?i)(?:/ ?|\bpp)([gl])\b", text)]
    at_a_pump = re.search(r"(?i)\b(?:pump|fuel)", text)
    if not (at_a_pump and units) and not any(fuel != OTHER and (units or fuel != "gasoline") for _, fuel in products):
        return
    found = [
        each
        for each in figures(tokens)
        if each.unit in (*_LIQUID, None) and each.value and not each.is_reading and not each.token.phrase.is_prose
    ]
    known = {figure.token for figure in found}
    found += [
        Figure(token, None)
        for token in tokens
        if token.kind == "number"
        and token not in known
        and not token.unit
        and _fuel(said(token.row, digits=True))
        and _is_first_factor(token)
    ]
    scores = {figure: _as_delivery(figure, tokens, places) for figure in found}
    found = sorted((figure for figure in found if scores[figure] >= 1), key=lambda figure: -scores[figure])

    def product_of(figure: Figure) -> tuple[Token, str] | None:
        named = [each for each in products if each[1] != OTHER or distance(figure.token, each[0]) < 2.5]
        return min(
            named,
            key=lambda each: distance(figure.token, each[0]) + (each[0].phrase.top > figure.token.phrase.bottom),
            default=None,
        )

    # An invoice has a line for each fill. A slip tells one fill in several ways.
    lines = {
        figure.token.phrase.row[0]: figure
        for figure in reversed(found)
        if priced(figure.token)
        and not wording.LEVY.search(said(figure.token.row))
        and not re.search(r"\b(?:sub)?total\b", figure.token.label)
    }
    chosen = sorted(lines.values(), key=lambda figure: figure.token.place)
    chosen = [
        each
        for each in chosen
        if _fuel(said(each.token.row, digits=True))
        or _own_day(each.token)
        or all(each.value != other.value for other in chosen[: chosen.index(each)])
    ]
    for figure in chosen if len(chosen) > 1 else found[:1]:
        product = product_of(figure)
        if product and product[1] == OTHER:
            continue
        proposal = Proposal(
            "utility_bills", figure.token.place[0], dict.fromkeys(("energy", "start", "end", "quantity"))
        )
        if product:
            proposal.put("energy", product[1], product[0].phrase.tokens)
        proposal.put(
            "unit",
            figure.unit or (units[0] if len(set(units)) == 1 else None),
            [figure.token.unit] if figure.token.unit else [],
        )
        close = {each.value for each in found if len(chosen) < 2 and scores[figure] - scores[each] < 0.5}
        if len(close) > 1:
            proposal.doubts.append(f"The quantity could be {' or '.join(map(shown, sorted(close)))}.")
        else:
            _put_fill(proposal, figure, tokens)
        _put_day(proposal, ("start", "end"), calendar, _own_day(figure.token))
        proposal.put_name("invoice", next(iter(names(tokens, wording.INVOICE) or names(tokens, wording.TICKET)), None))
        yield proposal


def _fuel(words: str) -> str | None:
    return next((fuel for fuel, form in wording.FUELS.items() if form.search(words)), None)


def _is_first_factor(token: Token) -> bool:
    """A price multiplies out as well as its quantity does, but follows it."""
    found = priced(token)
    return bool(found and found[0].left > token.left)


def _own_day(token: Token) -> Token | None:
    return next((each for each in token.before if each.kind == "date"), None)


def _paid(figure: Figure, tokens: Sequence[Token]) -> tuple[Token, Token] | None:
    """A slip has its price and its total on lines of their own."""
    sums = [
        token
        for token in tokens
        if token.kind in ("money", "number")
        and token is not figure.token
        and not token.text.isdecimal()
        and distance(figure.token, token) < 20
    ][:60]
    fits = (
        (price, total)
        for price, total in permutations(sums, 2)
        if total.value > 1
        and price.value not in (0, 1)
        and any(
            abs(figure.value * price.value / cents - total.value) < 0.011 + total.value * 1e-4 for cents in (1, 100)
        )
    )
    return priced(figure.token) or next(fits, None)


def _as_delivery(figure: Figure, tokens: Sequence[Token], places: Collection[str]) -> float:
    token = figure.token
    if lessons.place_of(token) in places:
        return lessons.WEIGHT
    if figure.is_aside or re.search(r"\b(?:tank size|capacity|remaining|up to)\b", figure.words):
        return 0
    words = f"{token.caption or token.label} | {token.heading}"
    by_words = (
        1.5 * bool(wording.CORRECTED.search(words))
        - 0.75 * bool(wording.OBSERVED.search(words))
        + 0.5 * bool(wording.USE.search(words))
    )
    return (
        (2 if token.unit or figure.unit else 0.5)
        + by_words
        + 3 * bool(_paid(figure, tokens))
        - bool(wording.LEVY.search(token.label))
    )


def _put_fill(proposal: Proposal, figure: Figure, tokens: Sequence[Token]) -> None:
    proposal.put("quantity", figure.value, [figure.token])
    if paid := _paid(figure, tokens):
        proposal.checks.append(f"{figure.token.text} x {paid[0].text} = {paid[1].text}.")
    else:
        proposal.doubt_if_faint("quantity", [figure.token])


def _put_day(proposal: Proposal, fields: Sequence[str], calendar: Calendar, own: Token | None = None) -> None:
    def rank(token: Token) -> int:
        words = token.caption or token.heading
        return (
            3
            if wording.OTHER_DAY.search(words) or token.phrase.is_prose
            else 0
            if wording.DELIVERED_ON.search(words)
            else 1
            if "date" in words
            else 2
        )

    dated = [token for token in calendar.tokens if token.value.year and rank(token) < 3]
    token = own or min(dated, key=rank, default=None)
    if token and (day := calendar.nearest(token)):
        for name in fields:
            proposal.put(name, day.isoformat(), [token])
        proposal.doubt_if_faint("date", [token])
    else:
        proposal.doubts.append(f"The date {token.text} could be read two ways." if token else "The date was not found.")


def ticket(tokens: Sequence[Token], calendar: Calendar) -> Proposal | None:
    weights = {name: _weights(tokens, label) for name, label in wording.WEIGHTS.items()}
    units = [token.value for token in tokens if token.kind == "unit" and token.value in _MASS]
    if not (weights["gross"] and weights["tare"]) and not (units and (weights["gross"] or weights["net"])):
        return None
    triples = ((gross, tare, net) for gross in weights["gross"] for tare in weights["tare"] for net in weights["net"])
    sound = next((each for each in triples if abs(each[0].value - each[1].value - each[2].value) < 0.011), None)
    found = dict(zip(weights, sound, strict=True)) if sound else {name: own[0] for name, own in weights.items() if own}
    first = next(iter(found.values()))
    proposal = Proposal(
        "manifests", first.place[0], dict.fromkeys(("ticket", "date", "material", "gross", "tare", "net"))
    )
    for name, token in found.items():
        proposal.put(name, token.value, [token])
    own_units = [unit for token in found.values() if (unit := unit_of(token)) in _MASS]
    fitting = [unit for unit in units if (unit in ("lb", "kg")) == (first.value > 500)]
    in_tons = any(
        abs(token.value * 2000 - found["net"].value) <= 10
        for token in tokens
        if token.kind == "number" and "net" in found and token.value
    )
    proposal.put("unit", next(iter(own_units or fitting), "lb" if in_tons else None))
    if sound:
        proposal.checks.append("{} - {} = {}.".format(*(token.text for token in sound)))
    else:
        _settle_net(proposal, found)
    proposal.put_name(
        "ticket", next(iter(names(tokens, wording.TICKET) or names(tokens, re.compile(r"^(?:no|number)$"))), None)
    )
    proposal.put_name("job", next(iter(names(tokens, wording.JOB, 2)), None))
    _put_day(proposal, ("date",), calendar)
    _put_material(proposal, tokens)
    return proposal


def _weights(tokens: Sequence[Token], label: re.Pattern[str]) -> list[Token]:
    numbers = [
        token
        for token in tokens
        if token.kind == "number" and token.value and unit_of(token) in (*_MASS, None) and not token.phrase.is_prose
    ]

    def is_named(token: Token) -> bool:
        if re.search(
            r"\b(?:today|daily|to date|loads|max\w*|legal|limit|amount|price|due|terms)\b",
            f"{token.label} | {token.heading}",
        ):
            return False
        by_row = any(form.search(token.label) for form in wording.WEIGHTS.values())
        trailing = not by_row and any(form.match(token.tail) for form in wording.WEIGHTS.values())
        return bool(label.search(token.label if by_row else token.tail if trailing else token.heading))

    return [token for token in numbers if is_named(token)]


def _settle_net(proposal: Proposal, found: dict[str, Token]) -> None:
    proposal.doubt_if_faint("weight", found.values())
    if not {"gross", "tare"} <= found.keys():
        if "net" not in found:
            proposal.doubts.append("The ticket gives no tare or net weight.")
        return
    difference = round(found["gross"].value - found["tare"].value, 6)
    printed = found["net"].value if "net" in found else None
    if difference > 0 and (printed is None or any(abs(printed - difference / size) < 0.011 for size in _PER_TON)):
        proposal.put("net", difference)
        proposal.checks.append("The net weight is gross less tare.")
    else:
        proposal.put("net", None)
        proposal.doubts.append(f"Gross less tare is {shown(difference)}, which is not the net weight as read.")


def _put_material(proposal: Proposal, tokens: Sequence[Token]) -> None:
    choices = KINDS["manifests"].field("material").choices
    for token in tokens:
        if token.kind == "word" and token.value in ("material", "product", "mix", "commodity", "item", "description"):
            below = [
                phrase
                for phrase in token.phrase.sheet.near(token.phrase, 3)
                if phrase.tokens and token.phrase in phrase.tokens[0].column[:1]
            ]
            beside = [each for each in token.after if each.phrase is token.after[0].phrase]
            for words in filter(None, (beside, *(phrase.tokens for phrase in below))):
                runs = (words[start:end] for start in range(min(3, len(words))) for end in range(len(words), start, -1))
                for run in runs:
                    if material := word_among(" ".join(each.text for each in run), choices):
                        proposal.put("material", material, run)
                        return
