"""The inputs of a whole assessment: the earthquake, then the survey, then the schemes."""

from collections.abc import Collection

from PySide6.QtWidgets import QVBoxLayout, QWidget

from kesit.assessment.schemes.scheme_inputs import Schemes
from kesit.assessment.survey_inputs import Surveyed
from kesit.calculations.building_assessment.inputs import BuildingAssessment
from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.form import Form, titled
from kesit_desktop.widgets.refusals import Place

_OF_SURVEY = (Surveyed.model_fields.keys() - {"frame"}) | {"knowledge", "plain_bars", "open_hooks", "declared"}
_OF_OTHER_LEVELS = {"DD-1": ("SS_rare", "S1_rare"), "DD-3": ("SS_frequent", "S1_frequent")}


def _group_of(key: str) -> str:
    if key in Schemes.model_fields:
        return "schemes"
    return "survey" if key in _OF_SURVEY else "rules" if key in ("limits_2018", "model") else "earthquake"


class AssessmentForm(QWidget):
    def __init__(self, context: InputContext, commit: Commit) -> None:
        super().__init__()
        titles = {
            "earthquake": _("Assessment"),
            "survey": _("Survey"),
            "schemes": _("Schemes"),
            "rules": _("Modelling"),
        }
        self.forms = {group: Form(context, commit) for group in titles}
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for group, title in titles.items():
            column.addWidget(titled(title, self.forms[group]))

    def show_value(self, value: BuildingAssessment, hidden: Collection[str] = ()) -> None:
        unused = [key for level, keys in _OF_OTHER_LEVELS.items() if level not in value.targets for key in keys]
        for group, form in self.forms.items():
            others = [key for key in type(value).model_fields if _group_of(key) != group]
            form.show_value(value, [*hidden, *unused, *others])

    def attach(self, place: Place) -> None:
        for group, form in self.forms.items():
            form.attach(place / group)

    def show_problem(self, field: FieldPath, reason: str) -> bool:
        return any(form.show_problem(field, reason) for form in self.forms.values())
