"""A building as a project describes it. Places are X and Y in m, thicknesses in mm, and loads in kN.

Columns and walls stand in a storey; beams and slabs lie at its top.
"""

from collections.abc import Mapping
from itertools import accumulate
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from kesit.buildings.plans.further_loads import CaseNames, FurtherCase, PartLoads
from kesit.buildings.plans.underlay import Underlay
from kesit.codes.ts498 import LIVE_LOADS, FloorUse
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Flag, Input, NonNegative, Number, Positive
from kesit.frames.model import MAX_CASES, MAX_MEMBERS, Factors, Label, Modifiers, StiffnessFactor, Terse
from kesit.frames.origin import Origin

MAX_STOREYS = 60
MAX_CORNERS = 200
WIND_CASES = "WX", "WY"

Place = tuple[Annotated[Number, Field(ge=-1e7, le=1e7)], Annotated[Number, Field(ge=-1e7, le=1e7)]]
Outline = Annotated[tuple[Place, ...], Field(min_length=3, max_length=MAX_CORNERS)]
PartKind = Literal["columns", "walls", "beams", "slabs"]
PART_KINDS: tuple[PartKind, ...] = ("columns", "walls", "beams", "slabs")

FLOOR_USES = {
    "attic": N_("Attic: 1.5"),
    "home": N_("Home, ward: 2.0"),
    "office": N_("Office: 2.0"),
    "terrace": N_("Terrace, flat roof: 2.0"),
    "classroom": N_("Classroom, dormitory, clinic: 3.5"),
    "home_stairs": N_("Stairs of a home: 3.5"),
    "balcony": N_("Balcony: 5.0"),
    "public": N_("Shop, hall, public corridor or stairs: 5.0"),
    "garage": N_("Garage for cars: 5.0"),
    "stand": N_("Stand without fixed seats: 7.5"),
}
SlabKind = Literal["two_way", "one_way", "ribbed", "flat"]
SLAB_KINDS = {"two_way": N_("Two-way"), "one_way": N_("One-way"), "ribbed": N_("Ribbed"), "flat": N_("Flat slab")}

_Start = Annotated[Place, About(N_("Start point"), "", "m", N_("X and Y of one end of its centre line."))]
_End = Annotated[Place, About(N_("End point"), "", "m", N_("X and Y of the other end of its centre line."))]
_Section = Annotated[Label, About(N_("Section"), tip=N_("One of the project's sections."), refers="section")]
_Thickness = Annotated[Positive, Field(ge=30, le=3000)]
_Founded = Annotated[
    Flag,
    About(N_("On its own footing"), tip=N_("Above the lowest storey, as on a slope or beside a partial basement.")),
]


class Axis(Input):
    """A line to draw by. It carries nothing."""

    start: _Start
    end: _End


class PlanColumn(Terse):
    at: Annotated[Place, About(N_("Location"), "", "m", N_("X and Y of the section's centroid, before the offset."))]
    section: _Section
    angle: Annotated[Number, About(N_("Rotation"), "α", "°", N_("At 0 its h lies along X; at 90, along Y."))] = 0.0
    offset: Annotated[
        tuple[Annotated[Number, Field(ge=-5000, le=5000)], Annotated[Number, Field(ge=-5000, le=5000)]],
        About(N_("Offset"), "", "mm", N_("Along X and Y, from its place on the axes to its centroid.")),
    ] = (0.0, 0.0)
    founded: _Founded = False
    pinned: Annotated[Flag, About(N_("Pinned at its footing"), tip=N_("The footing carries no moment."))] = False
    stiffness_factor: StiffnessFactor = None
    modifiers: Modifiers | None = None
    loads: PartLoads = ()

    @property
    def centre(self) -> tuple[float, float]:
        return self.at[0] + self.offset[0] / 1e3, self.at[1] + self.offset[1] / 1e3


class PlanWall(Terse):
    """One straight leg. Legs and columns that touch form one section."""

    start: _Start
    end: _End
    thickness: Annotated[_Thickness, About(N_("Thickness"), "bw", "mm", N_("Half lies on each side of its line."))]
    concrete: Annotated[Label, About(N_("Concrete"), tip=N_("One of the project's materials."), refers="concrete")]
    steel: Annotated[Label, About(N_("Steel"), tip=N_("One of the project's materials."), refers="steel")]
    founded: _Founded = False
    stiffness_factor: StiffnessFactor = None
    modifiers: Modifiers | None = None
    """A wall of several legs takes its first leg's factor and modifiers."""
    loads: PartLoads = ()


