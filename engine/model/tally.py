"""Limits on many numbers together: each cell of a grid may be modest, and all of them too much."""

from __future__ import annotations

from flint import fmpz

from ..algebra import Number
from ..algebra.numbers import Radical, parts_of
from ..algebra.parser import Budget, independent_roots
from .errors import BadInput
from .limits import MAX_GRID_BITS, MAX_INDEPENDENT_ROOTS, MAX_RADICALS


class Tally:
    """Counts a filter's taps as they are read, so a refusal comes early. In a bank, each goes `after` the last."""

    def __init__(self, after: Tally | None = None) -> None:
        self.budget: Budget = after.budget if after else Budget()
        self._earlier_bits: int = after.bits if after else 0
        self._radicals: set[Radical] = set()
        self._denominator = fmpz(1)
        self._count = self._numerator_bits = 0

    @property
    def bits(self) -> int:
        return self._earlier_bits + self._numerator_bits + self._count * int(self._denominator.bit_length())

    def add(self, value: Number, count: int) -> None:
        for radical, c in parts_of(value).items():
            self._radicals.add(radical)
            self._denominator = self._denominator.lcm(c.q)
            self._numerator_bits += count * max(0, int(c.p.bit_length() - c.q.bit_length()))
            self._count += count
        if len(self._radicals) > MAX_RADICALS:
            raise BadInput(f"The taps have more than {MAX_RADICALS} different square roots, which is the limit.")
        if self.bits > MAX_GRID_BITS:
            raise BadInput(
                f"Over one denominator the taps take more than {MAX_GRID_BITS // 2**23} MB, which is the limit."
            )

    def check_roots(self) -> None:
        """Refuses taps whose field is too large to divide in."""
        if independent_roots(self._radicals, MAX_INDEPENDENT_ROOTS) > MAX_INDEPENDENT_ROOTS:
            raise BadInput(
                f"The taps have more than {MAX_INDEPENDENT_ROOTS} independent square roots, which is the limit."
            )
