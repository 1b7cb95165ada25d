"""The zeros of a spline bank's product filter. A click moves a factor to the other side."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen

from ...engine.constructions.spline import Factor
from ..controls import named
from ..theme import Theme
from .editor import Editor

_REACH = 2.0  # the farthest zero is drawn this far out


class ZerosEditor(Editor):
    """With the keys, the arrows pick a factor and Space moves it."""

    def __init__(self) -> None:
        super().__init__()
        self.factors: Sequence[Factor] = ()
        self._current = 0
        named(
            self, "Zeros of the product filter", "Click a zero to move it, with its mirror images, to the other side."
        )
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 13 * self.fontMetrics().height())

    def show_factors(self, factors: Sequence[Factor]) -> None:
        self.factors = factors
        self.update()

    def _plane(self) -> QRectF:
        line = self.fontMetrics().height()
        return QRectF(self.rect()).adjusted(0, 1.4 * line, 0, -2.6 * line)

    def place(self, z: complex) -> QPointF:
        """Radii are raised to a power that brings every zero into view, and keeps the unit circle."""
        farthest = max([_REACH, *(abs(zero) for factor in self.factors for zero in factor.zeros)])
        z = cmath.rect(abs(z) ** math.log(_REACH, farthest), cmath.phase(z))
        plane = self._plane()
        return plane.center() + QPointF(z.real, -z.imag) * (min(plane.width(), plane.height()) / (2.2 * _REACH))

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, plane, line = Theme.of(self), self._plane(), self.fontMetrics().height()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(plane, theme.paper)
            middle = plane.center()
            painter.setPen(theme.rule)
            painter.drawLine(QPointF(plane.left(), middle.y()), QPointF(plane.right(), middle.y()))
            painter.drawLine(QPointF(middle.x(), plane.top()), QPointF(middle.x(), plane.bottom()))
            painter.setPen(theme.faint)
            painter.drawEllipse(middle, *[self.place(1).x() - middle.x()] * 2)
            painter.drawText(QPointF(middle.x() + 4, plane.top() + line), "Im z")
            painter.drawText(QRectF(0, middle.y() + 6, plane.width() - 4, line), Qt.AlignmentFlag.AlignRight, "Re z")
            painter.drawText(plane.adjusted(4, 0, 0, -2), Qt.AlignmentFlag.AlignBottom, "unit circle; radii compressed")
            bands = abs(self.design.dilation[0][0])
            painter.setBrush(theme.faint)
            for k in range(1, min(bands, 64)):
                painter.drawRect(QRectF(-3, -3, 6, 6).translated(self.place(cmath.rect(1, 2 * math.pi * k / bands))))
            for number, factor in enumerate(self.factors):
                painter.setPen(QPen(theme.ink, 2) if self.hasFocus() and number == self._current else QPen(theme.paper))
                painter.setBrush(theme.line(factor.with_spline))
                for zero in factor.zeros:
                    painter.drawEllipse(self.place(zero), 5.5, 5.5)
            self._paint_legend(painter, theme, plane.bottom() + 1.1 * line)

    def _paint_legend(self, painter: QPainter, theme: Theme, baseline: float) -> None:
        x, metrics = 0, self.fontMetrics()
        entries = (
            ("● with the dual", theme.line(0)),
            ("● with the spline", theme.line(1)),
            ("■ by the orders", theme.faint),
        )
        for text, colour in entries:
            painter.setPen(colour)
            painter.drawText(QPointF(x, baseline), text)
            x += metrics.horizontalAdvance(text + "   ")
        advice = (
            "Click a zero to move it to the other side." if self.factors else "These orders leave no factor to move."
        )
        painter.drawText(QPointF(0, baseline + 1.1 * metrics.height()), advice)
        font = self.font()
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(theme.ink)
        painter.drawText(QPointF(0, metrics.ascent()), "Zeros of the product filter")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        gaps = [min((self.place(z) - event.position()).manhattanLength() for z in f.zeros) for f in self.factors]
        if gaps and min(gaps) < 16:
            self._current = gaps.index(min(gaps))
            self._move()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.factors and event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._current = (self._current + (1 if event.key() == Qt.Key.Key_Right else -1)) % len(self.factors)
            self.update()
        elif self.factors and event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return):
            self._move()
        else:
            event.ignore()

    def _move(self) -> None:
        moved = {f.index for f in self.factors if f.with_spline} ^ {
            self.factors[self._current % len(self.factors)].index
        }
        self.propose("Regroup a factor", self.design.with_options(regroup=sorted(moved) or None))
