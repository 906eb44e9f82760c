"""A drawing on screen, to zoom and drag."""

from dataclasses import dataclass
from itertools import groupby

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF, QTransform

from kesit.sheets.drawing import DASHES, Disc, Drawing, Label, Layer, Stroke, text_width
from kesit_desktop.appearance import is_dark, on_screen
from kesit_desktop.plots.canvas import Canvas

_FONT_PIXELS = 64  # Texts are laid out at this size, and then scaled.
_LEAST_TEXT = 1.2  # Pixels; a smaller text is only a smudge.


@dataclass(frozen=True)
class _Run:
    """Marks that follow each other and look alike."""

    layer: Layer
    fill: str | None
    path: QPainterPath


def _runs(drawing: Drawing) -> list[_Run]:
    found = []
    shapes = (mark for mark in drawing.plain if isinstance(mark, Stroke | Disc))
    for (layer, fill), marks in groupby(shapes, key=lambda mark: (mark.layer, mark.fill)):
        path = QPainterPath()
        path.setFillRule(Qt.FillRule.WindingFill)
        for mark in marks:
            if isinstance(mark, Disc):
                path.addEllipse(QPointF(*mark.centre), mark.radius, mark.radius)
            else:
                points = [*mark.points, *mark.points[: mark.closed]]
                path.addPolygon(QPolygonF([QPointF(x, y) for x, y in points]))
        found.append(_Run(layer, fill, path))
    return found


class DrawingView(Canvas):
    margins = (10, 10, 10, 10)

    def __init__(self) -> None:
        super().__init__()
        self.drawing: Drawing | None = None
        self._runs: list[_Run] = []
        self._labels: list[Label] = []
        self.setCursor(Qt.CursorShape.OpenHandCursor)

    def show_drawing(self, drawing: Drawing | None) -> None:
        """A new version of the same drawing keeps the zoom."""
        if not (drawing and self.drawing and drawing.title == self.drawing.title):
            self.reset_view()
        self.drawing, self._runs = drawing, _runs(drawing) if drawing else []
        self._labels = [mark for mark in drawing.plain if isinstance(mark, Label)] if drawing else []
        self.world = drawing.extent if drawing else self.world
        self.update()

    def _draw_run(self, painter: QPainter, run: _Run, paper: float) -> None:
        """`paper` is the pixels to a mm on paper. Lines finer than a pixel are paler."""
        width, colour = run.layer.weight * paper, on_screen(run.layer.colour)
        colour.setAlphaF(min(max(width, 0.3 + 2 * run.layer.weight), 1.0))
        pen = QPen(colour, width if width > 1.5 else 1.0)
        pen.setCosmetic(True)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        if dashes := DASHES[run.layer.line]:
            pen.setDashPattern([max(each * paper / pen.widthF(), 1.0) for each in dashes])
        fill = on_screen(run.fill) if run.fill else None
        if fill and is_dark() and run.fill != run.layer.colour and fill.lightness() > 160:
            fill.setHsl(fill.hslHue(), fill.hslSaturation(), 295 - fill.lightness() + 20 * (fill.lightness() < 240))
        painter.setPen(pen)
        painter.setBrush(QBrush(fill) if fill else Qt.BrushStyle.NoBrush)
        painter.drawPath(run.path)

    def _draw_labels(self, painter: QPainter, to_pixels: QTransform, paper: float) -> None:
        font = QFont(self.font())
        font.setPixelSize(_FONT_PIXELS)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        metrics, seen = QFontMetricsF(font), QRectF(self.rect())
        capitals = metrics.capHeight()
        painter.setFont(font)
        for label in self._labels:
            at, height = to_pixels.map(QPointF(*label.at)), label.height * paper
            room = text_width(label.text, label.height) * paper
            if height < _LEAST_TEXT or not seen.adjusted(-room, -room, room, room).contains(at):
                continue
            width, size = metrics.horizontalAdvance(label.text), height / capitals
            placed = QTransform.fromTranslate(at.x(), at.y()).rotate(-label.angle)
            painter.setTransform(placed.scale(min(size, room / (width or 1.0)), size))
            painter.setPen(on_screen(label.layer.colour))
            start = -width * {"left": 0.0, "centre": 0.5, "right": 1.0}[label.align]
            painter.drawText(QPointF(start, capitals / 2), label.text)

    def draw(self, painter: QPainter) -> None:
        if self.drawing is None:
            return
        to_pixels = QTransform(self.scale, 0, 0, -self.scale, *self._origin().tolist())
        paper = self.scale * self.drawing.scale
        painter.save()
        painter.setTransform(to_pixels)
        for run in self._runs:
            self._draw_run(painter, run, paper)
        self._draw_labels(painter, to_pixels, paper)
        painter.restore()
