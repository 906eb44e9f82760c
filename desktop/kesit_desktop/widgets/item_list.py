"""The list of a tab's items, each with the calculations that belong to it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeySequence
from PySide6.QtWidgets import (
    QHBoxLayout,
    QMenu,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from kesit.core.i18n import _
from kesit.core.references import Item
from kesit_desktop.appearance import error_colour
from kesit_desktop.appearance.icons import icon
from kesit_desktop.appearance.tokens import GAP, TIGHT, theme
from kesit_desktop.widgets.fields import plain_tip
from kesit_desktop.widgets.styled import column, icon_button, shaded, with_role


class ListEntry(NamedTuple):
    item: Item
    kind: str
    parent: Item | None = None
    provisional: bool = False


_ICONS = {"materials": "layers", "sections": "section", "frames": "portal-frame", "buildings": "building-2"}


def _row(entry: ListEntry, marked: bool) -> QTreeWidgetItem:
    row, tips = QTreeWidgetItem([entry.item.name]), [entry.item.name, entry.kind]
    if entry.parent is None:
        row.setIcon(0, icon(_ICONS.get(entry.item.collection, "calculator")))
    if marked:
        row.setText(0, f"! {entry.item.name}")
        row.setForeground(0, QColor(error_colour()))
        tips.append(_("It has an invalid entry."))
    elif entry.provisional:
        row.setText(0, _("{name} (provisional)").format(name=entry.item.name))
        row.setForeground(0, QColor(theme().caution))
        tips.append(_("It contains placeholders that you have not yet replaced or accepted."))
    row.setToolTip(0, plain_tip("\n".join(tips)))
    return row


class ItemList(QWidget):
    chosen = Signal(object)

    def __init__(self, commands: Mapping[str, Callable[[], None]]) -> None:
        """`commands` are what to do for "duplicate", "rename" and "delete"."""
        super().__init__()
        self.tree, self.add_menu = QTreeWidget(), QMenu(self)
        self._shown: object = None
        self._rows: dict[Item, QTreeWidgetItem] = {}
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(20)
        self.tree.setRootIsDecorated(False)
        self.tree.setItemsExpandable(False)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.tree.currentItemChanged.connect(self._moved)
        self.tree.itemDoubleClicked.connect(lambda: commands["rename"]())
        add = with_role(icon_button("plus", _("Add")), "primary")
        add.setIcon(icon("plus", theme().on_accent))
        add.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        add.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        add.setMenu(self.add_menu)
        row = QHBoxLayout()
        row.setContentsMargins(GAP - 2, TIGHT, 2, TIGHT)
        row.addWidget(add)
        row.addStretch(1)
        self._column = column(shaded(self))
        self._column.addLayout(row)
        self._column.addWidget(with_role(self.tree, "side"), 2)
        for name, picture, text, keys in (
            ("duplicate", "copy", _("Duplicate"), "Ctrl+D"),
            ("rename", "pencil", _("Rename"), "F2"),
            ("delete", "trash-2", _("Delete"), "Del"),
        ):
            action = QAction(icon(picture), text, self.tree, shortcut=QKeySequence(keys))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(commands[name])
            self.tree.addAction(action)
            button = icon_button(picture, text, keys)
            button.clicked.connect(action.trigger)
            row.addWidget(button)

    def put_under(self, widget: QWidget) -> None:
        self._column.addWidget(widget, 4)

    def show_entries(self, entries: Sequence[ListEntry], current: Item | None, marked: Collection[Item]) -> None:
        """`marked` are the items that have a refused entry."""
        with QSignalBlocker(self.tree):
            if (entries, marked) != self._shown:
                self._shown, self._rows = (entries, marked), {}
                self.tree.clear()
                for entry in entries:
                    row = self._rows[entry.item] = _row(entry, entry.item in marked)
                    if entry.parent:
                        self._rows[entry.parent].addChild(row)
                    else:
                        self.tree.addTopLevelItem(row)
                        font = row.font(0)
                        font.setBold(entry.item.collection in ("sections", "frames", "buildings"))
                        row.setFont(0, font)
                self.tree.expandAll()
            if current in self._rows:
                self.tree.setCurrentItem(self._rows[current])

    def _moved(self, row: QTreeWidgetItem | None) -> None:
        for item, candidate in self._rows.items():
            if candidate is row:
                self.chosen.emit(item)
                return
