"""One span as its design sees it. Sizes are in mm, spans in m, forces in kN and moments in kNm."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

import numpy as np

from kesit.codes.ts500.beams import Continuity
from kesit.core.formula import Array, Indices
from kesit.design.beams.beam_bars import BeamBars
from kesit.design.beams.layers import Layer
from kesit.materials.definitions import Concrete, Steel

Role = Literal["frame", "secondary", "cantilever", "grade", "coupling"]
Pair = tuple[float, float]
"""At the ends i and j."""

STEPS = 24
"""Between evenly spaced stations. They miss the peak of a parabola by under 0.2 % of wl²/8."""
BY_THE_SUPPORT = 1 / 8
"""Of the clear span. Extra bars in the span do not count this near a face."""


def continuity_of(role: Role, continued: int, *, framed: bool) -> Continuity:
    """`continued` counts the ends at which it goes on. A single span cast into two columns counts as an end span."""
    if role == "cantilever":
        return "cantilever"
    return "inner" if continued == 2 else "end" if continued or framed else "simple"


class Support(NamedTuple):
    length: float = 0.0
    """Along the beam."""
    width: float = 0.0
    framed: bool = False
    """The beam is cast into a column or a wall here, so that an earthquake can make it yield."""
    hinged: bool = False
    free: bool = False
    """The tip of a cantilever, which has no support."""
    next_depth: float = 0.0
    """Of the beam that goes on beyond it, if one does."""
    next_length: float = math.inf
    """From its far face to the end of the concrete, if that beam is the last of the line."""


class Seismic(NamedTuple):
    ductility: Literal["high", "limited"]
    bottom_share: float
    """The least bottom steel at a support, over the top steel."""


class Hung(NamedTuple):
    """The design force that a secondary beam or a planted column puts on the beam, at x from the face i."""

    x: float
    force: float


class Drawn(NamedTuple):
    """The reinforcement of a section that has its own, with the bars where the section puts them."""

    bars: BeamBars
    top: Layer
    bottom: Layer
    tie: float
    """The diameter of the ties to which the cover is measured."""
    side_gap: float
    """The greatest between the bars of a side face."""


class EnvelopeLoads(NamedTuple):
    """The names of the combinations that give an envelope's forces. The arrays are by station."""

    hogging: np.ndarray
    sagging: np.ndarray
    shear: np.ndarray
    amplified_shear: np.ndarray
    simple_groups: Indices
    """The numbers of those whose gravity gives the greatest and the least Vdy."""
    compression: str
    torque: str
    """The one that equilibrium needs."""
    along: tuple[float, float]
    """The span's direction in plan, from i to j."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Envelope:
    """The arrays are by station. A sagging moment is positive, and so is the shear of gravity at the end i."""

    x: Array
    """From the face i to the face j."""
    least_moment: Array
    greatest_moment: Array
    shear: Array
    """Vd: the greatest size in any combination."""
    amplified_shear: Array
    """With D times the earthquake. Infinite if D is not known."""
    least_simple_shear: Array
    greatest_simple_shear: Array
    """Vdy: of a simple span, under the gravity that acts with the earthquake."""
    earthquake_share: Pair = (0.0, 0.0)
    """Of the shear at each face, in the combinations with earthquake."""
    compression: float = 0.0
    tension: float = 0.0
    equilibrium_torque: float = 0.0
    elastic_torque: float = 0.0
    """That of the analysis, in which beams are not cracked by torsion."""
    sideways_moment: float = 0.0
    hung: tuple[Hung, ...] = ()
    loads: EnvelopeLoads | None = None
    """None if the forces were typed."""

    @classmethod
    def from_ends(
        cls,
        ln: float,
        *,
        hogging: Pair,
        sagging: Pair = (0.0, 0.0),
        span: float = 0.0,
        shear: Pair,
        gravity_shear: Pair = (0.0, 0.0),
        earthquake_shear: Pair = (0.0, 0.0),
        overstrength: float | None = None,
        spread: bool = True,
        cantilever: bool = False,
    ) -> Self:
        """From sizes at the faces and in the span. `gravity_shear` is Vdy, and a cantilever's root is at i.

        Hogging falls in a straight line to nothing at mid-span, or at the tip. Sagging follows a parabola. The shears
        fall with the load that Vdy tells of if that is `spread`, and otherwise keep their size. That load is uniform
        or a slab's triangle, whichever lets the shear fall less.
        """
        t = np.linspace(0, 1, STEPS + 1)
        falling = hogging[0] * (1 - t) if cantilever else np.maximum(hogging[0] * (1 - 2 * t), hogging[1] * (2 * t - 1))
        chord = sagging[0] * (1 - t) + sagging[1] * t
        inner = np.minimum(chord + 4 * t * (1 - t) * (span - sum(sagging) / 2), span)
        by_i, by_j = t <= BY_THE_SUPPORT + 1e-9, t >= 1 - BY_THE_SUPPORT - 1e-9
        load = sum(gravity_shear) * spread
        from_i, from_j = (load * (each**2 if cantilever else np.minimum(2 * each**2, each)) for each in (t, 1 - t))

        def along(at_i: float, at_j: float) -> Array:
            return np.maximum(np.maximum(at_i - from_i, at_j - from_j), 0)

        def between(at_i: float, at_j: float) -> Array:
            return np.concatenate(([at_i], along(at_i, at_j)[1:-1], [at_j]))

        gravity = [max(Vdy, Vd - E) for Vdy, Vd, E in zip(gravity_shear, shear, earthquake_shear, strict=True)]
        amplified = [V + (overstrength or 0) * E for V, E in zip(gravity, earthquake_shear, strict=True)]
        share_i, share_j = (E / (E + Vdy or 1) for E, Vdy in zip(earthquake_shear, gravity_shear, strict=True))
        return cls(
            x=ln * t,
            least_moment=-falling,
            greatest_moment=np.where(by_i, sagging[0], np.where(by_j, sagging[1], inner)),
            shear=between(*shear),
            amplified_shear=between(*amplified) if overstrength else np.full(len(t), np.inf),
            least_simple_shear=from_j - gravity_shear[1],
            greatest_simple_shear=gravity_shear[0] - from_i,
            earthquake_share=(share_i, share_j),
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Beam:
    name: str
    role: Role
    bw: float
    h: float
    ln: float
    concrete: Concrete
    steel: Steel
    tie_steel: Steel | None = None
    cover: float = 25.0
    """Clear, to the ties."""
    supports: tuple[Support, Support]
    continuity: Continuity = "end"
    seismic: Seismic | None = None
    envelope: Envelope
    slabs: Pair | None = (0.0, 0.0)
    """The slab's thickness on each side; None if it is not known."""
    overhangs: float = 0.0
    """The width of the flange beyond the web, on both sides together."""
    hf: float = 0.0
    deflection_declared: bool = False
    sized_as_frame: bool = False
    """Whatever its role, it keeps the limits on a frame beam's size."""
    members: tuple[str, ...] = ()
    planted: tuple[float, ...] = ()
    """Where columns stand on it, in m from the face i."""
    drawn: Drawn | None = None
    drawn_ties: str | None = None
    """Its section's own, with bars or without."""
    unfit: str = ""
    """Why its section cannot be designed as a beam's, if it cannot."""

    @property
    def span(self) -> float:
        """Between the supports' centres, but no further than half the depth into each."""
        return self.ln + sum(min(each.length, self.h) for each in self.supports) / 2e3

    def passes(self, end: int, top: bool) -> bool:
        """Whether its bars go straight on into the next span."""
        support = self.supports[end]
        return support.next_depth > 0 and (top or support.next_depth >= self.h)
