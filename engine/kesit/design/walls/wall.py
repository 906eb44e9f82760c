"""One wall over its whole height, with its forces: all that its design needs. Heights in m, forces in kN and kNm."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kesit.codes import ts500
from kesit.codes.tbdy2018.walls import GREATEST_FRICTION_FYK
from kesit.core.formula import Array, Flags, Num, minimum
from kesit.design.walls.legs import WallShape, wall_shape
from kesit.design.walls.steel import WallSteel
from kesit.materials.definitions import Concrete, Steel
from kesit.sections.section import Section

BOTTOM, TOP = 0, -1


@dataclass(frozen=True, eq=False, kw_only=True)
class WallLoads:
    """Arrays are by combination, by station from the bottom up, and by force, in the order of `frames.response.FORCES`.

    Every storey of a wall has the same combinations, since the envelopes follow each one up the wall.
    """

    names: Sequence[str]
    seismic: Flags
    gravity: Array
    """All but the horizontal earthquake."""
    earthquake: Array
    amplified: Array
    """The earthquake's part times D, for shear."""
    signless: bool = False
    """The earthquake's shears come from a spectrum, so they cannot offset each other."""

    @cached_property
    def total(self) -> Array:
        return self.gravity + self.earthquake

    def at(self, stations: slice) -> "WallLoads":
        gravity, earthquake, amplified = (each[:, stations] for each in (self.gravity, self.earthquake, self.amplified))
        return replace(self, gravity=gravity, earthquake=earthquake, amplified=amplified)

    def with_earthquake_times(self, factor: float) -> "WallLoads":
        return replace(self, earthquake=factor * self.earthquake, amplified=factor * self.amplified)


class Strengths(NamedTuple):
    """In MPa. They may be a sheet's cells."""

    fck: Num
    fctd: Num
    fyk: Num
    fyd: Num

    @property
    def friction_fyd(self) -> Num:
        return self.fyd * minimum(GREATEST_FRICTION_FYK / self.fyk, 1)


def strengths_of(concrete: Concrete, steel: Steel) -> Strengths:
    fctd = ts500.design_strength(ts500.fctk(concrete.fck), concrete.gamma)
    return Strengths(concrete.fck, fctd, steel.fyk, ts500.design_strength(steel.fyk, steel.gamma))


class BeamAtWall(NamedTuple):
    """`away` is a unit vector in the section's x and y. The moments are its design strengths at the wall's face."""

    away: tuple[float, float]
    sagging: float
    hogging: float


class CoupledAxial(NamedTuple):
    """Of all the piers of a coupled wall together, in kN and mm²."""

    Ndm: float
    Ac: float
    combination: str


@dataclass(frozen=True, eq=False, kw_only=True)
class WallStorey:
    """If `section` has bars of its own and `given` has none, those are checked."""

    name: str
    height: float
    section: Section
    concrete: Concrete
    steel: Steel
    loads: WallLoads
    given: WallSteel | None = None
    basement: bool = False
    """It lies in a rigid basement."""
    axes: Array = field(default_factory=lambda: np.eye(2))
    """The section's x and y, each as a row in plan."""
    beams: Sequence[BeamAtWall] | None = ()
    """At its top; None if their strengths are not known."""
    coupled_axial: CoupledAxial | None = None
    members: tuple[str, ...] = ()
    """Its members in a frame."""

    @cached_property
    def shape(self) -> WallShape:
        return wall_shape(self.section.shape)

    @cached_property
    def strengths(self) -> Strengths:
        return strengths_of(self.concrete, self.steel)


@dataclass(frozen=True, kw_only=True)
class WallRules:
    high_ductility: bool = True
    D: float
    walls_carry_all: bool = False
    """Of the earthquake, so that βv is 1.0."""
    relieved_by: float | None = None
    """The building's tallest storey, if its walls meet Eq 7.14."""

    @property
    def relieved(self) -> bool:
        return self.relieved_by is not None


@dataclass(frozen=True, eq=False, kw_only=True)
class Wall:
    name: str
    storeys: Sequence[WallStorey]
    """From the bottom up."""
    rules: WallRules
    coupled: bool = False
    """It is a pier of a coupled wall."""
    above: float = 0.0
    """The height by which it goes on above the storeys that are to be designed."""
    squat_factor_included: float = 1.0
    """The factor of 4.3.4.9 that the earthquake's forces already hold."""
