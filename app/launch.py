"""Starts Qt, or says why it cannot start. Left to itself, Qt would abort and blame the wrong library."""

from __future__ import annotations

import ctypes
import gc
import os
import signal
import sys
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from ..engine.child import ONE_THREAD

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication, QWidget

_LIBRARIES = (
    "On Debian or Ubuntu: apt install libegl1 libgl1 libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-keysyms1 libxcb-shape0"
)
_NO_WINDOW = "The other commands need no display; “bankwright --help” lists them."


def open_window(options: Namespace) -> int:
    for name, value in ONE_THREAD.items():
        os.environ.setdefault(name, value)
    application = start_application()
    from .worker import Worker

    worker = Worker()
    worker.start()  # it loads the engine while this process loads the window
    gc.disable()  # loading makes many objects and no garbage
    from .window import MainWindow

    window = MainWindow(worker)
    window.menus.paper_axes.setChecked(options.axes == "paper")
    window.files.open_command_line(options)
    return run(application, window)


def run(application: QApplication, window: QWidget) -> int:
    window.show()
    gc.freeze()  # or each full collection would walk all of them, and stall a drag
    gc.enable()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # unsaved work is offered back at the next start
    return application.exec()


def without_a_window() -> QApplication:
    if sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    return start_application()


def start_application() -> QApplication:
    needs_display = sys.platform == "linux" and not os.environ.get("QT_QPA_PLATFORM")
    if needs_display and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        _stop(f"There is no display to open the window on: neither DISPLAY nor WAYLAND_DISPLAY is set. {_NO_WINDOW}")
    try:
        from PySide6.QtCore import QLibraryInfo, QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ModuleNotFoundError:
        raise
    except ImportError as error:
        _stop(f"Qt cannot load, as a system library is missing: {error}. {_LIBRARIES}")
    if isinstance(running := QApplication.instance(), QApplication):
        return running

    heard: list[str] = []

    def listen(kind: QtMsgType, _context: object, message: str) -> None:
        if kind != QtMsgType.QtFatalMsg:
            heard.append(message)
            return
        plugins = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath))
        print(f"bankwright: {_cause(plugins, heard)}", file=sys.stderr, flush=True)
        os._exit(2)  # Qt aborts if this returns

    qInstallMessageHandler(listen)
    application = QApplication(["bankwright"])
    qInstallMessageHandler(None)
    application.setOrganizationName("bankwright")
    application.setApplicationName("bankwright")
    if sys.platform == "linux":
        application.setStyle("Fusion")
    return application


def _cause(plugins: Path, heard: list[str]) -> str:
    if sys.platform == "linux" and os.environ.get("QT_QPA_PLATFORM", "xcb") in ("xcb", ""):
        try:
            ctypes.CDLL(str(plugins / "platforms" / "libqxcb.so"))
        except OSError as error:
            return f"Qt cannot open a window, as a system library is missing: {error}. {_LIBRARIES}"
        return f"The display “{os.environ.get('DISPLAY', '')}” does not answer. {_NO_WINDOW}"
    return f"Qt cannot open a window: {heard[0] if heard else 'no platform plugin starts'}. {_NO_WINDOW}"


def _stop(message: str) -> NoReturn:
    print(f"bankwright: {message}", file=sys.stderr)
    raise SystemExit(2)
