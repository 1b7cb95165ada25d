"""Exact squares for a small rational P: a positive definite Gram matrix is rounded, corrected over Q and factored."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np
from flint import fmpq_mat

from ...algebra import Polynomial, dyadic, rational, total
from ...algebra.linear import ordered_solve
from ...algebra.numbers import short_fraction
from ...measures.minima import Floats
from ...model import progress
from .gram import GramProblem, box
from .laplacian import Square

_LARGEST = 16  # rows of the Gram matrix; each adds a square, and digits to the later ones


def rounded_gram_squares(p: Polynomial) -> Iterator[list[Square]]:
    """Exact sums of squares, from ever finer roundings."""
    if not p.is_rational or (points := box(p)) is None or len(points) > 4 * _LARGEST:
        return
    problem = GramProblem(p, points)
    size = problem.basis.shape[1]
    # Many more squares than are needed put the Gram matrix well inside the cone, where rounding cannot push it out.
    if not 0 < size <= _LARGEST or (factors := problem.solve(16 * size, starts=1)) is None:
        return
    vectors = _whole_basis(problem.basis)
    support = list(map(tuple, points.tolist()))
    basis = [Polynomial(p.n, dict(zip(support, vector, strict=True))) for vector in vectors]
    taps = [[float(f[point]) for f in factors] for point in support]
    coordinates = np.linalg.lstsq(np.array(vectors, dtype=float).T, taps)[0]
    gram = coordinates @ coordinates.T

    entries = sorted(itertools.combinations_with_replacement(range(size), 2), key=lambda ij: ij[1] - ij[0])
    halves = (basis[i] * basis[j].conj() / (1 + (i == j)) for i, j in entries)
    forms = [half + half.conj() for half in halves]
    for bits in range(2, 20):
        progress("Rounding the squares")
        rounded = [dyadic(float(gram[entry]), bits - math.frexp(gram.max())[1]) for entry in entries]
        miss = p - total((form * c for form, c in zip(forms, rounded, strict=True)), p.n)
        if (correction := ordered_solve([form.terms for form in forms], miss.terms)) is None:
            return
        matrix = fmpq_mat(size, size)
        for (i, j), c, change in zip(entries, rounded, correction, strict=True):
            matrix[i, j] = matrix[j, i] = rational(c + change)
        if squares := _completed_squares(matrix, basis):
            yield squares


def _whole_basis(columns: Floats) -> list[list[int]]:
    """Short whole vectors with the columns' span, if that is rational; the exact solve finds out if it is not."""
    from scipy.linalg import qr

    pivots = qr(columns.T, pivoting=True)[2][: columns.shape[1]]
    echelon = np.linalg.solve(columns[pivots].T, columns.T)
    whole = fmpq_mat([[short_fraction(x, 1e-9) for x in row] for row in echelon.tolist()]).numer_denom()[0]
    rows = [[int(x) for x in row] for row in whole.lll().tolist()]
    return [[x // math.gcd(*row) for x in row] for row in rows]


def _completed_squares(gram: fmpq_mat, basis: list[Polynomial]) -> list[Square]:
    """By LDLᵀ. Empty unless the matrix is positive semidefinite."""
    squares: list[Square] = []
    for k in range(len(basis)):
        row, pivot = gram.tolist()[k], gram[k, k]
        if pivot > 0:
            squares.append((pivot, total((f * c for f, c in zip(basis, row, strict=True)), basis[0].n) / pivot))
            gram -= fmpq_mat([row]).transpose() * fmpq_mat([row]) / pivot
        elif any(row):
            return []
    return squares
