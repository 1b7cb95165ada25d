"""A short guide: the constructions, from their own table, and what the mouse and the keys do."""

from __future__ import annotations

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QWidget

from ... import __version__
from ...engine.constructions import METHOD_NAMES, method_named
from ...widgets.controls import column, named

_HANDS = {
    "Enter a tap": "Type a number, a fraction, an expression such as (1+√3)/8, or the name of a parameter.",
    "Paste": "Ctrl+V takes a table from a spreadsheet, NumPy, MATLAB, LaTeX or a PDF. A file can be dropped too.",
    "Nudge a tap": "Drag it up or down, turn the wheel over it, or press Alt+Up or Alt+Down. The Keep boxes hold.",
    "Select cells": "Shift and a click, or Shift and the arrows.",
    "Resize, move the origin": "The Grid button, or a right click on the grid.",
    "Enlarge a plot": "Click it, or reach it with Tab and the arrows and press Enter. Esc goes back.",
    "In an enlarged plot": "The wheel or + and − zoom; a drag or the arrows pan; a double click or 0 shows all.",
    "In three slices": "A click, the arrows, or Page Up and Page Down move the point where they cross.",
    "Compare": "Pin keeps a bank beside the next ones: in the verdict, the report, the 1-D plots and Try it.",
}


class HelpDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"bankwright {__version__}: guide")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.text = named(QTextBrowser(), "Guide")
        methods = "".join(
            f"<p><b>{escape(method.title)}</b> (<code>{name}</code>). {escape(method.advice)}</p>"
            for name in METHOD_NAMES
            for method in [method_named(name)]
        )
        hands = "".join(f"<tr><td><b>{what}</b></td><td>{escape(how)}</td></tr>" for what, how in _HANDS.items())
        self.text.setHtml(
            f"<h3>Which construction?</h3>{methods}<h3>Mouse and keys</h3><table cellpadding=3>{hands}</table>"
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        column(self.text, buttons, parent=self, margin=10)
        self.resize(760, 640)
