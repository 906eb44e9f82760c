"""The tools' icons, drawn in the colours of the theme."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap, QPolygonF

from kesit.sheets.chart import BLUE, INK
from kesit_desktop.appearance import on_screen
from kesit_desktop.plots.canvas import pen, tinted

_SIZE = 16
# By the tool's key: what is solid, what is tinted (each as x, y, width and height), and a line's corners.
_DRAWINGS: dict[str, tuple[list[tuple[float, ...]], list[tuple[float, ...]], list[tuple[float, float]]]] = {
    "V": ([], [], [(4, 1), (4, 13), (7, 10), (9, 15), (11, 14), (9, 9), (13, 9), (4, 1)]),
    "S": ([(4, 4, 8, 8)], [], []),
    "P": ([(0, 6, 16, 4)], [], []),
    "U": ([(1, 2, 14, 3), (1, 2, 3, 12), (12, 2, 3, 12)], [], []),
    "K": ([(0, 5, 3, 6), (13, 5, 3, 6)], [(3, 6.5, 10, 3)], []),
    "D": ([], [(1.5, 2.5, 13, 11)], []),
    "B": ([(0, 3, 16, 3)], [(2.5, 6.5, 11, 6)], []),
    "O": ([], [], [(2, 3), (14, 3), (14, 13), (2, 13), (2, 3), (14, 13), (2, 13), (14, 3)]),
    "A": ([], [], [(8, 16), (8, 9), (5, 8), (4, 5), (5, 2), (8, 1), (11, 2), (12, 5), (11, 8), (8, 9)]),
    "L": ([(4, 5, 3, 3), (9, 8, 3, 3)], [(1.5, 2.5, 13, 11)], []),
    "M": ([(0, 6, 4, 4)], [], [(5, 8), (15, 8), (11, 4), (15, 8), (11, 12)]),
    "T": ([(1, 2, 14, 3)], [(1.5, 5, 6.5, 4), (8, 5, 6.5, 4), (1.5, 9, 6.5, 4), (8, 9, 6.5, 4)], []),
}


def tool_icon(key: str) -> QIcon:
    picture = QPixmap(3 * _SIZE, 3 * _SIZE)
    picture.setDevicePixelRatio(3)
    picture.fill(Qt.GlobalColor.transparent)
    solid, shaded, line = _DRAWINGS[key]
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(INK))
        painter.drawPolyline(QPolygonF([QPointF(*corner) for corner in line]))
        painter.setBrush(tinted(BLUE, 70))
        for box in shaded:
            painter.drawRect(QRectF(*box))
        for box in solid:
            painter.fillRect(QRectF(*box), on_screen(INK))
    return QIcon(picture)
