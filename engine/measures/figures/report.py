"""The report on a bank or a lowpass: every figure, with its text, its definition and its value."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from ...model import Bank, Dilation, Filter
from .of_bank import BANK_ROWS, FILTER_HEADER, filter_rows
from .of_lowpass import LOWPASS_ROWS, Lowpass
from .rows import Reading, Row, Subject

PENDING = "…"
BANK, ANALYSIS, SYNTHESIS, LOWPASS = "Bank", "Analysis lowpass", "Synthesis lowpass", "Lowpass"


@dataclass(frozen=True)
class Figure:
    """`value` and `details`, which holds further keys, are ready for JSON."""

    key: str
    label: str
    text: str
    definition: str
    value: Any
    details: Mapping[str, Any] = field(default_factory=dict)

    @property
    def pending(self) -> bool:
        return self.text == PENDING


@dataclass(frozen=True)
class Section:
    title: str
    figures: tuple[Figure, ...]


@dataclass(frozen=True)
class Table:
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Report:
    sections: tuple[Section, ...]
    filters: Table  # has no rows for a lone lowpass
    name: str = ""

    def get(self, title: str, key: str) -> Figure | None:
        figures = (figure for section in self.sections if section.title == title for figure in section.figures)
        return next((figure for figure in figures if figure.key == key), None)

    def beside(self, section: Section) -> list[str]:
        """This report's text for each figure of another's section. A lone lowpass stands beside an analysis lowpass."""
        titles = (LOWPASS, ANALYSIS) if section.title in (LOWPASS, ANALYSIS) else (section.title,)
        return [next((f.text for title in titles if (f := self.get(title, own.key))), "") for own in section.figures]


def report(subject: Bank | tuple[Filter, Dilation], *, slow: bool) -> Report:
    """Without `slow`, what would take more than a few milliseconds is left pending, unless it is already known."""
    if not isinstance(subject, Bank):
        return Report((_lowpass_section(LOWPASS, *subject, slow),), Table(FILTER_HEADER, ()))
    bank, dilation = subject, subject.dilation
    figures = _figures(BANK_ROWS, bank, _readings((dilation, bank.analysis, bank.synthesis)), slow)
    facts = (Figure(f"fact: {label}", label, text, "How the bank was made.", text) for label, text in bank.facts)
    sections = (
        Section(BANK, (*figures, *facts)),
        _lowpass_section(ANALYSIS, bank.analysis[0], dilation, slow),
        _lowpass_section(SYNTHESIS, bank.synthesis[0], dilation, slow),
    )
    rows = filter_rows(bank, None if slow else PENDING)
    return Report(sections, Table(FILTER_HEADER, rows), bank.name)


def _lowpass_section(title: str, f: Filter, dilation: Dilation, slow: bool) -> Section:
    lowpass = Lowpass(f, dilation)
    return Section(title, _figures(LOWPASS_ROWS, lowpass, _readings(lowpass), slow))


def _figures(
    rows: Sequence[Row[Subject]], subject: Subject, known: dict[str, Reading], slow: bool
) -> tuple[Figure, ...]:
    figures = []
    for row in rows:
        if row.key not in known and (slow or row.quick(subject)):
            known[row.key] = row.measure(subject)
        reading = known.get(row.key, Reading(PENDING))
        figures.append(Figure(row.key, row.label, reading.text, row.definition, reading.value, reading.details))
    return tuple(figures)


@lru_cache(maxsize=16)
def _readings(_subject: Hashable) -> dict[str, Reading]:
    """What has been measured of a subject so far. Equal subjects get the same dictionary."""
    return {}
