"""The derived k beside the printed one."""

from kesit.calculations.k_table.result import KTableResult
from kesit.codes import elci
from kesit.core.i18n import _
from kesit.core.numbers import percent, show
from kesit.sheets.chart import Chart, Series, nth_style


def k_chart(result: KTableResult, ratio: int, level: int) -> Chart:
    title = f"ρ = {percent(100 * elci.STEEL_RATIOS[ratio])}; N/(b h fck) = {show(elci.AXIAL_LEVELS[level])}"
    tables = {_("Derived"): result.k, _("Elçi's Table 3"): elci.K}
    series = [
        Series(label, elci.SIDE_RATIOS, k[ratio, level], *nth_style(n)) for n, (label, k) in enumerate(tables.items())
    ]
    return Chart(title, "h/b", "k", series)
