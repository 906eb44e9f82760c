"""The N-Mx-My surface, projected by hand so that it needs no OpenGL."""

import math
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter

from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.sheets.chart import BLUE, GREEN, INK, RED
from kesit_desktop.plots.canvas import Canvas, pen, polygon, tinted


@dataclass(frozen=True, eq=False)
class Surface:
    """Mx, My and N: of a grid of levels by angles, and of the loads."""

    grid: Array
    loads: Array
    carried: list[bool]


class TurningCanvas(Canvas):
    """An axonometric view with z up, turned by dragging or by the arrow keys. Shift-dragging pans."""

    def __init__(self) -> None:
        super().__init__()
        self.azimuth, self.elevation = math.radians(-125), math.radians(22)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def project(self, points: Array) -> Array:
        """Across, up, and towards the viewer."""
        sa, ca, se, ce = (f(angle) for angle in (self.azimuth, self.elevation) for f in (math.sin, math.cos))
        return points @ np.array([[ca, -sa, 0], [sa * se, ca * se, ce], [-sa * ce, -ca * ce, se]]).T

    def turn(self, across: float, up: float) -> None:
        self.azimuth += across
        self.elevation = min(max(self.elevation + up, -math.pi / 2), math.pi / 2)
        self.update()

    def dragged(self, shift: Array, event: QMouseEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier or event.buttons() & Qt.MouseButton.MiddleButton:
            super().dragged(shift, event)
        else:
            self.turn(*(shift * 0.01))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        turns = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
        if turn := turns.get(Qt.Key(event.key())):
            self.turn(0.1 * turn[0], 0.1 * turn[1])
        else:
            super().keyPressEvent(event)


class SurfaceView(TurningCanvas):
    def __init__(self) -> None:
        super().__init__()
        self.surface: Surface | None = None
        self.world = (-1.35, -1.3, 1.35, 1.45)
        self.setToolTip(_("Drag, or use the arrow keys, to turn the view."))

    def show_surface(self, surface: Surface) -> None:
        self.surface = surface
        self.update()

    def _seen(self, points: Array) -> Array:
        """Pixels, and nearness. Each axis is scaled to the surface's extent along it."""
        assert self.surface is not None
        low, high = self.surface.grid.min(axis=(0, 1)), self.surface.grid.max(axis=(0, 1))
        seen = self.project((points - (low + high) / 2) / np.maximum((high - low) / 2, 1e-9) * (0.9, 0.9, 1.1))
        return np.concatenate((self.to_pixels(seen[..., :2]), seen[..., 2:]), axis=-1)

    def hovered(self, pixel: Array) -> None:
        if self.surface is not None:
            points = np.vstack((self.surface.loads, self.surface.grid.reshape(-1, 3)))
            seen = self._seen(points)
            distance = np.hypot(*(seen[:, :2] - pixel).T)
            Mx, My, N = points[(distance - 3 * seen[:, 2]).argmin()]
            text = f"N = {show(N, 0)} kN; Mx = {show(Mx, 1)} kNm; My = {show(My, 1)} kNm"
            self.read_out = text if distance.min() < 15 else ""

    def draw(self, painter: QPainter) -> None:
        if self.surface is None:
            return
        grid = self._seen(self.surface.grid)
        turned = np.roll(grid, -1, axis=1)
        quads = np.stack((grid[:-1], turned[:-1], turned[1:], grid[1:]), axis=2).reshape(-1, 4, 3)
        nearness = quads[:, :, 2].mean(axis=1)
        for index in nearness.argsort():
            front = (nearness[index] + 1) / 2
            painter.setPen(pen(tinted(BLUE, int(np.clip(20 + 130 * front, 0, 255))), 0.7))
            painter.setBrush(tinted(BLUE, 22))
            painter.drawPolygon(polygon(quads[index, :, :2]))
        self._draw_axes(painter)
        painter.setPen(Qt.PenStyle.NoPen)
        for (x, y, _nearness), carried in zip(self._seen(self.surface.loads), self.surface.carried, strict=True):
            painter.setBrush(tinted(GREEN if carried else RED, 255))
            if carried:
                painter.drawEllipse(QPointF(x, y), 4.5, 4.5)
            else:
                painter.drawPolygon(polygon(np.array([(x, y - 6), (x - 5.5, y + 4), (x + 5.5, y + 4)])))
        self.caption(painter, f"● {_('Adequate')}   ▲ {_('Inadequate')}")

    def _draw_axes(self, painter: QPainter) -> None:
        assert self.surface is not None
        high = self.surface.grid.max(axis=(0, 1))
        origin = self._seen(np.zeros(3))[:2]
        for axis, (name, unit) in enumerate((("Mx", "kNm"), ("My", "kNm"), ("N", "kN"))):
            direction = np.eye(3)[axis] * high
            end = self._seen(direction * (1.12 if axis == 2 else 1.3))[:2]
            painter.setPen(pen(INK))
            painter.drawLine(QLineF(*origin, *end))
            text = f"{name} ≤ {show(high[axis], 0)} {unit}"
            self.label(painter, end + np.array([0, -9 if end[1] < origin[1] else 9]), text, backed=True)
