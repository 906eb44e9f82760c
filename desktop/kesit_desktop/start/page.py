"""The page that Kesit opens on. It says what was chosen, and opens nothing itself."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QIcon, QKeySequence, QShortcut
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from kesit.core.i18n import _, current_language
from kesit_desktop.appearance import LANGUAGE_NAMES
from kesit_desktop.appearance.icons import icon
from kesit_desktop.appearance.tokens import GAP, MARGIN, WIDE, theme
from kesit_desktop.preferences import Preferences
from kesit_desktop.start.cards import ChoiceCard
from kesit_desktop.start.choices import CHOICES
from kesit_desktop.start.lists import ExampleList, RecentList
from kesit_desktop.widgets.styled import heading, muted, shaded, with_role
from kesit_resources import ICON

_NAME_WIDTH = 260


class StartPage(QWidget):
    begun = Signal(str)
    """A key of `CHOICES`."""

    file_chosen = Signal(Path)
    example_chosen = Signal(Path)
    language_chosen = Signal(str)
    left = Signal()
    """For the project that is open behind it."""

    painted = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self._preferences = preferences
        self.cards = {key: ChoiceCard(choice) for key, choice in CHOICES.items()}
        self.recent, self.examples = RecentList(), ExampleList()
        self._recent_title = heading(_("Recent files"))
        self.back = with_role(QPushButton(icon("arrow-left", theme().on_accent), "", autoDefault=True), "primary")
        choices = QHBoxLayout()
        choices.setSpacing(GAP)
        for key, card in self.cards.items():
            choices.addWidget(card, 1)
            card.clicked.connect(partial(self._begin, key))
        self._lists = lists = QGridLayout()
        lists.setHorizontalSpacing(WIDE)
        lists.setVerticalSpacing(GAP)
        lists.setColumnStretch(1, 7)
        for column, (title, files) in enumerate(
            ((self._recent_title, self.recent), (heading(_("Examples")), self.examples))
        ):
            lists.addWidget(title, 0, column)
            lists.addWidget(files, 1, column)
        layout = QVBoxLayout(shaded(self))
        layout.setContentsMargins(WIDE, MARGIN, WIDE, 0)
        layout.setSpacing(2 * GAP)
        layout.addLayout(self._header())
        layout.addLayout(choices)
        layout.addLayout(lists, 1)
        self.setFocusProxy(self.cards["section"])
        self._connect()

    def _header(self) -> QHBoxLayout:
        logo, row = QLabel(), QHBoxLayout()
        logo.setPixmap(QIcon(str(ICON)).pixmap(32))
        other = next(key for key in LANGUAGE_NAMES if key != current_language())
        self.language = with_role(QPushButton(icon("languages", theme().link), LANGUAGE_NAMES[other]), "quiet")
        self.language.clicked.connect(lambda: self.language_chosen.emit(other))
        row.setSpacing(MARGIN)
        row.addWidget(logo)
        row.addWidget(heading("Kesit", "title"))
        row.addWidget(muted(QLabel(_("Reinforced-concrete calculations under Turkish codes."), wordWrap=True)), 1)
        row.addWidget(self.back)
        row.addWidget(self.language)
        return row

    def _connect(self) -> None:
        self.back.clicked.connect(self.left)
        self.recent.chosen.connect(self.file_chosen)
        self.recent.forgotten.connect(self._forget)
        self.examples.chosen.connect(self.example_chosen)
        self.examples.viewport().installEventFilter(self)
        here = Qt.ShortcutContext.WidgetWithChildrenShortcut
        QShortcut(QKeySequence("Escape"), self, context=here).activated.connect(self.left)
        QShortcut(QKeySequence("Ctrl+V"), self, context=here).activated.connect(partial(self._begin, "paste"))

    def _begin(self, key: str, _checked: bool = False) -> None:
        self.begun.emit(key)

    def refresh(self, open_project: str | None) -> None:
        self.back.setVisible(open_project is not None)
        name = self.fontMetrics().elidedText(open_project or "", Qt.TextElideMode.ElideRight, _NAME_WIDTH)
        self.back.setText(_("Back to “{name}”").format(name=name).replace("&", "&&"))
        self._list_recent_files()

    def _list_recent_files(self) -> None:
        paths = self._preferences.recent_files
        self.recent.show_files(paths)
        self._lists.setColumnStretch(0, 2 if paths else 0)
        for widget in (self._recent_title, self.recent):
            widget.setVisible(bool(paths))

    def _forget(self, path: Path) -> None:
        self._preferences.forget_file(path)
        self._list_recent_files()

    def retire(self) -> None:
        self.recent.worker.close()
        self.deleteLater()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            watched.removeEventFilter(self)
            self.painted.emit()
        return False
