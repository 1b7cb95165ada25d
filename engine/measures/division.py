"""Block division: Euclid's algorithm for a row in several variables. No step changes the ideal of the entries."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algebra import Polynomial
from .bezout import Row, Shift, combination, spread_of

_MOST_SLACK = 3
_MOST_SHIFTS = 400  # in one solve
_MOST_BITS = 500  # beyond those that the row came with
_MOST_WORK = 400_000  # coefficients in all solves together; steps are counted, not seconds, so results repeat


class Division(NamedTuple):
    """H_i = Σ quotients[j]·H_j + remainder."""

    i: int
    quotients: list[Polynomial]
    remainder: Polynomial


def divisions(row: Row, *, exact: bool = True) -> Iterator[Division]:
    """Steps that each replace an entry by a smaller remainder, until one is a monomial or none is found."""
    return _Divider(row, exact).steps()


class _Divider:
    def __init__(self, row: Row, exact: bool) -> None:
        self.row, self.exact, self.work = list(row), exact, 0
        self.n, self.directions = row[0].n, _directions(row[0].n)

    def steps(self) -> Iterator[Division]:
        most_bits = _MOST_BITS + 20 * max(entry.bits for entry in self.row)
        while all(len(entry) != 1 for entry in self.row):
            order = sorted((i for i, entry in enumerate(self.row) if entry), key=lambda i: self.cost(self.row[i]))
            tries = (self.divide(i, slack) for slack in range(_MOST_SLACK + 1) for i in reversed(order))
            step = next(filter(None, tries), None)
            if step is None or (self.n > 1 and step.remainder.bits > most_bits):
                return
            self.row[step.i] = step.remainder
            yield step

    def extent(self, p: Polynomial) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The bounding polytope of the support: its ends along each direction."""
        heights = p.points @ self.directions.T
        return heights.min(axis=0), heights.max(axis=0)

    def cost(self, p: Polynomial) -> tuple[int, int]:
        if not p:
            return 0, 2  # only a monomial is better
        low, high = self.extent(p)
        return int((high - low).sum()), len(p)

    def fitting_shifts(self, i: int, slack: int) -> list[Shift]:
        """The shifts of the other entries that lie in the polytope of H_i, widened by the slack."""
        low, high = self.extent(self.row[i])
        shifts: list[Shift] = []
        for j, entry in enumerate(self.row):
            if entry and j != i:
                start, end = self.extent(entry)
                least, most = low - slack - start, high + slack - end
                shape = (most - least + 1)[: self.n]
                if (least <= most).all() and shape.prod(dtype=float) < 1e6:
                    steps = np.indices(shape).reshape(self.n, -1).T + least[: self.n]
                    heights = steps @ self.directions.T
                    inside = ((least <= heights) & (heights <= most)).all(axis=1)
                    shifts += [(j, tuple(m)) for m in steps[inside].tolist()]
        return shifts

    def divide(self, i: int, slack: int) -> Division | None:
        """The division of H_i whose remainder is gathered best around one of a few centres, if it is smaller."""
        if self.n > 1 and self.work > _MOST_WORK:
            return None
        entry, shifts = self.row[i], self.fitting_shifts(i, slack)[:_MOST_SHIFTS]
        if not shifts:
            return None
        points = np.unique(np.vstack([entry.points, *(self.row[j].points + m for j, m in shifts)]), axis=0)
        metric = np.linalg.inv(spread_of(entry.points))
        one = Polynomial.constant(self.n, 1)
        best = None
        for centre in self.centres(entry):
            distances = ((points - centre) @ metric * (points - centre)).sum(axis=1).round(7)
            singles = [(len(self.row), tuple(m)) for m in points[np.argsort(distances, kind="stable")].tolist()]
            self.work += len(points) + sum(len(self.row[j]) for j, _ in shifts)
            parts = combination([*self.row, one], shifts + singles, entry, exact=self.exact)
            if parts and self.cost(parts[-1]) < self.cost(best.remainder if best else entry):
                best = Division(i, parts[:-1], parts[-1])
                if len(best.remainder) <= 1:
                    break
        return best

    def centres(self, p: Polynomial) -> list[NDArray[np.float64]]:
        """The centroid of the support and, in several variables, some of its corners."""
        heights = p.points @ self.directions.T
        corners = dict.fromkeys(np.column_stack([heights.argmin(axis=0), heights.argmax(axis=0)]).ravel().tolist())
        return [p.points.mean(axis=0), *p.points[list(corners)[: 8 * (self.n > 1)]].astype(float)]


@cache
def _directions(n: int) -> NDArray[np.int64]:
    """One of each pair ±d in {−1, 0, 1}ⁿ, the axes first; above 3-D, only the axes and the planes' diagonals."""
    halves = [d for d in itertools.product((1, 0, -1), repeat=n) if d > (0,) * n]
    directions = np.array(sorted(halves, key=np.count_nonzero), dtype=np.int64)
    return directions if n <= 3 else directions[: n * n]
