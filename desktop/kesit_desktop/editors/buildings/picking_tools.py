"""The tool that picks, and those that move, copy and mirror what is picked."""

from collections.abc import Callable, Iterable

import numpy as np

from kesit.buildings.plans import axis_edits, edits, flat
from kesit.buildings.plans.building import PartKind, Place
from kesit.buildings.plans.edits import Part
from kesit.buildings.plans.snaps import stepped
from kesit.buildings.plans.typed_sizes import thickness_of
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit_desktop.editors.buildings.desk import Desk
from kesit_desktop.editors.buildings.rows import ROWS
from kesit_desktop.editors.buildings.tools import Tool, length_text
from kesit_desktop.plots.plan_view import Pointer, Sketch
from kesit_desktop.widgets.fields import read_number

_GHOSTS = 300


def _ghosts(desk: Desk, carry: Callable[[Place], Place]) -> list[Array]:
    drawn = desk.drawn(desk.storey)
    outlines = (drawn.outlines[drawn.numbers[part]] for part in desk.picked[:_GHOSTS])
    return [np.array([carry((x, y)) for x, y in outline.tolist()]) for outline in outlines]


def alike(desk: Desk, parts: Iterable[Part]) -> list[Part]:
    """All of the plan's parts that have the kind, and the section or thickness, of one of these."""

    def likeness(part: Part) -> object:
        value = edits.value_of(desk.plan, part)
        return part.kind, value.section if part.kind in ("columns", "beams") else value.thickness

    wanted = set(map(likeness, parts))
    return [part for part in desk.drawn(desk.storey).parts if likeness(part) in wanted]


class SelectTool(Tool):
    label, key = N_("Select"), "V"
    hints = (N_("Click a member or drag a box; double-click for all alike. Drag an axis by its bubble."),)

    @property
    def hint(self) -> str:
        if self.desk.picked_axis:
            return _("Drag the bubble, or type how far to move the axis in m. Delete removes it.")
        if self.desk.picked:
            return _("Type a size such as 30x60, or a thickness. M moves, C copies, I mirrors, R turns.")
        return super().hint

    def _under(self, pointer: Pointer) -> Part | None:
        return self.desk.drawn(self.desk.storey).at(pointer.at, pointer.reach / 2)

    def click(self, pointer: Pointer) -> None:
        desk, part = self.desk, self._under(pointer)
        desk.said.emit("", False)
        if pointer.bubble:
            desk.pick(axis=pointer.bubble)
        elif pointer.adding and part in desk.picked:
            desk.pick(each for each in desk.picked if each != part)
        else:
            desk.pick([*(desk.picked if pointer.adding else ()), *([part] if part else [])])

    def double_click(self, pointer: Pointer) -> None:
        if part := self._under(pointer):
            self.desk.pick([*(self.desk.picked if pointer.adding else ()), *alike(self.desk, [part])])

    def _axis_shift(self, name: str, start: Pointer, end: Pointer) -> float:
        return stepped(flat.dot(flat.between(start.at, end.at), axis_edits.across(self.desk.building.axes[name])))

    def _grip(self, start: Pointer) -> Place | None:
        """The point by which a drag moves what is picked. A drag on a slab is a box."""
        part = self._under(start)
        if start.adding or part is None or part not in self.desk.picked or part.kind == "slabs":
            return None
        places = edits.places_of(edits.value_of(self.desk.plan, part))
        return min(places, key=lambda place: float(np.hypot(*flat.between(place, start.at))))

    def _target(self, grip: Place, start: Pointer, end: Pointer) -> Place:
        return self.desk.snaps.snap(flat.shifted(grip, flat.between(start.at, end.at)), end.reach, grip).at

    def drag(self, start: Pointer, end: Pointer) -> None:
        desk = self.desk
        if name := start.bubble:
            distance = self._axis_shift(name, start, end)
            desk.attempt(lambda: desk.commit(axis_edits.with_axis_moved(desk.building, name, distance)))
        elif grip := self._grip(start):
            shift = flat.between(grip, self._target(grip, start, end))
            desk.attempt(lambda: desk.commit_plan(edits.moved(desk.plan, desk.picked, shift)))
        else:
            boxed = desk.drawn(desk.storey).within(start.at, end.at, crossing=end.at[0] < start.at[0])
            desk.pick([*(desk.picked if start.adding else ()), *boxed])

    def typed(self, text: str) -> None:
        desk = self.desk
        if desk.picked_axis:
            desk.commit(axis_edits.with_axis_moved(desk.building, desk.picked_axis, read_number(text)))
            return
        if named := self._named(text):
            desk.pick(named)
            return
        if not desk.picked:
            raise InputError(_("select something first, or type the names of members, such as S1 S2"))
        # In a box there are all kinds. A size is then for the columns, and a thickness for the walls.
        is_size = not text.strip().replace(",", "").replace(".", "").isdecimal()
        order: tuple[PartKind, ...] = ("columns", "beams") if is_size else ("walls", "slabs")
        field = "section" if is_size else "thickness"
        kind = next((each for each in order if any(part.kind == each for part in desk.picked)), None)
        if kind is None:
            raise InputError(_("columns and beams take a size such as 30x60; walls and slabs a thickness"))
        change, rows, changed = {field: text if is_size else thickness_of(read_number(text), kind)}, ROWS[kind], {}
        for part in desk.picked:
            if part.kind == kind:
                value = edits.value_of(desk.plan, part)
                changed[part] = rows.edited(value, rows.values("", value) | change, desk.document.project.sections)
        desk.commit_plan(edits.with_parts(desk.plan, changed))
        desk.pick(changed)

    def _named(self, text: str) -> list[Part]:
        """The parts that the words name, in the plan or as they are printed; none unless each word names one."""
        desk, words = self.desk, text.casefold().split()
        parts = desk.drawn(desk.storey).parts
        known = {name.casefold(): part for part in parts for name in (desk.names.of(desk.storey, part.name), part.name)}
        is_diameter = len(words) == 1 and words[0][0] == "d" and any(part.kind == "columns" for part in desk.picked)
        return [known[word] for word in words] if known.keys() >= set(words) and not is_diameter else []

    def turn(self) -> None:
        self.desk.commit_plan(edits.turned(self.desk.plan, self.desk.picked))

    def sketch(self, pointer: Pointer, pressed: Pointer | None) -> Sketch:
        if pressed is None:
            return Sketch()
        if name := pressed.bubble:
            axis, distance = self.desk.building.axes[name], self._axis_shift(name, pressed, pointer)
            line = [flat.shifted(end, axis_edits.across(axis), distance) for end in axis_edits.line_of(axis)]
            return Sketch(lines=[line], text=f"{'+' * (distance > 0)}{show(distance, 2)} m")
        if grip := self._grip(pressed):
            target = self._target(grip, pressed, pointer)
            ghosts = _ghosts(self.desk, lambda at: flat.shifted(at, flat.between(grip, target)))
            return Sketch(ghosts, text=length_text(grip, target))
        box = flat.rectangle(pressed.at, pointer.at)
        return Sketch(lines=[[*box, box[0]]]) if pointer.at[0] < pressed.at[0] else Sketch([np.array(box)])


