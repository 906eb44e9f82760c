"""The storeys from the top down: which is in hand, which share its plan, and how each drifts."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any

from PySide6.QtCore import QItemSelectionModel, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QPainter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHeaderView,
    QMenu,
    QPushButton,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from kesit.buildings.plans import storey_edits
from kesit.buildings.plans.building import Building
from kesit.buildings.plans.renames import StoreyMoves
from kesit.core.i18n import _
from kesit_desktop.appearance.tokens import GAP, TIGHT, fill, theme
from kesit_desktop.editors.buildings.desk import Desk
from kesit_desktop.editors.buildings.templates import Templates
from kesit_desktop.plots.plan_overlay import StoreyNote
from kesit_desktop.widgets.fields import plain_tip, shortened, tipped
from kesit_desktop.widgets.styled import column, with_role
from kesit_desktop.widgets.table_view import Index

_NOTE = 2
_BASEMENT_WALL = 300.0  # mm


def brief_names(plans: Collection[str]) -> dict[str, str]:
    """The column is narrow and is headed Plan, so "Plan 3–5" is "3–5", unless two plans would then look alike."""
    brief = {plan: re.sub(r"^[^\W\d_]{3,}[ _]?(?=\d)|^Plan ", "", plan) for plan in plans}
    return brief if len(set(brief.values())) == len(brief) else {plan: plan for plan in plans}


class _KeepingItsFill(QStyledItemDelegate):
    """A verdict's colour shows in a selected row too."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        plain: Any = QStyleOptionViewItem(option)  # Qt's stubs lack its attributes.
        if (brush := index.data(Qt.ItemDataRole.BackgroundRole)) and brush.style() != Qt.BrushStyle.NoBrush:
            plain.state &= ~(QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_MouseOver)
            painter.fillRect(plain.rect, brush)
        super().paint(painter, plain, index)


