"""The equivalent lateral load of a frame in each direction."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kesit.buildings.load_paths import load_paths
from kesit.buildings.moment_frames import MomentFrames
from kesit.buildings.wall_lines import WallLines
from kesit.codes.tbdy2018 import loads as tbdy
from kesit.core.formula import Array
from kesit.core.progress import Progress
from kesit.earthquake.basements import Basement, basement_of, is_modelled
from kesit.earthquake.drifts import StoreyDrifts, moved_by, static_drifts
from kesit.earthquake.floor_masses import Floors, with_code_masses
from kesit.earthquake.lateral_loads import (
    TRIAL_SHEAR,
    BaseShear,
    LateralLoad,
    LateralLoads,
    base_shear,
    eccentricity_growth,
)
from kesit.earthquake.seismic_codes import SeismicCode
from kesit.earthquake.shaking import Part
from kesit.earthquake.storey_loads import StoreyLoads, lazily, twisting
from kesit.earthquake.structural_system import Bracing
from kesit.earthquake.vibration import Vibration
from kesit.earthquake.wall_shares import wall_shares
from kesit.earthquake.weak_storeys import ShearAreas, shear_areas
from kesit.frames.loading import GRAVITY
from kesit.frames.static import Analysis
from kesit.model.analyses import Analyses


class _Forces(NamedTuple):
    """One direction's storey forces, and what they do at the eccentricity that was given."""

    bracing: Bracing
    trial_displacements: Array
    rayleigh_period: float
    period: float
    shear: BaseShear
    loads: StoreyLoads
    drifts: StoreyDrifts


def _drifts(loads: StoreyLoads) -> StoreyDrifts:
    centred, twisted = (moved_by(part, loads.axis) for part in (loads.centred, loads.torques))
    return static_drifts(loads.floors.storeys, np.asarray(centred), twisted)


def _forces(bracing: Bracing, analysis: Analysis, floors: Floors, unit: Part) -> _Forces:
    """`unit` is the storey forces of the trial shear."""
    code, axis, w, H = bracing.code, bracing.axis, floors.weights, floors.heights
    trial = tbdy.storey_force(TRIAL_SHEAR, 0, w * H, w @ H)
    d = floors.displacements(analysis.first_order(floors.loading(axis, trial)).displacements[:, axis])
    rayleigh = float(tbdy.rayleigh_period(w @ d**2 / GRAVITY, trial @ d)) if trial @ d > 0 else 0.0
    period = (code.period_y if axis else code.period_x) or rayleigh
    shear = BaseShear._make(
        map(float, base_shear(code, code.spectrum(), bracing.factors, period, w.sum(), H[-1], len(w)))
    )
    forces, offsets = floors.storey_forces(shear.Vt), code.eccentricity * floors.widths(axis)
    loads = StoreyLoads(
        floors=floors,
        axis=axis,
        forces=forces,
        offsets=offsets,
        centred=unit.times(shear.Vt / TRIAL_SHEAR),
        torques=twisting(analysis, floors, axis, forces * offsets),
    )
    return _Forces(
        bracing=bracing,
        trial_displacements=d,
        rayleigh_period=rayleigh,
        period=period,
        shear=shear,
        loads=loads,
        drifts=_drifts(loads),
    )


