"""The dialog that starts a building from bays, storeys and a site, with a plan that follows the typing."""

from typing import Annotated, Literal

from pydantic import Field
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from kesit.assessment.survey_inputs import FoundBars
from kesit.assessment.typed_bars import beam_bars, column_bars
from kesit.buildings.plans.building import Roof
from kesit.buildings.plans.drawn import DrawnPlan
from kesit.buildings.plans.grid import Grid
from kesit.buildings.plans.printed_names import PrintedNames
from kesit.buildings.plans.storey_edits import plan_of
from kesit.buildings.plans.typed_sizes import shape_of
from kesit.calculations.base import Calculation
from kesit.calculations.building_assessment.inputs import BuildingAssessment
from kesit.calculations.earthquake_loads.inputs import EarthquakeTbdy2018
from kesit.codes.tbdy2018.loads import Site as SiteClass
from kesit.core.errors import InputError, inside
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.schema import About, Flag, Input, Name, NonNegative, Positive, about
from kesit.design.beams.beam_bars import read_bars
from kesit.earthquake.descriptions import EvenInfills
from kesit.earthquake.uses import BuildingUse
from kesit.materials.catalogue import catalogue
from kesit.materials.definitions import Concrete, Steel
from kesit.project import edits
from kesit.project.building_edits import with_grid
from kesit.project.project import Project
from kesit.sections.bars import bar_area
from kesit.sections.shapes import Rectangle
from kesit_desktop.editors.buildings.kinds import KINDS
from kesit_desktop.editors.starters import names_of, with_materials
from kesit_desktop.plots.plan_painter import PlanScene
from kesit_desktop.plots.plan_view import PlanView
from kesit_desktop.widgets.context import InputContext
from kesit_desktop.widgets.form import Form, titled
from kesit_desktop.widgets.styled import muted, scrolling

_Acceleration = Annotated[Positive, Field(le=10)] | None
_BARS_ALLOWED = {
    "limited": N_(
        "At limited knowledge, tick this box, and give the columns at most 1 % (TBDY 15.2.4). If the bars are known, "
        "choose comprehensive knowledge: assumed beams may be too weak for a strengthening."
    ),
    "comprehensive": N_("At comprehensive knowledge, type the beams' bars, and leave this box empty (TBDY 15.2.5)."),
}


class _Materials(Input):
    concrete: Annotated[Name, About(N_("Concrete"), tip=N_("For the sections that are added."), refers="concrete")]
    steel: Annotated[Name, About(N_("Bar steel"), tip=N_("For the sections that are added."), refers="steel")]


class _Site(Input):
    """What is left empty gets a placeholder, which keeps the verdict from green."""

    SS: Annotated[_Acceleration, about(EarthquakeTbdy2018, "SS")] = None
    S1: Annotated[_Acceleration, about(EarthquakeTbdy2018, "S1")] = None
    SS_frequent: Annotated[_Acceleration, about(EarthquakeTbdy2018, "SS_frequent")] = None
    S1_frequent: Annotated[_Acceleration, about(EarthquakeTbdy2018, "S1_frequent")] = None
    site: Annotated[SiteClass | None, about(EarthquakeTbdy2018, "site")] = None
    use: BuildingUse = "ordinary"
    even_infills: EvenInfills = False
    fault_distance: Annotated[NonNegative | None, about(BuildingAssessment, "fault_distance")] = None
    knowledge: Annotated[Literal["limited", "comprehensive"], about(BuildingAssessment, "knowledge")] = "limited"
    drawings: Annotated[Flag, about(BuildingAssessment, "drawings")] = False


