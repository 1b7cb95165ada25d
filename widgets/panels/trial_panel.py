"""The Try it tab: the bank on a sample, or on the user's own data."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox

from ...engine.transform import samples
from ..controls import combo, spin
from .content import View
from .picture_panel import PicturePanel


class TrialPanel(PicturePanel):
    data_wanted = Signal()

    def __init__(self) -> None:
        source = combo("Data", [], "A sample, or an image or a signal of your own.")
        levels = spin("Levels", 0, 20, 0, "How often the lowpass band is split.", lowest="Levels: automatic")
        keep = spin("Keep", 1, 100, 5, "The largest coefficients are kept: this many for each 100 samples.")
        super().__init__("trial", source, levels, keep)
        self.source, self.levels, self.keep = source, levels, keep
        source.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        levels.setPrefix("Levels ")
        keep.setPrefix("Keep ")
        keep.setSuffix("%")
        self._n, self._file, self._chosen = 0, "", 0
        source.currentIndexChanged.connect(self._source_chosen)
        for control in (levels, keep):
            control.valueChanged.connect(self.view_changed)

    def set_dimension(self, n: int) -> None:
        if n != self._n:
            self._n = n
            self._fill(own=bool(self.view().data_file))

    def use_file(self, path: str) -> None:
        self._file = path
        self._fill(own=True)
        self.view_changed.emit()

    def _fill(self, *, own: bool) -> None:
        with QSignalBlocker(self.source):
            self.source.clear()
            self.source.addItems(samples(self._n))
            if self._file:
                self.source.addItem(Path(self._file).name[:30], self._file)
            self._chosen = self.source.count() - 1 if own else 0
            self.source.addItem("Open a file…")
            self.source.setCurrentIndex(self._chosen)

    def _source_chosen(self, index: int) -> None:
        if index == self.source.count() - 1:
            with QSignalBlocker(self.source):
                self.source.setCurrentIndex(self._chosen)
            self.data_wanted.emit()
        else:
            self._chosen = index
            self.view_changed.emit()

    def view(self) -> View:
        return replace(
            super().view(),
            sample=self.source.currentText(),
            data_file=self.source.currentData() or "",
            levels=self.levels.value() or None,
            keep=self.keep.value() / 100,
        )
