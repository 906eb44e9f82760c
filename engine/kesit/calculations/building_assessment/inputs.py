"""The assessment of a whole existing building: what the engineer gives."""

from typing import ClassVar, Literal

from kesit.assessment.schemes.scheme_inputs import Schemes
from kesit.assessment.whole.assessment_settings import AssessmentSettings
from kesit.calculations.base import FrameCalculation, WithChosenMembers, provisional_bars
from kesit.codes import tbdy2018
from kesit.core.i18n import N_
from kesit.core.references import references
from kesit.core.verdicts import Finding
from kesit.model.library import Library, frame_inputs, frame_sections, section_inputs


class BuildingAssessment(WithChosenMembers, Schemes, AssessmentSettings, FrameCalculation):
    label: ClassVar[str] = N_("Building assessment")
    counts_strengthening: ClassVar[bool] = True
    type: Literal["building_assessment"] = "building_assessment"

    @property
    def code_name(self) -> str:
        return tbdy2018.NAME

    @property
    def settings(self) -> AssessmentSettings:
        """Without the schemes."""
        return AssessmentSettings(**{key: getattr(self, key) for key in AssessmentSettings.model_fields})

    @property
    def undeclared(self) -> "BuildingAssessment":
        """What is solved, so that a declaration solves nothing again."""
        return self.replace(declared=(), walls_declared=False, products_declared=False, enlargements_declared=False)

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
