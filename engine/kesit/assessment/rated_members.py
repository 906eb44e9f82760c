"""What an earthquake does to each member, whichever method found it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kesit.assessment.backbones import SectionLaw
from kesit.assessment.performance import COLLAPSE
from kesit.assessment.push_history import ShearCheck
from kesit.core.formula import Array, Num
from kesit.frames.model import MemberKind

_NEARER = 0.7  # The cosine of 45°


class Chord(NamedTuple):
    """The terms of TBDY annex 15A, in kN and m. A wall has no `My_far`, and its `length` is its shear span."""

    rotation: Num
    My: Num
    My_far: Num | None
    length: Num
    EI: Num
    phi_y: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Bend:
    """A hinge's plastic rotation against its three limits. A hinge of the engineer's own has no `law`."""

    place: str
    law: SectionLaw | None
    N: float
    rotation: float
    limits: Array | None
    reduction: float
    zone: int
    spent: bool = False
    """It has lost strength, which puts it in the collapse zone whatever its rotation."""
    chord: Chord | None = None
    sense: int = 0
    """Of its `law`."""
    limits_from: SectionLaw | None = None
    """The law that gives its limits, if not its own: that of the section without a wrap that does not count."""

    @property
    def usage(self) -> float:
        """Of the last limit."""
        return 0.0 if self.limits is None else self.rotation / max(float(self.limits[-1]), 1e-9)

    @property
    def gravity(self) -> tuple[int, float]:
        """Greater for worse damage."""
        return abs(self.zone), self.usage


@dataclass(frozen=True, kw_only=True)
class Rated:
    name: str
    kind: MemberKind
    bend: Bend | None
    """At its worst hinge."""
    damaged_ends: frozenset[int]
    """Those past the first limit: 0 is i, and 1 is j."""
    shears: list[ShearCheck]
    gravity_shears: list[float]
    """For each of `shears`."""
    storey_shear: float
    """Its shear along the earthquake."""
    EKO: float | None = None
    strong: bool = False
    """A column whose two joints meet Eq 7.3, in the linear method."""
    shear_axes: tuple[Array, ...] = ()
    """In space, for each of `shears`, in the linear method."""

    def shear_along(self, axis: Array) -> float:
        """The least Ve that lies along an axis."""
        pairs = [(check.V, abs(float(own @ axis))) for check, own in zip(self.shears, self.shear_axes, strict=True)]
        return min((V * cosine for V, cosine in pairs if cosine > _NEARER), default=0.0)

    @property
    def zone(self) -> int:
        return max(self.bend.zone, 0) if self.bend else 0

    @property
    def shear(self) -> ShearCheck | None:
        return max(self.shears, key=lambda check: check.V / check.Vr, default=None)

    @property
    def brittle(self) -> bool:
        return any(check.brittle for check in self.shears)

    @property
    def shear_usage(self) -> float:
        return max((check.V / check.Vr for check in self.shears), default=0.0)


def zone_of(rotation: float, limits: Array, spent: bool) -> int:
    return COLLAPSE if spent else int(np.count_nonzero(rotation > limits + 1e-9))
