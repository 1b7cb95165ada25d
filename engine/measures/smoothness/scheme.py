"""A lowpass as a subdivision scheme, and the sequences on which the scheme's smoothness shows."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...algebra import Polynomial, to_float
from ...algebra.orders import graded_bases
from ...model import Dilation, Filter
from ..moments import accuracy

MOST_CELLS = 1_500_000  # of an array that is transformed
_LONGEST = 1500  # of a numerical filter that is divided by least squares


@dataclass(frozen=True, eq=False)
class Scheme:
    """A mask of sum 1 that has `order` sum rules, after `removed` factors (1 + x + … + x^(q−1))/q were divided out."""

    dilation: Dilation
    mask: NDArray[np.float64]
    order: int
    removed: int = 0

    @classmethod
    def of(cls, f: Filter, dilation: Dilation) -> Scheme | None:
        """In 1-D all the sum rules are divided out. None if f sums to zero or is too large."""
        mass = to_float(f.taps.at_one())
        if not (math.isfinite(mass) and f.taps.norm() < 1e50 * abs(mass)) or math.prod(f.taps.shape) > MOST_CELLS:
            return None
        order = accuracy(f, dilation)
        if dilation.n > 1 or not order or (not f.exact and f.taps.shape[0] > _LONGEST):
            return cls(dilation, f.values / mass, order)
        box = Polynomial(1, {(i,): 1 for i in range(dilation.q)}) / dilation.q
        return cls(dilation, _quotient(f.taps, box**order) / mass, 0, order)


def _quotient(f: Polynomial, divisor: Polynomial) -> NDArray[np.float64]:
    """Exact if it can be. Otherwise by least squares, since long division would amplify the rounding."""
    try:
        return (f / divisor).to_array()
    except ArithmeticError:
        columns = np.eye(max(1, f.shape[0] - divisor.shape[0] + 1))
        matrix = np.array([np.convolve(column, divisor.to_array()) for column in columns]).T
        orthonormal, triangle = np.linalg.qr(matrix)
        return np.asarray(np.linalg.solve(triangle, orthonormal.T @ f.to_array()), dtype=float)


def polynomials_below(
    degree: int, points: NDArray[np.int64], seed: NDArray[np.float64] | None = None
) -> NDArray[np.float64]:
    """Orthonormal columns for the polynomials of lower degree on the points, times the seed."""
    return np.hstack([np.zeros((len(points), 0)), *itertools.islice(graded_bases(points, seed), degree)])


def complement(columns: NDArray[np.float64]) -> NDArray[np.float64]:
    """Orthonormal columns for all that is orthogonal to these."""
    return np.asarray(np.linalg.qr(columns, mode="complete")[0][:, columns.shape[1] :], dtype=float)
