"""What a tab shows while it has nothing: what it is for, and the button that starts it."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QLabel, QMenu, QPushButton, QVBoxLayout, QWidget

from kesit.core.i18n import N_, _
from kesit_desktop.appearance.icons import icon
from kesit_desktop.appearance.tokens import GAP, MARGIN, WIDE, theme
from kesit_desktop.editors.buildings.buildings_tab import BuildingsTab
from kesit_desktop.editors.columns.columns_tab import ColumnsTab
from kesit_desktop.editors.frames.frames_tab import FramesTab
from kesit_desktop.editors.materials_tab import MaterialsTab
from kesit_desktop.editors.sections.sections_tab import SectionsTab
from kesit_desktop.editors.tab import EditorTab
from kesit_desktop.widgets.styled import heading, muted, with_role

_ICON_SIZE = 48


class Purpose(NamedTuple):
    icon: str
    lack: str
    line: str
    button: str
    """It does what the first entry of the tab's Add menu does."""


PURPOSES: dict[type[EditorTab], Purpose] = {
    MaterialsTab: Purpose(
        "layers",
        N_("No materials yet"),
        N_("Take a concrete and a steel from the catalogue, or define your own."),
        N_("Add a material"),
    ),
    SectionsTab: Purpose(
        "section",
        N_("No sections yet"),
        N_("Enter a shape and its bars, and see its capacity, required steel and moment-curvature."),
        N_("New section"),
    ),
    ColumnsTab: Purpose(
        "member",
        N_("No members yet"),
        N_("Design columns from another program's forces, or check one beam, joint or wall."),
        N_("Import a table of forces…"),
    ),
    FramesTab: Purpose(
        "portal-frame",
        N_("No frames yet"),
        N_("Analyse a frame of nodes and members. A building with floor plans belongs in Buildings."),
        N_("New frame…"),
    ),
    BuildingsTab: Purpose(
        "building-2",
        N_("No buildings yet"),
        N_("Start from bays and storeys, edit the plans, and then design or assess the building."),
        N_("New building…"),
    ),
}


class EmptyPage(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAutoFillBackground(True)
        self._menu: QMenu | None = None
        self._picture, self._lack, self._line = QLabel(), heading(""), muted(QLabel(wordWrap=True))
        self.button, self.others = with_role(QPushButton(autoDefault=True), "primary"), QPushButton(_("Other ways…"))
        self.button.clicked.connect(self._start)
        self.others.clicked.connect(lambda: self._drop(self.others))
        row, column = QHBoxLayout(), QVBoxLayout(self)
        row.addStretch()
        row.addWidget(self.button)
        row.addWidget(self.others)
        row.addStretch()
        column.setContentsMargins(WIDE, WIDE, WIDE, WIDE)
        column.setSpacing(GAP)
        column.addStretch(2)
        for label in (self._picture, self._lack, self._line):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            column.addWidget(label)
        column.addSpacing(MARGIN)
        column.addLayout(row)
        column.addStretch(3)
        self.hide()

    def show_for(self, editor: EditorTab) -> None:
        purpose, self._menu = PURPOSES[type(editor)], editor.items.add_menu
        self._picture.setPixmap(icon(purpose.icon, theme().link, _ICON_SIZE).pixmap(_ICON_SIZE))
        self._lack.setText(_(purpose.lack))
        self._line.setText(_(purpose.line))
        self.button.setText(_(purpose.button))
        self.show()
        self.raise_()

    def _start(self) -> None:
        first: QAction | None = self._menu.actions()[0] if self._menu else None
        if first and first.menu() is None:
            first.trigger()
        else:
            self._drop(self.button)

    def _drop(self, button: QPushButton) -> None:
        if self._menu:
            self._menu.popup(button.mapToGlobal(button.rect().bottomLeft()))
