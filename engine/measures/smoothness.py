"""The smoothness of a lowpass's refinable function φ, and whether the cascade converges to it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ..model import Dilation, Filter
from .stability import has_stable_shifts
from .transition import Scheme, transition_radius

_MARGIN = 1e-7  # a radius this near to 1 is 1, as it is exactly for many masks
_NOISE = 1e-10  # a smaller eigenvalue of T is lost in its rounding


@dataclass(frozen=True, eq=False)
class Sobolev:
    """The exponent lies between `value` and `upper`. Only `value` is computed at once, as an optimiser needs no more."""

    lowpass: Filter
    scheme: Scheme
    radius: float  # of the transition operator

    @cached_property
    def value(self) -> float:
        return min(_exponents(math.sqrt(self.radius), self.scheme.dilation))

    @cached_property
    def stable(self) -> bool:
        return has_stable_shifts(self.lowpass, self.scheme.dilation)

    @property
    def sharp(self) -> bool:
        """Whether the radius bounds the smoothness from above too."""
        return (self.radius > _NOISE or self.scheme.removed > 0) and self.stable

    @property
    def upper(self) -> float:
        """Above `value` if the dilation is not isotropic, and infinite if the shifts are unstable."""
        return max(_exponents(math.sqrt(self.radius), self.scheme.dilation)) if self.sharp else math.inf

    @property
    def kind(self) -> Literal["value", "at least"]:
        return "value" if self.upper == self.value else "at least"

    @property
    def converges_in_l2(self) -> bool:
        """Of the cascade. This does not depend on stability."""
        return self.radius < 1 - _MARGIN

    @property
    def in_l2(self) -> bool | None:
        """Whether φ is square integrable; None if undecided."""
        return True if self.converges_in_l2 else False if self.stable else None


def sobolev(f: Filter, dilation: Dilation) -> Sobolev | None:
    """The Sobolev exponent for a lowpass of any scale. None if it sums to zero, or is past the size budget.

    >>> from ..algebra import Polynomial
    >>> round(sobolev(Filter(Polynomial.from_array([0], [1, 2, 1])), Dilation.of(2)).value, 9)
    1.5
    """
    scheme = Scheme.of(f, dilation)
    radius = transition_radius(scheme) if scheme else None
    return Sobolev(f, scheme, radius) if scheme and radius else None


def _exponents(rate: float, dilation: Dilation) -> list[float]:
    """The smoothness that differences shrinking at this rate a level show, along each eigenvector of Λ."""
    moduli = [dilation.q ** (1 / dilation.n)] if dilation.is_isotropic else np.abs(np.linalg.eigvals(dilation.array))
    return [round(-math.log(rate) / math.log(modulus), 12) + 0.0 for modulus in moduli]
