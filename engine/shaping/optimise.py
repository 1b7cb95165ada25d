"""Searches a design's parameters for the best smoothness, coding gain or condition."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from flint import fmpq

from ..algebra import Polynomial, rational, to_float, to_text
from ..algebra.numbers import short_fraction
from ..constructions import build
from ..constructions.equations import reduced, solved_for, sum_rule_rows
from ..constructions.lowpasses import placed
from ..constructions.sum_rule import valid_lowpasses
from ..measures.frames import coding_gain_db, condition
from ..measures.samples import Samples
from ..measures.smoothness.exponents import sobolev
from ..model import BadInput, BankwrightError, Design, Dilation, NotFound, progress
from ..model.progress import within

Ranges: TypeAlias = Mapping[str, tuple[float, float]]
_CLOSE = 5e-4  # a shorter fraction may cost this much of the figure


@dataclass(frozen=True)
class Goal:
    label: str
    figure: Callable[[Design], float | None]
    sense: int  # 1 if more is better, −1 if less is


def _smoothness(design: Design) -> float | None:
    lowpasses = valid_lowpasses(design)
    exponents = [sobolev(f, lowpasses.dilation) for f in lowpasses.filters]
    return min((s.value for s in exponents if s), default=None)


def _coding_gain(design: Design) -> float | None:
    if (gain := coding_gain_db(build(design))) is None:
        raise BadInput("Coding gain is defined for non-redundant banks: choose that construction first.")
    return gain


GOALS = {
    "smoothness": Goal("Sobolev exponent", _smoothness, 1),
    "coding gain": Goal("Coding gain (dB)", _coding_gain, 1),
    "condition": Goal("Condition", lambda design: condition(build(design)), -1),
}


@dataclass(frozen=True)
class Optimum:
    parameters: dict[str, str]
    figure: float


class _Search:
    def __init__(self, design: Design, goal: Goal, names: Sequence[str]) -> None:
        if not names:
            raise BadInput("The design has no parameters. Free parameters makes some.")
        self.design, self.goal, self.names = placed(design), goal, names
        self.refusal: BankwrightError | None = None
        self._known: dict[str, float] = {}

    def at(self, x: Sequence[fmpq]) -> Design:
        values = dict(zip(self.names, map(to_text, x), strict=True))
        return replace(self.design, parameters={**self.design.parameters, **values})

    def score(self, x: Sequence[fmpq]) -> float:
        """The figure, signed so that more is better; −∞ where there is none."""
        if str(x) not in self._known:
            try:
                with within("Trying parameters"):
                    figure = self.goal.figure(self.at(x))
            except BankwrightError as refusal:
                figure, self.refusal = None, refusal
            self._known[str(x)] = (
                figure * self.goal.sense if figure is not None and math.isfinite(figure) else -math.inf
            )
        return self._known[str(x)]

    def accuracy_flats(self) -> Iterator[tuple[list[list[fmpq]], list[int]]]:
        """The whole space; then, if the taps are affine in the parameters, where each higher accuracy holds.

        Smoothness jumps on those sets, and no sampling would hit them.
        """
        yield [], []
        count = len(self.names)
        probe = [fmpq(3 + k, 7) for k in range(count)]
        corners = [[fmpq(int(i == k)) for i in range(count)] for k in range(-1, count)]
        try:
            base, *units, probed = (self._typed(x) for x in [*corners, probe])
        except BankwrightError:
            return
        slopes = [unit - base for unit in units]
        if probed != sum((slope * t for slope, t in zip(slopes, probe, strict=True)), base):
            return
        points = sorted({point for p in (base, *slopes) for point in p.terms})
        rank = 0
        for accuracy in range(1, len(points) + 1):
            rules = sum_rule_rows([[point] for point in points], Dilation(self.design.dilation), accuracy)[1:]
            rows = [[_applied(rule, points, p) for p in (*slopes, -base)] for rule in rules]
            if (system := reduced(rows)) is None:
                return
            if len(system[1]) > rank:
                rank = len(system[1])
                yield system

    def _typed(self, x: Sequence[fmpq]) -> Polynomial:
        return self.design.grids[0].polynomial(self.at(x).parameter_values())


def _applied(rule: Sequence[fmpq], points: Sequence[tuple[int, ...]], p: Polynomial) -> fmpq:
    return sum((a * rational(p[point]) for a, point in zip(rule, points, strict=False)), fmpq(0))


def optimise(design: Design, goal: str, ranges: Ranges) -> Optimum:
    """The best short fractions found: a scan of the ranges, then Nelder-Mead, on each set of equal accuracy."""
    search = _Search(design, GOALS[goal], list(ranges))
    current = [rational(design.parameter_values()[name]) for name in ranges]
    flats = list(search.accuracy_flats())
    found = [current]
    for number, (rows, bound) in enumerate(flats):

        def report(part: float, done: int = number) -> None:
            progress(f"Optimising the {goal}", (done + part) / len(flats))

        found.append(_best_on(search, current, rows, bound, np.array(list(ranges.values())), report))
    best = max(found, key=search.score)
    if search.score(best) == -math.inf:
        raise search.refusal or NotFound(f"The {goal} could not be measured for any value that was tried.")
    return Optimum(dict(zip(ranges, map(to_text, best), strict=True)), search.score(best) * search.goal.sense)


def _best_on(
    search: _Search,
    current: list[fmpq],
    rows: list[list[fmpq]],
    bound: list[int],
    ranges: np.ndarray,
    report: Callable[[float], None],
) -> list[fmpq]:
    from scipy.optimize import minimize

    free = [j for j in range(len(current)) if j not in bound]
    low, span = ranges[free, 0], ranges[free, 1] - ranges[free, 0]
    scan = 24 * len(free) if len(free) <= 4 else 100
    budget, calls = scan + min(80 * len(free), 600), itertools.count()

    def point(t: np.ndarray, tolerance: float = 1e-6) -> list[fmpq]:
        x = list(current)
        for j, value, width in zip(free, (low + t * span).tolist(), span.tolist(), strict=True):
            x[j] = short_fraction(value, tolerance * width)
        return solved_for(x, rows, bound)

    def loss(t: np.ndarray) -> float:
        report(min(1.0, next(calls) / budget))
        return min(1e30, -search.score(point(t)))

    if not free:
        return point(np.zeros(0))
    here = (np.array([to_float(current[j]) for j in free]) - low) / span
    slices = np.random.default_rng(0).permuted(np.tile(np.linspace(0, 1, scan), (len(free), 1)), axis=1).T
    start = min([here, *slices], key=loss)
    simplex = start + np.vstack([np.zeros(len(free)), np.eye(len(free)) / 20])
    options = {"initial_simplex": simplex, "maxfev": budget - scan, "xatol": 1e-4, "fatol": _CLOSE / 10}
    best = minimize(loss, start, method="Nelder-Mead", options=options).x  # type: ignore[call-overload]
    shorter = (point(best, 2.0**-bits) for bits in range(3, 20))
    return next((x for x in shorter if search.score(x) >= search.score(point(best)) - _CLOSE), point(best))


def landscape(design: Design, goal: str, ranges: Ranges, size: int) -> Samples:
    """The figure over the ranges of one or two parameters; NaN where there is none."""
    search = _Search(design, GOALS[goal], list(ranges))
    axes = [
        [short_fraction(x, (b - a) / size / 50) for x in np.linspace(a, b, size).tolist()] for a, b in ranges.values()
    ]
    values = []
    for number, x in enumerate(itertools.product(*axes)):
        progress(f"Drawing the {goal}", number / size ** len(axes))
        values.append(search.score(x))
    if max(values) == -math.inf and search.refusal:
        raise search.refusal
    figures = np.where(np.isfinite(values), values, np.nan).reshape([size] * len(axes)) * search.goal.sense
    return Samples(figures, *zip(*ranges.values(), strict=True))
