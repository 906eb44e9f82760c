"""The start page's two lists: the recent files, and the examples."""

from datetime import datetime
from html import escape
from pathlib import Path

from PySide6.QtCore import QMargins, QModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QKeyEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyledItemDelegate, QStyleOptionViewItem

from kesit.core.i18n import _
from kesit_desktop.appearance.tokens import GAP, MARGIN, TIGHT, font, theme
from kesit_desktop.start.cards import ExampleCards, Index, draw_item_card
from kesit_desktop.start.examples import examples
from kesit_desktop.workers import Worker

_PATH, _DATE, _MISSING = (Qt.ItemDataRole.UserRole + number for number in range(3))
_CARD_LETTERS = 24


class _FileList(QListWidget):
    """One click, or Enter, chooses a file."""

    chosen = Signal(Path)

    def __init__(self, title: str) -> None:
        super().__init__()
        self.setAccessibleName(title)
        self.setStyleSheet("QListView { background: transparent; border: none; outline: none }")
        self.setMouseTracking(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.clicked.connect(self._choose)

    def add_file(self, path: Path, title: str, tip: str) -> None:
        item = QListWidgetItem(title, self)
        item.setData(_PATH, str(path))
        item.setToolTip(f"<qt>{escape(tip)}</qt>")

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid():
            self.chosen.emit(Path(index.data(_PATH)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._choose(self.currentIndex())
        else:
            super().keyPressEvent(event)


class ExampleList(_FileList):
    def __init__(self) -> None:
        super().__init__(_("Examples"))
        found = examples()
        self._cards = ExampleCards(found)
        self.setItemDelegate(self._cards)
        self.setFlow(QListWidget.Flow.LeftToRight)
        self.setWrapping(True)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(24)
        for example in found:
            self.add_file(example.path, example.title, f"{example.title}. {example.line}.")

    def resizeEvent(self, event: QResizeEvent) -> None:
        room = self.viewport().width() - 2
        across = max(room // (_CARD_LETTERS * self.fontMetrics().horizontalAdvance("0")), 1)
        self._cards.size.setWidth(room // across)
        self.setGridSize(self._cards.size)
        super().resizeEvent(event)


class _RecentRows(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, 2 * QFontMetrics(font()).lineSpacing() + 2 * GAP + TIGHT)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        path, date, is_missing = Path(index.data(_PATH)), index.data(_DATE) or "", index.data(_MISSING)
        painter.save()
        card, align = draw_item_card(painter, option, QMargins(0, 0, 0, TIGHT)), Qt.AlignmentFlag
        box, colours, small = card.adjusted(MARGIN, GAP, -MARGIN, -GAP), theme(), font("small")
        beside_date = box.width() - QFontMetrics(small).horizontalAdvance(date) - GAP
        for text, type_face, colour, room, place in (
            (path.name, font(bold=True), colours.disabled if is_missing else colours.text, beside_date, align.AlignTop),
            (date, small, colours.caution if is_missing else colours.muted, box.width(), align.AlignRight),
            (str(path.parent), small, colours.muted, box.width(), align.AlignBottom),
        ):
            painter.setFont(type_face)
            painter.setPen(QColor(colour))
            painter.drawText(box, place, QFontMetrics(type_face).elidedText(text, Qt.TextElideMode.ElideMiddle, room))
        painter.restore()


def _changed_on(path: Path) -> str | None:
    try:
        return datetime.fromtimestamp(path.stat().st_mtime).strftime("%d.%m.%Y")
    except (OSError, ValueError, OverflowError):
        return None


class RecentList(_FileList):
    forgotten = Signal(Path)

    def __init__(self) -> None:
        super().__init__(_("Recent files"))
        self.worker = Worker(self)
        self.setItemDelegate(_RecentRows(self))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        forget = self.addAction(_("Remove from the list"))
        forget.setShortcut(Qt.Key.Key_Delete)
        forget.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        forget.triggered.connect(self._forget)

    def show_files(self, paths: list[Path]) -> None:
        self.clear()
        for path in paths:
            self.add_file(path, path.name, str(path))
        # On a worker, since a network folder that is gone takes long to say so.
        self.worker.run(lambda _progress: list(map(_changed_on, paths)), self._show_dates, lambda _error: None)

    def _show_dates(self, dates: list[str | None]) -> None:
        for row, date in enumerate(dates):
            self.item(row).setData(_DATE, date or _("Not found"))
            self.item(row).setData(_MISSING, date is None)

    def _forget(self) -> None:
        if self.currentIndex().isValid():
            self.forgotten.emit(Path(self.currentIndex().data(_PATH)))
