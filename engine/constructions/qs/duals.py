"""Duals found directly, with the lowpass's symmetry and a given accuracy: the shortest, and wider, smoother ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from flint import fmpq

from ...algebra import Number, Point, Polynomial, dyadic, to_float
from ...algebra.linear import Vector, float_matrix
from ...algebra.numbers import ZERO
from ...algebra.orders import exponents
from ...measures.bezout import dual_shifts, growing, shifted_columns, solve, spread_of, window
from ...measures.symmetry import Symmetry, orbits, symmetries
from ...model import Dilation, Filter, progress

_MOST_TAPS = 1500
_WIDENINGS = (1, 1.5, 2, 3, 4, 6, 8, 12)


class Duals:
    """The linear conditions on a dual d of the mask h, with one unknown for each orbit of taps. d sums to q."""

    def __init__(self, h: Filter, dilation: Dilation, accuracy: int) -> None:
        self.h, self.dilation, self.row = h, dilation, dilation.polyphase(h.taps)
        self.centre, self.spread = h.taps.points.mean(axis=0), spread_of(h.taps.points)
        self.orders = [beta for degree in range(accuracy) for beta in exponents(dilation.n, degree)]
        self.group = [symmetry for symmetry in symmetries(Filter(h.taps)) if self._keeps_lattice(symmetry)]
        self.target: Vector = shifted_columns([Polynomial.constant(dilation.n, 1)], [(0, (0,) * dilation.n)])[0]

    def _keeps_lattice(self, symmetry: Symmetry) -> bool:
        """A map that keeps a flat support need not keep the space around it, hence the test of the spread."""
        matrix = symmetry.matrix
        flat = np.linalg.matrix_rank(self.h.taps.points - self.centre) < self.dilation.n
        keeps_space = not flat or np.allclose(matrix @ self.spread @ matrix.T, self.spread)
        return keeps_space and not self.dilation.coset_of((matrix @ self.dilation.array).T).any()

    def shortest(self) -> Polynomial | None:
        """None if there is none of a moderate size."""
        taps = len(self.h.taps)
        last = _MOST_TAPS if self.dilation.n > 1 else self.h.taps.shape[0] + self.dilation.q * (len(self.orders) + 2)
        for count in growing(taps, last):
            unknowns, columns = self._system(count)
            if values := solve(columns, self.target, exact=self.h.exact):
                return self._filter(unknowns, values)
        return None

    def symmetrised(self, d: Polynomial) -> Polynomial:
        """The mean of a dual over each orbit, which is a dual of no less accuracy."""
        unknowns = orbits(d.terms, self.group)
        return self._filter(unknowns, [sum((d[point] for point in orbit), ZERO) / len(orbit) for orbit in unknowns])

    def widened(self, d: Polynomial) -> Iterator[Polynomial]:
        """The duals of least energy on ever wider windows, from that of d on."""
        for count in (round(factor * len(d)) for factor in _WIDENINGS):
            if count <= 2 * _MOST_TAPS and (found := self._least_energy(count)):
                yield found

    def _least_energy(self, count: int) -> Polynomial | None:
        """Minimised in floats, rounded to as few bits as leave it as good, and put right by an exact solve."""
        unknowns, columns = self._system(count)
        weights = np.sqrt([len(orbit) for orbit in unknowns])
        matrix = float_matrix([*columns, self.target])
        matrix /= np.maximum(np.abs(matrix).max(axis=1, keepdims=True), 1e-300)
        best = np.linalg.lstsq(matrix[:, :-1] / weights, matrix[:, -1], rcond=1e-14)[0] / weights
        for bits in (10, 16, 24, 36, 52):
            rounded = [dyadic(x, bits) for x in best.tolist()]
            miss: dict[Any, Any] = defaultdict(int, self.target)
            for x, column in zip(rounded, columns, strict=True):
                for key, c in column.items():
                    miss[key] -= x * c
            if not (changes := solve(columns, miss, exact=self.h.exact)):
                return None
            if max(abs(to_float(change)) for change in changes) < 0.005:
                break
        return self._filter(unknowns, [x + change for x, change in zip(rounded, changes, strict=True)])

    def _system(self, count: int) -> tuple[list[list[Point]], list[Vector]]:
        """H·D = 1, and each moment is the same on every coset as on the first."""
        points = window(self.centre, self.spread, count)
        unknowns = orbits(map(tuple, points.tolist()), self.group)
        taps = np.array([point for orbit in unknowns for point in orbit])
        shifts = dual_shifts(taps, self.dilation)
        offsets = taps - self.centre.round().astype(np.int64)
        powers = (offsets.astype(object)[:, None] ** np.array(self.orders, dtype=object)).prod(axis=2).tolist()
        # Scaled to about 1, which matters to solves in floats.
        scales = [fmpq(1, 2 ** (int(np.abs(offsets).max()).bit_length() * sum(beta))) for beta in self.orders]
        per_tap = zip(shifts, shifted_columns(self.row, shifts), powers, strict=True)
        columns: list[Vector] = []
        for orbit in unknowns:
            progress("Setting up the dual's equations")
            column: dict[Any, Any] = defaultdict(int)
            for _, ((coset, _), products, moments) in zip(orbit, per_tap, strict=False):
                for key, c in products.items():
                    column[key] += c
                for beta, moment, scale in zip(self.orders, moments, scales, strict=True):
                    for other in [coset] if coset else range(1, self.dilation.q):
                        column[beta, other] += (moment if coset else -moment) * scale
            columns.append(column)
        return unknowns, columns

    def _filter(self, unknowns: Sequence[Sequence[Point]], values: Sequence[Number]) -> Polynomial:
        taps = {point: x for orbit, x in zip(unknowns, values, strict=True) for point in orbit}
        return Polynomial(self.dilation.n, taps)
