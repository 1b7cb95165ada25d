"""What every tab has: it says what it wants to see, and is given it."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QWidget

from ..controls import spin
from .content import View


class Panel(QWidget):
    view_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.page = spin("Page", 1, 1, 1, "A bank with many channels is shown a page at a time.")
        self.page.setParent(self)
        self.page.setPrefix("Page ")
        self.page.hide()
        self.page.valueChanged.connect(self.view_changed)

    def view(self) -> View:
        raise NotImplementedError

    def show_content(self, content: Any) -> None:
        raise NotImplementedError

    def show_pages(self, pages: int) -> None:
        with QSignalBlocker(self.page):
            self.page.setMaximum(pages)
        self.page.setSuffix(f" of {pages}")
        self.page.setVisible(pages > 1)
