"""A polynomial in the fewest variables, and in about the smallest box, that a change of exponents allows."""

from __future__ import annotations

import numpy as np
from flint import fmpq_mat, fmpz_mat
from numpy.typing import NDArray

from .laurent import Polynomial


def compact(p: Polynomial) -> tuple[Polynomial, NDArray[np.int64]]:
    """r and the matrix with p = r.mapped(matrix). Its columns are a reduced basis of the lattice of p's exponents.

    >>> compact(Polynomial(2, {(-2, 2): 1, (0, 0): 5, (2, -2): 1}))[0]
    x1^(-1) + 5 + x1
    """
    if not p.points.any():
        return p.mapped(np.zeros((1, p.n), dtype=int)), np.eye(p.n, 1, dtype=np.int64)
    basis = _integers(fmpz_mat(p.points.tolist()).hnf())
    basis = basis[basis.any(axis=1)]
    coordinates = _coordinates(p.points, basis)
    _, turn = fmpz_mat(coordinates.T.tolist()).lll(True)
    reduced = coordinates @ _integers(turn).T
    if np.prod(np.ptp(reduced, axis=0) + 1.0) < np.prod(np.ptp(coordinates, axis=0) + 1.0):
        coordinates, basis = reduced, _integers(fmpq_mat(turn).inv()).T @ basis
    return Polynomial(len(basis), dict(zip(map(tuple, coordinates.tolist()), p.terms.values(), strict=True))), basis.T


def _coordinates(points: NDArray[np.int64], echelon: NDArray[np.int64]) -> NDArray[np.int64]:
    columns = []
    for row in echelon:
        pivot = np.flatnonzero(row)[0]
        columns.append(points[:, pivot] // row[pivot])
        points = points - np.outer(columns[-1], row)
    return np.column_stack(columns)


def _integers(matrix: fmpz_mat | fmpq_mat) -> NDArray[np.int64]:
    return np.array([[int(x) for x in row] for row in matrix.tolist()], dtype=np.int64)
