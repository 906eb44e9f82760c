"""A drawing surface with zoom, pan, a read-out of the cursor's place, and export."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF, QWheelEvent
from PySide6.QtWidgets import QWidget

from kesit.core.formula import Array
from kesit.sheets.chart import INK
from kesit_desktop.appearance import on_screen
from kesit_desktop.plots.export import add_picture_actions

_FAR = 1e5  # Pixels; Qt's rasteriser slows to a halt on dashed lines much longer than this.


def pen(colour: str | QColor, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(on_screen(colour) if isinstance(colour, str) else colour, width, style)


def tinted(colour: str, alpha: int) -> QColor:
    tint = on_screen(colour)
    tint.setAlpha(alpha)
    return tint


def polygon(pixels: Array) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in pixels.tolist()])


class Canvas(QWidget):
    """World coordinates have y upwards. `margins` are pixels at the left, top, right and bottom."""

    margins = (20, 20, 20, 20)

    def __init__(self) -> None:
        super().__init__()
        self.world = (-1.0, -1.0, 1.0, 1.0)
        self.read_out = ""
        self._zoom, self._pan = 1.0, np.zeros(2)
        self._last: Array | None = None
        self.setMouseTracking(True)
        self.setMinimumSize(200, 180)
        add_picture_actions(self, self.reset_view)

    def draw(self, painter: QPainter) -> None:
        raise NotImplementedError

    def dragged(self, shift: Array, event: QMouseEvent) -> None:
        self._pan = self._pan + shift

    def hovered(self, pixel: Array) -> None:
        """Set `read_out` for the cursor's place."""

    def reset_view(self) -> None:
        self._zoom, self._pan = 1.0, np.zeros(2)
        self.update()

    def _room(self) -> QRectF:
        left, top, right, bottom = self.margins
        return QRectF(self.rect()).adjusted(left, top, -right, -bottom)

    @property
    def scale(self) -> float:
        left, bottom, right, top = self.world
        room, least = self._room(), 1e-6 * max(right - left, top - bottom, 1e-6)
        fit = min(room.width() / max(right - left, least), room.height() / max(top - bottom, least))
        return self._zoom * max(fit, 1e-12)

    def _origin(self) -> Array:
        left, bottom, right, top = self.world
        middle = self._room().center()
        return np.array([middle.x(), middle.y()]) + self._pan - self.scale * np.array([left + right, -bottom - top]) / 2

    def pixel_finder(self) -> Callable[[Array], Array]:
        """`to_pixels` for the present view, and quicker when it is called for many small things."""
        origin, scales = self._origin(), self.scale * np.array([1, -1])
        return lambda points: np.minimum(np.maximum(origin + scales * points, -_FAR), _FAR)

    def to_pixels(self, points: Array) -> Array:
        return self.pixel_finder()(np.asarray(points))

    def to_world(self, pixel: Array) -> Array:
        return (pixel - self._origin()) * (1, -1) / self.scale

    def label(self, painter: QPainter, pixel: Array, text: str, colour: str = INK, backed: bool = False) -> None:
        """Text centred on a pixel."""
        box = QRectF(painter.fontMetrics().boundingRect(text)).adjusted(-2, 0, 3, 0)
        box.moveCenter(QPointF(*pixel))
        if backed:
            backing = self.palette().base().color()
            backing.setAlpha(200)
            painter.fillRect(box, backing)
        painter.setPen(pen(colour))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def caption(self, painter: QPainter, text: str, at_top: bool = True) -> None:
        painter.setPen(pen(INK))
        edge = Qt.AlignmentFlag.AlignTop if at_top else Qt.AlignmentFlag.AlignBottom
        painter.drawText(self.rect().adjusted(6, 3, -6, -3), edge | Qt.TextFlag.TextWordWrap, text)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().base())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.draw(painter)
            self.caption(painter, self.read_out, at_top=False)

    @staticmethod
    def pixel_of(event: QMouseEvent | QWheelEvent) -> Array:
        return np.array([event.position().x(), event.position().y()])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._last = None if event.button() == Qt.MouseButton.RightButton else self.pixel_of(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel = self.pixel_of(event)
        if self._last is not None:
            shift, self._last = pixel - self._last, pixel
            self.dragged(shift, event)
        self.hovered(pixel)
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._last = None
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.reset_view()

    def leaveEvent(self, event: object) -> None:
        self.read_out = ""
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        pixel = self.pixel_of(event)
        fixed = self.to_world(pixel)
        self._zoom = min(max(self._zoom * 1.0015 ** event.angleDelta().y(), 0.3), 60.0)
        self._pan = self._pan + pixel - self.to_pixels(fixed)
        self.update()
