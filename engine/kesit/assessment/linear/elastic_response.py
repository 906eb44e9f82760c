"""The building under gravity and under the unreduced spectrum, with no eccentricity: TBDY 15.5.1.2."""

from functools import cached_property

import numpy as np

from kesit.assessment.demand import spectral_displacement, spectrum
from kesit.assessment.hinged_frame import HingedFrame
from kesit.assessment.settings import Hazard2018
from kesit.codes.tbdy2018.modal import correlation
from kesit.core.formula import Array
from kesit.core.progress import Progress
from kesit.earthquake.vibration import enough_modes
from kesit.frames.equations import first_greatest
from kesit.frames.loading import GRAVITY
from kesit.frames.pushover.leaning_frame import LeaningFrame
from kesit.frames.static import Analysis


class ElasticModes:
    """First-order. `basic` holds each mode's basic forces, by member."""

    def __init__(self, frame: HingedFrame, leaning: LeaningFrame, progress: Progress) -> None:
        self.frame, self.gravity = frame, leaning.first_order_gravity
        self.gravity_moved: Array = leaning.equations.scattered(self.gravity.unknowns)
        self.modes = enough_modes(Analysis(frame.structure, leaning.equations, progress), frame.masses, progress)
        self.basic = np.array([leaning.displaced(unknowns).basic for unknowns in self.modes.unknowns])
        self.correlations: Array = correlation(self.modes.periods[:, None], self.modes.periods)


class SpectrumResponse:
    """Along one axis, in its positive sense."""

    def __init__(self, elastic: ElasticModes, hazard: Hazard2018, axis: int) -> None:
        self.elastic, self.axis, modes = elastic, axis, elastic.modes
        self._Sae, self._participation = spectrum(hazard, modes.periods)[0], modes.participation[:, axis]
        self._sizes: Array = self._participation * spectral_displacement(self._Sae, modes.periods)
        self._dominant = int(first_greatest(modes.mass_ratios[:, axis]))
        self.period = float(modes.periods[self._dominant])
        self.held_mass = float(modes.mass_ratios[:, axis].sum())

    def _combined(self, responses: Array) -> Array:
        squares = (responses * np.tensordot(self.elastic.correlations, responses, 1)).sum(axis=0)
        return np.asarray(np.copysign(np.sqrt(np.maximum(squares, 0)), responses[self._dominant]))

    def of(self, by_mode: Array) -> Array:
        """Any quantity, from its value in each mode's shape: by CQC, with the sign of the dominant mode."""
        return self._combined(by_mode * self._sizes.reshape(-1, *[1] * (by_mode.ndim - 1)))

    @cached_property
    def basic(self) -> Array:
        return self.of(self.elastic.basic)

    @property
    def base_shear(self) -> float:
        return float(self._combined(self._participation**2 * self._Sae * GRAVITY))
