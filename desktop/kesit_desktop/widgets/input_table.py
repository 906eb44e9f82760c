"""Tables of inputs, in which cells are selected, copied, pasted and filled as in a spreadsheet."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QAction, QKeySequence

from kesit.core.errors import FieldPath, InputError
from kesit.core.i18n import _
from kesit.core.numbers import decimal_mark, evident_decimal_mark
from kesit_desktop.widgets import blocks
from kesit_desktop.widgets.blocks import Cell
from kesit_desktop.widgets.cell_table import CellTable
from kesit_desktop.widgets.clipboard import copied_mark, copy_rows, pasted_rows
from kesit_desktop.widgets.context import Commit
from kesit_desktop.widgets.drafts import Draft, drafts_in, items_in
from kesit_desktop.widgets.input_column import InputColumn
from kesit_desktop.widgets.refusals import Refusal
from kesit_desktop.widgets.table_view import selected_cells


class InputTable(CellTable):
    def __init__(self, commit: Commit, columns: Sequence[InputColumn]) -> None:
        super().__init__(commit, columns)
        self.view.setToolTip(_("Type in the last row to add one. Ctrl+V pastes from Excel; Ctrl+D fills down."))
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._add_action(_("Cut"), "Ctrl+X", self.cut)
        self._add_action(_("Copy"), "Ctrl+C", self.copy)
        self._add_action(_("Paste"), "Ctrl+V", self.paste)
        self._add_action(_("Fill down"), "Ctrl+D", self.fill_down)
        self._add_action(_("Clear"), "Del", self.clear)
        self._add_action(_("Insert a row"), "Ins", self.insert_row)
        self._add_action(_("Delete rows"), "Ctrl+-", self.delete_rows)
        self._escape = self._add_action(_("Discard the invalid entries"), "Esc", self.withdraw)
        self._escape.setVisible(False)
        self.view.filled.connect(self.fill)

    def _show_refusals(self, refused: dict[Cell, Refusal]) -> None:
        super()._show_refusals(refused)
        self._escape.setVisible(bool(refused))

    def row_of(self, key: str | int) -> int | None:
        """The row of the item that has this name or number."""
        rows = [row for row in range(len(self.lines)) if row not in self._drafts]
        if isinstance(key, int):
            return rows[key] if key < len(rows) else None
        return next((row for row in rows if self.cells_of(self.lines[row])[0] == key), None)

    def point_at_field(self, field: FieldPath) -> None:
        """Put the cursor on an item, given by its name or number, and on its field if that follows."""
        is_first_entry = field[:1] == (0,) and not self.lines
        if field and (row := 0 if is_first_entry else self.row_of(field[0])) is not None:
            column = next((number for number, each in enumerate(self.columns) if each.key in field[1:]), 0)
            self.view.go_to(row, column)
            self.view.horizontalScrollBar().setValue(column)  # The fields that go with it come next.

    def selected_cells(self) -> list[Cell]:
        """In reading order. The empty last row counts only if nothing else is selected."""
        cells = selected_cells(self.view)
        current = max(self.view.currentIndex().row(), 0), max(self.view.currentIndex().column(), 0)
        return [cell for cell in cells if cell[0] < len(self.lines)] or cells or [current]

    def copy(self) -> None:
        cells = self.selected_cells()
        rows, columns = (sorted(set(numbers)) for numbers in zip(*cells, strict=True))
        copy_rows(([self.shown_text(row, column) for column in columns] for row in rows), self._mark_of(cells))

    def cut(self) -> None:
        self.copy()
        self.clear()

    def _mark_of(self, cells: Collection[Cell]) -> str | None:
        """The decimal mark of the cells' texts. A refused text has none that can be relied on."""
        return decimal_mark() if self.refused.keys().isdisjoint(cells) else None

    def paste(self) -> None:
        block, selected = pasted_rows(), self.selected_cells()
        columns = self.columns[min(column for _row, column in selected) :]
        if headed := blocks.starts_with_headings(block, [(each.header, each.numeric) for each in columns]):
            block = block[1:]
        kept = blocks.without_empty_new_rows(block, len(self.lines) - selected[0][0])
        texts = blocks.pasted_over(selected, kept, len(self.columns))
        numeric = {number for number, column in enumerate(self.columns) if column.numeric}
        numbers = (text for (_row, column), text in texts.items() if column in numeric)
        self.put(texts, copied_mark() or evident_decimal_mark(numbers))
        if texts and len(block) * len(block[0]) > 1:
            area = QItemSelection(self.model.index(*min(texts)), self.model.index(*max(texts)))
            if not area.isEmpty():
                self.view.selectionModel().select(area, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if marked := self.refused.keys() & texts.keys():
            self.view.go_to(*min(marked), keep_selection=True)
        remarks = [_("The first line was taken for headings, and left out.")] if headed else []
        if any(map(any, block[len(kept) :])):
            remarks.append(_("Empty lines were left out."))
        self.remark.setText(" ".join(remarks))
        self.remark.setVisible(bool(remarks))

    def fill(self, text: str) -> None:
        self.put(dict.fromkeys(self.selected_cells(), text), decimal_mark())

    def fill_down(self) -> None:
        sources = blocks.fill_sources(self.selected_cells())
        texts = {cell: self.shown_text(*source) for cell, source in sources.items()}
        self.put(texts, self._mark_of(set(sources.values())))

    def clear(self) -> None:
        """Whole rows are deleted; other cells are emptied."""
        cells = self.selected_cells()
        if len(cells) == len({row for row, _column in cells}) * len(self.columns):
            self.delete_rows()
        elif cells[0][0] < len(self.lines):
            self.fill("")
        else:
            self._unmark(cells)

    def insert_row(self) -> None:
        at = self.selected_cells()[0][0]
        lines = [*self.lines[:at], Draft(), *self.lines[at:]]
        self._rearrange(lines, lambda row: row + (row >= at), self._blanks(at, ()))

    def delete_rows(self) -> None:
        gone = {row for row, _column in self.selected_cells()}
        kept = [line for row, line in enumerate(self.lines) if row not in gone]
        self._rearrange(kept, lambda row: None if row in gone else row - sum(each < row for each in gone), {})

    def _rearrange(self, lines: Sequence[Any], moved: Callable[[int], int | None], added: dict[Cell, Refusal]) -> None:
        """`moved` gives each row's new number, if it has one."""
        gesture = object()
        try:
            self._offer(items_in(lines), gesture)
        except InputError as error:
            self.reason.say(_("Not entered. {cause}").format(cause=error.reason))
            return
        rows = {row: moved(row) for row, _column in self.refused}
        followed = {(new, cell[1]): each for cell, each in self.refused.items() if (new := rows[cell[0]]) is not None}
        self._record(drafts_in(lines), followed | added, gesture)

    def _add_action(self, text: str, keys: str, act: Callable[[], None]) -> QAction:
        action = QAction(text, self.view)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: act())
        self.view.addAction(action)
        return action
