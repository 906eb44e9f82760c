"""Under an assessment's inputs: which scheme is judged, and the button that adds to it."""

from PySide6.QtCore import QPoint, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from kesit.calculations.building_assessment.inputs import BuildingAssessment
from kesit.core.i18n import _
from kesit.project import edits
from kesit_desktop.editors.buildings.desk import Desk
from kesit_desktop.editors.buildings.strengthen_dialog import StrengthenDialog, assessment_named, scheme_choices
from kesit_desktop.widgets.fields import ChoiceField, tipped


class SchemeBar(QWidget):
    input_wanted = Signal(str, object)
    """The assessment's name, and the key of a product that has just got its first values."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._name = desk, ""
        self.dialog: StrengthenDialog | None = None
        self.scheme = tipped(ChoiceField(self._schemes), _("Scheme for the verdict"))
        self.button = tipped(QPushButton(_("Strengthen…")), _("Add wraps, jackets or walls, or take them out again."))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.scheme, self.button):
            row.addWidget(widget, 1)
        self.scheme.edited.connect(self._judge)
        self.button.clicked.connect(lambda: self.offer_measures())
        desk.document.replaced.connect(self._close_dialog)

    def _schemes(self) -> dict[str | None, str]:
        return {None: _("Existing building"), **scheme_choices(assessment_named(self._desk, self._name))}

    def follow(self, name: str) -> None:
        """It shows only for an assessment."""
        found, self._name = self._desk.document.project.calculations.get(name), name
        self._close_dialog()  # Its storeys and schemes may be gone.
        self.setVisible(isinstance(found, BuildingAssessment))
        if isinstance(found, BuildingAssessment):
            self.scheme.show_value(found.scheme)

    def _judge(self) -> None:
        document = self._desk.document
        given = assessment_named(self._desk, self._name).replace(scheme=self.scheme.value())
        project = edits.put(document.project, "calculations", self._name, given)
        document.edit(project, _("Edit {name}").format(name=self._name))

    def offer_measures(self, measure: str = "enlargement") -> None:
        """Over the inputs, so that the plan stays in view."""
        self._close_dialog()
        if not self._desk.building.storeys:
            return
        dialog = self.dialog = StrengthenDialog(self, self._desk, self._name, measure)
        dialog.input_wanted.connect(self.input_wanted)
        dialog.finished.connect(self._forget_dialog)
        window = self.window()
        dialog.move(window.mapToGlobal(QPoint(4, max((window.height() - dialog.height()) // 2, 0))))
        dialog.show()

    def _forget_dialog(self) -> None:
        if self.dialog:
            self.dialog.deleteLater()
        self.dialog = None

    def _close_dialog(self) -> None:
        if self.dialog:
            self.dialog.reject()

    def hideEvent(self, event: QHideEvent) -> None:
        self._close_dialog()
