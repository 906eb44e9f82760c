"""The tools that draw. Each takes points, from clicks or from typed text, until it has enough."""

import math
from typing import Any, ClassVar

import numpy as np

from kesit.buildings.plans import axis_edits, bays, edits, flat
from kesit.buildings.plans.building import Place, Plan
from kesit.buildings.plans.drawn import column_outline, strips
from kesit.buildings.plans.flat import Line
from kesit.buildings.plans.snaps import Snap, stepped
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit_desktop.editors.buildings.desk import Desk
from kesit_desktop.editors.buildings.templates import Templates
from kesit_desktop.plots.plan_view import Pointer, Sketch
from kesit_desktop.widgets.fields import read_number


def _strip(line: Line, width: float) -> Array:
    return strips(np.array([line]), np.array([width]))[0]


def length_text(start: Place, end: Place) -> str:
    x, y = flat.between(start, end)
    is_square = min(abs(x), abs(y)) < flat.ON
    return f"{show(math.hypot(x, y), 2)} m" + ("" if is_square else f" < {show(math.degrees(math.atan2(y, x)), 1)}°")


class Tool:
    label: ClassVar[str]
    key: ClassVar[str]
    """Members have the letters of their names."""
    hints: ClassVar[tuple[str, ...]]
    """Before the first point, and before each of the next."""
    template: ClassVar[str] = ""
    """What it draws, if that has settings."""

    def __init__(self, desk: Desk, templates: Templates) -> None:
        self.desk, self.templates = desk, templates
        self.points: list[Place] = []
        self._cursor: Place | None = None

    def take(self, points: list[Place]) -> list[Place]:
        """Act if these points are enough. Return those to go on from."""
        raise NotImplementedError

    def preview(self, points: list[Place]) -> Sketch:
        """The last point is the cursor's."""
        return Sketch(lines=[points], text=length_text(*points[-2:])) if len(points) > 1 else Sketch()

    @property
    def hint(self) -> str:
        return _(self.hints[min(len(self.points), len(self.hints) - 1)])

    def cancel(self) -> bool:
        """False if nothing was under way."""
        points, self.points = self.points, []
        return bool(points)

    def finish(self) -> None:
        """At Enter."""
        self.cancel()

    def turn(self) -> None:
        """At R."""

    def snapped(self, pointer: Pointer, last: Place | None = None) -> Snap:
        return self.desk.snaps.snap(pointer.at, pointer.reach, last or (self.points[-1] if self.points else None))

    def _add(self, point: Place) -> None:
        self.points = self.take([*self.points, point])

    def click(self, pointer: Pointer) -> None:
        self.desk.attempt(lambda: self._add(self.snapped(pointer).at))

    def double_click(self, pointer: Pointer) -> None:
        self.desk.attempt(self.finish)

    def drag(self, start: Pointer, end: Pointer) -> None:
        """As a click at each end, or one alone if the hand has only slipped."""
        is_first = not self.points
        self.click(start if is_first else end)
        if is_first and self.points:
            self.click(end)
            self.points = self.points if len(self.points) > 1 else []

    def typed(self, text: str) -> None:
        """Raises InputError."""
        self._add(self.desk.snaps.typed(text, self.points[-1] if self.points else None, self._cursor))

    def sketch(self, pointer: Pointer, pressed: Pointer | None) -> Sketch:
        points = self.points or ([self.snapped(pressed).at] if pressed else [])
        snap = self.snapped(pointer, points[-1] if points else None)
        self._cursor, drawn = snap.at, self.preview([*points, snap.at])
        return Sketch(drawn.outlines, drawn.lines, snap, drawn.text)


class ColumnTool(Tool):
    label, key, template = N_("Column"), "S", "columns"
    hints = (N_("Click where the column stands, or type X and Y or a crossing such as B2. R turns it."),)

    def take(self, points: list[Place]) -> list[Place]:
        column = self.templates.of("columns").replace(at=points[-1])
        self.desk.commit_plan(edits.with_column(self.desk.plan, column)[0])
        return []

    def turn(self) -> None:
        self.templates.choose("columns", edits.quarter_turned(self.templates.of("columns")))

    def preview(self, points: list[Place]) -> Sketch:
        column = self.templates.of("columns").replace(at=points[-1])
        return Sketch([column_outline(column, self.templates.shape("columns"))])


