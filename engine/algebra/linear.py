"""Exact linear solves."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mat, fmpz_mat, nmod_mat

from .numbers import ONE, UNIT, ZERO, Number, Radical, Surd, combine, parts_of, radical_product

Vector: TypeAlias = Mapping[Any, Number | int]  # sparse: a key names an equation

_PRIME = 2**61 - 1


def pivots(reduced: fmpq_mat | fmpz_mat | nmod_mat, rank: int) -> list[int]:
    """The pivot columns of a matrix in row echelon form."""
    found: list[int] = []
    column = 0
    for row in range(rank):
        while not reduced[row, column]:
            column += 1
        found.append(column)
    return found


def ordered_solve(columns: Sequence[Vector], target: Vector) -> list[Number] | None:
    """Some x with Σ x[j]·columns[j] = target that uses the earliest columns it can; None if there is none.

    >>> ordered_solve([{0: 1}, {0: 2}, {0: 1, 1: 2}], {0: 1, 1: 1})
    [1/2, 0, 1/2]
    """
    radicals = {r for vector in (*columns, target) for c in vector.values() if isinstance(c, Surd) for r in c.parts}
    if not radicals:
        return _rational_solve(columns, target)
    # Over a number field, each unknown is a vector over Q in the field's basis.
    basis = _field_basis(radicals)
    units = [combine([(radical, ONE)]) for radical in basis]
    flat = _rational_solve([_over_q(column, unit) for column in columns for unit in units], _over_q(target, ONE))
    if flat is None:
        return None
    return [sum((flat[j * len(units) + i] * u for i, u in enumerate(units)), ZERO) for j in range(len(columns))]


def _field_basis(radicals: set[Radical]) -> list[Radical]:
    basis = radicals | {UNIT}
    while more := {radical for a in basis for b in radicals for radical, _ in radical_product(a, b)} - basis:
        basis |= more
    return sorted(basis, key=str)


def _over_q(vector: Vector, factor: Number) -> Vector:
    return {(key, radical): part for key, c in vector.items() for radical, part in parts_of(factor * c).items()}


def _rational_solve(columns: Sequence[Vector], target: Vector) -> list[Number] | None:
    """Finds the pivots modulo a prime, which is fast, then solves over Q for those that are used."""
    rows: dict[Hashable, int] = {}
    vectors: list[dict[int, Any]] = [
        {rows.setdefault(key, len(rows)): c for key, c in vector.items()} for vector in (*columns, target)
    ]
    last = len(columns)
    modular = nmod_mat(len(rows), last + 1, _PRIME)
    try:
        for j, vector in enumerate(vectors):
            for i, c in vector.items():
                modular[i, j] = c
    except ZeroDivisionError:  # the prime divides a denominator
        return _solve_on(vectors, range(last), len(rows))
    reduced, rank = modular.rref()
    found = pivots(reduced, rank)
    if last in found:
        return None
    used = [j for i, j in enumerate(found) if reduced[i, last]]
    return _solve_on(vectors, used, len(rows)) or _solve_on(vectors, range(last), len(rows))


def _solve_on(vectors: Sequence[Mapping[int, Any]], used: Sequence[int], height: int) -> list[Number] | None:
    matrix = fmpq_mat(height, len(used) + 1)
    for j, vector in enumerate([*(vectors[j] for j in used), vectors[-1]]):
        for i, c in vector.items():
            matrix[i, j] = c
    reduced, rank = matrix.rref()
    found = pivots(reduced, rank)
    if len(used) in found:
        return None
    solution: list[Number] = [ZERO] * (len(vectors) - 1)
    for i, j in enumerate(found):
        solution[used[j]] = reduced[i, len(used)]
    return solution


def null_space(matrix: fmpq_mat) -> dict[int, list[fmpq]]:
    """For each free unknown, the solution of matrix·x = 0 in which it is 1 and the other free ones are 0.

    The earliest columns become the pivots, so the latest stay free.
    """
    reduced, rank = matrix.rref()
    found = pivots(reduced, rank)
    basis = {}
    for free in sorted(set(range(matrix.ncols())) - set(found)):
        vector = [ZERO] * matrix.ncols()
        vector[free] = ONE
        for i, j in enumerate(found):
            vector[j] = -reduced[i, free]
        basis[free] = vector
    return basis
