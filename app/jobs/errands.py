"""The work behind the dialogs and the File menu."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...engine.constructions import build
from ...engine.constructions.lowpasses import read_lowpasses
from ...engine.formats import FORMATS, Axes, Reading, export, read_input
from ...engine.formats.examples import examples
from ...engine.measures.cascade import cascade
from ...engine.measures.responses import response
from ...engine.measures.samples import Samples
from ...engine.model import Bank, Design, Grid, Note
from ...engine.shaping.editing import design_from
from ...engine.shaping.families import Family, Member
from ...widgets.plots.sheet import Curve, Group, Plot, Sheet
from .evaluation import Subject, pack, unpack
from .sheets import FAINTEST, compact


@dataclass(frozen=True)
class Opened:
    content: Subject | Grid
    notes: tuple[Note, ...]
    is_design_file: bool = False


def opened(reading: Reading) -> Opened:
    content = reading.content
    if isinstance(content, Grid):
        return Opened(content, reading.notes)
    packed = pack(content) if isinstance(content, Bank) else None
    return Opened(Subject(design_from(content), packed), reading.notes, is_design_file=packed is None)


def read_file(source: str, axes: Axes) -> Opened:
    return opened(read_input(source, axes=axes))


def export_previews(packed: bytes) -> dict[str, tuple[str | None, str]]:
    """For each format, why it cannot hold the bank, or else its preview."""
    bank = unpack(packed)
    reasons = {name: form.why_not(bank) for name, form in FORMATS.items()}
    return {name: (reason, reason or FORMATS[name].preview(bank)) for name, reason in reasons.items()}


def export_bank(packed: bytes, path: Path, format: str) -> Path:
    return export(unpack(packed), path, format)


def family_preview(family: Family, design: Design, values: Mapping[str, Any]) -> tuple[Member, Sheet]:
    member = family.member(design, values)
    lowpasses = read_lowpasses(Design(member.dilation, member.grid, parameters=member.parameters))
    f, dilation = lowpasses.filters[0].taps, lowpasses.dilation
    size = {1: 401, 2: 129}.get(dilation.n, 25)
    plots = (
        Plot("response", "response", (Curve(compact(response(f, size))),), dilation),
        Plot("φ", "function", (Curve(compact(cascade(f, [f], dilation, size, None, FAINTEST)[0][0])),)),
    )
    free = f", {len(member.parameters)} parameter{'s' * (len(member.parameters) != 1)}"
    caption = f"{len(f)} taps, accuracy {lowpasses.accuracies[0]}{free * bool(member.parameters)}"
    return member, Sheet((Group("", plots),), caption)


def thumbnails(names: list[str]) -> Iterator[tuple[str, list[Samples]]]:
    """The refinable function of each example, and a wavelet."""
    for name in names:
        bank = build(examples()[name].design)
        side, n = bank.synthesis if bank.design and bank.design.lowpass is None else bank.analysis, bank.dilation.n
        pictures, _ = cascade(
            side[0].taps, [side[0].taps, side[-1].taps], bank.dilation, {1: 200, 2: 128}.get(n, 41), None, FAINTEST
        )
        yield name, [picture.sliced(2, 20) if n > 2 else picture for picture in pictures]
