"""The frame's drawing, projected by hand so that it needs no OpenGL, in which nodes, members and markers are picked."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPixmap

from kesit.buildings.anatomy import Anatomy
from kesit.core.errors import InputError
from kesit.core.formula import Array, Flags
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.frames.diagrams import UNITS, diagram_size, force_names, force_values
from kesit.frames.layout import NEAR, Layout, lay_out
from kesit.frames.model import Frame
from kesit.sheets.chart import GREY, INK, ORANGE, PURPLE, RED
from kesit_desktop.plots.canvas import Canvas, pen, tinted
from kesit_desktop.plots.frame_overlay import FrameOverlay
from kesit_desktop.plots.frame_painter import MANY, FramePainter, legend_places
from kesit_desktop.plots.frame_scene import Scene, anatomy_scene, deformed_scene, diagram_scene, loads_scene
from kesit_desktop.plots.sight import in_sight
from kesit_desktop.plots.surface_view import TurningCanvas

# For each view: the axis along which it looks, its azimuth and its elevation in degrees.
VIEWS = {"XZ": (1, 0, 0), "YZ": (0, -90, 0), "XY": (2, 0, 90), "3D": (None, 28, 24)}
_REACH = 8  # Pixels within which the cursor is on something


@dataclass(frozen=True)
class Picked:
    nodes: tuple[str, ...] = ()
    members: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.nodes or self.members)

    def toggled(self, other: "Picked") -> "Picked":
        pairs = ((self.nodes, other.nodes), (self.members, other.members))
        return Picked(*(tuple(n for n in (*a, *b) if n in only) for a, b in pairs for only in [{*a} ^ {*b}]))


class FrameView(TurningCanvas):
    """`showing` is "model", "loads", "deformed" or the name of a force. `cut` keeps one plane of a flat view."""

    margins = (26, 34, 26, 30)
    picked_changed = Signal()
    row_chosen = Signal(int)
    delete_asked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.frame_layout: Layout = lay_out(Frame())
        self.overlay, self.picked = FrameOverlay(), Picked()
        self.outlines: Mapping[str, Array] = {}
        self.view, self.showing, self.named = "XZ", "model", False
        self.cut: float | None = None
        self._scene, self._seen, self._seen_nodes = Scene(), np.zeros(0, dtype=bool), np.zeros(0, dtype=bool)
        self._picture, self._picture_key, self._version = QPixmap(), object(), 0
        self._corners: Array = np.zeros((1, 3))
        self._border = 1.0
        self.find_anatomy: Callable[[], Anatomy] | None = None
        self._pressed: Array | None = None
        self._box: Array | None = None
        self.setToolTip(
            _("Click to select; Ctrl+click adds; Ctrl+drag selects all in a box. Drag to pan, scroll to zoom.")
        )
        self.look("XZ")

    def look(self, view: str) -> None:
        self.view = view
        self.azimuth, self.elevation = map(math.radians, VIEWS[view][1:])
        self.reset_view()

    def rebuild(self) -> None:
        """After any of the attributes has changed."""
        layout, overlay, axis = self.frame_layout, self.overlay, VIEWS[self.view][0]
        if len(layout.xyz):
            self._corners = np.array(list(product(*zip(layout.xyz.min(axis=0), layout.xyz.max(axis=0), strict=True))))
            self._border = max(diagram_size(layout), 0.1) if len(layout.length) else 1.0
        self._seen_nodes = np.ones(len(layout.xyz), dtype=bool)
        if axis is not None and self.cut is not None:
            self._seen_nodes = np.abs(layout.xyz[:, axis] - self.cut) <= NEAR
        seen = self._seen = self._seen_nodes[layout.ends[:, 0]] & self._seen_nodes[layout.ends[:, 1]]
        if self.view == "XY" and self.cut is not None:  # A plan also has the columns under its floor.
            seen |= layout.is_steep & (np.abs(layout.xyz[layout.ends, 2].max(axis=1) - self.cut) <= NEAR)
        self._scene = Scene()
        if self.showing == "kinds":
            self._scene = self._kinds_scene(seen)
        elif len(seen) and self.showing == "loads" and overlay.loading:
            self._scene = loads_scene(layout, overlay.loading, seen, self._seen_nodes)
        elif len(seen) and self.showing == "deformed" and (overlay.response or overlay.motion is not None):
            self._scene = deformed_scene(layout, overlay, seen)
        elif overlay.response and overlay.forces and self.showing in force_names(layout.frame.plane):
            self._scene = diagram_scene(overlay.response, self.showing, seen)
        self._version += 1
        self.update()

    def _kinds_scene(self, seen: Flags) -> Scene:
        try:
            return anatomy_scene(self.find_anatomy(), seen) if self.find_anatomy else Scene()
        except InputError as error:
            return Scene(caption=error.reason)

    def _legend(self) -> Sequence[tuple[str, str]]:
        return self._scene.legend or self.overlay.legend

    def pick(self, picked: Picked) -> None:
        self.picked = picked
        self.update()
        self.picked_changed.emit()

    def _caption(self) -> str:
        return ". ".join(filter(None, (self.overlay.caption, self._scene.caption)))

    def _room(self) -> QRectF:
        room = super()._room()
        if self._legend():
            room.setTop(max(room.top(), legend_places(self, self._caption(), self._legend())[1]))
        return room

    def pixels(self, points: Array) -> Array:
        flat = self.project(self._corners)[:, :2]
        self.world = (*(flat.min(axis=0) - self._border), *(flat.max(axis=0) + self._border))
        return self.to_pixels(self.project(points.reshape(-1, 3))[:, :2]).reshape(*points.shape[:-1], 2)

    def _marker_pixels(self) -> Array:
        layout, markers = self.frame_layout, self.overlay.markers
        members = np.array([layout.member_index[marker.member] for marker in markers], dtype=np.intp)
        ends = layout.xyz[layout.ends] if self._scene.moved is None else self._scene.moved
        share = np.array([(0.12, 0.88)[each.end] if each.share is None else each.share for each in markers])[:, None]
        pixels = self.pixels(ends[members, 0] * (1 - share) + ends[members, 1] * share)
        return np.where(self._seen[members, None], pixels, -100.0)

    def _paint_frame(self, painter: QPainter) -> None:
        layout, overlay, members = self.frame_layout, self.overlay, np.flatnonzero(self._seen)
        paint, sticks = FramePainter(self, painter, self.pixels, len(members) > MANY), layout.xyz[layout.ends]
        paint.lines(sticks[members], GREY if self._scene.dimmed else INK, 0.8 if self._scene.dimmed else 1.3)
        paint.member_details(layout, members)
        if self.view == "XY" and self.cut is not None and len(members):
            paint.column_outlines(layout, members[layout.is_steep[members]], self.outlines)
        else:
            paint.supports(layout, self._seen_nodes)
        if self.showing == "model" and self.view != "XY" and self._seen_nodes.sum() <= MANY:
            paint.dots(self.pixels(layout.xyz[self._seen_nodes]), 1.6, tinted(INK, 255))
        self._point_out(paint, Picked(tuple(overlay.nodes), tuple(overlay.members)), RED if overlay.faulty else PURPLE)
        # Members at several depths lie over each other, which leaves each less room.
        flat = layout.frame.plane or self.cut is not None
        paint.scene(self._scene, self.scale * self._border * (4 if flat else 1.3))
        if self.named:
            nodes = np.flatnonzero(self._seen_nodes)
            paint.texts(self.pixels(sticks[members].mean(axis=1)), (layout.member_names[k] for k in members), INK)
            paint.texts(
                self.pixels(layout.xyz[nodes]) + np.array([16, -9]), (layout.node_names[k] for k in nodes), GREY
            )
        for marker, pixel in zip(overlay.markers, self._marker_pixels(), strict=True):
            paint.marker(pixel, 7 if marker.chosen else 4.5, marker.colour, 2 if marker.chosen else 0.6)
        paint.compass(self.project(np.eye(3))[:, :2])
        paint.legend(self._legend(), legend_places(self, self._caption(), self._legend())[0])
        self.caption(painter, self._caption())

    def _point_out(self, paint: FramePainter, parts: Picked, colour: str) -> None:
        layout = self.frame_layout
        members = [layout.member_index[name] for name in parts.members if name in layout.member_index]
        nodes = [layout.node_index[name] for name in parts.nodes if name in layout.node_index]
        paint.lines(layout.xyz[layout.ends[members]], tinted(colour, 170), 6)
        nodes += layout.ends[members, 1][layout.is_steep[members]].tolist() if self.view == "XY" else []
        paint.dots(self.pixels(layout.xyz[nodes]), 7, tinted(colour, 90), colour, 2)

    def draw(self, painter: QPainter) -> None:
        # The picture is kept, so that moving the cursor and picking cost nothing however large the frame is.
        ratio = self.devicePixelRatioF()
        key = self._version, self.size(), ratio, self.palette().cacheKey(), self.pixels(np.eye(4, 3)).tolist()
        if key != self._picture_key:
            self._picture, self._picture_key = QPixmap(self.size() * ratio), key
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(self.palette().base().color())
            with QPainter(self._picture) as own:
                own.setFont(self.font())
                self._paint_frame(own)
        painter.drawPixmap(0, 0, self._picture)
        self._point_out(FramePainter(self, painter, self.pixels, len(self.picked.members) > MANY), self.picked, ORANGE)
        if self._box is not None:
            painter.setPen(pen(INK, 1, Qt.PenStyle.DashLine))
            painter.setBrush(tinted(ORANGE, 30))
            painter.drawRect(QRectF(QPointF(*self._box[0]), QPointF(*self._box[1])))

    def _marker_at(self, pixel: Array) -> int | None:
        distance = np.hypot(*(self._marker_pixels() - pixel).T)
        return int(distance.argmin()) if distance.min(initial=np.inf) <= _REACH else None

    def _under(self, pixel: Array) -> tuple[Picked, float]:
        """The node or the member at a pixel, and the share of the member's length."""
        layout = self.frame_layout
        nodes = self.pixels(layout.xyz)
        distance = np.where(self._seen_nodes, np.hypot(*(nodes - pixel).T), np.inf)
        if distance.min(initial=np.inf) <= _REACH - 3:
            return Picked(nodes=(layout.node_names[distance.argmin()],)), 0.0
        start, run = nodes[layout.ends[:, 0]], nodes[layout.ends[:, 1]] - nodes[layout.ends[:, 0]]
        share = np.clip(((pixel - start) * run).sum(axis=1) / np.maximum((run**2).sum(axis=1), 1e-9), 0, 1)
        distance = np.hypot(*(start + run * share[:, None] - pixel).T) - 3 * (np.abs(run).sum(axis=1) < 1)
        distance[~self._seen] = np.inf
        if distance.min(initial=np.inf) > _REACH:
            return Picked(), 0.0
        return Picked(members=(layout.member_names[distance.argmin()],)), float(share[distance.argmin()])

    def _within(self, box: Array) -> Picked:
        layout, nodes = self.frame_layout, self.pixels(self.frame_layout.xyz)
        inside: Flags = np.all((nodes >= box.min(axis=0)) & (nodes <= box.max(axis=0)), axis=1)
        members = np.flatnonzero(inside[layout.ends].all(axis=1) & self._seen)
        points = np.flatnonzero(inside & self._seen_nodes)
        if (axis := VIEWS[self.view][0]) is not None:
            members, points = in_sight(layout, members, points, along=axis, cut=self.cut is not None)
        return Picked(tuple(layout.node_names[k] for k in points), tuple(layout.member_names[k] for k in members))

    def hovered(self, pixel: Array) -> None:
        layout, response = self.frame_layout, self.overlay.response if self.overlay.forces else None
        (under, share), marker = self._under(pixel), self._marker_at(pixel)
        parts = [*under.nodes, *under.members]
        if marker is not None:
            parts = [self.overlay.markers[marker].text]
        elif under.nodes:
            node = layout.node_index[under.nodes[0]]
            parts.append("(" + "; ".join(show(round(value, 3)) for value in layout.xyz[node]) + ") m")
            moved = zip("xyz", response.displacements[node] if response else (), strict=False)
            parts += [f"u{axis} = {show(1e3 * value, 2)} mm" for axis, value in moved]
        elif under.members:
            index = layout.member_index[under.members[0]]
            s = float(np.clip(share * layout.length[index], 1e-9, layout.length[index]))
            parts += [layout.frame.members[under.members[0]].section, f"s = {show(s, 2)} m"]
            if response:
                forces = response.at(np.array([index]), np.array([s])).forces[0]
                for name in force_names(layout.frame.plane):
                    parts.append(
                        f"{name} = {show(float(force_values(response, forces, index, name)), 2)} {UNITS[name]}"
                    )
        self.read_out = "   ".join(parts)

    def turn(self, across: float, up: float) -> None:
        if self.view == "3D":
            super().turn(across, up)

    def dragged(self, shift: Array, event: QMouseEvent) -> None:
        if self._pressed is not None and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._box = np.array([self._pressed, self.pixel_of(event)])
        elif self.view == "3D":
            super().dragged(shift, event)
        else:
            Canvas.dragged(self, shift, event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._pressed = self.pixel_of(event) if event.button() == Qt.MouseButton.LeftButton else None

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        pixel, pressed, box, self._pressed, self._box = self.pixel_of(event), self._pressed, self._box, None, None
        if pressed is not None and np.abs(pixel - pressed).max() <= 3:
            self._clicked(pixel, bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier))
        elif box is not None:
            self.pick(self._within(box))

    def _clicked(self, pixel: Array, adding: bool) -> None:
        under, marker = self._under(pixel)[0], self._marker_at(pixel)
        if marker is None:
            row = next((self.overlay.rows.get(name) for name in under.members), None)
            self.pick(self.picked.toggled(under) if adding else under)
        else:
            row = self.overlay.markers[marker].row
        if row is not None:
            self.row_chosen.emit(row)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self.delete_asked.emit()
        elif event.key() == Qt.Key.Key_Escape:
            self.pick(Picked())
        else:
            super().keyPressEvent(event)
