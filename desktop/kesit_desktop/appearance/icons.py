"""The window's icons: Lucide's set, and the parts of a building drawn in the same stroke."""

from functools import cache
from importlib.resources import files
from io import BytesIO
from zipfile import ZipFile

import lucide
from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QGuiApplication, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QMessageBox

from kesit_desktop.appearance.tokens import ICON_SIZE, theme

_SOLID = 'fill="currentColor"'
_SHADED = 'fill="currentColor" fill-opacity=".25"'
# On Lucide's grid of 24 units
_OWN = {
    "section": '<rect x="4" y="2" width="16" height="20" rx="1"/>'
    '<path stroke-width="3" d="M9 7h.01M15 7h.01M9 12h.01M15 12h.01M9 17h.01M15 17h.01"/>',
    "member": f'<path d="M4 3h16M4 21h16"/><path {_SHADED} d="M9 3h6v18H9z"/>',
    "portal-frame": '<path d="M5 21V4h14v17M5 12h14M2 21h6M16 21h6"/>',
    "column": f'<path d="M12 2v3M12 19v3M2 12h3M19 12h3"/><path {_SOLID} d="M8 8h8v8H8z"/>',
    "wall": f'<path {_SOLID} d="M2 10h20v4H2z"/>',
    "core": f'<path {_SOLID} d="M3 4h18v16h-2V6H5v14H3z"/>',
    "beam": f'<path {_SOLID} d="M2 8h3v8H2zM19 8h3v8h-3z"/><path d="M5 10h14M5 14h14"/>',
    "slab": f'<rect {_SHADED} x="3" y="4" width="18" height="16" rx="1"/>',
    "balcony": f'<path d="M2 6h20"/><path {_SHADED} d="M5 6h14v11H5z"/>',
    "opening": '<path d="M3 4h18v16H3zM3 4l18 16M21 4L3 20"/>',
    "axis": '<circle cx="12" cy="7" r="5"/><path d="M12 12v4M12 20v2"/>',
}
_FRAME = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="currentColor" stroke-width="2" '
    'stroke-linecap="round" stroke-linejoin="round">{}</svg>'
)


@cache
def _library() -> ZipFile:
    return ZipFile(BytesIO(files(lucide).joinpath("lucide.zip").read_bytes()))


def _picture(name: str, colour: str, size: int, ratio: float) -> QPixmap:
    drawing = _FRAME.format(_OWN[name]) if name in _OWN else _library().read(f"{name}.svg").decode()
    picture = QPixmap(round(size * ratio), round(size * ratio))
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        QSvgRenderer(QByteArray(drawing.replace("currentColor", colour).encode())).render(painter)
    picture.setDevicePixelRatio(ratio)
    return picture


@cache
def _icon(name: str, colour: str, disabled: str, size: int) -> QIcon:
    made = QIcon()
    for ratio in {screen.devicePixelRatio() for screen in QGuiApplication.screens()} | {2.0}:
        picture = _picture(name, colour, size, ratio)
        made.addPixmap(picture, QIcon.Mode.Normal)
        made.addPixmap(picture, QIcon.Mode.Selected)
        made.addPixmap(_picture(name, disabled, size, ratio), QIcon.Mode.Disabled)
    return made


def icon(name: str, colour: str | None = None, size: int = ICON_SIZE) -> QIcon:
    """By its name at lucide.dev or in `_OWN`, drawn anew for each screen's scale."""
    return _icon(name, colour or theme().muted, theme().disabled, size)


def verdict_icon(ok: bool | None, size: int = ICON_SIZE) -> QIcon:
    """Each verdict has a shape of its own, so colour is never its only sign."""
    if ok is None:
        return icon("triangle-alert", theme().caution, size)
    return icon("circle-check", theme().passes, size) if ok else icon("octagon-x", theme().error, size)


def restyle_message(box: QMessageBox) -> None:
    """Put our icon in the place of Qt's."""
    name, colour = {
        QMessageBox.Icon.Critical: ("octagon-x", theme().error),
        QMessageBox.Icon.Warning: ("triangle-alert", theme().caution),
        QMessageBox.Icon.Question: ("circle-question-mark", theme().link),
    }.get(box.icon(), ("info", theme().link))
    box.setIconPixmap(_picture(name, colour, 2 * ICON_SIZE, box.devicePixelRatioF()))
