"""A combination that holds modal cases, as one set of signed values that can be listed and drawn.

A modal case is first solved as the static forces that give its storey shears. Each value of that solution then keeps
its sign and takes its size from the modes. So a case and its opposite give each value's two bounds.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Indices
from kesit.core.progress import cancellable
from kesit.earthquake.cases import Cases
from kesit.earthquake.shaking import Part, Patterns, term_of
from kesit.frames.response import Response, Stations
from kesit.frames.static import Analysis

_ROUNDING = 1e-9  # Of the greatest value; less has no sign of its own, and counts as positive.


class _ModalCase(NamedTuple):
    factor: float
    static: Response
    part: Part


class _Resizing(NamedTuple):
    cases: Sequence[_ModalCase]
    modes: Mapping[Patterns, Sequence[Response]]

    def change(self, measure: Callable[[Response], Array]) -> Array:
        """From the static forces' values to the modal ones."""
        measured = {key: np.array([measure(mode) for mode in cancellable(own)]) for key, own in self.modes.items()}
        changes = []
        for factor, static, part in self.cases:
            values, sizes = measure(static), term_of(part, measured[part.patterns]).size
            signs = np.where(values < -_ROUNDING * sizes.max(initial=0), -1, 1)
            changes.append(factor * (signs * sizes - values))
        return np.asarray(np.sum(changes, axis=0))


@dataclass(frozen=True, eq=False)
class SignedSizes(Response):
    """Its values do not act together, and are not in equilibrium."""

    static: Response
    resizing: _Resizing

    @cached_property
    def end_forces(self) -> Array:
        return self.static.end_forces + self.resizing.change(lambda each: each.end_forces)

    @cached_property
    def reactions(self) -> Array:
        return self.static.reactions + self.resizing.change(lambda each: each.reactions)

    def at(self, members: Indices, s: Array) -> Stations:
        def measure(response: Response) -> Array:
            found = response.at(members, s)
            return np.hstack((found.forces, found.moved))

        found, change = self.static.at(members, s), self.resizing.change(measure)
        return found._replace(forces=found.forces + change[:, :6], moved=found.moved + change[:, 6:])


def with_modal_sizes(cases: Cases, factors: Mapping[str, float], analysis: Analysis, static: Response) -> Response:
    """`static` is the response to the combination's `Cases.combined`. It is handed back if no case is modal."""
    if not cases.holds_modes(factors):
        return static
    found, modes = [], {}
    for load in cases.earthquake.loads:
        factor = sum(factors.get(case, 0.0) for case in load.sides)
        for loads in (each for each in load.storey_loads if factor and each.centred.correlations is not None):
            patterns = loads.centred.patterns
            found.append(_ModalCase(factor, analysis.first_order(loads.loading(0)), loads.centred))
            if patterns not in modes:
                same = analysis is load.analysis
                modes[patterns] = patterns.responses if same else list(map(analysis.first_order, patterns.loadings))
    if not found:  # Opposite eccentricities may leave the torques alone.
        return static
    resizing = _Resizing(found, modes)
    moved = static.displacements + resizing.change(lambda each: each.displacements)
    return SignedSizes(static.bent, static.loading, static.loads, static.state, moved, static, resizing)
