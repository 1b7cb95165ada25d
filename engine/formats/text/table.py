"""Rows of cells: CSV and TSV with any separator and decimal mark, and columns set apart by spaces."""

from __future__ import annotations

import re

from ...model import BadInput, Grid
from ...model.errors import quoted
from ...model.grid import check_shape
from .commas import has_decimal_commas

_PLAIN = re.compile(r"[-+]?[\d.]+(?:[eEdD][-+]?\d+|/\d+)?")
_TWO_NUMBERS = re.compile(r"[\d.] +[-+]?[\d.]")
_JOINING = re.compile(r"[(*^√s]|[-+/](?![\d.])|/(?<!\d/)")  # without these, every word is a cell
_RUN_TOGETHER = re.compile(r"(\.\d++)(?=-\d*+\.\d)")  # as a PDF or Fortran has a row with negative taps
_QUOTES = "\"' \t"


def read_table(text: str, notes: list[str], *, in_brackets: bool = False) -> Grid:
    """A lone row comes back 1-D."""
    if has_decimal_commas(text, notes, in_brackets=in_brackets):
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
        notes.append("Commas were read as decimal marks.")
    # A semicolon ends a row in MATLAB, and a cell in a CSV file.
    is_csv = "\n" in text.strip() and re.search(r";[ \t]*\S", text)
    if in_brackets or (";" in text and not is_csv and (re.search("[,&]", text) or _TWO_NUMBERS.search(text))):
        text = re.sub(r";[ \t]*\n?", "\n", text)
    if re.fullmatch(r"(?:[^,\n]++(?:, [^,\n]++)++, *+\n)++[^,\n]++(?:, [^,\n]++)*+", text.strip()):
        text = text.replace("\n", " ")
        notes.append("Lines that end in a comma were read as one list.")
    separator = next((mark for mark in "&;,|" if mark in text), "")
    if not separator and "\t" in text and not in_brackets and not _TWO_NUMBERS.search(text):
        separator = "\t"
    lines = [line for line in text.strip("\n").split("\n") if "--" not in line or line.strip("-|: ")]
    if separator:
        rows = [[cell.strip(_QUOTES) for cell in line.split(separator)] for line in lines]
    else:
        _check_spacing(text.rstrip())
        rows = _aligned(lines, [split_at_spaces(line, notes) for line in lines])
    filled = [row for row in rows if any(row)]
    if not filled:
        raise BadInput("The grid is empty.")
    if not in_brackets and any(not any(row) for row in rows[rows.index(filled[0]) :]):
        notes.append("Empty rows were skipped.")
    return _without_indices(_rectangle(filled, notes), notes, may_have=not in_brackets)


def split_cells(text: str, notes: list[str]) -> list[str]:
    """One row of nested brackets, where a comma is never a decimal mark."""
    if "," not in text:
        return split_at_spaces(text, notes)
    return [cell.strip(_QUOTES + "\n") or "0" for cell in text.rstrip().removesuffix(",").split(",")]


def split_at_spaces(line: str, notes: list[str]) -> list[str]:
    """As MATLAB does: `1 -a` is two cells, and `1 - a` is one.

    >>> split_at_spaces("(1 - a)/2  1 + √ 3  -1 / 8", [])
    ['(1 - a)/2', '1 + √ 3', '-1 / 8']
    """
    if "-" in line and (apart := _RUN_TOGETHER.sub(r"\1 ", line)) != line and "(" not in line:
        line = apart
        notes.append("Decimals that run together were split at the minus.")
    words = line.replace('"', " ").replace("'", " ").split()
    if not _JOINING.search(line):
        return words
    cells: list[list[str]] = []
    depth = 0
    for word, following in zip(words, [*words[1:], ""], strict=False):
        last = cells[-1][-1] if cells else ""
        if (
            word in "+-"
            and not depth
            and _PLAIN.fullmatch(last)
            and len(cells[-1]) <= 2
            and _PLAIN.fullmatch(following)
        ):
            notes.append("A sign that stands apart between two numbers was read as the sign of the second.")
            cells.append([word])
        elif last and (depth > 0 or word in "+-" or word[0] in "*/^" or last.endswith((*"+-*/^√", "sqrt"))):
            cells[-1].append(word)
        else:
            cells.append([word])
        depth += word.count("(") - word.count(")")
    return [("" if len(cell) == 2 and cell[0] in "+-" else " ").join(cell) for cell in cells]


