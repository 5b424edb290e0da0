"""A page as a person scans it: phrases, what is beside each value, and what is above it."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from readers.documents import wording
from readers.documents.pages import Page, Word
from readers.documents.tokens import Kind, decimal_mark, pieces, plain

VALUES = ("date", "money", "number", "code")
_PHRASE_GAP = 1.1  # all distances are in heights of the text
_ROW_GAP = 3.5
_LONGEST_LABEL = 10  # words
_FLAGS = re.compile(r"actual|act|a|estimated?|est|e|x|cr")


@dataclass(eq=False)
class Token:
    kind: Kind
    value: Any
    text: str
    left: float
    right: float
    confidence: float
    phrase: Phrase = field(repr=False)

    @property
    def place(self) -> tuple[int, float, float]:
        return self.phrase.sheet.page.number, self.phrase.top, self.left

    @cached_property
    def row(self) -> list[Token]:
        return [token for phrase in self.phrase.row for token in phrase.tokens]

    @cached_property
    def before(self) -> list[Token]:
        """In its row, nearest first."""
        return self.row[: self.row.index(self)][::-1]

    @cached_property
    def after(self) -> list[Token]:
        return self.row[self.row.index(self) + 1 :]

    @cached_property
    def unit(self) -> Token | None:
        """The unit written after a number."""
        if self.kind != "number" or not self.after or self.after[0].kind != "unit":
            return None
        unit = self.after[0]
        beside = unit.phrase is self.phrase
        # In "Meter 4471 kWh used 320" the unit starts the next label.
        starts_label = beside and re.match(r"(used|usage|billed) \d", said(self.after[1:3], " ", digits=True))
        named = wording.METER.search(self.caption) or wording.ACCOUNT.search(self.caption)
        return unit if (beside or len(unit.phrase.tokens) == 1) and not (starts_label or named) else None

    @cached_property
    def caption(self) -> str:
        """The words that come straight before it."""
        return said(self.label_tokens) if self._next_to_label else ""

    @cached_property
    def _next_to_label(self) -> bool:
        return bool(self.label_tokens) and all(
            token.kind == "mark" for token in self.before[: self.before.index(self.label_tokens[-1])]
        )

    @cached_property
    def label_tokens(self) -> list[Token]:
        """The nearest words to its left, past any other values of its row."""
        run: list[Token] = []
        for at, token in enumerate(self.before):
            follows_value = at + 1 < len(self.before) and self.before[at + 1].kind in VALUES
            tail = follows_value and (token.kind == "unit" and self.before[at + 1].phrase is token.phrase)
            tail = tail or (follows_value and bool(_FLAGS.fullmatch(token.text.lower())))
            if run and (token.phrase is not run[-1].phrase or tail or (token.kind in VALUES and not token.in_label)):
                break
            if token.in_label or (token.kind in ("word", "unit") and not tail):
                run.append(token)
        is_prose = run and run[0].phrase is not self.phrase and len(run) > _LONGEST_LABEL
        return [] if is_prose else run[::-1]

    @cached_property
    def in_label(self) -> bool:
        """A number that is part of a name, as in "Tier 2" and "last 12 months"."""
        if self.kind != "number" or self.value > 36 or not self.text.isdecimal():
            return False
        numbered = self.before and re.fullmatch("tier|step|block|level|rate|#", self.before[0].text.lower())
        return bool(numbered or (self.after and re.fullmatch("months?|mo", self.after[0].text.lower())))

    @cached_property
    def label(self) -> str:
        return said(self.label_tokens)

    @cached_property
    def tail(self) -> str:
        """The words that follow it in its phrase, unless they are the label of a later value."""
        rest = [token for token in self.after if token.phrase is self.phrase and token is not self.unit]
        words = []
        for token in rest:
            if token.kind in VALUES and not token.in_label:
                leads_on = re.match(r"(per|a|more|less|in|on|over|last) ", said(words) + " ")
                return said(words[:3]) if leads_on else ""
            words.append(token)
        return re.sub(r"^/ ", "per ", " ".join(["/"] * (rest[:1] != [] and rest[0].text == "/") + [said(words)]))

    @cached_property
    def column(self) -> list[Phrase]:
        """The phrases above it, nearest first, as far as they run on."""
        right = self.unit.right if self.unit and self.unit.phrase is self.phrase else self.right
        return list(self.phrase.sheet.above(self.phrase, self.left, right))

    @cached_property
    def heading_tokens(self) -> list[Token]:
        """Its column's heading, which may take up to three lines."""
        if (
            self.label_tokens
            and self.label_tokens[-1].phrase is self.phrase
            and self.caption
            and len(self.phrase.row) < 3
        ):
            return []  # a value within a sentence is in no column
        lines: list[Phrase] = []
        for phrase in self.column:
            if lines and (
                not phrase.is_words or lines[-1].top - phrase.bottom > 0.7 * phrase.height or len(lines) == 3
            ):
                break
            if phrase.is_words:
                lines.append(phrase)
        return [token for phrase in reversed(lines) for token in self._over(phrase)]

    def _over(self, phrase: Phrase) -> list[Token]:
        """Headings that are set close run into one phrase: each word goes to the nearest value."""
        values = [token for token in self.row if token.kind in VALUES and gap(token, phrase) <= 0]
        if len(values) < 2 or len(phrase.tokens) < 2 or self not in values:
            return phrase.tokens if len(phrase.tokens) <= _LONGEST_LABEL else []
        own = [token for token in phrase.tokens if min(values, key=lambda value: gap(value, token)) is self]
        return own if len(phrase.tokens) >= len(values) else phrase.tokens

    @cached_property
    def heading(self) -> str:
        return said(self.heading_tokens)

    @property
    def named(self) -> str:
        return f"{self.caption} | {self.heading}"


