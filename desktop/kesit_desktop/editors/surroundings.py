"""What the forms of a tab take from the rest of the project: standard materials, and the values of empty fields."""

from typing import Any

from kesit.assessment.settings import PushoverSettings
from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.calculations.moment_curvature.inputs import MomentCurvature
from kesit.calculations.slender_column.inputs import SlenderColumn
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.earthquake.cases import earthquakes_of
from kesit.earthquake.seismic_codes import SeismicCode
from kesit.frames.model import STIFFNESSES
from kesit.materials.catalogue import catalogue
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import modulus_of
from kesit.project import edits
from kesit.sections.section import Ties
from kesit_desktop.document import Document
from kesit_desktop.widgets.context import Surroundings
from kesit_desktop.widgets.introspection import labelled_fields

_CALCULATED = {
    SeismicCode: ("period_x", "period_y", "Ct"),
    PushoverSettings: ("control_node", "up_to"),
    SlenderColumn: ("Ec", "k", "Cm"),
    MomentCurvature: ("eps_cu",),
    Steel: ("fsu", "eps_sh", "eps_su"),
}


def _of_the_systems(code: SeismicCode, factor: str) -> str:
    """R or D of the chosen systems along X and Y, before any reduction."""
    values = (getattr(code.systems[name], factor) for name in (code.system, code.system_y) if name)
    return " / ".join(dict.fromkeys(map(show, values)))


class ProjectSurroundings(Surroundings):
    def __init__(self, document: Document) -> None:
        self._document = document

    def catalogue(self, kind: str) -> list[str]:
        taken = self._document.project.materials
        return [name for name, material in catalogue().items() if material.type == kind and name not in taken]

    def adopt(self, material: str, gesture: object) -> None:
        project = edits.put(self._document.project, "materials", material, catalogue()[material])
        self._document.edit(project, _("Add {name}").format(name=material), gesture)

    def implied(self, value: Any, name: str) -> str:
        project, frame = self._document.project, getattr(value, "frame", None) or ""
        match value, name:
            case _, "earthquake" if frame and (loads := earthquakes_of(project, frame)):
                return _("{value} (automatic)").format(value=next(iter(loads)))
            case SeismicCode(), "stiffness":
                return _("{value} (automatic)").format(value=_(STIFFNESSES[value.usual_stiffness]))
            case _, "stiffness" if frame in project.frames:
                return _("{value} (automatic)").format(value=_(STIFFNESSES[project.frames[frame].stiffness]))
            case _, "stiffness" if frame:
                return _("Same as the building")
            case SeismicCode(), "R" | "D" if value.automatic_system:
                return _("automatic")
            case SeismicCode(), "R" | "D":
                return _of_the_systems(value, name)
            case SeismicCode(), "importance":
                return show(float(value.importance_in_force))
            case SeismicCode(), "slabs" | "plan_irregularity" if frame in project.buildings:
                return _("From the plans")
            case SeismicCode(), "system_y":
                return _("Same as along X")
            case ColumnDesign(), "concrete" | "steel" | "clear_height" | "SDS" | "overstrength" | "ductility" if frame:
                return _("as the frame")
            case ColumnDesign(), "ductility":
                choices = next(info for info in labelled_fields(ColumnDesign) if info.name == name).about.choices
                return _("{value} (automatic)").format(value=_(choices["high"]))
            case ColumnDesign(), "frame":
                return _("None: tables only")
            case Concrete(), "Ec":
                return show(float(modulus_of(value)), 0)
            case Ties(), "steel":
                return _("Same as the bars")
        is_calculated = any(isinstance(value, model) and name in names for model, names in _CALCULATED.items())
        return _("automatic") if is_calculated else ""
