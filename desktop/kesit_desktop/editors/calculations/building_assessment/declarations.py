"""All that an assessment asks the engineer to vouch for, in one place, under the names that the verdict uses."""

from collections.abc import Callable
from itertools import islice

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QVBoxLayout, QWidget

from kesit.assessment.survey_counts import survey_needed
from kesit.calculations.building_assessment.inputs import BuildingAssessment
from kesit.calculations.building_assessment.result import BuildingAssessmentResult
from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit.core.schema import about
from kesit.sections.measures import measure_label, measure_text
from kesit_desktop.appearance.tokens import GAP, TIGHT
from kesit_desktop.widgets.fields import FlagField
from kesit_desktop.widgets.styled import muted

_WIDTH, _MOST_PRODUCTS = 720, 6


def statement_of(field: FieldPath) -> str:
    """What its tick says. Empty if the field is no declaration."""
    match field:
        case ("declared", str(key)) if listed := about(BuildingAssessment, "declared"):
            return _(listed.choices[key])
        case (str(key),) if key.endswith("_declared") and key in BuildingAssessment.model_fields:
            return _(flag.label) if (flag := about(BuildingAssessment, key)) else ""
    return ""


def _products(given: BuildingAssessment) -> str:
    """Those of the scheme that is judged, so that none is declared unseen."""
    measures = dict.fromkeys(given.measure_of(row) for row in given.measures if row.scheme == given.scheme)
    return "\n".join(f"{measure_label(each)}: {measure_text(each)}" for each in islice(measures, _MOST_PRODUCTS))


class DeclarationsDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        result: BuildingAssessmentResult,
        commit: Callable[[BuildingAssessment], None],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Declarations"))
        given, findings = result.calculation, result.clauses
        self._given, self._commit = given, commit
        particulars: dict[FieldPath, str] = {
            ("declared", "survey"): survey_needed(result.schemes[0].assessed.frame.survey_counts),
            ("products_declared",): _products(given),
        }
        self.boxes: dict[FieldPath, FlagField] = {}
        layout = QVBoxLayout(self)
        layout.setSpacing(TIGHT)
        text = _("Kesit cannot check these. Tick only what is true: the report prints it as your declaration.")
        layout.addWidget(QLabel(text, wordWrap=True))
        names: dict[FieldPath, list[str]] = {}
        for finding in (each for each in findings if statement_of(each.field)):
            names.setdefault(finding.field, []).append(finding.name)
        for field, own in names.items():
            box = self.boxes[field] = FlagField(statement_of(field))
            box.show_value(field[-1] in given.declared if len(field) > 1 else getattr(given, str(field[0])))
            layout.addSpacing(GAP)
            layout.addWidget(muted(QLabel("; ".join(dict.fromkeys(own)), wordWrap=True)))
            layout.addWidget(box)
            if field in particulars:
                layout.addWidget(QLabel(particulars[field], wordWrap=True, textFormat=Qt.TextFormat.PlainText))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout.addSpacing(GAP)
        layout.addWidget(buttons)
        self.setMinimumWidth(_WIDTH)
        self.finished.connect(self.deleteLater)

    def accept(self) -> None:
        listed = {field[-1]: box.isChecked() for field, box in self.boxes.items() if len(field) > 1}
        flags = {str(field[0]): box.isChecked() for field, box in self.boxes.items() if len(field) == 1}
        ticks = dict.fromkeys(self._given.declared, True) | listed
        super().accept()
        self._commit(self._given.replace(declared=[key for key, ticked in ticks.items() if ticked], **flags))
