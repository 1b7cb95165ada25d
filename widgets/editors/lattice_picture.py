"""The lattice's points, tinted by coset as the grid's cells are."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from ...engine.model import Dilation
from ..theme import Theme

_SPACING = 15


class LatticePicture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.dilation: Dilation | None = None
        self.paper_axes = False
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def minimumSizeHint(self) -> QSize:
        return QSize(6 * _SPACING, 3 * _SPACING + 4)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, dilation = Theme.of(self), self.dilation
        with QPainter(self) as painter:
            if dilation is None:
                painter.setPen(theme.bad)
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, "Not a dilation")
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            shown = min(dilation.n, 2)
            turn = np.array([[1, 0], [0, -1]] if self.paper_axes or shown == 1 else [[0, 1], [1, 0]])
            to_screen = _SPACING * turn[:, :shown] @ dilation.basis[:shown, :shown]
            middle = np.array([self.width(), self.height()]) / 2
            plane = np.indices([41] * shown).reshape(shown, -1).T - 20
            plane = plane[(np.abs(plane @ to_screen.T) <= middle - 6).all(axis=1)]
            if dilation.n == 2:  # one cell of the coarse lattice, about the origin
                cell = (np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2) @ dilation.array.T @ to_screen.T + middle
                painter.setPen(QPen(theme.faint, 1, Qt.PenStyle.DotLine))
                painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in cell.tolist()]))
            cosets = dilation.coset_of(np.pad(plane, ((0, 0), (0, dilation.n - shown))))
            for point, place, coset in zip(
                plane, (plane @ to_screen.T + middle).tolist(), cosets.tolist(), strict=True
            ):
                painter.setPen(Qt.PenStyle.NoPen if point.any() else QPen(theme.ink, 1.5))
                painter.setBrush(theme.coset(coset))
                painter.drawEllipse(QPointF(*place), *[2.8 if coset else 4.4] * 2)
