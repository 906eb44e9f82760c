"""The tables and plots of a pushover study."""

from kesit.assessment.assessed_push import Run
from kesit.calculations.pushover_study.charts import variants_chart
from kesit.calculations.pushover_study.result import PushoverStudyResult
from kesit.core.i18n import N_, _
from kesit.core.progress import Progress
from kesit.sheets import styles
from kesit.sheets.chart import Chart
from kesit_desktop.editors.calculations.pushover.presenter import NORMALISED, push_control, push_overlay
from kesit_desktop.editors.presenter import Choice, Control, Presenter, verdict_cell
from kesit_desktop.plots.frame_overlay import FrameOverlay
from kesit_desktop.widgets.result_table import ResultRows, Value


def _chosen_run(result: PushoverStudyResult, choice: Choice) -> Run:
    return list(result.runs.values())[choice.row or 0]


class StudyPresenter(Presenter):
    plots = (N_("V–u"), N_("V/W"))
    tables = (N_("Runs"),)
    keeps_number = True

    def first_row(self, result: PushoverStudyResult) -> int:
        return 0

    def rows(self, result: PushoverStudyResult, choice: Choice) -> ResultRows:
        columns: list[tuple[str, int | None]] = [(_("Variant"), None), ("T1 (s)", 3), ("Vmax (kN)", 1)]
        columns += [(_("Drift at strength loss (%)"), 2), (_("Target (mm)"), 1), (_("Level"), None), ("", None)]
        rows: list[list[Value]] = []
        fills = {}
        for variant, run in result.runs.items():
            if run.findings:
                holds = result.verdict_of_run(variant)
                fills[len(rows), 5] = styles.WARNING if holds is None else verdict_cell(holds)[1]
            mode, fall = run.frame.mode, run.drift_at_fall
            rows.append(
                [
                    variant.label,
                    mode.period if mode else None,
                    float(run.base_shear.max()) if run.course else None,
                    None if fall is None else 100 * fall,
                    run.assessment.target if run.assessment else None,
                    run.level_text() if run.frame.settings.hazard else None,
                    run.ending(),
                ]
            )
        return ResultRows(columns, rows, fills)

    def plot(self, result: PushoverStudyResult, choice: Choice, progress: Progress) -> Chart | None:
        normalised = choice.plot == NORMALISED
        return (
            None if normalised and not _chosen_run(result, choice).frame.weight else variants_chart(result, normalised)
        )

    def control(self, result: PushoverStudyResult, choice: Choice) -> Control | None:
        return push_control(_chosen_run(result, choice), choice)

    def overlay(self, result: PushoverStudyResult, choice: Choice) -> FrameOverlay | None:
        return push_overlay(_chosen_run(result, choice), choice, rows=False)