def _lateral_load(
    found: _Forces, analysis: Analysis, areas: ShearAreas, torsion: Array, basement: Basement | None
) -> LateralLoad:
    """`torsion` is each storey's greater ηb: 4.7.4 may be read so, and that is the safer reading."""
    code, axis, loads, drifts = found.bracing.code, found.bracing.axis, found.loads, found.drifts
    floors, w, growth = loads.floors, loads.floors.weights, eccentricity_growth(torsion)
    if growth.max() > 1:
        offsets = loads.offsets * growth
        loads = replace(loads, offsets=offsets, torques=twisting(analysis, floors, axis, loads.forces * offsets))
        drifts = _drifts(loads)
    factor = code.drift_factor(found.period, w.sum(), found.shear.Vt, code.spectrum(), found.bracing.factors)
    above, shears = (np.cumsum(each[::-1])[::-1] for each in (w, loads.forces))
    leaning = drifts.mean / floors.storey_heights
    swaying = (leaning[1:] > 1e-9) & (leaning[:-1] > 1e-9)
    steps = leaning[1:][swaying] / leaning[:-1][swaying]
    return LateralLoad(
        direction="Y" if axis else "X",
        analysis=analysis,
        bracing=found.bracing,
        areas=areas,
        trial_displacements=found.trial_displacements,
        rayleigh_period=found.rayleigh_period,
        period=found.period,
        shear=found.shear,
        widths=floors.widths(axis),
        torsion_ratios=found.drifts.torsion,
        greatest_torsion_ratios=torsion,
        softness=float(np.maximum(steps, 1 / steps).max(initial=1)),
        upper=loads,
        lower=basement.loads[axis] if basement else None,
        drifts=drifts,
        checked_drifts=None if factor is None else factor * drifts.ratio,
        thetas=tbdy.theta(drifts.mean, above, shears, floors.storey_heights),
    )


def _by_modal_shares(bracing: Bracing, walls: WallLines, vibration: Vibration) -> Bracing:
    """The walls' shares decide R, and R weighs the modes. If the two do not settle, the lower R holds."""
    code, axis, tried = bracing.code, bracing.axis, [bracing]
    for _round in range(2):
        load = vibration.part(axis, code.reduced(vibration.periods, code.spectrum(), tried[-1].factors))
        forces, heights = vibration.floor_forces(axis), vibration.floors.heights
        shares = wall_shares(bracing.anatomy, walls, load, axis, floor_forces=forces, heights=heights)
        tried.append(replace(bracing, walls=shares))
        if tried[-1].factors == tried[-2].factors:
            return tried[-1]
    return min(tried[1:], key=lambda each: each.factors.R)


def equivalent_loads(code: SeismicCode, analyses: Analyses, progress: Progress) -> LateralLoads:
    """The equivalent load. Under the modal method its R follows from the walls' shares in the modes."""
    anatomy, analysis = analyses.anatomy, analyses.under(code.stiffness_in_force, progress)
    structure = with_code_masses(analysis.structure, code.live_shares[0])
    floors, walls, frames = Floors(anatomy, structure, analyses.building), WallLines(anatomy), MomentFrames(anatomy)
    areas = [shear_areas(code, anatomy, axis) for axis in range(structure.planes)]
    weakest = min((ratio for each in areas for ratio in each.ratios().values()), default=1.0)
    lower = Floors(anatomy, structure, analyses.building, of_basement=True) if is_modelled(floors.storeys) else None
    vibration = Vibration(analysis, floors, progress) if code.method == "modal" or lower else None
    basement = basement_of(code, vibration, lower, progress) if vibration and lower else None
    found, forces = [], floors.storey_forces(TRIAL_SHEAR)
    for axis in range(structure.planes):
        progress(None)
        unit, shares = lazily(analysis, floors.loading(axis, forces)), []
        if walls.lines:
            shares = wall_shares(anatomy, walls, unit, axis, floor_forces=forces[None], heights=floors.heights)
        bracing = Bracing(
            code=code, anatomy=anatomy, frames=frames, axis=axis, walls=shares, least_strength_ratio=weakest
        )
        if shares and vibration and code.method == "modal":
            bracing = _by_modal_shares(bracing, walls, vibration)
        progress(None)
        found.append(_forces(bracing, analysis, floors, unit))
    torsion = np.max([each.drifts.torsion for each in found], axis=0)
    return LateralLoads(
        code=code,
        floors=floors,
        loads=[_lateral_load(each, analysis, own, torsion, basement) for each, own in zip(found, areas, strict=True)],
        vibration=vibration if code.method == "modal" else None,
        basement=basement,
        walls=walls,
        paths=load_paths(anatomy, analyses.building.slab_overhangs if analyses.building else {}),
        building=analyses.building,
        other_moduli=analyses.other_moduli,
    )
