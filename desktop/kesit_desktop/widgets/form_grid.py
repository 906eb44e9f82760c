"""Where a form's labels and fields stand. The columns depend on the width alone, so all forms in a pane line up."""

from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QSizePolicy, QWidget

from kesit.core.i18n import _
from kesit_desktop.appearance.tokens import GAP, TIGHT
from kesit_desktop.widgets.fields import Field, FlagField, FlagsField, tipped
from kesit_desktop.widgets.introspection import FieldInfo

_LETTERS_BESIDE_LABEL = 19  # A list with a longer choice gets a line of its own.
SHARES = 45, 55  # Of the width: labels, and fields


class FormGrid(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._after_group = False
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(GAP)
        self._grid.setVerticalSpacing(TIGHT)
        for number, share in enumerate(SHARES):
            self._grid.setColumnStretch(number, share)

    def add_across(self, widget: QWidget) -> None:
        self._grid.addWidget(widget, self._grid.rowCount(), 0, 1, 2)

    def add_group(self, group: QWidget) -> None:
        self.add_across(group)
        self._after_group = True

    def add_field(self, info: FieldInfo, field: Field) -> None:
        if self._after_group:  # Or the field would seem to belong to the group.
            self._after_group = False
            rule = QFrame(frameShape=QFrame.Shape.HLine)
            rule.setFixedHeight(GAP + TIGHT)
            self.add_across(rule)
        if isinstance(field, FlagField):
            self.add_across(field)
            return
        label = tipped(QLabel(info.label), info.tooltip)
        label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        label.setWordWrap(True)
        label.setBuddy(field)
        is_wide = any(len(_(text)) > _LETTERS_BESIDE_LABEL for text in info.about.choices.values())
        if is_wide or isinstance(field, FlagsField):
            label.setContentsMargins(0, TIGHT, 0, 0)
            self.add_across(label)
            self.add_across(field)
        else:
            row = self._grid.rowCount()
            field.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self._grid.addWidget(label, row, 0)
            self._grid.addWidget(field, row, 1)
