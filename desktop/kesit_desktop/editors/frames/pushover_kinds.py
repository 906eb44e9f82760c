"""How the window offers the calculations of this package."""

from contextlib import suppress
from typing import Any

from kesit.assessment.settings import Hazard2018, PushoverSettings
from kesit.calculations.building_assessment.inputs import BuildingAssessment
from kesit.calculations.earthquake_loads.inputs import EarthquakeTbdy2018
from kesit.calculations.pushover.inputs import Pushover
from kesit.calculations.pushover_study.inputs import PushoverStudy
from kesit.core.errors import InputError
from kesit.core.references import Item
from kesit.design.sections.measure_findings import PLAIN_STEEL
from kesit.earthquake.cases import earthquakes_of
from kesit.materials.definitions import Steel
from kesit.model.library import frame_sections
from kesit.project.edits import calculations_of
from kesit.project.project import Project
from kesit_desktop.editors.calculations.building_assessment.editor import AssessmentForm
from kesit_desktop.editors.calculations.building_assessment.presenter import AssessmentPresenter
from kesit_desktop.editors.calculations.pushover.editor import PushoverForm
from kesit_desktop.editors.calculations.pushover.presenter import PushoverPresenter
from kesit_desktop.editors.calculations.pushover_study.presenter import StudyPresenter
from kesit_desktop.editors.kind import Kind

_OF_SITE = "SS", "S1", "SS_frequent", "S1_frequent", "site", "provisional"


def _known_settings(project: Project, frame: str) -> dict[str, Any]:
    """Those of the frame's other pushover, for a new one to start with."""
    for name in calculations_of(project, Item("frames", frame)):
        if isinstance(other := project.calculations[name], PushoverSettings):
            return {key: getattr(other, key) for key in PushoverSettings.model_fields if key != "type"}
    gravity = dict(project.frames[frame].mass_factors()) or None
    return {"frame": frame, "gravity": gravity, **_of_its_steel(project, frame)}


def _of_its_steel(project: Project, frame: str) -> dict[str, bool]:
    """S220 suggests plain bars and 90° hooks."""
    sections = (project.sections.get(name) for name in frame_sections(project, frame))
    steels = (project.materials.get(section.steel or "") for section in sections if section)
    mild = any(isinstance(steel, Steel) and steel.fyk <= PLAIN_STEEL for steel in steels)
    return {"plain_bars": mild, "open_hooks": mild}


def _assessment(project: Project, frame: str) -> BuildingAssessment:
    """With the survey and the site of the frame's pushover, or else the site of its earthquake loads."""
    known = _known_settings(project, frame)
    given = {key: value for key, value in known.items() if key in BuildingAssessment.model_fields}
    given["declared"] = tuple(key for key in given.get("declared", ()) if key != "joints")
    given["knowledge"] = "comprehensive" if given.get("knowledge") in (None, "comprehensive") else "limited"
    hazard = known.get("hazard_2018")
    if hazard is None or hazard.design_SS not in (None, hazard.SS):
        hazard = Hazard2018.starter().replace(provisional=True)
    loads = [each for each in earthquakes_of(project, frame).values() if isinstance(each, EarthquakeTbdy2018)]
    if hazard.provisional and loads:
        with suppress(InputError):  # An assessment takes a narrower range of values.
            site = {key: getattr(loads[0], key) for key in _OF_SITE}
            return BuildingAssessment(**given | site | {"use": given.get("use") or loads[0].use})
    return BuildingAssessment(**given, SS=hazard.SS, S1=hazard.S1, site=hazard.site, provisional=hazard.provisional)


KINDS: tuple[Kind, ...] = (
    Kind(
        Pushover,
        PushoverPresenter(),
        "V-u",
        lambda project, frame: Pushover(**_known_settings(project, frame)),
        PushoverForm,
    ),
    Kind(
        PushoverStudy,
        StudyPresenter(),
        "V-u ×",
        lambda project, frame: PushoverStudy(**_known_settings(project, frame)),
        PushoverForm,
    ),
    Kind(BuildingAssessment, AssessmentPresenter(), "KH", _assessment, AssessmentForm),
)
