"""The Report tab: every figure, beside the pinned bank's."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTextBrowser

from ...engine.formats.report import report_markdown
from ...engine.measures.figures.report import ANALYSIS, LOWPASS, Report, Section
from ..controls import Text, button, column, named, row
from ..theme import Theme
from .content import View
from .panel import Panel

_MOST_FILTERS = 64  # rows on screen; the Markdown has them all


class ReportPanel(Panel):
    save_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._reports: tuple[Report | None, Report | None] = None, None
        self.browser = named(QTextBrowser(), "Report")
        self.browser.setOpenLinks(False)
        self.copy = button("Copy as Markdown", lambda: QGuiApplication.clipboard().setText(self.markdown()))
        self.save = button("Save as Markdown…", self.save_wanted.emit)
        hint = Text("Point at a figure for its definition.", "faint")
        column(row(hint, None, self.copy, self.save), self.browser, parent=self, margin=4)

    def view(self) -> View:
        return View("report")

    def markdown(self) -> str:
        return report_markdown(self._reports[0], self._reports[1]) if self._reports[0] else ""

    def show_content(self, content: tuple[Report | None, Report | None]) -> None:
        """The report, and the pinned bank's."""
        self._reports = report, _ = content
        finished = report is not None and not any(f.pending for section in report.sections for f in section.figures)
        for control in (self.copy, self.save):
            control.setEnabled(finished)
        scrolled = self.browser.verticalScrollBar().value()
        self.browser.setHtml(self._page(report) if report else "<p>There is nothing to measure.</p>")
        self.browser.verticalScrollBar().setValue(scrolled)

    def _page(self, report: Report) -> str:
        first, *rest = (self._section(section) for section in report.sections)
        rows = report.filters.rows
        if rows:
            more = [(f"and {len(rows) - _MOST_FILTERS} more, which the Markdown lists",)] * (len(rows) > _MOST_FILTERS)
            first += self._table(report.filters.header, [list(map(escape, r)) for r in (*rows[:_MOST_FILTERS], *more)])
        columns = "".join(f'<td width="50%">{part}</td>' for part in (first, "".join(rest)))
        return f'<table width="100%" cellspacing="8"><tr>{columns}</tr></table>'

    def _section(self, section: Section) -> str:
        pinned, rows = self._reports[1], []
        for figure in section.figures:
            texts = [figure.label, figure.text]
            if pinned:
                other = pinned.get(ANALYSIS if section.title == LOWPASS else section.title, figure.key)
                texts.append(other.text if other else "")
            rows.append([f'<span title="<p>{escape(escape(figure.definition))}</p>">{escape(t)}</span>' for t in texts])
        return self._table((section.title, "This bank", "Pinned") if pinned else (section.title, ""), rows)

    def _table(self, header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
        theme = Theme.of(self)
        head = "".join(f'<th align="left">{escape(text)}</th>' for text in header)
        shades = theme.paper.name(), theme.mixed(theme.ink, 0.04).name()
        body = "".join(
            f'<tr bgcolor="{shades[number % 2]}">{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>'
            for number, cells in enumerate(rows)
        )
        return (
            '<table width="100%" cellspacing="0" cellpadding="2" style="margin-bottom: 12px">'
            f'<tr bgcolor="{theme.rule.name()}">{head}</tr>{body}</table>'
        )

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self.show_content(self._reports)
