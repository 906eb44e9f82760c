"""The pushover of a frame, with its assessment: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from kesit.assessment.settings import PushoverSettings
from kesit.calculations.base import FrameCalculation, provisional_bars
from kesit.core.i18n import N_
from kesit.core.schema import About
from kesit.core.verdicts import Finding
from kesit.materials.concrete_models import MODEL_LABELS, ModelName
from kesit.model.library import Library, frame_sections, section_inputs


class PushCalculation(PushoverSettings, FrameCalculation):
    """The survey may name sections that the frame does not use."""

    def inputs(self, library: Library) -> tuple[object, ...]:
        return *super().inputs(library), *(section_inputs(library, name) for name in self.survey_sections)

    def input_findings(self, library: Library) -> list[Finding]:
        return provisional_bars(library, dict.fromkeys([*frame_sections(library, self.frame), *self.survey_sections]))


class Pushover(PushCalculation):
    label: ClassVar[str] = N_("Pushover")
    counts_strengthening: ClassVar[bool] = True
    type: Literal["pushover"] = "pushover"
    model: Annotated[
        ModelName, About(N_("Concrete model"), tip=N_("The law of the cover and the core."), choices=MODEL_LABELS)
    ] = "mander"
