"""The sheets of the Responses and Functions tabs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...engine.constructions.lowpasses import Lowpasses
from ...engine.measures.cascade import cascade
from ...engine.measures.figures.report import ANALYSIS, LOWPASS, SYNTHESIS, Report
from ...engine.measures.frames import is_tight
from ...engine.measures.responses import alias_sum, response
from ...engine.measures.samples import Samples
from ...engine.model import Bank, Dilation, Filter, progress
from ...widgets.panels.content import View
from ...widgets.plots.sheet import Curve, Group, Place, Plot, Sheet

BOTH, ALONE, SECOND = "Analysis = synthesis", "Lowpass alone", "Second lowpass"
_SECTIONS = {"Analysis": ANALYSIS, "Synthesis": SYNTHESIS, BOTH: ANALYSIS, ALONE: LOWPASS}
_SIZES = {1: (513, 2049), 2: (97, 385), 3: (33, 65)}  # samples an axis: small, and enlarged or printed
_PIXELS = 380  # across all the small images together
_GREY = 7
FAINTEST = 0.01  # of its peak: a small image of a function leaves out the fringe below this


@dataclass(frozen=True)
class Sides:
    """The filters to show: a bank's, or the lowpasses alone."""

    dilation: Dilation
    filters: dict[str, tuple[Filter, ...]]
    original: Filter | None = None

    @classmethod
    def of(cls, bank: Bank) -> Sides:
        sides = {BOTH: bank.analysis} if is_tight(bank) else {"Analysis": bank.analysis, "Synthesis": bank.synthesis}
        return cls(bank.dilation, sides, bank.original)

    @classmethod
    def of_lowpasses(cls, lowpasses: Lowpasses) -> Sides:
        return cls(lowpasses.dilation, {t: (f,) for t, f in zip((ALONE, SECOND), lowpasses.filters, strict=False)})

    @property
    def first(self) -> tuple[Filter, ...]:
        return next(iter(self.filters.values()))

    def page(self, number: int) -> tuple[range, int]:
        """The channels on that page, and the number of pages."""
        return paged(len(self.first), number, 8 if self.dilation.n == 1 else 15)


def channel_name(channel: int) -> str:
    return f"highpass {channel}" if channel else "lowpass"


def paged(count: int, number: int, most: int) -> tuple[range, int]:
    pages = math.ceil(count / most)
    size, number = math.ceil(count / pages), min(number, pages - 1)
    return range(number * size, min(count, (number + 1) * size)), pages


def picture_sheet(sides: Sides, view: View, pinned: Bank | None = None, *, fine: bool = False) -> Sheet:
    """The whole sheet; or, if the view's focus is on it, that plot alone and finer."""
    n = sides.dilation.n
    channels, pages = sides.page(view.page)
    comparable = pinned if pinned and pinned.dilation.n == n == 1 else None
    faintest = FAINTEST if n > 1 and view.focus is None else 0.0
    plots: _Responses | _Functions = _Responses(sides, channels, comparable)
    if view.tab == "functions":
        plots = _Functions(sides, channels, comparable, view.level, faintest)
    small, large = _SIZES[min(n, 3)]
    if view.focus in plots.places:
        assert view.focus is not None
        group = Group(plots.titles[view.focus[0]], tuple(plots.draw(view.focus[0], [view.focus[1]], large)))
        return Sheet((group,), focus=view.focus, pages=pages)
    size = large if fine and n < 3 else small
    if n == 2 and not fine:  # the more plots, the smaller each is on screen
        size = round(_PIXELS / math.sqrt(len(plots.places) + 3)) | 1
    groups = [
        Group(title, tuple(plots.draw(number, [i for g, i in plots.places if g == number], size)))
        for number, title in enumerate(plots.titles)
    ]
    cut = ["Further axes are held at the middle."] * (n > 3)
    return Sheet(tuple(groups), " ".join([*plots.remarks(), *cut]), pages=pages)


def compact(samples: Samples) -> Samples:
    """Single precision is enough to draw an image, and halves what crosses to the window."""
    if samples.n == 1:
        return samples
    with np.errstate(over="ignore"):
        return replace(
            samples, values=samples.values.astype(np.complex64 if np.iscomplexobj(samples.values) else np.float32)
        )


