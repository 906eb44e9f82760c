"""Painting a frame and a scene on a canvas."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from kesit.core.formula import Array, Flags, Indices
from kesit.frames.layout import Layout
from kesit.sheets.chart import BLUE, GREEN, GREY, INK, RED
from kesit_desktop.plots.canvas import Canvas, pen, polygon, tinted
from kesit_desktop.plots.frame_scene import Scene
from kesit_desktop.plots.zone_signs import zone_corners

MANY = 1200  # Above this many members, lines are one pixel wide and unsmoothed, which Qt draws ten times as fast.
_ROOMY = 60  # Pixels; a member this long has room for all its values.
_TEXT_CELL = 5  # Pixels


def legend_places(canvas: Canvas, caption: str, entries: Iterable[tuple[str, str]]) -> tuple[Array, int]:
    """The left middle of each entry, in lines under the caption; and the height that caption and legend take."""
    metrics, room = canvas.fontMetrics(), canvas.rect().adjusted(6, 3, -6, -3)
    bottom = room.top() + metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, caption).height()
    places, x, line = [], room.right(), metrics.height() + 2
    for _colour, text in entries:
        width = 16 + metrics.horizontalAdvance(text)
        if x + width > room.right():
            x, bottom = room.left(), bottom + line
        places.append((x, bottom - line / 2 + 2))
        x += width + 12
    return np.array(places), bottom


class FramePainter:
    def __init__(self, canvas: Canvas, painter: QPainter, pixels: Callable[[Array], Array], hurried: bool) -> None:
        self.canvas, self.painter, self.pixels, self.hurried = canvas, painter, pixels, hurried
        self._written = np.zeros((canvas.width() // _TEXT_CELL + 1, canvas.height() // _TEXT_CELL + 1), dtype=bool)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, not hurried)

    def flat_lines(self, lines: Array, colour: str | QColor, width: float = 1.0) -> None:
        x1, y1, x2, y2 = lines.reshape(-1, 4).T
        across = (np.maximum(x1, x2) >= 0) & (np.minimum(x1, x2) <= self.canvas.width())
        down = (np.maximum(y1, y2) >= 0) & (np.minimum(y1, y2) <= self.canvas.height())
        lines = lines[across & down & (np.abs(x2 - x1) + np.abs(y2 - y1) > 0.05)]
        if len(lines):
            stroke = pen(colour, 0 if self.hurried and len(lines) > 200 else width)
            stroke.setCapStyle(Qt.PenCapStyle.RoundCap if width < 4 else Qt.PenCapStyle.FlatCap)
            self.painter.setPen(stroke)
            batch = PrimitiveArray(QLineF, 4)  # Hands Qt the numbers without a Python object for each line.
            batch.resize(len(lines))
            batch.ndarray()[:] = lines.reshape(-1, 4)
            self.painter.drawLines(*batch.drawargs())

    def lines(self, lines: Array, colour: str | QColor, width: float = 1.0, arrows: bool = False) -> None:
        flat = self.pixels(lines)
        if arrows:
            back = flat[:, 0] - flat[:, 1]
            length = np.linalg.norm(back, axis=1, keepdims=True)
            back *= np.minimum(3 + 2.5 * width, length / 2) / np.maximum(length, 1e-9)
            barbs = (flat[:, 1] + back + side * back[:, ::-1] * (0.4, -0.4) for side in (1, -1))
            flat = np.vstack((flat, *(np.stack((barb, flat[:, 1]), axis=1) for barb in barbs)))
        self.flat_lines(flat, colour, width)

    def dots(self, pixels: Array, radius: float, fill: QColor, edge: str = INK, width: float = 1.0) -> None:
        self.painter.setPen(pen(edge, width))
        self.painter.setBrush(fill)
        for x, y in pixels.tolist():
            self.painter.drawEllipse(QPointF(x, y), radius, radius)

    def marker(self, pixel: Array, radius: float, colour: str, width: float) -> None:
        if (corners := zone_corners(colour)) is None:
            self.dots(pixel[None], radius, QColor(colour), INK, width)
            return
        self.painter.setPen(pen(INK, width))
        self.painter.setBrush(QColor(colour))
        self.painter.drawPolygon(polygon(pixel + radius * corners))

    def texts(self, pixels: Array, texts: Iterable[str], colour: str, apart: float = 0) -> None:
        """`apart` is the further room in pixels that each keeps round itself."""
        metrics = self.painter.fontMetrics()
        for pixel, text in zip(pixels, texts, strict=True):
            if not (0 < pixel[0] < self.canvas.width() and 0 < pixel[1] < self.canvas.height()):
                continue
            half = np.array([metrics.horizontalAdvance(text) / 2, metrics.height() / 2 - 2]) + apart
            (left, top), (right, bottom) = (
                np.maximum((pixel + side * half) // _TEXT_CELL, 0).astype(int) for side in (-1, 1)
            )
            if not (room := self._written[left : right + 1, top : bottom + 1]).any():
                room[:] = True
                self.canvas.label(self.painter, pixel, text, colour, backed=True)

    def scene(self, scene: Scene, member_pixels: float) -> None:
        """Where members are short on the screen, fewer values are written, so that the lines stay in sight."""
        for lines, colour, width, arrows in scene.strokes:
            self.lines(lines, colour, width, arrows)
        for places, texts, colour in scene.texts:
            self.texts(self.pixels(places), texts, colour, max(_ROOMY - member_pixels, 0) / 1.5)
        for text, places in scene.side_labels:
            pixels = self.pixels(places)
            aside = self.painter.fontMetrics().horizontalAdvance(text) / 2 + 8
            self.texts(pixels[[pixels[:, 0].argmin()]] - (aside, 0), [text], INK)

    def supports(self, layout: Layout, seen_nodes: Flags) -> None:
        self.painter.setPen(pen(GREEN))
        self.painter.setBrush(tinted(GREEN, 110))
        nodes = np.flatnonzero(seen_nodes & layout.held.any(axis=1))
        for (x, y), held in zip(self.pixels(layout.xyz[nodes]).tolist(), layout.held[nodes], strict=True):
            if held[[0, 2, 4]].all():
                self.painter.drawRect(QRectF(x - 6, y, 12, 5))
            elif held[[0, 2]].all():
                self.painter.drawPolygon(polygon(np.array([(x, y), (x - 6, y + 9), (x + 6, y + 9)])))
            else:
                self.painter.drawEllipse(QPointF(x, y + 5), 4.5, 4.5)

    def member_details(self, layout: Layout, members: Indices) -> None:
        """Rigid ends and releases."""
        rigid, hinged = [], []
        for index in members.tolist():
            member = layout.frame.members[layout.member_names[index]]
            if member.releases or member.rigid_i or member.rigid_j:
                for end, (length, sign) in enumerate(((member.rigid_i, 1), (member.rigid_j, -1))):
                    node, inwards = layout.xyz[layout.ends[index, end]], sign * layout.direction[index]
                    rigid.append((node, node + inwards * length))
                    if any(release[0] == "ij"[end] for release in member.releases):
                        hinged.append(node + inwards * (length + 0.06 * layout.length[index]))
        self.lines(np.array(rigid).reshape(-1, 2, 3), GREY, 4.5)
        self.dots(self.pixels(np.array(hinged).reshape(-1, 3)), 3.0, self.canvas.palette().base().color())

    def column_outlines(self, layout: Layout, columns: Indices, outlines: Mapping[str, Array]) -> None:
        """Each column's section at its top, as it is turned."""
        members = [layout.frame.members[name] for name in layout.member_names]
        axes = layout.axes(layout.turns(np.array([member.angle for member in members])))
        self.painter.setPen(pen(BLUE))
        self.painter.setBrush(tinted(BLUE, 130))
        for index in columns.tolist():
            if (outline := outlines.get(members[index].section)) is not None:
                top = layout.xyz[layout.ends[index, int(layout.direction[index, 2] > 0)]]
                self.painter.drawPolygon(polygon(self.pixels(top + outline @ axes[index, :0:-1])))

    def compass(self, towards: Array) -> None:
        """`towards` holds the global axes' directions on the screen, with y upwards."""
        origin = np.array([self.canvas.width() - 44.0, self.canvas.height() - 34.0])
        for name, colour, direction in zip("XYZ", (RED, GREEN, BLUE), towards * (1, -1), strict=True):
            if np.hypot(*direction) > 0.1:
                self.flat_lines(np.array([[origin, origin + 20 * direction]]), colour, 1.5)
                self.canvas.label(
                    self.painter, origin + 20 * direction + 8 * direction / np.hypot(*direction), name, colour
                )

    def legend(self, entries: Iterable[tuple[str, str]], places: Array) -> None:
        metrics = self.painter.fontMetrics()
        for (colour, text), (x, y) in zip(entries, places, strict=True):
            self.marker(np.array([x + 6, y]), 4.5, colour, 1.0)
            self.painter.setPen(pen(INK))
            self.painter.drawText(QPointF(x + 16, y + metrics.capHeight() / 2), text)
