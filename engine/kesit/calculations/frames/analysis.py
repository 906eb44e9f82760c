"""First- or second-order analysis of a frame under one combination."""

from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from kesit.calculations.frames.analysis_result import FrameForces
from kesit.calculations.frames.analysis_sheet import write_analysis
from kesit.calculations.frames.build import in_frame
from kesit.calculations.frames.cases import Cases, CombinationCalculation
from kesit.calculations.library import Library
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.schema import About, Flag
from kesit.frames.layout import layout_warnings
from kesit.frames.model import STIFFNESSES, FloorLoad, LoadCase, Stiffness
from kesit.frames.response import Response
from kesit.sheets.sheet import Sheet

_ORDERS: dict[Any, str] = {1: N_("First-order analysis"), 2: N_("Second-order analysis")}
_LARGE_ROTATION = 0.1  # rad; the theory takes sin θ = θ.
_SENSITIVE = 10.0  # Below this buckling factor, second-order effects add over a tenth.

OtherStiffness = Annotated[
    Stiffness | None,
    About(N_("Stiffness"), tip=N_("Leave empty for the frame's own preset."), choices=STIFFNESSES),
]


@dataclass(frozen=True, eq=False, kw_only=True)
class AnalysisResult(FrameForces):
    def write_sheet(self, sheet: Sheet) -> None:
        write_analysis(sheet, self)


def _described(cases: Cases, name: str) -> LoadCase:
    """A case as the sheet lists it. The earthquake's are forces on the floors."""
    if name not in cases.generated:
        return cases.frame.load_cases[name]
    along_y = cases.generated[name] == "Ey"
    load, levels = cases.earthquake.loads[along_y], cases.earthquake.floors.storeys.levels[1:]
    twist = {"+": 1, "-": -1}.get(name[-1], 0) * (1 if along_y else -1)
    rows = zip(levels.tolist(), load.forces.tolist(), load.offsets.tolist(), strict=True)
    return LoadCase(
        floor=tuple(FloorLoad(z=z, Fx=F * (not along_y), Fy=F * along_y, Mz=twist * F * e) for z, F, e in rows)
    )


def rotation_warnings(response: Response) -> list[str]:
    rotation = max(np.abs(response.state.chord).max(), np.abs(response.state.bends).max())
    if rotation <= _LARGE_ROTATION:
        return []
    text = _("A member turns by {angle} rad. The analysis holds only for small displacements; check the units.")
    return [text.format(angle=show(rotation, 2))]


class FrameAnalysis(CombinationCalculation):
    label: ClassVar[str] = N_("Frame analysis")
    type: Literal["frame_analysis"] = "frame_analysis"
    order: Annotated[
        Literal[1, 2],
        About(N_("Theory"), tip=N_("Second order includes the sway and the bending of each member."), choices=_ORDERS),
    ] = 1
    stiffness: OtherStiffness = None
    buckling: Annotated[
        Flag, About(N_("Find the buckling factor"), tip=N_("The factor on all these loads at which the frame buckles."))
    ] = True

    @property
    def code_name(self) -> str:
        return _("Elastic analysis")

    def run(self, library: Library, progress: Progress) -> AnalysisResult:
        with in_frame(self.frame):
            cases, factors = self.cases(library, progress)
            stiffness = self.stiffness or cases.frame.stiffness
            analysis, loading = cases.analyses.under(stiffness), cases.combined(factors)
            response = analysis.second_order(loading, progress) if self.order == 2 else analysis.first_order(loading)
            found = analysis.buckling(loading, progress) if self.buckling else None
        warnings = [*layout_warnings(cases.structure), *cases.warnings(factors), *rotation_warnings(response)]
        if found and self.order == 1 and found.factor < _SENSITIVE:
            text = _("The buckling factor is only {factor}, so second-order effects matter.")
            warnings.append(
                str(analysis.unstable(found)) if found.factor <= 1 else text.format(factor=show(found.factor, 2))
            )
        shaken = cases.code and any(factors.get(case) for case in cases.generated)
        if (
            shaken
            and cases.code
            and not np.allclose(analysis.structure.factor, cases.earthquake.floors.structure.factor)
        ):
            text = _("The earthquake loads were found with another stiffness ({preset}) than this analysis uses.")
            warnings.append(text.format(preset=_(STIFFNESSES[cases.code.stiffness_in_force])))
        return AnalysisResult(
            response=response,
            order=self.order,
            stiffness=stiffness,
            factors=factors,
            cases={name: _described(cases, name) for name, factor in factors.items() if factor},
            buckling_factor=found.factor if found else None,
            buckled_shape=analysis.shape(found.shape) if found and found.member is None else None,
            warnings=tuple(warnings),
        )
