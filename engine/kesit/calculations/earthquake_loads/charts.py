"""The spectrum, and values by storey."""

import numpy as np

from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.earthquake.lateral_checks import LateralChecks
from kesit.sheets.chart import BLUE, GREEN, GREY, PALETTE, RED, Chart, Marker, Series


def spectrum_chart(result: LateralChecks) -> Chart:
    code, spectrum = result.code, result.code.spectrum()
    last = max(3.0, *(1.2 * load.period for load in result.loads))
    T = np.unique(np.concatenate((np.linspace(0, 1, 61) ** 1.5 * last, [spectrum.TA, spectrum.TB])))
    elastic = code.elastic(T, spectrum)
    series = [Series(_("Elastic"), T, elastic, BLUE)]
    alike = len({(load.factors.R, load.factors.D) for load in result.loads}) == 1
    for load, colour in zip(result.loads, (GREEN,) if alike else (GREEN, GREY), strict=False):
        name = _("Reduced") if alike else f"{_('Reduced')}, {load.direction}"
        series.append(Series(name, T, elastic / code.reduction(T, spectrum, load.factors), colour, "dashed"))
    markers: tuple[Marker, ...] = "circle", "square"
    for load, colour, marker in zip(result.loads, (RED, PALETTE[3]), markers, strict=False):
        if load.modal and result.vibration:
            notable = result.vibration.modes.mass_ratios[:, load.bracing.axis] > 0.01
            at_modes = result.vibration.periods[notable], load.modal.accelerations[notable]
            series.append(Series(f"{_('Modes')}, {load.direction}", *at_modes, colour, marker=marker))
            continue
        at = load.shear
        series.append(Series(load.direction, [at.period] * 2, [at.Sae, at.Sae / at.Ra], colour, marker=marker))
    return Chart(_("Spectrum"), "T (s)", "Sa (g)", series)


def storey_chart(
    result: LateralChecks, title: str, axis: str, values: list[Array], limit: float | None = None
) -> Chart:
    """One stepped line for each direction."""
    levels = np.repeat(result.floors.levels, 2)[1:-1]
    series = [
        Series(load.direction, np.repeat(each, 2), levels, colour)
        for load, each, colour in zip(result.loads, values, (BLUE, RED), strict=False)
    ]
    series.append(Series("", np.zeros(2), levels[[0, -1]], GREY))
    if limit is not None:
        series.append(Series(_("Limit"), np.full(2, limit), levels[[0, -1]], GREY, "dashed"))
    return Chart(title, axis, "z (m)", series)


def drift_chart(result: LateralChecks) -> Chart:
    checked = [load.checked_drifts for load in result.loads if load.checked_drifts is not None]
    if not checked:
        return storey_chart(result, _("Drift"), "Δ/h (%)", [100 * load.drift_ratios for load in result.loads])
    return storey_chart(
        result,
        _("Drift"),
        f"{result.code.drift_symbol} (%)",
        [100 * each for each in checked],
        100 * result.strictest_limits[0],
    )
