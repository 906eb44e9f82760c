"""Tables of inputs, which take typing and blocks pasted from a spreadsheet. The last, empty row adds a row."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractItemModel, QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QAction, QColor, QKeySequence
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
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
from kesit_desktop.appearance import error_colour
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


class _Refusal(NamedTuple):
    """`text` is what was typed; a refused block is marked at its corner, and has none."""

    text: str | None
    reason: str


class _View(QTableView):
    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width(), self.minimumHeight())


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
        refusal = table.refused.get((index.row(), index.column()))
        if role in (Role.DisplayRole, Role.EditRole):
            return refusal.text if refusal and refusal.text is not None else self._held(index)
        if refusal and role == Role.ToolTipRole:
            return refusal.reason
        if refusal and role in (Role.ForegroundRole, Role.BackgroundRole):
            colour = QColor(error_colour())
            colour.setAlpha(255 if role == Role.ForegroundRole else 50)
            return colour
        if role == Role.TextAlignmentRole and column.kind in (float, int) and not column.choices:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def _held(self, index: Index) -> str:
        table, row, column = self._table, index.row(), index.column()
        return table.columns[column].write(table.cells_of(table.items[row])[column]) if row < len(table.items) else ""

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value == self._held(index):
            self._table.drop_refusals(lambda row, column: (row, column) == (index.row(), index.column()))
            return False
        return self._table.enter(index.row(), index.column(), [[str(value)]], decimal_mark())


class _Delegate(QStyledItemDelegate):
    def __init__(self, table: "InputTable") -> None:
        super().__init__(table)
        self._table = table
        self.closeEditor.connect(self._closed)

    def _closed(self, _editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        if hint == QStyledItemDelegate.EndEditHint.RevertModelCache and self._table.refused:  # By Escape
            self._table.forget()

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
    """Edits a tuple of items. As it stands an item is its row of cells; a subclass may convert the two.

    A refused cell stays marked, and keeps the results stale, until it is entered again or given up.
    """

    def __init__(self, commit: Commit, columns: Sequence[InputColumn]) -> None:
        super().__init__()
        self._commit, self.columns = commit, columns
        self.items: Sequence[Any] = ()
        self.refused: dict[tuple[int, int], _Refusal] = {}
        self._committing = False
        self.model, self.view, self.reason = _Model(self), _View(), ErrorLabel()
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
        self._escape = self._add_action(_("Give up the refused entries"), "Esc", self.forget)
        self._escape.setVisible(False)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view, 1)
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
        old, before, after, root = self.items, len(self.items), len(items), QModelIndex()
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
        if not self._committing:
            self.drop_refusals(lambda row, _column: row > after or old[row : row + 1] != items[row : row + 1])
        self._fit_height()

    def forget(self) -> None:
        self._show_refusals({})

    def drop_refusals(self, where: Callable[[int, int], bool]) -> None:
        self._show_refusals({cell: refusal for cell, refusal in self.refused.items() if not where(*cell)})

    def _show_refusals(self, refused: dict[tuple[int, int], _Refusal]) -> None:
        changed, self.refused = refused != self.refused, refused
        reasons = [refusal.reason for refusal in refused.values()][-3:]
        self.reason.say("\n".join([*reasons, _("Enter it again, or press Esc to give it up.")]) if refused else "")
        if changed:
            self._escape.setVisible(bool(refused))
            self.view.viewport().update()
            if context := InputContext.around(self):
                context.mark(self, bool(refused))

    def enter(self, first_row: int, first_column: int, block: list[list[str]], mark: str | None) -> bool:
        """Put texts into the cells from one corner on: all of them, or none with the reason."""
        items, place = list(self.items), ""
        typed = block[0][0] if [len(texts) for texts in block] == [1] else None
        try:
            for row, texts in enumerate(block, first_row):
                place = _("Row {row}").format(row=row + 1)
                if any(texts[len(self.columns) - first_column :]):
                    raise InputError(_("there are more columns than the table has"))
                if row == len(items):
                    items.append(self.new_item(items))
                cells, row_place = list(self.cells_of(items[row])), place
                for number, text in zip(range(first_column, len(self.columns)), texts, strict=False):
                    place = f"{row_place}, {' '.join(self.columns[number].header.split())}"
                    cells[number] = self.columns[number].read(text, mark)
                place = row_place if typed is None else place
                items[row] = self.item_from(cells, items[row])
            place = "" if typed is None else place
            self._offer(items)
        except InputError as error:
            wording = _("Not entered. {place}: {cause}") if place else _("Not entered. {cause}")
            reason = wording.format(place=place, cause=error if typed is None else error.reason)
            self._show_refusals({**self.refused, (first_row, first_column): _Refusal(typed, reason)})
            return False
        self.drop_refusals(
            lambda row, column: (
                0 <= row - first_row < len(block) and 0 <= column - first_column < len(block[row - first_row])
            )
        )
        return True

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
        at = max(self.view.currentIndex().row(), 0)
        self._rearrange([*self.items[:at], self.new_item(self.items), *self.items[at:]], lambda row: row + (row >= at))

    def delete_rows(self) -> None:
        gone = {index.row() for index in self.view.selectedIndexes()}
        kept = [item for row, item in enumerate(self.items) if row not in gone]
        self._rearrange(kept, lambda row: None if row in gone else row - sum(each < row for each in gone))

    def _rearrange(self, items: Sequence[Any], moved: Callable[[int], int | None]) -> None:
        """`moved` gives each row's new number, if it has one."""
        try:
            self._offer(items)
        except InputError as error:
            self.reason.say(_("Not entered. {cause}").format(cause=error.reason))
            return
        refused = self.refused.items()
        self._show_refusals({(new, column): each for (row, column), each in refused if (new := moved(row)) is not None})

    def _offer(self, items: Sequence[Any]) -> None:
        self._committing = True
        try:
            self._commit(tuple(items), None)
        finally:
            self._committing = False

    def _add_action(self, text: str, keys: str, act: Callable[[], None]) -> QAction:
        action = QAction(text, self.view)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: act())
        self.view.addAction(action)
        return action

    def _fit_height(self) -> None:
        rows = min(max(len(self.items) + 1, _VISIBLE_ROWS[0]), _VISIBLE_ROWS[1])
        header = self.view.horizontalHeader().sizeHint().height()
        bar = self.view.horizontalScrollBar().sizeHint().height() if len(self.columns) > _STRETCHED_COLUMNS else 0
        self.view.setMinimumHeight(rows * self.view.verticalHeader().defaultSectionSize() + header + bar + 4)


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