@dataclass(eq=False)
class Phrase:
    """Words with no wide gap between them: a table's cell, a label, or a line of a paragraph."""

    sheet: Sheet = field(repr=False)
    words: list[Word]
    tokens: list[Token] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.left, self.right = self.words[0].left, self.words[-1].right
        middle = sorted(self.words, key=lambda word: word.top + word.bottom)[len(self.words) // 2]
        self.top, self.bottom, self.height = middle.top, middle.bottom, max(middle.bottom - middle.top, 0.1)
        self.text = " ".join(word.text for word in self.words)

    @cached_property
    def said(self) -> str:
        return said(self.tokens)

    @cached_property
    def is_words(self) -> bool:
        kinds = {token.kind for token in self.tokens if not token.in_label}
        return bool(kinds & {"word", "unit"}) and not kinds.intersection(VALUES) and not _FLAGS.fullmatch(self.said)

    @cached_property
    def is_prose(self) -> bool:
        return (
            len(
                re.findall(r"\b(?:the|a|an|of|is|are|will|be|if|we|our|who|that|with|by|or|would|can|may)\b", self.said)
            )
            > 1
        )

    @cached_property
    def row(self) -> list[Phrase]:
        level = (
            other
            for other in self.sheet.near(self, 2)
            if other is self or (_level(self, other) and gap(self, other) > -self.height)
        )
        return sorted(level, key=lambda phrase: phrase.left)


class Sheet:
    def __init__(self, page: Page, mark: str) -> None:
        self.page = page
        self.phrases = sorted((Phrase(self, words) for words in _phrases(page.words)), key=lambda phrase: phrase.top)
        self._tops = [phrase.top for phrase in self.phrases]
        for phrase in self.phrases:
            phrase.tokens = list(_tokens(phrase, mark))
        self.tokens = [token for phrase in self.phrases for token in phrase.tokens]

    def near(self, phrase: Phrase, heights: float) -> list[Phrase]:
        reach = heights * phrase.height
        return self.phrases[
            bisect_left(self._tops, phrase.top - reach) : bisect_left(self._tops, phrase.bottom + reach)
        ]

    def above(self, phrase: Phrase, left: float, right: float) -> Iterator[Phrase]:
        last = phrase
        for other in reversed(self.phrases[: bisect_left(self._tops, phrase.top)]):
            if last.top - other.bottom > (1 if last is not phrase else 2) * _ROW_GAP * phrase.height:
                return
            if _level(last, other) or other.left > right + phrase.height or other.right < left - phrase.height:
                continue
            # Of a row's phrases, the one most nearly over it.
            last = min(other.row, key=lambda each: max(each.left - right, left - each.right))
            yield last


def sheets_of(pages: Sequence[Page]) -> list[Sheet]:
    mark = decimal_mark(" ".join(word.text for page in pages for word in page.words))
    return [Sheet(page, mark) for page in pages]


def said(tokens: Iterable[Token], joiner: str = " ", *, digits: bool = False) -> str:
    """The words, in lower case, for the patterns of `wording`."""
    kept = (
        token
        for token in tokens
        if token.kind in ("word", "unit") or (token.kind == "number" and (digits or token.in_label))
    )
    return joiner.join(token.value if token.kind == "word" else token.text.lower() for token in kept)


def gap(one: Token | Phrase, other: Token | Phrase) -> float:
    """From side to side; below zero where one is over the other."""
    return max(one.left - other.right, other.left - one.right)


def distance(one: Token, other: Token) -> float:
    """In lines. Another page is far."""
    pages = abs(one.place[0] - other.place[0])
    return 100 * pages + (abs(one.phrase.top - other.phrase.top) + max(0, gap(one, other)) / 20) / one.phrase.height


def box(tokens: Sequence[Token]) -> dict[str, float]:
    """Around those that are on the first one's page."""
    page = tokens[0].phrase.sheet.page
    shown = [token for token in tokens if token.phrase.sheet.page is page]
    left, right = min(token.left for token in shown), max(token.right for token in shown)
    return page.box(left, min(token.phrase.top for token in shown), right, max(token.phrase.bottom for token in shown))


def _level(one: Word | Phrase, other: Word | Phrase) -> bool:
    shared = min(one.bottom, other.bottom) - max(one.top, other.top)
    return shared > 0.5 * min(one.bottom - one.top, other.bottom - other.top)


def _phrases(words: Sequence[Word]) -> list[list[Word]]:
    phrases: list[list[Word]] = []
    still_open: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.left):
        word = word._replace(text=plain(word.text))
        height = word.bottom - word.top
        still_open = [
            each for each in still_open if word.left - each[-1].right <= _PHRASE_GAP * (each[-1].bottom - each[-1].top)
        ]
        fitting = [
            each
            for each in still_open
            if _level(each[-1], word) and -height < word.left - each[-1].right <= _PHRASE_GAP * height
        ]
        if fitting:
            min(fitting, key=lambda each: abs(each[-1].bottom - word.bottom)).append(word)
        else:
            phrases.append([word])
            still_open.append(phrases[-1])
    return phrases


def _tokens(phrase: Phrase, mark: str) -> Iterator[Token]:
    letters = [(word, at) for word in phrase.words for at in range(len(word.text) + 1)]

    def edge(index: int, past: int) -> float:
        word, at = letters[index]
        return word.left + (word.right - word.left) * min(1, (at + past) / max(1, len(word.text)))

    last = None
    text = phrase.text
    if phrase.sheet.page.scanned:  # OCR often takes the raised 3 of m3 for a 2 or a quote
        text = re.sub(r"(?<=\d)( ?m)[2'\"?]", r"\g<1>3", text)
    for kind, value, start, end in pieces(text, mark):
        if (
            kind == "word"
            and last == "number"
            and value in wording.UNITS_AFTER_A_NUMBER
            and (value != "th" or text[start - 1] == " ")
        ):
            kind, value = "unit", wording.UNITS_AFTER_A_NUMBER[value]
        elif kind == "word" and phrase.sheet.page.scanned:
            value = wording.mended(value)
        last = kind
        yield Token(
            kind, value, text[start:end], edge(start, 0), edge(end - 1, 1), letters[start][0].confidence, phrase
        )
