"""What a tab asks for and what the Filters tab gets, as plain data that crosses to a worker."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from ..plots.sheet import Place

Tab: TypeAlias = Literal["responses", "functions", "filters", "trial", "report"]


@dataclass(frozen=True)
class View:
    tab: Tab
    page: int = 0  # a bank with many channels is shown a page at a time
    focus: Place | None = None  # the plot that is enlarged
    level: int | None = None  # of the cascade; None is automatic
    exact: bool = True
    paper_axes: bool = False
    sample: str = ""  # a built-in sample's name, unless there is a `data_file`
    data_file: str = ""
    levels: int | None = None
    keep: float = 0.05


@dataclass(frozen=True)
class TapTable:
    """Rows of text. The first column holds positions, as do the `rulers`; a row in `headings` is one long cell."""

    rows: tuple[tuple[str, ...], ...] = ()
    headings: frozenset[int] = frozenset()
    rulers: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Listing:
    tables: tuple[TapTable, ...] = ()  # one a side, or one for both if they are equal
    generators: str = ""
    exact: bool = True  # whether the taps are known exactly
    pages: int = 1
