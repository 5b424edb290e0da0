"""A page as a person scans it: what is beside each value, and what is above it. Distances are in heights of text."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile
from typing import Any

from readers.documents import wording
from readers.documents.pages import Page, Word
from readers.documents.phrases import gap, level, phrases
from readers.documents.tokens import Kind, decimal_mark, pieces, plain

_ROW_GAP = 3.5
_LONGEST_LABEL = 10  # words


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

    @property
    def row(self) -> list[Token]:
        return self.phrase.row_tokens

    @cached_property
    def before(self) -> list[Token]:
        """In its row, nearest first."""
        return self.row[: self.row.index(self)][::-1]

    @cached_property
    def after(self) -> list[Token]:
        return self.row[self.row.index(self) + 1 :]

    @cached_property
    def in_label(self) -> bool:
        """A number that is part of a name, as in "Tier 2", "last 12 months" and "March 2025"."""
        if self.is_year:
            return True
        if self.kind != "number" or self.value > 36 or not self.text.isdecimal():
            return False
        last, following = (
            side and side[0].phrase is self.phrase and side[0].value for side in (self.before, self.after)
        )
        return last in ("tier", "step", "block", "level", "rate", "no") or following in ("month", "months")

    @property
    def is_year(self) -> bool:
        is_like = re.fullmatch(r"20[0-4]\d", self.text) and self.before and self.before[0].phrase is self.phrase
        return bool(is_like and wording.MONTH.fullmatch(self.before[0].text.lower()))

    @property
    def is_value(self) -> bool:
        return self.kind in ("date", "money", "number", "code") and not self.in_label

    @cached_property
    def trails(self) -> bool:
        """The unit or the mark of the value before it, and so no label of the next."""
        if not self.before or not (self.before[0].is_value or self.before[0].trails):
            return False
        last = self.before[0]
        alone = (
            len(self.phrase.tokens) == 1 and self.text.lower() != "day" and gap(last, self) < 12 * self.phrase.height
        )
        is_mark = self.kind == "unit" or bool(wording.FLAG.fullmatch(self.text.lower()))
        return is_mark and (last.phrase is self.phrase or alone)

    @cached_property
    def unit(self) -> Token | None:
        """The unit written after a number."""
        if self.kind != "number" or not self.after or self.after[0].kind != "unit" or not self.after[0].trails:
            return None
        is_name = wording.METER.search(self.caption) or wording.ACCOUNT.search(self.caption)
        return None if is_name and len(self.text) > 3 and self.text.isdecimal() else self.after[0]

    @cached_property
    def label_tokens(self) -> list[Token]:
        """The nearest words to its left, past any other quantities of its row."""
        run: list[Token] = []
        for token in self.before:
            if run and (token.phrase is not run[-1].phrase or token.trails or token.is_value):
                break
            if token.kind == "money" and token.phrase is not self.phrase and self.heading_tokens:
                break  # what lies beyond is another table
            if token.in_label or (token.kind in ("word", "unit") and not token.trails):
                run.append(token)
        is_elsewhere = run and run[0].phrase is not self.phrase
        if is_elsewhere and (len(run) > _LONGEST_LABEL or run[0].phrase.is_prose or self._starts_sentence):
            return []
        return run[::-1]

    @property
    def _starts_sentence(self) -> bool:
        """As in "2,209 kWh used over 61 days", which needs no label."""
        following = self.phrase.tokens[self.phrase.tokens.index(self) + 1 :][:3]
        return [each.kind for each in following] == ["unit", "word", "word"] and following[1].text.islower()

    @cached_property
    def label(self) -> str:
        return said(self.label_tokens)

    @cached_property
    def caption(self) -> str:
        """Its label, where that comes straight before it."""
        nearest = next((token for token in self.before if token.kind != "mark"), None)
        return self.label if nearest in self.label_tokens else ""

    @cached_property
    def tail(self) -> str:
        """The few words that follow it in its phrase, unless they are the label of a later value."""
        rest = [token for token in self.after if token.phrase is self.phrase and token is not self.unit]
        words = list(takewhile(lambda token: not token.is_value and token.text[-1] != "%", rest))
        text = "per " * (bool(rest) and rest[0].text == "/") + said(words[:3])
        return text if words == rest or re.match(r"(?:per|a|more|less|fewer|in|on|over|last|this) ", text) else ""

    @cached_property
    def column(self) -> list[Phrase]:
        """The phrases above it, nearest first, as far as they run on."""
        following = [token for token in self.after[:1] if token.trails and token.phrase is self.phrase]
        return list(self.phrase.sheet.above(self.phrase, self.left, (self, *following)[-1].right))

    @cached_property
    def heading_tokens(self) -> list[Token]:
        """Its column's heading, which may take up to three lines. A value within a sentence is in no column."""
        leading = self.phrase.tokens[: self.phrase.tokens.index(self)]
        in_words = leading and leading[-1].kind == "word" and not leading[-1].trails and len(self.phrase.row) < 3
        if in_words or self.phrase.in_paragraph or self._starts_sentence:
            return []
        lines: list[Phrase] = []
        for phrase in self.column:
            leading_gap = (1.5 if len(phrase.row) > 3 else 0.7) * phrase.height
            if lines and (not phrase.is_words or lines[-1].top - phrase.bottom > leading_gap):
                break
            if phrase.is_words:
                lines.append(phrase)
            elif sum(token.kind == "word" and not token.trails for token in phrase.tokens) > 2:
                break
        return [token for phrase in reversed(lines[:3]) if not phrase.is_prose for token in self._over(phrase)]

    def _over(self, phrase: Phrase) -> list[Token]:
        """Headings that are set close run into one phrase: each word goes to the nearest value."""
        values = [token for token in self.row if token.is_value and gap(token, phrase) <= 0]
        if self in values and 2 <= len(values) <= len(phrase.tokens):
            return [token for token in phrase.tokens if min(values, key=lambda value: gap(value, token)) is self]
        spans_label = (
            len(phrase.tokens) > 5 and self.before and phrase.left < self.before[0].right and len(phrase.row) == 1
        )
        return phrase.tokens if len(phrase.tokens) <= _LONGEST_LABEL and not spans_label else []

    @cached_property
    def heading(self) -> str:
        return said(self.heading_tokens)

    @cached_property
    def name(self) -> str:
        """What it is: in a table its heading says so, and elsewhere its caption."""
        over = self.heading_tokens[-1].phrase if self.heading else None
        in_table = over and len(self.phrase.row) > 1 and (len(over.row) > 1 or over.said not in self.heading)
        apart = not self.caption or self.label_tokens[-1].phrase is not self.phrase
        is_pair = self.caption and self.label_tokens[-1].phrase.text.endswith(":")
        return self.heading if not self.caption or (in_table and apart and not is_pair) else self.caption


