"""The modes of some floors' masses, as many as the codes ask for, and what each does under a spectrum."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from kesit.codes.tbdy2018 import modal as tbdy
from kesit.core.formula import Array
from kesit.core.progress import Progress, cancellable
from kesit.earthquake.floor_masses import Floors
from kesit.earthquake.shaking import Part, Patterns
from kesit.frames.loading import GRAVITY, Loading, PointMasses
from kesit.frames.modal import Modes, modes
from kesit.frames.response import Response
from kesit.frames.static import Analysis

MOST_MODES = 200
_FEWEST_MODES = 12  # The upper storeys' shears need more modes than the base shear does.
_FIRST_TRY = 20
_SAME_PERIOD = 1e-6


def _enough(found: Modes, planes: int) -> int | None:
    """The modes left out then hold at most 3 % together, so none of them is one that 4.8.1.2 asks for."""
    moving = found.total[:planes] > 0
    held = np.cumsum(found.mass_ratios[:, :planes][:, moving], axis=0).min(axis=1)
    if held[-1] < 1 - tbdy.NOTABLE_MODE:
        return None
    last = min(max(int(np.argmax(held >= 1 - tbdy.NOTABLE_MODE)) + 1, _FEWEST_MODES), len(held)) - 1
    return int((found.periods >= found.periods[last] * (1 - _SAME_PERIOD)).sum())


def enough_modes(analysis: Analysis, masses: PointMasses, progress: Progress) -> Modes:
    """Or `MOST_MODES`, if those are not enough."""
    count = _FIRST_TRY
    while True:
        found = modes(analysis, masses, count, progress)
        kept = _enough(found, analysis.structure.planes)
        if kept or len(found.periods) < count or count == MOST_MODES:
            break
        count = min(2 * count, MOST_MODES)
    lists = ("periods", "unknowns", "shapes", "participation")
    return replace(found, **{name: getattr(found, name)[:kept].copy() for name in lists})


def _inertia_forces(masses: PointMasses, shapes: Array) -> Array:
    """M φ by mode, node and axis."""
    from scipy import sparse

    shares, rows = np.column_stack((1 - masses.share, masses.share)), np.arange(len(masses.mass)).repeat(2)
    follows = sparse.csr_array((shares.ravel(), (rows, masses.nodes.ravel())), (len(shares), shapes.shape[1]))
    M = follows.T @ follows.multiply(masses.mass[:, None])
    return np.stack([(M @ shapes[..., axis].T).T for axis in (0, 1)], axis=-1)


class Vibration:
    """Arrays have the modes along their first axis. A mode's pattern is its load M φ, which moves it by φ/ω²."""

    def __init__(self, analysis: Analysis, floors: Floors, progress: Progress) -> None:
        self.analysis, self.floors, masses = analysis, floors, floors.point_masses
        self.modes = enough_modes(analysis, masses, progress)
        self.periods = self.modes.periods
        self.correlations: Array = tbdy.correlation(self.periods[:, None], self.periods)
        self._flexibility = (self.periods / (2 * np.pi)) ** 2
        self.patterns = Patterns(self._loadings, self._responses)
        self.inertia: Array = _inertia_forces(masses, self.modes.shapes) * ~analysis.structure.held[:, :2]
        """By mode, node and axis."""

    def _loadings(self) -> list[Loading]:
        return [Loading(np.pad(forces, ((0, 0), (0, 4)))) for forces in self.inertia]

    def _responses(self) -> list[Response]:
        moved = self.modes.unknowns * self._flexibility[:, None]
        pairs = list(zip(moved, self.patterns.loadings, strict=True))
        return [replace(self.analysis.shape(unknowns), loading=loading) for unknowns, loading in cancellable(pairs)]

    def dominant(self, axis: int) -> int:
        """The mode with the greatest effective mass."""
        return int(np.argmax(self.modes.mass_ratios[:, axis]))

    def part(self, axis: int, accelerations: Array) -> Part:
        """Γ SaR g times each pattern, for spectral accelerations in g: TBDY Eq 4B.2 and 4B.3."""
        return Part(self.patterns, self.modes.participation[:, axis] * accelerations * GRAVITY, self.correlations)

    def floor_forces(self, axis: int) -> Array:
        """Of each pattern, by floor."""
        return np.column_stack([self.inertia[:, nodes, axis].sum(axis=1) for nodes in self.floors.nodes])

    def storey_shears(self, axis: int) -> Array:
        return np.cumsum(self.floor_forces(axis)[:, ::-1], axis=1)[:, ::-1]

    def displacements(self, axis: int) -> Array:
        """Of each pattern, by node."""
        return self.modes.shapes[:, :, axis] * self._flexibility[:, None]

    @cached_property
    def held_mass(self) -> Array:
        """The share of the mass that the modes hold, by axis."""
        return np.asarray(self.modes.mass_ratios[:, : self.analysis.structure.planes].sum(axis=0))
