"""The commands that open a dialog."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QInputDialog, QWidget

from ..engine.formats import python_call, write_atomic
from ..engine.formats.data import DATA_SUFFIXES
from ..engine.model import BankwrightError
from ..engine.shaping.editing import with_new_lowpass
from ..engine.shaping.families import FAMILIES, Family, Member
from ..engine.shaping.freedom import FREE_PARAMETERS
from ..widgets.editors.editor import Edit
from ..widgets.notice import Notice
from ..widgets.panels.picture_panel import PicturePanel
from ..widgets.panels.trial_panel import TrialPanel
from .dialogs.export import ExportDialog
from .dialogs.family import FamilyDialog
from .dialogs.optimise import OptimiseDialog
from .dialogs.repair import RepairDialog
from .dialogs.save_as import ask_path, last_folder, remember_folder
from .document import Document
from .live import Live
from .worker import Worker

_DATA = f"Images and signals (*{' *'.join(DATA_SUFFIXES)});;All files (*)"


class Actions(QObject):
    noticed = Signal(Notice)

    def __init__(self, window: QWidget, document: Document, live: Live, errands: Worker) -> None:
        super().__init__(window)
        self._window, self._document, self._live, self._errands = window, document, live, errands

    def export(self) -> None:
        if self._live.is_current and (bank := self._live.outcome.verified):
            dialog = ExportDialog(self._window, self._errands, bank, self._document.design.name)
            dialog.written.connect(self._written)
            dialog.open()

    def repair(self) -> None:
        dialog = RepairDialog(self._window, self._errands, self._document.design)
        dialog.edited.connect(self._document.edit)
        dialog.open()

    def choose_family(self, name: str) -> None:
        self._choose(name, FAMILIES[name])

    def free_parameters(self) -> None:
        self._choose("Free parameters", FREE_PARAMETERS)

    def optimise(self, ranges: Mapping[str, tuple[float, float]]) -> None:
        if not ranges:
            offer = ("Free parameters…", self.free_parameters)
            self.noticed.emit(Notice("The design has no parameters to optimise yet.", "warning", (offer,)))
            return
        OptimiseDialog(self._window, self._errands, self._document, ranges).open()

    def rename(self) -> None:
        name, accepted = QInputDialog.getText(
            self._window, "Rename", "The design's name:", text=self._document.design.name
        )
        if accepted:
            self._document.edit(Edit("Rename", replace(self._document.design, name=name)))

    def copy_as_python(self) -> None:
        QGuiApplication.clipboard().setText(f"import bankwright as bw\n\nbank = {python_call(self._document.design)}\n")
        self.noticed.emit(Notice("The call that rebuilds this design is on the clipboard.", "good"))

    def save_figure(self, panel: PicturePanel) -> None:
        kinds = {"PDF": ".pdf", "SVG": ".svg", "PNG": ".png"}
        self._save(
            "Save the figure", panel.tab, kinds, lambda path: panel.save_figure(path, self._document.design.name)
        )

    def save_report(self, markdown: str) -> None:
        self._save("Save the report", "report", {"Markdown": ".md"}, lambda path: write_atomic(path, markdown.encode()))

    def choose_data(self, panel: TrialPanel) -> None:
        path, _ = QFileDialog.getOpenFileName(self._window, "Open an image or a signal", str(last_folder()), _DATA)
        if path:
            remember_folder(Path(path))
            panel.use_file(path)

    def _choose(self, title: str, family: Family) -> None:
        dialog = FamilyDialog(self._window, self._errands, title, family, self._document.design)
        dialog.chosen.connect(self._use)
        dialog.open()

    def _use(self, member: Member) -> None:
        design = replace(self._document.design, second=None, parameters=member.parameters, name=member.name)
        self._document.edit(Edit(f"Use {member.name}", with_new_lowpass(design, member.grid, member.dilation)))

    def _save(self, title: str, name: str, kinds: Mapping[str, str], write: Callable[[Path], None]) -> None:
        if path := ask_path(self._window, title, name, kinds):
            try:
                write(path)
            except BankwrightError as refusal:
                self.noticed.emit(Notice(str(refusal)))
            else:
                self._written(path)

    def _written(self, path: Path) -> None:
        self.noticed.emit(Notice(f"Wrote {path}", "good"))
