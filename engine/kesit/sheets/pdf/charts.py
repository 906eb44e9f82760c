"""Charts as vector plots."""

import math
from collections.abc import Sequence

import numpy as np

from kesit.core.formula import Array
from kesit.core.numbers import show
from kesit.sheets import styles
from kesit.sheets.chart import INK, Chart, Line, Series
from kesit.sheets.pdf.boxes import (
    BLACK,
    BOLD,
    MM,
    WIDTH,
    Box,
    Circle,
    Path,
    Pen,
    Text,
    beside,
    paragraph,
    rectangle,
    stacked,
    word,
)
from kesit.sheets.pdf.fonts import Style, width_of

_DASHES: dict[Line, tuple[float, ...]] = {"solid": (), "dashed": (3.5, 2.0), "dotted": (0.9, 1.4)}
_OUTLINES: dict[str, list[Sequence[tuple[float, float]]]] = {
    "square": [((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9))],
    "triangle": [((-1.1, -0.8), (1.1, -0.8), (0.0, 1.2))],
    "diamond": [((-1.25, 0.0), (0.0, -1.25), (1.25, 0.0), (0.0, 1.25))],
    "x": [((-1.0, -1.0), (1.0, 1.0)), ((-1.0, 1.0), (1.0, -1.0))],
    "plus": [((-1.2, 0.0), (1.2, 0.0)), ((0.0, -1.2), (0.0, 1.2))],
}
_LABEL = Style(6.2)
_GRID, _FRAME = Pen("#E3E3E3", 0.3), Pen("#808080", 0.4)
_GAP = 4 * MM
_MOST_LEGEND_LINES = 30


def _colour(series: Series) -> str:
    return BLACK if series.colour == INK else series.colour


def _marker(series: Series, radius: float) -> Box:
    box, colour = Box(), _colour(series)
    if series.marker == "circle":
        return box.put(Circle(radius, None, colour))
    for outline in _OUTLINES[series.marker or "square"]:
        points = [(radius * x, radius * y) for x, y in outline]
        box.put(Path(points, Pen(colour, 0.8)) if len(points) == 2 else Path(points, None, colour, closed=True))
    return box


def _pen(series: Series) -> Pen:
    return Pen(_colour(series), 0.9, _DASHES[series.line])


def _legend(chart: Chart, room: float) -> Box:
    lines: list[Box] = []
    for series in (series for series in chart.series if series.label and len(series.x)):
        sample = Box(15.0)
        if series.marker:
            sample.put(_marker(series, 1.9), 8, 2.2)
        else:
            sample.put(Path(((0, 2.2), (12.5, 2.2)), _pen(series)))
        entry = beside([sample, paragraph(series.label, _LABEL, room - sample.width, most_lines=2)])
        if lines and lines[-1].width + 7 + entry.width <= room:
            lines[-1] = beside([lines[-1], Box(7.0), entry])
        else:
            lines.append(entry)
    more = [word("…", _LABEL)] if len(lines) > _MOST_LEGEND_LINES else []
    return stacked(lines[:_MOST_LEGEND_LINES] + more, "centre")


def _step(span: float, most: float) -> float:
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(power * factor for factor in (1, 2, 5, 10) if span / (power * factor) <= most * (1 + 1e-9))


def _range(values: Array) -> tuple[float, float]:
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    if high - low > 1e-9 * max(abs(low), abs(high), 1e-3):
        return low, high
    return (min(low, 0.0), max(high, 0.0)) if abs(low) > 1e-9 else (-1.0, 1.0)


def _ticks(low: float, high: float, step: float) -> list[tuple[float, str]]:
    decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
    numbers = range(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)
    return [(n * step, show(n * step, decimals).replace("-", "−")) for n in numbers]


def _axes(chart: Chart, points: Array, size: tuple[float, float]) -> list[tuple[float, float, float]]:
    """The low end, the high end and the step of each axis."""
    ranges = [_range(points[:, 0]), _range(points[:, 1])]
    if chart.to_scale:
        unit = 1.12 * max((high - low) / length for (low, high), length in zip(ranges, size, strict=True))
        step = _step(unit * max(size), max(max(size) / 26, 2))
        middles = [(low + high) / 2 for low, high in ranges]
        return [
            (mid - unit * length / 2, mid + unit * length / 2, step) for mid, length in zip(middles, size, strict=True)
        ]
    axes = []
    for (low, high), length, least, whole in zip(ranges, size, (28, 14), (False, chart.whole_y), strict=True):
        step = max(_step(high - low, max(length / least, 2)), 1.0 if whole else 0.0)
        # A curve keeps clear of the frame, unless it ends at zero; a slight overshoot earns no step of its own.
        slack = 0.02 * (high - low)
        ends = [end + side * slack if abs(end) > 1e-3 * slack else end for end, side in ((low, -1), (high, 1))]
        ticked = math.floor((low + slack) / step) * step, math.ceil((high - slack) / step) * step
        axes.append((min(ends[0], ticked[0]), max(ends[1], ticked[1]), step))
    return axes


