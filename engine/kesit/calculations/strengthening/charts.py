"""Charts of a section before and after it is strengthened. None holds the knowledge factor."""

from kesit.calculations.strengthening.result import StrengtheningResult
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress, unobserved
from kesit.core.units import KN, KNM
from kesit.design.sections.strengthened import axial_strength
from kesit.sections import interaction
from kesit.sheets.chart import BLUE, GREY, Chart, Series


def diagram_chart(result: StrengtheningResult, direction: float, progress: Progress = unobserved) -> Chart:
    """A wrap adds no bending strength, so its diagram only gains a peak on the axis of N."""
    M, N = interaction.diagram(result.before.solver, direction, 1.0, progress=progress)
    series = [Series(_("Before"), M / KNM, N / KN, GREY, "dashed")]
    if result.built.is_enlarged:
        M, N = interaction.diagram(result.after.solver, direction, 1.0, progress=progress)
    series.insert(0, Series(_("After"), M / KNM, N / KN, BLUE))
    if not result.built.is_enlarged:
        series.append(Series(_("Nmax after"), [0.0], [float(axial_strength(result.built))], BLUE, marker="diamond"))
    title = _("N–{moment}, without the knowledge factor").format(moment="My" if direction else "Mx")
    return Chart(title, "M (kNm)", "N (kN)", series)


def curves_chart(result: StrengtheningResult) -> Chart | None:
    series = []
    if curve := result.after.curve:
        series.append(Series(_("After"), curve.curvature, curve.moment, BLUE))
    if curve := result.before.curve:
        series.append(Series(_("Before"), curve.curvature, curve.moment, GREY, "dashed"))
    title = f"{_('Moment-curvature')}: Mx, N = {show(result.given.N)} kN"
    return Chart(title, _("Curvature φ (1/m)"), _("Moment M (kNm)"), series) if series else None
