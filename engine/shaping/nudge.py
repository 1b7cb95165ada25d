"""A nudge moves one tap, and the others as little as keeps the sum, the symmetry and the accuracy."""

from __future__ import annotations

import functools
import math
from contextlib import suppress
from dataclasses import dataclass, replace

from flint import fmpq

from ..algebra import ExpressionError, Number, Point, Polynomial, dyadic, names_in, parse_polynomial, to_float, to_text
from ..constructions.digits import TRUSTED, table_digits
from ..constructions.equations import projected, reduced, solved_for, sum_rule_rows
from ..measures.symmetry import orbits, symmetries
from ..model import BadInput, Cell, Design, Dilation, Filter, Grid, NoBank
from ..model.grid import cell_value

_MOST_WORK = 60_000  # cells times equations: a nudge must start at once
_STEPS_IN_THE_LARGEST_TAP = 64
_LONGEST = 32  # denominator of the least change that is taken as it is


@dataclass(frozen=True)
class Keep:
    symmetry: bool = True
    accuracy: int = 1


class NoFreedom(NoBank):
    """What is kept fixes the tap."""


@dataclass(frozen=True)
class Nudge:
    grid: Grid
    step: Polynomial  # whole numbers times a power of 2, so that no number of steps makes the taps long
    in_floats: bool

    def by(self, steps: int) -> Grid:
        change = self.step * steps
        moved = zip(self.grid.cells, self.grid.points(), strict=True)
        return replace(self.grid, cells=tuple(self._added(cell, change[p]) if change[p] else cell for cell, p in moved))

    def _added(self, cell: Cell, change: Number) -> Cell:
        if isinstance(cell, str) and (names := names_in(cell)):
            with suppress(ExpressionError):
                return (parse_polynomial(cell, names) + change).to_text(names)
            return f"{cell} + {change}"
        value = cell_value(cell) + change
        return to_float(value) if self.in_floats else to_text(value)


def nudge(design: Design, grid: Grid, point: Point, keep: Keep) -> Nudge:
    """The nudge of the tap at `point`, in one of the design's grids."""
    dilation = Dilation(design.dilation)
    grid = grid.in_dimension(dilation.n)
    if len(grid.cells) * (1 + (dilation.q - 1) * math.comb(keep.accuracy + grid.n - 1, grid.n)) > _MOST_WORK:
        raise BadInput("This grid is too large to nudge while keeping that accuracy.")
    f = grid.polynomial(design.parameter_values())
    in_floats = not grid.is_exact or (table_digits(grid) or 0) >= TRUSTED
    cells = dict.fromkeys(grid.points())
    group = symmetries(Filter(f, not in_floats)) if keep.symmetry else []
    possible = [orbit for orbit in orbits([point, *cells], group) if all(p in cells for p in orbit)]
    # Zeros stay zeros if they can, so that the support holds, and an interpolatory filter stays so.
    for free in ([orbit for orbit in possible if point in orbit or f[orbit[0]]], possible):
        direction = _direction(free, dilation, keep.accuracy) if free and point in free[0] else None
        if direction is not None:
            break
    if direction is None:
        kept = ["the sum", *["the symmetry"] * (len(group) > 1), *[f"accuracy {keep.accuracy}"] * bool(keep.accuracy)]
        listed = " and ".join(filter(None, [", ".join(kept[:-1]), kept[-1]]))
        raise NoFreedom(f"No freedom is left: on this grid, keeping {listed} fixes this tap.")
    whole = [x / functools.reduce(fmpq.gcd, direction) for x in direction]
    wanted = (float(abs(f.floats).max()) if f else 1.0) / _STEPS_IN_THE_LARGEST_TAP
    scale = fmpq(2) ** round(math.log2(wanted / max(abs(to_float(x)) for x in whole)))
    step = Polynomial(grid.n, {p: x * scale for orbit, x in zip(free, whole, strict=True) for p in orbit})
    return Nudge(grid, step, in_floats)


def _direction(free: list[list[Point]], dilation: Dilation, accuracy: int) -> list[fmpq] | None:
    """The least change that raises the first orbit by 1 and keeps the rules."""
    rules = [[*row[:-1], fmpq(0)] for row in sum_rule_rows(free, dilation, accuracy)]
    system = reduced([[fmpq(1), *[fmpq(0)] * (len(free) - 1), fmpq(1)], *rules])
    if system is None:
        return None
    least = projected([fmpq(0)] * len(free), system[0], [len(orbit) for orbit in free])
    if math.lcm(*(int(x.q) for x in least)) <= _LONGEST:
        return least
    # Its exact fractions are long: take a short neighbour that keeps the rules as exactly.
    neighbours = (solved_for([dyadic(x, bits) for x in least], *system) for bits in range(2, 200))
    return next((y for y in neighbours if max(abs(a - b) for a, b in zip(least, y, strict=True)) < fmpq(1, 8)), least)