def _draw(plot: Box, series: Series, places: Array, scale: float) -> None:
    known = np.isfinite(places[:, 0] + places[:, 1])
    if series.marker:
        marker = _marker(series, 1.9 if series.true_size is None else max(series.true_size * scale / 2, 0.5))
        for x, y in dict.fromkeys(map(tuple, places[known].round(1).tolist())):
            plot.put(marker, x, y)
        return
    for run in np.split(np.arange(len(places)), np.flatnonzero(~known)):
        plot.put(Path(places[run[known[run]]].tolist(), _pen(series)))


def _plot(chart: Chart, width: float, height: float) -> Box:
    """The frame, the curves and the axes' labels."""
    curves = [np.column_stack(series.values()) for series in chart.series]
    points = np.vstack([np.empty((0, 2)), *curves])
    points = points[np.isfinite(points).all(axis=1)]
    x_title = paragraph(chart.x_title, _LABEL, width - 40, "centre", most_lines=2)
    up = height - 11 - x_title.height
    longest = max(
        width_of(text, _LABEL) for _at, text in _ticks(*_axes(chart, points, (width - 40, up))[1]) or [(0, "")]
    )
    left = longest + (15 if chart.y_title else 5)
    across = width - left - 12
    (x0, x1, x_step), (y0, y1, y_step) = _axes(chart, points, (across, up))
    scales = np.array([across / (x1 - x0), up / (y1 - y0)])
    plot = Box()
    free_from = -left
    for value, text in _ticks(x0, x1, x_step):
        x = (value - x0) * scales[0]
        plot.put(Path(((x, 0), (x, up)), _GRID if value else _FRAME)).put(Path(((x, 0), (x, -2)), _FRAME))
        half = width_of(text, _LABEL) / 2
        if free_from <= x - half and x + half <= width - left:  # Long numbers label only some ticks.
            plot.put(Text(text, _LABEL), x - half, -8.5)
            free_from = x + half + 4
    for value, text in _ticks(y0, y1, y_step):
        y = (value - y0) * scales[1]
        plot.put(Path(((0, y), (across, y)), _GRID if value else _FRAME)).put(Path(((0, y), (-2, y)), _FRAME))
        plot.put(Text(text, _LABEL), -3.5 - width_of(text, _LABEL), y - 2.2)
    plot.put(rectangle(across, up, _FRAME), 0, up)
    for series, curve in zip(chart.series, curves, strict=True):
        _draw(plot, series, (curve - (x0, y0)) * scales, scales[0])
    upright = _LABEL._replace(size=_LABEL.size * min(1.0, height / max(width_of(chart.y_title, _LABEL), 1.0)))
    start = min((up - width_of(chart.y_title, upright)) / 2, up - width_of(chart.y_title, upright))
    plot.put(Text(chart.y_title, upright, 90.0), 6.5 - left, start)
    box = Box(width, 0.0, height).put(plot, left, -up)
    box.hang(x_title, left + (across - x_title.width) / 2, up + 11)
    return box


def figures_box(charts: Sequence[Chart], *, short: bool) -> Box:
    height = (42 if short else 62) * MM
    width = min((WIDTH - _GAP * (len(charts) - 1)) / len(charts), 2.4 * height)
    titles = [
        paragraph(chart.title, BOLD._replace(colour=styles.MUTED), width, "centre", most_lines=3) for chart in charts
    ]
    top = max(title.height for title in titles) + 3
    box = Box(WIDTH)
    left = (WIDTH - len(charts) * (width + _GAP) + _GAP) / 2
    for chart, title in zip(charts, titles, strict=True):
        box.hang(title, left + (width - title.width) / 2, top - 3 - title.height)
        below = box.hang(_plot(chart, width, height), left, top)
        legend = _legend(chart, width)
        box.hang(legend, left + (width - legend.width) / 2, below + 1)
        left += width + _GAP
    return box
