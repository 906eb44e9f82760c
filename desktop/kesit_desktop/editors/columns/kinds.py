"""How the window offers the calculations of this package."""

from kesit.calculations.beam_design.inputs import BeamDesign
from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.calculations.joint_design.inputs import JointDesign
from kesit.calculations.k_table.inputs import KTable
from kesit.calculations.probable_moment.inputs import ProbableMoment
from kesit.calculations.seismic_direction.inputs import EarthquakeForces, SeismicDirection
from kesit.calculations.wall_design.inputs import WallDesign
from kesit.project.project import Project
from kesit_desktop.editors.calculations.beam_design.presenter import BeamPresenter
from kesit_desktop.editors.calculations.column_design.editor import DesignEditor
from kesit_desktop.editors.calculations.column_design.presenter import DesignPresenter
from kesit_desktop.editors.calculations.joint_design.presenter import JointPresenter
from kesit_desktop.editors.calculations.k_table.presenter import KTablePresenter
from kesit_desktop.editors.calculations.probable_moment.presenter import ProbableMomentPresenter
from kesit_desktop.editors.calculations.seismic_direction.presenter import DirectionPresenter
from kesit_desktop.editors.calculations.wall_design.presenter import WallPresenter
from kesit_desktop.editors.kind import Kind


def _design(project: Project, section: str) -> ColumnDesign:
    like = project.sections[section]
    return ColumnDesign(concrete=like.concrete, steel=like.steel)


def _beam(project: Project, section: str) -> BeamDesign:
    like = project.sections[section]
    return BeamDesign(concrete=like.concrete, steel=like.steel or "?", **BeamDesign.first_values)


def _direction(project: Project, section: str) -> SeismicDirection:
    return SeismicDirection(
        section=section, N=1000, Ex=EarthquakeForces(Mx=30, My=180), Ey=EarthquakeForces(Mx=250, My=20)
    )


def _wall(project: Project, section: str) -> WallDesign:
    like = project.sections[section]
    return WallDesign.sample(like.concrete, like.steel)


def _k_table(project: Project, section: str) -> KTable:
    like = project.sections[section]
    return KTable(concrete=like.concrete, steel=like.steel or "?")


KINDS: tuple[Kind, ...] = (
    Kind(ColumnDesign, DesignPresenter(), "", _design, DesignEditor),
    Kind(JointDesign, JointPresenter(), "", lambda _project, _section: JointDesign.starter()),
    Kind(BeamDesign, BeamPresenter(), "", _beam),
    Kind(WallDesign, WallPresenter(), "", _wall),
    Kind(SeismicDirection, DirectionPresenter(), "", _direction),
    Kind(
        ProbableMoment,
        ProbableMomentPresenter(),
        "",
        lambda project, section: ProbableMoment(section=section, N=1000, clear_height=2.5),
    ),
    Kind(KTable, KTablePresenter(), "", _k_table),
)
