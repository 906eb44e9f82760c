"""The cells of an input table: what each holds, and what each has refused. The last, empty row adds a row."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QVBoxLayout, QWidget

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.numbers import decimal_mark
from kesit_desktop.widgets import blocks
from kesit_desktop.widgets.blocks import Cell
from kesit_desktop.widgets.context import Commit
from kesit_desktop.widgets.drafts import Draft, Ledger, drafts_in, items_in
from kesit_desktop.widgets.fields import ErrorLabel, PlainLabel
from kesit_desktop.widgets.input_column import InputColumn
from kesit_desktop.widgets.refusals import Place, Refusal, Refusals, Spot
from kesit_desktop.widgets.table_view import CellDelegate, CellModel, CellView

_VISIBLE_ROWS = (3, 11)
_STRETCHED_COLUMNS = 4


class CellTable(QWidget):
    """Edits a tuple of items. As it stands an item is its row of cells; a subclass may convert the two.

    A refused cell stays marked, and keeps the results stale, until it is entered again or withdrawn. A new row is a
    `Draft`, with the cells that it lacks marked, until it is complete.
    """

    required: Collection[int] = ()
    """The columns that a new row must be given, because any value of Kesit's there would be invented."""
    one_of: Sequence[int] = ()
    """A new row must also be given at least one of these, such as the components of a load."""
    keyed = False
    """Whether the first column holds a name that no two rows may share."""

    def __init__(self, commit: Commit, columns: Sequence[InputColumn]) -> None:
        super().__init__()
        self._commit, self.columns = commit, columns
        self.items: Sequence[Any] = ()
        self.lines: Sequence[Any] = ()
        """The rows on show: the items, with the drafts among them."""
        self._drafts: Mapping[int, Draft] = {}
        self.check_name: Callable[[str], object] = str
        """Raises InputError if a new row's first cell names nothing."""
        self.place = Refusals(self).place(None)
        self.refused: dict[Cell, Refusal] = {}
        self._committing = False
        self.model, self.reason, self.remark = CellModel(self, self), ErrorLabel(), PlainLabel()
        self.view = CellView(self.model)
        self.setFocusProxy(self.view)
        self.view.setItemDelegate(CellDelegate(self, self.view))
        self.view.setWordWrap(False)
        self.view.setTabKeyNavigation(False)
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.view.horizontalHeader()
        header.setResizeContentsPrecision(30)
        header.setMinimumSectionSize(46)
        header.setMaximumSectionSize(400)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        if len(columns) <= _STRETCHED_COLUMNS:
            for number in [0] if columns[0].kind is str else range(len(columns)):
                header.setSectionResizeMode(number, QHeaderView.ResizeMode.Stretch)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.reason)
        layout.addWidget(self.remark)
        self.remark.hide()
        self._fit_height()

    def cells_of(self, item: Any) -> Sequence[Any]:
        return item

    def item_from(self, cells: Sequence[Any], old: Any) -> Any:
        return tuple(cells)

    def new_item(self) -> Any:
        """What a new row's values are put into. Only its cells that are not required can reach the project."""
        return tuple("" if column.kind is str else None if column.optional else 0.0 for column in self.columns)

    def attach(self, place: Place) -> None:
        """Say whose items the next `show_value` brings."""
        if place != self.place:
            self.view.reset()
            self.remark.hide()
        self.place = place

    def show_value(self, items: Sequence[Any]) -> None:
        self.items = items
        if not self._committing:
            self._show(*self._ledger().found_again(self.place.read()))
            self.place.amend(self._kept())

    def _show(self, drafts: Mapping[int, Draft], refused: dict[Cell, Refusal]) -> None:
        lines, self._drafts = self.items, drafts
        if drafts:
            merged = list(lines)
            for row in sorted(drafts):
                merged.insert(row, drafts[row])
            lines = tuple(merged)
        if lines is not self.lines and lines != self.lines:
            self._show_lines(lines)
        self._show_refusals(refused)

    def _show_lines(self, lines: Sequence[Any]) -> None:
        before, after, root = len(self.lines), len(lines), QModelIndex()
        # Rows come and go at the end, so that the current cell and the scroll position stay.
        if after > before:
            self.model.beginInsertRows(root, before + 1, after)
        elif after < before:
            self.model.beginRemoveRows(root, after + 1, before)
        self.lines = lines
        if after != before:
            (self.model.endInsertRows if after > before else self.model.endRemoveRows)()
        self.model.dataChanged.emit(self.model.index(0, 0), self.model.index(after, len(self.columns) - 1))
        self.model.headerDataChanged.emit(Qt.Orientation.Vertical, 0, after)
        self.remark.hide()
        self._fit_height()

    def held_text(self, row: int, column: int) -> str:
        """What the project or the draft holds."""
        line = self.lines[row] if row < len(self.lines) else Draft()
        if isinstance(line, Draft):
            return self.columns[column].write(line.values[column]) if column in line.values else ""
        return self.columns[column].write(self.cells_of(line)[column])

    def shown_text(self, row: int, column: int) -> str:
        refusal = self.refused.get((row, column))
        return refusal.text if refusal and refusal.text is not None else self.held_text(row, column)

    def point_at(self, spot: Spot) -> QWidget:
        if cells := dict(zip(self._kept(), self.refused, strict=True)):
            self.view.go_to(*cells.get(spot.path[-1], min(self.refused)))
        return self.view

    def withdraw(self) -> None:
        self._record({}, {}, None)

    def _ledger(self) -> Ledger:
        return Ledger(self.items, self.cells_of, [column.key or number for number, column in enumerate(self.columns)])

    def _kept(self) -> dict[Any, Refusal]:
        """The refusals as their place keeps them."""
        labelled = {
            cell: each if each.foreign else replace(each, label=self._label(*cell))
            for cell, each in self.refused.items()
        }
        return self._ledger().kept(self._drafts, labelled)

    def _record(self, drafts: Mapping[int, Draft], refused: dict[Cell, Refusal], gesture: object) -> None:
        self._show(drafts, refused)
        self.place.write(self._kept(), gesture)

    def _show_refusals(self, refused: dict[Cell, Refusal]) -> None:
        changed, self.refused = refused != self.refused, refused
        blanks = [cell for cell, refusal in refused.items() if refusal.is_blank]
        faulty = [(cell, refusal) for cell, refusal in refused.items() if not refusal.is_blank]
        wording = _("Not entered. {place}: {cause}")
        lines = [wording.format(place=self._label(*cell), cause=refusal.explanation()) for cell, refusal in faulty[-3:]]
        if blanks:
            row = blanks[-1][0]
            lacking = "; ".join(self._heading(cell[1]) for cell in blanks if cell[0] == row)
            lines.append(_("Row {row} still needs: {columns}").format(row=row + 1, columns=lacking))
        if self._drafts:
            lines.append(_("Complete the new row, or press Esc to remove it."))
        elif refused:
            lines.append(_("Enter it again, or press Esc to discard it."))
        self.reason.say("\n".join(lines))
        if changed:
            self.view.viewport().update()

    def _heading(self, column: int) -> str:
        return " ".join(self.columns[column].header.split())

    def _label(self, row: int, column: int) -> str:
        return _("Row {row}, {column}").format(row=row + 1, column=self._heading(column))

    def _refusal(self, cell: Cell, text: str | None, reason: str, *, needed: bool = False) -> Refusal:
        return Refusal(text=text, label=self._label(*cell), reason=reason, needed=needed)

    def _blanks(self, row: int, given: Collection[int]) -> dict[Cell, Refusal]:
        """The marks of the cells that a new row still lacks."""
        lacking = [column for column in self.required if column not in given]
        if not any(column in given for column in self.one_of):
            lacking += self.one_of[:1]
        return {(row, each): self._refusal((row, each), "", _("a value is needed"), needed=True) for each in lacking}

    def type_in(self, row: int, column: int, text: str) -> bool:
        refusal = self.refused.get((row, column))
        if refusal is None and text == self.held_text(row, column):
            return False
        if refusal and refusal.foreign and text == refusal.text:
            return False  # Opening and closing the cell must not turn a refused 4.200 into 4.2.
        if row == len(self.lines) and not text:
            self._unmark([(row, column)])
            return False
        return self.enter(row, column, [[text]], decimal_mark())

    def _unmark(self, cells: Collection[Cell]) -> None:
        self._record(self._drafts, {cell: each for cell, each in self.refused.items() if cell not in cells}, None)

    def enter(self, first_row: int, first_column: int, block: list[list[str]], mark: str | None) -> bool:
        return self.put(blocks.laid_from((first_row, first_column), block), mark)

    def put(self, texts: Mapping[Cell, str], mark: str | None) -> bool:
        """Enter texts in cells, as one step. Those that cannot be used stay in their cells, marked. True if none do."""
        if not texts:
            return True
        gesture = object()
        try:
            lines, refused = self._lines_with(texts, mark)
            if self._drafts:
                # A new name is told from a new row by its place, so the project takes the two apart.
                self._offer(
                    [new for new, old in zip(lines, self.lines, strict=False) if not isinstance(old, Draft)], gesture
                )
            self._offer(items_in(lines), gesture)
            drafts = drafts_in(lines)
        except InputError as error:
            drafts, refused = self._turned_down(texts, mark, error)
        self._record(drafts, refused, gesture)
        return refused.keys().isdisjoint(texts)

    def _turned_down(
        self, texts: Mapping[Cell, str], mark: str | None, error: InputError
    ) -> tuple[dict[int, Draft], dict[Cell, Refusal]]:
        """The drafts and the marks, when the project will not have the rows as a whole."""
        corner, (last_row, last_column) = min(texts), max(texts)
        row, is_draft = corner[0], corner[0] in self._drafts
        if last_row == row and last_column < len(self.columns) and (is_draft or row == len(self.lines)):
            draft, marks = self._draft_with(row, blocks.by_row(texts, len(self.columns))[row], mark, ())
            blamed = 0 if self.keyed else corner[1]
            text = self.columns[blamed].write(draft.values.get(blamed))
            marks[row, blamed] = self._refusal((row, blamed), text, error.reason, needed=True)
            others = {cell: each for cell, each in self.refused.items() if cell[0] != row}
            return {**self._drafts, row: draft}, others | marks
        if len(texts) == 1:
            refusal = self._refusal(corner, texts[corner], error.reason)
        else:
            reason = _("the whole block was refused: {cause}").format(cause=error)
            refusal = self._refusal(corner, None, reason, needed=is_draft)
        return dict(self._drafts), {**self.refused, corner: refusal}

    def _lines_with(self, texts: Mapping[Cell, str], mark: str | None) -> tuple[list[Any], dict[Cell, Refusal]]:
        rows, lines = blocks.by_row(texts, len(self.columns)), list(self.lines)
        new = {row: own for row, own in rows.items() if row in self._drafts or row >= len(lines)}
        refused = {cell: each for cell, each in self.refused.items() if cell not in texts and cell[0] not in new}
        for row, own in rows.items():
            if row not in new:
                values, unread = self._read(own, mark)
                lines[row], unfit = self._item_with(lines[row], values)
                for column, reason in (unread | unfit).items():
                    refused[row, column] = self._refusal((row, column), own[column], reason)
        names = {self.cells_of(item)[0] for item in items_in(lines)} if new and self.keyed else set()
        for row, own in new.items():
            draft, marks = self._draft_with(row, own, mark, names)
            lines[row : row + 1] = [draft if marks else self._item_with(self.new_item(), draft.values)[0]]
            refused |= marks
            if self.keyed and not marks:
                names.add(draft.values[0])
        return lines, refused

    def _draft_with(
        self, row: int, texts: Mapping[int, str], mark: str | None, names: Collection[str]
    ) -> tuple[Draft, dict[Cell, Refusal]]:
        """A new row with these texts, and its marks. With none it is complete. `names` are those of the other rows."""
        awaited = {*self.required, *self.one_of}
        emptied = {column for column, text in texts.items() if column in awaited and not text.strip()}
        values, reasons = self._read({column: text for column, text in texts.items() if column not in emptied}, mark)
        earlier = self._drafts.get(row, Draft()).values
        values |= {column: value for column, value in earlier.items() if column not in texts}
        reasons |= self._item_with(self.new_item(), values)[1] | self._name_faults(values, names)
        marks = {}
        for column, written in enumerate(self.columns):
            cell, standing = (row, column), self.refused.get((row, column))
            if column in reasons:
                text = texts[column] if column in texts else written.write(values[column])
                marks[cell] = self._refusal(cell, text, reasons[column], needed=True)
            elif standing and standing.text and column not in texts and column not in values:
                marks[cell] = standing
        given = {column: values[column] for column in sorted(values) if column not in reasons}
        marks |= self._blanks(row, {*given, *(column for _row, column in marks)})
        return Draft(given), dict(sorted(marks.items()))

    def _name_faults(self, values: Mapping[int, Any], names: Collection[str]) -> dict[int, str]:
        if 0 not in values:
            return {}
        if values[0] in names:
            return {0: _("the name “{name}” is already in use").format(name=values[0])}
        try:
            self.check_name(values[0])
        except InputError as error:
            return {0: error.reason}
        return {}

    def _read(self, texts: Mapping[int, str], mark: str | None) -> tuple[dict[int, Any], dict[int, str]]:
        """By column: the values of the texts that can be read, and why the others cannot."""
        values, reasons = {}, {}
        for column, text in texts.items():
            try:
                values[column] = self.columns[column].read(text, mark)
            except InputError as error:
                reasons[column] = error.reason
        return values, reasons

    def _item_with(self, item: Any, values: Mapping[int, Any]) -> tuple[Any, dict[int, str]]:
        """The item with those of the values that it can take; and, by column, why it cannot take the others."""
        reasons: dict[int, str] = {}

        def changed(changes: Mapping[int, Any]) -> Any:
            return self.item_from([changes.get(column, old) for column, old in enumerate(self.cells_of(item))], item)

        try:
            return changed(values) if values else item, reasons
        except InputError:
            for column, value in values.items():
                try:
                    item = changed({column: value})
                except InputError as error:
                    reasons[column] = error.reason
        return item, reasons

    def _offer(self, items: Sequence[Any], gesture: object) -> None:
        if tuple(items) == tuple(self.items):
            return
        self._committing = True
        try:
            self._commit(tuple(items), gesture)
        finally:
            self._committing = False

    def _fit_height(self) -> None:
        rows = min(max(len(self.lines) + 1, _VISIBLE_ROWS[0]), _VISIBLE_ROWS[1])
        header = self.view.horizontalHeader().sizeHint().height()
        bar = self.view.horizontalScrollBar().sizeHint().height() if len(self.columns) > _STRETCHED_COLUMNS else 0
        self.view.setMinimumHeight(rows * self.view.verticalHeader().defaultSectionSize() + header + bar + 4)
