"""The questions and notices that the window puts to the engineer."""

import re
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget

from kesit_desktop.appearance.icons import restyle_message

Button = QMessageBox.StandardButton
_Labels = Mapping[Button, str] | None


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str, buttons: Button, labels: _Labels = None) -> Button:
    box = QMessageBox(icon, "Kesit", text, buttons, parent)
    restyle_message(box)
    box.setTextFormat(Qt.TextFormat.PlainText)
    for button, label in (labels or {}).items():
        box.button(button).setText(label)
    if labels:
        box.setDefaultButton(Button.Cancel)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def warn(parent: QWidget, text: str) -> None:
    _box(parent, QMessageBox.Icon.Warning, text, Button.Ok)


def inform(parent: QWidget, text: str) -> None:
    _box(parent, QMessageBox.Icon.Information, text, Button.Ok)


def ask(parent: QWidget, text: str, buttons: Button, labels: _Labels = None) -> Button:
    """A question that needs `labels` for its buttons is not one to answer by habit: Enter cancels it."""
    return _box(parent, QMessageBox.Icon.Question, text, buttons, labels)


def ask_text(parent: QWidget, label: str, text: str) -> str | None:
    answer, accepted = QInputDialog.getText(parent, "Kesit", label, text=text)
    return answer.strip() if accepted else None


def file_to_open(parent: QWidget, title: str, folder: Path, kinds: str) -> Path | None:
    name = QFileDialog.getOpenFileName(parent, title, str(folder), kinds)[0]
    return Path(name) if name else None


def file_stem(name: str) -> str:
    """The name without what Windows forbids in a file's."""
    return re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name)[:100].strip(" .")


def file_to_write(parent: QWidget, title: str, suggestion: Path, kind: str) -> Path | None:
    """The file gets the suggestion's suffix; the dialog asks before it replaces one."""
    dialog = QFileDialog(parent, title, str(suggestion), f"{kind} (*{suggestion.suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suggestion.suffix)
    names = dialog.selectedFiles() if dialog.exec() else []
    dialog.deleteLater()
    return Path(names[0]) if names else None
