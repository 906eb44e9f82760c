"""The confinement models, overlaid for the section in hand."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from kesit.calculations.shared.law_charts import confinement_chart
from kesit.model.library import assessed_section, section_inputs
from kesit.project.places import worded
from kesit.project.project import Project
from kesit.sheets.chart import Chart
from kesit_desktop.plots.chart_view import ChartView
from kesit_desktop.workers import Worker


class ConfinementPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart, self.remarks, self.worker = ChartView(), QLabel(wordWrap=True), Worker(self)
        self.remarks.setTextFormat(Qt.TextFormat.PlainText)
        self._subject: tuple[Project, str] | None = None
        self._asked: object = None
        layout = QVBoxLayout(self)
        layout.addWidget(self.remarks)
        layout.addWidget(self.chart, 1)

    def follow(self, project: Project, section: str) -> None:
        self._subject = project, section
        if self.isVisible() and (inputs := section_inputs(project, section)) != self._asked:
            self._asked = inputs
            self.worker.run(
                lambda _progress: confinement_chart(assessed_section(project, section)), self._show, self._refuse
            )

    def _show(self, found: tuple[Chart, list[str]]) -> None:
        self.chart.show_chart(found[0])
        self.chart.show()
        self.remarks.setText("\n".join(found[1]))
        self.remarks.setVisible(bool(found[1]))

    def _refuse(self, error: Exception) -> None:
        self.chart.hide()
        self.remarks.setText(worded(self._subject[0], error) if self._subject else str(error))
        self.remarks.show()

    def showEvent(self, event: QShowEvent) -> None:
        if self._subject:
            self.follow(*self._subject)
