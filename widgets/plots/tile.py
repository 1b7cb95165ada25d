"""One small plot of a sheet. It paints its own axes: a pyqtgraph PlotItem takes too long to make by the dozen."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF, QTransform
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from ...engine.measures.samples import Samples
from ..theme import Theme
from . import scales
from .scales import Scale, number_text
from .sheet import Curve, Display, Plot

Align = Qt.AlignmentFlag


def image_margins(line: float) -> tuple[float, float, float, float]:
    """Left, top, right and bottom of a small image, for text of this line height."""
    return 2.3 * line, 1.25 * line, 0.45 * line, 1.45 * line


def curve_pen(curve: Curve, theme: Theme, *, rough: bool = False) -> QPen:
    pen = QPen(theme.line(curve.colour), 1.0 if rough else 1.2 if curve.dashed else 1.7)  # wide rough lines are slow
    pen.setStyle(Qt.PenStyle.DashLine if curve.dashed else Qt.PenStyle.SolidLine)
    return pen


def is_rough(values: np.ndarray) -> bool:
    return bool(np.nansum(np.abs(np.diff(values))) > 30 * (np.nanmax(values) - np.nanmin(values)))


def extent(samples: Samples) -> QRectF:
    """What an image covers, each sample being the middle of its pixel."""
    steps = [samples.step(axis) for axis in (0, 1)]
    width, height = (step * size for step, size in zip(steps, samples.values.shape, strict=True))
    return QRectF(samples.low[0] - steps[0] / 2, samples.low[1] - steps[1] / 2, width, height)


def is_picture(plot: Plot) -> bool:
    """Data is shown as an image is: the first index runs down."""
    return plot.quantity in ("data", "band") and plot.n > 1


def upright(plot: Plot, samples: Samples, axes: tuple[int, int]) -> tuple[Samples, tuple[int, int]]:
    """With the horizontal axis first."""
    if not is_picture(plot):
        return samples, axes
    return replace(samples, values=samples.values.T, low=samples.low[::-1], high=samples.high[::-1]), axes[::-1]


class _LooseImage(pg.ImageItem):  # type: ignore[misc]
    """An image that stands in a plain scene, with no ViewBox to follow."""

    def getViewBox(self) -> None:
        return None


class Tile(QGraphicsItem):
    def __init__(self) -> None:
        super().__init__()
        self.image = _LooseImage(axisOrder="col-major")
        self.image.setParentItem(self)
        self.image.setFlag(QGraphicsItem.GraphicsItemFlag.ItemStacksBehindParent)
        self.focused = False
        self._rect = self._frame = QRectF()
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def boundingRect(self) -> QRectF:
        return self._rect

    def show_plot(self, plot: Plot, display: Display, scale: Scale, rect: QRectF, theme: Theme, font: QFont) -> None:
        self.prepareGeometryChange()
        self._plot, self._display, self._rect, self._theme, self._font = plot, display, rect, theme, font
        self._metrics = QFontMetricsF(font)
        self._line = line = self._metrics.height()
        self.image.setVisible(plot.n > 1)
        if plot.n == 1:
            self._curves = [scales.shown(plot, curve.samples, display) for curve in plot.curves]
            low, high = scales.value_range(samples.values for samples in self._curves)
            if plot.quantity == "aliases":
                low, high = min(low, 0), max(high, 2.05)
            self._x = min(s.low[0] for s in self._curves), max(max(s.high[0], s.low[0] + 1e-9) for s in self._curves)
            self._y = low - (high - low) / 25, high + (high - low) / 25
            self._names = scales.axis_name(plot, 0), scales.value_name(plot, display)
            self._compact = rect.height() < 8 * line
            self._frame = rect.adjusted(3.9 * line, 1.35 * line, -0.9 * line, -(1.45 if self._compact else 2.5) * line)
        else:
            self._show_image(scale)
        self.update()

    def _show_image(self, scale: Scale) -> None:
        plot, line = self._plot, self._line
        samples, axes, self._third = scales.flat(plot, self._display)
        samples, self._axes = upright(plot, samples, axes)
        self._x, self._y = zip(samples.low, samples.high, strict=True)
        self._x, self._y = ((a, b if b > a else a + 1) for a, b in (self._x, self._y))
        if is_picture(plot):
            self._y = self._y[1], self._y[0]
        self._names = scales.axis_name(plot, self._axes[0]), scales.axis_name(plot, self._axes[1])
        self._compact = self._rect.height() < 17 * line
        left, top, right, bottom = image_margins(line)
        extra = 0 if self._compact else 1.2 * line
        self._frame = self._rect.adjusted(left + extra, top, -right, -bottom - extra)
        if is_picture(plot):  # keep its proportions, within reason
            aspect = float(np.clip((self._x[1] - self._x[0]) / (self._y[0] - self._y[1]), 0.5, 2))
            self._frame.setSize(
                self._frame.size().boundedTo(
                    QRectF(0, 0, self._frame.height() * aspect, self._frame.width() / aspect).size()
                )
            )
        colours = scales.colour_table(scale.colours, self._theme.dark)
        values = samples.values if is_picture(plot) else samples.values[:, ::-1]
        self.image.setImage(values, levels=(scale.low, scale.high), lut=colours)
        self.image.setRect(self._frame)

    def value_at(self, point: QPointF) -> QPointF:
        """A point of the scene in the plot's own coordinates."""
        return self._to_frame().inverted()[0].map(point)

    def _to_frame(self) -> QTransform:
        frame, (left, right), (bottom, top) = self._frame, self._x, self._y
        across, up = frame.width() / (right - left), frame.height() / (top - bottom)
        return QTransform(across, 0, 0, -up, frame.left() - left * across, frame.bottom() + bottom * up)

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        painter.setFont(self._font)
        to_frame = self._to_frame()
        self._paint_axes(painter, to_frame)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.save()
        painter.setClipRect(self._frame.adjusted(-3, -3, 3, 3))
        if self._plot.n == 1:
            self._paint_curves(painter, to_frame)
        elif self._plot.dilation and self._display.marks:
            aliases, passband = scales.plane_marks(self._plot.dilation, self._axes, self._third)
            painter.setPen(QPen(QColor(255, 255, 255, 190), 1, Qt.PenStyle.DashLine))
            painter.drawPolygon(to_frame.map(QPolygonF([QPointF(*corner) for corner in passband.tolist()])))
            painter.setPen(QPen(QColor("white"), 1))
            painter.setBrush(QColor("#e5484d"))
            for alias in aliases[:80].tolist():
                painter.drawEllipse(to_frame.map(QPointF(*alias)), 2.3, 2.3)
        if point := self._plot.point:
            painter.setPen(QPen(self._theme.bad, 2))
            painter.setBrush(QColor("white"))
            if len(point) == 1:
                painter.drawLine(*(to_frame.map(QPointF(point[0], y)) for y in self._y))
            else:
                painter.drawEllipse(to_frame.map(QPointF(*point)), 5, 5)
        painter.restore()
        self._paint_title(painter)
        if self.focused:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QPen(self._theme.line(0), 1.5))
            painter.drawRoundedRect(self._rect.adjusted(1, 1, -1, -1), 4, 4)

    def _paint_curves(self, painter: QPainter, to_frame: QTransform) -> None:
        plot, frame, theme = self._plot, self._frame, self._theme
        if plot.dilation and self._display.marks:
            aliases, edge = scales.line_marks(plot.dilation)
            shade = QColor(theme.line(0))
            shade.setAlpha(22)
            painter.fillRect(
                QRectF(frame.topLeft(), QPointF(to_frame.map(QPointF(edge, 0)).x(), frame.bottom())), shade
            )
            painter.setPen(QPen(theme.bad, 1, Qt.PenStyle.DotLine))
            for alias in aliases[:32]:
                painter.drawLine(*(to_frame.map(QPointF(alias, y)) for y in self._y))
        for level in (1, 2) if plot.quantity == "aliases" else ():
            start, end = (to_frame.map(QPointF(x, level)) for x in self._x)
            painter.setPen(QPen(theme.warning if level == 1 else theme.bad, 1, Qt.PenStyle.DashLine))
            painter.drawLine(start, end)
            label = "1: a tight frame needs the sum below this" if level == 1 else "2: a scaled pyramid, below this"
            if self._metrics.horizontalAdvance(label) + 12 < frame.width():
                painter.drawText(
                    QRectF(start, end + QPointF(-6, 1.2 * self._line * (2 * level - 3))).normalized(),
                    Align.AlignRight | Align.AlignVCenter,
                    label,
                )
        for curve, samples in reversed(list(zip(plot.curves, self._curves, strict=True))):
            x = to_frame.m11() * samples.coordinates() + to_frame.dx()
            path = pg.arrayToQPath(x, to_frame.m22() * samples.values + to_frame.dy(), connect="finite")
            painter.strokePath(path, curve_pen(curve, theme, rough=is_rough(samples.values)))

    def _paint_axes(self, painter: QPainter, to_frame: QTransform) -> None:
        frame, line, theme = self._frame, self._line, self._theme
        is_line = self._plot.n == 1
        if self._compact:  # the two ends alone, with the name between them
            xs, ys = list(self._x), list(self._y)
        else:
            xs = scales.ticks(*self._x, int(frame.width() / (3.2 * line)))
        if is_line or not self._compact:
            ys = scales.ticks(min(self._y), max(self._y), max(2, int(frame.height() / (1.9 * line))))
        digits = 2 if self._compact and not is_picture(self._plot) else 4
        if self._compact:  # the name matters more than the ends
            ends = sum(self._metrics.horizontalAdvance(number_text(x, digits)) for x in xs) / 2
            xs *= 2 * max(ends, line) + self._metrics.horizontalAdvance(self._names[0]) + line / 2 < frame.width()
            ys *= is_line or 1.6 * line + self._metrics.horizontalAdvance(self._names[1]) < frame.height()
        for number, x in enumerate(xs):
            at = to_frame.map(QPointF(x, 0)).x()
            painter.setPen(theme.rule)
            if is_line:
                painter.drawLine(QPointF(at, frame.top()), QPointF(at, frame.bottom()))
            painter.setPen(theme.faint)
            box, align = QRectF(at - 40, frame.bottom() + 2, 80, line), Align.AlignHCenter
            if self._compact:
                box, align = (
                    QRectF(frame.left(), box.top(), frame.width(), line),
                    (Align.AlignLeft, Align.AlignRight)[number],
                )
            painter.drawText(box, align, number_text(x, digits))
        for y in ys:
            at = to_frame.map(QPointF(0, y)).y()
            painter.setPen(theme.rule)
            if is_line:
                painter.drawLine(QPointF(frame.left(), at), QPointF(frame.right(), at))
            painter.setPen(theme.faint)
            top = min(max(at - line / 2, frame.top() - line / 5), frame.bottom() - line * 0.8)
            painter.drawText(
                QRectF(frame.left() - 83, top, 80, line), Align.AlignRight, number_text(y, 4 if is_line else digits)
            )
        painter.setPen(theme.edge)
        painter.drawRect(frame)
        painter.setPen(theme.ink)
        below = frame.bottom() + 2 + (0 if self._compact else line)
        painter.drawText(QRectF(frame.left(), below, frame.width(), line), Align.AlignHCenter, self._names[0])
        painter.save()
        left = frame.left() - 1.25 * line if self._compact and not is_line else self._rect.left() + 2
        painter.translate(left, frame.center().y())
        painter.rotate(-90)
        painter.drawText(QRectF(-200, 0, 400, line), Align.AlignHCenter, self._names[1])
        painter.restore()

    def _paint_title(self, painter: QPainter) -> None:
        """The title; then, as far as there is room, a warning, the curves' names, and an image's peak."""
        plot, theme = self._plot, self._theme
        box = QRectF(self._frame.left(), self._rect.top(), self._rect.right() - self._frame.left(), self._line * 1.2)
        words = [(plot.title, theme.ink), (plot.warning, theme.bad)]
        if plot.n > 1 and plot.quantity in ("function", "band"):
            words.append((f"peak {number_text(scales.peak(plot), 2)}", theme.faint))
        labelled = [curve for curve in plot.curves if curve.label]
        words += [(("┄ " if c.dashed else "━ ") + c.label, theme.line(c.colour)) for c in labelled[:10]]
        for number, (word, colour) in enumerate(word for word in words if word[0]):
            if number == 0 or word == plot.warning:
                word = self._metrics.elidedText(word, Qt.TextElideMode.ElideRight, box.width())
            if (width := self._metrics.horizontalAdvance(word)) > box.width():
                break
            painter.setPen(colour)
            painter.drawText(box, Align.AlignVCenter, word)
            box.setLeft(box.left() + width + self._line / 2)
