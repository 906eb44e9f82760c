"""The equivalent lateral load of a frame in each direction, with its drifts and the checks on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kesit.buildings.load_paths import LoadPaths, load_paths
from kesit.buildings.moment_frames import MomentFrames
from kesit.buildings.plans.framed import Framed
from kesit.buildings.storeys import Storeys
from kesit.buildings.wall_lines import WallLines
from kesit.codes.tbdy2018 import loads as tbdy
from kesit.codes.tbdy2018 import systems
from kesit.core.formula import Array, Flags, Num, Step, maximum, minimum, unrecorded
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.earthquake.floor_masses import Floors, with_code_masses
from kesit.earthquake.seismic_codes import Direction, Factors, SeismicCode, Spectrum, Tbdy2018
from kesit.earthquake.shaking import Part, static_part
from kesit.earthquake.structural_system import Bracing
from kesit.earthquake.wall_shares import WallShare, wall_shares
from kesit.earthquake.weak_storeys import ShearAreas, shear_areas
from kesit.frames.loading import GRAVITY
from kesit.frames.model import Role
from kesit.frames.response import Response
from kesit.frames.static import Analysis
from kesit.model.analyses import Analyses

TRIAL_SHEAR = 1000.0  # kN, for Rayleigh's period
SOFT_STOREY = 2.0  # The greatest ratio of the mean drift ratios of neighbouring storeys
_GREATEST_TORSION = 2.0  # Eq 4.29 ends here.


def case_roles(plane: bool) -> dict[str, Role]:
    """The cases that the load makes. In EX+ the forces lie off the centres of mass towards +Y; in EY+ towards +X."""
    space: dict[str, Role] = {"EX+": "Ex", "EX-": "Ex", "EY": "Ey", "EY+": "Ey", "EY-": "Ey"}
    return {"EX": "Ex", **({} if plane else space)}


class BaseShear(NamedTuple):
    period: Num
    Sae: Num
    Ra: Num
    least: Num
    Vt: Num
    top: Num


def base_shear(
    code: SeismicCode,
    spectrum: Spectrum,
    factors: Factors,
    T: Num,
    W: Num,
    HN: Num,
    storeys: int,
    step: Step = unrecorded,
) -> BaseShear:
    clause = code.clauses.get
    limited = code.limited_period(T, HN, storeys, factors)
    T = step("T1", _("Period, within the code's limit"), limited, "s", clause("cap", ""))
    Sae = step("Sae", _("Spectral acceleration"), code.elastic(T, spectrum), "g", clause("Sae", ""))
    Ra = step("Ra", _("Load reduction factor"), code.reduction(T, spectrum, factors), "", clause("Ra", ""))
    least = step("Vt,min", _("Least base shear"), code.least_shear(W, spectrum), "kN", clause("Vt", ""))
    Vt = step("Vt", _("Base shear"), maximum(W * Sae / Ra, least), "kN", clause("Vt", ""))
    top = step("ΔFN", _("Added force at the top"), tbdy.top_force(storeys, Vt), "kN", clause("top", ""))
    return BaseShear(T, Sae, Ra, least, Vt, top)


class _Drifts(NamedTuple):
    """By storey, the worst of the cases: the greatest Δ/h, the mean Δ, and the greatest Δ over the mean."""

    ratio: Array
    mean: Array
    torsion: Array


def _drifts(storeys: Storeys, responses: list[Response], axis: int) -> _Drifts:
    found = []
    for response in responses:
        rows, moved = [], response.displacements[:, axis]
        by_storey = list(zip(storeys.drifts(moved), storeys.main_part_ratios(moved), strict=True))
        for (of_all, height, to_floor), of_parts in by_storey[storeys.basements :]:
            drift = of_all[to_floor]
            middle, most = abs(drift.max() + drift.min()) / 2, np.abs(drift).max()
            torsion = most / max(middle, 1e-3 * most) if most > 1e-9 and response.structure.planes == 2 else 1.0
            rows.append((np.abs(of_all / height).max(initial=of_parts), max(middle, abs(drift.mean())), torsion))
        found.append(rows)
    return _Drifts(*np.max(found, axis=0).T)


@dataclass(frozen=True, eq=False)
class LateralLoad:
    """One direction. Arrays are by storey, from the ground up; lengths are in m."""

    direction: Direction
    bracing: Bracing
    areas: ShearAreas
    trial_displacements: Array
    rayleigh_period: float
    period: float
    """Rayleigh's or the given one, before the code's limit."""
    shear: BaseShear
    forces: Array
    widths: Array
    torsion_ratios: Array
    greatest_torsion_ratios: Array
    """Of both directions. The eccentricity grows by these."""
    offsets: Array
    drift_ratios: Array
    mean_drifts: Array
    checked_drifts: Array | None
    thetas: Array
    softness: float
    responses: dict[str, Response]

    @property
    def factors(self) -> Factors:
        return self.bracing.factors

    @property
    def role(self) -> Role:
        return "Ey" if self.direction == "Y" else "Ex"

    @property
    def design_cases(self) -> dict[str, list[Part]]:
        """Those with accidental eccentricity, which a plane frame lacks."""
        names = list(self.responses)
        return {name: [static_part(self.responses[name])] for name in names[1:] or names}

    @property
    def shears(self) -> Array:
        return np.cumsum(self.forces[::-1])[::-1]


def eccentricity_growth(torsion_ratio: Num) -> Num:
    return tbdy.eccentricity_factor(minimum(torsion_ratio, _GREATEST_TORSION))


class _Forces(NamedTuple):
    """One direction's storey forces, and what they do at the eccentricity that was given."""

    bracing: Bracing
    trial_displacements: Array
    rayleigh_period: float
    period: float
    shear: BaseShear
    forces: Array
    shifted: list[Response]
    torsion_ratios: Array


