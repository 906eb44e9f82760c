"""The handbook's six layouts of steel in a rectangle, and their stresses. Lengths are shares of the depth d."""

from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from kesit.codes import handbook1977 as handbook
from kesit.core.formula import Array, Num
from kesit.core.i18n import N_, _
from kesit.core.schema import About, NonNegative
from kesit.design.working_stress.allowables import Allowables, nearly_axial
from kesit.sections.elastic_rectangle import LinearStress, rectangle_stresses

LAYOUT_LABELS = {
    "two_faces": N_("Column: bars on two faces"),
    "uniform_perimeter": N_("Column: spread around the faces"),
    "four_two_four": N_("Column: 4 + 2 + 4 bars"),
    "four_each_face": N_("Column: 4 bars on each face"),
    "wall_dense_ends": N_("Wall: twice as dense at the ends"),
    "wall_end_steel": N_("Wall: steel added at the ends"),
}
WALL_LAYOUTS: tuple[handbook.Layout, ...] = ("wall_dense_ends", "wall_end_steel")

# A column's second moment of steel, over what it would be with all the steel on the two faces
_COLUMN_SPREAD = {
    "two_faces": (1, 1),
    "uniform_perimeter": (2, 3),  # A quarter on each face: 1/2 + 1/2 · 1/3
    "four_two_four": (4, 5),
    "four_each_face": (19, 27),  # (8 + 4/9)/12
}

LayoutName = Annotated[
    handbook.Layout,
    About(
        N_("Layout of the steel"),
        tip=N_("One of the handbook's six. A wall's ends are each a tenth of its length."),
        choices=LAYOUT_LABELS,
    ),
]
CoverRatio = Annotated[
    NonNegative,
    Field(le=0.3),
    About(N_("Cover ratio"), "p/d", "", N_("From the face to the bars' centre, over the depth. Walls have 0.")),
]
WebRatio = Annotated[
    NonNegative,
    Field(le=0.02),
    About(
        N_("Spread steel ratio"),
        "μg",
        "",
        N_("For a wall with steel added at the ends: both faces together, in addition to μ."),
    ),
]


class Steel(NamedTuple):
    """All the steel's area over b d, its second moment over b d³, and how far it reaches from the middle."""

    area: Num
    inertia: Num
    reach: Num


def steel_of(layout: handbook.Layout, mu: Num, cover_ratio: Num, web_ratio: Num) -> Steel:
    """μ is the handbook's: all the steel, except in `wall_end_steel`, where it is what the ends have over the web."""
    if layout == "wall_dense_ends":
        # A sixth of the steel in each end tenth, and two thirds between them: (61/300 + 2 · 16/300)/3
        return Steel(mu, 31 * mu / 300, 0.5)
    if layout == "wall_end_steel":
        return Steel(mu + web_ratio, 61 * mu / 300 + web_ratio / 12, 0.5)
    reach, (above, below) = 0.5 - cover_ratio, _COLUMN_SPREAD[layout]
    return Steel(mu, mu * reach**2 if above == below else above * mu * reach**2 / below, reach)


@dataclass(frozen=True)
class Reinforced:
    """A rectangle with a layout. Its methods take N/(b d) and M/(b d²) ≥ 0 in MPa, and broadcast."""

    layout: handbook.Layout
    cover_ratio: float
    web_ratio: float
    modular_ratio: float
    allowables: Allowables

    def steel(self, mu: Array | float) -> Steel:
        return steel_of(self.layout, mu, self.cover_ratio, self.web_ratio)

    def solve(self, N: Array, M: Array, mu: Array | float) -> tuple[LinearStress, tuple[Array, Array], Array]:
        """The stress line, the least and the greatest steel stress, and the shares of the limits that are used."""
        n, (area, inertia, reach) = self.modular_ratio, self.steel(mu)
        line = rectangle_stresses(N, M, n * area, n * inertia, handbook.UNCRACKED_TENSION)
        least, most = (n * (line.top - line.slope * (0.5 + side * reach)) for side in (1, -1))
        return (
            line,
            (least, most),
            self.allowables.shares(line.top, np.maximum(-least, most), N, area, nearly_axial(N, M)),
        )

    def utilisation(self, N: Array, M: Array, mu: Array | float) -> Array:
        return self.solve(N, M, mu)[2].max(axis=0)

    def cracking_eccentricity(self, mu: Array) -> Array:
        n, steel = self.modular_ratio, self.steel(mu)
        return handbook.cracking_eccentricity(
            handbook.core_eccentricity(1 + n * steel.area, 1 / 12 + n * steel.inertia)
        )


def cover_warnings(layout: handbook.Layout, cover_ratio: float) -> list[str]:
    if layout in WALL_LAYOUTS:
        return (
            [_("The cover ratio is not used: a wall's steel is spread over its whole length.")] if cover_ratio else []
        )
    return [] if cover_ratio else [_("With p/d = 0 the bars lie on the faces of the column, which overstates them.")]
