"""The attractor Σ_{i ≥ 1} Λ⁻ⁱ·points. For the support of a mask, it holds the support of the refinable function."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from ..model import Dilation, progress


def attractor_box(points: NDArray[np.int64], dilation: Dilation) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The lowest and the highest corner of the attractor's bounding box.

    >>> attractor_box(np.array([[0], [4]]), Dilation.of(3))[1].round(9)
    array([2.])
    """
    inverse = dilation.q_inverse / dilation.q
    low, high = np.zeros(dilation.n), np.zeros(dilation.n)
    terms = inverse @ points.T
    while np.abs(terms).max() > 1e-13:
        block = [terms]
        for _ in range(16):
            block.append(inverse @ block[-1])
        terms, stack = block.pop(), np.array(block)
        low, high = low + stack.min(axis=2).sum(axis=0), high + stack.max(axis=2).sum(axis=0)
    return low, high


def search_size(points: NDArray[np.int64], dilation: Dilation) -> float:
    """The size of the arrays that `invariant_set` works on. Ask first where the dimension or the shear may be large."""
    low, high = attractor_box(points, dilation)
    return math.prod((high - low + np.ptp(points, axis=0) + 1).tolist())


def invariant_set(points: NDArray[np.int64], dilation: Dilation) -> NDArray[np.int64]:
    """The attractor's integer points, in lexicographic order: the largest finite K with Λ·K ⊂ K + points."""
    corners = attractor_box(points, dilation)
    low, high = np.ceil(corners[0] - 1e-6).astype(np.int64), np.floor(corners[1] + 1e-6).astype(np.int64)
    members = np.indices((high - low + 1).tolist()).reshape(dilation.n, -1).T + low
    first = points.min(axis=0)
    shape = fast_shape(high - low + np.ptp(points, axis=0) + 1)
    images = members @ dilation.array.T - low - first
    kept = ((images >= 0) & (images < shape)).all(axis=1)
    steps = _indicator_spectrum(points - first, shape)
    while True:
        progress("Finding the support")
        members, images = members[kept], images[kept]
        sums = np.fft.irfftn(_indicator_spectrum(members - low, shape) * steps, shape, range(dilation.n))
        kept = sums[tuple(images.T)] > 0.5
        if kept.all():
            return np.asarray(members, dtype=np.int64)


def fast_shape(shape: NDArray[np.int64]) -> tuple[int, ...]:
    """Each length raised to the next that has no prime factor above 7, which suits the FFT."""
    return tuple(next(m for m in range(max(n, 1), 2 * n + 2) if pow(210, 64, m) == 0) for n in shape.tolist())


def _indicator_spectrum(points: NDArray[np.int64], shape: tuple[int, ...]) -> NDArray[np.complex128]:
    indicator = np.zeros(shape)
    indicator[tuple(points.T)] = 1
    return np.fft.rfftn(indicator)
