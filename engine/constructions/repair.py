"""Repair: the nearest lowpasses that have the properties which they nearly have, and at least one sum rule."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..algebra import Point, to_float, to_text
from ..measures.moments import accuracy
from ..model import Cell, Design, Dilation, Filter, Grid, NotFound
from .digits import rounding_tolerance, table_digits
from .lowpasses import placed, typed_filters
from .rounding import settle


@dataclass(frozen=True)
class Move:
    second: bool
    point: Point
    old: Cell
    new: Cell
    change: float  # at the scale that the grid was typed


@dataclass(frozen=True)
class Repair:
    after: Design
    moves: tuple[Move, ...]  # the largest first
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
        return Repair(design, (), "There is nothing to repair.")
    grids, moves = [], []
    for side, (grid, old, mask) in enumerate(zip(design.grids, typed, settled.masks, strict=True)):
        new, cells = mask * old.at_one(), dict(zip(grid.points(), grid.cells, strict=True))
        in_fractions = digits[side] is None and old.is_rational and new.bits <= 64
        for point, change in (new - old).terms.items():
            cell = to_text(new[point]) if in_fractions else to_float(new[point])
            moves.append(Move(bool(side), point, cells.get(point, 0), cell, to_float(change)))
            cells[point] = cell
        grids.append(Grid.from_cells(cells))
    moves.sort(key=lambda move: -abs(move.change))
    after = replace(design, lowpass=grids[0], second=grids[1] if grids[1:] else None)
    return Repair(
        after, tuple(moves), f"Repair moves the taps by at most {abs(moves[0].change):.2g}, to be {settled.properties}."
    )
