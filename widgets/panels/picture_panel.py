"""A tab of plots: all of them small, or one enlarged, flat or as a surface."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QSlider, QStackedWidget, QWidget

from ..controls import Text, button, column, combo, holder, named, row, spin
from ..plots import scales
from ..plots.figure_file import save_figure, save_sheet
from ..plots.sheet import Display, Group, Place, Plot, Sheet
from ..plots.sheet_view import SheetView
from ..plots.surface_view import SurfaceView
from ..plots.zoom_view import ZoomView
from ..theme import PRINT
from .content import Tab, View
from .panel import Panel


class PicturePanel(Panel):
    save_wanted = Signal()

    def __init__(self, tab: Tab, *own_controls: QWidget) -> None:
        super().__init__()
        self.tab, self.sheet = tab, Sheet()
        self.focus: Place | None = None
        self.display = Display()
        self.overview = named(SheetView(), f"{tab.capitalize()} plots")
        self._pages = QStackedWidget()
        self._pages.addWidget(self.overview)
        self.back = button("◀ All plots", lambda: self.enlarge(None), "Back to the small plots (Esc).")
        self.surface = named(QCheckBox("Surface"), "Surface", "Drag the surface to rotate it.")
        self._axis = combo("Slice across", [""] * 3, "The axis that the volumes are cut across.")
        self._axis.setCurrentIndex(2)
        self._axis.setMinimumContentsLength(4)
        self._position = named(QSlider(Qt.Orientation.Horizontal), "Slice position")
        self._position.setMaximum(32)
        self._position.setValue(16)
        self._position.setFixedWidth(90)
        self._slice = holder(Text("Slice across"), self._axis, self._position)
        self._heading, self._warning, self.read_out = Text(bold=True), Text(tone="bad"), Text(tone="faint")
        self.read_out.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._footer = QWidget()
        row(self._heading, self._warning, self.read_out, parent=self._footer).setStretch(2, 1)
        self.save = button("Save figure…", self.save_wanted.emit, "What is on view, as PNG, SVG or PDF.")
        tools = row(self.back, *own_controls, self.surface, self._slice, None, self.page, self.save)
        column(tools, self._pages, self._footer, parent=self, margin=4).setStretch(1, 1)
        self.overview.chosen.connect(self.enlarge)
        self.surface.toggled.connect(self._draw)
        self._axis.currentIndexChanged.connect(lambda axis: self.set_display(replace(self.display, axis=axis)))
        self._position.valueChanged.connect(lambda k: self.set_display(replace(self.display, position=k / 32)))
        self._draw()

    @cached_property
    def zoom_view(self) -> ZoomView:
        view = named(ZoomView(), "Enlarged plot")
        view.read_out.connect(self.read_out.say)
        self._pages.addWidget(view)
        return view

    @cached_property
    def surface_view(self) -> SurfaceView:
        view = named(SurfaceView(), "Surface plot")
        self._pages.addWidget(view)
        return view

    def view(self) -> View:
        return View(self.tab, self.page.value() - 1, self.focus)

    def show_content(self, content: Sheet) -> None:
        self.sheet = content
        if content.groups:
            self.focus = content.focus
            self.show_pages(content.pages)
        self._draw()

    def set_display(self, display: Display) -> None:
        self.display = display
        self._draw()

    def enlarge(self, place: Place | None) -> None:
        """The small picture stands in until the worker has sent a finer one."""
        self.focus = place
        if place is None:
            self.sheet = Sheet()
        else:
            group = Group(self.sheet.groups[place[0]].title, (self.sheet.plots[place],))
            self.sheet = replace(self.sheet, groups=(group,), focus=place)
            self.zoom_view.show_all()
        self._draw()
        (self._pages.currentWidget() or self).setFocus()
        self.view_changed.emit()

    def forget_enlargement(self) -> None:
        self.focus = None
        self.surface.setChecked(False)

    def _enlarged(self) -> Plot | None:
        return self.sheet.plots[0, 0] if self.sheet.focus is not None else None

    def _draw(self) -> None:
        plot, first = self._enlarged(), self.sheet.plots.get((0, 0))
        as_surface = plot is not None and plot.n > 1 and self.surface.isChecked()
        self.back.setVisible(self.focus is not None)
        self._footer.setVisible(plot is not None)
        self.surface.setVisible(plot is not None and plot.n > 1)
        self._slice.setVisible(first is not None and first.n == 3 and (plot is None or as_surface))
        self.save.setEnabled(first is not None)
        for axis in range(3 if first and first.n == 3 else 0):
            self._axis.setItemText(axis, scales.axis_name(self.sheet.plots[0, 0], axis))
        if plot is None:
            self._pages.setCurrentWidget(self.overview)
            self.overview.show_sheet(self.sheet, self.display)
            return
        view = self.surface_view if as_surface else self.zoom_view
        self._pages.setCurrentWidget(view)
        view.show_plot(plot, self.display)
        self._heading.say(self._title(plot))
        self._warning.say(plot.warning)
        hint = "Click to move the slices" if plot.n == 3 else "Drag to pan"
        self.read_out.say(
            "Drag to rotate." if as_surface else f"{hint}, turn the wheel to zoom, double-click to see all."
        )

    def _title(self, plot: Plot) -> str:
        return ": ".join(filter(None, [self.sheet.groups[0].title, plot.title]))

    def save_figure(self, path: Path, title: str) -> None:
        if self._enlarged() is None:
            save_sheet(self.sheet, self.display, path, title)
        elif isinstance(view := self._pages.currentWidget(), SurfaceView):
            save_figure(lambda painter: view.paint_figure(painter, PRINT), view.size(), path, title)
        else:
            save_sheet(self.zoom_view.visible_sheet(), self.display, path, title)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.focus is not None:
            self.enlarge(None)
        else:
            super().keyPressEvent(event)


class ResponsesPanel(PicturePanel):
    def __init__(self) -> None:
        scale = combo("Scale", ["magnitude", "decibels", "phase"])
        marks = named(QCheckBox("Aliases and passband"), "Marks", "The aliasing frequencies, and the ideal passband.")
        marks.setChecked(True)
        super().__init__("responses", scale, marks)
        self.scale = scale
        scale.currentTextChanged.connect(lambda text: self.set_display(replace(self.display, scale=text)))
        marks.toggled.connect(lambda on: self.set_display(replace(self.display, marks=on)))


class FunctionsPanel(PicturePanel):
    def __init__(self) -> None:
        level = spin("Cascade level", 0, 24, 0, "How often the cascade refines.", lowest="automatic")
        super().__init__("functions", Text("Cascade level"), level)
        self.level = level
        level.valueChanged.connect(self.view_changed)

    def view(self) -> View:
        return replace(super().view(), level=self.level.value() or None)
