"""The window's right side: the verdict above the tabs. Only the tab on view costs anything."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from ..widgets.controls import column, named
from ..widgets.notice import Banner
from ..widgets.panels.content import Listing, View
from ..widgets.panels.filters_panel import FiltersPanel
from ..widgets.panels.panel import Panel
from ..widgets.panels.picture_panel import FunctionsPanel, PicturePanel, ResponsesPanel
from ..widgets.panels.report_panel import ReportPanel
from ..widgets.panels.trial_panel import TrialPanel
from ..widgets.panels.verdict import VerdictView
from ..widgets.plots.sheet import Sheet
from .jobs.sheets import divergence_marked
from .live import Live


class Results(QWidget):
    view_changed = Signal()
    remarked = Signal(str)  # notes that call for no action

    def __init__(self, live: Live) -> None:
        super().__init__()
        self._live = live
        self.verdict, self.notice, self.offer = VerdictView(), Banner(), Banner()  # an offer outlasts edits
        self.responses, self.functions, self.filters = ResponsesPanel(), FunctionsPanel(), FiltersPanel()
        self.trial, self.report = TrialPanel(), ReportPanel()
        self.tabs = named(QTabWidget(), "Results")
        self.panels: dict[str, Panel] = {
            "Responses": self.responses,
            "Functions": self.functions,
            "Filters": self.filters,
            "Try it": self.trial,
            "Report": self.report,
        }
        for title, panel in self.panels.items():
            self.tabs.addTab(panel, title)
            panel.view_changed.connect(self.view_changed)
        column(self.verdict, self.offer, self.notice, self.tabs, parent=self, margin=8).setStretch(3, 1)

        self.tabs.currentChanged.connect(self._tab_changed)
        self.verdict.cancel_wanted.connect(live.cancel)
        self.verdict.pin.toggled.connect(live.pin)
        live.figures_changed.connect(self._show_figures)
        live.content_changed.connect(self._show_content)
        live.working.connect(self._show_working)

    @property
    def panel(self) -> Panel:
        return list(self.panels.values())[self.tabs.currentIndex()]

    def view(self) -> View:
        return self.panel.view()

    def forget_enlargements(self) -> None:
        for panel in (self.responses, self.functions, self.trial):
            panel.forget_enlargement()

    def _tab_changed(self) -> None:
        self._show_content(pending="")
        self.view_changed.emit()

    def _show_figures(self) -> None:
        live = self._live
        self.verdict.show_verdict(live.report, live.outcome.refusal, [n for n in live.notes if n.warning or n.remedies])
        self.verdict.show_pinned(live.pinned_report)
        self.verdict.pin.setEnabled(bool(live.pinned or live.outcome.verified))
        self.remarked.emit(" ".join(note.text for note in live.notes if not (note.warning or note.remedies)))
        if self.panel is self.report or (self.panel is self.functions and live.report is live.appraisal.report):
            self._show_content()

    def _show_working(self, stage: str, fraction: float | None) -> None:
        self.verdict.show_working(stage, fraction)
        self.verdict.pin.setEnabled(bool(self._live.pinned))
        self.remarked.emit("")

    def _show_content(self, pending: str = "Working…") -> None:
        live, panel = self._live, self.panel
        arrived = live.content_view is not None and live.content_view.tab == panel.view().tab
        content = live.content if arrived else None
        if isinstance(panel, PicturePanel):
            if not arrived or (live.content_view and live.content_view.focus == panel.focus):
                sheet = content if isinstance(content, Sheet) else Sheet(caption="" if arrived else pending)
                panel.show_content(divergence_marked(sheet, live.report))
        elif panel is self.report:
            panel.show_content((live.report if live.content_view else None, live.pinned_report))
        else:
            panel.show_content(content if isinstance(content, Listing) else Listing())
