"""What the tabs have in common: items on the left, inputs in the middle, results on the right."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, ClassVar, Protocol, cast, get_args, runtime_checkable

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QMenu, QScrollArea, QSplitter, QWidget

from kesit.calculations.base import Calculation, Sampled
from kesit.core.errors import FieldPath, InputError
from kesit.core.i18n import _
from kesit.core.references import Collection, Item
from kesit.project import edits
from kesit.project.project import Project
from kesit_desktop import dialogs
from kesit_desktop.document import Document
from kesit_desktop.editors.kind import Kind
from kesit_desktop.editors.pane_switches import PaneSwitches
from kesit_desktop.editors.presenter import Command, Done
from kesit_desktop.editors.result_pane import ResultPane
from kesit_desktop.editors.starters import names_of
from kesit_desktop.editors.surroundings import ProjectSurroundings
from kesit_desktop.preferences import Preferences
from kesit_desktop.widgets.context import InputContext
from kesit_desktop.widgets.fields import FlagsField
from kesit_desktop.widgets.folding import Pane, bring_forward
from kesit_desktop.widgets.input_table import InputTable
from kesit_desktop.widgets.item_list import ItemList, ListEntry
from kesit_desktop.widgets.refusals import Place, RefusalHolder, Spot
from kesit_desktop.widgets.report_dialog import ReportDialog
from kesit_desktop.widgets.table_view import finish_typing
from kesit_desktop.widgets.waiting import wait_for
from kesit_desktop.workers import Worker

_NARROW_WINDOW, _INPUTS_SHARE = 1366, 0.2  # The inputs take this share of any further width.


@runtime_checkable
class InputHolder(Protocol):
    def input_for(self, value: object, name: str) -> QWidget | None:
        """The widget of a field, if this shows that value."""


class EditorTab(QSplitter):
    """A tab builds its widgets when it is first shown, and follows the document only while it is visible."""

    wanted_elsewhere = Signal(object)
    """An item of another tab to go to."""

    input_wanted = Signal(object, object)
    """An item of any tab, and the field within it to go to."""

    title: ClassVar[str]
    list_width, input_width = 156, 340

    def __init__(self, document: Document, preferences: Preferences | None = None) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.document = document
        self.context = InputContext(self.names, self, document.refusals)
        self.context.surroundings = ProjectSurroundings(document)
        self._preferences = preferences or Preferences()
        self.selection: Item | None = None
        self.items = ItemList({"duplicate": self.duplicate, "rename": self.rename, "delete": self.delete})
        self.items.chosen.connect(self.select)
        self._shown: Item | None = None
        self._built = self._retired = self._dragged_apart = False
        self._place = 0
        self.setChildrenCollapsible(False)
        self.splitterMoved.connect(lambda: setattr(self, "_dragged_apart", True))
        document.changed.connect(self.refresh)
        document.replaced.connect(self._start_again)

    def build(self) -> tuple[QWidget, QWidget]:
        """Fill the Add menu, and return the inputs and the results."""
        raise NotImplementedError

    def entries(self) -> list[ListEntry]:
        raise NotImplementedError

    def show_item(self, item: Item | None, other: bool) -> None:
        """`other` tells that the selection has changed, and not only the project."""
        raise NotImplementedError

    @property
    def project(self) -> Project:
        return self.document.project

    def names(self, kind: str) -> list[str]:
        return names_of(self.project, kind)

    def _own_calculations(self, kinds: Sequence[Kind]) -> dict[str, Calculation]:
        models = {kind.model for kind in kinds}
        return {name: each for name, each in self.project.calculations.items() if type(each) in models}

    def owner_entries(
        self, collection: Collection, labels: Mapping[str, str], kinds: Sequence[Kind]
    ) -> list[ListEntry]:
        """Each owner, given by name with its kind, over its calculations; then the calculations that have no owner."""
        owners = {Item(collection, name): [self._entry(Item(collection, name), kind)] for name, kind in labels.items()}
        loose: list[ListEntry] = []
        for name, each in self._own_calculations(kinds).items():
            if (real := edits.owner_of(self.project, each)) and real.collection == "buildings":
                continue
            owner = each.owner if each.owner in owners else None
            (owners[owner] if owner else loose).append(self._entry(Item("calculations", name), _(each.label), owner))
        return [entry for entries in (*owners.values(), loose) for entry in entries]

    def _entry(self, item: Item, kind: str, parent: Item | None = None) -> ListEntry:
        value = edits.items_of(self.project, item.collection)[item.name]
        provisional = any(getattr(part, "provisional", False) for part in (value, *vars(value).values()))
        return ListEntry(item, kind, parent, provisional)

    def owner_and_calculation(self, item: Item | None, last: str, kinds: Sequence[Kind]) -> tuple[str, str]:
        """The names that a selection stands for, or "". A selected owner keeps the `last` calculation if it has it."""
        if item is None:
            return "", ""
        if item.collection == "calculations":
            owner = self.project.calculations[item.name].owner
            return owner.name if owner else "", item.name
        names = [name for name, each in self._own_calculations(kinds).items() if each.owner == item]
        return item.name, last if last in names else next(iter(names), "")

    def has_calculations(self) -> bool:
        return any(entry.item.collection == "calculations" for entry in self.entries())

    def add_command(self, text: str, act: Callable[[], None], menu: QMenu | None = None) -> None:
        action = (menu or self.items.add_menu).addAction(text)
        action.triggered.connect(lambda: finish_typing(self))
        action.triggered.connect(lambda: act())

    def place_of(self, collection: Collection, name: str) -> Place:
        """Where the inputs of an item keep their refused entries."""
        return self.document.refusals.place(Item(collection, name))

    def blocked(self, collection: Collection, name: str) -> str:
        """Why an item's results must wait, if a refused entry stands in their way."""
        blockers = self.document.blockers(Item(collection, name))
        if not blockers:
            return ""
        refusals = self.document.refusals
        spot = next(spot for spot in refusals.entries if spot.item == blockers[0])
        if refusals.entries[spot].is_blank:
            text = _("Out of date: a value is needed in {place}. Enter it, or discard the new row.")
        else:
            text = _("Out of date: correct or discard the marked entry in {place}.")
        return text.format(place=refusals.whereabouts(spot))

    def turn_to(self, spot: Spot) -> None:
        """Bring up the load case, the loop or whatever else a refused entry belongs to within its item."""

    def reveal(self, spot: Spot) -> None:
        """Put the cursor on a refused entry of the selected item."""
        self.turn_to(spot)
        for holder in self.findChildren(QWidget):
            if isinstance(holder, RefusalHolder) and holder.place.owns(spot):
                bring_forward(holder)
                bring_forward(target := holder.point_at(spot))
                target.setFocus()

    def want_input(self, calculation: str, field: FieldPath) -> None:
        """`field` is a key of the calculation, or a path from the top of the project."""
        if len(field) > 1 and field[0] in get_args(Collection):
            is_building = field[0] == "frames" and field[1] in self.project.buildings
            item, field = Item("buildings" if is_building else cast(Collection, field[0]), str(field[1])), field[2:]
        else:
            item = Item("calculations", calculation)
        if item.name in edits.items_of(self.project, item.collection):
            self.input_wanted.emit(item, field)

    def _input_of(self, item: Item, field: FieldPath) -> tuple[QWidget | None, FieldPath]:
        """The input for as much of a field's path as has one, and the rest of the path if that is a table."""
        holder, target = edits.items_of(self.project, item.collection)[item.name], None
        holders = [each for each in self.findChildren(QWidget) if isinstance(each, InputHolder)]
        for depth, part in enumerate(field):
            if isinstance(part, int):
                holder = holder[part] if isinstance(holder, tuple) and part < len(holder) else None
                continue
            inputs = (each.input_for(holder, part) for each in holders)
            target, holder = next(filter(None, inputs), target), getattr(holder, part, None)
            if isinstance(target, InputTable):
                return target, field[depth + 1 :]
            if isinstance(target, FlagsField):
                return target.boxes.get(str(field[-1]), target), ()
        return target, ()

    def reveal_input(self, item: Item, field: FieldPath) -> None:
        """Put the cursor on a field of the selected item, or on as much of its path as has an input."""
        target, within = self._input_of(item, field)
        if target is not None:
            self.focus_on(target, within)

    def has_in_hand(self, item: Item, field: FieldPath) -> bool:
        """Whether the item is selected, owns the selection, or is the calculation shown with it."""
        owners = {entry.item: entry.parent for entry in self.entries()}
        if self.selection is None or item in (self.selection, owners.get(self.selection)):
            return self.selection is not None
        return owners.get(item) == self.selection and self._input_of(item, field)[0] is not None

    def show_change(self, item: Item, field: FieldPath) -> None:
        """Of an item in hand. The cursor stays where it is if the field is in view, or the inputs are folded away."""
        target, within = self._input_of(item, field)
        if target is not None and target.visibleRegion().isEmpty() and not self.widget(1).isHidden():
            self.focus_on(target, within)

    def focus_on(self, target: QWidget, within: FieldPath = ()) -> None:
        """`within` is the row and the field, if the target is a table."""
        bring_forward(target)
        target.setFocus(Qt.FocusReason.ShortcutFocusReason)  # It selects a field's text, ready to be typed over.
        if isinstance(target, InputTable):
            target.point_at_field(within)

    def put(self, item: Item, value: Any, gesture: object = None) -> None:
        self.document.edit(edits.put(self.project, *item, value), _("Edit {name}").format(name=item.name), gesture)

    def run_job(self, calculation: str, command: Command) -> None:
        """The window waits, so the project cannot change meanwhile."""

        def done(found: Done) -> None:
            self.document.edit(found.project, command.label)
            self.report = ReportDialog(self, found.headline, found.lines)
            self.report.open()

        assert command.job is not None
        wait_for(
            self,
            self._jobs,
            f"{command.label}\n{_('Calculating…')}",
            partial(command.job, self.project, calculation),
            done,
        )

    @cached_property
    def _jobs(self) -> Worker:
        return Worker(self)

    def add(self, project: Project, item: Item) -> None:
        """Take a project that has a new item, and go to that item."""
        self.document.edit(project, _("Add {name}").format(name=item.name))
        self.select(item)

    def add_value(self, collection: Collection, name: str, value: Any, project: Project | None = None) -> None:
        project = project or self.project
        if isinstance(value, Sampled):
            value = value.replace(provisional=True)
        item = Item(collection, edits.free_name(project, collection, name))
        self.add(edits.put(project, *item, value), item)

    def select(self, item: Item) -> None:
        finish_typing(self)
        self.selection = item
        self.refresh()

    def duplicate(self) -> None:
        if self.selection:
            own = (Item("calculations", name) for name in edits.calculations_of(self.project, self.selection))
            if self.document.refusals.items() & {self.selection, *own}:
                dialogs.warn(self, _("Correct or discard the marked entry first: the copy would not have it."))
                return
            project, name = edits.duplicate(self.project, *self.selection)
            self.add(project, Item(self.selection.collection, name))

    def rename(self) -> None:
        if (item := self.selection) and (name := dialogs.ask_text(self, _("New name"), item.name)) is not None:
            self.rename_to(item, name)

    def rename_to(self, item: Item, name: str) -> None:
        text, renamed = _("Rename {name}").format(name=item.name), {item: Item(item.collection, name)}
        self._attempt(lambda: edits.rename(self.project, *item, name), text, renamed)

    def delete(self) -> None:
        if item := self.selection:
            self._attempt(lambda: edits.remove(self.project, *item), _("Delete {name}").format(name=item.name))

    def _attempt(self, edit: Callable[[], Project], text: str, renamed: Mapping[Item, Item] | None = None) -> None:
        try:
            self.document.edit(edit(), text, renamed=renamed)
        except InputError as error:
            dialogs.warn(self, error.reason)

    def refresh(self) -> None:
        if self._retired or not self.isVisible():
            return
        entries = self.entries()
        items = [entry.item for entry in entries]
        if self.selection not in items:
            self.selection = items[min(self._place, len(items) - 1)] if items else None
        self._place = items.index(self.selection) if self.selection else 0
        self.items.show_entries(entries, self.selection, self.document.refusals.items())
        other, self._shown = self.selection != self._shown, self.selection
        self.show_item(self.selection, other)
        for area in self.findChildren(QScrollArea) if other else ():
            area.verticalScrollBar().setValue(0)

    def retire(self) -> None:
        self.document.changed.disconnect(self.refresh)
        self.document.replaced.disconnect(self._start_again)
        self._retired = True
        for timer in self.findChildren(QTimer):
            timer.stop()
        for worker in self.findChildren(Worker):
            worker.close()

    def _start_again(self) -> None:
        self.selection, self._shown, self._place = None, None, 0

    def _lay_out(self, inputs: QWidget, results: QWidget) -> None:
        panes = {"list": Pane(self.items), "inputs": Pane(inputs)}
        for index, widget in enumerate((*panes.values(), results)):
            self.addWidget(widget)
            self.setStretchFactor(index, int(widget is results))
        self._share_width()
        if isinstance(results, ResultPane):
            panes |= {"table": results.board.table_side, "plots": results.board.plot_side}
            self.switches = PaneSwitches(self, panes, self._preferences)
            if choosers := results.pages.cornerWidget():
                self.switches.row.insertWidget(0, choosers)
            results.pages.setCornerWidget(self.switches)
            if choosers:
                choosers.show()
            self.switches.show()

    def _share_width(self) -> None:
        spare = round(_INPUTS_SHARE * max(self.width() - _NARROW_WINDOW, 0))
        sides = [self.list_width + spare // 3, self.input_width + spare]
        taken = sum(width for index, width in enumerate(sides) if not self.widget(index).isHidden())
        self.setSizes([*sides, max(self.width() - taken - 2 * self.handleWidth(), 400)])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.count() and not self._dragged_apart and event.size().width() != event.oldSize().width():
            self._share_width()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._built:
            self._built = True
            self._lay_out(*self.build())
            self.context.errors_changed.connect(self.refresh, Qt.ConnectionType.QueuedConnection)
        super().showEvent(event)
        self.refresh()