class StoreyList(QWidget):
    turned = Signal()
    """The engineer has chosen a storey."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self.tree = desk, with_role(QTreeWidget(), "side")
        self.tree.setRootIsDecorated(False)
        self.tree.setHeaderLabels([_("Storey"), _("Plan"), _("Drift")])
        self.name_notes("")
        self.tree.setToolTip(_("Storeys in bold share the plan that you are editing. Shift+click selects several."))
        self.tree.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.tree.setTextElideMode(Qt.TextElideMode.ElideLeft)  # Plans differ in their ends: "Plan 3–5".
        self.tree.setAllColumnsShowFocus(True)
        self.tree.setItemDelegateForColumn(_NOTE, _KeepingItsFill(self.tree))
        header = self.tree.header()
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(24)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.own = tipped(QPushButton(), _("The selected storeys get their own copy of the plan, to be edited apart."))
        self.more, self.menu = QPushButton(_("Storeys")), QMenu(self)
        self.plans = QMenu(_("Use another plan"), self)
        self.more.setMenu(self.menu)
        buttons = column(foot := QWidget(), self.own, self.more, spacing=TIGHT)
        buttons.setContentsMargins(GAP - 2, TIGHT, GAP - 2, GAP - 2)
        column(self, QFrame(frameShape=QFrame.Shape.HLine), self.tree, foot)
        self.tree.itemSelectionChanged.connect(self._chosen)
        self.own.clicked.connect(lambda: self._separate(self.selected()))
        self.own.clicked.connect(desk.done)
        self.menu.aboutToShow.connect(self._fill_menu)
        self._fill_menu()

    def _row(self, storey: int) -> QTreeWidgetItem:
        row = self.tree.topLevelItem(self.tree.topLevelItemCount() - 1 - storey)
        assert row is not None
        return row

    def selected(self) -> list[int]:
        return [storey for storey in range(self.tree.topLevelItemCount()) if self._row(storey).isSelected()]

    def follow(self) -> None:
        desk, tree, storeys = self._desk, self.tree, self._desk.building.storeys
        plans = brief_names({storey.plan for storey in storeys})
        with QSignalBlocker(tree):
            if tree.topLevelItemCount() != len(storeys):
                tree.clear()
                tree.addTopLevelItems([QTreeWidgetItem() for _storey in storeys])
            for number, storey in enumerate(storeys):
                row, font = self._row(number), self.font()
                font.setBold(storey.plan == desk.plan_name)
                for place, text in enumerate((shortened(storey.name, 10), plans[storey.plan])):
                    row.setText(place, text)
                    row.setFont(place, font if place == 0 else self.font())
                    row.setToolTip(place, plain_tip(storey.plan) if place else "")
            if storeys and not self._row(desk.storey).isSelected():
                flags = QItemSelectionModel.SelectionFlag
                tree.setCurrentItem(self._row(desk.storey), 0, flags.ClearAndSelect | flags.Rows)
        chosen = self.selected()
        self.own.setText(_("Separate plan for {storeys}").format(storeys=shortened(self._text(chosen), 10)))
        self.own.setEnabled(bool(chosen) and chosen != storey_edits.sharing(desk.building, desk.storey))

    def _text(self, storeys: list[int]) -> str:
        return storey_edits.storeys_text(self._desk.building, storeys).replace("&", "&&")

    def name_notes(self, title: str) -> None:
        """Without a title they are drifts."""
        tip = _("The greater drift of the two directions, as a fraction of its limit.")
        self.tree.headerItem().setText(_NOTE, title or _("Drift"))
        self.tree.headerItem().setToolTip(_NOTE, title or tip)

    def show_notes(self, notes: Mapping[int, StoreyNote], *, stale: bool) -> None:
        for storey in range(self.tree.topLevelItemCount()):
            row, note = self._row(storey), notes.get(storey, StoreyNote(0, "", ""))
            is_filled = bool(note.fill) and not stale
            row.setText(_NOTE, note.brief)
            row.setToolTip(_NOTE, plain_tip(note.text))
            row.setTextAlignment(_NOTE, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            row.setBackground(_NOTE, QColor(fill(note.fill)) if is_filled else QBrush())
            row.setForeground(_NOTE, QColor(theme().text if is_filled else theme().muted))

    def _chosen(self) -> None:
        if chosen := self.selected():
            current = self.tree.topLevelItemCount() - 1 - self.tree.currentIndex().row()
            self._desk.pick(self._desk.picked, storey=current if current in chosen else chosen[0])
            self.turned.emit()

    def _edit(self, edit: Callable[[Building], Building], storey: int, moves: StoreyMoves | None = None) -> None:
        desk = self._desk
        if desk.attempt(lambda: desk.commit(edit(desk.building), storeys=moves)):
            desk.pick(desk.picked, storey=min(storey, len(desk.building.storeys) - 1))

    def _add_above(self) -> None:
        here = self._desk.storey
        moves = {old: old + (old > here) for old in range(len(self._desk.building.storeys))}
        self._edit(lambda building: storey_edits.with_storey_above(building, here), here + 1, moves)

    def _add_walled_basement(self) -> None:
        wall = Templates(self._desk).of("walls").replace(thickness=_BASEMENT_WALL)
        self._edit(lambda building: storey_edits.with_basement(building, wall), 0)

    def _delete(self) -> None:
        chosen = self.selected()
        left = (old for old in range(len(self._desk.building.storeys)) if old not in chosen)
        moves = {old: new for new, old in enumerate(left)}
        self._edit(lambda building: storey_edits.without_storeys(building, chosen), self._desk.storey, moves)

    def _separate(self, storeys: list[int]) -> None:
        source = self._desk.storey
        self._edit(lambda building: storey_edits.with_own_plan(building, storeys, source), source)

    def _share(self, plan: str) -> None:
        chosen, storeys = self.selected(), self._desk.building.storeys
        rows = [storey.replace(plan=plan) if number in chosen else storey for number, storey in enumerate(storeys)]
        self._edit(lambda building: storey_edits.with_storeys(building, rows), self._desk.storey)

    def _fill_menu(self) -> None:
        desk, menu, here = self._desk, self.menu, self._desk.storey
        menu.clear()
        menu.addAction(_("Add a storey above this one"), self._add_above)
        menu.addAction(_("Add a basement"), lambda: self._edit(storey_edits.with_basement, 0))
        if not desk.building.storeys:
            return
        menu.addAction(_("Add a basement with outer walls"), self._add_walled_basement)
        menu.addAction(_("Delete the selected storeys"), self._delete)
        menu.addSeparator()
        sharing = storey_edits.sharing(desk.building, here)
        above = [storey for storey in sharing if storey >= here]
        upwards = menu.addAction(_("Separate plan from this storey up"), lambda: self._separate(above))
        upwards.setEnabled(above != sharing)
        # In a menu of their own: this one opens upwards, and each new plan would move its other entries.
        menu.addMenu(self.plans)
        self.plans.clear()
        for plan in desk.building.plans:
            self.plans.addAction(shortened(plan).replace("&", "&&"), lambda plan=plan: self._share(plan))
