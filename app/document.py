"""The design being edited, with its undo history and its file."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from ..engine.model import Design
from ..widgets.editors.editor import Edit
from .jobs.evaluation import Subject

_UNDO_STEPS = 500


class Document(QObject):
    changed = Signal()
    started = Signal()  # just before another document is shown

    def __init__(self, design: Design) -> None:
        super().__init__()
        self.subject = Subject(design)
        self.path: Path | None = None
        self.history = QUndoStack(self, undoLimit=_UNDO_STEPS)

    @property
    def design(self) -> Design:
        return self.subject.design

    @property
    def is_modified(self) -> bool:
        return not self.history.isClean()

    def edit(self, edit: Edit) -> None:
        if Subject(edit.design) != self.subject:
            self.history.push(_Replace(self, edit))

    def start(self, subject: Subject, path: Path | None = None) -> None:
        """Another document: the history is forgotten."""
        self.path = path
        self.history.clear()
        self.started.emit()
        self.show(subject)

    def show(self, subject: Subject) -> None:
        self.subject = subject
        self.changed.emit()


class _Replace(QUndoCommand):
    """Designs are immutable, so one command serves every edit."""

    def __init__(self, document: Document, edit: Edit) -> None:
        super().__init__(edit.label)
        self._document, self._gesture = document, edit.gesture
        self._before, self._after = document.subject, Subject(edit.design)

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Replace) or other._gesture is not self._gesture:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._document.show(self._after)

    def undo(self) -> None:
        self._document.show(self._before)
