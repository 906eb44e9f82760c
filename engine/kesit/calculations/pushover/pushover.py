"""The pushover of a plane frame, with its assessment."""

from dataclasses import dataclass, replace
from typing import Annotated, Any, ClassVar, Literal

from kesit.calculations.base import Result
from kesit.calculations.library import Library
from kesit.calculations.pushover.analysis import hinged_frame
from kesit.calculations.pushover.charts import GrowingCurves
from kesit.calculations.pushover.inputs import PushoverSettings
from kesit.calculations.pushover.run import Run, run_of
from kesit.calculations.pushover.sheet import write_pushover
from kesit.core.formula import Array
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.schema import About
from kesit.materials.concrete_models import MODEL_LABELS, ModelName
from kesit.sheets.sheet import Sheet


@dataclass(frozen=True, eq=False, kw_only=True)
class PushoverResult(Result):
    """`strengthened` is the push again with no shear failure, if one came before the target."""

    run: Run
    strengthened: Run | None

    @property
    def displacement(self) -> Array:
        return self.run.displacement

    @property
    def base_shear(self) -> Array:
        return self.run.base_shear

    @property
    def ok(self) -> bool | None:
        return self.run.ok

    def to_json(self) -> dict[str, Any]:
        run, course = self.run, self.run.course
        return {
            **run.curve_json(),
            "residual": course.residual if course else None,
            "level_if_strengthened": self.strengthened.curve_json()["level"] if self.strengthened else None,
            "assessment": run.assessment_json(),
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

    def summary(self) -> list[str]:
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

    def write_sheet(self, sheet: Sheet) -> None:
        write_pushover(sheet, self.run, self.remarks())


def _has_brittle_members(run: Run) -> bool:
    if run.course is None or run.assessment is None:
        return False
    state = run.assessment.state or run.course.state(run.assessment.target)
    return any(check and check.brittle for check in state.shear)


class Pushover(PushoverSettings):
    label: ClassVar[str] = N_("Pushover")
    type: Literal["pushover"] = "pushover"
    model: Annotated[
        ModelName, About(N_("Concrete model"), tip=N_("The law of the cover and the core."), choices=MODEL_LABELS)
    ] = "mander"

    def run(self, library: Library, progress: Progress) -> PushoverResult:
        frame = hinged_frame(library, self, self.model, progress)
        run, strengthened = run_of(frame, progress, GrowingCurves(progress).next("")), None
        if _has_brittle_members(run):
            frame = replace(frame, settings=self.replace(shear_hinges=False), strengthened=True)
            strengthened = run_of(frame, lambda _fraction: progress(None))
        return PushoverResult(run=run, strengthened=strengthened, warnings=run.warnings)
