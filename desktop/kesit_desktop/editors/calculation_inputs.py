"""The inputs of whichever calculation is in hand, each kind in its own editor."""

from collections.abc import Collection, Sequence
from typing import Any

from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from kesit.calculations.base import Calculation
from kesit.core.errors import FieldPath
from kesit_desktop.editors.kind import Kind
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.refusals import Place
from kesit_desktop.widgets.styled import stretch_of


class CalculationInputs(QWidget):
    def __init__(self, context: InputContext, commit: Commit, kinds: Sequence[Kind]) -> None:
        super().__init__()
        self._context, self._commit = context, commit
        self.kinds = {kind.model: kind for kind in kinds}
        self._editors: dict[object, Any] = {}
        self.editor: Any = None
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.addStretch(1)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)

    def show_value(self, calculation: Calculation | None, place: Place, hidden: Collection[str] = ()) -> None:
        make = self.kinds[type(calculation)].editor if calculation else None
        if make and make not in self._editors:
            self._editors[make] = make(self._context, self._commit)
            self._column.insertWidget(0, self._editors[make], stretch_of(self._editors[make]))
        editor = self._editors.get(make)
        if self.editor is not None and editor is not self.editor:
            self.editor.hide()
        self.editor = editor
        if editor is not None:
            editor.attach(place)
            editor.show_value(calculation, hidden)
            editor.show()

    def show_problem(self, field: FieldPath, reason: str) -> bool:
        return self.editor is not None and self.editor.show_problem(field, reason)
