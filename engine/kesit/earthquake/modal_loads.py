"""The modal response spectrum method. It starts from the equivalent load, which gives it VtE, A1 and B2."""

from dataclasses import replace

import numpy as np

from kesit.codes.tbdy2018 import loads as tbdy
from kesit.codes.tbdy2018 import modal
from kesit.core.formula import Num, Step, unrecorded
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.earthquake.drifts import modal_drifts, moved_by
from kesit.earthquake.irregularities import irregularities
from kesit.earthquake.lateral_loads import LateralLoad, LateralLoads, ModalShears
from kesit.earthquake.seismic_codes import Rescaling, SeismicCode
from kesit.earthquake.shaking import term_of
from kesit.earthquake.storey_loads import StoreyLoads, storey_forces, twisting
from kesit.earthquake.vibration import Vibration


def least_share(found: LateralLoads) -> float:
    """γE. TBDY is silent on a building with only A2, A3 or B1, and the greater value is the safer."""
    counted = set(irregularities(found)) & found.code.raising_irregularities
    return modal.IRREGULAR_SHARE if counted else modal.REGULAR_SHARE


def drift_rescaling(gamma: Num, Vtx: Num, beta: Num, step: Step = unrecorded) -> Rescaling:
    """The drift has a βtE of its own, from the base shear without its limits."""

    def rescaling(Vd: Num) -> Num:
        return step("βtE,d", _("Scale factor for drift"), modal.scale_factor(gamma, Vd, Vtx), "", "TBDY 4.9.1.1") / beta

    return rescaling


def _modal_load(load: LateralLoad, code: SeismicCode, vibration: Vibration, gamma: float) -> LateralLoad:
    axis, floors, spectrum = load.bracing.axis, vibration.floors, code.spectrum()
    accelerations = code.reduced(vibration.periods, spectrum, load.factors)
    unscaled = vibration.part(axis, accelerations)
    shears = term_of(unscaled, vibration.storey_shears(axis))
    Vtx = float(shears.size[0])
    beta = float(modal.scale_factor(gamma, load.shear.Vt, Vtx)) if Vtx > 0 else 1.0
    forces, offsets = storey_forces(beta * shears.size), code.eccentricity * load.widths
    upper = StoreyLoads(
        floors=floors,
        axis=axis,
        forces=forces,
        offsets=offsets,
        centred=unscaled.times(beta),
        torques=twisting(vibration.analysis, floors, axis, forces * offsets),
    )
    by_mode = term_of(upper.centred, vibration.displacements(axis)).values
    drifts = modal_drifts(floors.storeys, by_mode, vibration.correlations, moved_by(upper.torques, axis))
    rescaling = drift_rescaling(gamma, Vtx, beta) if Vtx > 0 else None
    factor = code.drift_factor(
        load.period, floors.weights.sum(), load.shear.Vt, spectrum, load.factors, rescaling=rescaling
    )
    above = np.cumsum(floors.weights[::-1])[::-1]
    return replace(
        load,
        upper=upper,
        drifts=drifts,
        checked_drifts=None if factor is None else factor * drifts.ratio,
        thetas=tbdy.theta(drifts.mean, above, np.maximum(beta * shears.size, 1e-9), floors.storey_heights),
        modal=ModalShears(
            accelerations=accelerations,
            by_mode=shears.values,
            shears=shears.size,
            dominant_period=float(vibration.periods[vibration.dominant(axis)]),
            gamma=gamma,
            beta=beta,
        ),
    )


def by_modes(found: LateralLoads, progress: Progress) -> LateralLoads:
    """With the modal load in place of the equivalent one."""
    assert found.vibration
    loads, gamma = [], least_share(found)
    for load in found.loads:
        progress(None)
        loads.append(_modal_load(load, found.code, found.vibration, gamma))
    return replace(found, loads=loads)