def _check_spacing(text: str) -> None:
    """Refuses spaces that may not mean what they would be read as."""
    if grouped := re.search(r"\.(?:\d{3} \d{3} \d{3}|\d{5} \d{5})(?![\d./])", text):
        raise BadInput(f"The digits in {quoted(grouped[0])} seem to be in groups. Remove the spaces within each tap.")
    if text.count("/") == 1 and (divisor := re.search(r"\d +[-+]?[\d.]+ +(/ *\S+)$", text[-200:])):
        raise BadInput(
            f"{quoted(divisor[1])} is ambiguous: it may divide the last tap or all. Put the taps in brackets."
        )


def _aligned(lines: list[str], rows: list[list[str]]) -> list[list[str]]:
    """Where rows differ in length but their cells stand in columns, the gaps are empty cells."""
    longest = max(rows, key=len, default=[])
    if len({len(row) for row in rows if row}) < 2:
        return rows
    check_shape([len(rows), len(longest)])
    spans = [[word.span() for word in re.finditer(r"\S+", line.expandtabs())] for line in lines]
    columns = spans[rows.index(longest)]
    column_at = {x: column for column, span in enumerate(columns) for x in range(*span)}
    aligned = []
    for row, places in zip(rows, spans, strict=True):
        under = [{column_at[x] for x in range(*place) if x in column_at} for place in places]
        if len(places) != len(row) or any(len(found) != 1 for found in under) or len(set().union(*under)) < len(row):
            return rows
        cells = {found.pop(): cell for found, cell in zip(under, row, strict=True)}
        aligned.append([cells.get(column, "") for column in range(max(cells, default=-1) + 1)])
    return aligned


def _rectangle(rows: list[list[str]], notes: list[str]) -> list[list[str]]:
    """Without empty columns at the sides. Rows may end early only in a table that leaves other cells empty too."""
    used = [[i for i, cell in enumerate(row) if cell] for row in rows]
    left, right = min(columns[0] for columns in used), max(columns[-1] for columns in used) + 1
    check_shape([len(rows), right - left])
    has_gaps = any(len(columns) < columns[-1] + 1 - left for columns in used)
    if not has_gaps and (len(set(map(len, rows))) > 1 and any(columns[-1] + 1 < right for columns in used)):
        counts = [len(columns) for columns in used]
        odd = next(i for i, count in enumerate(counts) if count != counts[0])
        raise BadInput(
            f"The grid is ragged: row {odd + 1}, which ends in {quoted(rows[odd][used[odd][-1]])}, "
            f"has {counts[odd]} cell{'s' * (counts[odd] != 1)}, and row 1 has {counts[0]}."
        )
    if left or right < len(rows[0]):
        notes.append("Empty columns at the sides were skipped.")
    if any(len(columns) < right - left for columns in used):
        notes.append("Empty cells were read as zeros.")
    return [row[left:right] + [""] * (right - max(len(row), left)) for row in rows]


def _without_indices(rows: list[list[str]], notes: list[str], *, may_have: bool) -> Grid:
    """Data frames number their rows and columns, and papers list a 1-D filter as pairs of index and tap."""
    first, start = [row[0] for row in rows], None
    if may_have and len(rows) > 1 and not first[0] and _counts(rows[0][1:], 0) and _counts(first[1:], 0):
        rows = [row[1:] for row in rows[1:]]
        notes.append("The first row and column only number the cells, and were skipped.")
    elif may_have and _are_indexed_taps(rows):
        rows, start = [[row[1] for row in rows]], (int(first[0]),)
        notes.append("The first column was read as the index of each tap.")
    cells = tuple(cell if cell and cell != "." else "0" for row in rows for cell in row)
    return Grid((len(rows), len(rows[0]))[len(rows) == 1 :], cells, start)


def _are_indexed_taps(rows: list[list[str]]) -> bool:
    """Whole numbers that count up, beside numbers that are not all whole."""
    if len(rows) < 3 or len(rows[0]) != 2 or not re.fullmatch(r"-?\d{1,6}", rows[0][0]):
        return False
    return _counts([row[0] for row in rows], int(rows[0][0])) and any(re.search("[./]", row[1]) for row in rows)


def _counts(cells: list[str], first: int) -> bool:
    return bool(cells) and all(cell == str(number) for number, cell in enumerate(cells, first))