class MoveTool(Tool):
    label, key = N_("Move"), "M"
    hints = (
        N_("Click a point to go from, or type a step such as @4 0."),
        N_("Click the point to go to, or type a length or a step such as @4 0."),
    )

    def act(self, start: Place, end: Place) -> None:
        self.desk.commit_plan(edits.moved(self.desk.plan, self.desk.picked, flat.between(start, end)))

    def carry(self, start: Place, end: Place, point: Place) -> Place:
        return flat.shifted(point, flat.between(start, end))

    def take(self, points: list[Place]) -> list[Place]:
        if len(points) < 2:
            return points
        self.act(*points)
        self.desk.done.emit()
        return []

    def typed(self, text: str) -> None:
        if self.points or not text.strip().startswith("@"):
            super().typed(text)
        else:
            self.take([(0.0, 0.0), self.desk.snaps.typed(text, (0.0, 0.0), None)])

    def preview(self, points: list[Place]) -> Sketch:
        if len(points) < 2:
            return Sketch()
        ghosts = _ghosts(self.desk, lambda at: self.carry(points[0], points[1], at))
        return Sketch(ghosts, [points], text=length_text(*points))


class CopyTool(MoveTool):
    label, key = N_("Copy with an offset"), "C"

    def act(self, start: Place, end: Place) -> None:
        plan, copies = edits.copied(self.desk.plan, self.desk.picked, flat.between(start, end))
        self.desk.commit_plan(plan)
        self.desk.pick(copies)


class MirrorTool(MoveTool):
    label, key = N_("Mirror"), "I"
    hints = (
        N_("Click an axis's bubble, or one point of the mirror's line."),
        N_("Click a second point of the mirror's line."),
    )

    def click(self, pointer: Pointer) -> None:
        if name := pointer.bubble:
            self.desk.attempt(lambda: self.take(list(axis_edits.line_of(self.desk.building.axes[name]))))
        else:
            super().click(pointer)

    def typed(self, text: str) -> None:
        if not self.points and (axis := self.desk.building.axes.get(text.strip().upper())):
            self.take(list(axis_edits.line_of(axis)))
        else:
            Tool.typed(self, text)

    def act(self, start: Place, end: Place) -> None:
        plan, copies = edits.mirrored(self.desk.plan, self.desk.picked, (start, end))
        self.desk.commit_plan(plan)
        self.desk.pick(copies)

    def carry(self, start: Place, end: Place, point: Place) -> Place:
        return flat.mirrored(point, (start, end))


EDITING_TOOLS = (MoveTool, CopyTool, MirrorTool)
