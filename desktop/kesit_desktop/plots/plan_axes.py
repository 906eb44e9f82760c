"""Where a plan's axes, their bubbles and their dimensions are on the screen."""

from collections.abc import Mapping
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from kesit.buildings.plans import axis_edits, flat
from kesit.buildings.plans.building import Axis
from kesit.core.formula import Array
from kesit.core.numbers import show
from kesit.sheets.chart import BLUE, GREY, INK
from kesit_desktop.plots.canvas import Canvas, pen, tinted

BUBBLE = 11  # Its radius, in pixels
TO_BUBBLE, TO_DIMENSION = 52, 28  # From the drawing's edge


class AxisMark(NamedTuple):
    name: str
    bubble: Array
    tail: Array


class Dimension(NamedTuple):
    """From the axis before `name` to that one."""

    name: str
    length: float
    ends: Array

    @property
    def text(self) -> str:
        return show(self.length, 2 if abs(round(self.length, 2) - self.length) < 1e-4 else 3)


class AxisMarks:
    def __init__(
        self, canvas: Canvas, axes: Mapping[str, Axis], families: list[dict[str, float]], *, top: float, compact: bool
    ) -> None:
        """Axes along X and Y keep their bubbles in view, no higher than the pixel `top`.

        `compact` puts the bubbles on the line of the dimensions.
        """
        self._canvas, self._under_bubbles = canvas, 2 * BUBBLE if compact else 0
        to_bubble = TO_DIMENSION if compact else TO_BUBBLE
        self.axes: list[AxisMark] = []
        self.dimensions: list[Dimension] = []
        left, bottom, right, upper = canvas.world
        for family in families:
            first = axes[next(iter(family))]
            across = np.array(axis_edits.across(first))
            # Bubbles stand at the top, or at the left.
            out = np.array([-across[1], across[0]])
            is_square = np.abs(out).min() < 1e-6
            ends = [end for name in family for end in axis_edits.line_of(axes[name])]
            reach = np.array([*product((left, right), (bottom, upper))] if is_square else ends) @ out
            outwards, bubbles = out * (1, -1), {}
            for name, place in family.items():
                head, tail = canvas.to_pixels(np.outer([reach.max(), reach.min()], out) + place * across)
                bubble = head + outwards * to_bubble
                if is_square:
                    k = int(abs(out[1]) > 0.5)
                    bubble[k] = max(bubble[k], BUBBLE + (top if k else 3))
                bubbles[name] = bubble
                self.axes.append(AxisMark(name, bubble, tail - outwards * 14))
            for before, name in pairwise(family):
                at = np.array([bubbles[before], bubbles[name]]) - outwards * (to_bubble - TO_DIMENSION)
                if family[name] - family[before] > flat.ON:
                    self.dimensions.append(Dimension(name, family[name] - family[before], at))

    def bubble_at(self, pixel: Array) -> str | None:
        return next((each.name for each in self.axes if np.hypot(*(each.bubble - pixel)) <= BUBBLE + 1), None)

    def dimension_at(self, pixel: Array) -> Dimension | None:
        gaps = [np.hypot(*(each.ends.mean(axis=0) - pixel)) for each in self.dimensions]
        return self.dimensions[int(np.argmin(gaps))] if gaps and min(gaps) <= 17 else None

    def draw_lines(self, painter: QPainter) -> None:
        painter.setPen(pen(tinted(GREY, 150), 1, Qt.PenStyle.DashDotLine))
        room = (-50, -50), (self._canvas.width() + 50, self._canvas.height() + 50)
        for each in self.axes:
            ends = np.array([each.bubble, each.tail])
            is_square = np.abs(ends[0] - ends[1]).min() < 0.5
            painter.drawLine(QLineF(*(ends.clip(*room) if is_square else ends).ravel()))

    def draw_heads(self, painter: QPainter, picked: str) -> None:
        base, metrics = self._canvas.palette().base(), painter.fontMetrics()
        for dimension in self.dimensions:
            if (line := QLineF(*dimension.ends.ravel())).length() < BUBBLE:
                continue
            painter.setPen(pen(GREY))
            painter.drawLine(line)
            for x, y in dimension.ends:
                painter.drawLine(QLineF(x - 3, y + 3, x + 3, y - 3))
            if line.length() - self._under_bubbles > metrics.horizontalAdvance(dimension.text) + 4:
                painter.save()
                painter.translate(line.center())
                painter.rotate(upright(line))
                box = QRectF(metrics.boundingRect(dimension.text)).adjusted(-3, 0, 4, 0)
                box.moveCenter(QPointF())
                painter.fillRect(box, base)
                painter.setPen(pen(BLUE))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, dimension.text)
                painter.restore()
        last = np.full(2, np.inf)
        for each in self.axes:
            if np.hypot(*(each.bubble - last)) < 2 * BUBBLE and each.name != picked:
                continue  # Too many to tell apart
            last = each.bubble
            painter.setPen(pen(BLUE if each.name == picked else INK, 2.5 if each.name == picked else 1))
            painter.setBrush(base)
            painter.drawEllipse(QPointF(*each.bubble), BUBBLE, BUBBLE)
            self._canvas.label(painter, each.bubble, each.name[:4])


def upright(line: QLineF) -> float:
    """The turn in degrees of a text along the line, which is read from below or from the right."""
    return (90.5 - line.angle()) % 180 - 90.5
