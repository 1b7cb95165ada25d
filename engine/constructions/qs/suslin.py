"""Suslin's elimination, which completes every unimodular row, at the price of very long filters.

The exponents are changed so that v_1 has one highest and one lowest term in the first variable X. Column operations
then carry the row from v(X) to v(0), where v_1 is a monomial. R is the Laurent ring of the other variables.
"""

from __future__ import annotations

import itertools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...algebra import Number, Point, Polynomial, dot, total
from ...measures.unimodular.bezout import Row, bezout
from ...model import NotFound, progress
from .completion import Completion, Reduction

_LARGEST = 30_000_000  # taps × bits of a completion; a larger one could not be checked in any reasonable time


class Resultant(NamedTuple):
    """r = f·v_1 + g·w lies in R, where w = v_2 + λ·v_3 + λ²·v_4 + …"""

    weight: int  # λ
    w: Polynomial
    r: Polynomial
    f: Polynomial
    g: Polynomial


def by_elimination(reduction: Reduction) -> Completion:
    """The row must be exact and unimodular, in two variables or more, with no monomial entry."""
    n = reduction.dilation.n
    first, frame = _monic_entry(reduction.row)
    order = [first, *(j for j in reduction.live if j != first)]
    back = np.linalg.inv(frame).round().astype(np.int64)
    for j in order:
        lowest = reduction.row[j].mapped(frame).bounds[0]
        reduction.scale(j, Polynomial.monomial((-back @ lowest).tolist()))
    v = [reduction.row[j].mapped(frame) for j in order]

    old = Polynomial.constant(n, 1)  # the row is v(old·X)
    for alpha, (weight, w, r, f, g) in _partition_of_one(v):
        new = old - alpha * r
        weights = [(Polynomial.constant(n, weight**k), j) for k, j in enumerate(order[2:], start=1)]
        (v0, w0, f0, g0), (v1, w1, f1, g1) = ([_at(p, b) for p in (v[0], w, f, g)] for b in (old, new))
        for c, j in weights:
            reduction.add(order[1], c, j)
        for entry, j in zip(v[2:], order[2:], strict=True):
            change = (_at(entry, new) - _at(entry, old)) / r
            reduction.add(j, (change * f0).mapped(back), order[0])
            reduction.add(j, (change * g0).mapped(back), order[1])
        matrix = [[f0 * v1 + w0 * g1, f0 * w1 - w0 * f1], [g0 * v1 - v0 * g1, g0 * w1 + v0 * f1]]
        reduction.mix(order[0], order[1], [[(p / r).mapped(back) for p in line] for line in matrix])
        for c, j in weights:
            reduction.add(order[1], -c, j)
        old = new

    found = reduction.by_unit("Suslin elimination")
    assert found is not None
    if found.taps * (bits := max(f.bits for pair in found.highpasses for f in pair)) > _LARGEST:
        raise NotFound(
            f"A non-redundant bank exists, but the one that was found has {found.taps:,} taps of up to {bits:,} bits, "
            "too large to check or to use."
        )
    return found


def _monic_entry(row: Row) -> tuple[int, NDArray[np.int64]]:
    """An entry and a change of exponents that gives it single ends in X, with a low degree."""
    n, reach = row[0].n, 3 if row[0].n <= 4 else 1
    widest = max(max(entry.shape) for entry in row)
    slopes = [*itertools.product(range(-reach, reach + 1), repeat=n - 1), [widest**k for k in range(1, n)]]
    found = []
    for axis, slope in itertools.product(range(n), slopes):  # the last slope separates all terms
        frame = np.roll(np.vstack([[1, *slope], np.eye(n, dtype=np.int64)[1:]]), axis, axis=1)
        heights = {j: entry.points @ frame[0] for j, entry in enumerate(row) if entry}
        for j, height in heights.items():
            if (height == height.min()).sum() == (height == height.max()).sum() == 1:
                found.append(((np.ptp(height), sum(map(np.ptp, heights.values()))), j, frame))
    return min(found, key=lambda candidate: candidate[0])[1:]


def _partition_of_one(v: Row) -> list[tuple[Polynomial, Resultant]]:
    """Resultants r_k and α_k in R with Σ α_k·r_k = 1. By Suslin's lemma, (q − 2)·deg v_1 + 1 values of λ suffice."""
    n = v[0].n
    onto_r = np.eye(n, dtype=np.int64)[1:]
    weights = (sign * k for k in itertools.count() for sign in (1, -1)[: 1 + (k > 0)])
    fresh = itertools.islice(weights, (len(v) - 2) * (v[0].shape[0] - 1) + 1)
    resultants: list[Resultant] = []
    alphas, limit = None, 0
    while not alphas:
        resultants += [found for weight in itertools.islice(fresh, 1) if (found := _resultant(v, weight)).r]
        progress("Combining the resultants")
        limit += 300
        alphas = bezout([found.r.mapped(onto_r) for found in resultants], limit) if resultants else None
    return [(alpha.mapped(onto_r.T), found) for alpha, found in zip(alphas, resultants, strict=True) if alpha]


def _resultant(v: Row, weight: int) -> Resultant:
    """By Faddeev and LeVerrier's recurrence for the multiplication by w in R[X]/(v_1)."""
    n = v[0].n
    w = total((entry * weight**k for k, entry in enumerate(v[1:])), n)
    *lower, lead = _coefficients(v[0])
    monic, degree = v[0] / lead, len(lower)
    sums = [Polynomial.constant(n, degree)]  # Newton's power sums of the roots: the traces of 1, X, X², …
    for k in range(1, degree):
        sums.append(-(k * lower[-k] + total((lower[-i] * sums[k - i] for i in range(1, k)), n)) / lead)
    g = following = Polynomial.constant(n, 1)
    r = Polynomial(n)
    for k in range(1, degree + 1):
        progress("Computing a resultant")
        g, product = following, w * following
        while len(parts := _coefficients(product)) > degree:
            product -= (parts[-1] * monic).shifted([len(parts) - 1 - degree] + [0] * (n - 1))
        r = dot(parts, sums[: len(parts)]) / k
        following = product - r
    return Resultant(weight, w, r, (r - g * w) / v[0], g)


def _coefficients(p: Polynomial) -> list[Polynomial]:
    """In R, of 1, X, X², …"""
    parts: list[dict[Point, Number]] = [{} for _ in range(p.bounds[1][0] + 1)]
    for (power, *rest), c in p.terms.items():
        parts[power][0, *rest] = c
    return [Polynomial(p.n, part) for part in parts]


def _at(p: Polynomial, b: Polynomial) -> Polynomial:
    """p(b·X), for b in R."""
    value, step = Polynomial(p.n), b.shifted([1] + [0] * (p.n - 1))
    for part in reversed(_coefficients(p)):
        value = value * step + part
    return value