class WallTool(Tool):
    label, key, template = N_("Wall"), "P", "walls"
    hints = (
        N_("Click the start of its centre line, or type X and Y or a crossing such as B2."),
        N_("Click the next point, or type a length, @1 0 for a step, or 2<30 for a length and an angle. Esc ends."),
    )

    def take(self, points: list[Place]) -> list[Place]:
        if len(points) > 1:
            start, end = points
            plan = self.laid(self.templates.of(self.template).replace(start=start, end=end))
            self.desk.commit_plan(bays.divided(plan, (start, end)))
        return points[-1:]

    def laid(self, part: Any) -> Plan:
        in_basement = any(storey.basement for storey in self.desk.building.storeys[self.desk.storey :][:1])
        return edits.with_wall(self.desk.plan, part, in_basement=in_basement)[0]

    def width(self) -> float:
        return float(self.templates.of("walls").thickness / 1e3)

    def preview(self, points: list[Place]) -> Sketch:
        if len(points) < 2:
            return Sketch()
        return Sketch([_strip((points[0], points[1]), self.width())], text=length_text(*points))


class BeamTool(WallTool):
    label, key, template = N_("Beam"), "K", "beams"

    def laid(self, part: Any) -> Plan:
        return edits.with_beam(self.desk.plan, part)[0]

    def width(self) -> float:
        return float(getattr(self.templates.shape("beams"), "b", 250) / 1e3)


class _RectangleTool(Tool):
    hints = (
        N_("Click one corner, or type X and Y or a crossing such as B2."),
        N_("Click the opposite corner, or type the sizes along X and Y, such as 2x1.5."),
    )

    def typed(self, text: str) -> None:
        """Sizes go towards the cursor."""
        sizes = text.casefold().replace("×", "x").split("x")
        if not self.points or len(sizes) != 2:
            super().typed(text)
            return
        x, y = flat.between(self.points[0], self._cursor or self.points[0])
        across, up = map(read_number, sizes)
        self._add(flat.shifted(self.points[0], (-across if x < 0 else across, -up if y < 0 else up)))

    def preview(self, points: list[Place]) -> Sketch:
        if len(points) < 2:
            return Sketch()
        x, y = flat.between(*points)
        return Sketch([np.array(flat.rectangle(*points))], text=f"{show(abs(x), 2)} x {show(abs(y), 2)} m")


class CoreTool(_RectangleTool):
    label, key, template = N_("Core"), "U", "walls"
    hints = (
        N_("Click in a bay to fill it, or drag between two corners. R turns the open side."),
        N_("Click the opposite corner, or type the sizes along X and Y, such as 2x1.5."),
    )
    open_side: bays.OpenSide | None = "bottom"

    def _bay(self, pointer: Pointer) -> Line | None:
        """The one that a click would fill."""
        if self.points or pointer.adding or self.snapped(pointer).kind != "free":
            return None
        return bays.rectangular_bay(self.desk.plan, pointer.at)

    def click(self, pointer: Pointer) -> None:
        if corners := self._bay(pointer):
            self.desk.attempt(lambda: self.take(list(corners)))
        else:
            super().click(pointer)

    def drag(self, start: Pointer, end: Pointer) -> None:
        """It may start inside a bay, as for a lift's shaft."""
        if self._bay(start):
            self.points = [self.snapped(start).at]
            self.click(end)
            self.cancel()
        else:
            super().drag(start, end)

    def turn(self) -> None:
        order = (*bays.SIDES, None)
        self.open_side = order[(order.index(self.open_side) + 1) % len(order)]

    def take(self, points: list[Place]) -> list[Place]:
        if len(points) < 2:
            return points
        wall, beam = self.templates.of("walls"), self.templates.of("beams")
        self.desk.commit_plan(bays.with_core(self.desk.plan, (points[0], points[1]), wall, self.open_side, beam)[0])
        return []

    def preview(self, points: list[Place]) -> Sketch:
        if len(points) < 2:
            return Sketch()
        sides, width = zip(bays.SIDES, flat.sides(flat.rectangle(*points)), strict=True), self.templates.of("walls")
        legs = [_strip(line, width.thickness / 1e3) for side, line in sides if side != self.open_side]
        return Sketch(legs, text=super().preview(points).text)


class OpeningTool(_RectangleTool):
    label, key = N_("Opening"), "O"
    hints = (
        N_("Click one corner of an opening in a slab. Ctrl+click in an opening closes it."),
        N_("Click the opposite corner, or type the sizes along X and Y, such as 2x1.5."),
    )

    def click(self, pointer: Pointer) -> None:
        if pointer.adding and (plan := bays.without_opening(self.desk.plan, pointer.at)):
            self.desk.attempt(lambda: self.desk.commit_plan(plan))
        else:
            super().click(pointer)

    def take(self, points: list[Place]) -> list[Place]:
        if len(points) < 2:
            return points
        self.desk.commit_plan(bays.with_opening(self.desk.plan, flat.rectangle(*points)))
        return []


