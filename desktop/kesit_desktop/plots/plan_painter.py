"""Paints one storey's plan: its members at their true size, with their names and a result's colours."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QTransform

from kesit.buildings.plans.building import Place, Plan, Roof
from kesit.buildings.plans.drawn import DrawnPlan
from kesit.buildings.plans.edits import Part
from kesit.buildings.plans.printed_names import PrintedNames
from kesit.buildings.plans.typed_sizes import size_text
from kesit.core.formula import Array
from kesit.core.numbers import show
from kesit.sections.shapes import Circle, Rectangle
from kesit.sheets.chart import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED
from kesit_desktop.appearance import is_dark, on_screen
from kesit_desktop.plots.canvas import Canvas, pen, polygon, tinted
from kesit_desktop.plots.plan_axes import upright
from kesit_desktop.plots.plan_overlay import Addition, Mark, Paint

ADDED = "#7A2BE2"
"""The edge of what a scheme adds."""
MANY = 3000
"""With more parts than this in view, they are drawn as lines and dots."""
_NAMED = 600
_READ_OUT = 120  # Pixels
_FILLS = {  # Light, then dark
    "columns": ("#3A4450", "#C9D1DA"),
    "walls": ("#66727F", "#9AA6B2"),
    "beams": ("#DDE2E8", "#4A515B"),
    "slabs": ("#F1F6FB", "#272D35"),
}


def fill_of(kind: str) -> QColor:
    return QColor(_FILLS[kind][is_dark()])


@dataclass(frozen=True, eq=False)
class PlanScene:
    """One storey, and what is shown on it."""

    drawn: DrawnPlan = field(default_factory=lambda: DrawnPlan(Plan(), {}))
    names: PrintedNames | None = None
    storey: int = 0
    below: DrawnPlan | None = None
    """The plan under it, if that is another."""
    roof: Roof | None = None
    """Its loads, if it is the roof and has its own."""
    paints: Mapping[str, Paint] = field(default_factory=dict)
    """By the names in the plan."""
    legend: Sequence[tuple[str, str]] = ()
    additions: Mapping[str, Addition] = field(default_factory=dict)
    """By the names in the plan, where a new wall has one of its own."""
    faulty: Sequence[Part] = ()
    faults: Sequence[Place] = ()
    underlay: Array = field(default_factory=lambda: np.zeros((0, 4)))
    """A row for each line of a drawing."""

    def name_of(self, part: Part) -> str:
        return self.names.of(self.storey, part.name) if self.names else part.name

    def paint_of(self, part: Part) -> Paint | None:
        return None if part.kind == "slabs" else self.paints.get(part.name)

    def size_of(self, part: Part) -> str:
        """In cm, as on drawings."""
        value = getattr(self.drawn.plan, part.kind)[part.name]
        if part.kind == "slabs":
            return (
                f"h={show(value.thickness / 10)}  q={show(round(self.roof.live if self.roof else value.live_load, 2))}"
            )
        if part.kind == "walls":
            return f"{show(value.thickness / 10)}x{show(100 * np.hypot(*np.subtract(value.end, value.start)), 0)}"
        section = self.drawn.sections.get(value.section)
        is_plain = section and isinstance(section.shape, Rectangle | Circle)
        return size_text(section.shape) if is_plain else value.section[:12]  # type: ignore[arg-type, union-attr]


class PlanPainter:
    def __init__(self, canvas: Canvas, painter: QPainter, scene: PlanScene) -> None:
        self._painter, self._scene, self._drawn = painter, scene, scene.drawn
        self._pixels, self._scale = canvas.pixel_finder(), canvas.scale
        (left, top), (right, bottom) = canvas.to_world(np.array([(0, 0), (canvas.width(), canvas.height())]))
        self._view = (left, bottom), (right, top)
        self._seen = self._drawn.touching(*self._view).tolist()
        self._taken: list[QRectF] = []
        self._marked: list[QRectF] = []

    def _of_kind(self, kind: str) -> list[int]:
        return [number for number in self._seen if self._drawn.parts[number].kind == kind]

    def _outline(self, outline: Array) -> None:
        self._painter.drawPolygon(polygon(self._pixels(outline)))

    def slabs(self) -> None:
        painter, numbers = self._painter, self._of_kind("slabs")
        for number in numbers if len(self._seen) <= MANY else ():
            slab, path = self._drawn.plan.slabs[self._drawn.parts[number].name], QPainterPath()
            loops = [self._pixels(np.array(loop)) for loop in (slab.outline, *slab.openings)]
            for loop in loops:
                path.addPolygon(polygon(loop))
                path.closeSubpath()
            painter.setPen(pen(GREY))
            painter.setBrush(fill_of("slabs"))
            painter.drawPath(path)
            if slab.free_edges:
                painter.fillPath(path, QBrush(tinted(BLUE, 50), Qt.BrushStyle.BDiagPattern))
            for loop in loops[1:]:
                painter.drawLines([QLineF(*loop[n], *loop[(n + len(loop) // 2) % len(loop)]) for n in (0, 1)])

    def underlay(self) -> None:
        lines = self._scene.underlay.reshape(-1, 2, 2)
        lines = lines[((lines.max(axis=1) >= self._view[0]) & (lines.min(axis=1) <= self._view[1])).all(axis=1)]
        lines = lines[
            self._scale * np.ptp(lines, axis=1).max(axis=1) > (len(lines) > MANY)
        ]  # Of many, those of a pixel
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(lines) <= MANY)
        self._painter.setPen(pen(tinted(GREEN, 150), 0))
        self._painter.drawLines([QLineF(*line) for line in self._pixels(lines).reshape(-1, 4).tolist()])
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def members(self) -> None:
        if len(self._seen) > MANY:
            self._roughly(self._seen)
            return
        self._painter.setPen(pen(tinted(INK, 170), 0.8))
        self._filled("beams")
        self._infills()
        self._below()
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._filled("walls")
        self._additions()
        self._painter.setPen(pen(INK, 0.8))
        self._filled("columns")

    def _additions(self) -> None:
        """Under the columns, so that the old section shows inside its jacket."""
        for each in self._scene.additions.values():
            self._painter.setPen(pen(ADDED, 5 if each.is_thin else 2.5))
            self._painter.setBrush(QColor(each.colour) if each.colour else fill_of("walls"))
            self._outline(each.corners)

    def _filled(self, kind: str) -> None:
        plain = fill_of(kind)
        for number in self._of_kind(kind):
            paint = self._scene.paint_of(self._drawn.parts[number])
            self._painter.setBrush(QColor(paint.colour) if paint else plain)
            self._outline(self._drawn.outlines[number])

    def _infills(self) -> None:
        if not self._scene.paints and not (self._scene.roof and not self._scene.roof.line_load):
            beams = (self._drawn.plan.beams[self._drawn.parts[number].name] for number in self._of_kind("beams"))
            lines = np.array([(beam.start, beam.end) for beam in beams if beam.line_load]).reshape(-1, 2, 2)
            self._painter.setPen(pen(tinted(ORANGE, 200), 2, Qt.PenStyle.DotLine))
            self._painter.drawLines([QLineF(*line) for line in self._pixels(lines).reshape(-1, 4).tolist()])

    def _below(self) -> None:
        """The columns and walls that this storey stands on."""
        if (below := self._scene.below) and len(numbers := below.touching(*self._view)) <= MANY:
            self._painter.setPen(pen(GREY, 1, Qt.PenStyle.DashLine))
            self._painter.setBrush(Qt.BrushStyle.NoBrush)
            for number in numbers:
                if below.parts[number].kind in ("columns", "walls"):
                    self._outline(below.outlines[number])

    def _roughly(self, numbers: Sequence[int], colour: str = "") -> None:
        """Each part as the diagonal of its box, which Qt draws by the thousand."""
        groups: dict[tuple[str, bool], list[int]] = {}
        for number in numbers:
            part = self._drawn.parts[number]
            paint, is_beam = self._scene.paint_of(part), part.kind == "beams"
            if part.kind != "slabs":
                own = colour or (paint.colour if paint else GREY if is_beam else INK)
                groups.setdefault((own, not is_beam), []).append(number)
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for (own, stands), group in sorted(groups.items(), key=lambda item: item[0][1]):
            ends = self._pixels(np.array([self._drawn.outlines[number][:3:2] for number in group]))
            self._painter.setPen(pen(own, 2 if stands else 1))
            self._painter.drawLines([QLineF(*line) for line in ends.reshape(-1, 4).tolist()])
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def halo(self, parts: Iterable[Part]) -> None:
        """Under members that have a result's colours, among which no outline would stand out."""
        numbers = {self._drawn.numbers.get(part, -1) for part in parts if part.kind != "slabs"}.intersection(self._seen)
        self._painter.setPen(pen(tinted(INK, 90), 11))
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        for number in numbers if len(numbers) <= MANY else ():
            self._outline(self._drawn.outlines[number])

    def point_out(self, parts: Iterable[Part], colour: str, fill: int = 70) -> None:
        numbers = sorted({self._drawn.numbers.get(part, -1) for part in parts}.intersection(self._seen), reverse=True)
        if len(numbers) > MANY:
            self._roughly(numbers, colour)
            return
        for number in numbers:
            is_slab = self._drawn.parts[number].kind == "slabs"
            self._painter.setPen(pen(colour, 2.2))
            self._painter.setBrush(tinted(colour, fill // 4 if is_slab else fill))
            self._outline(self._drawn.outlines[number])

    def rings(self, places: Iterable[Place], colour: str) -> None:
        self._painter.setPen(pen(colour, 2.2))
        self._painter.setBrush(tinted(colour, 35))
        for place in places:
            self._painter.drawEllipse(QPointF(*self._pixels(np.array(place))), 15, 15)

    def _clear_of_marks(self, room: QRectF) -> QPointF:
        """The shortest step down, up or aside that takes a text out from under the marks."""
        steps = [QPointF()]
        for mark in filter(room.intersects, self._marked):
            steps += [QPointF(0, mark.bottom() - room.top() + 1), QPointF(0, mark.top() - room.bottom() - 1)]
            steps += [QPointF(mark.right() - room.left() + 1, 0), QPointF(mark.left() - room.right() - 1, 0)]
        free = (step for step in steps if not any(map(room.translated(step).intersects, self._marked)))
        return min(free, key=QPointF.manhattanLength, default=QPointF())

    def _text(self, centre: QPointF, lines: Sequence[str], colour: str, angle: float = 0.0) -> bool:
        """Unless another text is there."""
        painter, text = self._painter, "\n".join(lines)
        box = QRectF(painter.fontMetrics().boundingRect(0, 0, 0, 0, Qt.AlignmentFlag.AlignCenter, text))
        box.moveCenter(QPointF())
        room = QTransform().rotate(angle).mapRect(box.adjusted(0, 2, 0, -2)).translated(centre)
        step = self._clear_of_marks(room)
        room.translate(step)
        painter.save()
        painter.translate(centre + step)
        painter.rotate(angle)
        if is_free := not any(map(room.intersects, self._taken)):
            self._taken.append(room)
            painter.setPen(pen(colour))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
        painter.restore()
        return is_free

    def names(self, marks: Sequence[Mark] = ()) -> None:
        """A result's value takes the place of the size. What has no room is left out."""
        self._marked = [_room_of(mark, self._pixels(np.array(mark.at))) for mark in marks if mark.text]
        replaced = self._name_new_walls()
        for number in self._seen if len(self._seen) <= _NAMED else ():
            part = self._drawn.parts[number]
            if part.kind == "beams" and part.name in replaced:
                continue
            added = None if part.kind == "slabs" else self._scene.additions.get(part.name)
            paint = self._scene.paint_of(part)
            pixels = self._pixels(added.corners if added else self._drawn.outlines[number])
            name = self._scene.name_of(part)[:16]
            detail = paint.text if paint else "" if self._scene.paints else self._scene.size_of(part)
            choices = [[name, detail], [detail if paint else name]] if detail else [[name]]
            if added:
                choices.insert(0, [name, detail or added.text])
            place = {"columns": self._beside, "slabs": self._inside}.get(part.kind, self._along)
            any(place(number, pixels, lines) for lines in choices)

    def _name_new_walls(self) -> set[str]:
        """Returns the names in the plan of what they replace."""
        names, replaced = self._scene.names, set[str]()
        for wall in (each for each in self._scene.additions.values() if each.replaces):
            assert names is not None
            pixels, name = self._pixels(wall.corners), names(wall.member)
            any(self._along(None, pixels, lines) for lines in ([name, wall.text], [name]))
            replaced.update(part[1] for part in map(names.part, wall.replaces) if part)
        return replaced

    def _width(self, lines: Sequence[str]) -> int:
        return max(map(self._painter.fontMetrics().horizontalAdvance, lines))

    def _beside(self, _number: int, pixels: Array, lines: Sequence[str]) -> bool:
        width, height = self._width(lines), len(lines) * self._painter.fontMetrics().height()
        if width > 1.6 * self._scale:
            return False
        return self._text(QPointF(pixels[:, 0].max() + 2 + width / 2, pixels[:, 1].max() + height / 2 - 2), lines, INK)

    def _along(self, number: int | None, pixels: Array, lines: Sequence[str]) -> bool:
        line, text = QLineF(*(pixels[0] + pixels[3]) / 2, *(pixels[1] + pixels[2]) / 2), "  ".join(lines)
        if self._width([text]) + 0.4 * self._scale > line.length():
            return False
        angle, lift = upright(line), (np.hypot(*(pixels[0] - pixels[3])) + self._painter.fontMetrics().height()) / 2
        above = QPointF(np.sin(np.radians(angle)), -np.cos(np.radians(angle))) * float(lift)
        is_wall = number is None or self._drawn.parts[number].kind == "walls"
        colour = INK if self._scene.paints or is_wall else _muted()
        return any(self._text(line.center() + side, [text], colour, angle) for side in (above, -above))

    def _inside(self, number: int, pixels: Array, lines: Sequence[str]) -> bool:
        width, height = np.ptp(pixels, axis=0)
        if self._width(lines) + 12 > width or (len(lines) + 0.5) * self._painter.fontMetrics().height() > height:
            return False
        surface = self._drawn.surface(number)
        if not surface.is_valid:
            return False
        spot = surface.centroid if surface.contains(surface.centroid) else surface.representative_point()
        return self._text(QPointF(*self._pixels(np.array([spot.x, spot.y]))), lines, BLUE)


def _room_of(mark: Mark, pixel: Array) -> QRectF:
    """What `draw_marks` covers with a centre and its name."""
    return QRectF(pixel[0] - (8 if mark.kind == "mass" else 36), pixel[1] - 8, 44, 16)


def draw_marks(canvas: Canvas, painter: QPainter, marks: Sequence[Mark]) -> None:
    """The centre of mass is named on its right and that of rigidity on its left, since they often coincide."""
    for mark in marks:
        pixel = canvas.to_pixels(np.array(mark.at))
        at, colour = QPointF(*pixel), {"mass": RED, "rigidity": GREEN, "node": PURPLE}[mark.kind]
        box = QRectF(at.x() - 6, at.y() - 6, 12, 12)
        painter.setPen(pen(colour, 1.8))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if mark.kind == "node":
            painter.drawEllipse(at, 15, 15)
        elif mark.kind == "mass":
            painter.drawEllipse(box)
            painter.setBrush(on_screen(colour))
            for start in (0, 180):
                painter.drawPie(box, 16 * start, 16 * 90)
        else:
            painter.drawRect(box.adjusted(1, 1, -1, -1))
            painter.drawLines([QLineF(at + step, at - step) for step in (QPointF(9, 0), QPointF(0, 9))])
        if mark.text:
            canvas.label(painter, pixel + np.array([22 if mark.kind == "mass" else -23, 0]), mark.text, colour, True)


def _muted() -> str:
    return "#B4BAC2" if is_dark() else "#555555"


def draw_legend(canvas: Canvas, painter: QPainter, legend: Sequence[tuple[str, str]]) -> None:
    """Along the lower edge, from the right. What has no room beside the read-out goes in the line above."""
    metrics = painter.fontMetrics()
    right, top = canvas.width() - 2, canvas.height() - metrics.height() - 3
    for colour, text in reversed(legend):
        width = metrics.horizontalAdvance(text) + 26
        if right - width < _READ_OUT and right < canvas.width() - 2:
            right, top = canvas.width() - 2, top - metrics.height()
        right -= width
        painter.fillRect(QRectF(right - 3, top, width + 3, metrics.height()), canvas.palette().base())
        painter.fillRect(QRectF(right, top + 2, 12, metrics.height() - 4), QColor(colour))
        painter.setPen(pen(INK))
        painter.drawText(QPointF(right + 16, top + metrics.ascent()), text)
