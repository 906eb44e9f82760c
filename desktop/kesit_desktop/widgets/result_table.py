"""A table of results that sorts, filters, copies and reports the chosen row."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, cast

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from kesit.core.i18n import _
from kesit.core.numbers import decimal_mark, show
from kesit.sheets import styles
from kesit_desktop.appearance import tokens
from kesit_desktop.widgets.clipboard import copy_rows
from kesit_desktop.widgets.fields import plain_tip
from kesit_desktop.widgets.styled import with_role
from kesit_desktop.widgets.table_view import Index, Role, selected_cells

Value = float | str | None
_ROWS_MEASURED = 40
_VERDICT_LETTERS = 20
_PADDING, _NARROWEST_TEXT, _NARROWEST_SENTENCE, _WIDEST = 16, 130, 220, 480  # Pixels


@dataclass(frozen=True)
class ResultRows:
    """Each column is a header with the decimals of its numbers. `fills` colours cells, by row and column."""

    columns: Sequence[tuple[str, int | None]] = ()
    rows: Sequence[Sequence[Value]] = ()
    fills: dict[tuple[int, int], str] = field(default_factory=dict)
    wraps: bool = False
    """Its last column holds sentences, which run over as many lines as they need. For a few rows only."""

    def text(self, row: int, column: int) -> str:
        value = self.rows[row][column]
        return "–" if value is None else value if isinstance(value, str) else show(value, self.columns[column][1])

    def holds_text(self, column: int) -> bool:
        values = (row[column] for row in self.rows[:_ROWS_MEASURED] if row[column] not in (None, ""))
        return isinstance(next(values, ""), str)


class _Model(QAbstractTableModel):
    content = ResultRows()
    order: Sequence[int] = ()
    chosen_row: int | None = None

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.order)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.content.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= self.columnCount():
            return None
        if role == Role.TextAlignmentRole:
            return _LEFT if self.content.holds_text(section) else _RIGHT
        return self.content.columns[section][0] if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ROLES:
            return None
        row, column = self.order[index.row()], index.column()
        if role == Role.DisplayRole:
            return self.content.text(row, column)
        if role == Role.ToolTipRole:
            return plain_tip(self.content.text(row, column))
        if role == Role.TextAlignmentRole:
            return _LEFT if isinstance(self.content.rows[row][column], str) else _RIGHT
        fill = self.content.fills.get((row, column))
        if fill:
            return QColor(tokens.fill(fill))
        return QColor(tokens.theme().selected) if row == self.chosen_row else None


class _Cells(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        """A verdict keeps its colour in the chosen row."""
        super().initStyleOption(option, index)
        cell: Any = option  # Qt's stubs lack its attributes.
        cell.text = f" {cell.text} "
        model = cast(_Model, index.model())
        if (model.order[index.row()], index.column()) in model.content.fills:
            cell.state &= ~QStyle.StateFlag.State_Selected


_ROLES = {int(role) for role in (Role.DisplayRole, Role.ToolTipRole, Role.TextAlignmentRole, Role.BackgroundRole)}
_LEFT, _RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)


class ResultTable(QTableView):
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._model, self._filter = _Model(self), ""
        self._row: int | None = None
        self._arranging = False
        self._widths: list[tuple[int, int]] = []
        """Of each column: the least that it may have, and what shows all of it."""
        self.setModel(self._model)
        self.setItemDelegate(_Cells(self))
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        with_role(self, "flush")
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._arrange)
        self.selectionModel().currentRowChanged.connect(self._moved)
        copy = QAction(_("Copy"), self, shortcut=QKeySequence("Ctrl+C"))
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(self._copy)
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    @property
    def content(self) -> ResultRows:
        return self._model.content

    def show_rows(self, content: ResultRows, row: int | None) -> None:
        moved, self._row = row != self._row, row
        if content is not self.content and content != self.content:
            other_columns = content.columns != self.content.columns
            self._arrange(content=content, clear_sort=other_columns)
            self._fit_columns()
        elif moved:
            self._select()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A scroll bar that appears, or a banner that grows, must not cover the chosen row."""
        row = self.currentIndex().row()
        was_in_view = row >= 0 and 0 <= self.rowViewportPosition(row) < event.oldSize().height()
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._share_width()
        if was_in_view and event.size().height() < event.oldSize().height():
            self.scrollTo(self._model.index(row, max(self.columnAt(0), 0)))

    def _fit_columns(self) -> None:
        content = self.content
        failing = sorted({row for (row, _column), fill in content.fills.items() if fill == styles.FAILS})
        for column, (header, _decimals) in enumerate(content.columns):
            # First, because a hidden header has no width.
            self.setColumnHidden(column, not header and not any(row[column] for row in content.rows))
        self._widths = [self._widths_of(column, failing[:_ROWS_MEASURED]) for column in range(len(content.columns))]
        if content.wraps:
            self._widths[-1] = _NARROWEST_SENTENCE, self._widths[-1][1]
        self._share_width()

    def _widths_of(self, column: int, failing: Sequence[int]) -> tuple[int, int]:
        """A few long texts may be cut short; a number, a verdict and the words of a failing row may not."""
        content = self.content

        def width(text: str) -> int:
            return min(self.fontMetrics().horizontalAdvance(text) + _PADDING, _WIDEST)

        whole = [content.text(row, column) for row in failing]
        if not content.holds_text(column):
            numbers = [value for row in content.rows if isinstance(value := row[column], float | int)]
            whole += [show(value, content.columns[column][1]) for value in (min(numbers), max(numbers))]
        else:
            coloured = {content.rows[row][column] for row, at in content.fills if at == column}
            whole += [text for text in coloured if isinstance(text, str) and len(text) <= _VERDICT_LETTERS][
                :_ROWS_MEASURED
            ]
        needed = max([self.horizontalHeader().sectionSizeHint(column), *map(width, whole)])
        spread = range(0, len(content.rows), len(content.rows) // _ROWS_MEASURED + 1)
        usual = sorted(width(text) for row in spread if (text := content.text(row, column))) or [0]
        least = min(usual[-1], max(usual[len(usual) * 4 // 5], _NARROWEST_TEXT))
        return max(needed, least), max(needed, usual[-1])

    def _share_width(self) -> None:
        spare = max(self.viewport().width() - sum(least for least, _full in self._widths), 0)
        for column, (least, full) in enumerate(self._widths):
            extra = min(full - least, spare)
            self.setColumnWidth(column, least + extra)
            spare -= extra
        self._fit_rows()

    def _fit_rows(self) -> None:
        if self.wordWrap() or self.content.wraps:
            self.setWordWrap(self.content.wraps)
            for row in range(self._model.rowCount()):
                needed = self.sizeHintForRow(row) if self.content.wraps else 0
                self.setRowHeight(row, max(needed, self.verticalHeader().defaultSectionSize()))

    def set_filter(self, text: str) -> None:
        self._filter = text.casefold()
        self._arrange()

    def _arrange(self, *_signal: object, content: ResultRows | None = None, clear_sort: bool = False) -> None:
        if self._arranging:
            return
        self._arranging, header, content = True, self.horizontalHeader(), content or self.content
        if clear_sort:
            header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        order = list(range(len(content.rows)))
        if self._filter:
            texts = ("\n".join(v for v in values if isinstance(v, str)).casefold() for values in content.rows)
            order = [row for row, text in enumerate(texts) if self._filter in text]
        column = header.sortIndicatorSection()
        sorted_by_column = 0 <= column < len(content.columns)
        header.setSortIndicatorShown(sorted_by_column)
        if sorted_by_column:
            # A missing number, such as the utilisation of a load that has no capacity at all, sorts as the largest.
            keys = [
                (v is None, isinstance(v, str), v or (0 if v != "" else "")) for v in (r[column] for r in content.rows)
            ]
            order.sort(key=keys.__getitem__, reverse=header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder)
        scrolled = self.verticalScrollBar().value()
        self._model.beginResetModel()
        self._model.content, self._model.order = content, order
        self._model.endResetModel()
        self.verticalScrollBar().setValue(scrolled)
        self._arranging = False
        self._fit_rows()
        self._select()

    def _select(self) -> None:
        self._model.chosen_row = self._row
        self.viewport().update()
        if self._row is not None and self._row in self._model.order:
            self._arranging = True
            self.selectRow(self._model.order.index(self._row))
            self._arranging = False

    def _moved(self, current: Index) -> None:
        if current.isValid() and not self._arranging:
            self._row = self._model.chosen_row = self._model.order[current.row()]
            self.viewport().update()
            self.chosen.emit(self._row)

    def _copy(self) -> None:
        """The selected cells. Whole rows come with the headers."""
        cells = selected_cells(self)
        rows, selected = sorted({row for row, _column in cells}), {column for _row, column in cells}
        shown = [column for column in range(len(self.content.columns)) if not self.isColumnHidden(column)]
        columns = [column for column in shown if column in selected]
        lines = [[self.content.text(self._model.order[row], column) for column in columns] for row in rows]
        if columns == shown:
            lines.insert(0, [self.content.columns[column][0].replace("\n", " ") for column in columns])
        if rows:
            copy_rows(lines, decimal_mark())
