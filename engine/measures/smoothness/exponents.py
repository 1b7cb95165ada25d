"""The smoothness of a lowpass's refinable function φ, and whether the cascade converges to it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, TypeAlias

import numpy as np

from ...model import Dilation, Filter
from ..moments import accuracy
from .joint_radius import joint_radius
from .scheme import Scheme
from .stability import has_stable_shifts
from .transition import transition_radius

Convergence: TypeAlias = Literal["converges", "in L2", "diverges", "undecided"]

_MARGIN = 1e-5  # a radius this near to 1 is 1, as it is exactly for many masks


@dataclass(frozen=True, eq=False)
class Sobolev:
    """The exponent lies between `value` and `upper`. Stability is tested only when it is asked for."""

    lowpass: Filter
    scheme: Scheme
    radius: float  # of the transition operator
    precise: bool  # if not, rounding may have raised the radius

    @cached_property
    def value(self) -> float:
        return min(_exponents(math.sqrt(self.radius), self.scheme.dilation))

    @cached_property
    def stable(self) -> bool:
        return has_stable_shifts(self.lowpass, self.scheme.dilation)

    @property
    def sharp(self) -> bool:
        """Whether the radius bounds the smoothness from above too."""
        return self.precise and self.stable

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


@lru_cache(maxsize=8)  # a method's review, the report and the plots all ask
def sobolev(f: Filter, dilation: Dilation) -> Sobolev | None:
    """The Sobolev exponent for a lowpass of any scale. None if it sums to zero, or is past the size budget.

    >>> from ...algebra import Polynomial
    >>> round(sobolev(Filter(Polynomial.from_array([0], [1, 2, 1])), Dilation.of(2)).value, 9)
    1.5
    """
    scheme = Scheme.of(f, dilation)
    radius = transition_radius(scheme) if scheme else None
    return Sobolev(f, scheme, *radius) if scheme and radius else None


@dataclass(frozen=True)
class Holder:
    """The Hölder exponent lies between `lower` and `upper`, which is infinite if the shifts are unstable."""

    lower: float
    upper: float
    converges: bool | None  # whether the cascade does so uniformly; None if undecided


@lru_cache(maxsize=8)
def holder(smoothness: Sobolev) -> Holder:
    """From s − n/2 ≤ α ≤ s, narrowed by products of the subdivision matrices where those are small enough."""
    dilation = smoothness.scheme.dilation
    least, most = joint_radius(smoothness.scheme)
    most = min(most, math.sqrt(dilation.q * smoothness.radius))
    least = min(max(least, math.sqrt(smoothness.radius)), most)
    upper = max(_exponents(least, dilation)) if smoothness.sharp else math.inf
    converges = True if most < 1 - _MARGIN else False if least >= 1 - _MARGIN else None
    return Holder(min(_exponents(most, dilation)), upper, converges)


def convergence(f: Filter, dilation: Dilation) -> Convergence:
    """“converges” is uniformly, and “diverges” is not even in L². Neither depends on stability."""
    smoothness = sobolev(f, dilation)
    if smoothness is None:
        return "undecided" if f.taps.at_one() and accuracy(f, dilation) else "diverges"
    if not smoothness.converges_in_l2:
        return "diverges"
    return "converges" if dilation.q * smoothness.radius < 1 - 2 * _MARGIN or holder(smoothness).converges else "in L2"


def _exponents(rate: float, dilation: Dilation) -> list[float]:
    """The smoothness that differences shrinking at this rate a level show, along each eigenvector of Λ."""
    moduli = [dilation.q ** (1 / dilation.n)] if dilation.is_isotropic else np.abs(np.linalg.eigvals(dilation.array))
    return [round(-math.log(rate) / math.log(modulus), 12) + 0.0 for modulus in moduli]
