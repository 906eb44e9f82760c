"""A frame's periods, mode shapes and effective masses."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.calculations.base import Result
from kesit.calculations.modal_analysis.inputs import ModalAnalysis
from kesit.codes.tbdy2018.modal import ENOUGH_MASS
from kesit.core.i18n import _
from kesit.core.numbers import percent, show
from kesit.core.progress import Progress
from kesit.earthquake.floor_masses import truly_centred, with_code_masses
from kesit.frames.loading import mass_warnings, point_masses
from kesit.frames.modal import Modes, modes
from kesit.frames.model import Stiffness
from kesit.frames.response import Response
from kesit.frames.static import Analysis
from kesit.model.analyses import analyses_of, in_frame
from kesit.model.library import Library

_DIRECTIONS = ("X", "Y", "RZ")


@dataclass(frozen=True, eq=False, kw_only=True)
class ModalResult(Result):
    analysis: Analysis
    anatomy: Anatomy
    modes: Modes
    stiffness: Stiffness
    mass_factors: Mapping[str, float]

    @property
    def directions(self) -> dict[str, int]:
        """Those in which some mass can move."""
        return {name: axis for axis, name in enumerate(_DIRECTIONS) if self.modes.total[axis] > 0}

    def shape(self, mode: int) -> Response:
        return self.analysis.shape(self.modes.unknowns[mode])

    def json_values(self) -> dict[str, Any]:
        ratios, directions = self.modes.mass_ratios, self.directions.items()
        return {
            "periods": self.modes.periods.tolist(),
            "mass": {name: float(self.modes.total[axis]) for name, axis in directions},
            "mass_ratios": {name: ratios[:, axis].tolist() for name, axis in directions},
        }

    def lines(self) -> list[str]:
        periods, ratios = self.modes.periods, self.modes.mass_ratios
        shares = ", ".join(
            f"{name} {percent(100 * ratios[:, axis].sum(), 1)}" for name, axis in self.directions.items()
        )
        text = _("First period {T} s. Mass participation of {count} modes: {shares}.")
        lines = [f"T{n + 1} = {show(T, 4)} s" for n, T in enumerate(periods)]
        return [text.format(T=show(periods[0], 3), count=len(periods), shares=shares), *lines]


def calculate(given: ModalAnalysis, library: Library, progress: Progress) -> ModalResult:
    with in_frame(given.frame):
        analyses = analyses_of(library, given.frame, progress)
        analysis = analyses.under(given.stiffness, progress)
        weighed = with_code_masses(analysis.structure, given.live_share(library))
        masses = truly_centred(point_masses(weighed), weighed, analyses.building)
        found = modes(analysis, masses, given.modes, progress)
        warnings = [*analyses.warnings, *mass_warnings(analysis.structure)]
    held = found.mass_ratios.sum(axis=0)
    for axis in np.flatnonzero((found.total[:2] > 0) & (held[:2] < ENOUGH_MASS)):
        text = _("These modes capture {share} % of the mass along {axis}; TBDY 2018 requires 95 %. Use more modes.")
        warnings.append(text.format(share=show(100 * held[axis], 1), axis=_DIRECTIONS[axis]))
    stiffness = given.stiffness or analysis.structure.frame.stiffness
    return ModalResult(
        analysis=analysis,
        anatomy=analyses.anatomy,
        modes=found,
        stiffness=stiffness,
        mass_factors=weighed.frame.mass_factors(),
        warnings=tuple(warnings),
    )
