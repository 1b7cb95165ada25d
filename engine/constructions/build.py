"""The one path from a design to a bank: construct, then verify."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..measures.reconstruction import check, float_error_bound
from ..model import BadInput, Bank, Design, Filter, Note, NotFound, progress
from ..model.errors import quoted
from .method import SWAP, Method
from .methods import method_named, offer


def build(design: Design) -> Bank:
    """The design's bank, verified. Otherwise a BankwrightError says why there is none."""
    method = method_named(design.method)
    _check_options(design, method)
    progress("Constructing the bank")
    bank = method.construct(design)
    notes = list(bank.notes)
    if design.second is not None and not method.takes_second:
        notes.append(Note(f"The method {design.method} takes no second lowpass, so that grid is not used."))
    if not all(np.isfinite(f.taps.floats).all() for f in bank.analysis + bank.synthesis):
        raise NotFound("The bank that was found has taps beyond the range of floating point.")
    if not bank.exact:
        bank = replace(bank, analysis=_rounded(bank.analysis), synthesis=_rounded(bank.synthesis))
    if SWAP.read(design):
        generators = tuple((ell, k) for k, ell in bank.generators)
        bank = replace(bank, analysis=bank.synthesis, synthesis=bank.analysis, generators=generators)

    remedies = (
        [offer("Use dual frames (SVP)", design, "svp")] if method.takes_lowpass and design.method != "svp" else []
    )
    verdict = check(bank)
    if not verdict.valid:
        cause = "" if bank.exact else " in floating point; exact taps would avoid the rounding"
        raise NotFound(f"The bank that was found failed its check{cause}: {verdict.faults[0]}.", remedies)
    if (loss := float_error_bound(bank)) > 1e-10 and not any("ill-conditioned" in note.text for note in notes):
        text = f"The bank is ill-conditioned: in floating point it reconstructs only to about {loss:.0e}."
        notes.append(Note(text, warning=True, remedies=tuple(remedies)))
    return replace(bank, name=design.name, design=design, notes=tuple(notes))


def review(bank: Bank) -> tuple[Note, ...]:
    """The method's further notes on a bank that it built, such as a warning that a cascade diverges. May be slow."""
    method = method_named(bank.design.method) if bank.design else None
    return tuple(method.review(bank)) if method and method.review else ()


def _check_options(design: Design, method: Method) -> None:
    names = [option.name for option in method.options]
    for name in design.options:
        if name not in names:
            raise BadInput(f"The method {design.method} has no option {quoted(name)}. It has {', '.join(names)}.")
    for option in method.options:
        option.read(design)


def _rounded(filters: tuple[Filter, ...]) -> tuple[Filter, ...]:
    """What is checked must be what is written: the floats."""
    return tuple(Filter(f.taps.rounded(), exact=False) for f in filters)
