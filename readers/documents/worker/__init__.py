"""What runs in the child process. It imports nothing else of the product, so that it starts quickly."""

import math

MAX_PAGES = 500
MAX_SCANNED_PAGES = 20  # each takes seconds
MAX_PIXELS = 120_000_000  # a phone's largest photo is about 108 million
MAX_WORDS = 500_000

Word = tuple[str, float, float, float, float, float]  # text, left, top, right, bottom, confidence


class Refused(Exception):
    """The message gives the cause and the mend."""


def upright(x: float, y: float, angle: float) -> tuple[float, float]:
    """A point of the page, in axes along and across text that runs at `angle` (clockwise, in radians)."""
    return x * math.cos(angle) + y * math.sin(angle), y * math.cos(angle) - x * math.sin(angle)


def rounded(word: Word) -> Word:
    text, left, top, right, bottom, confidence = word
    return text, round(left, 1), round(top, 1), round(right, 1), round(bottom, 1), round(confidence, 2)
