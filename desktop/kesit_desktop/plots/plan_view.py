"""The plan on the screen. It pans and zooms, and tells the tool in hand what the pointer does."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPixmap

from kesit.buildings.plans import axis_edits
from kesit.buildings.plans.building import Axis, Place
from kesit.buildings.plans.edits import Part
from kesit.buildings.plans.snaps import Snap
from kesit.core.formula import Array
from kesit.core.numbers import show
from kesit.sheets.chart import BLUE, INK, ORANGE, PURPLE, RED, SKY
from kesit_desktop.plots.canvas import Canvas, pen, polygon, tinted
from kesit_desktop.plots.plan_axes import TO_BUBBLE, TO_DIMENSION, AxisMarks
from kesit_desktop.plots.plan_overlay import Mark
from kesit_desktop.plots.plan_painter import PlanPainter, PlanScene, draw_legend, draw_marks

_REACH, _CLICK = 9, 4  # Pixels within which the cursor is on something, and within which a drag is a click
_MOST_RINGS = 60
_SEEN_WITHOUT_RING = 40  # Pixels. A longer part is found by its outline, and a ring would cover its name.
_LEGEND_IN_A_LINE = 3
_PANS = {Qt.Key.Key_Left: (1, 0), Qt.Key.Key_Right: (-1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}
_ZOOMS = {Qt.Key.Key_Asterisk: 1.3, Qt.Key.Key_Slash: 1 / 1.3}


class Pointer(NamedTuple):
    at: Place
    reach: float
    """What is this near, in m, is under it."""
    adding: bool = False
    """Ctrl or Shift is held."""
    bubble: str | None = None
    """The axis whose bubble it is on."""


@dataclass(frozen=True, eq=False)
class Sketch:
    """What a tool would do at the pointer's place."""

    outlines: Sequence[Array] = ()
    lines: Sequence[Sequence[Place]] = ()
    snap: Snap | None = None
    text: str = ""


class PlanTool(Protocol):
    def click(self, pointer: Pointer) -> None: ...
    def double_click(self, pointer: Pointer) -> None: ...
    def drag(self, start: Pointer, end: Pointer) -> None: ...
    def sketch(self, pointer: Pointer, pressed: Pointer | None) -> Sketch: ...