class _Solver(NamedTuple):
    analysis: Analysis
    floors: Floors
    progress: Progress

    def respond(self, axis: int, forces: Array, offsets: Array | float = 0.0) -> Response:
        self.progress(None)
        return self.analysis.first_order(self.floors.loading(axis, forces, offsets))

    def shifted(self, axis: int, forces: Array, offsets: Array) -> list[Response]:
        """To either side; a plane frame has neither."""
        signs = (1, -1) if self.analysis.structure.planes == 2 else ()
        return [self.respond(axis, forces, sign * offsets) for sign in signs]


def _forces(bracing: Bracing, solver: _Solver) -> _Forces:
    code, axis, floors = bracing.code, bracing.axis, solver.floors
    w, H = floors.weights, floors.heights
    trial = tbdy.storey_force(TRIAL_SHEAR, 0, w * H, w @ H)
    d = floors.displacements(solver.respond(axis, trial).displacements[:, axis])
    rayleigh = float(tbdy.rayleigh_period(w @ d**2 / GRAVITY, trial @ d)) if trial @ d > 0 else 0.0
    period = (code.period_y if axis else code.period_x) or rayleigh
    shear = BaseShear._make(
        map(float, base_shear(code, code.spectrum(), bracing.factors, period, w.sum(), H[-1], len(w)))
    )
    forces = floors.storey_forces(shear.Vt)
    shifted = solver.shifted(axis, forces, code.eccentricity * floors.widths(axis))
    return _Forces(
        bracing=bracing,
        trial_displacements=d,
        rayleigh_period=rayleigh,
        period=period,
        shear=shear,
        forces=forces,
        shifted=shifted,
        torsion_ratios=_drifts(floors.storeys, shifted, axis).torsion if shifted else np.ones(len(w)),
    )


