"""Squares in several variables, in floats: Levenberg-Marquardt on the factors of a Gram matrix."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ...algebra import Polynomial, rational
from ...algebra.orders import graded_bases, order_at_one
from ...measures.minima import Floats, hessian_at_zero, on_grid
from ...model import progress

RESIDUAL = 1e-13  # the most that a coefficient of Σ |f_j|² may miss by
_LARGEST = 20_000_000  # entries of the equations: lags × points²


def box(p: Polynomial, margin: int = 0) -> NDArray[np.int64] | None:
    """Half of p's bounding box, one point a row; None if that is too many."""
    sides = [high + 1 + margin for high in p.bounds[1]]
    if not fits(math.prod(sides), math.prod(2 * side - 1 for side in sides) // 2):
        return None
    return np.indices(sides, dtype=np.int64).reshape(p.n, -1).T


def fits(points: int, lags: int) -> bool:
    return lags * points**2 <= _LARGEST


def least_count(p: Polynomial) -> int:
    """A factor that vanishes at 1 adds one at most to the rank of the Hessian there."""
    return max(1, int(np.linalg.matrix_rank(hessian_at_zero(p), tol=1e-11 * p.norm()))) if not p.at_one() else 1


class GramProblem:
    """p = Σ |f_j|² for f_j on `points`. The f_j are the columns of basis·R, and ⟨A_m, R·Rᵀ⟩ = b_m is solved for R.

    The basis keeps just the polynomials that vanish where p does. Without that the equations are singular at every
    solution, and the residual stalls near 1e-10.
    """

    def __init__(self, p: Polynomial, points: NDArray[np.int64]) -> None:
        self.points, self.basis = points, _vanishing_with(p, points)
        differences = (points[:, None] - points).reshape(-1, p.n)
        lags, self.lag_of_pair = np.unique(differences, axis=0, return_inverse=True)
        self.lag_of_pair = self.lag_of_pair.ravel()
        known = dict(zip(p.terms, p.floats.tolist(), strict=True))
        self.wanted = np.array([known.get(tuple(lag), 0.0) for lag in lags.tolist()])

        size, half = self.basis.shape[1], len(lags) // 2 + 1  # the other lags are these, negated
        forms = np.zeros((half, size, size))
        for lag in range(half):
            rows, columns = np.divmod(np.flatnonzero(self.lag_of_pair == lag), len(points))
            forms[lag] = self.basis[rows].T @ self.basis[columns]
        flat = (forms + forms.transpose(0, 2, 1)).reshape(half, -1) / 2
        progress("Setting up the equations")
        # Orthonormal equations: the dependent ones go, and the others weigh alike.
        left, sizes, _ = np.linalg.svd(np.transpose(np.linalg.qr(flat.T, mode="r")), full_matrices=False)
        kept = sizes > 1e-10 * sizes.max(initial=0)
        whitening = left[:, kept].T / sizes[kept, None]
        self.forms, target = whitening @ flat, whitening @ self.wanted[:half]
        self.scale = float(np.linalg.norm(target))
        self.target = target / (self.scale or 1)

    def counts(self, least: int) -> Iterator[int]:
        """Numbers of squares to try, up to one at which there are no false minima."""
        most = min(self.basis.shape[1], math.isqrt(2 * len(self.target)) + 1)
        count = least
        while count < most:
            yield count
            count += 1 + (count - least) // 3
        if self.scale:
            yield most

    def solve(self, count: int, starts: int) -> list[Polynomial] | None:
        """The starts are fixed and do not depend on the basis, so the factors follow p as smoothly as they can."""
        draws = np.random.RandomState(count).randn(starts, len(self.points), count)
        for draw in draws:
            factors = self.basis @ self._descend(self.basis.T @ draw) * math.sqrt(self.scale)
            found = np.bincount(self.lag_of_pair, (factors @ factors.T).ravel())
            if np.abs(found - self.wanted).max() <= RESIDUAL * min(1, np.abs(self.wanted).max()):
                left, _, right = np.linalg.svd(factors.T @ draws[0])  # any rotation would do: take the nearest
                return [self._polynomial(column) for column in (factors @ left @ right).T]
        return None

    def _descend(self, r: Floats) -> Floats:
        size, count = r.shape
        forms, identity = self.forms.reshape(-1, size), np.eye(len(self.target))

        def linearised(r: Floats) -> tuple[Floats, Floats, float]:
            half_jacobian = (forms @ r).reshape(len(self.target), -1)
            residual = half_jacobian @ r.ravel() - self.target
            return 2 * half_jacobian, residual, math.sqrt(residual @ residual)

        r = r / np.linalg.norm(r)
        jacobian, residual, miss = linearised(r)
        damping, misses = 1.0, []
        for step in range(300):
            progress(f"Looking for {count} square{'s' * (count != 1)}")
            misses.append(miss)
            if miss < 1e-15 or (step >= 12 and miss > 0.95 * misses[-12]):
                break
            normal = jacobian @ jacobian.T + (damping * miss + 1e-15) * identity
            trial = r - (np.linalg.solve(normal, residual) @ jacobian).reshape(size, count)
            if (after := linearised(trial))[2] < miss:
                r, (jacobian, residual, miss), damping = trial, after, damping / 3
            else:
                damping *= 4
        return r

    def _polynomial(self, column: Floats) -> Polynomial:
        taps = zip(map(tuple, self.points.tolist()), column.tolist(), strict=True)
        floor = 1e-16 * np.abs(column).max()
        return Polynomial(self.points.shape[1], {point: rational(c) for point, c in taps if abs(c) > floor})


def _vanishing_with(p: Polynomial, points: NDArray[np.int64]) -> Floats:
    """An orthonormal basis of what vanishes at 1 to half of p's order, and at p's other zeros on a grid."""
    frequencies, values = on_grid(p)
    # Near 1, a zero of high order makes the values look like zeros.
    zeros = frequencies[(values < 1e-14 * np.abs(p.floats).sum()) & (np.abs(frequencies).max(axis=-1) > 1)]
    angles = points @ zeros[:: 1 + len(zeros) // 2000].T
    low = list(itertools.islice(graded_bases(points), order_at_one(p) // 2))
    conditions = np.hstack([*low, np.cos(angles), np.sin(angles)])
    vectors, sizes, _ = np.linalg.svd(conditions, full_matrices=conditions.shape[1] < len(points))
    return np.array(vectors[:, np.count_nonzero(sizes > 1e-7) :], dtype=float)
