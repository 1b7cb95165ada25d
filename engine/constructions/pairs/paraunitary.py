"""The orthogonal highpasses of an orthogonal M-band lowpass, by factoring its polyphase vector into delays."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from ...algebra import Polynomial, dyadic, to_float
from ...algebra.spectral import BITS
from ...model import progress
from ..lowpasses import Lowpasses
from .minimal_basis import FIRST, LAST, end_of, mirrored, twice_centre

Exact: TypeAlias = NDArray[Any]  # of exact numbers; a filter is cut into rows of M taps
Delay: TypeAlias = tuple[Exact, int]  # moves a filter's component along this vector by so many rows


def orthogonal_highpasses(lowpasses: Lowpasses) -> list[Polynomial]:
    """Delays take the lowpass to Haar's, and undoing them takes a constant orthogonal basis to the highpasses.

    Both ends are folded in at once, so a symmetric lowpass gives linear phase unless M is even and its length odd.
    """
    h, bands = lowpasses.h, lowpasses.dilation.q
    start = _first_row(h, bands)
    count = (end_of(h, LAST) - start) // bands + 1
    rows = np.array([h[(start + k,)] for k in range(count * bands)], dtype=object).reshape(count, bands)
    delays: list[Delay] = []
    fold = np.zeros(bands, dtype=object)
    while len(used := _used_rows(rows, lowpasses)) > 1:
        progress("Factoring the lowpass")
        first, last = rows[used[0]], rows[used[-1]]
        step = [(first, 1), (last, -1)]
        if used[-1] - used[0] == 1:
            step, fold = step[:1], first - last
        elif _used_rows(np.array([[first @ rows[used[-1] - 1]]]), lowpasses):
            step = step[:1]  # without symmetry, folding in one end would spill over the other
        for vector, by in step:
            rows = _delayed(rows, vector, by, lowpasses)
        delays += step
    highpasses: list[Polynomial] = []
    for constant in _turned_to(fold, _discrete_polynomials(bands)):
        progress("Building the orthogonal highpasses", len(highpasses) / bands)
        rows = np.zeros((count + 2 * len(delays), bands), dtype=object)
        rows[len(delays) + used[0]] = constant
        for vector, by in reversed(delays):
            rows = _delayed(rows, vector, -by, lowpasses)
        f = Polynomial.from_array([start - bands * len(delays)], rows.ravel())
        highpasses.append(lowpasses.trim(f / lowpasses.sqrt((constant * constant).sum())))
    return highpasses


def _first_row(h: Polynomial, bands: int) -> int:
    """Where to start cutting, so that the cuts lie symmetrically about the centre if they can."""
    starts = range(end_of(h, FIRST), end_of(h, FIRST) - bands, -1)
    symmetric = h == mirrored(h, twice_centre(h))
    return next((s for s in starts if symmetric and (twice_centre(h) + 1 - 2 * s) % bands == 0), starts[0])


def _used_rows(rows: Exact, lowpasses: Lowpasses) -> list[int]:
    floor = 0 if lowpasses.exact else lowpasses.negligible
    return [k for k, row in enumerate(rows) if any(abs(to_float(c)) > floor for c in row)]


def _delayed(rows: Exact, vector: Exact, by: int, lowpasses: Lowpasses) -> Exact:
    along = rows @ vector / (vector @ vector)
    moved = rows + np.outer(np.roll(along, by) - along, vector)
    return np.array(moved if lowpasses.exact else [[dyadic(c, BITS) for c in row] for row in moved], dtype=object)


def _discrete_polynomials(size: int) -> list[Exact]:
    """Gram's orthogonal polynomials of degree 1 to size − 1: an exact stand-in for the DCT."""
    points = np.array([fmpq(size - 1 - 2 * k) for k in range(size)], dtype=object)
    found = [points * 0 + 1, points]
    for k in range(1, size - 1):
        found.append(((2 * k + 1) * points * found[k] - k * (size**2 - k**2) * found[k - 1]) / (k + 1))
    return [row / row[0] for row in found[1:]]


def _turned_to(vector: Exact, basis: list[Exact]) -> list[Exact]:
    """An orthogonal basis of the same space with the vector's projection in it. What is orthogonal to that stays."""
    parts = {k: row * (weight / (row @ row)) for k, row in enumerate(basis) if (weight := row @ vector)}
    if not parts:
        return basis
    turned, (first, *others) = list(basis), parts
    for k in others:
        turned[k] = parts[k] - parts[first] * (parts[k] @ parts[k] / (parts[first] @ parts[first]))
        parts[first] = parts[first] + parts[k]
    turned[first] = parts[first]
    return [row / max(map(abs, row)) for row in turned]
