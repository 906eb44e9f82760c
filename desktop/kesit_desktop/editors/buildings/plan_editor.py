"""The plan with its tools, its other views, the line for typing, and its tables."""

from collections.abc import Iterable, Mapping
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QGridLayout,
    QHBoxLayout,
    QMenu,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from kesit.buildings.plans import storey_edits
from kesit.buildings.plans.building import Place
from kesit.buildings.plans.edits import Part
from kesit.core.i18n import _
from kesit.model.library import framed_building
from kesit_desktop.appearance import error_colour
from kesit_desktop.appearance.icons import icon
from kesit_desktop.appearance.tokens import GAP, TIGHT
from kesit_desktop.editors.buildings.desk import Desk
from kesit_desktop.editors.buildings.entries import DimensionEntry, Entry
from kesit_desktop.editors.buildings.part_tables import PartTables
from kesit_desktop.editors.buildings.picking_tools import EDITING_TOOLS, SelectTool
from kesit_desktop.editors.buildings.plan_menus import PlanMenus
from kesit_desktop.editors.buildings.scenes import Scenes
from kesit_desktop.editors.buildings.templates import Templates
from kesit_desktop.editors.buildings.tools import DRAWING_TOOLS, Tool
from kesit_desktop.plots.frame_drawing import FrameDrawing
from kesit_desktop.plots.plan_overlay import PlanOverlay
from kesit_desktop.plots.plan_view import PlanView
from kesit_desktop.plots.solid_view import SolidView
from kesit_desktop.widgets.context import InputContext
from kesit_desktop.widgets.fields import ChoiceField, PlainLabel, plain_tip, shortened, tipped

_ON_THE_BAR: tuple[type[Tool], ...] = (SelectTool, *DRAWING_TOOLS)
_TOOL_ICONS = {
    "V": "mouse-pointer-2", "S": "column", "P": "wall", "U": "core", "K": "beam",
    "D": "slab", "B": "balcony", "O": "opening", "A": "axis",
}  # fmt: skip
_STARTS_TYPING = "0123456789@-.,"


def _button(text: str, tip: str, *, menu: QMenu | None = None) -> QToolButton:
    button = tipped(QToolButton(autoRaise=True), tip)
    button.setCheckable(menu is None)
    button.setText(text)
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setSizePolicy(QSizePolicy.Policy.Minimum, QSizePolicy.Policy.Fixed)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if menu:
        button.setMenu(menu)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    return button


