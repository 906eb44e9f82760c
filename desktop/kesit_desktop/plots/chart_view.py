"""A chart on screen, with its legend below so that it hides no curve."""

from html import escape
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QLabel, QSizePolicy, QVBoxLayout, QWidget

from kesit.core.numbers import show
from kesit.sheets.chart import Chart, Series
from kesit_desktop.appearance import is_dark, on_screen
from kesit_desktop.appearance.tokens import DARK, LIGHT, font
from kesit_desktop.plots.export import add_picture_actions

_PEN_STYLES = {"solid": Qt.PenStyle.SolidLine, "dashed": Qt.PenStyle.DashLine, "dotted": Qt.PenStyle.DotLine}
_SYMBOLS = {"circle": "o", "square": "s", "triangle": "t1", "diamond": "d", "x": "x", "plus": "+"}
_GLYPHS = {
    "solid": "▬", "dashed": "- -", "dotted": "···",
    "circle": "●", "square": "■", "triangle": "▲", "diamond": "♦", "x": "×", "plus": "+",
}  # fmt: skip
_LEGEND_ENTRIES = 18


class _Axis(pg.AxisItem):  # type: ignore[misc]
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [show(round(value, 12), 0 if abs(value) >= 1e5 else None) for value in values]


class ChartView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self._dark = is_dark()
        colours = DARK if self._dark else LIGHT
        self._ink, paper = QColor(colours.text), QColor(colours.surface)
        self._items: list[Any] = []
        axes = {side: _Axis(side, pen=colours.muted, textPen=colours.muted) for side in ("left", "bottom")}
        self.plot = pg.PlotWidget(background=paper, axisItems=axes, enableMenu=False)
        self.plot.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.plot.getPlotItem().layout.setContentsMargins(2, 4, 10, 4)
        self.plot.showGrid(x=True, y=True, alpha=0.18)
        self.plot.hideButtons()
        for axis in axes.values():
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=0, tickFont=font("small"))
            axis.setTickDensity(1.6)
        self.plot.scene().sigMouseMoved.connect(self._read_out)
        self.plot.scene().sigMouseClicked.connect(lambda click: self.reset_view() if click.double() else None)
        self.title, self.legend, self.read_out = (QLabel(alignment=Qt.AlignmentFlag.AlignCenter) for _label in range(3))
        self.title.setTextFormat(Qt.TextFormat.PlainText)
        self.title.setFont(font(bold=True))
        self.legend.setTextFormat(Qt.TextFormat.RichText)
        palette = self.palette()
        palette.setColor(QPalette.ColorRole.Window, paper)
        palette.setColor(QPalette.ColorRole.WindowText, self._ink)
        self.setPalette(palette)
        self.setAutoFillBackground(True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 3, 2, 3)
        layout.setSpacing(0)
        for widget in (self.title, self.plot, self.legend):
            layout.addWidget(widget, int(widget is self.plot))
        for label in (self.title, self.legend):
            label.setWordWrap(True)
            label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.read_out.setParent(self.plot)
        self.read_out.setAutoFillBackground(True)
        self.read_out.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.read_out.hide()
        self.setMinimumSize(240, 200)
        add_picture_actions(self, self.reset_view)

    def show_chart(self, chart: Chart) -> None:
        before, self.chart = self.chart, chart
        self.title.setText(chart.title)
        if before is None or (before.x_title, before.y_title) != (chart.x_title, chart.y_title):
            self.plot.setLabel("bottom", escape(chart.x_title))
            self.plot.setLabel("left", escape(chart.y_title))
        self.plot.getAxis("left").setTickSpacing(levels=[(1, 0)] if chart.whole_y else None)
        self.plot.setAspectLocked(chart.to_scale)
        for item in self._items:
            self.plot.removeItem(item)
        self._items = [self._item(series) for series in chart.series if len(series.x)]
        self.reset_view()
        for item in self._items:
            self.plot.addItem(item, ignoreBounds=True)
        entries = [self._legend_entry(series) for series in chart.series if series.label]
        self.legend.setText(" &nbsp; ".join(entries[:_LEGEND_ENTRIES] + ["…"] * (len(entries) > _LEGEND_ENTRIES)))

    def reset_view(self) -> None:
        if self.chart and self._items:
            left, bottom, right, top = self.chart.extent()
            self.plot.setRange(xRange=(left, right), yRange=(bottom, top), padding=0.05)

    def _item(self, series: Series) -> Any:
        (x, y), colour = series.values(), on_screen(series.colour, self._dark)
        if series.marker is None:
            # The pen is cosmetic, so its width is in the screen's own pixels.
            line = pg.mkPen(colour, width=2 * self.devicePixelRatioF(), style=_PEN_STYLES[series.line])
            return pg.PlotCurveItem(x, y, pen=line, connect="finite", antialias=True)
        size = {"size": 10} if series.true_size is None else {"size": series.true_size, "pxMode": False}
        return pg.ScatterPlotItem(x, y, symbol=_SYMBOLS[series.marker], pen=None, brush=colour, antialias=True, **size)

    def _legend_entry(self, series: Series) -> str:
        colour, glyph = on_screen(series.colour, self._dark).name(), _GLYPHS[series.marker or series.line]
        glyph, label = (text.replace(" ", "&nbsp;").replace("-", "\u2011") for text in (glyph, escape(series.label)))
        return f'<b style="color: {colour}">{glyph}</b>&nbsp;{label}'

    def _read_out(self, position: QPointF) -> None:
        view = self.plot.getViewBox()
        inside = self.chart is not None and view.sceneBoundingRect().contains(position)
        self.read_out.setVisible(inside)
        if inside and self.chart:
            point = view.mapSceneToView(position)
            decimals = [max(0, 3 - int(np.floor(np.log10(max(high - low, 1e-12))))) for low, high in view.viewRange()]
            x, y = show(point.x(), decimals[0]), show(point.y(), decimals[1])
            self.read_out.setText(f"{self.chart.x_title}: {x}   {self.chart.y_title}: {y}")
            self.read_out.adjustSize()
            self.read_out.move(max(self.plot.width() - self.read_out.width() - 10, 0), 0)

    def leaveEvent(self, event: object) -> None:
        self.read_out.hide()
