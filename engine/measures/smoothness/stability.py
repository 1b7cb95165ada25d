"""Whether the shifts of the refinable function φ are stable: φ̂(ω + 2πk) = 0 for all k at no real ω.

Such an ω comes from a zero that the polyphase parts share on the torus, or from a cycle of ω ↦ Λᵀω. Both are
searched for in floats, so neither answer is a proof. A mask in doubt counts as unstable.
"""

from __future__ import annotations

import itertools

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from ...model import Dilation, Filter, progress
from ..moments import ROUNDING

_GRID = 20_000  # frequencies at which the search for a shared zero may start
_MOST_PERIODIC = 300  # points of one period


def has_stable_shifts(f: Filter, dilation: Dilation) -> bool:
    """For a lowpass of any scale; φ may be a distribution."""
    mask = f.values / np.abs(f.values).sum()
    return not (_has_shared_zero(mask, dilation) or _has_cycle(mask, dilation))


def _has_shared_zero(mask: NDArray[np.float64], dilation: Dilation) -> bool:
    """Gauss-Newton on the polyphase parts, from the lowest minima of the sum of their squares on a grid."""
    n, points, taps = dilation.n, np.argwhere(mask), mask[mask != 0]
    lags, lag_of_tap, cosets = dilation.split(points)
    parts = np.zeros((len(lags), dilation.q))
    parts[lag_of_tap, cosets] = taps

    size = max(2, 2 * int(min(8 * np.ptp(lags) + 6, _GRID ** (1 / n)) / 2))
    energy = np.zeros([size] * n)
    for part in parts.T:
        wrapped = np.zeros([size] * n)
        np.add.at(wrapped, tuple((lags % size).T), part)
        energy += np.abs(np.fft.fftn(wrapped)) ** 2
    if energy.min() <= ROUNDING**2:
        return True
    minima = np.all([energy <= np.roll(energy, step, axis) for axis in range(n) for step in (1, -1)], axis=0)
    starts = np.argwhere(minima)[np.argsort(energy[minima], kind="stable")[:16]]
    w = (starts + np.random.default_rng(0).uniform(-0.2, 0.2, starts.shape)) * 2 * np.pi / size  # off the saddles
    for _ in range(30):
        progress("Testing the shifts for stability")
        waves = np.exp(-1j * (w @ lags.T))
        values, slopes = waves @ parts, (waves[:, None] * (-1j * lags.T)) @ parts
        if np.abs(values).max(axis=1).min() <= ROUNDING:
            return True
        normal = (slopes.conj() @ slopes.transpose(0, 2, 1)).real
        normal += np.eye(n) * (1e-12 * np.trace(normal, axis1=1, axis2=2) + 1e-40)[:, None, None]
        step = np.linalg.solve(normal, (slopes.conj() @ values[..., None]).real)[..., 0]
        w -= np.clip(step, -np.pi / size, np.pi / size)
    return False


def _has_cycle(mask: NDArray[np.float64], dilation: Dilation) -> bool:
    """Cohen's condition at the periodic points: each needs a translate at which no factor of φ̂ vanishes."""
    # A mask that is stretched N times along an axis has a cycle through 1/N, whose period may be long.
    stretches = [
        np.outer(1 / np.arange(2, min(size, 1000) + 1), e)
        for size, e in zip(mask.shape, np.eye(mask.ndim), strict=True)
    ]
    suspects = np.vstack([_periodic_points(dilation), *stretches])
    steps = np.indices([5 if dilation.n <= 2 else 3] * dilation.n).reshape(dilation.n, -1).T
    for k in sorted(steps - steps.max() // 2, key=lambda k: k @ k)[:64]:
        frequencies, vanishes = 2 * np.pi * (suspects + k), np.zeros(len(suspects), dtype=bool)
        for _ in range(40):
            progress("Testing the shifts for stability")
            if np.abs(frequencies).max(initial=0.0) < 0.1:
                break
            frequencies = frequencies @ dilation.q_inverse / dilation.q
            vanishes |= np.abs(_response(mask, frequencies)) <= ROUNDING
        suspects = suspects[vanishes]
    return len(suspects) > 0


def _periodic_points(dilation: Dilation) -> NDArray[np.float64]:
    """The ω/2π in [−1/2, 1/2]ⁿ, one a row, that have a short period under Λᵀ."""
    found = [np.zeros((0, dilation.n))]
    for period in itertools.count(1):
        matrix = fmpz_mat(dilation.matrix) ** period - fmpz_mat(dilation.matrix) ** 0
        count = abs(int(matrix.det()))
        if period > 12 or (period > 1 and count > _MOST_PERIODIC):
            break
        triangle = matrix.hnf()
        cosets = np.indices([int(triangle[i, i]) for i in range(dilation.n)]).reshape(dilation.n, -1).T
        inverse = np.array([[int(x * count) % count for x in row] for row in matrix.inv().tolist()])
        found.append(cosets @ inverse % count / count)
    points = np.unique(np.vstack(found), axis=0)
    return np.asarray(points - points.round(), dtype=float)


def _response(mask: NDArray[np.float64], frequencies: NDArray[np.float64]) -> NDArray[np.complex128]:
    """Axis by axis, which needs far fewer exponentials than tap by tap."""
    waves = [np.exp(-1j * np.outer(w, np.arange(size))) for w, size in zip(frequencies.T, mask.shape, strict=True)]
    values: NDArray[np.complex128] = np.tensordot(waves[0], mask, 1)
    for wave in waves[1:]:
        values = np.einsum("fk,fk...->f...", wave, values)
    return values
