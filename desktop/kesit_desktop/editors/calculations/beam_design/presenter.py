"""The tables and drawings of one beam."""

from collections.abc import Sequence

from kesit.calculations.beam_design.beam_sheet import PIECE_WORDS
from kesit.calculations.beam_design.charts import CHARTS, TITLES
from kesit.calculations.beam_design.result import BeamDesignResult
from kesit.core.i18n import N_, _
from kesit.core.progress import Progress
from kesit.design.beams.beam_bars import BeamBars
from kesit.design.beams.designed import DesignedBeam
from kesit.sheets.chart import Chart
from kesit_desktop.editors.calculations.shared.check_rows import check_rows
from kesit_desktop.editors.presenter import Choice, Command, Presenter
from kesit_desktop.widgets.result_table import ResultRows, Value


def _piece_rows(designed: DesignedBeam) -> ResultRows:
    extents = designed.detail.extents
    rows: list[list[Value]] = [
        [
            _(PIECE_WORDS[each.role]),
            each.number,
            each.diameter,
            *extents.get(each.role, (None, None)),
            each.length / 1e3,
            each.mass,
        ]
        for each in designed.pieces
    ]
    numbers = [("n", 0), ("φ (mm)", 0), ("x1 (m)", 2), ("x2 (m)", 2), ("L (m)", 2), (f"{_('Mass')} (kg)", 1)]
    return ResultRows([(_("Bars"), None), *numbers], rows)


class BeamPresenter(Presenter):
    plots = TITLES
    tables = (N_("Checks"), N_("Bar list"))

    def rows(self, result: BeamDesignResult, choice: Choice) -> ResultRows:
        if choice.table:
            return _piece_rows(result.designed)
        return check_rows(_("Check"), ((check, check.status(())) for check in result.designed.checks))

    def plot(self, result: BeamDesignResult, choice: Choice, progress: Progress) -> Chart:
        return CHARTS[choice.plot](result.designed)

    def commands(self, result: BeamDesignResult, choice: Choice) -> Sequence[Command]:
        given, designed = result.given, result.designed
        return [
            Command(
                _("Apply the proposal"), (lambda: given.replace(bars=designed.bars)) if designed.proposed else None
            ),
            Command(_("Propose again"), (lambda: given.replace(bars=BeamBars())) if given.bars != BeamBars() else None),
        ]
