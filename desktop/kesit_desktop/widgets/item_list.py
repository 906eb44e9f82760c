"""The list of a tab's items, each with the calculations that belong to it."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QGridLayout, QMenu, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from kesit.core.i18n import _
from kesit.core.references import Item
from kesit_desktop.widgets.fields import tipped


class ListEntry(NamedTuple):
    item: Item
    kind: str
    parent: Item | None = None


class ItemList(QWidget):
    chosen = Signal(object)

    def __init__(self, commands: Mapping[str, Callable[[], None]]) -> None:
        """`commands` are what to do for "duplicate", "rename" and "delete"."""
        super().__init__()
        self.tree, self.add_menu = QTreeWidget(), QMenu(self)
        self._entries: Sequence[ListEntry] = ()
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
        grid = QGridLayout(self)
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

    def show_entries(self, entries: Sequence[ListEntry], current: Item | None) -> None:
        with QSignalBlocker(self.tree):
            if entries != self._entries:
                self._entries, self._rows = entries, {}
                self.tree.clear()
                for entry in entries:
                    row = self._rows[entry.item] = QTreeWidgetItem([entry.item.name])
                    row.setToolTip(0, entry.kind)
                    if entry.parent:
                        self._rows[entry.parent].addChild(row)
                    else:
                        self.tree.addTopLevelItem(row)
                        font = row.font(0)
                        font.setBold(entry.item.collection in ("sections", "frames"))
                        row.setFont(0, font)
                self.tree.expandAll()
            if current in self._rows:
                self.tree.setCurrentItem(self._rows[current])

    def _moved(self, row: QTreeWidgetItem | None) -> None:
        for item, candidate in self._rows.items():
            if candidate is row:
                self.chosen.emit(item)
                return