class _FoundBars(Input):
    """What the whole building has. The assessment's own table takes the exceptions."""

    bars: Annotated[
        Name | None,
        About(N_("Columns' bars"), tip=N_("Such as 6φ14 or 6f14. Every column has them, whatever its size.")),
    ] = None
    ratio: Annotated[
        Annotated[Positive, Field(ge=0.05, le=6)] | None,
        About(N_("Columns' steel ratio"), "ρ", "%", N_("Leave empty to enter the bars later, member by member.")),
    ] = None
    of_beams: Annotated[
        Name | None,
        About(
            N_("Beams' bars, top / bottom"),
            tip=N_("Such as 3φ14 / 2φ12. Every beam has them. Limited knowledge takes those for gravity instead."),
        ),
    ] = None
    tie_diameter: Annotated[Positive | None, about(FoundBars, "tie_diameter")] = None
    tie_spacing: Annotated[Annotated[Positive, Field(ge=40)] | None, about(FoundBars, "tie_spacing")] = None
    for_gravity: Annotated[
        Flag, About(N_("Beams are reinforced for gravity loads"), tip=about(FoundBars, "for_gravity").tip)
    ] = False

    def in_column(self, size: str) -> "_FoundBars":
        """With the ratio that the bars, if they are given, have in a column of this size."""
        if self.bars is None:
            return self
        with inside("bars"):
            steel, shape = sum(map(bar_area, read_bars(self.bars))), shape_of(size)
        area = shape.b * shape.h if isinstance(shape, Rectangle) else bar_area(shape.diameter)
        return self.replace(ratio=round(100 * steel / area, 3))

    def rows(self) -> list[FoundBars]:
        ties = {"tie_diameter": self.tie_diameter, "tie_spacing": self.tie_spacing}
        columns = FoundBars(kind="column", bars=self.bars, ratio=None if self.bars else self.ratio).replace(**ties)
        beams = FoundBars(kind="beam", bars=self.of_beams, for_gravity=self.for_gravity).replace(**ties)
        return [row for row in (columns, beams) if row.gives_bars or any(ties.values())]


def _roof_note() -> str:
    text = _(
        "The roof takes g = {dead} and q = {live} kN/m² in place of these loads, with no walls, parapet or snow. "
        "You can change that later, under Building."
    )
    return text.format(dead=show(Roof().dead), live=show(Roof().live))


