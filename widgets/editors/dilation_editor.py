"""The dilation: its dimension, a preset, the matrix, and a picture of its lattice."""

from __future__ import annotations

from contextlib import suppress

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QHeaderView, QTableView

from ...engine.formats.arguments import parse_dilation
from ...engine.model import BadInput, Design, Dilation, Matrix
from ...engine.model.dilation import integer_matrix
from ...engine.model.limits import MAX_DIMENSION
from ...engine.model.presets import PRESETS
from ...engine.shaping.editing import with_dilation
from ..controls import Text, column, combo, named, row, spin
from ..notice import Notice
from .editor import Editor
from .lattice_picture import LatticePicture


class DilationEditor(Editor):
    def __init__(self) -> None:
        super().__init__()
        self.dimension = spin("Dimension", 1, MAX_DIMENSION, 2, "Another dimension starts from its simplest lowpass.")
        self.dimension.setSuffix("-D")
        self.presets = combo("Lattice preset", PRESETS, "Dilations that have names.")
        self.presets.setPlaceholderText("Custom")
        self.presets.setMaxVisibleItems(len(PRESETS))
        self.table = named(QTableView(), "Dilation matrix", "Whole numbers. Every eigenvalue must exceed 1 in modulus.")
        self._entries = QStandardItemModel(self)
        self.table.setModel(self._entries)
        self.table.setTabKeyNavigation(False)
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for header in (self.table.horizontalHeader(), self.table.verticalHeader()):
            header.hide()
            header.setMinimumSectionSize(10)
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.picture, self._cosets = LatticePicture(), Text(tone="faint")
        column(
            row(Text("Lattice", bold=True), None, self._cosets, self.dimension, self.presets),
            row(self.table, self.picture),
            parent=self,
        )
        self.dimension.valueChanged.connect(lambda n: self._choose(integer_matrix(2, n)))
        self.presets.currentTextChanged.connect(lambda name: self._choose(PRESETS[name]))
        self._entries.itemChanged.connect(self._typed)

    def show_design(self, design: Design) -> None:
        changed = design.dilation != self.design.dilation or not self._entries.rowCount()
        super().show_design(design)
        if changed:
            self._show_matrix()

    def set_paper_axes(self, paper: bool) -> None:
        self.picture.paper_axes = paper
        self.picture.update()

    def _show_matrix(self) -> None:
        matrix, n = self.design.dilation, self.design.n
        with QSignalBlocker(self.dimension), QSignalBlocker(self.presets):
            self.dimension.setValue(n)
            self.presets.setCurrentIndex(next((i for i, m in enumerate(PRESETS.values()) if m == matrix), -1))
        self._entries.setRowCount(n)
        self._entries.setColumnCount(n)
        with QSignalBlocker(self._entries):
            for i, entries in enumerate(matrix):
                for j, entry in enumerate(entries):
                    if self._entries.item(i, j) is None:
                        self._entries.setItem(i, j, QStandardItem())
                    self._entries.item(i, j).setText(str(entry))
                    self._entries.item(i, j).setTextAlignment(Qt.AlignmentFlag.AlignCenter)
        metrics = self.fontMetrics()
        width = max(metrics.horizontalAdvance(f"{entry:3}") for entries in matrix for entry in entries) + 22
        self.table.setFixedSize(n * max(width, 40 if n < 4 else 0) + 2, n * (metrics.height() + 7) + 2)
        self.table.viewport().update()
        self.picture.dilation = None
        with suppress(BadInput):  # the verdict says what is wrong with it
            self.picture.dilation = Dilation(matrix)
        self._cosets.say(f"{self.picture.dilation.q} cosets" if self.picture.dilation else "")
        self.picture.update()

    def _choose(self, matrix: Matrix) -> None:
        with self.refusals_noticed():
            design = with_dilation(self.design, matrix)
            replaced = design.grids[:1] and self.design.grids and design.grids[0].cells != self.design.grids[0].cells
            self.propose("Change the lattice", design)
            if replaced:
                self.noticed.emit(
                    Notice(f"A {design.n}-D lowpass has replaced the old one. Undo brings that back.", "good")
                )
        self._show_matrix()

    def _typed(self, item: QStandardItem) -> None:
        rows = [list(entries) for entries in self.design.dilation]
        with self.refusals_noticed():
            rows[item.row()][item.column()] = parse_dilation(item.text(), 1)[0][0]
            self.propose("Change the dilation", with_dilation(self.design, integer_matrix(rows)))
        self._show_matrix()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        else:
            super().keyPressEvent(event)

    def paste(self) -> None:
        with self.refusals_noticed():
            self._choose(parse_dilation(QGuiApplication.clipboard().text(), self.design.n))
