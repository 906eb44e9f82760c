"""The tables and plots of a section before and after it is strengthened."""

import math

from kesit.calculations.strengthening.charts import curves_chart, diagram_chart
from kesit.calculations.strengthening.result import StrengtheningResult
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.sheets.chart import Chart
from kesit_desktop.editors.presenter import Choice, Presenter
from kesit_desktop.widgets.result_table import ResultRows, Value


class StrengtheningPresenter(Presenter):
    plots = (N_("Moment-curvature"), N_("N–Mx diagram"), N_("N–My diagram"))
    tables = (N_("Before and after"), N_("Quantities"))

    def rows(self, result: StrengtheningResult, choice: Choice) -> ResultRows:
        if choice.table:
            amounts: list[list[Value]] = [list(row) for row in result.amounts()]
            return ResultRows([("", None), (f"L = {show(result.given.length)} m", 2), ("", None)], amounts)
        rows: list[list[Value]] = []
        for row in result.compared():
            values = ("–" if value is None else show(value, row.decimals) for value in (row.before, row.after))
            gain = row.after / row.before if row.before and row.after is not None else None
            rows.append([f"{row.description}, {row.symbol} ({row.unit})", *values, gain])
        return ResultRows([("", None), (_("Before"), None), (_("After"), None), (_("Ratio"), 2)], rows)

    def plot(self, result: StrengtheningResult, choice: Choice, progress: Progress) -> Chart | None:
        return diagram_chart(result, (choice.plot - 1) * math.pi / 2, progress) if choice.plot else curves_chart(result)
