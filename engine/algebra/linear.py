"""Linear solves that prefer the earliest unknowns: exact ones, and one for rounded data."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, nmod_mat
from numpy.typing import NDArray

from .numbers import ONE, UNIT, ZERO, Number, Radical, Surd, combine, parts_of, radical_product, rational, to_float

Vector: TypeAlias = Mapping[Any, Number | int]  # sparse: a key names an equation

_PRIME = 2**61 - 1
DUST = 1e-13  # in a rounded system, a miss of this relative size counts as none
_INDEPENDENT = 1e-7  # and a column this near to the earlier ones counts as dependent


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
    units = _units([*columns, target])
    if len(units) == 1:
        return _rational_solve(columns, target)
    # Over a number field, each unknown is a vector over Q in the field's basis.
    flat = _rational_solve([_over_q(column, unit) for column in columns for unit in units], _over_q(target, ONE))
    if flat is None:
        return None
    return [sum((flat[j * len(units) + i] * u for i, u in enumerate(units)), ZERO) for j in range(len(columns))]


def first_dependent(columns: Sequence[Vector]) -> int | None:
    """The index of the first column that depends on the earlier ones, judged modulo a prime."""
    units = _units(columns)
    vectors, height = _numbered([_over_q(c, unit) for c in columns for unit in units] if units[1:] else columns)
    found = pivots(*_modular(vectors, height).rref())
    first = next((j for j, pivot in enumerate(found) if j != pivot), len(found)) // len(units)
    return first if first < len(columns) else None


def remainder_supports(
    columns: Sequence[Vector], target: Vector, orders: Iterable[Sequence[Any]]
) -> Iterator[list[int]]:
    """For each order of the keys, the places in it that stay non-zero when the columns clear the latest that they can.

    It takes rationals, and works modulo a prime: a quick forecast of an ordered solve.
    """
    vectors, height = _numbered([*columns, target])
    numbers = {key: i for i, key in enumerate(dict.fromkeys(key for vector in (*columns, target) for key in vector))}
    vectors[-1][height] = 1  # the pivot of the target's row, which is then only reduced by the others
    table = np.array(_modular(vectors, height + 1).transpose().tolist(), dtype=object)
    for order in orders:
        rows = table[:, [height, *(numbers[key] for key in reversed(order))]].tolist()
        reduced = nmod_mat(rows, rows[0][0].modulus()).rref()[0]
        yield [place for place in range(height) if reduced[0, height - place]]


def _units(vectors: Sequence[Vector]) -> list[Number]:
    radicals = {r for vector in vectors for c in vector.values() if type(c) is Surd for r in c.parts}
    return [combine([(radical, ONE)]) for radical in field_basis(radicals)]


def field_basis(radicals: set[Radical]) -> list[Radical]:
    """A basis over Q of the field that the radicals generate."""
    basis = radicals | {UNIT}
    while more := {radical for a in basis for b in radicals for radical, _ in radical_product(a, b)} - basis:
        basis |= more
    return sorted(basis, key=str)


def _over_q(vector: Vector, factor: Number) -> Vector:
    return {(key, radical): part for key, c in vector.items() for radical, part in parts_of(factor * c).items()}


def _numbered(vectors: Sequence[Vector]) -> tuple[list[dict[int, Any]], int]:
    """The vectors with their equations numbered from 0, and how many there are."""
    rows: dict[Hashable, int] = {}
    return [{rows.setdefault(key, len(rows)): c for key, c in vector.items()} for vector in vectors], len(rows)


def _modular(vectors: Sequence[Mapping[int, Any]], height: int, prime: int = _PRIME) -> nmod_mat:
    matrix = nmod_mat(height, len(vectors), prime)
    try:
        for j, vector in enumerate(vectors):
            for i, c in vector.items():
                matrix[i, j] = c
    except ZeroDivisionError:  # the prime divides a denominator
        return _modular(vectors, height, next(p for p in range(prime - 2, 2, -2) if fmpz(p).is_prime()))
    return matrix


def _rational_solve(columns: Sequence[Vector], target: Vector) -> list[Number] | None:
    """Finds the pivots modulo a prime, which is fast, then solves over Q for those that are used."""
    vectors, height = _numbered([*columns, target])
    last = len(columns)
    reduced, rank = _modular(vectors, height).rref()
    found = pivots(reduced, rank)
    if last in found:
        return None
    used = [j for i, j in enumerate(found) if reduced[i, last]]
    return _solve_on(vectors, used, height) or _solve_on(vectors, range(last), height)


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


def float_matrix(vectors: Sequence[Vector]) -> NDArray[np.float64]:
    """The vectors as columns, with the rows in the order in which their keys first appear."""
    rows = {key: i for i, key in enumerate(dict.fromkeys(key for vector in vectors for key in vector))}
    matrix = np.zeros((len(rows), len(vectors)))
    for j, vector in enumerate(vectors):
        matrix[[rows[key] for key in vector], j] = list(map(to_float, vector.values()))
    return matrix


def nearly_solve(columns: Sequence[Vector], target: Vector) -> list[Number] | None:
    """`ordered_solve` for rounded data, whose dependences hold only to `DUST`."""
    matrix = float_matrix([*columns, target])
    if not np.abs(matrix).max(initial=0) < 1e150:
        return None
    sizes = np.maximum(np.linalg.norm(matrix, axis=0), 1e-300)
    matrix /= sizes
    used = _earliest_span(matrix)
    if used is None:
        return None
    shares = np.linalg.lstsq(matrix[:, used], matrix[:, -1])[0]
    used = [j for j, share in zip(used, shares, strict=True) if abs(share) > DUST]
    inverse = np.linalg.pinv(matrix[:, used]) / sizes[used, None]
    solution: list[Number] = [ZERO] * len(columns)
    miss: dict[Hashable, Any] = {key: target.get(key, 0) for vector in (*columns, target) for key in vector}
    for _ in range(3):  # refinement against the exact miss, so that a consistent system loses no digits
        for j, step in zip(used, map(rational, (inverse @ list(map(to_float, miss.values()))).tolist()), strict=True):
            solution[j] += step
            for key, c in columns[j].items():
                miss[key] -= step * c
    return solution if max(map(abs, map(to_float, miss.values())), default=0) <= 10 * DUST * sizes[-1] else None


def _earliest_span(matrix: NDArray[np.float64]) -> list[int] | None:
    """By Gram-Schmidt, the first independent columns that span the last. All have norm 1."""
    basis, rest = np.zeros((min(matrix.shape), len(matrix))), matrix[:, -1].copy()
    used: list[int] = []
    for j, column in enumerate(matrix.T[:-1]):
        if np.linalg.norm(rest) <= DUST:
            break
        for _ in range(2):
            column = column - basis[: len(used)] @ column @ basis[: len(used)]
        if (size := np.linalg.norm(column)) > _INDEPENDENT:
            basis[len(used)] = column = column / size
            rest -= column * (column @ rest)
            used.append(j)
    return used if np.linalg.norm(rest) <= DUST else None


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
