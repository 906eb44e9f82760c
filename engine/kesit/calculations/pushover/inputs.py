"""The pushover of a frame, with its assessment: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from kesit.assessment.settings import PushoverSettings
from kesit.calculations.base import FrameCalculation, provisional_bars
from kesit.core.i18n import N_
from kesit.core.schema import About
from kesit.core.verdicts import Finding
from kesit.materials.concrete_models import MODEL_LABELS, ModelName
from kesit.model.library import Library, frame_sections


class Pushover(PushoverSettings, FrameCalculation):
    label: ClassVar[str] = N_("Pushover")
    type: Literal["pushover"] = "pushover"
    model: Annotated[
        ModelName, About(N_("Concrete model"), tip=N_("The law of the cover and the core."), choices=MODEL_LABELS)
    ] = "mander"

    def input_findings(self, library: Library) -> list[Finding]:
        return provisional_bars(library, frame_sections(library, self.frame))