class Phrase:
    def __init__(self, sheet: Sheet, words: list[Word], mark: str) -> None:
        self.sheet, self.left, self.right = sheet, words[0].left, words[-1].right
        self.typical = sorted(words, key=lambda word: word.top + word.bottom)[len(words) // 2]
        self.top, self.bottom, self.height = self.typical.top, self.typical.bottom, self.typical.height
        self.text = " ".join(word.text for word in words)
        letters = [(word, at) for word in words for at in range(len(word.text) + 1)]

        def edge(index: int, past: int) -> float:
            word, at = letters[index]
            return word.left + (word.right - word.left) * min(1, (at + past) / max(1, len(word.text)))

        self.tokens = [
            Token(kind, value, self.text[at:end], edge(at, 0), edge(end - 1, 1), letters[at][0].confidence, self)
            for kind, value, at, end in pieces(self.text, mark, sheet.page.scanned)
        ]

    @cached_property
    def said(self) -> str:
        return said(self.tokens)

    @cached_property
    def is_words(self) -> bool:
        is_mark = wording.FLAG.fullmatch(self.said) or (len(self.tokens) == 1 and self.tokens[0].trails)
        return bool(self.said) and not is_mark and not any(token.is_value for token in self.tokens)

    @cached_property
    def is_prose(self) -> bool:
        return self.in_paragraph or len(wording.PROSE.findall(self.said)) > 1

    @property
    def in_paragraph(self) -> bool:
        return self in self.sheet.paragraphs

    def runs_on(self, lower: Phrase) -> bool:
        """Whether its sentence goes on in the line under it."""
        is_under = abs(lower.left - self.left) < self.height and 0.5 < (lower.top - self.top) / self.height < 1.9
        words = self.text.split()
        if not is_under or len(words) < 3 or sum(word.islower() for word in words) < len(words) / 5:
            return False
        is_open = lower.text[0].islower() and lower.tokens[0].kind == "word"
        ends = re.search(r"[a-z][.!?](?: [A-Z]|$)", lower.text)
        is_sentence = ends or len(wording.PROSE.findall(f"{self.text} {lower.text}".lower())) > 1
        return bool((is_open and is_sentence) or (words[-1].islower() and words[-1].isalpha() and ends))

    @cached_property
    def row(self) -> list[Phrase]:
        """A paragraph, as in a side bar, has nothing to do with what is level with it."""
        beside = (each for each in self.sheet.near(self, 2) if level(self.typical, each.typical))
        apart = (each for each in beside if not (self.in_paragraph or each.in_paragraph))
        row = {self, *(each for each in apart if gap(self, each) > -self.height)}
        return sorted(row, key=lambda phrase: (phrase.left, phrase.top))

    @cached_property
    def row_tokens(self) -> list[Token]:
        return [token for phrase in self.row for token in phrase.tokens]


class Sheet:
    def __init__(self, page: Page, mark: str) -> None:
        self.page = page
        found = (Phrase(self, words, mark) for words in phrases([w._replace(text=plain(w.text)) for w in page.words]))
        self.phrases = sorted((each for each in found if each.tokens), key=lambda phrase: phrase.top)
        self._tops = [phrase.top for phrase in self.phrases]
        self.tokens = [token for phrase in self.phrases for token in phrase.tokens]
        self.paragraphs = {
            line for one in self.phrases for other in self.near(one, 1) if one.runs_on(other) for line in (one, other)
        }

    def near(self, phrase: Phrase, heights: float) -> list[Phrase]:
        top, bottom = phrase.top - heights * phrase.height, phrase.bottom + heights * phrase.height
        return self.phrases[bisect_left(self._tops, top) : bisect_left(self._tops, bottom)]

    def above(self, phrase: Phrase, left: float, right: float) -> Iterator[Phrase]:
        last, height, reach = phrase, phrase.height, phrase.top
        for other in reversed(self.phrases[: bisect_left(self._tops, phrase.top)]):
            if min(last.top, reach) - other.bottom > _ROW_GAP * height:
                return
            is_over = other.left < right + height and other.right > left - height
            if is_over and other.top < last.top and not level(last.typical, other.typical):
                last = min(other.row, key=lambda each: max(each.left - right, left - each.right))
                yield last
            elif len(other.row) > 2 and sum(any(gap(a, b) < 0 for b in phrase.row) for a in other.row) > 2:
                reach = other.top  # a row of the same table, with this cell empty


def sheets_of(pages: Sequence[Page]) -> list[Sheet]:
    mark = decimal_mark(" ".join(word.text for page in pages for word in page.words))
    return [Sheet(page, mark) for page in pages]


def phrases_of(tokens: Iterable[Token]) -> list[Phrase]:
    return list(dict.fromkeys(token.phrase for token in tokens))


def said(tokens: Iterable[Token]) -> str:
    """The words, in lower case, for the patterns of `wording`."""
    kept = (token for token in tokens if token.kind in ("word", "unit") or (token.kind == "number" and token.in_label))
    return " ".join(token.value if token.kind == "word" else token.text.lower() for token in kept)


def distance(one: Token, other: Token) -> float:
    """Mostly up and down. Another page is far."""
    down = abs(one.phrase.top - other.phrase.top) + max(0, gap(one, other)) / 20
    return 100 * abs(one.place[0] - other.place[0]) + down / one.phrase.height