@dataclass
class _Responses:
    """In 1-D a side's responses share one plot. The alias sum comes last."""

    sides: Sides
    channels: range
    pinned: Bank | None
    known: dict[Filter, Samples] = field(default_factory=dict)  # the sides share many

    @property
    def titles(self) -> list[str]:
        return [""] if self.sides.dilation.n == 1 else list(self.sides.filters)

    @property
    def places(self) -> list[Place]:
        if self.sides.dilation.n == 1:
            return [(0, i) for i in range(len(self.sides.filters) + 1)]
        return [
            (g, i) for g in range(len(self.titles)) for i in range(len(self.channels) + (g == len(self.titles) - 1))
        ]

    def remarks(self) -> list[str]:
        text = "The alias sum Σ |ĥ(ω + γ)|² of your lowpass h must be ≤ 1 for a tight frame, ≤ 2 for a scaled pyramid."
        return [text] * (self.sides.dilation.n > 1)

    def draw(self, group: int, indices: Sequence[int], size: int) -> list[Plot]:
        progress("Drawing the responses")
        dilation, sides = self.sides.dilation, list(self.sides.filters.items())
        plots = []
        for i in indices:
            if i == (len(sides) if dilation.n == 1 else len(self.channels)):
                plots.append(self._alias_sum(size))
            elif dilation.n == 1:
                plots.append(self._overlay(*sides[i], size))
            else:
                f = sides[group][1][self.channels[i]]
                samples = self.known[f] = self.known.get(f) or compact(response(f.taps, size))
                plots.append(Plot(channel_name(self.channels[i]), "response", (Curve(samples),), dilation))
        return plots

    def _overlay(self, title: str, filters: Sequence[Filter], size: int) -> Plot:
        name = channel_name if len(self.channels) <= 2 else lambda c: str(c or "low")
        curves = [Curve(response(filters[c].taps, size), name(c), c) for c in self.channels]
        if self.pinned:
            theirs = self.pinned.synthesis if title == "Synthesis" else self.pinned.analysis
            shown = theirs[self.channels.start : self.channels.start + 8]
            curves += [Curve(response(f.taps, size), "pinned" * (k == 0), _GREY, True) for k, f in enumerate(shown)]
        return Plot(title, "response", tuple(curves), self.sides.dilation)

    def _alias_sum(self, size: int) -> Plot:
        sides = self.sides
        curves = [Curve(compact(alias_sum((sides.original or sides.first[0]).taps, sides.dilation, size)))]
        if self.pinned:
            theirs = (self.pinned.original or self.pinned.analysis[0]).taps
            curves.append(Curve(alias_sum(theirs, self.pinned.dilation, size), "pinned", _GREY, True))
        return Plot("Σ |ĥ|² over the aliases" if sides.dilation.n == 1 else "alias sum of h", "aliases", tuple(curves))


@dataclass
class _Functions:
    """The original φ of a scaled pyramid is a second curve in 1-D, and else a further plot."""

    sides: Sides
    channels: range
    pinned: Bank | None
    level: int | None
    faintest: float
    reached: int = 0
    known: dict[tuple[Dilation, Filter, Filter], Samples] = field(default_factory=dict)  # the sides share many

    @property
    def titles(self) -> list[str]:
        return list(self.sides.filters)

    @property
    def places(self) -> list[Place]:
        extra = self.sides.original is not None and self.sides.dilation.n > 1
        return [(g, i) for g in range(len(self.titles)) for i in range(len(self.channels) + (extra and g == 0))]

    def remarks(self) -> list[str]:
        capped = ", the finest that fits in memory" * (self.reached < (self.level or 0))
        skew = not np.allclose(self.sides.dilation.basis, np.eye(self.sides.dilation.n))
        return [
            f"Cascade level {self.reached}{capped}.",
            *["Each plot spans where its function exceeds 1% of the peak."] * bool(self.faintest),
            *["The lattice is sheared so that Λ is a rotation."] * skew,
        ]

    def _sampled(self, side: Sequence[Filter], channels: Sequence[int], dilation: Dilation, size: int) -> list[Samples]:
        keys = [(dilation, side[0], side[c]) for c in channels]
        if new := [key for key in keys if key not in self.known]:
            filters = [f.taps for _, _, f in new]
            pictures, level = cascade(side[0].taps, filters, dilation, size, self.level, self.faintest)
            self.known.update(zip(new, map(compact, pictures), strict=True))
            self.reached = self.reached or level
        return [self.known[key] for key in keys]

    def draw(self, group: int, indices: Sequence[int], size: int) -> list[Plot]:
        (title, side), dilation = list(self.sides.filters.items())[group], self.sides.dilation
        channels = [self.channels[i] for i in indices if i < len(self.channels)]
        curves = {
            c: [Curve(s, colour=c)]
            for c, s in zip(channels, self._sampled(side, channels, dilation, size), strict=True)
        }
        if self.pinned:
            theirs = self.pinned.synthesis if title == "Synthesis" else self.pinned.analysis
            common = [c for c in channels if c < len(theirs)]
            for c, samples in zip(common, self._sampled(theirs, common, self.pinned.dilation, size), strict=True):
                curves[c].append(Curve(samples, "pinned", _GREY, True))
        extra = []
        if self.sides.original and (0 in channels if dilation.n == 1 else len(channels) < len(indices)):
            (samples,) = self._sampled([self.sides.original], [0], dilation, size)
            if dilation.n == 1:
                curves[0].append(Curve(samples, "original", 1, True))
            else:
                extra.append(Plot("original φ", "function", (Curve(samples),)))
        return [Plot(f"ψ{c}" if c else "φ", "function", tuple(own)) for c, own in curves.items()] + extra


def divergence_marked(sheet: Sheet, report: Report | None) -> Sheet:
    """With a warning on each function whose cascade the report says diverges."""

    def marked(group: Group) -> Group:
        figure = report.get(_SECTIONS.get(group.title, ""), "convergence") if report else None
        if figure is None or figure.value != "diverges":
            return group
        return replace(
            group, plots=tuple(replace(p, warning="diverges" * (p.quantity == "function")) for p in group.plots)
        )

    return replace(sheet, groups=tuple(map(marked, sheet.groups)))