class PlanBeam(Terse):
    """It is joined to every column, wall and beam on its way."""

    start: _Start
    end: _End
    section: _Section
    line_load: Annotated[
        NonNegative, About(N_("Infill load"), "g", "kN/m", N_("Dead load on it, beyond its own weight and the slabs'."))
    ] = 0.0
    hinged: Annotated[
        Literal["start", "end", "both"] | None,
        About(
            N_("Hinged"),
            tip=N_("The ends that transfer no moment."),
            choices={"start": N_("At its start"), "end": N_("At its end"), "both": N_("At both ends")},
        ),
    ] = None
    stiffness_factor: StiffnessFactor = None
    modifiers: Modifiers | None = None
    loads: PartLoads = ()


class PlanSlab(Terse):
    outline: Annotated[
        Outline, About(N_("Outline"), "", "m", N_("X and Y of each corner, on the beams' centre lines."))
    ]
    thickness: Annotated[
        _Thickness, About(N_("Thickness"), "hf", "mm", N_("For a ribbed slab, the topping; its ribs are dead load."))
    ]
    dead: Annotated[NonNegative, About(N_("Dead load"), "g", "kN/m²", N_("Beyond its own weight."))] = 0.0
    use: Annotated[
        FloorUse | None, About(N_("Use"), tip=N_("Sets the live load of TS 498, in kN/m²."), choices=FLOOR_USES)
    ] = None
    live: Annotated[
        NonNegative | None, About(N_("Live load"), "q", "kN/m²", N_("Leave empty for the value of its use."))
    ] = None
    kind: Annotated[
        SlabKind,
        About(N_("Slab type"), tip=N_("It decides how the load reaches the supports."), choices=SLAB_KINDS),
    ] = "two_way"
    span_angle: Annotated[
        Number | None,
        About(
            N_("Direction of span"),
            "α",
            "°",
            N_("For a one-way or ribbed slab, measured from X. If empty: the short span."),
        ),
    ] = None
    free_edges: Annotated[
        Flag, About(N_("Has free edges"), tip=N_("It is meant to have edges on no beam or wall, as a balcony has."))
    ] = False
    openings: Annotated[
        tuple[Outline, ...], Field(max_length=50), About(N_("Openings"), "", "m", N_("The corners of each opening."))
    ] = ()
    weight_factor: Annotated[
        NonNegative, About(N_("Weight factor"), "kw", "", N_("On the weight of its thickness."))
    ] = 1.0
    loads: PartLoads = ()

    @model_validator(mode="after")
    def _has_a_live_load(self) -> Self:
        if self.live is None and self.use is None:
            raise InputError(_("is missing: give it, or choose the slab's use"), "live")
        return self

    @property
    def live_load(self) -> float:
        return LIVE_LOADS[self.use] if self.live is None and self.use else self.live or 0.0


class Plan(Input):
    """A name is used once among a plan's columns, walls and beams."""

    columns: Annotated[Mapping[Label, PlanColumn], Field(max_length=MAX_MEMBERS)] = {}
    walls: Annotated[Mapping[Label, PlanWall], Field(max_length=MAX_MEMBERS)] = {}
    beams: Annotated[Mapping[Label, PlanBeam], Field(max_length=MAX_MEMBERS)] = {}
    slabs: Annotated[Mapping[Label, PlanSlab], Field(max_length=MAX_MEMBERS)] = {}


class Storey(Terse):
    name: Annotated[Label, Field(max_length=100), About(N_("Storey"), tip=N_("Its members are named STOREY/NAME."))]
    height: Annotated[
        Annotated[Positive, Field(ge=0.5, le=30)], About(N_("Height"), "h", "m", N_("From floor to floor."))
    ]
    plan: Annotated[Label, About(N_("Plan"), tip=N_("Several storeys may share a plan."))]
    basement: Annotated[
        Flag, About(N_("Basement"), tip=N_("Its walls that do not go on upwards are basement walls."))
    ] = False


