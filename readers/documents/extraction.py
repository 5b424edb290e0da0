"""Pages of words to proposals."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from readers.documents import lessons
from readers.documents.bills import Bill
from readers.documents.days import Calendar
from readers.documents.deliveries import deliveries
from readers.documents.layout import Sheet, Token, sheets_of
from readers.documents.lessons import Lesson
from readers.documents.pages import Page
from readers.documents.proposal import Proposal
from readers.documents.tickets import ticket
from schemas.kinds import KINDS

MAX_PAGES_SEARCHED = 60
_MAX_WORDS_A_PAGE = 3000
_MAX_PAGES_A_BILL = 12


def propose(pages: Sequence[Page], date_order: str | None = None, learnt: Sequence[Lesson] = ()) -> list[Proposal]:
    found: list[Proposal] = []
    for sheets in _papers(_sheets(pages), date_order):
        own = _of_paper(sheets, date_order, learnt)
        found += [proposal for proposal in own if all(proposal.fields != each.fields for each in found)]
    for proposal in found:
        if len(pages) > MAX_PAGES_SEARCHED:
            proposal.doubts.append(f"Only the first {MAX_PAGES_SEARCHED} pages were searched. Upload the rest apart.")
        required = [field.name for field in KINDS[proposal.kind].fields if field.required]
        proposal.fields |= {name: None for name in required if name not in proposal.fields}
        if missing := [name.replace("_", " ") for name in required if proposal.fields[name] is None]:
            proposal.doubts.append(f"To be typed: {', '.join(missing)}.")
    return found


def lesson_of(pages: Sequence[Page], page: int, kind: str, fields: dict[str, str]) -> Lesson | None:
    papers = (sheets for sheets in _papers(_sheets(pages), None) if any(sheet.page.number == page for sheet in sheets))
    return next((lessons.lesson(_tokens(sheets), kind, fields) for sheets in papers), None)


def sketches(pages: Sequence[Page]) -> list[list[int]]:
    return [lessons.sketch(_tokens(sheets)) for sheets in _papers(_sheets(pages), None)]


def _sheets(pages: Sequence[Page]) -> list[Sheet]:
    searched = [replace(page, words=page.words[:_MAX_WORDS_A_PAGE]) for page in pages[:MAX_PAGES_SEARCHED]]
    return [sheet for sheet in sheets_of(searched) if sheet.tokens]


def _tokens(sheets: Sequence[Sheet]) -> list[Token]:
    return [token for sheet in sheets for token in sheet.tokens]


def _papers(sheets: Sequence[Sheet], date_order: str | None) -> Iterator[list[Sheet]]:
    """A file may hold many bills. One starts at a page 1, at another date of issue, or at a page like its first."""
    paper: list[Sheet] = []
    issued = None
    for sheet in sheets:
        own = Calendar(sheet.tokens, date_order or "mdy").issued
        is_first = any(
            re.search(r"(?i)\bpage:? ?1(?: ?of|/|$)", phrase.text)
            and len(phrase.tokens) < 7
            and "see" not in phrase.said
            for phrase in sheet.phrases
        )
        if paper and (
            is_first or (own and issued and own != issued) or _alike(paper[0], sheet) or len(paper) == _MAX_PAGES_A_BILL
        ):
            yield paper
            paper, issued = [], None
        paper.append(sheet)
        issued = issued or own
    yield from [paper] * bool(paper)


def _alike(one: Sheet, other: Sheet) -> bool:
    first, second = ({token.value for token in sheet.tokens if token.kind == "word"} for sheet in (one, other))
    return len(first & second) > 0.8 * len(first | second)


def _of_paper(sheets: Sequence[Sheet], date_order: str | None, learnt: Sequence[Lesson]) -> list[Proposal]:
    tokens = _tokens(sheets)
    learnt = lessons.relevant(lessons.sketch(tokens), learnt)
    places = {place for lesson in learnt[:4] for place in lesson["places"]}
    calendar = Calendar(tokens, date_order)
    bills = list(Bill(tokens, calendar, places).proposals())
    found = [bill for bill in bills if bill.fields["unit"] and (bill.fields["start"] or bill.checks)]
    if not found:
        for sheet in sheets:
            own = calendar if len(sheets) == 1 else Calendar(sheet.tokens, calendar.order)
            own = own if own.dates else calendar
            fills = list(deliveries(sheet.tokens, own, places))
            weighed = (
                None
                if any(fill.fields["unit"] and fill.fields["energy"] for fill in fills)
                else ticket(sheet.tokens, own)
            )
            found += [weighed] if weighed else fills
    found = bills if not found or found[0] in bills else found
    for proposal in found:
        lessons.carry_over(proposal, tokens, learnt)
    return found
