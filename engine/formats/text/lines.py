"""Drops what stands around the data: comments, prompts, the name of a variable, titles and headers."""

from __future__ import annotations

import re
from collections import Counter

from ...algebra import names_in
from ...model import BadInput
from ...model.errors import quoted

# Neither a spreadsheet's #N/A nor the sign in "25 %" begins a comment.
_COMMENT = re.compile(
    r"(?:^|(?<=[ \t;\]]))(?:#(?!N/A|DIV/0|NAME\?|NUM!|REF!|VALUE!)|(?<!\d )%|(?:%|//)(?= ?[A-Za-z])).*"
    r"|^//.*|\(\*[^*]*\*\)",
    re.MULTILINE,
)
_PROMPT = re.compile(r"^(?:>>>? ?|octave:\d+> ?|In ?\[\d+\]:=?).*$", re.MULTILINE)
_LABEL = re.compile(
    r"^[ \t]*+[^\W\d][\w.]*+(?:\([^()\n]{0,40}\)|\[[^\[\]\n]{0,40}\])*"
    r"[ \t]*+(?::?=|<-|:(?= *(?:[\[{(]|(?:[-\d./]+[ ,]+){2}[-\d.])))",
    re.MULTILINE,
)
_WORD = re.compile(r"""[^\s,;&|"'\[\]{}]+""")
_NUMBER = re.compile(r"[-+(]*(?:\.?\d|sqrt|√|#[A-Z]|(?i:nan|inf(?:inity)?)\b)[^:=]*|[-+*/^().]+")
_GREEK = "alpha|beta|gamma|delta|epsilon|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|psi|omega"
_PARAMETER = re.compile(rf"[-+(]*(?:[^\W\d]|{_GREEK})(?:_?\d+)?(?:[-+*/^)].*)?")
_MOST_TITLES = 100


def without_comments(text: str, notes: list[str]) -> str:
    if text.count("# name:") > 1 or "# ndims:" in text:
        raise BadInput("This text file of Octave's holds more than one matrix. Save one alone, or use: save -v7.")
    if any(mark in text for mark in ("#", "%", "//", "(*")):
        _note_skipped(_COMMENT.findall(text), notes)
        text = _COMMENT.sub("", text)
    if ">" not in text and "In" not in text:
        return text
    if re.search(r"\d", printed := _PROMPT.sub("", text)) and printed.count("[") == printed.count("]"):
        _note_skipped(_PROMPT.findall(text), notes)
        return printed
    return re.sub(r"^(?:>>>?|\.\.\.(?= )|octave:\d+>|In ?\[\d+\]:=?)", "", text, flags=re.MULTILINE)


def without_labels(text: str) -> str:
    """Without the `h =` before an array, or before each tap. A lone `a = 0.4` above the data stays, as a title."""
    if not any(mark in text for mark in "=:<"):
        return text
    lines = text.split("\n")
    labels = {i: label for i, line in enumerate(lines) if (label := _LABEL.match(line))}
    arrays = [i for i, label in labels.items() if not _is_scalar(lines[i][label.end() :])]
    if len(arrays) > 1:
        names = ", ".join(labels[i][0].strip(" \t:=<-") for i in arrays)
        raise BadInput(f"The text holds more than one array: {quoted(names, 80)}. Copy one alone.")
    is_list = not arrays and len(labels) > sum(bool(_NUMBER.match(line.strip())) for line in lines)
    for i in labels if is_list else arrays:
        lines[i] = " " * labels[i].end() + lines[i][labels[i].end() :]
    return "\n".join(lines)


def _is_scalar(text: str) -> bool:
    """Whether the text after a label is one value, or words, and so not the beginning of an array."""
    if re.search(r"[\[{]", text) or not text.strip():
        return False
    words = _WORD.findall(text[:10_000])
    return len(words) < 2 or not all(_NUMBER.fullmatch(word) or _PARAMETER.fullmatch(word) for word in words)


def without_titles(text: str, notes: list[str]) -> str:
    """Without the lines of words above and below the data."""
    lines = text.split("\n")
    filled = [i for i, line in enumerate(lines) if line.strip(' \t,;"')]
    names = Counter(name for word in _WORD.findall(text[:10_000]) for name in names_in(word))
    first, last = 0, len(filled) - 1
    while first <= min(last, _MOST_TITLES) and _is_title(lines[filled[first]], lines[filled[last]], names):
        first += 1
    if first > last:
        found = f", only words such as {quoted(lines[filled[0]].strip())}" if filled else ""
        raise BadInput(f"The text holds no numbers{found}.")
    while last > max(first, len(filled) - _MOST_TITLES) and _is_footer(
        lines[filled[last]], lines[filled[first]], names
    ):
        last -= 1
    _note_skipped([lines[i] for i in filled[:first] + filled[last + 1 :]], notes)
    return "\n".join(lines[filled[first] : filled[last] + 1])


def _is_footer(line: str, row: str, names: Counter[str]) -> bool:
    """A single word at the end is more likely a mistyped tap, and is left to be refused."""
    return len(line.split()) > 1 and bool(re.search(r"[^\W\d]{3}", line)) and _is_title(line, row, names)


def _is_title(line: str, row: str, names: Counter[str]) -> bool:
    """`row` is likely to be data. `names` counts the text's names: unlike headings, parameters tend to repeat."""
    if re.match(r"\s*(?:[\[{]|Columns? \d)", line) or line.count("[") != line.count("]"):
        return False
    if "=" in line or re.fullmatch(r"[-=+|: \t]*--[-=+|: \t]*", line[:999]):
        return True
    words = _WORD.findall(line[:10_000])
    numbers = [bool(_NUMBER.fullmatch(word)) for word in words]
    others = [word for word, is_number in zip(words, numbers, strict=True) if not is_number]
    prose = [word for word in others if not _PARAMETER.fullmatch(word)]
    if prose:
        fits = numbers[0] and line is not row and len(words) == len(_WORD.findall(row[:10_000]))
        return 2 * len(prose) >= len(words) and not fits
    is_header = all(word.isidentifier() and names[word] == 1 for word in words) or bool(re.search(r"\w\[", line))
    return bool(others) and line is not row and is_header


def _note_skipped(lines: list[str], notes: list[str]) -> None:
    if lines:
        more = f", and {len(lines) - 3} more" if lines[3:] else ""
        notes.append(f"Skipped {', '.join(quoted(line.strip()) for line in lines[:3])}{more}.")
