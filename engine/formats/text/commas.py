"""Whether the commas of a table mark decimals or separate cells. Where it could be either, the user is told."""

from __future__ import annotations

import re

from ...model import BadInput
from ...model.errors import quoted

_WITH_COMMA = re.compile(r"[-+]?(?P<whole>\d+),(?P<places>\d+)(?P<exponent>[eEdD][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def has_decimal_commas(text: str, notes: list[str], *, in_brackets: bool) -> bool:
    """
    >>> [has_decimal_commas(text, [], in_brackets=False) for text in ("0,25;0,5;0,25", "1,2,1")]
    [True, False]
    """
    if "," not in text:
        return False
    if re.fullmatch(r"(?:-?0,\d++,)++-?0,\d++", text.strip()) and re.search(r"\d\d", text):
        raise _ambiguous(text.strip(), "it may have decimal commas between commas that separate")
    words = [word.strip(",") for word in re.findall(r"""[^\s;&|"']+""", text) if word != ","]
    found = [match for word in words if (match := _WITH_COMMA.fullmatch(word))]
    if found and (grouped := re.search(r"\d\.\d{3},\d+(?![\d.,])", text)) and ";" in text:
        raise _ambiguous(grouped[0], "its point may set off thousands")
    if not found or len(found) < sum("," in word for word in words):
        return False
    example = found[0][0]
    if "." in text:
        raise _ambiguous(example, "other numbers have decimal points")

    # These would make no sense as two whole numbers: a first column of zeros; 1,5e3; −0,5; 0,25.
    if all(m["whole"] == "0" for m in found) or any(m["exponent"] or re.match(r"-0,|0,\d\d", m[0]) for m in found):
        return True
    if all(_THOUSANDS.fullmatch(m[0]) for m in found):
        raise _ambiguous(example, "its comma may mark decimals, thousands or two cells")
    if any(re.match(r"0\d", m["places"]) for m in found):
        return True
    if in_brackets or len(words) == 1 or re.search(r",[ \t]", text):
        return False
    if len(found) == len(words) and all(m["whole"] == m["places"] for m in found):  # as in Haar's 1,1;1,1
        notes.append(f"The comma in {quoted(example)} was read as a separator, not as a decimal mark.")
        return False
    has_separators = re.search(r"\d[ \t;&|\"']+[-+\d]|\d[\"'],", text)
    if has_separators or (len(found) < len(words) and any(m["whole"] == "0" for m in found)):
        return True
    raise _ambiguous(example, "its comma may mark decimals or separate two cells")


def _ambiguous(example: str, why: str) -> BadInput:
    fix = "Write decimal points, or put a space after each comma that separates."
    return BadInput(f"{quoted(example)} is ambiguous: {why}. {fix}")
