"""Tables of inputs, which take typing and blocks pasted from a spreadsheet. The last, empty row adds a row."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QSizePolicy,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.numbers import decimal_mark, editable, evident_decimal_mark, parse, whole
from kesit.core.schema import Input
from kesit_desktop.widgets.clipboard import copy_selection, pasted_rows
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.fields import ErrorLabel
from kesit_desktop.widgets.introspection import FieldInfo, labelled_fields

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_VISIBLE_ROWS = (3, 11)
_STRETCHED_COLUMNS = 4


@dataclass(frozen=True)
class InputColumn:
    header: str
    kind: type = float
    tooltip: str = ""
    optional: bool = False
    choices: Callable[[], Mapping[Any, str]] | None = None

    def write(self, value: Any) -> str:
        if self.choices:
            return self.choices().get(value, "" if value is None else str(value))
        return "" if value is None else value if isinstance(value, str) else editable(value)

    def read(self, text: str, mark: str | None) -> Any:
        text = text.strip()
        if self.choices:
            choices = self.choices()
            for value, label in choices.items():
                if text in (label, value):
                    return value
            raise InputError(_("must be one of {expected}").format(expected=", ".join(list(choices.values())[:12])))
        if self.optional and not text:
            return None
        if self.kind is str:
            return text
        return whole(parse(text, mark)) if self.kind is int else parse(text, mark)


class _Model(QAbstractTableModel):
    def __init__(self, table: "InputTable") -> None:
        super().__init__(table)
        self._table = table

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self._table.items) + 1

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self._table.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return (str(section + 1) if section < len(self._table.items) else "+") if role == Role.DisplayRole else None
        column = self._table.columns[section]
        return column.header if role == Role.DisplayRole else column.tooltip if role == Role.ToolTipRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        table, column = self._table, self._table.columns[index.column()]
        if role in (Role.DisplayRole, Role.EditRole) and index.row() < len(table.items):
            return column.write(table.cells_of(table.items[index.row()])[index.column()])
        if role == Role.TextAlignmentRole and column.kind in (float, int) and not column.choices:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value == (self.data(index) or ""):
            return False
        return self._table.enter(index.row(), index.column(), [[str(value)]], decimal_mark())


class _Delegate(QStyledItemDelegate):
    def __init__(self, table: "InputTable") -> None:
        super().__init__(table)
        self._table = table

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        choices = self._table.columns[index.column()].choices
        if choices is None:
            return super().createEditor(parent, option, index)
        box = QComboBox(parent)
        box.addItems(list(choices().values()))
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox):
            model.setData(index, editor.currentText())
        else:
            super().setModelData(editor, model, index)


class InputTable(QWidget):
    """Edits a tuple of items. As it stands an item is its row of cells; a subclass may convert the two."""

    def __init__(self, commit: Commit, columns: Sequence[InputColumn]) -> None:
        super().__init__()
        self._commit, self.columns = commit, columns
        self.items: Sequence[Any] = ()
        self.model, self.view, self.reason = _Model(self), QTableView(), ErrorLabel()
        self.view.setModel(self.model)
        self.view.setItemDelegate(_Delegate(self))
        self.view.setWordWrap(False)
        self.view.setTabKeyNavigation(False)
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.view.setToolTip(_("Type in the last row to add one. Ctrl+V pastes from Excel; Delete removes rows."))
        header = self.view.horizontalHeader()
        header.setResizeContentsPrecision(30)
        header.setMinimumSectionSize(46)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        if len(columns) <= _STRETCHED_COLUMNS:
            for number in [0] if columns[0].kind is str else range(len(columns)):
                header.setSectionResizeMode(number, QHeaderView.ResizeMode.Stretch)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._add_action(_("Copy"), "Ctrl+C", lambda: copy_selection(self.view))
        self._add_action(_("Paste"), "Ctrl+V", self.paste)
        self._add_action(_("Insert a row"), "Ins", self.insert_row)
        self._add_action(_("Delete rows"), "Del", self.delete_rows)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view)
        layout.addWidget(self.reason)
        self._fit_height()

    def cells_of(self, item: Any) -> Sequence[Any]:
        return item

    def item_from(self, cells: Sequence[Any], old: Any) -> Any:
        return tuple(cells)

    def new_item(self, before: Sequence[Any]) -> Any:
        """What a row starts as, when it follows the items `before`."""
        return tuple("" if column.kind is str else 0.0 for column in self.columns)

    def show_value(self, items: Sequence[Any]) -> None:
        if items is self.items or items == self.items:
            return
        before, after, root = len(self.items), len(items), QModelIndex()
        # Rows come and go at the end, so that the current cell and the scroll position stay.
        if after > before:
            self.model.beginInsertRows(root, before + 1, after)
        elif after < before:
            self.model.beginRemoveRows(root, after + 1, before)
        self.items = items
        if after != before:
            (self.model.endInsertRows if after > before else self.model.endRemoveRows)()
        self.model.dataChanged.emit(self.model.index(0, 0), self.model.index(after, len(self.columns) - 1))
        self.model.headerDataChanged.emit(Qt.Orientation.Vertical, 0, after)
        self.reason.say("")
        self._fit_height()

    def forget(self) -> None:
        self.reason.say("")

    def enter(self, first_row: int, first_column: int, block: list[list[str]], mark: str | None) -> bool:
        """Put texts into the cells from one corner on: all of them, or none with the reason."""
        items, place = list(self.items), ""
        try:
            for row, texts in enumerate(block, first_row):
                place = _("Row {row}").format(row=row + 1)
                if any(texts[len(self.columns) - first_column :]):
                    raise InputError(_("there are more columns than the table has"))
                if row == len(items):
                    items.append(self.new_item(items))
                cells, row_place = list(self.cells_of(items[row])), place
                for number, text in zip(range(first_column, len(self.columns)), texts, strict=False):
                    place = f"{row_place}, {self.columns[number].header}"
                    cells[number] = self.columns[number].read(text, mark)
                place = row_place
                items[row] = self.item_from(cells, items[row])
        except InputError as error:
            self.reason.say(_("Not entered. {place}: {cause}").format(place=place, cause=error))
            return False
        return self._offer(items)

    def paste(self) -> None:
        block, current = pasted_rows(), self.view.currentIndex()
        row, column = max(current.row(), 0), max(current.column(), 0)
        numeric = [each.kind is not str for each in self.columns[column:]]
        numbers = [[text for text, wanted in zip(texts, numeric, strict=False) if wanted] for texts in block]
        if len(block) > 1 and numbers[0] and not any(text[-1:].isdigit() or not text for text in numbers[0]):
            block = block[1:]  # A row of headers
        if block:
            self.enter(row, column, block, evident_decimal_mark(text for texts in numbers for text in texts))

    def insert_row(self) -> None:
        row = max(self.view.currentIndex().row(), 0)
        self._offer([*self.items[:row], self.new_item(self.items), *self.items[row:]])

    def delete_rows(self) -> None:
        rows = {index.row() for index in self.view.selectedIndexes()}
        self._offer([item for row, item in enumerate(self.items) if row not in rows])

    def _offer(self, items: Sequence[Any]) -> bool:
        try:
            self._commit(tuple(items), None)
        except InputError as error:
            self.reason.say(_("Not entered. {cause}").format(cause=error))
            return False
        self.reason.say("")
        return True

    def _add_action(self, text: str, keys: str, act: Callable[[], None]) -> None:
        action = QAction(text, self.view)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: act())
        self.view.addAction(action)

    def _fit_height(self) -> None:
        rows = min(max(len(self.items) + 1, _VISIBLE_ROWS[0]), _VISIBLE_ROWS[1])
        header = self.view.horizontalHeader().sizeHint().height()
        bar = self.view.horizontalScrollBar().sizeHint().height() if len(self.columns) > _STRETCHED_COLUMNS else 0
        self.view.setMinimumHeight(rows * self.view.verticalHeader().defaultSectionSize() + header + bar + 4)
        self.view.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)


def point_table(commit: Commit) -> InputTable:
    return InputTable(commit, [InputColumn("x (mm)"), InputColumn("y (mm)")])


def column_for(info: FieldInfo, context: InputContext) -> InputColumn:
    about = info.about
    none: dict[Any, str] = {None: ""} if info.optional else {}
    header = (about.symbol or info.label) + (f"\n({about.unit})" if about.unit else "")
    choices: Callable[[], Mapping[Any, str]] | None = None
    if info.kind is bool:
        choices = {False: _("no"), True: _("yes")}.copy
    elif about.choices:
        choices = {**none, **{value: _(label) for value, label in about.choices.items()}}.copy
    elif about.refers:

        def choices() -> Mapping[Any, str]:
            return {**none, **{name: name for name in context.names(about.refers)}}

    return InputColumn(header, info.kind if info.kind in (float, int) else str, info.tooltip, info.optional, choices)


class ModelTable(InputTable):
    """Edits a tuple of input models, with a column for each labelled field."""

    def __init__(self, context: InputContext, commit: Commit, kind: type[Input]) -> None:
        infos = [info for info in labelled_fields(kind) if not info.repeated and not info.is_model]
        self._kind, self._names = kind, [info.name for info in infos]
        super().__init__(commit, [column_for(info, context) for info in infos])

    def cells_of(self, item: Any) -> Sequence[Any]:
        return [getattr(item, name) for name in self._names]

    def item_from(self, cells: Sequence[Any], old: Any) -> Any:
        return old.replace(**dict(zip(self._names, cells, strict=True)))

    def new_item(self, before: Sequence[Any]) -> Any:
        return self._kind.starter()
