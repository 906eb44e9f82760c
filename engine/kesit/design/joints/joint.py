"""One joint, in the axes of its column's section. Sizes in mm and forces in kN; they may be a sheet's cells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, ClassVar

from kesit.core.formula import Num
from kesit.core.i18n import N_
from kesit.core.schema import About, Input, Positive
from kesit.materials.definitions import Concrete, Steel
from kesit.sections.shapes import Shape
from kesit.sections.tie_legs import LegsAlongB, LegsAlongH

SIDES = ("x", "y")
"""The directions of the shear."""


class JointTies(Input):
    first_values: ClassVar = {"diameter": 10, "spacing": 100}
    diameter: Annotated[Positive, About(N_("Tie diameter"), "φw", "mm", N_("Ties touch the outermost bars."))]
    spacing: Annotated[Positive, About(N_("Tie spacing"), "s", "mm", N_("Centre to centre along the column."))]
    legs_along_b: LegsAlongB = 2.0
    legs_along_h: LegsAlongH = 2.0

    def legs(self, side: str) -> Num:
        return self.legs_along_b if side == "x" else self.legs_along_h


@dataclass(frozen=True)
class Layer:
    """A beam's top or bottom bars at the column's face."""

    area: Num
    largest: Num
    passes: bool
    """They go straight on into the beam opposite, and need no anchorage in the column."""


@dataclass(frozen=True, kw_only=True)
class JointBeam:
    name: str
    away: tuple[float, float]
    """A unit vector from the joint along the beam."""
    offset: Num
    """From the section's origin to the beam's axis; positive to the left, looking along `away`."""
    bw: Num
    h: Num
    level: float = 0.0
    """Of its top."""
    top: Layer
    bottom: Layer
    steel: Steel
    hinged: bool = False
    cantilever: bool = False

    def cosine(self, side: str) -> float:
        return self.away[SIDES.index(side)]


@dataclass(frozen=True, kw_only=True)
class Joint:
    """`shape` and `column_ties` are those of the column below, the ties in its end zone."""

    name: str
    shape: Shape
    concrete: Concrete
    beams: Sequence[JointBeam]
    column_shears: Mapping[str, Num]
    """Along x and y: the smaller of those above and below, and zero at a roof."""
    limited: bool
    """Of limited ductility."""
    column_ties: JointTies | None
    to_core: Num
    """From the column's far face to the inside of its ties."""
    lacks: str = ""
    """Why its shear cannot be checked."""

    @property
    def height(self) -> float:
        tops, bottoms = [beam.level for beam in self.beams], [beam.level - beam.h for beam in self.beams]
        return max(tops, default=0.0) - min(bottoms, default=0.0)
