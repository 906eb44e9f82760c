"""How the window offers the calculations of this package."""

from kesit.calculations.building_design.inputs import BuildingDesign
from kesit.calculations.earthquake_loads.inputs import EarthquakeDbybhy2007, EarthquakeTbdy2018
from kesit.calculations.frame_analysis.inputs import FrameAnalysis
from kesit.calculations.modal_analysis.inputs import ModalAnalysis
from kesit.calculations.slender_column.inputs import SlenderColumn
from kesit.calculations.slenderness.inputs import Slenderness
from kesit.design.hook_cover import ROOM_FOR_HOOKS
from kesit.earthquake.cases import earthquake_for, roles_of
from kesit.frames.model import Stiffness
from kesit.project.project import Project
from kesit_desktop.editors.calculations.building_design.editor import BuildingDesignEditor
from kesit_desktop.editors.calculations.building_design.presenter import BuildingDesignPresenter
from kesit_desktop.editors.calculations.earthquake_loads.presenter import EarthquakePresenter
from kesit_desktop.editors.calculations.frame_analysis.presenter import AnalysisPresenter
from kesit_desktop.editors.calculations.modal_analysis.presenter import ModalPresenter
from kesit_desktop.editors.calculations.shared.combination_form import CombinationForm
from kesit_desktop.editors.calculations.slender_column.presenter import SlenderColumnPresenter
from kesit_desktop.editors.calculations.slenderness.presenter import SlendernessPresenter
from kesit_desktop.editors.kind import Kind


def usual_combination(project: Project, frame: str) -> dict[str, float]:
    """G + Q + E, with the first lateral case that there is."""
    roles = roles_of(project.frames[frame], earthquake_for(project, frame) is not None)
    lateral = [name for name, role in roles.items() if role in ("Ex", "W")][:1]
    return dict.fromkeys([*(name for name, role in roles.items() if role in ("G", "Q")), *lateral] or [*roles][:1], 1.0)


def design_combination(project: Project, frame: str) -> dict[str, float]:
    """Factored as TS 500 asks: G + Q + E, or G + 1.3Q + 1.3W, or else 1.4G + 1.6Q."""
    roles = roles_of(project.frames[frame], earthquake_for(project, frame) is not None)
    usual = usual_combination(project, frame)
    present = {roles[name] for name in usual}
    if "Ex" in present:
        return usual
    factors = {"Q": 1.3, "W": 1.3} if "W" in present else {"G": 1.4, "Q": 1.6}
    return {name: factors.get(roles[name], 1.0) for name in usual}


def _analysis(project: Project, frame: str) -> FrameAnalysis:
    code, combination = earthquake_for(project, frame), usual_combination(project, frame)
    stiffness: Stiffness | None = code.stiffness_in_force if code and "EX" in combination else None
    return FrameAnalysis(frame=frame, combination=combination, stiffness=stiffness)


def _tbdy(_project: Project, frame: str) -> EarthquakeTbdy2018:
    return EarthquakeTbdy2018(frame=frame, SS=1.0, S1=0.28, site="ZC", system="A11", provisional=True)


KINDS: tuple[Kind, ...] = (
    Kind(FrameAnalysis, AnalysisPresenter(), "NVM", _analysis, CombinationForm),
    Kind(ModalAnalysis, ModalPresenter(), "T", lambda _project, frame: ModalAnalysis(frame=frame)),
    Kind(EarthquakeTbdy2018, EarthquakePresenter(), "TBDY", _tbdy),
    Kind(
        EarthquakeDbybhy2007,
        EarthquakePresenter(),
        "DBYBHY",
        lambda _project, frame: EarthquakeDbybhy2007(frame=frame, A0=0.4, soil="Z2", system="frames", provisional=True),
    ),
    Kind(
        Slenderness,
        SlendernessPresenter(),
        "Md",
        lambda project, frame: Slenderness(frame=frame, combination=design_combination(project, frame)),
        CombinationForm,
    ),
    Kind(
        BuildingDesign,
        BuildingDesignPresenter(),
        "As",
        lambda _project, frame: BuildingDesign(frame=frame, preferences=ROOM_FOR_HOOKS),
        BuildingDesignEditor,
    ),
    Kind(SlenderColumn, SlenderColumnPresenter(), "Md", lambda _project, _frame: SlenderColumn.starter()),
)
