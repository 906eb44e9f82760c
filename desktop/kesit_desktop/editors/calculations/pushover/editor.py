"""The inputs of a pushover or a study: the loads and the code first, then the modelling rules."""

from collections.abc import Collection
from typing import Any

from PySide6.QtWidgets import QVBoxLayout, QWidget

from kesit.assessment.settings import PATTERNS, PushoverSettings
from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit_desktop.editors.factor_table import FactorTable
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.fields import ChoiceField, ErrorLabel, tipped
from kesit_desktop.widgets.form import Form, titled
from kesit_desktop.widgets.form_grid import FormGrid
from kesit_desktop.widgets.introspection import labelled_fields
from kesit_desktop.widgets.refusals import Place

_GROUPS = {
    "concrete": ("frame", "model", "models", "strengths", "tie_spacings"),
    "push": ("direction", "control_node", "up_to", "p_delta"),
    "survey": ("cores", "strength_by_storey", "found_bars", "drawings", "opened"),
    "code": (
        "code",
        "hazard_2018",
        "hazard_2007",
        "use",
        "fault_distance",
        "vertical_earthquake",
        "declared",
        "knowledge",
        "plain_bars",
        "open_hooks",
        "limits_2018",
        "limits_2007",
    ),
}
_OF_OTHER_CODE = {
    "tbdy2018": ("hazard_2007", "limits_2007"),
    "dbybhy2007": ("hazard_2018", "limits_2018", "fault_distance", "vertical_earthquake"),
}


class PushoverForm(QWidget):
    def __init__(self, context: InputContext, commit: Commit) -> None:
        super().__init__()
        self._value: Any = None
        self._commit = commit
        self.forms = {group: Form(context, commit) for group in (*_GROUPS, "rules")}
        self.gravity = FactorTable(
            lambda factors, gesture: self._edited(gesture, gravity=factors or None),
            lambda: [*context.names("case"), *context.names("combination")],
        )
        self.gravity.view.setFixedHeight(112)
        self.pattern = ChoiceField(
            lambda: {key: _(label) for key, label in PATTERNS.items()} | {name: name for name in context.names("case")}
        )
        self.pattern.edited.connect(lambda: self._edited(None, pattern=self.pattern.value()))
        self._pattern_reason = ErrorLabel()
        about = next(info for info in labelled_fields(PushoverSettings) if info.name == "pattern")
        self.pattern.setAccessibleName(about.label)
        pattern_row = FormGrid()
        pattern_row.add_field(about, tipped(self.pattern, about.tooltip))
        gravity = titled(_("Gravity loads"), self.gravity)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.forms["concrete"])
        column.addWidget(titled(_("Pushover settings"), pattern_row, self._pattern_reason, self.forms["push"]))
        column.addWidget(titled(_("Assessment"), self.forms["code"]))
        column.addWidget(self.forms["survey"])
        column.addWidget(tipped(gravity, _("They also give the mass. Leave empty for the frame's mass source.")))
        column.addWidget(titled(_("Modelling"), self.forms["rules"]))

    def _edited(self, gesture: object, **changes: Any) -> None:
        self._commit(self._value.replace(**changes), gesture)

    def show_value(self, value: PushoverSettings, hidden: Collection[str] = ()) -> None:
        self._value = value
        self.gravity.show_factors(value.gravity or {})
        self.pattern.show_value(value.pattern)
        self._pattern_reason.say("")
        never = {*hidden, "pattern", *_OF_OTHER_CODE[value.code]}
        group_of = {name: group for group, names in _GROUPS.items() for name in names}
        for group, form in self.forms.items():
            form.show_value(
                value,
                [name for name in type(value).model_fields if name in never or group_of.get(name, "rules") != group],
            )

    def input_for(self, value: object, name: str) -> QWidget | None:
        """Of the fields that no form holds."""
        inputs: dict[str, QWidget] = {"gravity": self.gravity, "pattern": self.pattern}
        return inputs.get(name) if value == self._value else None

    def attach(self, place: Place) -> None:
        self.gravity.attach(place / "gravity")
        for group, form in self.forms.items():
            form.attach(place / group)

    def show_problem(self, field: FieldPath, reason: str) -> bool:
        label = {"gravity": self.gravity.reason, "pattern": self._pattern_reason}.get(str(field[0]) if field else "")
        if label is None:
            return any(form.show_problem(field, reason) for form in self.forms.values())
        label.say(reason)
        return True
