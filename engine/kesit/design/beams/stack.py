"""Many beams as arrays, so that one pass of a formula serves them all. A row of a 2-D array is one beam's stations."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

from kesit.codes.tbdy2018 import beams as tbdy
from kesit.codes.ts500.beams import DEEP_BELOW, SPAN_OVER_DEPTH
from kesit.core.formula import Array, Flags, Num
from kesit.design.beams.beam import BY_THE_SUPPORT, Beam
from kesit.design.beams.flexure import Strengths, strengths_of

_Row = TypeVar("_Row", bound=tuple[Any, ...])
_FLANK = 1 / 3  # Of the clear span; this far, a support's extra bottom bars may serve.
_strengths = lru_cache(maxsize=64)(strengths_of)


def stacked(kind: type[_Row], rows: Iterable[_Row]) -> _Row:
    """One named tuple of arrays, from many of numbers."""
    return kind(*map(np.array, zip(*rows, strict=True)))


def picked(arrays: Any, number: int) -> Any:
    """One beam's numbers, from arrays nested in tuples and dictionaries."""
    if isinstance(arrays, dict):
        return {key: picked(each, number) for key, each in arrays.items()}
    if isinstance(arrays, tuple):
        return getattr(arrays, "_make", tuple)(picked(each, number) for each in arrays)
    return arrays[number].item() if isinstance(arrays, np.ndarray) else arrays


class Body(NamedTuple):
    """A beam's own numbers, in the units of `Beam`."""

    bw: Num
    h: Num
    ln: Num
    cover: Num
    overhangs: Num
    hf: Num
    slab: Num
    span: Num
    span_over_depth: Num
    deep_below: Num
    compression: Num
    tension: Num
    equilibrium_torque: Num
    elastic_torque: Num
    sideways_moment: Num
    drawn_tie: Num
    drawn_side_gap: Num
    """As in `Drawn`; zero unless the bars are the section's own."""


class Rules(NamedTuple):
    """Which rules apply to a beam."""

    seismic: Num
    high: Num
    """The building's frames are of high ductility."""
    yields: Num
    """An earthquake may form a hinge at one of its ends."""
    zoned: Num
    """It needs TBDY's end zones."""
    sized: Num
    """The limits of TBDY 7.4.1.1 hold."""
    spans: Num
    """It is held at both ends."""
    grade: Num
    capped: Num
    """D is known."""


class End(NamedTuple):
    length: Num
    width: Num
    framed: Num
    hinged: Num
    free: Num
    bottom_share: Num
    """Zero where the rule does not apply."""
    anchors_top: Num
    anchors_bottom: Num
    """The bars end in a column or a wall, under TBDY; or a cantilever hangs on them."""
    earthquake_share: Num


def _body(beam: Beam) -> Body:
    forces = beam.envelope
    return Body(
        bw=float(beam.bw),
        h=float(beam.h),
        ln=float(beam.ln),
        cover=float(beam.cover),
        overhangs=float(beam.overhangs),
        hf=float(min(beam.hf, beam.h)),
        slab=float(max(beam.slabs or (0,))),
        span=beam.span,
        span_over_depth=SPAN_OVER_DEPTH[beam.continuity],
        deep_below=0.0 if beam.role == "coupling" else DEEP_BELOW[beam.continuity],
        compression=forces.compression,
        tension=forces.tension,
        equilibrium_torque=forces.equilibrium_torque,
        elastic_torque=forces.elastic_torque,
        sideways_moment=forces.sideways_moment,
        drawn_tie=float(beam.drawn.tie) if beam.drawn else 0.0,
        drawn_side_gap=beam.drawn.side_gap if beam.drawn else 0.0,
    )


def _rules(beam: Beam) -> Rules:
    seismic = beam.seismic is not None
    zoned = seismic and any(each.framed for each in beam.supports)
    return Rules(
        seismic=seismic,
        high=beam.seismic is not None and beam.seismic.ductility == "high",
        yields=zoned and beam.role != "cantilever",
        zoned=zoned,
        sized=zoned and (beam.role == "frame" or beam.sized_as_frame),
        spans=beam.role != "cantilever",
        grade=seismic and beam.role == "grade",
        capped=bool(beam.envelope.amplified_shear[0] < np.inf),
    )


