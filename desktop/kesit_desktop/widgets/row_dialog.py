"""One row of a wide table as a form, where every input is in view with its full name."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.fields import ErrorLabel
from kesit_desktop.widgets.model_table import ModelTable

MakeForm = Callable[[InputContext, Commit], Any]


class RowDialog(QDialog):
    def __init__(self, parent: "RowButtons", row: Any, take: Callable[[Any], None]) -> None:
        super().__init__(parent)
        self.setWindowTitle(parent.title)
        self._row, self._take = row, take
        context = InputContext(parent.context.names, self)
        context.printed_names = parent.context.printed_names
        self.form, self._reason = parent.make_form(context, self._edited), ErrorLabel()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        context.errors_changed.connect(lambda: ok.setEnabled(not context.has_errors))
        column = QVBoxLayout(self)
        for widget in (self.form, self._reason, buttons):
            column.addWidget(widget)
        self.form.show_value(row)
        next(iter(self.form.fields.values())).setFocus()
        self.setMinimumWidth(440)

    def _edited(self, row: Any, _gesture: object) -> None:
        self._row = row

    def accept(self) -> None:
        try:
            self._take(self._row)
        except InputError as error:
            self._reason.say(error.reason)
        else:
            super().accept()


class RowButtons(QWidget):
    """A row with values that only the engineer can give is added in the table, which asks for each."""

    def __init__(
        self, table: ModelTable, context: InputContext, commit: Commit, make_form: MakeForm, title: str
    ) -> None:
        super().__init__()
        self._table, self._commit = table, commit
        self.context, self.make_form, self.title = context, make_form, title
        self.add, self.edit = QPushButton(_("New row") + "…"), QPushButton(_("Edit the row") + "…")
        self.add.clicked.connect(lambda: self._open(len(table.items)))
        self.edit.clicked.connect(self._open_current)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.add)
        row.addWidget(self.edit)
        self.add.setVisible(not table.required)

    def _open_current(self) -> None:
        """Or the last, if the cursor is on none."""
        table, current = self._table, self._table.view.currentIndex().row()
        numbers = range(len(table.items))
        if numbers or not table.required:
            self._open(
                next((number for number in numbers if table.row_of(number) == current), max(len(numbers) - 1, 0))
            )

    def _open(self, number: int) -> None:
        items = self._table.items
        row = items[number] if number < len(items) else self._table.new_item()
        self.dialog = RowDialog(self, row, lambda new: self._commit((*items[:number], new, *items[number + 1 :]), None))
        self.dialog.finished.connect(self.dialog.deleteLater)
        self.dialog.open()
