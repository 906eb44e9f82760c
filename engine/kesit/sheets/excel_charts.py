"""Native Excel charts. Their data stands on the same worksheet, to the right of the printed page."""

import math
from collections.abc import Callable
from typing import Any

from kesit.core.formula import Num
from kesit.core.i18n import _
from kesit.sheets.chart import INK, Chart, Series
from kesit.sheets.excel_limits import LONGEST_LABEL, MOST_SERIES, label
from kesit.sheets.styles import FONT

_DASHES = {"solid": "solid", "dashed": "dash", "dotted": "round_dot"}
_FONT = {"name": FONT, "size": 8}
_POINTS_PER_PIXEL = 0.75
_MARGINS = (62, 40, 14, 44)  # Left, top, right and bottom of a drawing's plot area, in pixels

WriteColumn = Callable[[str, list[Num]], str]
"""Writes a header and values, and returns the range that holds the values."""


def _round_step(span: float) -> float:
    power = 10 ** math.floor(math.log10(span / 6))
    return next(power * factor for factor in (1, 2, 5, 10) if span / (power * factor) <= 8)


def _true_scale(chart: Chart, width: int, height: int) -> tuple[list[dict[str, float]], dict[str, float], float]:
    """Axis limits and a plot area that give both axes one scale, and that scale in pixels per unit."""
    left, bottom, right, top = chart.extent()
    span = max(right - left, top - bottom, 1e-9)
    step = _round_step(1.1 * span)
    axes = [
        {
            "min": math.floor((low - 0.03 * span) / step) * step,
            "max": math.ceil((high + 0.03 * span) / step) * step,
            "major_unit": step,
        }
        for low, high in ((left, right), (bottom, top))
    ]
    across, up = (axis["max"] - axis["min"] for axis in axes)
    legend = 26 if any(series.label for series in chart.series) else 0
    room = width - _MARGINS[0] - _MARGINS[2], height - _MARGINS[1] - _MARGINS[3] - legend
    scale = min(room[0] / across, room[1] / up)
    layout = {
        "x": (_MARGINS[0] + (room[0] - across * scale) / 2) / width,
        "y": (_MARGINS[1] + (room[1] - up * scale) / 2) / height,
        "width": across * scale / width,
        "height": up * scale / height,
    }
    return axes, layout, scale


def _style(series: Series, scale: float) -> dict[str, Any]:
    colour = "#000000" if series.colour == INK else series.colour
    if series.marker is None:
        return {"line": {"color": colour, "width": 1.5, "dash_type": _DASHES[series.line]}, "marker": {"type": "none"}}
    size = 6 if series.true_size is None else min(max(round(series.true_size * scale * _POINTS_PER_PIXEL), 2), 72)
    # Excel draws a cross as lines on a square, which a fill would hide.
    fill = {"none": True} if series.marker in ("x", "plus") else {"color": colour}
    marker = {"type": series.marker, "size": size, "border": {"color": colour}, "fill": fill}
    return {"line": {"none": True, "color": colour}, "marker": marker}


def native_chart(workbook: Any, chart: Chart, size: tuple[int, int], write_column: WriteColumn) -> Any:
    native = workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
    native.show_hidden_data()  # Its values may lie in folded rows.
    # XlsxWriter takes any name that looks like Kat!B2 for a reference, and has no option against it.
    native._process_names = lambda name, _formula: (name, None)
    limits: list[dict[str, float]] = [{}, {}]
    scale = 1.0
    if chart.to_scale:
        limits, layout, scale = _true_scale(chart, *size)
        native.set_plotarea({"layout": layout})
    drawn = [series for series in chart.series if len(series.x)]
    title = label(chart.title)
    if len(drawn) > MOST_SERIES:
        remark = " " + _("(the first {shown} of {count} curves)").format(shown=MOST_SERIES, count=len(drawn))
        title, drawn = label(chart.title, LONGEST_LABEL - len(remark)) + remark, drawn[:MOST_SERIES]
    for series in drawn:
        name = series.label or chart.title
        x = write_column(f"{name}: {chart.x_title}", list(series.x))
        y = write_column(f"{name}: {chart.y_title}", list(series.y))
        native.add_series({"name": label(name), "categories": x, "values": y, **_style(series, scale)})
    axis = {
        "name_font": {**_FONT, "bold": False},
        "num_font": _FONT,
        "num_format": "General",
        "label_position": "low",
        "line": {"color": "#808080"},
        "major_gridlines": {"visible": True, "line": {"color": "#E3E3E3", "width": 0.5}},
    }
    native.set_x_axis({**axis, **limits[0], "name": label(chart.x_title)})
    whole = {"major_unit": 1} if chart.whole_y else {}
    native.set_y_axis({**axis, **limits[1], **whole, "name": label(chart.y_title)})
    native.set_title({"name": title, "name_font": {**_FONT, "size": 9, "bold": True}})
    unnamed = [index for index, series in enumerate(drawn) if not series.label]
    is_strip = size[0] > 3 * size[1] and not chart.to_scale  # A legend under it would leave the plot no height.
    legend = {"position": "right" if is_strip else "bottom", "font": _FONT, "delete_series": unnamed}
    native.set_legend({"none": True} if len(unnamed) == len(drawn) else legend)
    native.set_size({"width": size[0], "height": size[1]})
    native.set_chartarea({"border": {"none": True}})
    native.show_blanks_as("gap")
    return native