class PlanView(Canvas):
    margins = (72, 86, 56, 46)
    dimension_clicked = Signal(object)
    key_pressed = Signal(object)
    used = Signal()
    """The tool has had a click or a drag."""

    def __init__(self) -> None:
        super().__init__()
        self.scene, self.title, self.note = PlanScene(), "", ""
        self.picked: Sequence[Part] = ()
        self.ringed: Sequence[Part] = ()
        self.marks: Sequence[Mark] = ()
        self.picked_axis = ""
        self.is_compact = False
        """Beside a result's table and plots, the plan wastes no room round itself."""
        self.tool: PlanTool | None = None
        self.pointer: Pointer | None = None
        self._axes: Mapping[str, Axis] = {}
        self._families: list[dict[str, float]] = []
        self._sketch, self._picture, self._picture_key = Sketch(), QPixmap(), object()
        self._axis_marks: tuple[object, AxisMarks | None] = None, None
        self._pressed: tuple[Array, Pointer] | None = None
        self._is_dragging = self._space_held = False
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_scene(self, scene: PlanScene, axes: Mapping[str, Axis], *, other: bool) -> None:
        """The view is fitted to `other` buildings. For an edit or another storey it only widens, if it must."""
        self.scene = scene
        left, top, right, bottom = PlanView.margins
        second_line = self.fontMetrics().height() if len(scene.legend) > _LEGEND_IN_A_LINE else 0
        saved = TO_BUBBLE - TO_DIMENSION if self.is_compact else 0
        self.margins = left - saved, top - saved, right, bottom + second_line
        if axes != self._axes:
            self._axes, self._families = axes, axis_edits.families(axes)
        if other:
            self.reset_view()
        elif self._zoom == 1:
            self.world = self._extent(np.reshape(self.world, (2, 2)))
        self.update()

    def _extent(self, *more: Array) -> tuple[float, float, float, float]:
        ends = np.array([axis_edits.line_of(axis) for axis in self._axes.values()])
        boxes = self.scene.drawn.boxes if self.scene.drawn.parts else self.scene.underlay
        points = np.concatenate([each.reshape(-1, 2) for each in (ends, boxes, *more)])
        if not len(points):
            return 0.0, 0.0, 15.0, 10.0
        (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        return left, bottom, max(right, left + 3), max(top, bottom + 3)

    def reset_view(self) -> None:
        self.world = self._extent()
        super().reset_view()

    def bring_into_view(self, place: Place) -> None:
        """Near enough to read the names there."""
        if self.scale < 12:
            self._zoom *= 25 / self.scale
        pixel = self.to_pixels(np.array(place))
        if not self.rect().adjusted(20, 20, -20, -20).contains(*map(int, pixel)):
            self._pan = self._pan + self.scale * (self.to_world(self._middle()) - place) * (1, -1)
        self.update()

    def _middle(self) -> Array:
        return np.array([self.width(), self.height()]) / 2

    def _view_key(self) -> object:
        return self.size(), self.margins, self.world, self._zoom, self._pan.tolist(), self._axes

    @property
    def axis_marks(self) -> AxisMarks:
        key, marks = self._axis_marks
        if marks is None or key != self._view_key():
            marks = AxisMarks(
                self, self._axes, self._families, top=self.fontMetrics().height() + 8, compact=self.is_compact
            )
            self._axis_marks = self._view_key(), marks
        return marks

    def _paint_plan(self, painter: QPainter) -> None:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.88)
        painter.setFont(font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint, drawn = PlanPainter(self, painter, self.scene), self.scene.drawn
        paint.slabs()
        paint.underlay()
        self.axis_marks.draw_lines(painter)
        paint.halo(self.picked if self.scene.paints else ())
        paint.members()
        paint.point_out(self.scene.faulty, RED)
        paint.rings(self.scene.faults, RED)
        paint.point_out(self.picked, INK if self.scene.paints else SKY, 0 if self.scene.paints else 200)
        paint.point_out(self.ringed, PURPLE, 0)
        ringed = [drawn.numbers[part] for part in self.ringed[:_MOST_RINGS] if part in drawn.numbers]
        spans = self.scale * (drawn.boxes[:, 2:] - drawn.boxes[:, :2]).max(axis=1) if ringed else []
        paint.rings((tuple(drawn.centres[each]) for each in ringed if spans[each] < _SEEN_WITHOUT_RING), PURPLE)
        paint.names(self.marks)
        painter.setFont(self.font())
        self.axis_marks.draw_heads(painter, self.picked_axis)
        draw_legend(self, painter, self.scene.legend)

    def draw(self, painter: QPainter) -> None:
        # The picture is kept, so that moving the cursor costs nothing however large the plan is.
        ratio = self.devicePixelRatioF()
        shown = self.scene, self.picked, self.ringed, self.picked_axis, tuple(self.marks)
        key = shown, ratio, self.palette().cacheKey(), self._view_key()
        if key != self._picture_key:
            self._picture, self._picture_key = QPixmap(self.size() * ratio), key
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(self.palette().base().color())
            with QPainter(self._picture) as own:
                self._paint_plan(own)
        painter.drawPixmap(0, 0, self._picture)
        draw_marks(self, painter, self.marks)
        self._draw_sketch(painter)
        self._draw_heading(painter)

    def _draw_heading(self, painter: QPainter) -> None:
        strip, metrics = QRectF(0, 0, self.width(), self.fontMetrics().height() + 5), self.fontMetrics()
        painter.fillRect(strip, self.palette().base())
        room = strip.adjusted(6, 3, -6, 0)
        painter.setPen(pen(INK))
        title = metrics.elidedText(self.title, Qt.TextElideMode.ElideRight, int(room.width()))
        painter.drawText(room, Qt.AlignmentFlag.AlignLeft, title)
        if metrics.horizontalAdvance(title + self.note) + 20 < room.width():
            painter.drawText(room, Qt.AlignmentFlag.AlignRight, self.note)

    def _draw_sketch(self, painter: QPainter) -> None:
        sketch = self._sketch
        painter.setPen(pen(BLUE, 1.4))
        painter.setBrush(tinted(BLUE, 45))
        for outline in sketch.outlines:
            painter.drawPolygon(polygon(self.to_pixels(outline)))
        painter.setPen(pen(BLUE, 1.4, Qt.PenStyle.DashLine))
        for line in sketch.lines:
            painter.drawPolyline(polygon(self.to_pixels(np.array(line))))
        if sketch.snap:
            x, y = self.to_pixels(np.array(sketch.snap.at))
            painter.setPen(pen(ORANGE, 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            if sketch.snap.kind == "point":
                painter.drawRect(QRectF(x - 6, y - 6, 12, 12))
            elif sketch.snap.kind == "middle":
                painter.drawPolygon(polygon(np.array([(x - 7, y + 5), (x + 7, y + 5), (x, y - 7)])))
            elif sketch.snap.kind == "line":
                painter.drawLines([QLineF(x - 5, y - side, x + 5, y + side) for side in (5, -5)])
            else:
                painter.drawEllipse(QPointF(x, y), 2, 2)
        if sketch.text and self.pointer:
            half = painter.fontMetrics().horizontalAdvance(sketch.text) / 2
            x, y = self.to_pixels(np.array(self.pointer.at))
            self.label(painter, np.array([min(x + 16 + half, self.width() - half - 6), y - 16]), sketch.text, INK, True)

    def _pointer(self, event: QMouseEvent) -> Pointer:
        pixel, keys = self.pixel_of(event), Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
        x, y = self.to_world(pixel).tolist()
        return Pointer((x, y), _REACH / self.scale, bool(event.modifiers() & keys), self.axis_marks.bubble_at(pixel))

    def sketch_again(self) -> None:
        pressed = self._pressed[1] if self._pressed and self._is_dragging else None
        self._sketch = self.tool.sketch(self.pointer, pressed) if self.tool and self.pointer else Sketch()
        if self.pointer:
            x, y = self._sketch.snap.at if self._sketch.snap else self.pointer.at
            self.read_out = f"X {show(x, 2)}   Y {show(y, 2)}"
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self._space_held:
            self._pressed, self._is_dragging = (self.pixel_of(event), self._pointer(event)), False
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        pixel, self.pointer = self.pixel_of(event), self._pointer(event)
        if self._pressed and np.abs(pixel - self._pressed[0]).max() > _CLICK:
            self._is_dragging = True
        on_head = self.pointer.bubble or self.axis_marks.dimension_at(pixel)
        self.setCursor(Qt.CursorShape.PointingHandCursor if on_head else Qt.CursorShape.CrossCursor)
        self.sketch_again()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        pixel, pressed, self._pressed, self.pointer = self.pixel_of(event), self._pressed, None, self._pointer(event)
        if pressed is None or self.tool is None:
            return
        if np.abs(pixel - pressed[0]).max() > _CLICK:
            self.tool.drag(pressed[1], self.pointer)
        elif not self.pointer.bubble and (dimension := self.axis_marks.dimension_at(pixel)):
            self.dimension_clicked.emit(dimension)
        else:
            self.tool.click(self.pointer)
        self.sketch_again()
        self.used.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.tool:
            self.tool.double_click(self._pointer(event))
            self.sketch_again()
            self.used.emit()
        else:
            super().mouseDoubleClickEvent(event)

    def drop_sketch(self) -> None:
        self._sketch = Sketch()
        self.update()

    def leaveEvent(self, event: object) -> None:
        self.drop_sketch()
        super().leaveEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key == Qt.Key.Key_Space:
            self._space_held = True
        elif key == Qt.Key.Key_Home:
            self.reset_view()
        elif key in _PANS:
            self._pan = self._pan + 60 * np.array(_PANS[key])
        elif key in _ZOOMS:
            factor = min(max(self._zoom * _ZOOMS[key], 0.3), 60.0) / self._zoom
            self._zoom, self._pan = self._zoom * factor, self._pan * factor
        else:
            self.key_pressed.emit(event)
        self.update()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_held = False
        super().focusOutEvent(event)
