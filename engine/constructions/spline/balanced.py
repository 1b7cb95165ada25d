"""Highpasses of about one length on both sides. The search is greedy, so the result is not proved to be shortest."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...algebra.spectral import shortened
from ...model import progress
from ..lowpasses import Lowpasses
from ..pairs.completion import completions, normalised
from ..pairs.minimal_basis import FIRST, LAST, Pair, cancelling, end_of, exchanged, length, lift


def balanced(lowpasses: Lowpasses) -> list[Pair]:
    """The best bank met on the way from shortest analysis to shortest synthesis, or on the way back."""
    there = map(exchanged, _shortening(exchanged(next(completions(lowpasses))), lowpasses))
    back = _shortening(next(completions(lowpasses, analysis=False)), lowpasses)
    return min(itertools.chain(there, back), key=_lengths)


def _lengths(pairs: Sequence[Pair]) -> list[int]:
    return sorted((length(f) for pair in pairs for f in pair), reverse=True)


def _shortening(pairs: list[Pair], lowpasses: Lowpasses) -> Iterator[list[Pair]]:
    """Cancels end taps of the first side, each time where the second grows least, until that is the longer side."""
    while True:
        progress("Balancing the lengths")
        yield list(pairs)
        steps = list(_steps(pairs, lowpasses.dilation.q))
        if not steps or max(length(s) for _, s in pairs) > max(length(a) for a, _ in pairs):
            return
        *_, i, j, end = min(steps)
        lift(pairs, i, j, cancelling(pairs[i][0], pairs[j][0], end))
        if not lowpasses.exact:
            for k in (i, j):
                a, s = (lowpasses.trim(shortened(f)) for f in normalised(pairs[k], lowpasses))
                pairs[k] = a, s


def _steps(pairs: Sequence[Pair], bands: int) -> Iterator[tuple[int, int, int, int, int]]:
    """(The length that dual j would have, −the length of i, i, j, end) where j can cancel that end of i."""
    for end in (FIRST, LAST):
        groups = defaultdict(list)
        for i, (a, _) in enumerate(pairs):
            groups[end_of(a, end) % bands].append(i)
        for i, j in (step for group in groups.values() for step in itertools.permutations(group, 2)):
            (a, s), (b, r) = pairs[i], pairs[j]
            if length(b) <= length(a):
                shift = end_of(a, end) - end_of(b, end)
                first, last = (
                    min(end_of(r, FIRST), end_of(s, FIRST) - shift),
                    max(end_of(r, LAST), end_of(s, LAST) - shift),
                )
                yield last - first + 1, -length(a), i, j, end
