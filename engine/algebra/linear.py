"""Linear solves that prefer the earliest unknowns: exact ones, and one for rounded data."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, nmod_mat
from numpy.typing import NDArray

from .numbers import ONE, UNIT, ZERO, Number, Radical, Surd, combine, parts_of, radical_product, rational, to_float

Vector: TypeAlias = Mapping[Any, Number | int]  # sparse: a key names an equation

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

    The pivots are found modulo a prime, which is fast. Only the columns that are used are then solved for exactly.

    >>> ordered_solve([{0: 1}, {0: 2}, {0: 1, 1: 2}], {0: 1, 1: 1})
    [1/2, 0, 1/2]
    """
    last = len(columns)
    reduced, rank = _modular([*columns, target]).rref()
    found = pivots(reduced, rank)
    if last in found:
        return None
    for used in ([j for i, j in enumerate(found) if reduced[i, last]], list(range(last))):  # the prime may be unlucky
        if (values := _exact_solve([columns[j] for j in used], target)) is not None:
            solution = dict(zip(used, values, strict=True))
            return [solution.get(j, ZERO) for j in range(last)]
    return None


def first_dependent(columns: Sequence[Vector]) -> int | None:
    """The index of the first column that depends on the earlier ones, judged modulo a prime."""
    found = pivots(*_modular(columns).rref())
    first = next((j for j, pivot in enumerate(found) if j != pivot), len(found))
    return first if first < len(columns) else None


def remainder_supports(
    columns: Sequence[Vector], target: Vector, orders: Iterable[Sequence[Any]]
) -> Iterator[list[int]]:
    """For each order of the keys, the places in it that stay non-zero when the columns clear the latest that they can.

    It works modulo a prime: a quick forecast of an ordered solve.
    """
    own = object()  # the pivot of the target's row, which is then only reduced by the others
    vectors = [*columns, {**target, own: 1}]
    numbers, matrix = _numbers(vectors), _modular(vectors)
    table = np.array(matrix.transpose().tolist(), dtype=object)
    for order in orders:
        rows = table[:, [numbers[key] for key in (own, *reversed(order))]].tolist()
        reduced = nmod_mat(rows, matrix.modulus()).rref()[0]
        yield [place for place in range(len(order)) if reduced[0, len(order) - place]]


def field_basis(radicals: Iterable[Radical]) -> list[Radical]:
    """A basis over Q of the field that the radicals generate."""
    generators = set(radicals)
    basis = generators | {UNIT}
    while more := {radical for a in basis for b in generators for radical, _ in radical_product(a, b)} - basis:
        basis |= more
    return sorted(basis, key=str)


def _radicals(vectors: Sequence[Vector]) -> frozenset[Radical]:
    return frozenset(r for vector in vectors for c in vector.values() if type(c) is Surd for r in c.parts)


def _numbers(vectors: Sequence[Vector]) -> dict[Hashable, int]:
    """The equations, numbered in the order in which they first appear."""
    return {key: i for i, key in enumerate(dict.fromkeys(itertools.chain.from_iterable(vectors)))}


def _modular(vectors: Sequence[Mapping[Any, Any]], below: int = 2**61) -> nmod_mat:
    prime, values = _embedding(_radicals(vectors), below)
    rows = _numbers(vectors)
    matrix = nmod_mat(len(rows), len(vectors), prime)
    try:
        for j, vector in enumerate(vectors):
            for key, c in vector.items():
                matrix[rows[key], j] = sum(x * values[r] for r, x in c.parts.items()) if type(c) is Surd else c
    except ZeroDivisionError:  # the prime divides a denominator
        return _modular(vectors, prime)
    return matrix


@lru_cache(maxsize=32)
def _embedding(radicals: frozenset[Radical], below: int) -> tuple[int, dict[Radical, int]]:
    """A prime modulo which the radicals exist, and their values: an eigenvector of multiplying by a generic number."""
    basis = field_basis(radicals)
    generic = combine((radical, fmpq(7**i)) for i, radical in enumerate(basis))
    products = [parts_of(generic * combine([(radical, ONE)])) for radical in basis]
    table = fmpq_mat([[product.get(radical, ZERO) for radical in basis] for product in products]).numer_denom()[0]
    for prime in (p for p in range(below - 1, 2, -1) if fmpz(p).is_prime()):
        matrix = nmod_mat(table.tolist(), prime)
        for root in sorted(int(root) for root, multiplicity in matrix.charpoly().roots() if multiplicity == 1):
            vector = (matrix - nmod_mat((root * np.eye(len(basis), dtype=object)).tolist(), prime)).nullspace()[0]
            return prime, {radical: int(vector[i, 0] / vector[basis.index(UNIT), 0]) for i, radical in enumerate(basis)}
    raise AssertionError("infinitely many primes split a number field")


def _exact_solve(columns: Sequence[Vector], target: Vector) -> list[Number] | None:
    if not (radicals := _radicals([*columns, target])):
        return _rational_solve(columns, target)
    # Over a number field, each unknown is a vector over Q in the field's basis.
    units = [combine([(radical, ONE)]) for radical in field_basis(radicals)]
    flat = _rational_solve([_over_q(column, unit) for column in columns for unit in units], _over_q(target, ONE))
    if flat is None:
        return None
    return [sum((flat[j * len(units) + i] * u for i, u in enumerate(units)), ZERO) for j in range(len(columns))]


def _over_q(vector: Vector, factor: Number) -> Vector:
    return {(key, radical): part for key, c in vector.items() for radical, part in parts_of(factor * c).items()}


def _rational_solve(columns: Sequence[Mapping[Any, Any]], target: Mapping[Any, Any]) -> list[Number] | None:
    rows, last = _numbers([*columns, target]), len(columns)
    matrix = fmpq_mat(len(rows), last + 1)
    for j, vector in enumerate([*columns, target]):
        for key, c in vector.items():
            matrix[rows[key], j] = c
    reduced, rank = matrix.rref()
    solution = {j: reduced[i, last] for i, j in enumerate(pivots(reduced, rank))}
    return None if last in solution else [solution.get(j, ZERO) for j in range(last)]


def float_matrix(vectors: Sequence[Vector]) -> NDArray[np.float64]:
    """The vectors as columns, with the rows in the order in which their keys first appear."""
    rows = _numbers(vectors)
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
    miss: dict[Hashable, Any] = {key: target.get(key, 0) for key in _numbers([*columns, target])}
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