class PlanEditor(QWidget):
    """While a result is read the drawing tools are put away, but what is picked can still be edited."""

    tool_changed = Signal()
    turned = Signal()
    """To another storey, by a key."""

    def __init__(self, context: InputContext, desk: Desk, templates: Templates) -> None:
        super().__init__()
        self.desk, self.scenes, self.is_drawing = desk, Scenes(desk), True
        self.tools = {kind: kind(desk, templates) for kind in (*_ON_THE_BAR, *EDITING_TOOLS)}
        self.tool = self.tools[SelectTool]
        self.plan, self.solids, self.bars = PlanView(), SolidView(), FrameDrawing()
        self.plan.tool, self._is_other, self._wanted_layer = self.tool, True, dict[tuple[str, ...], int]()
        self.views, self.tables = QStackedWidget(), PartTables(context, desk, templates)
        for view in (self.plan, self.solids, self.bars):
            self.views.addWidget(view)
        self.menus = PlanMenus(self.plan, desk, self.use, self._turn)
        self.entry, self.dimension = Entry(self._typed), DimensionEntry(self.plan, desk)
        self.entry.setPlaceholderText(_("Type here"))
        self.entry.setToolTip(
            _("Coordinates, lengths, sizes and names. Enter on the plan comes here, as a digit does.")
        )
        self.entry.setFixedWidth(130)
        self.hint, self._remark, self._line_stays = PlainLabel(), ("", False), False
        self.hint.setWordWrap(False)
        self.hint.setMinimumHeight(self.entry.sizeHint().height())
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._lay_out()
        self.entry.left.connect(self.plan.setFocus)
        self.entry.left.connect(self._show_hint)
        for view in (self.plan, self.solids):
            view.key_pressed.connect(self._key_pressed)
        desk.started.connect(self._start)
        desk.said.connect(self._say)
        desk.document.changed.connect(self._drop_remark)
        desk.done.connect(partial(self.use, SelectTool))
        self.plan.used.connect(self._show_hint)

    def _tool_strip(self) -> QWidget:
        """Beside the plan, which is short of height rather than of width."""
        self.buttons, group, strip = dict[type[Tool], QToolButton](), QButtonGroup(self), QWidget()
        for kind in _ON_THE_BAR:
            button = self.buttons[kind] = _button(_(kind.label), f"{_(kind.label)} ({kind.key})")
            button.setIcon(icon(_TOOL_ICONS[kind.key]))
            button.clicked.connect(partial(self._clicked, kind))
            group.addButton(button)
        self.buttons[SelectTool].setChecked(True)
        self.tables_button = _button(_("Tables"), _("Type or paste the members of this plan in tables.") + " (T)")
        self.tables_button.setIcon(icon("table"))
        self.tables_button.toggled.connect(self._show_tables)
        menus = [_button(menu.title(), "", menu=menu) for menu in (self.menus.select, self.menus.edit)]
        for button, name in zip(menus, ("square-dashed-mouse-pointer", "move"), strict=True):
            button.setIcon(icon(name))
        column = QVBoxLayout(strip)
        column.setContentsMargins(TIGHT, TIGHT, TIGHT, 0)
        column.setSpacing(1)
        for widget in (*self.buttons.values(), *menus, self.tables_button):
            column.addSpacing(10 * (widget is menus[0]))
            column.addWidget(widget)
        column.addStretch(1)
        return strip

    def _choosers(self) -> QWidget:
        self.layer = tipped(ChoiceField(self._layers), _("Colour by"))
        self.view = tipped(ChoiceField(self._views), _("View") + " (F3)")
        self.layer.edited.connect(self._layer_chosen)
        self.view.edited.connect(lambda: self.look(self.view.value()))
        holder = QWidget()
        row = QHBoxLayout(holder)
        row.setContentsMargins(0, 0, GAP, 0)
        row.setSpacing(TIGHT)
        for field, letters in ((self.layer, 32), (self.view, 19)):
            field.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
            field.setFixedWidth(letters * self.fontMetrics().averageCharWidth())
            row.addWidget(field)
        return holder

    def _lay_out(self) -> None:
        self._strip, self.choosers = self._tool_strip(), self._choosers()
        """The tab finds a place for the choosers."""
        self._line = QWidget()
        line = QHBoxLayout(self._line)
        line.setContentsMargins(TIGHT, 0, 0, 2)
        line.addWidget(self.entry)
        line.addSpacing(6)
        line.addWidget(self.hint, 1)
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._splitter.addWidget(self.views)
        self._splitter.addWidget(self.tables)
        self._splitter.setSizes([6200, 3800])
        self.tables.hide()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(1)
        grid.addWidget(self._strip, 0, 0)
        grid.addWidget(self._splitter, 0, 1)
        grid.addWidget(self._line, 1, 0, 1, 2)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(0, 1)

    def _views(self) -> Mapping[QWidget, str]:
        views: dict[QWidget, str] = {self.plan: _("Plan"), self.solids: _("Solids")}
        if not self.is_drawing and (self.scenes.overlay.frame or self.views.currentWidget() is self.bars):
            views[self.bars] = _("Line model")
        return views

    def _layers(self) -> Mapping[int, str]:
        return {**dict(enumerate(layer.title for layer in self.scenes.overlay.layers)), -1: _("No colours")}

    def look(self, view: QWidget) -> None:
        self.views.setCurrentWidget(view)
        self.follow()
        view.setFocus()

    def _show_tables(self, shown: bool) -> None:
        self.tables.setVisible(shown and self.is_drawing)
        self.tables.follow()

    def set_drawing(self, is_drawing: bool) -> None:
        if is_drawing != self.is_drawing:
            self.is_drawing, self.plan.is_compact = is_drawing, not is_drawing
            self._line_stays = False
            self._strip.setVisible(is_drawing)
            self._show_tables(self.tables_button.isChecked())
            self._hold(SelectTool)
            self._say("", False)

    def _clicked(self, kind: type[Tool], _checked: bool = False) -> None:
        self.use(kind)

    def _hold(self, kind: type[Tool]) -> None:
        self.tool.cancel()
        self.tool = self.plan.tool = self.tools[kind]
        self.buttons.get(kind, self.buttons[SelectTool]).setChecked(True)
        self.plan.drop_sketch()

    def use(self, kind: type[Tool]) -> None:
        self._hold(kind)
        self._remark = "", False
        if kind in DRAWING_TOOLS:
            self.desk.pick()
        self.look(self.plan)
        self.plan.sketch_again()
        self.tool_changed.emit()

    def _turn(self) -> None:
        self.tool.turn()
        self.plan.sketch_again()
        self.tool_changed.emit()

    def _typed(self, text: str) -> bool:
        accepted = self.desk.attempt(lambda: self.tool.typed(text))
        self.plan.sketch_again()
        self._show_hint()
        return accepted

    def _key_pressed(self, event: QKeyEvent) -> None:
        desk, key, text = self.desk, event.key(), event.text()
        letter = chr(key) if key < 128 and not event.modifiers() else ""
        event.accept()
        if key == Qt.Key.Key_Escape:
            self._escape()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            desk.attempt(self.tool.finish) if len(self.tool.points) > 2 else self._start_typing()
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            storey = desk.storey + (1 if key == Qt.Key.Key_PageUp else -1)
            desk.pick(desk.picked, storey=max(min(storey, len(desk.building.storeys) - 1), 0))
            self.turned.emit()
        elif key == Qt.Key.Key_F3:
            self.look(self.solids if self.views.currentWidget() is self.plan else self.plan)
        elif text and text in _STARTS_TYPING:
            self._start_typing()
            self.entry.setText(text)
        elif self.is_drawing and letter == "T":
            self.tables_button.toggle()
        elif self.is_drawing and (kind := next((each for each in _ON_THE_BAR if each.key == letter), None)):
            self.use(kind)
        else:
            event.ignore()
        self.plan.sketch_again()
        self._show_hint()

    def _start_typing(self) -> None:
        self._line.show()
        self.entry.show()
        self.entry.setFocus()

    def _escape(self) -> None:
        self._remark, self._line_stays = ("", False), False
        if self.tool.cancel():
            return
        if isinstance(self.tool, SelectTool):
            self.scenes.ringed = {}
            self.desk.pick()
        else:
            self.use(SelectTool)

    def _say(self, text: str, is_refusal: bool) -> None:
        self._remark = text, is_refusal
        self._show_hint()

    def _drop_remark(self) -> None:
        """It was about the project as it stood."""
        if self._remark[0]:
            self._say("", False)

    def _show_hint(self) -> None:
        text, is_refusal = self._remark
        is_reading = not self.is_drawing and isinstance(self.tool, SelectTool)
        how_to_read = _("Click a member for its row. Type 30x60 to resize it.")
        self.hint.setText(text or (how_to_read if is_reading else self.tool.hint))
        # While a result is read, the line gives its room to the plan until something is typed or said. It then stays
        # until Esc, so that the plan does not move under the pointer.
        self._line_stays |= is_reading and bool(text)
        is_typing = not is_reading or bool(self.entry.text()) or self.entry.hasFocus()
        self._line.setVisible(is_typing or self._line_stays)
        self.entry.setVisible(is_typing)
        self.plan.setStatusTip(how_to_read if is_reading else "")
        self.hint.setWordWrap(bool(text))  # A hint keeps to one line, so that the plan stays still under the pointer.
        self.hint.setToolTip(plain_tip(self.hint.text()))
        style = f"color: {error_colour()}; font-weight: bold" if is_refusal else "font-weight: bold" if text else ""
        if style != self.hint.styleSheet():
            self.hint.setStyleSheet(style)

    def _title(self) -> str:
        desk = self.desk
        if not desk.building.storeys:
            return ""
        sharing = storey_edits.sharing(desk.building, desk.storey)
        text = _("Storey {storey}. Edits go to the plan “{plan}” of storeys {storeys}.")
        if len(sharing) == 1 or not (self.is_drawing or desk.picked):
            text = _("Storey {storey}, plan “{plan}”")
        return text.format(
            storey=shortened(desk.building.storeys[desk.storey].name, 20),
            plan=shortened(desk.plan_name, 20),
            storeys=storey_edits.storeys_text(desk.building, sharing),
        )

    def follow(self) -> None:
        """After any change of the building, of the storey in hand, or of what is picked or shown."""
        desk, scenes, plan = self.desk, self.scenes, self.plan
        other, self._is_other = self._is_other, False
        plan.picked, plan.picked_axis, plan.ringed = desk.picked, desk.picked_axis, scenes.ringed.get(desk.storey, ())
        plan.title, plan.note, plan.marks = self._title(), scenes.heading(), scenes.marks()
        plan.show_scene(scenes.plan(), desk.building.axes, other=other)
        if self.views.currentWidget() not in self._views():
            self.views.setCurrentWidget(plan)
        if self.views.currentWidget() is self.solids:
            self.solids.storeys, self.solids.current = scenes.solids(), desk.storey
            self.solids.legend = scenes.layer.legend
            self.solids.update()
        if self.views.currentWidget() is self.bars:
            self._show_bars()
        self.view.show_value(self.views.currentWidget())
        self.layer.setVisible(not self.is_drawing and self.views.currentWidget() is not self.bars)
        self.tables.follow()
        self._show_hint()

    def _start(self) -> None:
        self._hold(SelectTool)
        self._is_other, self._remark, self._line_stays = True, ("", False), False
        self.scenes.problems, self.scenes.ringed = (), {}

    def _layer_chosen(self) -> None:
        self._wanted_layer[tuple(self._layers().values())] = self.layer.value()
        self.show_overlay(self.scenes.overlay)

    def show_overlay(self, overlay: PlanOverlay) -> None:
        """While the plan is drawn only the marks and the notes show."""
        titles = (*(layer.title for layer in overlay.layers), _("No colours"))
        number = self._wanted_layer.get(titles, 0) if overlay.layers and not self.is_drawing else -1
        self.scenes.show_overlay(overlay, overlay.layers[number] if number >= 0 else None)
        self.layer.show_value(number)
        self.follow()

    def _show_bars(self) -> None:
        """A result is of the present building, whose frame is therefore at hand. Without one the last frame stays."""
        overlay, canvas = self.scenes.overlay.frame, self.bars.canvas
        if overlay:
            frame = framed_building(self.desk.project, self.desk.name).frame
            self.bars.show_frame(frame, {}, other=not canvas.frame_layout.frame.members)
        self.bars.show_overlay(overlay)

    def ring(self, members: Iterable[str], *, go: bool) -> bool:
        """Members of the frame. With `go`, turn to the first one's storey, unless this one has some. False if none."""
        ringed = self.scenes.ringed = self.scenes.parts_of(members)
        if ringed and go:
            storey = self.desk.storey if self.desk.storey in ringed else next(iter(ringed))
            self.go_to(storey, ringed[storey], keep_view=True)
        else:
            self.follow()
        return bool(ringed)

    def go_to(self, storey: int, parts: Iterable[Part], place: Place | None = None, *, keep_view: bool = False) -> None:
        self._hold(SelectTool)
        self.desk.pick(parts, storey=storey)
        if not keep_view:
            self.look(self.plan)
        drawn = self.desk.drawn(storey)
        if place is None and self.desk.picked:
            place = tuple(np.asarray(drawn.centres[drawn.numbers[self.desk.picked[0]]]).tolist())
        if place is not None:
            self.plan.bring_into_view(place)
