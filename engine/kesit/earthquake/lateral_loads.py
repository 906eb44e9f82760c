"""A frame's earthquake load in each direction, by either method, with its drifts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kesit.buildings.load_paths import LoadPaths
from kesit.buildings.plans.framed import Framed
from kesit.buildings.wall_lines import WallLines
from kesit.codes.tbdy2018 import loads as tbdy
from kesit.codes.tbdy2018 import systems
from kesit.core.formula import Array, Flags, Num, Step, maximum, minimum, unrecorded
from kesit.core.i18n import _
from kesit.earthquake.basements import Basement
from kesit.earthquake.centres import FloorCentres, floor_centres
from kesit.earthquake.drifts import StoreyDrifts
from kesit.earthquake.floor_masses import Floors
from kesit.earthquake.seismic_codes import Direction, Factors, SeismicCode, Spectrum
from kesit.earthquake.shaking import Part
from kesit.earthquake.storey_loads import SIDES, StoreyLoads
from kesit.earthquake.structural_system import Bracing
from kesit.earthquake.tbdy_code import Tbdy2018
from kesit.earthquake.vibration import Vibration
from kesit.earthquake.weak_storeys import ShearAreas
from kesit.frames.loading import Loading
from kesit.frames.model import Role
from kesit.frames.response import Response
from kesit.frames.static import Analysis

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
    least = step("Vt,min", _("Minimum base shear"), code.least_shear(W, spectrum), "kN", clause("Vt", ""))
    modal = code.method == "modal"
    text = _("Base shear of the equivalent load") if modal else _("Base shear")
    Vt = step("VtE" if modal else "Vt", text, maximum(W * Sae / Ra, least), "kN", clause("Vt", ""))
    top = tbdy.top_force(storeys, Vt)
    top = top if modal else step("ΔFN", _("Added force at the top"), top, "kN", clause("top", ""))
    return BaseShear(T, Sae, Ra, least, Vt, top)


@dataclass(frozen=True, eq=False, kw_only=True)
class ModalShears:
    """One direction of the modal method, before βtE and the accidental eccentricity."""

    accelerations: Array
    """SaR of each mode, in g."""
    by_mode: Array
    """Each mode's storey shears."""
    shears: Array
    dominant_period: float
    gamma: float
    beta: float


@dataclass(frozen=True, eq=False, kw_only=True)
class LateralLoad:
    """One direction. Arrays are by storey, from the base up; lengths are in m.

    `shear`, the torsion ratios and `softness` are the equivalent load's, under either method.
    """

    direction: Direction
    analysis: Analysis
    bracing: Bracing
    areas: ShearAreas
    trial_displacements: Array
    rayleigh_period: float
    period: float
    """Rayleigh's or the given one, before the code's limit."""
    shear: BaseShear
    widths: Array
    torsion_ratios: Array
    greatest_torsion_ratios: Array
    """Of both directions. The equivalent load's eccentricity grows by these."""
    softness: float
    upper: StoreyLoads
    lower: StoreyLoads | None
    """A rigid basement's own."""
    drifts: StoreyDrifts
    checked_drifts: Array | None
    thetas: Array
    modal: ModalShears | None = None

    @property
    def factors(self) -> Factors:
        return self.bracing.factors

    @property
    def role(self) -> Role:
        return "Ey" if self.direction == "Y" else "Ex"

    @property
    def forces(self) -> Array:
        return self.upper.forces

    @property
    def offsets(self) -> Array:
        return self.upper.offsets

    @property
    def shears(self) -> Array:
        return np.cumsum(self.forces[::-1])[::-1]

    @property
    def base_shear(self) -> float:
        """That of the design, by the method in use."""
        return float(self.modal.beta * self.modal.shears[0] if self.modal else self.shear.Vt)

    @property
    def drift_ratios(self) -> Array:
        return self.drifts.ratio

    @property
    def storey_loads(self) -> list[StoreyLoads]:
        return [self.lower, self.upper] if self.lower else [self.upper]

    @property
    def sides(self) -> dict[str, int]:
        """Of each case. A plane frame has no eccentricity."""
        return {f"E{self.direction}{end}": side for end, side in SIDES.items() if self.upper.torques or not side}

    def loading(self, case: str) -> Loading:
        """Under the modal method, the static forces that give its storey shears."""
        return Loading(np.sum([each.loading(self.sides[case]).nodal for each in self.storey_loads], axis=0))

    @cached_property
    def responses(self) -> dict[str, Response]:
        """To each case's `loading`."""
        return {case: self.analysis.first_order(self.loading(case)) for case in self.sides}

    @property
    def design_cases(self) -> dict[str, list[Part]]:
        """Those with accidental eccentricity. A modal case has no signs, so one holds both sides."""
        sides = {case: side for case, side in self.sides.items() if side} or self.sides
        if self.modal and self.upper.torques:
            sides = {f"E{self.direction}±": 1}
        return {case: [part for each in self.storey_loads for part in each.parts(side)] for case, side in sides.items()}


def eccentricity_growth(torsion_ratio: Num) -> Num:
    return tbdy.eccentricity_factor(minimum(torsion_ratio, _GREATEST_TORSION))


@dataclass(frozen=True, eq=False, kw_only=True)
class LateralLoads:
    """The load of each direction, with what was found of the frame on the way."""

    code: SeismicCode
    floors: Floors
    loads: list[LateralLoad]
    vibration: Vibration | None
    """Of the floors above the base, under the modal method."""
    basement: Basement | None
    """If there is one that no supports hold."""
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
        """By member: it lies under the base in a basement that no supports hold."""
        storeys, structure = self.floors.storeys, self.floors.structure
        tops = storeys.floor_of(structure.xyz[structure.ends, 2].max(axis=1))
        return (tops <= storeys.basements) & (self.basement is not None)

    @cached_property
    def squat_factors(self) -> Array:
        """By member, on the earthquake's forces: TBDY 4.3.4.9."""
        factors = np.ones(len(self.floors.structure.length))
        coupled = {pier.name for load in self.loads for wall in load.bracing.walls if wall.links for pier in wall.piers}
        for line in self.walls.lines if isinstance(self.code, Tbdy2018) else ():
            if line.name not in coupled:
                factors[list(line.members)] = systems.squat_wall_factor(line.height, line.length)
        return factors

    @cached_property
    def centres(self) -> list[FloorCentres]:
        """Of each floor above the base."""
        return floor_centres(self.loads[0].analysis, self.floors)

    def in_frame(self, *field: str) -> tuple[str, ...]:
        """The path to one of the frame's inputs."""
        return "frames", self.code.frame, *field
