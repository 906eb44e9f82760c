"""Which measure, on which members, in which storeys. It is not modal, so that members can be selected meanwhile."""

from collections.abc import Callable, Collection

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QButtonGroup,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from kesit.assessment.schemes.scheme_inputs import MEASURES, PRODUCT_OF
from kesit.buildings.plans.edits import Part
from kesit.buildings.plans.storey_edits import storeys_text
from kesit.calculations.building_assessment.inputs import BuildingAssessment
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.names import some_names
from kesit.project import edits, scheme_edits
from kesit.project.project import Project
from kesit.project.wall_bays import suggested_bays
from kesit_desktop.appearance.tokens import GAP, TIGHT, font
from kesit_desktop.editors.buildings.desk import Desk
from kesit_desktop.widgets.fields import ErrorLabel
from kesit_desktop.widgets.styled import muted

WALL = "wall"
_CURES = {
    WALL: N_("Fills a bay, and takes the earthquake off the frames. For a building in which many members fail."),
    "enlargement": N_(
        "A jacket whose bars pass through the floors. Adds bending, shear and axial strength, and stiffness."
    ),
    "wrap": N_("A jacket that stops at the floors. Adds shear and axial strength, but no bending strength."),
    "steel_jacket": N_("Angles and battens on a rectangular column. Adds shear strength, but no bending strength."),
    "frp": N_("For columns and beams. Adds shear strength and ductility, but no bending strength."),
}
_WIDTH, _INDENT, _NAMES_SHOWN = 460, 22, 4


def assessment_named(desk: Desk, name: str) -> BuildingAssessment:
    found = desk.document.project.calculations[name]
    assert isinstance(found, BuildingAssessment)
    return found


def scheme_choices(given: BuildingAssessment) -> dict[str | None, str]:
    names = (*(row.scheme for row in given.measures), *(row.scheme for row in given.added_walls))
    return {name: name for name in names}


def _remark(text: str = "") -> QLabel:
    return muted(QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText))


