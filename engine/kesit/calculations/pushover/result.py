"""The pushover of a frame, with its assessment."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from kesit.assessment.assessed_push import Run, run_of
from kesit.assessment.hinged_frame import hinged_frame
from kesit.assessment.survey_inputs import material_notes
from kesit.calculations.base import Result
from kesit.calculations.pushover.inputs import Pushover
from kesit.calculations.shared.growing_curves import GrowingCurves
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.verdicts import Finding
from kesit.model.library import Library


@dataclass(frozen=True, eq=False, kw_only=True)
class PushoverResult(Result):
    """`strengthened` is the push again with no shear failure, if one came before the target."""

    run: Run
    strengthened: Run | None
    library: Library
    """For its plans."""

    @property
    def displacement(self) -> Array:
        return self.run.displacement.copy()

    @property
    def base_shear(self) -> Array:
        return self.run.base_shear.copy()

    def findings(self) -> Iterable[Finding]:
        return self.run.findings

    def material_notes(self) -> list[str]:
        return material_notes(self.run.frame.settings)

    def json_values(self) -> dict[str, Any]:
        run, course = self.run, self.run.course
        return {
            **run.curve_json(),
            "residual": course.residual if course else None,
            "level_if_strengthened": self.strengthened.curve_json()["level"] if self.strengthened else None,
            "assessment": run.assessment_json(),
            "survey": run.survey_json(),
            "hinges": run.hinges_json(),
        }

    def remarks(self) -> list[str]:
        """Why the level is what it is, and why the push ended."""
        run, lines = self.run, []
        if run.assessment:
            lines.append(run.assessment.reason)
        if self.strengthened:
            lines.append(
                _("If the brittle members were strengthened in shear: {level}.").format(
                    level=self.strengthened.level_text()
                )
            )
        return [*lines, run.ending()]

    def lines(self) -> list[str]:
        run, frame = self.run, self.run.frame
        if run.course is None:
            return [run.ending()]
        peak = _("Peak base shear {V} kN at {u} mm.").format(
            V=show(run.base_shear.max(), 1), u=show(run.displacement[run.course.peak], 1)
        )
        lines = [f"{peak} {run.ending()}"]
        if run.assessment:
            text = _("Performance level: {level}, at a target of {u} mm.")
            headline = text.format(level=run.level_text(), u=show(run.assessment.target, 1))
            lines.insert(0, " ".join([headline, *self.remarks()[:-1]]))
        if frame.mode:
            lines.append(f"T1 = {show(frame.mode.period, 3)} s, W = {show(frame.weight, 1)} kN")
        return lines


def _has_brittle_members(run: Run) -> bool:
    if run.course is None or run.assessment is None:
        return False
    state = run.assessment.state or run.course.state(run.assessment.target)
    return any(check and check.brittle for check in state.shear)


def calculate(given: Pushover, library: Library, progress: Progress) -> PushoverResult:
    frame = hinged_frame(library, given, given.model, progress)
    run, strengthened = run_of(frame, progress, GrowingCurves(progress).next("")), None
    if _has_brittle_members(run):
        frame = replace(frame, settings=given.replace(shear_hinges=False), strengthened=True)
        strengthened = run_of(frame, lambda _fraction: progress(None))
    return PushoverResult(run=run, strengthened=strengthened, library=library, warnings=run.warnings)
