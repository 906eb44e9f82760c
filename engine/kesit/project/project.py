"""The project: one frozen, validated value."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Literal

from kesit.buildings.plans.printed_names import PrintedNames
from kesit.calculations.base import Result
from kesit.calculations.registry import AnyCalculation, calculate
from kesit.calculations.uncounted import uncounted_measures
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.progress import Progress, unobserved
from kesit.core.schema import About, Name, Text
from kesit.core.store import shared
from kesit.model.library import Library, in_plans
from kesit.model.origins import origin_findings, origin_of, origin_warnings
from kesit.project.report_choices import ReportChoices

FORMAT = 1


class Project(Library):
    """Named materials, sections and calculations. `replace` gives an edited copy."""

    format: Literal[1] = 1
    title: Annotated[Text, About(N_("Project"), tip=N_("Printed in the title block of every sheet."))] = ""
    engineer: Annotated[Text, About(N_("Engineer"), tip=N_("Printed in the title block of every sheet."))] = ""
    checker: Annotated[Text, About(N_("Checked by"), tip=N_("Printed in the title block of every sheet."))] = ""
    calculations: Mapping[Name, AnyCalculation] = {}
    report: ReportChoices = ReportChoices()

    def run(self, name: str, progress: Progress = unobserved) -> Result:
        """Run one calculation. Raises KesitError if it has no result; `progress` cancels it by raising."""
        if name not in self.calculations:
            raise InputError(_("there is no calculation named “{name}”").format(name=name))
        calculation = self.calculations[name]
        try:
            inputs = "result", *calculation.inputs(self)
            result = shared(inputs, lambda relay: calculate(calculation, self, relay), progress)
        except InputError as error:
            if error.field and error.field[0] not in Library.model_fields:
                error.field = ("calculations", name, *error.field)
            error.field = in_plans(self, error.field)
            raise
        frame = getattr(calculation, "frame", None)
        # A result with a verdict has one finding for an import's differences; any other lists them.
        differences = [] if result.clauses else origin_warnings(self, frame)
        of_origin = origin_findings(self, frame, checks_members=calculation.checks_members)
        uncounted = uncounted_measures(calculation, self)
        differences += [] if result.clauses else [finding.text() for finding in uncounted]
        building, printed = self.buildings.get(frame or ""), result.with_printed_names
        return replace(
            result,
            warnings=(*calculation.input_warnings(self), *result.warnings, *differences),
            input_findings=(*calculation.input_findings(self), *of_origin, *uncounted),
            origin=origin_of(self, frame),
            with_printed_names=PrintedNames(building).in_text if building and printed is str else printed,
        )
