"""How the window offers the calculations of this package."""

from typing import Any

from kesit.calculations.pushover.inputs import PushoverSettings
from kesit.calculations.pushover.pushover import Pushover
from kesit.calculations.pushover.study import PushoverStudy
from kesit.core.references import Item
from kesit.project.edits import calculations_of
from kesit.project.project import Project
from kesit_desktop.editors.kind import Kind
from kesit_desktop.editors.pushover.presenters import PushoverPresenter, StudyPresenter
from kesit_desktop.editors.pushover.pushover_form import PushoverForm


def _known_settings(project: Project, frame: str) -> dict[str, Any]:
    """Those of the frame's other pushover, for a new one to start with."""
    for name in calculations_of(project, Item("frames", frame)):
        if isinstance(other := project.calculations[name], PushoverSettings):
            return {key: getattr(other, key) for key in PushoverSettings.model_fields if key != "type"}
    return {"frame": frame, "gravity": dict(project.frames[frame].mass_factors()) or None}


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
)