class StrengthenDialog(QDialog):
    input_wanted = Signal(str, object)

    def __init__(self, parent: QWidget, desk: Desk, name: str, measure: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Strengthen"))
        self._desk, self._name, self._given = desk, name, assessment_named(desk, name)
        self.measures = {key: QRadioButton(_(MEASURES[key]) if key != WALL else _("Added wall")) for key in _CURES}
        self.all_columns, self.selected = QRadioButton(_("All the columns")), QRadioButton()
        self.lowest, self.highest, self.scheme = QComboBox(), QComboBox(), QComboBox()
        self.hint, self.reason, self._suggested = _remark(), ErrorLabel(), list[Part]()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.add = buttons.addButton(_("Add to the scheme"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.remove = buttons.addButton(_("Remove from the scheme"), QDialogButtonBox.ButtonRole.ResetRole)
        self._lay_out(buttons)
        self.remove.setAutoDefault(False)
        self.add.setDefault(True)
        for box in (self.lowest, self.highest):
            box.addItems([storey.name for storey in desk.building.storeys])
        self.highest.setCurrentIndex(self.highest.count() - 1)
        for key, label in {**scheme_choices(self._given), None: _("A new scheme")}.items():
            self.scheme.addItem(label, key)
        self.scheme.setCurrentIndex([*scheme_choices(self._given), None].index(self._judged))
        self.measures[measure].setChecked(True)
        self.measures[measure].setFocus()
        self._measure_chosen()
        for button in self.measures.values():
            button.toggled.connect(lambda checked: self._measure_chosen() if checked else None)
        desk.moved.connect(self._show_members)
        self.scheme.currentIndexChanged.connect(self._show_members)
        buttons.accepted.connect(self._add)
        buttons.rejected.connect(self.reject)
        self.remove.clicked.connect(self._remove)
        self.resize(_WIDTH, self.heightForWidth(_WIDTH))

    @property
    def _judged(self) -> str | None:
        return self._given.scheme if self._given.scheme in scheme_choices(self._given) else None

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        layout, form, storeys = QVBoxLayout(self), QFormLayout(), QHBoxLayout()
        layout.setSpacing(TIGHT)
        for group in (self.measures.values(), (self.all_columns, self.selected)):
            exclusive = QButtonGroup(self)
            for button in group:
                exclusive.addButton(button)
        for key, button in self.measures.items():
            button.setFont(font(bold=True))
            cures = _remark(_(_CURES[key]))
            cures.setIndent(_INDENT)
            layout.addWidget(button)
            layout.addWidget(cures)
        for widget in (self.lowest, QLabel("–"), self.highest):
            storeys.addWidget(widget, int(isinstance(widget, QComboBox)))
        form.addRow(_("Members"), self.all_columns)
        form.addRow("", self.selected)
        form.addRow(_("Storeys"), storeys)
        form.addRow(_("Scheme"), self.scheme)
        layout.addSpacing(GAP)
        layout.addLayout(form)
        self.hint.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        for part in (self.hint, self.reason, buttons):
            layout.addWidget(part)

    @property
    def _measure(self) -> str:
        return next(key for key, button in self.measures.items() if button.isChecked())

    @property
    def _picked(self) -> list[Part]:
        """Those that can take the measure."""
        kinds = {WALL: ("beams",), "frp": ("columns", "beams")}.get(self._measure, ("columns",))
        return [part for part in self._desk.picked if part.kind in kinds]

    @property
    def _parts(self) -> Collection[Part]:
        if self.selected.isChecked():
            return self._picked
        return {Part("columns", name) for plan in self._desk.building.plans.values() for name in plan.columns}

    @property
    def _storeys(self) -> range:
        low, high = sorted((self.lowest.currentIndex(), self.highest.currentIndex()))
        return range(low, high + 1)

    def _measure_chosen(self) -> None:
        desk, is_wall = self._desk, self._measure == WALL
        if is_wall:
            self.lowest.setCurrentIndex(0)
        if is_wall and not self._picked:
            added = [row for row in self._given.added_walls if row.scheme == self.scheme.currentData()]
            desk.pick(suggested_bays(desk.building, desk.storey, added))
            self._suggested = self._picked
        self.lowest.setEnabled(not is_wall)  # A wall stands on the foundation.
        self.all_columns.setEnabled(not is_wall)
        self._show_members()

    def _show_members(self) -> None:
        desk, picked, is_wall = self._desk, self._picked, self._measure == WALL
        names = some_names([desk.names.of(desk.storey, part.name) for part in picked], _NAMES_SHOWN) or "–"
        text = _("Under the beams: {names}") if is_wall else _("Selected: {names}")
        self.selected.setText(text.format(names=names).replace("&", "&&"))
        self.selected.setEnabled(bool(picked) or is_wall)
        (self.selected if picked or is_wall else self.all_columns).setChecked(True)
        self.remove.setEnabled(self.scheme.currentData() is not None)
        self.reason.say("")
        hint = _("You can select members on the plan while this window is open; Ctrl+click adds one.")
        if is_wall and picked and picked == self._suggested:
            hint = f"{_('Kesit suggests these bays, but knows nothing of doors and windows.')} {hint}"
        self.hint.setText(hint)

    def _edit(self, edit: Callable[[Project], Project]) -> bool:
        """In the chosen scheme. What is refused leaves the dialog open."""
        document, given = self._desk.document, self._given.replace(scheme=self.scheme.currentData())
        try:
            project = edit(edits.put(document.project, "calculations", self._name, given))
        except InputError as error:
            self.reason.say(_("Not done: {cause}").format(cause=error.reason))
            return False
        self.accept()
        document.edit(project, _("Edit {name}").format(name=self._name))
        return True

    def _add(self) -> None:
        desk, name, measure, parts, storeys = self._desk, self._name, self._measure, self._parts, self._storeys
        if measure == WALL:
            key, is_new = "added_walls", not self._given.added_walls
            done = self._edit(lambda project: scheme_edits.with_walls(project, name, desk.storey, parts, storeys[-1]))
        else:
            key, is_new = PRODUCT_OF[measure], getattr(self._given, PRODUCT_OF[measure]) is None
            done = self._edit(lambda project: scheme_edits.with_measure(project, name, storeys, parts, measure))
        if not done:
            return
        desk.pick()
        notes = [_("Storeys: {storeys}.").format(storeys=storeys_text(desk.building, storeys))]
        notes += [_("Its sizes and materials are under Schemes.")] if is_new else []
        desk.said.emit(" ".join(notes), False)
        if is_new:
            self.input_wanted.emit(name, (key,))

    def _remove(self) -> None:
        storeys, parts = self._storeys, self._parts
        self._edit(lambda project: scheme_edits.without_members(project, self._name, storeys, parts))
