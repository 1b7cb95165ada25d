"""Tab order by place. Qt's own is the order of creation, which strands controls that are made later."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget


def chain_by_place(columns: Sequence[QWidget]) -> None:
    """Through each column in turn, line by line and from left to right."""
    chain = []
    for column in columns:
        line = column.fontMetrics().height()
        middles = {
            widget: widget.mapTo(column, widget.rect().center())
            for widget in column.findChildren(QWidget)
            if widget.isVisible() and widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy()
        }
        keys, top = {}, -line
        for widget, middle in sorted(middles.items(), key=lambda item: item[1].y()):
            top = middle.y() if middle.y() > top + line / 2 else top
            keys[widget] = top, middle.x()
        chain += sorted(keys, key=keys.__getitem__)
    for first, second in itertools.pairwise(chain):
        QWidget.setTabOrder(first, second)
