"""The list of a tab's items, each with the calculations that belong to it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeySequence
from PySide6.QtWidgets import QGridLayout, QMenu, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from kesit.core.i18n import _
from kesit.core.references import Item
from kesit.sheets import styles
from kesit_desktop.appearance import error_colour
from kesit_desktop.widgets.fields import plain_tip, tipped


class ListEntry(NamedTuple):
    item: Item
    kind: str
    parent: Item | None = None
    provisional: bool = False


def _row(entry: ListEntry, marked: bool) -> QTreeWidgetItem:
    row, tips = QTreeWidgetItem([entry.item.name]), [entry.item.name, entry.kind]
    if marked:
        row.setText(0, f"! {entry.item.name}")
        row.setForeground(0, QColor(error_colour()))
        tips.append(_("It has an invalid entry."))
    elif entry.provisional:
        row.setText(0, _("{name} (provisional)").format(name=entry.item.name))
        row.setBackground(0, QColor(styles.WARNING))
        row.setForeground(0, QColor("#1A1A1A"))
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
        self.tree.setIndentation(14)
        self.tree.setRootIsDecorated(False)
        self.tree.setItemsExpandable(False)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.tree.currentItemChanged.connect(self._moved)
        self.tree.itemDoubleClicked.connect(lambda: commands["rename"]())
        add = QPushButton(_("Add"))
        add.setMenu(self.add_menu)
        grid = self._grid = QGridLayout(self)
        grid.setContentsMargins(4, 4, 0, 4)
        grid.setSpacing(3)
        grid.addWidget(add, 0, 0)
        grid.addWidget(self.tree, 2, 0, 1, 2)
        buttons = (
            ("duplicate", _("Duplicate"), "Ctrl+D"),
            ("rename", _("Rename"), "F2"),
            ("delete", _("Delete"), "Del"),
        )
        for place, (name, text, keys) in enumerate(buttons, 1):
            action = QAction(text, self.tree, shortcut=QKeySequence(keys))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(commands[name])
            self.tree.addAction(action)
            button = tipped(QPushButton(text), f"{text} ({keys})")
            button.clicked.connect(action.trigger)
            grid.addWidget(button, *divmod(place, 2))

    def put_under(self, widget: QWidget) -> None:
        self._grid.addWidget(widget, 3, 0, 1, 2)
        self._grid.setRowStretch(2, 2)
        self._grid.setRowStretch(3, 5)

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
