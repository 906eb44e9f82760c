"""How the window offers the calculations of a building: those of a frame, shown on the plan."""

from collections.abc import Callable
from dataclasses import replace

from kesit.calculations.base import Calculation, FrameCalculation
from kesit.calculations.building_assessment.inputs import BuildingAssessment
from kesit.calculations.building_design.inputs import BuildingDesign
from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.calculations.earthquake_loads.inputs import EarthquakeDbybhy2007, EarthquakeTbdy2018
from kesit.calculations.frame_analysis.inputs import FrameAnalysis
from kesit.calculations.modal_analysis.inputs import ModalAnalysis
from kesit.calculations.pushover.inputs import Pushover
from kesit.calculations.slenderness.inputs import Slenderness
from kesit.design.hook_cover import ROOM_FOR_HOOKS
from kesit.earthquake.seismic_codes import SeismicCode
from kesit.project.building_edits import cases_of, usual_materials, with_fitting_system
from kesit.project.project import Project
from kesit_desktop.editors.buildings import presenters
from kesit_desktop.editors.calculations.building_assessment.presenter import AssessmentOnPlan
from kesit_desktop.editors.calculations.building_design.editor import PlansDesignEditor
from kesit_desktop.editors.calculations.building_design.presenter import BuildingDesignOnPlan
from kesit_desktop.editors.calculations.column_design.editor import DesignEditor
from kesit_desktop.editors.calculations.pushover.presenter import PushoverOnPlan
from kesit_desktop.editors.frames import kinds as frames
from kesit_desktop.editors.frames import pushover_kinds as pushover
from kesit_desktop.editors.kind import Kind
from kesit_desktop.editors.presenter import Presenter

_ON_PLAN: dict[type[Calculation], Presenter] = {
    EarthquakeTbdy2018: presenters.EarthquakeOnPlan(),
    EarthquakeDbybhy2007: presenters.EarthquakeOnPlan(),
    FrameAnalysis: presenters.AnalysisOnPlan(),
    ModalAnalysis: presenters.ModesOnPlan(),
    Pushover: PushoverOnPlan(),
    Slenderness: presenters.SlendernessOnPlan(),
    BuildingAssessment: AssessmentOnPlan(),
}


def _starter(kind: Kind) -> Callable[[Project, str], Calculation]:
    def start(project: Project, name: str) -> Calculation:
        building = project.buildings[name]
        calculation = kind.start(project.model_copy(update={"frames": {name: cases_of(building)}}), name)
        if isinstance(calculation, SeismicCode):
            return with_fitting_system(calculation.replace(method="modal"), building)  # Both codes always allow it.
        return calculation

    return start


def _column_design(project: Project, name: str) -> ColumnDesign:
    return ColumnDesign(frame=name, steel=usual_materials(project, project.buildings[name])[1] or None)


KINDS: tuple[Kind, ...] = (
    Kind(
        BuildingDesign,
        BuildingDesignOnPlan(),
        "As",
        lambda _project, name: BuildingDesign(frame=name, preferences=ROOM_FOR_HOOKS),
        PlansDesignEditor,
    ),
    *(
        replace(kind, presenter=_ON_PLAN.get(kind.model, kind.presenter), start=_starter(kind))
        for kind in (*frames.KINDS, *pushover.KINDS)
        if issubclass(kind.model, FrameCalculation) and kind.model is not BuildingDesign
    ),
    Kind(ColumnDesign, presenters.ColumnsOnPlan(), "ρ", _column_design, DesignEditor),
)
