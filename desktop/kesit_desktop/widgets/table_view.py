"""The grid of an input table: how its cells look, and how the keyboard moves among them as in a spreadsheet."""

from collections.abc import Sequence
from itertools import product
from typing import Any, Protocol, TypeAlias

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QEvent,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QPoint,
    QRect,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen, QResizeEvent
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from kesit_desktop.appearance import error_colour
from kesit_desktop.widgets.blocks import Cell
from kesit_desktop.widgets.fields import TextField, plain_tip, shortened
from kesit_desktop.widgets.input_column import InputColumn
from kesit_desktop.widgets.refusals import Refusal

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_Move: TypeAlias = QTableView.CursorAction
_Hint: TypeAlias = QStyledItemDelegate.EndEditHint
_Selection: TypeAlias = QItemSelectionModel.SelectionFlag
_MOVES = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Home, Qt.Key.Key_End)
_HEADER_LETTERS = 14
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class Cells(Protocol):
    """What a grid shows."""

    lines: Sequence[Any]
    columns: Sequence[InputColumn]
    refused: dict[Cell, Refusal]

    def shown_text(self, row: int, column: int) -> str: ...

    def type_in(self, row: int, column: int, text: str) -> bool: ...


def selected_cells(view: QTableView) -> list[Cell]:
    """In reading order. Asking for the selected indexes would make an object of each cell of a long table."""
    selection = view.selectionModel().selection()
    cells: set[Cell] = set()
    for area in map(selection.at, range(selection.count())):
        cells.update(product(range(area.top(), area.bottom() + 1), range(area.left(), area.right() + 1)))
    return sorted(cells)


class CellModel(QAbstractTableModel):
    def __init__(self, table: Cells, parent: QObject) -> None:
        super().__init__(parent)
        self._table = table
        self.names_beside_numbers = False
        """Whether the first column has scrolled out of view, so that the rows' headers stand in for it."""

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self._table.lines) + 1

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self._table.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return self._row_header(section) if role == Role.DisplayRole else None
        column = self._table.columns[section]
        return column.header if role == Role.DisplayRole else column.tooltip if role == Role.ToolTipRole else None

    def _row_header(self, row: int) -> str:
        if row >= len(self._table.lines):
            return "+"
        if self.names_beside_numbers and self._table.columns[0].kind is str:
            return f"{row + 1}  {shortened(self._table.shown_text(row, 0), _HEADER_LETTERS)}"
        return str(row + 1)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        table, column = self._table, self._table.columns[index.column()]
        if role in (Role.DisplayRole, Role.EditRole):
            return table.shown_text(index.row(), index.column())
        refusal = table.refused.get((index.row(), index.column()))
        if refusal and role == Role.ToolTipRole:
            return plain_tip(refusal.explanation())
        if refusal and role in (Role.ForegroundRole, Role.BackgroundRole):
            colour = QColor(error_colour())
            colour.setAlpha(255 if role == Role.ForegroundRole else 50)
            return colour
        if role == Role.TextAlignmentRole and column.numeric:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        return self._table.type_in(index.row(), index.column(), str(value))


class CellDelegate(QStyledItemDelegate):
    def __init__(self, table: Cells, view: "CellView") -> None:
        super().__init__(view)
        self._table, self._view = table, view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """A refused cell shows as such inside a selection too, as it is just after a paste."""
        if (index.row(), index.column()) not in self._table.refused:
            super().paint(painter, option, index)
            return
        plain: Any = QStyleOptionViewItem(option)  # Qt's stubs lack its attributes.
        selected = plain.state & QStyle.StateFlag.State_Selected
        plain.state &= ~QStyle.StateFlag.State_Selected
        painter.fillRect(plain.rect, plain.palette.base())  # Over the highlight, which the view has painted.
        super().paint(painter, plain, index)
        painter.save()
        painter.setPen(QPen(QColor(error_colour()), 2 if selected else 1))
        painter.drawRect(plain.rect.adjusted(1, 1, -1, -1))
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        choices = self._table.columns[index.column()].choices
        if choices is None:
            return super().createEditor(parent, option, index)
        box = QComboBox(parent)
        box.addItems(list(choices().values()))
        box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 30, 500))
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(index.data()))  # An empty cell must not pass for the first choice.
        elif not (isinstance(editor, QLineEdit) and editor.isModified()):
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if not isinstance(editor, QComboBox):
            super().setModelData(editor, model, index)
        elif editor.currentIndex() >= 0:
            model.setData(index, editor.currentText())

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """Enter goes on to the cell below, and Ctrl+Enter puts the text into every selected cell."""
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _ENTER):
            return super().eventFilter(editor, event)
        if isinstance(editor, QLineEdit) and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.closeEditor.emit(editor, _Hint.NoHint)
            self._view.filled.emit(editor.text())
        else:
            self._view.finish_typing()
            self._view.keyPressEvent(event)
        return True


