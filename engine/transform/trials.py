"""A bank tried on data: how much is lost when only the largest coefficients are kept."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ..algebra import Polynomial
from ..measures.frames import balancing_gains
from ..model import Bank, Dilation, Filter
from .bands import Bands, checked_fraction, keep_count
from .multilevel import decompose, reconstruct
from .tiles import Array


@dataclass(frozen=True, eq=False)
class Trial:
    bands: Bands  # before any coefficient is dropped
    rebuilt: Array
    max_error: float
    psnr: float  # in dB; infinite if there is no error
    kept: int


def trial(bank: Bank, data: ArrayLike, levels: int, keep: float, channel_axis: int | None = None) -> Trial:
    """Keeps `keep` coefficients for each sample, so that a redundant bank gets no more than another; 1 keeps all.

    Sizes are compared as if each highpass pair had equal norms: how a pair shares its scale says nothing of the bank.
    """
    keep = checked_fraction(keep)
    bands = decompose(bank, data, levels, channel_axis=channel_axis)
    original = np.asarray(data)
    kept = bands.size if keep == 1 else min(bands.size, round(keep * original.size))
    axes = original.ndim - (channel_axis is not None) if bank.dilation.n == 1 else 1
    gains = [math.prod(gains) for gains in itertools.product(balancing_gains(bank), repeat=axes)]
    rebuilt = reconstruct(bank, keep_count(bands, kept, [1.0, *gains[1:] * levels]))
    error = np.abs(np.subtract(rebuilt, original, dtype=float))
    worst = float(error.max())
    if not worst:
        return Trial(bands, rebuilt, 0.0, math.inf, kept)
    peak = 255.0 if original.dtype == np.uint8 else float(original.max()) - float(original.min()) or 1.0
    psnr = 20 * (np.log10(peak) - np.log10(worst)) - 10 * np.log10(np.mean((error / worst) ** 2))
    return Trial(bands, rebuilt, worst, float(psnr), kept)


@cache
def cdf97() -> Bank:
    """The bank of JPEG 2000. Its lowpasses share out 1 + 4y + 10y² + 20y³, where y = sin²(ω/2)."""
    cubic = np.polynomial.Polynomial([1, 4, 10, 20])
    roots = cubic.roots().astype(complex)
    linear = np.polynomial.Polynomial([1, -1 / roots[np.abs(roots.imag).argmin()].real])
    x, y = Polynomial.monomial((1,)), Polynomial.from_array([-1], [-0.25, 0.5, -0.25])
    dilation = Dilation.of(2)

    def lowpass(factor: np.polynomial.Polynomial) -> Polynomial:
        terms = (y**power * Polynomial.from_array([0], [c]) for power, c in enumerate(factor.coef.tolist()))
        return (1 - y) ** 2 * sum(terms, Polynomial(1)) * dilation.root_q

    def side(own: Polynomial, other: Polynomial) -> tuple[Filter, ...]:
        highpass = x * Polynomial(1, {m: -c if m[0] % 2 else c for m, c in other.terms.items()})
        return tuple(Filter(f.rounded(), exact=False) for f in (own, highpass))

    nine, seven = lowpass(cubic // linear), lowpass(linear)
    return Bank(dilation, side(nine, seven), side(seven, nine), name="CDF 9/7")
