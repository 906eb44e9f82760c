"""How the window offers the calculations of this package."""

from kesit.calculations.capacity.inputs import Capacity
from kesit.calculations.moment_curvature.inputs import MomentCurvature
from kesit.calculations.required_steel.inputs import RequiredSteel
from kesit.calculations.strengthening.inputs import Strengthening
from kesit.core.references import Item
from kesit.project.edits import calculations_of
from kesit.project.project import Project
from kesit_desktop.editors.calculations.moment_curvature.presenter import CurvePresenter
from kesit_desktop.editors.calculations.shared.strength_presenter import StrengthPresenter
from kesit_desktop.editors.calculations.strengthening.presenter import StrengtheningPresenter
from kesit_desktop.editors.kind import Kind


def _capacities(project: Project, section: str) -> list[Capacity]:
    others = (project.calculations[name] for name in calculations_of(project, Item("sections", section)))
    return [each for each in others if isinstance(each, Capacity)]


def _required_steel(project: Project, section: str) -> RequiredSteel:
    return RequiredSteel(section=section, capacity_loads=bool(_capacities(project, section)))


def _first_force(project: Project, section: str) -> float:
    return next((load.N for each in _capacities(project, section) for load in each.loads), 0.0)


def _curve(project: Project, section: str) -> MomentCurvature:
    return MomentCurvature(section=section, N=_first_force(project, section), tension=True)


def _strengthening(project: Project, section: str) -> Strengthening:
    return Strengthening(section=section, N=_first_force(project, section))


KINDS: tuple[Kind, ...] = (
    Kind(Capacity, StrengthPresenter(), "N-M", lambda _project, section: Capacity(section=section)),
    Kind(RequiredSteel, StrengthPresenter(), "As", _required_steel),
    Kind(MomentCurvature, CurvePresenter(), "M-φ", _curve),
    Kind(Strengthening, StrengtheningPresenter(), "15.10", _strengthening),
)
