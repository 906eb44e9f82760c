"""Under an assessment's inputs: which scheme is judged, and what to do to the members selected on the plan."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QWidget

from kesit.assessment.schemes.scheme_inputs import MEASURES, PRODUCT_OF
from kesit.buildings.plans.edits import Part
from kesit.buildings.plans.storey_edits import storeys_text
from kesit.calculations.building_assessment.inputs import BuildingAssessment
from kesit.core.i18n import _
from kesit.project import edits, scheme_edits
from kesit.project.project import Project
from kesit_desktop.editors.buildings.desk import Desk
from kesit_desktop.editors.buildings.storey_list import StoreyList
from kesit_desktop.widgets.fields import ChoiceField, tipped


class SchemeBar(QWidget):
    input_wanted = Signal(str, object)
    """The assessment's name, and the key of a product that has just got its first values."""

    def __init__(self, desk: Desk, storeys: StoreyList) -> None:
        super().__init__()
        self._desk, self._storeys, self._name = desk, storeys, ""
        self.scheme = tipped(ChoiceField(self._schemes), _("Scheme for the verdict"))
        self.menu = QMenu(self)
        self.button = tipped(
            QPushButton(_("Strengthen")),
            _(
                "For the members selected on the plan, in the storeys selected in the list. They join the scheme "
                "beside this button; from the existing building a new scheme starts."
            ),
        )
        self.button.setMenu(self.menu)
        for measure, label in MEASURES.items():
            self.menu.addAction(_(label), partial(self.add_measure, measure))
        self.menu.addAction(_("Wall under the selected beams"), self.add_walls)
        self.menu.addSeparator()
        self.menu.addAction(_("Remove from the scheme"), self.take_out)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.scheme, self.button):
            row.addWidget(widget, 1)
        self.scheme.edited.connect(self._judge)

    @property
    def _given(self) -> BuildingAssessment:
        found = self._desk.document.project.calculations[self._name]
        assert isinstance(found, BuildingAssessment)
        return found

    def _schemes(self) -> dict[str | None, str]:
        names = (*(row.scheme for row in self._given.measures), *(row.scheme for row in self._given.added_walls))
        return {None: _("Existing building"), **{name: name for name in names}}

    def follow(self, name: str) -> None:
        """It shows only for an assessment."""
        found, self._name = self._desk.document.project.calculations.get(name), name
        self.setVisible(isinstance(found, BuildingAssessment))
        if isinstance(found, BuildingAssessment):
            self.scheme.show_value(found.scheme)

    def _edit(self, edit: Callable[[Project, str], Project]) -> bool:
        document, label = self._desk.document, _("Edit {name}").format(name=self._name)
        return self._desk.attempt(lambda: document.edit(edit(document.project, self._name), label))

    def _judge(self) -> None:
        given = self._given.replace(scheme=self.scheme.value())
        self._edit(lambda project, name: edits.put(project, "calculations", name, given))

    def offer_measures(self, place: QPoint) -> None:
        """For the selected members; with none selected, for every column of the building."""
        if self._desk.picked:
            self.menu.popup(place)
            return
        self.for_all = QMenu(self)
        for measure, label in MEASURES.items():
            text = _("All the columns: {measure}").format(measure=_(label))
            self.for_all.addAction(text, partial(self.add_measure, measure, everywhere=True))
        self.for_all.addSeparator()
        hint = _("For single members or added walls, first select columns or beams on the plan")
        self.for_all.addAction(hint).setEnabled(False)
        self.for_all.popup(place)

    def add_measure(self, measure: str, *, everywhere: bool = False) -> None:
        building, key = self._desk.building, PRODUCT_OF[measure]
        columns = {Part("columns", name) for plan in building.plans.values() for name in plan.columns}
        storeys = range(len(building.storeys)) if everywhere else self._storeys.selected()
        parts = columns if everywhere else self._desk.picked
        is_new = getattr(self._given, key) is None
        edit = partial(scheme_edits.with_measure, storeys=storeys, parts=parts, measure=measure)
        if not self._edit(edit):
            return
        notes = [_("The product's values are samples: enter your own.")] if is_new else []
        if len(storeys) < len(building.storeys):
            # The plan's title names every storey that shares the plan, but a measure goes to the selected ones alone.
            notes.insert(0, _("Applied only in storey {storeys}.").format(storeys=storeys_text(building, storeys)))
        self._desk.said.emit(" ".join(notes), False)
        if is_new:
            self.input_wanted.emit(self._name, (key,))

    def add_walls(self) -> None:
        self._edit(partial(scheme_edits.with_walls, storey=self._desk.storey, parts=self._desk.picked))

    def take_out(self) -> None:
        self._edit(partial(scheme_edits.without_members, storeys=self._storeys.selected(), parts=self._desk.picked))
