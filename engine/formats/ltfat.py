"""A wavelet filter definition for LTFAT, which takes 1-D frames and M-band banks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from ..measures.frames import is_tight
from ..model import Bank
from ..model.limits import MAX_CELLS
from .format import Format, not_one_dimensional, on_window, one_line, shortened, window

_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def function_name(stem: str) -> str:
    """LTFAT reads a digit as the start of the argument, and “ana” or “syn” as a choice of side."""
    spelled = re.sub("[0-9]", lambda digit: _DIGITS[int(digit[0])], stem.lower().removeprefix("wfilt_"))
    letters = re.sub("[^a-z]", "", spelled)[:50]
    return "wfilt_" + ("bank" + letters if not letters or letters.startswith(("ana", "syn")) else letters)


def _why_not(bank: Bank) -> str | None:
    if bank.dilation.n == 1 and len(_window(bank)) * len(bank.analysis) > 4 * MAX_CELLS:
        return "The filters lie too far from the origin, which LTFAT needs within their window."
    return not_one_dimensional(bank, "LTFAT")


def _window(bank: Bank) -> range:
    indices = window(bank)
    return range(min(indices.start, 0), max(indices.stop, 1))


def _pieces(bank: Bank, function: str) -> Iterator[str]:
    indices, count = _window(bank), len(bank.analysis)
    yield f"function [h, g, a, info] = {function}(K)\n"
    yield f"% Filter bank: {one_line(bank.name).encode('ascii', 'replace').decode()}\n"
    yield f"% Written by bankwright. Put it in LTFAT's wavelets folder as {function_name(function)}.m, then call\n"
    yield f"%   c = fwt(f, '{function_name(function).removeprefix('wfilt_')}1', J);\n"
    yield "% LTFAT wants one argument; K is not used.\n\n"
    yield f"a = repmat({bank.dilation.q}, {count}, 1);\ninfo.istight = {int(is_tight(bank))};\n"
    for variable, filters in zip("hg", bank.sides.values(), strict=True):
        yield f"\n{variable} = cell({count}, 1);\n"
        for number, f in enumerate(filters, 1):
            taps = "".join(f"  {tap!r}\n" for tap in on_window(f, indices)[::-1].tolist())
            yield f"{variable}{{{number}}} = struct('h', [\n{taps}], 'offset', {-indices[-1]});\n"
    yield "end\n"


def _files(bank: Bank, path: Path) -> dict[Path, bytes]:
    function = path.stem if re.fullmatch(r"[A-Za-z]\w{0,62}", path.stem, re.ASCII) else function_name(path.stem)
    return {path: "".join(_pieces(bank, function)).encode()}


def _preview(bank: Bank) -> str:
    return _why_not(bank) or shortened(_pieces(bank, function_name(bank.name)))


FORMAT = Format("ltfat", "LTFAT", ".m", _why_not, _preview, _files)