class NewBuildingDialog(QDialog):
    title = N_("New building")
    first_grid = Grid()
    first_materials: _Materials | None = None
    """Otherwise the project's own."""
    calculation: type[Calculation] = EarthquakeTbdy2018
    asked_later: tuple[str, ...] = ()
    """Values of the site that few buildings need."""

    def __init__(self, parent: QWidget, project: Project, name: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(_(self.title))
        self._stocked, concrete, steel = with_materials(project)
        self.name = name
        self._grid, self._site = self.first_grid, _Site()
        self._materials = self.first_materials or _Materials(concrete=concrete, steel=steel)
        self._context = InputContext(self._names, self)
        self.grid, self.material = Form(self._context, self._take_grid), Form(self._context, self._take_materials)
        self.site, self.plan = Form(self._context, self._take_site), PlanView()
        self.plan.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        ok = self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        self._context.errors_changed.connect(lambda: ok.setEnabled(not self._context.has_errors))
        later = QLabel(
            _("From the hazard map. You may leave them for later; the verdict then stays amber."), wordWrap=True
        )
        sides = QHBoxLayout()
        further = self._further_forms()
        building = [titled(_("Building"), self.grid, self.material), muted(QLabel(_roof_note(), wordWrap=True))]
        site = [titled(_("Site, TBDY 2018"), later, self.site), *(titled(*each) for each in further.items())]
        for boxes in (building, [*site, *self._under_forms()]):
            area = scrolling(*boxes)
            area.setFixedWidth(335)
            area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            sides.addWidget(area)
        sides.addWidget(self.plan, 1)
        column = QVBoxLayout(self)
        column.addLayout(sides)
        column.addWidget(self.buttons)
        self.resize(1180, 640)
        self.grid.show_value(self._grid)
        self.material.show_value(self._materials)
        self.site.show_value(
            self._site, {*self.asked_later, *(_Site.model_fields.keys() - self.calculation.model_fields.keys())}
        )
        forms = self.grid, self.material, self.site, *further.values()
        fields = [field for form in forms for field in form.fields.values()]
        for field, following in zip(fields, [*fields[1:], ok], strict=True):
            self.setTabOrder(field, following)
        fields[0].setFocus(Qt.FocusReason.TabFocusReason)
        self._take_grid(self._grid, None)

    def _further_forms(self) -> dict[str, Form]:
        """By their titles."""
        return {}

    def _under_forms(self) -> list[QWidget]:
        return []

    def _further_values(self) -> dict[str, object]:
        """What they give to the calculation."""
        return {}

    def _catalogue(self) -> dict[str, Concrete | Steel]:
        return catalogue()

    def _names(self, kind: str) -> list[str]:
        """The project's own materials, and then the catalogue's in their order."""
        classes = [key for key, each in self._catalogue().items() if each.type == kind]
        return [name for name in names_of(self._stocked, kind) if name not in classes] + classes

    def _take_materials(self, chosen: _Materials, _gesture: object) -> None:
        self._materials = chosen

    def _take_site(self, site: _Site, _gesture: object) -> None:
        self._site = site

    def _take_grid(self, grid: Grid, _gesture: object) -> None:
        self._grid = grid
        project = with_grid(self._stocked, self.name, grid, **dict(self._materials))
        building = project.buildings[self.name]
        scene = PlanScene(DrawnPlan(plan_of(building, 0), project.sections), PrintedNames(building))
        self.plan.show_scene(scene, building.axes, other=True)

    @property
    def project(self) -> Project:
        """With the building and its calculation."""
        project = self._stocked
        for _kind, name in self._materials:
            if name not in project.materials:
                project = edits.put(project, "materials", name, self._catalogue()[name])
        project = with_grid(project, self.name, self._grid, **dict(self._materials))
        kind = next(each for each in KINDS if each.model is self.calculation)
        given = {key: value for key, value in self._site if value is not None and key in kind.model.model_fields}
        given |= self._further_values()
        loads = kind.start(project, self.name).replace(**given, provisional=not given.keys() >= {"SS", "S1", "site"})
        key = edits.free_name(project, "calculations", f"{self.name} {kind.suffix}")
        return edits.put(project, "calculations", key, loads)


class ExistingBuildingDialog(NewBuildingDialog):
    """It starts with the sizes and the materials that are usual in old buildings."""

    title = N_("New assessment")
    first_grid = Grid(bays_x=(4.0, 4.0, 4.0), column="40x40", beam="25x50", slab=120.0)
    first_materials = _Materials(concrete="C14", steel="S220")
    calculation = BuildingAssessment
    asked_later = "SS_frequent", "S1_frequent"
    _found = _FoundBars()

    def _further_forms(self) -> dict[str, Form]:
        self.survey = Form(self._context, self._take_survey)
        self.survey.show_value(self._found)
        self.advice = muted(QLabel(_(_BARS_ALLOWED[self._site.knowledge]), wordWrap=True))
        return {_("Bars and ties as found"): self.survey}

    def _under_forms(self) -> list[QWidget]:
        return [self.advice]

    def _take_site(self, site: _Site, gesture: object) -> None:
        super()._take_site(site, gesture)
        self.advice.setText(_(_BARS_ALLOWED[site.knowledge]))

    def _catalogue(self) -> dict[str, Concrete | Steel]:
        """The strength of old concrete is measured, and seldom that of a class."""
        return {f"C{fck}": Concrete(fck=fck) for fck in range(8, 25)} | catalogue()

    def _take_survey(self, found: _FoundBars, _gesture: object) -> None:
        if found.bars == self._found.bars and found.ratio != self._found.ratio:
            found = found.replace(bars=None)  # The ratio was typed over that of the bars.
        if found.bars:
            with inside("bars"):
                column_bars(shape_of(self._grid.column), found.bars)
        if found.of_beams and found.for_gravity:
            raise InputError(_("give the beams either their bars or a design for gravity"))
        if found.of_beams:
            with inside("of_beams"):
                beam_bars(shape_of(self._grid.beam), found.of_beams)
        self._show_survey(found)

    def _take_grid(self, grid: Grid, gesture: object) -> None:
        super()._take_grid(grid, gesture)
        self._show_survey(self._found)

    def _show_survey(self, found: _FoundBars) -> None:
        self._found = found.in_column(self._grid.column)
        self.survey.show_value(self._found)

    def _further_values(self) -> dict[str, object]:
        return {"found_bars": self._found.rows()}
