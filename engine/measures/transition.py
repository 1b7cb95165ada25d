"""The transition operator T[j, k] = q·b[Λj − k] of a mask, whose autocorrelation is b."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..algebra import Polynomial, to_float
from ..algebra.orders import graded_bases
from ..model import Dilation, Filter, progress
from .attractor import fast_shape, invariant_set, search_size
from .moments import accuracy

MOST_CELLS = 1_500_000  # of an array that is transformed
_MOST_STEPS = 4e8  # cells transformed in all, about ten seconds' worth
_MOST_BASIS = 2e10  # multiplications to make the polynomials orthonormal
_LONGEST = 1500  # of a numerical filter that is divided by least squares
_DENSE = 100  # up to this size all eigenvalues cost less than the largest alone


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


def transition_radius(scheme: Scheme) -> float | None:
    """The spectral radius of T on the sequences that kill polynomials of degree below twice the accuracy.

    None past the size budget. T commutes with k ↦ −k and the radius belongs to an even sequence, so half is kept.
    """
    dilation, mask = scheme.dilation, scheme.mask
    if math.prod(2 * size - 1 for size in mask.shape) > MOST_CELLS:
        return None
    inside = _autocorrelation((mask != 0).astype(float)) > 0.5
    lags = np.argwhere(inside) - np.subtract(mask.shape, 1)
    if search_size(lags, dilation) > MOST_CELLS:
        return None
    b = dilation.q * _autocorrelation(mask)[inside]
    points = invariant_set(lags, dilation)
    half = points[len(points) // 2 :]
    if len(half) * (dilation.n * math.comb(2 * scheme.order + dilation.n, dilation.n) / 2) ** 2 > _MOST_BASIS:
        return None
    weights = np.sqrt(1.0 + half.any(axis=1))  # an even sequence has the norm of weights × its half
    polynomials = _even_polynomials(half, weights, scheme.order)
    shape = fast_shape(np.ptp(points, axis=0) + np.ptp(lags, axis=0) + 1)
    kernel = np.zeros(shape)
    kernel[tuple(lags.T)] = b
    images = half @ dilation.array.T

    if len(half) <= _DENSE:
        before, after = (np.moveaxis(images[:, None] + sign * half, -1, 0) for sign in (-1, 1))
        matrix = sum(kernel.flat[np.ravel_multi_index(tuple(at), shape, mode="wrap")] for at in (before, after))
        rest = np.linalg.qr(polynomials, mode="complete")[0][:, polynomials.shape[1] :]
        restricted = rest.T @ (matrix * np.outer(weights, weights / 2)) @ rest
        radius: float | None = float(np.abs(np.linalg.eigvals(restricted)).max(initial=0.0))
    else:
        from scipy import fft

        spectrum, sequence = fft.rfftn(kernel), np.zeros(shape)
        here, mirrored, there = (np.ravel_multi_index(tuple(at.T), shape, mode="wrap") for at in (half, -half, images))

        def apply(v: NDArray[np.float64]) -> NDArray[np.float64]:
            progress("Measuring the smoothness")
            sequence.ravel()[here] = sequence.ravel()[mirrored] = (v - polynomials @ (v @ polynomials)) / weights
            image: NDArray[np.float64] = fft.irfftn(fft.rfftn(sequence) * spectrum, shape).ravel()[there] * weights
            return image - polynomials @ (image @ polynomials)

        radius = _largest_eigenvalue(apply, len(half), int(_MOST_STEPS / (kernel.size + polynomials.size / 10)))
    return radius and radius * float(dilation.q) ** (-2 * scheme.removed)


def _autocorrelation(values: NDArray[np.float64]) -> NDArray[np.float64]:
    shape, axes = [2 * size - 1 for size in values.shape], range(values.ndim)
    return np.fft.fftshift(np.fft.irfftn(np.abs(np.fft.rfftn(values, shape, axes)) ** 2, shape, axes))


def _even_polynomials(half: NDArray[np.int64], weights: NDArray[np.float64], order: int) -> NDArray[np.float64]:
    """Orthonormal columns for the even polynomials of degree below 2·order: the polynomials in the products k_i·k_j."""
    i, j = np.triu_indices(half.shape[1])
    blocks = itertools.islice(graded_bases(half[:, i] * half[:, j], weights[:, None]), order)
    return np.hstack([np.zeros((len(half), 0)), *blocks])


def _largest_eigenvalue(
    apply: Callable[[NDArray[np.float64]], NDArray[np.float64]], size: int, calls: int
) -> float | None:
    """T keeps the cone of non-negative spectra, so its radius is its rightmost eigenvalue."""
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigs

    operator = LinearOperator((size, size), matvec=apply, dtype=float)
    start = np.random.default_rng(0).standard_normal(size)
    for tolerance in (1e-8, 1e-4):  # a defective eigenvalue is approached slowly
        try:
            restarts = min(max(calls // 30, 1), 30)
            found = eigs(operator, 1, which="LR", v0=start, tol=tolerance, maxiter=restarts, return_eigenvectors=False)
        except ArpackError:
            continue
        return float(np.abs(found[0]))
    return None
