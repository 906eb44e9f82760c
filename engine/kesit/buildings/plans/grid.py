"""A new building from bays and storeys."""

from itertools import accumulate, pairwise, product
from typing import Annotated, Self

from pydantic import Field, model_validator

from kesit.buildings.plans.building import (
    FLOOR_USES,
    MAX_STOREYS,
    Axis,
    Building,
    Plan,
    PlanBeam,
    PlanColumn,
    PlanSlab,
    Roof,
    Storey,
)
from kesit.buildings.plans.flat import rectangle
from kesit.buildings.plans.typed_sizes import shape_of
from kesit.codes.ts498 import FloorUse
from kesit.core.errors import InputError, inside
from kesit.core.i18n import N_, _
from kesit.core.names import letters
from kesit.core.schema import About, Count, Input, Name, NonNegative, Positive
from kesit.frames.model import MAX_MEMBERS

_Bays = Annotated[tuple[Annotated[Positive, Field(ge=0.5, le=50)], ...], Field(min_length=1, max_length=200)]
_Height = Annotated[Positive, Field(ge=0.5, le=30)]
_BAYS_TIP = N_("One length for each, with spaces between them.")
SIZE_TIP = N_(
    "b x h in cm or mm, such as 30x60, or a diameter such as D40. A column's h lies along X until it is turned."
)


class Grid(Input):
    """Axes A, B, C along X and 1, 2, 3 along Y, with a column at each crossing and a slab in each bay."""

    bays_x: Annotated[_Bays, About(N_("Bays along X"), "", "m", _BAYS_TIP)] = (5.0, 5.0, 5.0)
    bays_y: Annotated[_Bays, About(N_("Bays along Y"), "", "m", _BAYS_TIP)] = (4.0, 4.0)
    storeys: Annotated[
        Count, Field(ge=1, le=MAX_STOREYS), About(N_("Number of storeys"), "N", tip=N_("They start with one plan."))
    ] = 4
    height: Annotated[_Height, About(N_("Storey height"), "h", "m", N_("From floor to floor."))] = 3.0
    ground_height: Annotated[
        _Height | None, About(N_("Ground storey's height"), "h1", "m", N_("Leave empty if it is as the others."))
    ] = None
    column: Annotated[Name, About(N_("Columns"), tip=SIZE_TIP)] = "50x50"
    beam: Annotated[Name, About(N_("Beams"), tip=SIZE_TIP)] = "30x60"
    slab: Annotated[
        Positive, Field(ge=30, le=3000), About(N_("Slab thickness"), "hf", "mm", N_("Its own weight is added."))
    ] = 150.0
    use: Annotated[
        FloorUse, About(N_("Use"), tip=N_("Sets the live load of TS 498, in kN/m²."), choices=FLOOR_USES)
    ] = "home"
    dead: Annotated[
        NonNegative, About(N_("Finishes and partitions"), "g", "kN/m²", N_("Beyond the slabs' own weight."))
    ] = 2.0
    infill: Annotated[
        NonNegative,
        About(N_("Outer infill walls"), "g", "kN/m", N_("On the beams around the edge, but not the roof's.")),
    ] = 6.0

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        for field in ("column", "beam"):
            with inside(field):
                shape_of(getattr(self, field))
        across, up = len(self.bays_x), len(self.bays_y)
        if self.storeys * ((across + 1) * (up + 1) + across * (up + 1) + (across + 1) * up) > MAX_MEMBERS:
            raise InputError(_("a building may have at most {limit} members").format(limit=MAX_MEMBERS), "storeys")
        return self

    def building(self, *, column: str, beam: str) -> Building:
        """`column` and `beam` name the sections."""
        xs, ys = ([round(at, 6) for at in accumulate(bays, initial=0.0)] for bays in (self.bays_x, self.bays_y))
        axes = {letters(number): Axis(start=(x, 0.0), end=(x, ys[-1])) for number, x in enumerate(xs)}
        axes |= {str(number): Axis(start=(0.0, y), end=(xs[-1], y)) for number, y in enumerate(ys, 1)}
        lines = [((left, y), (right, y), y in (0, ys[-1])) for y in ys for left, right in pairwise(xs)]
        lines += [((x, low), (x, high), x in (0, xs[-1])) for x in xs for low, high in pairwise(ys)]
        bays = [
            rectangle((left, low), (right, high)) for (low, high), (left, right) in product(*map(pairwise, (ys, xs)))
        ]
        plan = Plan(
            columns={f"S{n}": PlanColumn(at=(x, y), section=column) for n, (y, x) in enumerate(product(ys, xs), 1)},
            beams={
                f"K{n}": PlanBeam(start=start, end=end, section=beam, line_load=self.infill if is_outer else 0.0)
                for n, (start, end, is_outer) in enumerate(lines, 1)
            },
            slabs={
                f"D{n}": PlanSlab(outline=bay, thickness=self.slab, dead=self.dead, use=self.use)
                for n, bay in enumerate(bays, 1)
            },
        )
        heights, name = [self.ground_height or self.height, *[self.height] * (self.storeys - 1)], _("Typical")
        storeys = [Storey(name=str(number), height=height, plan=name) for number, height in enumerate(heights, 1)]
        return Building(roof=Roof(), axes=axes, storeys=storeys, plans={name: plan})
