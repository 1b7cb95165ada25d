"""The main window: it joins the document, the editors and the results."""

from __future__ import annotations

from dataclasses import replace
from importlib.resources import files

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QMainWindow, QScrollArea, QSizePolicy, QSplitter

from ..engine.formats import Axes, read_text
from ..engine.formats.examples import FIRST_EXAMPLE, load_example
from ..engine.model import Remedy
from ..widgets.controls import Text, tip
from ..widgets.editors.design_editor import DesignEditor
from ..widgets.editors.editor import Edit
from ..widgets.notice import Notice
from ..widgets.tab_order import chain_by_place
from .actions import Actions
from .document import Document
from .files import Files
from .jobs.errands import opened
from .jobs.evaluation import Outcome
from .live import Live
from .menus import Menus
from .results import Results
from .worker import Worker

_SIZE = QSize(1366, 768)
_FRAME = QSize(4, 32)  # about what the window manager adds
_NEWS_MS = 8000
_EDITOR_WIDTH = 380


class MainWindow(QMainWindow):
    def __init__(self, worker: Worker | None = None) -> None:
        super().__init__()
        self.document = Document(load_example(FIRST_EXAMPLE))
        self.live, self.errands = Live(worker or Worker()), Worker()
        self.paper_axes = False
        self.results = Results(self.live)
        self._request()  # the worker can be at it while the rest is built
        self.editor = DesignEditor()
        self.files = Files(self, self.document, self.errands, self._axes)
        self.commands = Actions(self, self.document, self.live, self.errands)
        self.menus = Menus(self)
        self.remark = Text(tone="faint")
        self._lay_out()
        self._connect()
        self._show_design()
        self.editor.lowpass.current.table.setFocus()

    def _lay_out(self) -> None:
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(self.editor)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setMinimumWidth(_EDITOR_WIDTH - 20)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(scroller)
        splitter.addWidget(self.results)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([_EDITOR_WIDTH, _SIZE.width() - _EDITOR_WIDTH])
        self.setCentralWidget(splitter)
        self.remark.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.statusBar().addWidget(self.remark, 1)
        self.setAcceptDrops(True)
        self.setWindowIcon(QIcon(str(files(str(__package__).rpartition(".")[0]) / "resources" / "icon.svg")))
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - _FRAME))

    def _connect(self) -> None:
        editor, results, commands = self.editor, self.results, self.commands
        self.document.changed.connect(self._document_changed)
        self.document.started.connect(self._start_afresh)
        self.document.history.cleanChanged.connect(self._show_title)
        self.files.saved.connect(self._show_title)
        self.files.grid_opened.connect(lambda reading: editor.lowpass.current.take(reading))
        for source in (editor, self.files, commands):
            source.noticed.connect(self._show_notice)
        self.files.offered.connect(results.offer.show_notice)
        for banner in (results.notice, results.offer):
            banner.dismissed.connect(lambda: editor.lowpass.current.table.setFocus())
        editor.edited.connect(self.document.edit)
        editor.lowpass.family_wanted.connect(commands.choose_family)
        editor.lowpass.free_parameters_wanted.connect(commands.free_parameters)
        editor.parameters.optimise_wanted.connect(self.optimise)
        for grid in editor.lowpass.grids:
            grid.whole_pasted.connect(lambda reading: self.files.take(opened(reading)))
        results.view_changed.connect(self._request)
        results.remarked.connect(self._show_remark)
        results.verdict.remedy_chosen.connect(self._apply)
        results.verdict.export.clicked.connect(commands.export)
        results.report.save_wanted.connect(lambda: commands.save_report(results.report.markdown()))
        results.trial.data_wanted.connect(lambda: commands.choose_data(results.trial))
        for panel in (results.responses, results.functions, results.trial):
            panel.save_wanted.connect(lambda panel=panel: commands.save_figure(panel))
        self.live.figures_changed.connect(self._show_figures)
        self.live.working.connect(self._show_figures)

    def optimise(self) -> None:
        self.commands.optimise(self.editor.parameters.ranges)

    def set_paper_axes(self, paper: bool) -> None:
        self.paper_axes = paper
        self.editor.set_paper_axes(paper)
        self._request()

    def _axes(self) -> Axes:
        return "paper" if self.paper_axes else "array"

    def _show_notice(self, notice: Notice) -> None:
        """Good news needs no answer, so it goes where it moves nothing."""
        if notice.tone == "good":
            self.statusBar().showMessage(notice.text, _NEWS_MS)
        else:
            self.results.notice.show_notice(notice)

    def _start_afresh(self) -> None:
        self.editor.lowpass.tabs.setCurrentIndex(0)
        self.results.forget_enlargements()

    def _document_changed(self) -> None:
        self._request()
        self.results.notice.show_notice(None)
        self.statusBar().clearMessage()
        self._show_design()

    def _show_design(self) -> None:
        self.editor.show_design(self.document.design)
        self._show_title()

    def _request(self) -> None:
        self.results.trial.set_dimension(self.document.design.n)
        self.live.request(self.document.subject, replace(self.results.view(), paper_axes=self.paper_axes))

    def _show_title(self) -> None:
        name = self.document.path.name if self.document.path else self.document.design.name or "Untitled"
        self.setWindowTitle(f"{' '.join(name.split())[:80].replace('[*]', '[*][*]')}[*] — bankwright")
        self.setWindowModified(self.document.is_modified)

    def _show_figures(self) -> None:
        outcome = Outcome() if self.live.is_outdated else self.live.outcome
        self.editor.lowpass.show_measured(outcome.grids)
        self.editor.zeros.show_factors(outcome.factors)
        self.editor.construction.show_obstacles(self.live.appraisal.obstacles)
        ready = self.live.is_current and self.live.outcome.verified is not None
        self.results.verdict.export.setEnabled(ready)
        self.menus.export.setEnabled(ready)

    def _show_remark(self, text: str) -> None:
        self.remark.say(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, self.width() - 40))
        self.remark.setToolTip(tip(text))

    def _apply(self, remedy: Remedy) -> None:
        if remedy.repair:
            self.commands.repair()
        elif not remedy.changes:  # trying again
            self.document.show(replace(self.document.subject))
        elif self.live.is_current:
            self.document.edit(Edit(remedy.label, replace(self.document.design, **remedy.changes)))

    def focusNextPrevChild(self, forwards: bool) -> bool:
        chain_by_place([self.editor, self.results])
        return super().focusNextPrevChild(forwards)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):  # and no field wanted it
            self.editor.lowpass.current.paste()
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasUrls() or event.mimeData().hasText())

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]:
            self.files.open(paths[0])
        else:
            with self.editor.refusals_noticed():
                self.editor.lowpass.current.take(read_text(event.mimeData().text(), axes=self._axes()))
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_drop():
            event.ignore()
            return
        self.document.history.blockSignals(True)  # it reports being cleared as it is destroyed
        self.files.recovery.close()
        self.live.stop()
        self.errands.stop()
        event.accept()