def _lateral_load(found: _Forces, solver: _Solver, areas: ShearAreas, torsion: Array) -> LateralLoad:
    """`torsion` is each storey's greater ηb: 4.7.4 may be read so, and that is the safer reading."""
    code, axis, floors = found.bracing.code, found.bracing.axis, solver.floors
    forces, w = found.forces, floors.weights
    direction: Direction = "Y" if axis else "X"
    widths, growth = floors.widths(axis), eccentricity_growth(torsion)
    offsets = code.eccentricity * widths * growth
    shifted = solver.shifted(axis, forces, offsets) if growth.max() > 1 else found.shifted
    responses = {f"E{direction}": solver.respond(axis, forces)}
    responses |= {f"E{direction}{sign}": response for sign, response in zip("+-", shifted, strict=False)}
    drifts = _drifts(floors.storeys, list(responses.values()), axis)
    factor = code.drift_factor(found.period, w.sum(), found.shear.Vt, code.spectrum(), found.bracing.factors)
    above, shears = (np.cumsum(each[::-1])[::-1] for each in (w, forces))
    leaning = drifts.mean / floors.storey_heights
    swaying = (leaning[1:] > 1e-9) & (leaning[:-1] > 1e-9)
    steps = leaning[1:][swaying] / leaning[:-1][swaying]
    return LateralLoad(
        direction=direction,
        bracing=found.bracing,
        areas=areas,
        trial_displacements=found.trial_displacements,
        rayleigh_period=found.rayleigh_period,
        period=found.period,
        shear=found.shear,
        forces=forces,
        widths=widths,
        torsion_ratios=found.torsion_ratios,
        greatest_torsion_ratios=torsion,
        offsets=offsets,
        drift_ratios=drifts.ratio,
        mean_drifts=drifts.mean,
        checked_drifts=None if factor is None else factor * drifts.ratio,
        thetas=tbdy.theta(drifts.mean, above, shears, floors.storey_heights),
        softness=float(np.maximum(steps, 1 / steps).max(initial=1)),
        responses=responses,
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class LateralLoads:
    """The load of each direction, with what was found of the frame on the way."""

    code: SeismicCode
    floors: Floors
    loads: list[LateralLoad]
    walls: WallLines
    paths: LoadPaths
    building: Framed | None
    other_moduli: Sequence[str]
    """The frame's concretes whose Ec is not TS 500's."""

    @property
    def torsion_ratio(self) -> float:
        return max(float(load.torsion_ratios.max()) for load in self.loads)

    @property
    def softness(self) -> float:
        return max(load.softness for load in self.loads)

    @property
    def strength_ratio(self) -> float:
        return self.loads[0].bracing.least_strength_ratio

    @property
    def height(self) -> float:
        """HN, for the height class."""
        return self.floors.storeys.greatest_height

    @cached_property
    def in_basement(self) -> Flags:
        """By member: it lies under the base of a building with a rigid basement, under TBDY."""
        storeys, structure = self.floors.storeys, self.floors.structure
        tops = storeys.floor_of(structure.xyz[structure.ends, 2].max(axis=1))
        return (tops <= storeys.basements) & bool(storeys.basements and isinstance(self.code, Tbdy2018))

    @cached_property
    def squat_factors(self) -> Array:
        """By member, on the earthquake's forces: TBDY 4.3.4.9."""
        factors = np.ones(len(self.floors.structure.length))
        coupled = {pier.name for load in self.loads for wall in load.bracing.walls if wall.links for pier in wall.piers}
        for line in self.walls.lines if isinstance(self.code, Tbdy2018) else ():
            if line.name not in coupled:
                factors[list(line.members)] = systems.squat_wall_factor(line.height, line.length)
        return factors

    def in_frame(self, *field: str) -> tuple[str, ...]:
        """The path to one of the frame's inputs."""
        return "frames", self.code.frame, *field


def lateral_loads(code: SeismicCode, analyses: Analyses, progress: Progress) -> LateralLoads:
    anatomy, analysis = analyses.anatomy, analyses.under(code.stiffness_in_force, progress)
    floors = Floors(anatomy, with_code_masses(analysis.structure, code.live_shares[0]))
    axes = range(analysis.structure.planes)
    walls, solver = WallLines(anatomy), _Solver(analysis, floors, progress)
    areas = [shear_areas(code, anatomy, axis) for axis in axes]
    weakest = min((ratio for each in areas for ratio in each.ratios().values()), default=1.0)

    def shares(axis: int) -> list[WallShare]:
        """They decide R, and do not depend on the size of the load."""
        forces = floors.storey_forces(TRIAL_SHEAR)
        response = solver.respond(axis, forces)
        return wall_shares(anatomy, walls, response, axis, Vt=TRIAL_SHEAR, Mo=float(forces @ floors.heights))

    found, frames = [], MomentFrames(anatomy)
    for axis in axes:
        bracing = Bracing(
            code=code,
            anatomy=anatomy,
            frames=frames,
            axis=axis,
            walls=shares(axis) if walls.lines else [],
            least_strength_ratio=weakest,
        )
        found.append(_forces(bracing, solver))
    torsion = np.max([each.torsion_ratios for each in found], axis=0)
    loads = [_lateral_load(each, solver, own, torsion) for each, own in zip(found, areas, strict=True)]
    return LateralLoads(
        code=code,
        floors=floors,
        loads=loads,
        walls=walls,
        paths=load_paths(anatomy),
        building=analyses.building,
        other_moduli=analyses.other_moduli,
    )
