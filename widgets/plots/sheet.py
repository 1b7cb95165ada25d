"""What to draw, as plain data that a worker can send."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from ...engine.measures.samples import Samples
from ...engine.model import Dilation

Quantity: TypeAlias = Literal["response", "aliases", "function", "data", "band", "figure"]
Place: TypeAlias = tuple[int, int]  # of a plot in a sheet: its group, and its index there


@dataclass(frozen=True)
class Curve:
    samples: Samples
    label: str = ""
    colour: int = 0
    dashed: bool = False  # something to compare with: the pinned bank, or the original


@dataclass(frozen=True)
class Plot:
    """Several curves if they are 1-D; else one image or volume."""

    title: str
    quantity: Quantity
    curves: tuple[Curve, ...]
    dilation: Dilation | None = None  # marks its aliases and its passband
    warning: str = ""
    names: tuple[str, ...] = ()  # of the axes and then the value, where the quantity does not imply them
    point: tuple[float, ...] = ()  # to mark
    peak: float | None = None  # that its colours reach, if not its own

    @property
    def n(self) -> int:
        return self.curves[0].samples.n


@dataclass(frozen=True)
class Group:
    title: str
    plots: tuple[Plot, ...]


@dataclass(frozen=True)
class Sheet:
    groups: tuple[Group, ...] = ()
    caption: str = ""  # stands alone if there are no plots
    featured: bool = False  # the first group is larger than the rest
    focus: Place | None = None  # if the one plot is an enlargement, where it stands in the whole sheet
    pages: int = 1

    @property
    def plots(self) -> dict[Place, Plot]:
        return {(g, i): plot for g, group in enumerate(self.groups) for i, plot in enumerate(group.plots)}


@dataclass(frozen=True)
class Display:
    """Choices that need no new samples."""

    scale: Literal["magnitude", "decibels", "phase"] = "magnitude"
    marks: bool = True
    axis: int = 2  # a volume is cut across this axis,
    position: float = 0.5  # this far along it
