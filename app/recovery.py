"""Keeps a copy of unsaved work on disk, so that the start after a crash can offer it back."""

from __future__ import annotations

import uuid
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer

from ..engine.formats import read_input, save_design
from ..engine.model import BankwrightError, Design
from .document import Document

_DELAY_MS = 200  # after the last edit, so that the disk never slows a drag


class Recovery(QObject):
    """Each window has its own copy, and a lock that tells the others it is alive."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._folder = (
            Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppDataLocation)) / "unsaved"
        )
        self._path = self._folder / f"{uuid.uuid4().hex}.json"
        self._lock = _lock_of(self._path)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)
        document.changed.connect(self._schedule)
        document.history.cleanChanged.connect(self._schedule)

    def left_behind(self) -> tuple[Path, Design, datetime] | None:
        """The newest copy whose window is gone, and when it was written."""
        with suppress(OSError):
            for path in sorted(self._folder.glob("*.json"), key=lambda path: -path.stat().st_mtime):
                if path != self._path and (lock := _lock_of(path)).tryLock(0):
                    lock.unlock()
                    with suppress(BankwrightError):
                        if isinstance(design := read_input(path).content, Design):
                            return path, design, datetime.fromtimestamp(path.stat().st_mtime)
        return None

    def write(self) -> None:
        with suppress(OSError, BankwrightError):  # a full disk must not get in the way of the work itself
            if not self._document.is_modified:
                self._path.unlink(missing_ok=True)
                return
            self._folder.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            save_design(self._document.design, self._path)

    def close(self) -> None:
        self._document.changed.disconnect(self._schedule)
        self._document.history.cleanChanged.disconnect(self._schedule)
        self._timer.stop()
        discard(self._path)
        self._lock.unlock()

    def _schedule(self) -> None:
        self._timer.start()


def discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink(missing_ok=True)


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # only the death of its process frees it
    return lock
