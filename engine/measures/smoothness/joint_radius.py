"""Bounds on the rate at which a subdivision scheme shrinks differences in the maximum norm."""

from __future__ import annotations

import itertools
import math

import numpy as np
from numpy.typing import NDArray

from ...model import progress
from ..attractor import invariant_set, search_size
from .scheme import MOST_CELLS, Scheme, complement, polynomials_below

_MOST_STEPS = 2e8  # the number of matrices in a batch times their size cubed
_MOST_PRODUCTS = 512  # of one length, whose norms are taken
_MOST_SPECTRA = 32  # of one length, whose eigenvalues are taken


def joint_radius(scheme: Scheme) -> tuple[float, float]:
    """A lower and an upper bound on the joint spectral radius of the subdivision matrices; (0, ∞) past the budget."""
    matrices = _subdivision_matrices(scheme)
    if matrices is None:
        return 0.0, math.inf
    matrices = _balanced(matrices)
    count, size, _ = matrices.shape
    least, most, products = 0.0, math.inf, matrices
    for length in itertools.count(1):
        progress("Bracketing the Hölder exponent")
        norms = np.linalg.norm(products, axis=(1, 2))
        most = min(most, float(norms.max()) ** (1 / length))
        if length == 1 or len(products) <= min(_MOST_SPECTRA, _MOST_STEPS / 10 / size**3):
            least = max(least, float(np.abs(np.linalg.eigvals(products)).max()) ** (1 / length))
        if len(products) * count > min(_MOST_PRODUCTS, 10 * _MOST_STEPS / size**3) or norms.max() > 1e60:
            break
        products = (products[:, None] @ matrices).reshape(-1, size, size)
    scale = float(scheme.dilation.q) ** -scheme.removed
    return least * scale, most * scale


def _subdivision_matrices(scheme: Scheme) -> NDArray[np.float64] | None:
    """A_ν[j, k] = q·a[Λj + ν − k], on the sequences that kill the polynomials that the scheme reproduces."""
    dilation, mask = scheme.dilation, scheme.mask
    cosets = np.array(dilation.cosets)
    steps = (np.argwhere(mask)[:, None] - cosets).reshape(-1, dilation.n)
    if search_size(steps, dilation) > MOST_CELLS:
        return None
    points = invariant_set(steps, dilation)
    if dilation.q * len(points) ** 3 > _MOST_STEPS:
        return None
    at = (points @ dilation.array.T)[:, None] + cosets[:, None, None] - points
    inside = ((at >= 0) & (at < mask.shape)).all(axis=-1)
    matrices = np.zeros(inside.shape)
    matrices[inside] = dilation.q * mask[tuple(at[inside].T)]
    rest = complement(polynomials_below(scheme.order, points))
    return np.asarray(rest.T @ matrices @ rest, dtype=float) if rest.size else None


def _balanced(matrices: NDArray[np.float64]) -> NDArray[np.float64]:
    """In the basis that makes them smallest on average, where short products already give a tight bound."""
    size = matrices.shape[1]
    form = np.eye(size)
    for _ in range(40):
        progress("Bracketing the Hölder exponent")
        form = (matrices.transpose(0, 2, 1) @ form @ matrices).sum(axis=0)
        form /= np.trace(form) or 1.0
    factor = np.linalg.cholesky(form + 1e-6 * np.eye(size)).T
    return np.asarray(factor @ matrices @ np.linalg.inv(factor), dtype=float)
