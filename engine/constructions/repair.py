"""Repair: the nearest lowpasses that have the properties which they nearly have, and at least one sum rule."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..algebra import Polynomial, to_float, to_text
from ..measures.moments import accuracy
from ..model import Design, Dilation, Filter, Grid, NotFound
from .digits import rounding_tolerance, table_digits
from .lowpasses import placed, typed_filters
from .rounding import settle


@dataclass(frozen=True)
class Repair:
    before: Design  # with its grids placed
    after: Design
    distance: float  # the largest change of a tap, at the scale that it was typed
    summary: str


def repair(design: Design) -> Repair:
    design = placed(design)
    dilation = Dilation(design.dilation)
    typed = typed_filters(design)
    masks = [f / f.at_one() for f in typed]
    digits = [table_digits(grid) for grid in design.grids]
    # With one or two digits, every property would be within reach.
    tolerance = rounding_tolerance(min((d for d in digits if d is not None and d >= 3), default=None))
    movable = [d is not None or not accuracy(Filter(mask), dilation) for d, mask in zip(digits, masks, strict=True)]
    settled = settle(masks, dilation, tolerance, movable, force=True) if any(movable) else None
    if any(movable) and settled is None:
        raise NotFound("Repair found no filter with a sum rule on this support.")
    if settled is None or not settled.distance:
        return Repair(design, design, 0.0, "There is nothing to repair.")
    moved = [mask * f.at_one() for mask, f in zip(settled.masks, typed, strict=True)]
    grids = [
        _rewritten(grid, old, new, fractions=d is None and old.is_rational and new.bits <= 64)
        for grid, old, new, d in zip(design.grids, typed, moved, digits, strict=True)
    ]
    distance = max(float(np.abs((new - old).floats).max(initial=0)) for new, old in zip(moved, typed, strict=True))
    after = replace(design, lowpass=grids[0], second=grids[1] if grids[1:] else None)
    return Repair(
        design, after, distance, f"Repair moves the taps by at most {distance:.2g}, to be {settled.properties}."
    )


def _rewritten(grid: Grid, old: Polynomial, new: Polynomial, *, fractions: bool) -> Grid:
    """The grid with the cells that move written anew; it grows if it must."""
    if new == old:
        return grid
    cells = dict(zip(grid.points(), grid.cells, strict=True))
    for point in (new - old).terms:
        cells[point] = to_text(new[point]) if fractions else to_float(new[point])
    return Grid.from_cells(cells)
