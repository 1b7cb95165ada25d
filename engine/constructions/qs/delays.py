"""Orthogonal highpasses in several variables, for an orthogonal lowpass whose row factors into delays.

A delay shifts the row's component in a constant subspace, which is a paraunitary step. Not every row factors so.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...algebra import Number, Point, Polynomial, dyadic, to_float, total
from ...algebra.linear import DUST
from ...algebra.numbers import ONE, ZERO
from ...measures.unimodular.bezout import Row
from ...measures.unimodular.division import directions
from ...model import progress
from ..lowpasses import Lowpasses

Vector = Sequence[Number]
Delay = tuple[list[Vector], Point]  # an orthogonal basis of the subspace, and the shift


def orthogonal_highpasses(lowpasses: Lowpasses) -> list[Polynomial] | None:
    """Delays take the row to a constant one, and undoing them takes Helmert's basis to the highpasses."""
    dilation, floor = lowpasses.dilation, 0 if lowpasses.exact else DUST
    row, delays = dilation.polyphase(lowpasses.h), []
    while size := _size(row):
        tries = ((_without(_delayed(row, *delay), floor), delay) for delay in _delays(row, floor))
        best = min(tries, key=lambda entry: _size(entry[0]), default=None)
        if best is None or _size(best[0]) >= size:
            return None
        row = best[0]
        delays.append(best[1])
    highpasses = []
    for k in range(1, dilation.q):
        vector = [Polynomial.monomial(row[0].bounds[0], c) for c in [1] * k + [-k] + [0] * (dilation.q - 1 - k)]
        for basis, shift in reversed(delays):
            vector = _delayed(vector, basis, tuple(-x for x in shift))
        highpasses.append(dilation.from_polyphase(vector) / lowpasses.sqrt(ONE * k * (k + 1)))
    return highpasses


def _support(row: Row) -> np.ndarray:
    return np.unique(np.vstack([entry.points for entry in row]), axis=0)


def _size(row: Row) -> int:
    return int(np.ptp(_support(row) @ directions(row[0].n).T, axis=0).sum())


def _delays(row: Row, floor: float) -> Iterator[Delay]:
    """Wherever the coefficients on one face of the support are orthogonal to those on the opposite face."""
    points, ways = _support(row), directions(row[0].n)
    for way in ways:
        heights = points @ way
        faces = (map(tuple, points[heights == end].tolist()) for end in (heights.max(), heights.min()))
        top, bottom = ([[entry[m] for entry in row] for m in face] for face in faces)
        if all(abs(to_float(_dot(u, v))) <= floor for u in top for v in bottom):
            basis = _orthogonal_basis(top, floor)
            yield from ((basis, tuple(step.tolist())) for step in np.vstack([ways, -ways]) if step @ way == -1)


def _orthogonal_basis(vectors: list[list[Number]], floor: float) -> list[Vector]:
    """By Gram-Schmidt, the longest first."""
    basis: list[Vector] = []
    while to_float(_dot(v := max(vectors, key=lambda u: to_float(_dot(u, u))), v)) > (10 * floor) ** 2:
        basis.append([dyadic(c, 128) for c in v] if floor else v)
        vectors = [[a - share * b for a, b in zip(u, v, strict=True)] for u in vectors for share in [_share(u, v)]]
    return basis


def _dot(u: Vector, v: Vector) -> Number:
    return sum((a * b for a, b in zip(u, v, strict=True)), ZERO)


def _share(u: Vector, v: Vector) -> Number:
    return _dot(u, v) / _dot(v, v)


def _delayed(row: Row, basis: Sequence[Vector], shift: Point) -> list[Polynomial]:
    for v in basis:
        progress("Factoring the lowpass into delays")
        along = total((entry * c for entry, c in zip(row, v, strict=True)), len(shift)) / _dot(v, v)
        change = along.shifted(shift) - along
        row = [entry + change * c for entry, c in zip(row, v, strict=True)]
    return list(row)


def _without(row: Row, floor: float) -> list[Polynomial]:
    """The row of a rounded lowpass sheds the dust that should have cancelled."""
    return [entry.above(floor).rounded() if floor else entry for entry in row]
