"""The commands on what is picked. Their keys work while the plan has the focus."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from kesit.buildings.plans import axis_edits, edits, faces
from kesit.buildings.plans.building import PART_KINDS, Place
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit_desktop.editors.buildings.desk import Desk
from kesit_desktop.editors.buildings.picking_tools import EDITING_TOOLS, alike
from kesit_desktop.editors.buildings.rows import KIND_TITLES
from kesit_desktop.editors.buildings.tools import Tool
from kesit_desktop.widgets.fields import shortened

_KIND_KEYS = {"columns": "Shift+S", "walls": "Shift+P", "beams": "Shift+K", "slabs": "Shift+D"}
_LISTED_SECTIONS = 40
_SIDES = (
    (N_("On the left"), "Ctrl+Left", (-1.0, 0.0)),
    (N_("On the right"), "Ctrl+Right", (1.0, 0.0)),
    (N_("At the top of the plan"), "Ctrl+Up", (0.0, 1.0)),
    (N_("At the bottom of the plan"), "Ctrl+Down", (0.0, -1.0)),
)


class PlanMenus:
    def __init__(self, plan: QWidget, desk: Desk, use: Callable[[type[Tool]], None], turn: Callable[[], None]) -> None:
        self._plan, self._desk = plan, desk
        self._copies: Sequence[edits.AnyPart] = ()
        self.select, self.edit = QMenu(_("Select by"), plan), QMenu(_("Modify"), plan)
        self._add(self.select, _("All in this storey"), "Ctrl+A", partial(self._pick_kinds, *PART_KINDS))
        for kind, keys in _KIND_KEYS.items():
            self._add(self.select, _(KIND_TITLES[kind]), keys, partial(self._pick_kinds, kind))
        self._add(self.select, _("Similar to the selection"), "L", lambda: desk.pick(alike(desk, desk.picked)))
        self.sections = self.select.addMenu(_("Section"))
        self.sections.aboutToShow.connect(self._list_sections)
        for tool in EDITING_TOOLS:
            self._add(self.edit, _(tool.label), tool.key, partial(self._start, partial(use, tool)))
        self._add(self.edit, _("Rotate by 90°"), "R", turn)
        self.flush = self.edit.addMenu(_("Set columns flush with their beams"))
        for text, keys, side in _SIDES:
            self._add(self.flush, _(text), keys, partial(self._set_flush, side))
        self._add(self.edit, _("Delete"), "Del", self._delete)
        self.edit.addSeparator()
        self._add(self.edit, _("Copy, for another storey"), "Ctrl+C", partial(self._start, self._copy))
        self._add(self.edit, _("Paste in place"), "Ctrl+V", self._paste)
        for menu in (self.edit, self.select):
            plan.insertAction(plan.actions()[0], menu.menuAction())

    def _add(self, menu: QMenu, text: str, keys: str, act: Callable[[], None]) -> None:
        action = menu.addAction(text)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: self._desk.attempt(act))

    def _pick(self, parts: Iterable[edits.Part]) -> None:
        self._desk.done.emit()
        self._desk.pick(parts)

    def _pick_kinds(self, *kinds: str) -> None:
        self._pick(part for part in self._desk.drawn(self._desk.storey).parts if part.kind in kinds)

    def _list_sections(self) -> None:
        desk, found = self._desk, dict[str, list[edits.Part]]()
        for part, value in edits.parts_of(desk.plan).items():
            if part.kind in ("columns", "beams"):
                found.setdefault(value.section, []).append(part)
        self.sections.clear()
        for name, parts in sorted(found.items())[:_LISTED_SECTIONS]:
            text = f"{shortened(name).replace('&', '&&')} ({len(parts)})"
            self.sections.addAction(text, lambda parts=parts: self._pick(parts))

    def _start(self, act: Callable[[], None]) -> None:
        if not self._desk.picked:
            raise InputError(_("select some members first"))
        act()

    def _set_flush(self, side: Place) -> None:
        desk = self._desk
        desk.commit_plan(faces.flushed(desk.plan, desk.picked, side, desk.project.sections))

    def _delete(self) -> None:
        desk = self._desk
        if desk.picked_axis:
            desk.commit(axis_edits.without_axis(desk.building, desk.picked_axis))
        else:
            self._start(lambda: desk.commit_plan(edits.without(desk.plan, desk.picked)))

    def _copy(self) -> None:
        self._copies = [edits.value_of(self._desk.plan, part) for part in self._desk.picked]

    def _paste(self) -> None:
        if not self._copies:
            raise InputError(_("select some members first"))
        plan, copies = edits.pasted(self._desk.plan, self._copies)
        self._desk.commit_plan(plan)
        self._desk.pick(copies)