def _end(beam: Beam, end: int) -> End:
    support = beam.supports[end]
    ductile = beam.seismic is not None and support.framed
    return End(
        length=float(support.length),
        width=float(support.width),
        framed=support.framed,
        hinged=support.hinged,
        free=support.free,
        bottom_share=beam.seismic.bottom_share if beam.seismic and ductile and beam.role != "cantilever" else 0.0,
        anchors_top=(ductile or (beam.role == "cantilever" and support.length > 0)) and not beam.passes(end, top=True),
        anchors_bottom=ductile and beam.role != "cantilever" and not beam.passes(end, top=False),
        earthquake_share=beam.envelope.earthquake_share[end],
    )


def greatest(values: Array, where: Flags, otherwise: float = 0.0) -> Array:
    """Of each beam's chosen stations."""
    return np.asarray(values.max(axis=1, where=where, initial=otherwise))


class Stack:
    """A beam with fewer stations than another repeats its last."""

    def __init__(self, beams: Sequence[Beam]) -> None:
        self.beams = beams
        self.body, self.rules = stacked(Body, map(_body, beams)), stacked(Rules, map(_rules, beams))
        self.ends = tuple(stacked(End, (_end(beam, end) for beam in beams)) for end in (0, 1))
        self.strengths = stacked(Strengths, (_strengths(each.concrete, each.steel, each.tie_steel) for each in beams))
        counts = np.array([len(beam.envelope.x) for beam in beams])[:, None]
        self._places = np.cumsum(counts)[:, None] - counts + np.minimum(np.arange(counts.max()), counts - 1)
        self.x, ln = self.along("x"), self.body.ln[:, None]
        self.from_face = self.x, ln - self.x
        before, after = np.hstack((self.x[:, :1], self.x[:, :-1])), np.hstack((self.x[:, 1:], self.x[:, -1:]))
        self.next_from_face = after, ln - before
        """Of the station that follows each, going away from that face."""
        self.least_moment, self.greatest_moment = self.along("least_moment"), self.along("greatest_moment")

        # Where the top bars of one support hand over to the other's. A cantilever's root keeps them all.
        valley = np.take_along_axis(self.x, self.least_moment.argmax(axis=1)[:, None], axis=1)
        valley = np.where(self.ends[0].free[:, None], -1, np.where(self.ends[1].free[:, None], ln + 1, valley))
        self.hogging_side = self.x <= valley, self.x >= valley
        self.by_support = tuple(each <= BY_THE_SUPPORT * ln + 1e-9 for each in self.from_face)
        self.flank = tuple(
            (each > BY_THE_SUPPORT * ln + 1e-9) & (each <= _FLANK * ln + 1e-9) for each in self.from_face
        )

        zones = [np.where(end.free, -1.0, tbdy.END_ZONE * self.body.h / 1e3)[:, None] for end in self.ends]
        self.end_zone = tuple(each <= zone + 1e-9 for each, zone in zip(self.from_face, zones, strict=True))
        self.has_middle: Flags = (np.maximum(zones[0], 0) + np.maximum(zones[1], 0) < ln - 1e-9)[:, 0]
        self.middle: Flags = (after > zones[0] + 1e-9) & (ln - before > zones[1] + 1e-9)
        """With the last station of each end zone, since the zone's edge lies between two."""

    def along(self, name: str) -> Array:
        """One of the envelopes' arrays."""
        return np.concatenate([getattr(beam.envelope, name) for beam in self.beams])[self._places]

    def moments(self, pull: Array) -> tuple[Array, Array]:
        """Hogging and sagging. An axial `pull` asks no more of the bars than a moment of half the depth times it."""
        added = (pull * self.body.h / 2e3)[:, None]
        return np.maximum(added - self.least_moment, 0), np.maximum(added + self.greatest_moment, 0)

    def stretched(self, end: int, top: bool) -> Flags:
        """Whether these bars are tension steel at a face.

        At a column or a wall any moment makes them so; elsewhere, one over a tenth of that which cracks the beam.
        """
        moment = (-self.least_moment if top else self.greatest_moment)[:, -end]
        cracking = self.strengths.fctd * self.body.bw * self.body.h**2 / 6e6
        return np.asarray((moment > cracking / 10) | (self.ends[end].framed & (top | (moment > 1e-6 * cracking))))
