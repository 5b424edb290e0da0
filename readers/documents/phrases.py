"""Words that belong together, by their boxes alone. Distances are in heights of the text."""

from collections.abc import Sequence
from typing import Protocol

from readers.documents.pages import Word

_PHRASE_GAP = 1.1


class Boxed(Protocol):
    @property
    def left(self) -> float: ...
    @property
    def right(self) -> float: ...


def gap(one: Boxed, other: Boxed) -> float:
    """From side to side; below zero where one is over the other."""
    return max(one.left - other.right, other.left - one.right)


def level(one: Word, other: Word) -> bool:
    shared = min(one.bottom, other.bottom) - max(one.top, other.top)
    return shared > 0.5 * min(one.height, other.height)


def phrases(words: Sequence[Word]) -> list[list[Word]]:
    """Words with no wide gap between them: a table's cell, a label, or a line of a paragraph."""
    found: list[list[Word]] = []
    in_reach: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.left):
        in_reach = [each for each in in_reach if word.left - each[-1].right <= _PHRASE_GAP * each[-1].height]
        fitting = [
            each
            for each in in_reach
            if level(each[-1], word) and -word.height < word.left - each[-1].right <= _PHRASE_GAP * word.height
        ]
        if fitting:
            min(fitting, key=lambda each: abs(each[-1].bottom - word.bottom)).append(word)
        else:
            found.append([word])
            in_reach.append(found[-1])
    return found
