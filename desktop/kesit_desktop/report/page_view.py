"""The pages of a PDF, one under another. Only those in view are turned into pixels."""

from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QColor, QImage, QKeyEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from kesit.core.i18n import _
from kesit_desktop.appearance import tokens

_ZOOM_STEP, _LEAST_ZOOM, _GREATEST_ZOOM = 1.25, 0.4, 5.0
_KEPT_IMAGES = 6
_SCROLL_STEP = 40


def rgb_image(pixels: bytes, width: int, height: int) -> QImage:
    return QImage(pixels, width, height, 3 * width, QImage.Format.Format_RGB888).copy()


class PageView(QAbstractScrollArea):
    """At a zoom of 1 each page is as wide as the view. Ctrl and the wheel, or + and −, zoom; 0 goes back."""

    page_changed = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        # Always there, or its coming would change the pages' width and so the need for it.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.pdf: bytes | None = None
        self._sizes: list[tuple[float, float]] = []
        self._tops = [0]
        self._zoom, self._width = 1.0, 1
        self._images: dict[int, QImage] = {}
        for bar in (self.verticalScrollBar(), self.horizontalScrollBar()):
            bar.setSingleStep(_SCROLL_STEP)
        self.verticalScrollBar().valueChanged.connect(lambda: self.page_changed.emit(self.current_page))

    @property
    def page_count(self) -> int:
        return len(self._sizes)

    @property
    def current_page(self) -> int:
        bar = self.verticalScrollBar()
        at_end = 0 < bar.maximum() == bar.value()
        return self._page_at(bar.value() + (self.viewport().height() if at_end else tokens.WIDE))

    @property
    def page_counter(self) -> str:
        return f"{_('Page')} {self.current_page + 1} / {self.page_count}" if self.page_count else ""

    def _page_at(self, y: int) -> int:
        return max(min(bisect_right(self._tops, y), self.page_count) - 1, 0)

    def show_pdf(self, content: bytes | None) -> None:
        """The view stays where it is, so that an edit shows in place."""
        from kesit.sheets.pdf.pixels import page_sizes

        self.pdf, self._sizes = content, page_sizes(content) if content else []
        self._lay_out()
        self.page_changed.emit(self.current_page)

    def go_to_page(self, index: int) -> None:
        self.verticalScrollBar().setValue(self._tops[index])

    def zoom_in(self) -> None:
        self.set_zoom(self._zoom * _ZOOM_STEP)

    def zoom_out(self) -> None:
        self.set_zoom(self._zoom / _ZOOM_STEP)

    def set_zoom(self, zoom: float) -> None:
        self._zoom = min(max(zoom, _LEAST_ZOOM), _GREATEST_ZOOM)
        self._rescale()

    def _rescale(self) -> None:
        """What is in the middle of the view stays there."""
        down, across, room = self.verticalScrollBar(), self.horizontalScrollBar(), self.viewport().size()
        at_top = down.value() == 0
        y = (down.value() + room.height() / 2) / max(self._tops[-1], 1)
        x = (across.value() + room.width() / 2) / (across.maximum() + room.width())
        self._lay_out()
        down.setValue(0 if at_top else round(y * self._tops[-1] - room.height() / 2))
        across.setValue(round(x * (across.maximum() + room.width()) - room.width() / 2))

    def _height_of(self, index: int) -> int:
        width, height = self._sizes[index]
        return round(self._width * height / width)

    def _lay_out(self) -> None:
        room, gap = self.viewport().size(), tokens.MARGIN
        self._width = max(round(self._zoom * (room.width() - 2 * gap)), 1)
        self._tops = list(accumulate((self._height_of(index) + gap for index in range(self.page_count)), initial=0))
        self._images.clear()
        for bar, whole, seen in (
            (self.verticalScrollBar(), self._tops[-1] + gap, room.height()),
            (self.horizontalScrollBar(), self._width + 2 * gap, room.width()),
        ):
            bar.setPageStep(seen)
            bar.setRange(0, max(whole - seen, 0))
        self.viewport().update()

    def _image(self, pdf: bytes, index: int) -> QImage:
        from kesit.sheets.pdf.pixels import render_page

        if index not in self._images:
            if len(self._images) >= _KEPT_IMAGES:
                del self._images[next(iter(self._images))]
            pixels_per_point = self._width * self.devicePixelRatioF() / self._sizes[index][0]
            self._images[index] = rgb_image(*render_page(pdf, index, pixels_per_point))
        return self._images[index]

    def paintEvent(self, event: QPaintEvent) -> None:
        room, top = self.viewport().rect(), self.verticalScrollBar().value()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(room, QColor(tokens.theme().rule))
            if not self.pdf:
                return
            left = max((room.width() - self._width) // 2, tokens.MARGIN) - self.horizontalScrollBar().value()
            for index in range(self._page_at(top), self._page_at(top + room.height()) + 1):
                place = QRect(left, self._tops[index] + tokens.MARGIN - top, self._width, self._height_of(index))
                image = self._image(self.pdf, index)
                image.setDevicePixelRatio(self.devicePixelRatioF())
                painter.drawImage(place.topLeft(), image)
                if not self.isEnabled():
                    painter.fillRect(place, QColor(255, 255, 255, 170))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._rescale()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.set_zoom(self._zoom * _ZOOM_STEP ** (event.angleDelta().y() / 120))
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        bar = self.verticalScrollBar()
        acts: dict[Qt.Key, Callable[[], None]] = {
            Qt.Key.Key_Plus: self.zoom_in,
            Qt.Key.Key_Minus: self.zoom_out,
            Qt.Key.Key_0: lambda: self.set_zoom(1.0),
            Qt.Key.Key_Home: lambda: bar.setValue(0),
            Qt.Key.Key_End: lambda: bar.setValue(bar.maximum()),
        }
        if act := acts.get(Qt.Key(event.key())):
            act()
        else:
            super().keyPressEvent(event)
