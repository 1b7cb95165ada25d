"""The sum rules as linear equations on the taps of a mask."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from flint import fmpq, fmpq_mat

from ..algebra import Point
from ..algebra.linear import pivots
from ..algebra.orders import exponents
from ..model import Dilation


def sum_rule_rows(orbits: Sequence[Sequence[Point]], dilation: Dilation, accuracy: int) -> list[list[fmpq]]:
    """The rows [A | b] of: the mask sums to 1, and below degree `accuracy` every coset has the moments of the first.

    There is one unknown for each orbit, a set of points whose taps are equal.
    """
    width = len(orbits) + 1
    owners = np.repeat(np.arange(len(orbits)), [len(orbit) for orbit in orbits])
    points = np.array([point for orbit in orbits for point in orbit])
    cells = dilation.coset_of(points) * width + owners
    centred = (points - points.mean(axis=0).round().astype(int)).astype(object)
    rows = [[fmpq(len(orbit)) for orbit in orbits] + [fmpq(1)]]
    for alpha in (alpha for degree in range(accuracy) for alpha in exponents(dilation.n, degree)):
        moments = np.full(dilation.q * width, fmpq(0), dtype=object)
        np.add.at(moments, cells, (centred ** np.array(alpha, dtype=object)).prod(axis=1))
        rows += (moments.reshape(-1, width)[1:] - moments[:width]).tolist()
    return rows


def solved_for(x: Sequence[fmpq], rows: Sequence[Sequence[fmpq]], bound: Sequence[int]) -> list[fmpq]:
    """x with its `bound` unknowns recomputed from the others; they are the pivots of the reduced rows [A | b]."""
    x = list(x)
    for j in bound:
        x[j] = fmpq(0)
    values = [row[-1] - sum((a * b for a, b in zip(row, x, strict=False) if a), fmpq(0)) for row in rows]
    for j, value in zip(bound, values, strict=True):
        x[j] = value
    return x


def projected(x: Sequence[fmpq], rows: Sequence[Sequence[fmpq]], sizes: Sequence[int]) -> list[fmpq]:
    """The solution of the independent rows [A | b] nearest x, unknown j standing for `sizes[j]` taps."""
    matrix = fmpq_mat([list(row[:-1]) for row in rows])
    miss = fmpq_mat([[row[-1]] for row in rows]) - matrix * fmpq_mat([[value] for value in x])
    spread = fmpq_mat([[a / size for a, size in zip(row, sizes, strict=False)] for row in rows]).transpose()
    step = spread * (matrix * spread).solve(miss)
    return [value + change for value, change in zip(x, step.entries(), strict=True)]


def reduced(rows: Sequence[Sequence[fmpq]]) -> tuple[list[list[fmpq]], list[int]] | None:
    """The independent rows of [A | b] in reduced echelon form, and their pivots. None if there is no solution."""
    echelon, rank = fmpq_mat([list(row) for row in rows]).rref()
    bound = pivots(echelon, rank)
    return None if echelon.ncols() - 1 in bound else (echelon.tolist()[:rank], bound)