class Roof(Input):
    """Loads that replace those of the top storey's plan, so that it can share the others'."""

    dead: Annotated[NonNegative, About(N_("Dead load"), "g", "kN/m²", N_("Beyond the slabs' own weight."))] = 1.5
    live: Annotated[
        NonNegative, About(N_("Live load"), "q", "kN/m²", N_("TS 498: 1.5 in an attic, 2.0 on a terrace."))
    ] = 1.5
    line_load: Annotated[
        NonNegative, About(N_("Parapet load"), "g", "kN/m", N_("On the beams that have an infill load in the plan."))
    ] = 0.0


class Building(Input):
    """Names and geometry are checked when a calculation runs, so a half-drawn building can be saved."""

    flanged: Annotated[
        Flag, About(N_("Flanged beams"), tip=N_("In their stiffness, over the effective width of TS 500."))
    ] = True
    rigid_joints: Annotated[
        Flag, About(N_("Rigid joints"), tip=N_("Beams and columns do not bend within each other."))
    ] = False
    rigid_share: Annotated[Positive, Field(le=1)] = 1.0
    """Of the lengths within rigid joints."""
    unit_weight: Annotated[
        NonNegative, About(N_("Unit weight"), "γ", "kN/m³", N_("For the cases that ask for self-weight."))
    ] = 25.0
    roof: Annotated[
        Roof | None, About(N_("Separate roof loads"), tip=N_("They replace those of the top storey's plan."))
    ] = None
    snow: Annotated[
        NonNegative, About(N_("Snow load"), "s", "kN/m²", N_("On every slab that no other covers. It is the case S."))
    ] = 0.0
    wind: Annotated[
        NonNegative,
        About(N_("Wind load"), "w", "kN/m²", N_("Pressure and suction together, on the whole face: cases WX and WY.")),
    ] = 0.0
    axes: Annotated[Mapping[Label, Axis], Field(max_length=1000)] = {}
    storeys: Annotated[tuple[Storey, ...], Field(max_length=MAX_STOREYS)] = ()
    """From the bottom up."""
    plans: Annotated[Mapping[Label, Plan], Field(max_length=2 * MAX_STOREYS)] = {}
    case_names: CaseNames = CaseNames()
    load_cases: Annotated[Mapping[Label, FurtherCase], Field(max_length=MAX_CASES - 7)] = {}
    """Beyond those of `case_names`, the snow and the wind."""
    combinations: Annotated[Mapping[Label, Factors], Field(max_length=MAX_CASES)] = {}
    """If empty: 1.4G+1.6Q."""
    mass_source: Mapping[Label, NonNegative] = {}
    origin: Origin | None = None
    underlay: Underlay | None = None

    seldom_used = ("flanged", "rigid_joints", "unit_weight")

    @property
    def cases(self) -> dict[str, FurtherCase]:
        """All of its load cases."""
        names = self.case_names
        own = {name: FurtherCase(role="G") for name in (names.own_weight, names.slab_dead, names.infill)}
        own |= {names.own_weight: FurtherCase(role="G", self_weight=True), names.live: FurtherCase(role="Q")}
        own |= {name: FurtherCase(role="W") for name in WIND_CASES if self.wind}
        return own | ({names.snow: FurtherCase(role="Q")} if self.snow else {}) | dict(self.load_cases)

    @property
    def levels(self) -> list[float]:
        """The foundation's top at zero, and then each storey's top."""
        return [round(z, 9) for z in accumulate((storey.height for storey in self.storeys), initial=0.0)]

    def plans_in_use(self) -> dict[str, Plan]:
        return {storey.plan: self.plans[storey.plan] for storey in self.storeys if storey.plan in self.plans}

    def section_names(self) -> list[str]:
        plans = self.plans_in_use().values()
        of_columns = [column.section for plan in plans for column in plan.columns.values()]
        return list(dict.fromkeys(of_columns + [beam.section for plan in plans for beam in plan.beams.values()]))

    def material_names(self) -> list[str]:
        """Those of its walls."""
        walls = (wall for plan in self.plans_in_use().values() for wall in plan.walls.values())
        return list(dict.fromkeys(name for wall in walls for name in (wall.concrete, wall.steel)))
