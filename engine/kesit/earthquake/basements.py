"""A rigid basement that is modelled, and that no supports hold: its own masses, and the test of its rigidity."""

from typing import NamedTuple

import numpy as np

from kesit.buildings.floors import SAME_FLOOR
from kesit.buildings.storeys import Storeys
from kesit.core.progress import Progress
from kesit.earthquake.floor_masses import Floors
from kesit.earthquake.seismic_codes import SeismicCode
from kesit.earthquake.shaking import term_of
from kesit.earthquake.storey_loads import StoreyLoads, lazily, storey_forces, twisting
from kesit.earthquake.vibration import Vibration
from kesit.frames.loading import PointMasses
from kesit.frames.modal import modes


def is_modelled(storeys: Storeys) -> bool:
    """There is a basement, and some floor of it is free to move."""
    structure = storeys.structure
    held, z = structure.held[:, : structure.planes], structure.xyz[:, 2]
    levels = storeys.levels[1 : storeys.basements + 1]
    return not all(held[np.abs(z - level) <= SAME_FLOOR].any(axis=0).all() for level in levels)


class Basement(NamedTuple):
    """By axis: the second load case, and the dominant periods with the basement's masses and without."""

    loads: list[StoreyLoads]
    whole_periods: list[float]
    upper_periods: list[float]
    vibration: Vibration | None
    """Of its own masses, under the modal method."""

    @property
    def period_ratio(self) -> float:
        return max(whole / upper for whole, upper in zip(self.whole_periods, self.upper_periods, strict=True))


def whole_periods(upper: Vibration, lower: Floors, progress: Progress) -> list[float]:
    """Of the mode that is most like the upper part's dominant one. A heavy basement's own could hold more mass."""
    masses = PointMasses._make(map(np.concatenate, zip(upper.floors.point_masses, lower.point_masses, strict=True)))
    dominant = [upper.dominant(axis) for axis in range(upper.analysis.structure.planes)]
    whole = modes(upper.analysis, masses, max(dominant) + 7, progress)
    likeness = np.einsum("dna,mna->dm", upper.inertia[dominant], whole.shapes[:, :, :2])
    # Modes of one period mix at will, and any of them will do.
    return whole.periods[np.abs(likeness).argmax(axis=1)].tolist()


def basement_of(code: SeismicCode, upper: Vibration, lower: Floors, progress: Progress) -> Basement:
    """TBDY 4.7.5.3 and 4.8.5.3."""
    analysis, spectrum, loads = upper.analysis, code.spectrum(), []
    axes = range(analysis.structure.planes)
    own = Vibration(analysis, lower, progress) if code.method == "modal" and lower.weights.any() else None
    for axis in axes:
        if own:
            centred = own.part(axis, code.reduced_in_basement(own.periods, spectrum))
            forces = storey_forces(term_of(centred, own.storey_shears(axis)).size)
        else:
            forces = lower.weights * code.reduced_in_basement(0.0, spectrum)
            centred = lazily(analysis, lower.loading(axis, forces))
        offsets = code.eccentricity * lower.widths(axis)
        torques = twisting(analysis, lower, axis, forces * offsets)
        loads.append(
            StoreyLoads(floors=lower, axis=axis, forces=forces, offsets=offsets, centred=centred, torques=torques)
        )
    return Basement(
        loads=loads,
        whole_periods=whole_periods(upper, lower, progress),
        upper_periods=[float(upper.periods[upper.dominant(axis)]) for axis in axes],
        vibration=own,
    )
