"""A grid as text: what people paste or save, and what Copy gives.

Reading goes from the outside in. `spelling` turns other languages' notation into ours, `lines` drops what
is not data, and then the text is either `brackets` or a print-out of blocks, each one a `table`.
"""

from __future__ import annotations

import itertools
import math
import re
from dataclasses import replace

import numpy as np

from ...algebra import ExpressionError, names_in, parse_number, to_text
from ...algebra.parser import MAX_LENGTH
from ...model import BadInput, Cell, Grid, Note
from ...model.errors import quoted
from ...model.grid import check_shape
from ...model.limits import MAX_CELLS, MAX_TEXT_BYTES
from .brackets import read_brackets
from .lines import without_comments, without_labels, without_titles
from .spelling import from_latex, from_source, plain_text
from .table import read_table, split_at_spaces

_SLICE = re.compile(r"^[ \t]*+[\w.]{0,64}[(\[]:, ?:((?:, ?\d{1,7})+)[)\]][ \t]*+=?[ \t]*+$", re.MULTILINE)
_COLUMNS = re.compile(r"^[ \t]*+Columns? \d+(?: (?:through|and) \d+)?:?[ \t]*$", re.MULTILINE)
_SCALE = re.compile(r"\s*+(1\.0+e[-+]\d{1,3}) +\*[ \t]*\n")  # MATLAB prints a common power of ten above the rows
_MISREAD = {
    r"\d{4}-\d\d-\d\d.*|\d\d?/\d\d?/\d{4}|\d\d?-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)": (
        "looks like a date, as a spreadsheet makes of a fraction. Format the cells as text"
    ),
    r"\d+(-\d+){2,}": "looks like several taps with dashes between them. Set them apart with spaces",
    r"(?i:n/?a|null|none|true|false)": "is not a number. Write 0 for a tap that is not there",
    r"\([\d.]+\)": "is ambiguous: a spreadsheet writes negative numbers so. Write it with a minus or without brackets",
}


def grid_text(grid: Grid) -> str:
    """Rows of cells between tabs. Beyond 2-D, each slice stands under its index, as MATLAB prints it."""
    cells = np.array(list(map(_cell_text, grid.cells)), dtype=object).reshape(grid.shape)
    if grid.n <= 2:
        return _rows_text(np.atleast_2d(cells).tolist())
    slices = (index[::-1] for index in np.ndindex(grid.shape[:1:-1]))
    return "\n".join(
        f"(:,:,{','.join(str(i + 1) for i in index)})\n{_rows_text(cells[:, :, *index].tolist())}" for index in slices
    )


def _cell_text(cell: Cell) -> str:
    text = " ".join(str(cell).split()) or "0"
    return f"({text})" if len(split_at_spaces(text, [])) > 1 else text


def _rows_text(rows: list[list[str]]) -> str:
    return "".join("\t".join(row) + "\n" for row in rows)


def read_grid(text: str) -> tuple[Grid, list[Note]]:
    """The cells as typed and checked, with notes of what was skipped or assumed."""
    _check_length(text)
    notes: list[str] = []
    text = from_source(from_latex(without_comments(plain_text(text), notes)))
    if ":" in text and len(pieces := _SLICE.split(text)) > 1:
        without_titles(pieces[0] + "\n0", notes)
        grid = _stacked(pieces[1::2], [_read_printout(piece, notes) for piece in pieces[2::2]])
    else:
        text = without_titles(without_labels(text), notes)
        found = read_brackets(text, notes)
        grid = _scaled(*found) if found else _read_printout(text, notes)
    cells = "\n".join(map(str, dict.fromkeys(grid.cells)))
    for pattern, fault in _MISREAD.items():
        if cell := re.search(f"^(?:{pattern})$", cells, re.MULTILINE):
            raise BadInput(f"The cell {quoted(cell[0])} {fault}.")
    grid.check()
    if names := grid.names:
        notes.append(f"Names were read as parameters: {quoted(', '.join(names))}.")
    return grid, [Note(note) for note in dict.fromkeys(notes)]


def _check_length(text: str) -> None:
    if len(text) > MAX_TEXT_BYTES:
        raise BadInput(f"The text is longer than {MAX_TEXT_BYTES // 2**20} MB, which is the limit for a grid.")
    if max(map(text.count, ",;&|\t\n([{\\")) > MAX_CELLS or len(words := _words(text)) > MAX_CELLS:
        raise BadInput(f"The text has more than {MAX_CELLS:,} cells, which is the limit.")
    if max(map(len, words), default=0) > MAX_LENGTH:
        raise BadInput(f"A cell is longer than {MAX_LENGTH:,} characters, which is the limit.")


def _words(text: str) -> list[str]:
    for separator in ",;&|":
        text = text.replace(separator, " ")
    return text.split(None, MAX_CELLS)


def _read_printout(text: str, notes: list[str]) -> Grid:
    """A table, which MATLAB and Octave may have scaled, and broken into blocks of columns."""
    scale = _SCALE.match(text)
    blocks = [
        read_table(block, notes) for block in _COLUMNS.split(text[scale.end() if scale else 0 :]) if block.strip()
    ]
    if not blocks:
        raise BadInput("The text holds no numbers.")
    if len({block.shape[:-1] for block in blocks}) > 1:
        raise BadInput("The grid is ragged: its blocks of columns differ in height.")
    grid = blocks[0] if len(blocks) == 1 else Grid.of(np.concatenate([block.array() for block in blocks], axis=-1))
    return _scaled(grid, scale[1] if scale else "1")


def _stacked(labels: list[str], slices: list[Grid]) -> Grid:
    indices = [tuple(int(i) - 1 for i in label.split(",")[1:]) for label in labels]
    depth = tuple(i + 1 for i in indices[-1])
    shape = slices[0].in_dimension(2).shape + depth
    check_shape(shape)
    if math.prod(depth) != len(indices) or set(indices) != set(np.ndindex(depth)):
        raise BadInput("A slice (:,:,k) of the grid is missing, or comes twice.")
    if len({piece.shape for piece in slices}) > 1:
        raise BadInput("The grid is ragged: its slices differ in size.")
    in_order = [slices[i].cells for i in sorted(range(len(slices)), key=indices.__getitem__)]
    return Grid(shape, tuple(itertools.chain.from_iterable(zip(*in_order, strict=True))))


def _scaled(grid: Grid, factor: str) -> Grid:
    """Every cell times the factor. A decimal stays one, since its digits tell how it was rounded."""
    if not names_in(factor):
        factor = to_text(parse_number(factor))
    if factor == "1":
        return grid
    grid.check()
    if len(factor) * len(grid.cells) > MAX_TEXT_BYTES:
        raise BadInput("The common factor is too long for a grid of this size.")
    products = {cell: _product(str(cell), factor) for cell in dict.fromkeys(grid.cells)}
    return replace(grid, cells=tuple(products[cell] for cell in grid.cells))


def _product(cell: str, factor: str) -> str:
    is_decimal = re.fullmatch(r"[-+]?[\d.]+([eEdD][-+]?\d+)?", cell)
    left = cell if is_decimal else f"({cell})"
    text = left + (factor[1:] if re.fullmatch(r"1/\d+", factor) else f"*({factor})")
    try:
        value = parse_number(text)
    except ExpressionError:  # it has parameters
        return "0" if cell == "0" else text
    return text if value and re.search(r"\.|\d[eEdD]", cell) else to_text(value)
