"""A building as solids, projected by hand so that it needs no OpenGL.

It is seen from above, so the storeys are painted from the bottom up. Those that look alike share one picture.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPainterPath, QPixmap

from kesit.buildings.plans.drawn import DrawnPlan
from kesit.buildings.plans.edits import Part
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.sheets.chart import BLUE, GREY, PURPLE
from kesit_desktop.plots.canvas import pen, polygon, tinted
from kesit_desktop.plots.plan_overlay import Paint
from kesit_desktop.plots.plan_painter import draw_legend
from kesit_desktop.plots.surface_view import TurningCanvas

_CONCRETE = {"columns": "#B9C0C8", "walls": "#93A3B5", "beams": "#CDD2D8", "slabs": "#E4E9EE"}
_MOST_SOLIDS = 2500  # Of all the storeys that differ. Beyond it they are drawn as lines.
_MOST_LINES = 12_000


@dataclass(frozen=True)
class SolidStorey:
    drawn: DrawnPlan
    height: float
    paints: Mapping[str, Paint] = field(default_factory=dict)
    picked: Sequence[Part] = ()
    ringed: Sequence[Part] = ()


class SolidView(TurningCanvas):
    key_pressed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.azimuth, self.elevation = math.radians(28), math.radians(24)
        self.storeys: Sequence[SolidStorey] = ()
        self.current = 0
        self.legend: Sequence[tuple[str, str]] = ()
        self._picture, self._picture_key = QPixmap(), object()
        self.setToolTip(_("Drag, or use the arrow keys, to turn the view."))

    def turn(self, across: float, up: float) -> None:
        super().turn(across, up)
        self.elevation = max(self.elevation, math.radians(2))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if not event.isAccepted():
            self.key_pressed.emit(event)

    def _pixels(self, points: Array, z: float) -> Array:
        return self.to_pixels(self.project(np.column_stack((points, np.full(len(points), z))))[:, :2])

    def _colour(self, storey: SolidStorey, part: Part, picked: set[Part]) -> QColor:
        paint = None if part.kind == "slabs" else storey.paints.get(part.name)
        if part in storey.ringed:
            return QColor(PURPLE)
        return QColor(paint.colour if paint else "#56B4E9" if part in picked else _CONCRETE[part.kind])

    def _sides(self, painter: QPainter, solids: Sequence[tuple[Array, float, float, QColor]]) -> None:
        """Those that face the viewer, the farthest first. A solid is an outline, its bottom, its top and its colour."""
        towards, faces = self.project(np.eye(3))[:2, 2], []
        for outline, bottom, top, colour in solids:
            low = self._pixels(outline, bottom)
            high, following = low - (0, (top - bottom) * self.scale * math.cos(self.elevation)), np.roll(outline, -1, 0)
            edges = following - outline
            sense = np.sign(np.sum(outline[:, 0] * edges[:, 1] - outline[:, 1] * edges[:, 0]))
            normals = sense * edges[:, ::-1] * (1, -1) / np.maximum(np.hypot(*edges.T), 1e-9)[:, None]
            for n in np.flatnonzero(normals @ towards > 0).tolist():
                k, shade = (n + 1) % len(outline), 118 + int(16 * normals[n] @ (0.9, 0.4))
                corners = np.array([low[n], low[k], high[k], high[n]])
                faces.append((float((outline[n] + following[n]) @ towards), corners, colour.darker(shade)))
        for _nearness, corners, colour in sorted(faces, key=lambda face: face[0]):
            painter.setBrush(colour)
            painter.drawPolygon(polygon(corners))

    def _solids(self, painter: QPainter, storey: SolidStorey) -> None:
        drawn, top, picked = storey.drawn, storey.height, set(storey.picked)
        solids: dict[str, list[tuple[Array, float, float, QColor]]] = {kind: [] for kind in _CONCRETE}
        for part, outline in zip(drawn.parts, drawn.outlines, strict=True):
            depth = drawn.beam_depths[part.name] if part.kind == "beams" else top
            if part.kind == "slabs":
                depth = drawn.plan.slabs[part.name].thickness / 1e3
            solids[part.kind].append((outline, top - depth, top, self._colour(storey, part, picked)))
        painter.setPen(pen(QColor(40, 48, 58, 110), 0.6))
        self._sides(painter, solids["columns"] + solids["walls"])
        self._sides(painter, solids["beams"])
        slabs = list(zip(drawn.plan.slabs.values(), solids["slabs"], strict=True))
        self._sides(painter, [solid for slab, solid in slabs if slab.free_edges])
        for slab, (_outline, _bottom, _top, colour) in slabs:
            path = QPainterPath()
            for loop in (slab.outline, *slab.openings):
                path.addPolygon(polygon(self._pixels(np.array(loop), top)))
                path.closeSubpath()
            colour.setAlpha(90 if storey.paints else 235)  # A result shows through.
            painter.setBrush(colour)
            painter.drawPath(path)
        for outline, _bottom, _top, colour in solids["beams"] + solids["walls"] + solids["columns"]:
            painter.setBrush(colour)
            painter.drawPolygon(polygon(self._pixels(outline, top)))

    def _lines(self, painter: QPainter, storey: SolidStorey, every: int) -> None:
        """Of a very large building, only every so many members."""
        drawn, picked, groups = storey.drawn, set(storey.picked), dict[str, list[int]]()
        for number in range(0, len(drawn.parts) - len(drawn.plan.slabs), every):
            is_plain = not storey.paints and drawn.parts[number] not in picked
            colour = GREY if is_plain else self._colour(storey, drawn.parts[number], picked).name()
            groups.setdefault(colour, []).append(number)
        for colour, numbers in groups.items():
            is_beam = np.array([drawn.parts[number].kind == "beams" for number in numbers])[:, None]
            first, second = (np.array([drawn.outlines[number][k] for number in numbers]) for k in (0, 2))
            ends = np.where(is_beam, self._pixels(second, storey.height), self._pixels(first, 0.0))
            painter.setPen(pen(colour))
            lines = np.hstack((self._pixels(first, storey.height), ends)).tolist()
            painter.drawLines([QLineF(*line) for line in lines])

    def _blank(self, box: QRectF) -> QPixmap:
        picture = QPixmap((box.size() * self.devicePixelRatioF()).toSize())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(Qt.GlobalColor.transparent)
        return picture

    def _paint(self, painter: QPainter, ground: Array, levels: Array) -> None:
        unlike = [each for n, each in enumerate(self.storeys) if each not in self.storeys[:n]]
        count, rise = sum(len(each.drawn.parts) for each in unlike), self.scale * math.cos(self.elevation)
        base, shown, picture, box = self._pixels(ground, 0.0), None, QPixmap(), QRectF()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tinted(GREY, 40))
        painter.drawPolygon(polygon(base))
        for number, storey in enumerate(self.storeys):
            lift = levels[number] * rise
            whole = polygon(base).boundingRect().adjusted(-2, -2 - storey.height * rise, 2, 2)
            wanted = QRectF(whole.intersected(QRectF(self.rect()).translated(0, lift)).toAlignedRect())
            if wanted.isEmpty():
                continue
            if storey != shown or not box.contains(wanted):
                shown, box, picture = storey, wanted, self._blank(wanted)
                with QPainter(picture) as own:
                    own.translate(-box.topLeft())
                    if count > _MOST_SOLIDS:
                        self._lines(own, storey, 1 + count // _MOST_LINES)
                    else:
                        own.setRenderHint(QPainter.RenderHint.Antialiasing)
                        self._solids(own, storey)
            painter.drawPixmap(box.topLeft() - QPointF(0, lift), picture)
            if number == self.current:
                painter.setPen(pen(BLUE, 1.5, Qt.PenStyle.DashLine))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawPolygon(polygon(self._pixels(ground, levels[number + 1])))

    def draw(self, painter: QPainter) -> None:
        corners = np.concatenate([np.zeros((0, 2)), *(each.drawn.boxes.reshape(-1, 2) for each in self.storeys)])
        if not len(corners):
            return
        (left, bottom), (right, top) = corners.min(axis=0) - 0.5, corners.max(axis=0) + 0.5
        levels = np.cumsum([0.0, *(each.height for each in self.storeys)])
        seen = self.project(np.array(list(product((left, right), (bottom, top), levels[[0, -1]]))))[:, :2]
        self.world = (*seen.min(axis=0), *seen.max(axis=0))
        key = self.storeys, self.current, self.size(), self.palette().cacheKey(), self._pixels(np.eye(2), 1).tolist()
        if key != self._picture_key:
            self._picture, self._picture_key = self._blank(QRectF(self.rect())), key
            with QPainter(self._picture) as own:
                own.setRenderHint(QPainter.RenderHint.Antialiasing)
                self._paint(own, np.array([(left, bottom), (right, bottom), (right, top), (left, top)]), levels)
        painter.drawPixmap(0, 0, self._picture)
        draw_legend(self, painter, self.legend)
