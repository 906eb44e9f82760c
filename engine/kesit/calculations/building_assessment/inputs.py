"""The assessment of a whole existing building: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.assessment.schemes.scheme_inputs import Schemes
from kesit.assessment.whole.assessment_settings import AssessmentSettings
from kesit.calculations.base import FrameCalculation, provisional_bars
from kesit.codes import tbdy2018
from kesit.core.i18n import N_
from kesit.core.references import references
from kesit.core.verdicts import Finding
from kesit.frames.model import Label
from kesit.model.library import Library, frame_inputs, frame_sections, section_inputs


class BuildingAssessment(Schemes, AssessmentSettings, FrameCalculation):
    label: ClassVar[str] = N_("Building assessment")
    counts_strengthening: ClassVar[bool] = True
    type: Literal["building_assessment"] = "building_assessment"
    sheets: Annotated[tuple[Label, ...], Field(max_length=200)] = ()
    """The members that get their full working, besides the governing one of each kind."""

    @property
    def code_name(self) -> str:
        return tbdy2018.NAME

    @property
    def settings(self) -> AssessmentSettings:
        """Without the schemes."""
        return AssessmentSettings(**{key: getattr(self, key) for key in AssessmentSettings.model_fields})

    def with_sheet_switched(self, name: str) -> "BuildingAssessment":
        others = [each for each in self.sheets if each != name]
        return self.replace(sheets=others if name in self.sheets else [*others, name])

    def existing_inputs(self, library: Library) -> tuple[object, ...]:
        surveyed = (section_inputs(library, name) for name in self.survey_sections)
        return self.settings, *frame_inputs(library, self.frame), *surveyed

    def new_materials(self, library: Library) -> list[object]:
        names = sorted(item.name for item in references(self) if item.collection == "materials")
        return [(name, library.materials.get(name)) for name in names]

    def inputs(self, library: Library) -> tuple[object, ...]:
        return self, *self.existing_inputs(library), self.new_materials(library)

    def input_findings(self, library: Library) -> list[Finding]:
        return provisional_bars(library, dict.fromkeys([*frame_sections(library, self.frame), *self.survey_sections]))
