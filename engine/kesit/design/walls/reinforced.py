"""A storey of a wall with all its bars, and the strengths that follow. Lengths in mm, forces in kN and kNm."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kesit.codes.ts500 import shear as ts500_shear
from kesit.codes.ts500.columns import anchorage_length
from kesit.core.formula import Num, maximum
from kesit.core.units import KN
from kesit.design.walls.bending import Used
from kesit.design.walls.layout import Layout
from kesit.design.walls.moments import Loaded
from kesit.design.walls.shears import StoreyShear
from kesit.design.walls.steel import HorizontalBars, VerticalBars
from kesit.design.walls.wall import Strengths
from kesit.frames.response import MX, MY, VX, VY, N
from kesit.sections.bars import bar_area

_NO_FORCE = 1e-3  # kN or kNm
_LAP = 1.5  # Times lb, with all the bars lapped at one section; TS 500 9.2.5 as recalled


def lap_length(bar: float, strengths: Strengths) -> float:
    return _LAP * float(anchorage_length(bar, strengths.fyd, strengths.fctd))


class Across(NamedTuple):
    """A flat wall as a slab, under the combination that governs. `ties` is Asw/s of the end zones' legs."""

    Vd: Num
    Nd: Num
    width: Num
    d: Num
    Ac: Num
    ties: Num
    row: int = 0
    """That combination's number."""

    def strength(self, strengths: Strengths) -> Num:
        cracking = ts500_shear.Vcr(strengths.fctd, self.width, self.d, self.Nd * KN, self.Ac)
        return maximum(cracking, ts500_shear.Vc(cracking) + ts500_shear.Vw(self.ties, 1, strengths.fyd, self.d)) / KN


def across_wall(loaded: Loaded, layout: Layout, shear: StoreyShear, bars: HorizontalBars | None) -> Across | None:
    """The ties count only if they are no further apart than d/2."""
    if shear.across is None:
        return None
    shape, storey, ties = layout.shape, loaded.storey, 0.0
    d = min(leg.thickness for leg in shape.legs) - layout.least_cover - float(layout.diameters.min()) / 2
    if bars and layout.faces and bars.tie_spacing <= d / 2:
        for faces, diameters in zip(layout.faces, layout.zone_bars, strict=True):
            crossed = [face for face in faces if abs(shape.legs[0].along @ face.along) > 0.9]
            legs = (face.held(bars.leg_gap, diameters.max(), bars.tie_diameter)[1] for face in crossed)
            ties += max(legs, default=0) * bar_area(bars.tie_diameter) / bars.tie_spacing
    axial, width = loaded.loads.total[..., N].min(axis=1), sum(leg.length for leg in shape.legs)
    every = Across(shear.across, axial, width, d, shape.area, ties)
    row = int(np.argmax(shear.across / np.maximum(every.strength(storey.strengths), 1e-9)))
    return every._replace(Vd=float(shear.across[row]), Nd=float(axial[row]), row=row)


class StrongWall(NamedTuple):
    """Eq 7.3 at a storey's top, along the leg where it is closest to failing."""

    below: float
    above: float
    beams: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Reinforced:
    """`vertical` is None if the bars are the section's own."""

    loaded: Loaded
    layout: Layout
    vertical: VerticalBars | None
    horizontal: HorizontalBars
    bending: Used
    shear: StoreyShear
    strong_wall: StrongWall | None

    @property
    def is_shaken(self) -> bool:
        """The earthquake gives both a moment and a shear along each leg that is a wall."""
        earthquake, along = self.loaded.loads.earthquake, np.array([leg.along for leg in self.layout.shape.wall_legs])
        sizes = (np.abs(earthquake[..., pair] @ along.T).max(axis=(0, 1)) for pair in ([MY, MX], [VX, VY]))
        return all((each > _NO_FORCE).all() for each in sizes)

    @cached_property
    def across(self) -> Across | None:
        return across_wall(self.loaded, self.layout, self.shear, self.horizontal)
