"""What reading an input gives."""

from __future__ import annotations

from dataclasses import dataclass

from ..model import Bank, Design, Grid, Note


@dataclass(frozen=True)
class Reading:
    """A bank in it may be broken, and a design unfinished. The notes say what was skipped, assumed or moved."""

    content: Design | Bank | Grid
    notes: tuple[Note, ...] = ()
