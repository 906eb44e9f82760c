"""What is wrong with the plans, found on a worker after each edit. A click goes to a problem."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from kesit.buildings.plans.problems import Problem
from kesit.core.i18n import _
from kesit.model.library import building_problems
from kesit.project.project import Project
from kesit.sheets import styles
from kesit_desktop.appearance.tokens import fill
from kesit_desktop.widgets.fields import plain_tip
from kesit_desktop.workers import Worker

_LISTED = 300
_FILLS = {"error": styles.FAILS, "doubt": styles.WARNING, "note": styles.SOLVED}


class ProblemList(QListWidget):
    found = Signal()
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.setSpacing(1)
        self.problems: Sequence[Problem] = ()
        self._worker = Worker(self)
        self._subject: object = None
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(_("Problems"))
        self.setMaximumHeight(150)
        self.hide()
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(self._go_to)

    def _go_to(self, item: QListWidgetItem) -> None:
        if self.row(item) < min(len(self.problems), _LISTED):
            self.chosen.emit(self.problems[self.row(item)])

    def forget(self) -> None:
        self._worker.cancel()
        self._subject, self.problems = None, ()
        self.hide()

    def follow(self, project: Project, name: str) -> None:
        subject = project.buildings.get(name), project.sections, project.materials
        if subject == self._subject:
            return
        self._subject = subject
        if name in project.buildings:
            self._worker.run(lambda _progress: building_problems(project, name), self._show, lambda _e: self._show(()))

    def _show(self, problems: Sequence[Problem]) -> None:
        if list(problems) == list(self.problems):
            return
        self.problems = problems
        self.clear()
        for problem in problems[:_LISTED]:
            item = QListWidgetItem(problem.with_plan(), self)
            item.setToolTip(plain_tip(problem.with_plan()))
            item.setBackground(QColor(fill(_FILLS[problem.severity])))
        if len(problems) > _LISTED:
            self.addItem(_("{count} more…").format(count=len(problems) - _LISTED))
        self.setVisible(bool(problems))
        self.found.emit()