class SlabTool(Tool):
    label, key, template = N_("Slab"), "D", "slabs"
    hints = (
        N_("Click inside a bay to fill it, or on a beam or a crossing to start drawing corners."),
        N_("Click the next corner. The first corner again, or Enter, closes the slab."),
    )

    def click(self, pointer: Pointer) -> None:
        if self.points or pointer.adding or self.snapped(pointer).kind != "free":
            super().click(pointer)
        else:
            desk, like = self.desk, self.templates.of("slabs")
            desk.attempt(lambda: desk.commit_plan(bays.with_slab_in_bay(desk.plan, like, pointer.at)[0]))

    def snapped(self, pointer: Pointer, last: Place | None = None) -> Snap:
        if len(self.points) > 2 and math.dist(pointer.at, self.points[0]) <= pointer.reach:
            return Snap(self.points[0], "point")
        return super().snapped(pointer, last)

    def take(self, points: list[Place]) -> list[Place]:
        if len(points) > 1 and math.dist(points[0], points[-1]) < flat.ON:
            self.finish()
            return []
        return points

    def finish(self) -> None:
        if len(self.points) > 2:
            self.desk.commit_plan(bays.with_slab(self.desk.plan, self.templates.of("slabs"), tuple(self.points))[0])
        self.cancel()

    def preview(self, points: list[Place]) -> Sketch:
        return Sketch([np.array(points)], text=length_text(*points[-2:])) if len(points) > 1 else Sketch()


class BalconyTool(Tool):
    """Its two points are the ends of the edge, which has the balcony on its left."""

    label, key, template = N_("Balcony"), "B", "balconies"
    hints = (
        N_("Click the beam or wall that carries the balcony, or type its name, such as K2."),
        N_("Type its depth in m, or click its outer edge."),
    )

    def _edge(self, pointer: Pointer) -> Line | None:
        return self.desk.snaps.edge_at(pointer.at, 2 * pointer.reach)

    def _depth(self, pointer: Pointer) -> float:
        return stepped(abs(flat.aside((self.points[0], self.points[1]), pointer.at)))

    def _start(self, edge: Line | None, towards: Place) -> None:
        if edge is None:
            raise InputError(_("there is no beam or wall here"))
        self.points = list(bays.outward(self.desk.plan, edge, towards))

    def _hang(self, depth: float) -> None:
        edge, like = (self.points[0], self.points[1]), self.templates.of("balconies")
        self.desk.commit_plan(bays.with_balcony(self.desk.plan, like, edge, depth)[0])
        self.cancel()

    def click(self, pointer: Pointer) -> None:
        if self.points:
            self.desk.attempt(lambda: self._hang(self._depth(pointer)))
        else:
            self.desk.attempt(lambda: self._start(self._edge(pointer), pointer.at))

    def typed(self, text: str) -> None:
        if self.points:
            self._hang(read_number(text))
            return
        plan, name = self.desk.plan, text.strip()
        lines = {key: (part.start, part.end) for key, part in plan.beams.items()}
        lines |= {key: (part.start, part.end) for key, part in plan.walls.items()}
        self._start(lines.get(name) or lines.get(name.upper()), (0.0, 0.0))

    def sketch(self, pointer: Pointer, pressed: Pointer | None) -> Sketch:
        if not self.points:
            edge = self._edge(pointer)
            return Sketch([_strip(edge, pointer.reach)] if edge else [])
        outline = bays.balcony_outline((self.points[0], self.points[1]), self._depth(pointer))
        return Sketch([np.array(outline)], text=f"{show(self._depth(pointer), 2)} m")


class AxisTool(Tool):
    label, key = N_("Axis"), "A"
    hints = (
        N_("Click one end of the new axis, or type X and Y."),
        N_("Click its other end, or type a length, or 10<75 for a length and an angle."),
    )

    def take(self, points: list[Place]) -> list[Place]:
        if len(points) < 2:
            return points
        self.desk.commit(axis_edits.with_axis(self.desk.building, (points[0], points[1]))[0])
        return []


DRAWING_TOOLS = (ColumnTool, WallTool, CoreTool, BeamTool, SlabTool, BalconyTool, OpeningTool, AxisTool)
