"""Which rows a seed draws, and what their misstatements say about the rest."""

import hashlib
from collections.abc import Sequence
from functools import cache
from math import exp, fsum, lgamma, log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Weights = NDArray[np.float64]
Mask = NDArray[np.bool_]
# A sample planned to the very edge of materiality would fail on its first small error.
_PLANNED_PART_OF_MATERIALITY = 0.8


class Draw(NamedTuple):
    certain: list[int]  # positions of the rows that every seed takes
    by_chance: list[int]
    interval_t: float  # what each row drawn by chance stands for; 0 where no row is left out


def draw(weights_t: Weights, taken: Mask, size: int, seed: str) -> Draw:
    """Systematic, in proportion to weight. The rows of each kind must be in an order that the seed has shuffled.

    The `taken` come besides, and count towards the size while they leave half of it.
    """
    left = max(size - int(taken.sum()), (size + 1) // 2)
    others = np.flatnonzero(~taken)
    if left >= len(others):
        return Draw(list(range(len(weights_t))), [], 0.0)
    largest_first = others[np.argsort(-weights_t[others], kind="stable")]
    ordered_t = weights_t[largest_first]
    intervals_t = np.cumsum(ordered_t[::-1])[::-1][:left] / np.arange(left, 0, -1)
    # A row as large as the interval cannot be missed, and taking it out shortens the interval for the next.
    is_smaller = ordered_t[:left] < intervals_t
    is_smaller[-1] = True
    large = int(is_smaller.argmax())
    rest, interval_t = np.sort(largest_first[large:]), float(intervals_t[large])
    hits = np.searchsorted(
        np.cumsum(weights_t[rest]), (_start(seed) + np.arange(left - large)) * interval_t, side="right"
    )
    certain = sorted([*np.flatnonzero(taken).tolist(), *largest_first[:large].tolist()])
    return Draw(certain, rest[np.unique(hits.clip(max=len(rest) - 1))].tolist(), interval_t)


def one_of_each(weights_t: Weights, kinds: NDArray[np.int64], size: int, seed: str) -> list[int]:
    """A row, by weight, of each kind so small that it could be missed. None, if over a third of the size."""
    members = [np.flatnonzero(kinds == kind) for kind in np.unique(kinds)]
    small = [rows for rows in members if weights_t[rows].sum() < 2 * weights_t.sum() / size]
    sums_t = (np.cumsum(weights_t[rows]) for rows in small)
    picks = (np.searchsorted(sum_t, _start(f"kind {seed}") * sum_t[-1]) for sum_t in sums_t)
    return [int(rows[pick]) for rows, pick in zip(small, picks, strict=True)] if 3 * len(small) <= size else []


def planned_size(weights_t: Weights, taken: Mask, materiality_t: float, confidence: float) -> int:
    """Enough that, with no misstatement found, the upper bound is four fifths of materiality at most."""
    interval_t = _PLANNED_PART_OF_MATERIALITY * materiality_t / poisson_limit(0, confidence)
    needed = int(np.ceil(np.minimum(weights_t[~taken] / interval_t, 1).sum()))
    return max(needed + int(taken.sum()), 1)


def upper_bound_t(known_t: Sequence[float], taints: Sequence[float], interval_t: float, confidence: float) -> float:
    """Stringer's bound on overstatement. A taint is a row's overstatement over its weight.

    An understatement offsets nothing.
    """
    ranked = sorted((taint for taint in taints if taint > 0), reverse=True)
    steps = (
        (poisson_limit(rank, confidence) - poisson_limit(rank - 1, confidence)) * taint
        for rank, taint in enumerate(ranked, 1)
    )
    return fsum(max(each, 0) for each in known_t) + interval_t * (poisson_limit(0, confidence) + fsum(steps))


def _start(seed: str) -> float:
    """From 0 up to 1."""
    return int.from_bytes(hashlib.sha256(seed.encode()).digest()[:6]) / 2**48


@cache
def poisson_limit(errors: int, confidence: float) -> float:
    """The mean at which this many errors or fewer have the chance 1 - confidence: 3.00 for none at 95%."""
    low, high = 0.0, 2.0 * errors + 40
    for _ in range(60):
        mean = (low + high) / 2
        chance = fsum(exp(count * log(mean) - mean - lgamma(count + 1)) for count in range(errors + 1))
        low, high = (mean, high) if chance > 1 - confidence else (low, mean)
    return high
