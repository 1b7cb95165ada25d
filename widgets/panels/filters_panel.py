"""The Filters tab: every tap, exact or decimal, and the generators."""

from __future__ import annotations

from itertools import groupby
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QPlainTextEdit, QTableView

from ..controls import Text, column, combo, named, row, tip
from ..theme import Theme
from .content import Listing, TapTable, View
from .panel import Panel

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class _TapModel(QAbstractTableModel):
    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self._view, self.table, self.columns = view, TapTable(), 0

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.columns

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cells, heading = self.table.rows[index.row()], index.row() in self.table.headings
        text = cells[index.column()] if index.column() < len(cells) else ""
        if role == Role.DisplayRole:
            return text[:300]
        if role == Role.ToolTipRole:
            return tip(text[:3000])
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignVCenter | (
                Qt.AlignmentFlag.AlignLeft if heading else Qt.AlignmentFlag.AlignRight
            )
        if role == Role.FontRole and heading:
            font = self._view.font()
            font.setBold(True)
            return font
        is_position = not heading and (index.column() == 0 or index.row() in self.table.rulers)
        if role == Role.ForegroundRole and (is_position or text == "0"):
            theme = Theme.of(self._view)
            return theme.line(0) if is_position else theme.mixed(theme.ink, 0.45)
        if role == Role.BackgroundRole and heading:
            theme = Theme.of(self._view)
            return theme.mixed(theme.ink, 0.07)
        return None


class _TapView(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.taps = _TapModel(self)
        self.setModel(self.taps)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.hide()
            header.setMinimumSectionSize(10)
        self.horizontalHeader().setStretchLastSection(True)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)

    def show_table(self, table: TapTable) -> None:
        scrolled = self.verticalScrollBar().value()
        self.taps.beginResetModel()
        self.taps.table, self.taps.columns = table, 1 + max(map(len, table.rows), default=0)  # the last one is a filler
        self.taps.endResetModel()
        self.clearSpans()
        for heading in table.headings:
            self.setSpan(heading, 0, 1, self.taps.columns)
        body = [cells for number, cells in enumerate(table.rows) if number not in table.headings]
        metrics = self.fontMetrics()
        for number in range(min(self.taps.columns - 1, 300)):
            longest = max((cells[number] for cells in body if number < len(cells)), key=len, default="")
            self.setColumnWidth(number, min(420, metrics.horizontalAdvance(longest[:80]) + 18))
        self.verticalScrollBar().setValue(scrolled)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        rows = self.taps.table.rows
        places = sorted((index.row(), index.column()) for index in self.selectedIndexes())
        lines = (
            "\t".join(rows[i][j] for _, j in group if j < len(rows[i]))
            for i, group in groupby(places, key=lambda place: place[0])
        )
        QGuiApplication.clipboard().setText("\n".join(lines))


class FiltersPanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self.numbers = combo("Numbers", ["exact", "decimal"])
        self._remark = Text(tone="faint")
        self.tables = named(_TapView(), "Analysis filters"), named(_TapView(), "Synthesis filters")
        self._generators_title = Text("Generators k, l, with 1 − H·G* = Σ k·conj(l)", bold=True)
        self.generators = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), "Generators of the bank")
        self.generators.setFixedHeight(6 * self.fontMetrics().height())
        self.generators.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        tools = row(self.numbers, self._remark, None, self.page)
        column(tools, row(*self.tables), self._generators_title, self.generators, parent=self, margin=4)
        self.numbers.currentIndexChanged.connect(self.view_changed)

    def view(self) -> View:
        return View("filters", self.page.value() - 1, exact=self.numbers.currentIndex() == 0)

    def show_content(self, content: Listing) -> None:
        self.show_pages(content.pages)
        for view, table in zip(self.tables, (*content.tables, TapTable(), TapTable()), strict=False):
            view.show_table(table)
        self.tables[1].setVisible(len(content.tables) > 1)
        self.numbers.setVisible(content.exact)
        self._remark.say("Positions are in blue." if content.exact else "The taps are floats. Positions are in blue.")
        self.generators.setPlainText(content.generators)
        for widget in (self._generators_title, self.generators):
            widget.setVisible(bool(content.generators))