class CellView(QTableView):
    filled = Signal(str)
    """Text for every selected cell."""

    def __init__(self, model: CellModel) -> None:
        super().__init__()
        self._model = model
        self._row_starts: dict[Cell, int] = {}
        """For the cell that Tab has led to: the column where that run of Tabs began."""
        self.setModel(model)
        # When it scrolls by rows, Qt moves the row numbers without the cells as rows are added at the foot.
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalScrollBar().valueChanged.connect(self._keep_names_in_sight)

    def _keep_names_in_sight(self, scrolled: int) -> None:
        if self._model.names_beside_numbers != (scrolled > 0):
            self._model.names_beside_numbers = scrolled > 0
            self._model.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self._model.rowCount() - 1)
            self.updateGeometries()

    def scrollTo(self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible) -> None:
        named = self._model.names_beside_numbers
        super().scrollTo(index, hint)
        if named != self._model.names_beside_numbers:  # The names have taken some of the room.
            super().scrollTo(index, hint)

    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width(), self.minimumHeight())

    def finish_typing(self) -> None:
        """Enter what stands in the cell that is being edited."""
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        """Tab moves to the next cell, without opening it."""
        move = {_Hint.EditNextItem: True, _Hint.EditPreviousItem: False}.get(hint)
        super().closeEditor(editor, hint if move is None else _Hint.NoHint)
        if move is not None:
            self.focusNextPrevChild(move)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        """Tab goes from cell to cell, and leaves the table at its end."""
        model, current = self.model(), self.currentIndex()
        number = current.row() * model.columnCount() + current.column() + (1 if forwards else -1)
        if not (current.isValid() and 0 <= number < model.rowCount() * model.columnCount()):
            return super().focusNextPrevChild(forwards)
        row, column = divmod(number, model.columnCount())
        start = self._row_starts.get((current.row(), current.column()), current.column())
        self.go_to(row, column)
        self._row_starts = {(row, column): min(start, column)} if row == current.row() else {}
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._row_starts = {}
        super().mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """After Tabs along a row, Enter goes to the cell under the first of them, so that rows can be typed blind."""
        if event.key() in _MOVES:
            self._row_starts = {}
        if event.key() not in _ENTER:
            super().keyPressEvent(event)
            return
        current, step = self.currentIndex(), -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
        start = self._row_starts.pop((current.row(), current.column()), current.column())
        self.go_to(current.row() + step, start if step > 0 else current.column())

    def moveCursor(self, action: _Move, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        """Ctrl and an arrow go to the edge of the filled rows."""
        model, row, column = self.model(), self.currentIndex().row(), self.currentIndex().column()
        edges = {
            _Move.MoveUp: (0, column),
            _Move.MoveDown: (max(model.rowCount() - 2, row), column),
            _Move.MoveLeft: (row, 0),
            _Move.MoveRight: (row, model.columnCount() - 1),
        }
        if action not in edges or row < 0 or not modifiers & Qt.KeyboardModifier.ControlModifier:
            return super().moveCursor(action, modifiers)
        return model.index(*edges[action])

    def selectionCommand(self, index: Index, event: QEvent | None = None) -> _Selection:
        """With Ctrl held, Qt would move the cursor and leave the selection behind."""
        if isinstance(event, QKeyEvent) and event.key() in _MOVES:
            extending = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            return _Selection.ClearAndSelect | _Selection.Current if extending else _Selection.ClearAndSelect
        return super().selectionCommand(index, event)

    def go_to(self, row: int, column: int, *, keep_selection: bool = False) -> None:
        if (index := self.model().index(row, column)).isValid():
            command = _Selection.NoUpdate if keep_selection else _Selection.ClearAndSelect
            self.selectionModel().setCurrentIndex(index, command)
            self.scrollTo(index)  # It may have been the current cell already, and out of view.

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A message that appears under the table must not cover the current cell."""
        current = self.currentIndex()
        was_in_view = self.visualRect(current).intersects(QRect(QPoint(), event.oldSize()))
        super().resizeEvent(event)
        if was_in_view and event.size().height() < event.oldSize().height():
            self.scrollTo(current)


def finish_typing(window: QWidget) -> None:
    """Before a command: a shortcut or a toolbar button leaves a cell open, and its text not yet in the project."""
    for view in window.findChildren(CellView):
        view.finish_typing()
    if isinstance(field := window.window().focusWidget(), TextField):
        field.finish_typing()
