"""Shows, hides and removes a building's underlay."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from kesit.core.i18n import _
from kesit_desktop.editors.buildings.desk import Desk
from kesit_desktop.widgets.fields import FlagField, plain_tip


class UnderlayRow(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self.shown, self.remove = desk, FlagField(_("Show the underlay")), QPushButton(_("Remove"))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.shown, 1)
        row.addWidget(self.remove)
        self.shown.clicked.connect(self._switch)
        self.remove.clicked.connect(lambda: desk.commit(desk.building.replace(underlay=None)))

    def _switch(self) -> None:
        building = self._desk.building
        if building.underlay:
            self._desk.commit(building.replace(underlay=building.underlay.replace(hidden=not self.shown.isChecked())))

    def follow(self) -> None:
        underlay = self._desk.building.underlay
        self.setVisible(underlay is not None)
        if underlay:
            self.shown.show_value(not underlay.hidden)
            self.shown.setToolTip(plain_tip(underlay.file))
