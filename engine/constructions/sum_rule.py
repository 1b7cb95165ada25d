"""The first sum rule, which every wavelet bank's lowpasses meet, and what to say of one that breaks it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..algebra import Polynomial
from ..measures.moments import accuracy_within
from ..model import Design, Dilation, NoBank, Remedy
from ..model.dilation import matrix_text
from ..model.presets import PRESETS
from .digits import rounding_tolerance, table_digits
from .lowpasses import NAMES, REPAIR, Lowpasses, read_lowpasses


def valid_lowpasses(design: Design, *, second: bool = True) -> Lowpasses:
    """The design's masks, each with at least one sum rule."""
    lowpasses = read_lowpasses(design, second=second)
    for mask, accuracy, name in zip(lowpasses.masks, lowpasses.accuracies, NAMES, strict=False):
        if not accuracy:
            raise _refusal(design, lowpasses, mask, name)
    return lowpasses


def _refusal(design: Design, lowpasses: Lowpasses, mask: Polynomial, name: str) -> NoBank:
    dilation = lowpasses.dilation
    sums = np.bincount(dilation.coset_of(mask.points), mask.floats, dilation.q)
    digits = int(np.clip(2 - np.log10(np.ptp(sums) + 1e-17), 3, 17))
    shown = [f"{value:.{digits}g}" for value in sums]
    listed = f"{', '.join(shown[:-1])} and {shown[-1]}"
    if dilation.q > 8:
        listed = f"between {shown[sums.argmin()]} and {shown[sums.argmax()]}"
    text = (
        f"The {name} breaks the first sum rule, so no wavelet bank has it: "
        f"the cosets sum to {listed}; {'both' if dilation.q == 2 else 'all'} must be 1/{dilation.q}."
    )
    remedies = [REPAIR]
    tolerance = min(1e-3, *(rounding_tolerance(table_digits(grid)) for grid in design.grids))
    if dilation.n > 1 and accuracy_within(mask.mapped(_paper_turn(dilation.n)), dilation, tolerance):
        text += " It meets the rule if the grid is read with the papers' axes: first coordinate right, second up."
        turned = replace(design, lowpass=design.lowpass and design.lowpass.in_dimension(design.n).from_paper_axes())
        second = design.second and design.second.in_dimension(design.n).from_paper_axes()
        remedies.append(Remedy("Read with paper axes", {"lowpass": turned.lowpass, "second": second}))
    for title, matrix in PRESETS.items():
        if len(matrix) == dilation.n and len(remedies) < 3 and accuracy_within(mask, Dilation(matrix), tolerance):
            text += f" It meets the rule on the lattice {title}, [{matrix_text(matrix)}]."
            remedies.append(Remedy(f"Use {title}", {"dilation": matrix}))
    return NoBank(text + "".join(f" {note.text}" for note in lowpasses.notes if REPAIR in note.remedies), remedies)


def _paper_turn(n: int) -> np.ndarray:
    turn = np.eye(n, dtype=int)
    turn[:2, :2] = [[0, 1], [-1, 0]]
    return turn
