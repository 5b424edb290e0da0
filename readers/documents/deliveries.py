"""Fuel invoices, delivery tickets and pump receipts. A delivery is a bill of one day."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import permutations

from readers.documents import lessons, wording
from readers.documents.days import Calendar
from readers.documents.figures import Figure, costs, figures, priced
from readers.documents.layout import Phrase, Token, distance, phrases_of, said
from readers.documents.proposal import Proposal, names, put_day, shown
from readers.documents.wording import OTHER

_LIQUID = ("gal", "L")
_NEAR = 20


def deliveries(tokens: Sequence[Token], calendar: Calendar, places: Collection[str]) -> Iterator[Proposal]:
    phrases = phrases_of(tokens)
    products = {each.tokens[0]: fuel for each in phrases if _tells(each) and (fuel := _fuel(each.tokens))}
    text = " ".join(phrase.text for phrase in phrases)
    units = {token.value for token in tokens if token.kind == "unit" and token.value in _LIQUID}
    units |= {"gal" if letter in "gG" else "L" for letter in re.findall(r"(?i)(?:/ ?|\bpp)([gl])\b", text)}
    at_a_pump = re.search(r"(?i)\b(?:pump|fuel)", text)
    # Words for gasoline, such as "regular" and "plus", are on many other papers.
    if not (at_a_pump and units) and not set(products.values()) - {OTHER, "gasoline"}:
        return

    def product_of(figure: Figure) -> Token | None:
        token = figure.token
        named = [each for each, fuel in products.items() if fuel != OTHER or distance(token, each) < 5]
        return min(
            named, key=lambda each: distance(token, each) + (each.phrase.top > token.phrase.bottom), default=None
        )

    scores = {figure: _as_delivery(figure, tokens, places) for figure in _candidates(tokens)}
    fuels = [figure for figure in scores if scores[figure] >= 1 and products.get(product_of(figure)) != OTHER]  # type: ignore[arg-type]
    fuels.sort(key=lambda figure: -scores[figure])
    lines = _invoice_lines(fuels)
    for figure in lines if len(lines) > 1 else fuels[:1]:
        proposal = Proposal(
            "utility_bills", figure.token.place[0], dict.fromkeys(("energy", "start", "end", "quantity"))
        )
        if product := product_of(figure):
            proposal.put("energy", products[product], product.phrase.tokens)
        close = {each.value for each in fuels if len(lines) < 2 and scores[figure] - scores[each] < 0.5}
        _put_quantity(proposal, figure, close, tokens)
        unit = figure.unit or (min(units) if len(units) == 1 else None)
        proposal.put("unit", unit, [figure.token.unit] if figure.token.unit else [])
        put_day(proposal, ("start", "end"), calendar, _own_day(figure.token))
        numbers = names(tokens, wording.INVOICE) or names(tokens, wording.TICKET)
        proposal.put_name("invoice", next(iter(numbers), None))
        yield proposal


def _tells(phrase: Phrase) -> bool:
    return not phrase.is_prose or "we delivered" in phrase.said


def _fuel(tokens: Iterable[Token]) -> str | None:
    words = said(tokens)
    return next((fuel for fuel, form in wording.FUELS.items() if form.search(words)), None)


def _candidates(tokens: Sequence[Token]) -> list[Figure]:
    found = [each for each in figures(tokens) if each.unit in (*_LIQUID, None) and not each.is_reading]
    known = {figure.token for figure in found}
    for token in tokens:
        if token.kind == "number" and token not in known and not token.unit and _fuel(token.row):
            # A price multiplies out as well as its quantity does, but follows it.
            paid = priced(token)
            found += [Figure(token, None)] if paid and paid[0].left > token.left else []
    return [figure for figure in found if figure.value and _tells(figure.token.phrase)]


def _invoice_lines(fuels: Sequence[Figure]) -> list[Figure]:
    """An invoice has a priced line for each fill, and its levies repeat them. A slip tells one fill in several ways."""
    best_of_row = {figure.token.phrase.row[0]: figure for figure in reversed(fuels) if priced(figure.token)}
    lines: list[Figure] = []
    for figure in sorted(best_of_row.values(), key=lambda figure: figure.token.place):
        token = figure.token
        is_new = _fuel(token.row) or _own_day(token) or all(figure.value != each.value for each in lines)
        if is_new and not wording.LEVY.search(said(token.row)):
            lines.append(figure)
    return lines


def _own_day(token: Token) -> Token | None:
    return next((each for each in token.before if each.kind == "date"), None)


def _paid(token: Token, tokens: Sequence[Token]) -> tuple[Token, Token] | None:
    """A slip has its price and its total on lines of their own."""
    near = (each for each in tokens if each.kind in ("money", "number") and distance(token, each) < _NEAR)
    sums = [each for each in near if each is not token and not each.text.isdecimal() and each.value > 0.3][:40]
    return priced(token) or next((pair for pair in permutations(sums, 2) if costs(token, *pair)), None)


def _as_delivery(figure: Figure, tokens: Sequence[Token], places: Collection[str]) -> float:
    token = figure.token
    if lessons.place_of(token) in places:
        return lessons.WEIGHT
    if figure.is_aside or re.search(r"\b(?:tank size|capacity|remaining|up to)\b", figure.words):
        return 0
    words = f"{token.caption or token.label} | {token.heading}"
    votes = ((wording.CORRECTED, 1.5), (wording.OBSERVED, -0.75), (wording.USE, 0.5), (wording.LEVY, -1))
    by_words = sum(vote for form, vote in votes if form.search(words))
    by_words += bool(re.match(r"total (?:gal|lit)", token.caption))
    return (2 if figure.unit else 0.5) + 0.5 * bool(token.unit) + by_words + 3 * bool(_paid(token, tokens))


def _put_quantity(proposal: Proposal, figure: Figure, close: set[float], tokens: Sequence[Token]) -> None:
    if len(close) > 1:
        proposal.doubts.append(f"The quantity could be {' or '.join(map(shown, sorted(close)))}.")
        return
    proposal.put("quantity", figure.value, [figure.token])
    if paid := _paid(figure.token, tokens):
        proposal.checks.append(f"{figure.token.text} x {paid[0].text} = {paid[1].text}.")
    else:
        proposal.doubt_if_faint("quantity", [figure.token])
