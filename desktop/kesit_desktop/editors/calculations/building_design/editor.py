"""The inputs of a building's design: its settings, and the bars that are given for members."""

from collections.abc import Callable, Collection
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QPushButton, QTabWidget, QVBoxLayout, QWidget

from kesit.calculations.building_design.inputs import BuildingDesign
from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit.design.building.settings import TABLES
from kesit_desktop.appearance.tokens import GAP
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.fields import tipped
from kesit_desktop.widgets.form import Form
from kesit_desktop.widgets.refusals import Place
from kesit_desktop.widgets.styled import as_segments


def _page(*parts: QWidget | QHBoxLayout) -> QWidget:
    page = QWidget()
    layout = QVBoxLayout(page)
    layout.setContentsMargins(0, GAP, 0, 0)
    for part in parts:
        layout.addLayout(part) if isinstance(part, QHBoxLayout) else layout.addWidget(part)
    layout.addStretch(1)
    return page


class BuildingDesignEditor(QTabWidget):
    hidden: Collection[str] = ()

    def __init__(self, context: InputContext, commit: Commit) -> None:
        super().__init__()
        self._commit, self._design, self._place = commit, BuildingDesign(frame="?"), context.refusals.place(None)
        self._entries: list[tuple[str, str]] = []
        """The table and the member of each row of the list."""
        self.form, self.bars = Form(context, commit), Form(context, self._bars_edited)
        self.members = tipped(QComboBox(), _("The members whose bars are locked. Type a name to find one."))
        self.members.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.release = tipped(QPushButton(_("Unlock")), _("Kesit then proposes this member's bars again."))
        hint = QLabel(_("To specify a member's bars, select it in the schedule, press “Lock”, and edit them here."))
        hint.setWordWrap(True)
        row = QHBoxLayout()
        row.addWidget(self.members, 1)
        row.addWidget(self.release)
        self.addTab(_page(self.form), _("Settings"))
        self.addTab(_page(hint, row, self.bars), _("Locked bars"))
        as_segments(self)
        self.members.currentIndexChanged.connect(self._show_bars)
        self.release.clicked.connect(self._release)

    @property
    def _chosen(self) -> tuple[str, str] | None:
        return self._entries[self.members.currentIndex()] if self._entries else None

    def attach(self, place: Place) -> None:
        if place != self._place:
            self._entries = []
        self._place = place
        self.form.attach(place)

    def show_value(self, design: BuildingDesign, hidden: Collection[str] = ()) -> None:
        before, chosen, self._design = self._entries, self._chosen, design
        self.form.show_value(design, (*hidden, *self.hidden))
        self._entries = [(table, name) for table in TABLES for name in getattr(design, table)]
        if self._entries != before or not before:
            added = set(self._entries).difference(before)
            chosen = added.pop() if len(added) == 1 else chosen
            with QSignalBlocker(self.members):
                self.members.clear()
                self.members.addItems([name for _table, name in self._entries])
                self.members.setCurrentIndex(self._entries.index(chosen) if chosen in self._entries else 0)
            if len(self._entries) == len(before) + 1 and self.isVisible():
                self.setCurrentIndex(1)
        self._show_bars()

    def print_names(self, printed: Callable[[str], str]) -> None:
        """As the tab's drawing has them."""
        for row, (_table, name) in enumerate(self._entries):
            self.members.setItemText(row, printed(name))

    def _show_bars(self) -> None:
        chosen = self._chosen
        self.release.setEnabled(chosen is not None)
        self.bars.attach(self._place / chosen[0] / chosen[1] if chosen else self._place / "none")
        self.bars.show_value(getattr(self._design, chosen[0])[chosen[1]] if chosen else None)

    def choose(self, table: object, member: object) -> bool:
        found = [number for number, entry in enumerate(self._entries) if entry == (table, member)]
        if found:
            self.members.setCurrentIndex(found[0])
        return bool(found)

    def input_for(self, value: object, name: str) -> QWidget | None:
        tables = (table for table in TABLES if value is getattr(self._design, table))
        return self.members if any(self.choose(table, name) for table in tables) else None

    def show_problem(self, field: FieldPath, reason: str) -> bool:
        if len(field) > 2 and self._chosen == field[:2]:
            return self.bars.show_problem(field[2:], reason)
        return self.form.show_problem(field, reason)

    def _bars_edited(self, bars: Any, gesture: object) -> None:
        if self._chosen:
            table, name = self._chosen
            self._commit(self._design.replace(**{table: {**getattr(self._design, table), name: bars}}), gesture)

    def _release(self) -> None:
        if self._chosen:
            table, name = self._chosen
            left = {key: bars for key, bars in getattr(self._design, table).items() if key != name}
            self._commit(self._design.replace(**{table: left}), None)


class PlansDesignEditor(BuildingDesignEditor):
    """The plans tell the slabs."""

    hidden = ("slab_thickness",)
