"""What every editor has: it is shown a design, and proposes the next one."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ...engine.model import BankwrightError, Design
from ..notice import Notice


@dataclass(frozen=True)
class Edit:
    label: str  # for the Undo menu
    design: Design
    gesture: object = None  # edits in a row with the same one are one undo step


class Editor(QWidget):
    edited = Signal(Edit)
    noticed = Signal(Notice)

    def __init__(self) -> None:
        super().__init__()
        self.design = Design(((2,),))

    def show_design(self, design: Design) -> None:
        self.design = design

    def propose(self, label: str, design: Design, gesture: object = None) -> None:
        if design != self.design:
            self.edited.emit(Edit(label, design, gesture))

    @contextmanager
    def refusals_noticed(self) -> Iterator[None]:
        """Bad input becomes a notice, and the design stays as it was."""
        try:
            yield
        except BankwrightError as refusal:
            self.noticed.emit(Notice(str(refusal)))
