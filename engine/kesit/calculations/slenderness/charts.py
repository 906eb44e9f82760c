"""The three methods side by side."""

import numpy as np

from kesit.calculations.slenderness.result import NO_MOMENT, SlendernessResult
from kesit.core.i18n import _
from kesit.sheets.chart import BLUE, GREEN, GREY, RED, Chart, Series


def moments_chart(result: SlendernessResult) -> Chart:
    """The two approximate methods against second-order analysis."""
    columns = sorted(result.columns, key=lambda column: column.severity, reverse=True)[:300]
    finite = [column for column in columns if column.magnification is not None]
    reach = np.array([0, max(1e-3, *(column.second_order for column in columns))])
    series = [
        Series(_("Equal"), reach, reach, GREY, "dashed"),
        Series(
            _("Fictitious loads"),
            [c.second_order for c in columns],
            [c.fictitious for c in columns],
            GREEN,
            marker="square",
        ),
    ]
    if finite:
        x, y = np.array([(c.second_order, c.magnification) for c in finite]).T
        series.append(Series(_("Magnification"), x, y, RED, marker="triangle"))
    return Chart(_("Design moments"), _("Second order (kNm)"), "Md (kNm)", series)


def magnifier_chart(result: SlendernessResult) -> Chart:
    """For each storey, its greatest design moment over its greatest first-order one."""
    levels, series = result.methods.storeys.levels, []
    methods = (
        ("second_order", _("Second order"), BLUE),
        ("magnification", _("Magnification"), RED),
        ("fictitious", _("Fictitious loads"), GREEN),
    )
    for key, label, colour in methods:
        greatest = np.full((2, len(levels) - 1), np.nan)
        for column in result.columns:
            moments = getattr(column, key) or np.nan, max(column.first_order, NO_MOMENT)
            greatest[:, column.work.storey] = np.fmax(greatest[:, column.work.storey], moments)
        if not np.isnan(ratios := greatest[0] / greatest[1]).all():
            series.append(Series(label, np.repeat(ratios, 2), np.repeat(levels, 2)[1:-1], colour))
    return Chart(
        _("Increase in each storey's maximum moment"),
        "Md / M",
        "z (m)",
        [Series("", np.ones(2), levels[[0, -1]], GREY), *series],
    )
