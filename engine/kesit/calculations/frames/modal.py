"""A frame's periods, mode shapes and effective masses."""

from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from kesit.calculations.base import Result
from kesit.calculations.frames.analysis import OtherStiffness
from kesit.calculations.frames.base import FrameCalculation
from kesit.calculations.frames.build import Analyses, in_frame
from kesit.calculations.frames.frame_sheet import MOST_DRAWN, combination_text, shape_chart, stiffness_note, write_model
from kesit.calculations.library import Library
from kesit.core.formula import Num
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.schema import About, Count
from kesit.frames.layout import layout_warnings
from kesit.frames.loading import mass_warnings, nodal_masses
from kesit.frames.modal import Modes, modes
from kesit.frames.model import Stiffness
from kesit.frames.response import Response
from kesit.frames.static import Analysis
from kesit.sheets.sheet import Column, Sheet

_ENOUGH_MASS = 0.95  # TBDY 2018, Eq 4.30
_DIRECTIONS = ("X", "Y", "RZ")


@dataclass(frozen=True, eq=False, kw_only=True)
class ModalResult(Result):
    analysis: Analysis
    modes: Modes
    stiffness: Stiffness

    @property
    def directions(self) -> dict[str, int]:
        """Those in which some mass can move."""
        return {name: axis for axis, name in enumerate(_DIRECTIONS) if self.modes.total[axis] > 0}

    def shape(self, mode: int) -> Response:
        return self.analysis.shape(self.modes.unknowns[mode])

    def to_json(self) -> dict[str, Any]:
        ratios, directions = self.modes.mass_ratios, self.directions.items()
        return {
            "periods": self.modes.periods.tolist(),
            "mass": {name: float(self.modes.total[axis]) for name, axis in directions},
            "mass_ratios": {name: ratios[:, axis].tolist() for name, axis in directions},
        }

    def summary(self) -> list[str]:
        periods, ratios = self.modes.periods, self.modes.mass_ratios
        shares = ", ".join(f"{name} {show(100 * ratios[:, axis].sum(), 1)} %" for name, axis in self.directions.items())
        text = _("First period {T} s. {count} modes hold this share of the mass: {shares}.")
        lines = [f"T{n + 1} = {show(T, 4)} s" for n, T in enumerate(periods)]
        return [text.format(T=show(periods[0], 3), count=len(periods), shares=shares), *lines]

    def write_sheet(self, sheet: Sheet) -> None:
        structure, part = self.analysis.structure, sheet.part(_("Result"))
        stiffness_note(part, structure, self.stiffness)
        mass = combination_text(structure.frame.mass_factors())
        part.note(_("The weights are those of {cases}, with any masses given at nodes.").format(cases=mass or "–"))
        totals = {
            name: part.step(
                f"m{name}", _("Mass that moves"), self.modes.total[axis], "t·m²" if axis == 2 else "t", solved=True
            )
            for name, axis in self.directions.items()
        }
        span = 3 if len(totals) == 1 else 1
        shares = [
            Column(*column, span)
            for name in totals
            for column in ((f"L{name}", "", 2), (f"M{name}", "%", 1), (f"Σ{name}", "%", 1))
        ]
        table = part.table(Column(_("Mode")), Column("T", "s", 4), Column("f", "Hz", 3), *shares)
        sums: dict[str, Num] = {}
        for period, participation in zip(self.modes.periods, self.modes.participation, strict=True):
            row = table.row()
            row.put(1 / row.put(period, "solved"))
            for name, axis in self.directions.items():
                share = row.put(100 * row.put(participation[axis], "solved") ** 2 / totals[name])
                sums[name] = row.put(sums[name] + share if name in sums else share)
        part.note(_("L is φᵀ·m·r for a shape with φᵀ·m·φ = 1, so that L² is the mode's effective mass."))
        sheet.headlines.append(part.step("T1", _("First period"), table.column("T")[0], "s"))
        if len(structure.length) <= MOST_DRAWN:
            first = range(min(len(self.modes.periods), 2))
            sheet.part().figures(*(shape_chart(self.shape(n), f"{_('Mode')} {n + 1}") for n in first))
        write_model(sheet, structure)


class ModalAnalysis(FrameCalculation):
    label: ClassVar[str] = N_("Modal analysis")
    type: Literal["modal_analysis"] = "modal_analysis"
    modes: Annotated[
        Count, Field(ge=1, le=200), About(N_("Modes"), "n", "", N_("How many to find, from the longest period on."))
    ] = 12
    stiffness: OtherStiffness = None

    @property
    def code_name(self) -> str:
        return _("Elastic analysis")

    def run(self, library: Library, progress: Progress) -> ModalResult:
        with in_frame(self.frame):
            analysis = Analyses(library, self.frame).under(self.stiffness)
            found = modes(analysis, nodal_masses(analysis.structure), self.modes, progress)
            warnings = [*layout_warnings(analysis.structure), *mass_warnings(analysis.structure)]
        held = found.mass_ratios.sum(axis=0)
        for axis in np.flatnonzero((found.total[:2] > 0) & (held[:2] < _ENOUGH_MASS)):
            text = _("These modes hold {share} % of the mass along {axis}; TBDY 2018 asks for 95 %. Find more modes.")
            warnings.append(text.format(share=show(100 * held[axis], 1), axis=_DIRECTIONS[axis]))
        stiffness = self.stiffness or analysis.structure.frame.stiffness
        return ModalResult(analysis=analysis, modes=found, stiffness=stiffness, warnings=tuple(warnings))
