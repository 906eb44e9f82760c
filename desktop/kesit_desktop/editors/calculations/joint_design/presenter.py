"""The checks and the plan of one joint."""

from collections.abc import Sequence

from kesit.calculations.joint_design.charts import plan_chart
from kesit.calculations.joint_design.result import JointDesignResult
from kesit.core.i18n import N_, _
from kesit.core.progress import Progress
from kesit.sheets.chart import Chart
from kesit_desktop.editors.calculations.shared.check_rows import check_rows
from kesit_desktop.editors.presenter import Choice, Command, Presenter
from kesit_desktop.widgets.result_table import ResultRows


class JointPresenter(Presenter):
    plots = (N_("The joint in plan"),)
    tables = (N_("Checks"),)

    def rows(self, result: JointDesignResult, choice: Choice) -> ResultRows:
        joint = result.designed
        return check_rows(_("Check"), [(check, check.status(joint.proposed)) for check in joint.checks])

    def plot(self, result: JointDesignResult, choice: Choice, progress: Progress) -> Chart:
        return plan_chart(result.designed.joint)

    def commands(self, result: JointDesignResult, choice: Choice) -> Sequence[Command]:
        released = result.given.replace(ties=None)
        return [
            Command(_("Apply the proposed ties"), result.applied if result.designed.proposed else None),
            Command(_("Propose again"), (lambda: released) if result.given.ties else None),
        ]
