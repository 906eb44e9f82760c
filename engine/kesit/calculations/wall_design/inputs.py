"""Walls from direct inputs: a row for each storey, its forces under each case, and its bars if they are known."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field

from kesit.calculations.base import Sampled
from kesit.codes import tbdy2018, ts500
from kesit.core.i18n import N_
from kesit.core.schema import About, Flag, Input, Name, NonNegative, Number, Positive, Text
from kesit.design.columns.column_table import CaseRole
from kesit.design.preferences import Preferences
from kesit.design.walls.steel import WallSteel
from kesit.model.library import Library, section_inputs

MAX_STOREYS, MAX_FORCES = 5000, 200_000


class _OfAStorey(Input):
    storey: Annotated[Name, About(N_("Storey"), tip=N_("A wall's storeys are listed from the bottom up."))]
    wall: Annotated[Name, About(N_("Wall"), tip=N_("Rows with the same name are one wall."))] = "P1"

    @property
    def member(self) -> str:
        return f"{self.storey}/{self.wall}"


class StoreyRow(_OfAStorey):
    first_values: ClassVar = {"storey": "1", "height": 3, "bw": 300, "lw": 3000}
    height: Annotated[Positive, Field(ge=0.5, le=30), About(N_("Storey height"), "h", "m", N_("From floor to floor."))]
    bw: Annotated[
        Annotated[Positive, Field(ge=100, le=3000)] | None,
        About(N_("Thickness"), "bw", "mm", N_("For a rectangular wall, along x.")),
    ] = None
    lw: Annotated[
        Annotated[Positive, Field(ge=250, le=60_000)] | None,
        About(N_("Length"), "lw", "mm", N_("For a rectangular wall, along y.")),
    ] = None
    beams: Annotated[
        NonNegative | None,
        About(
            N_("Bending strength of the beams"),
            "ΣMr",
            "kNm",
            N_("Mri + Mrj of the beams along the wall at this storey's top; 0 if there are none."),
        ),
    ] = None
    Hw: Annotated[
        Annotated[Positive, Field(le=500)] | None,
        About(
            N_("Height of the wall"),
            "Hw",
            "m",
            N_("From this storey's bottom to the wall's top, if its upper storeys have no rows."),
        ),
    ] = None
    section: Annotated[
        Name | None,
        About(
            N_("Section"),
            tip=N_("A section of any shape from the Sections tab, in place of the sizes."),
            refers="section",
        ),
    ] = None
    concrete: Annotated[
        Name | None, About(N_("Concrete"), tip=N_("Leave empty for the design's own value."), refers="concrete")
    ] = None
    basement: Annotated[Flag, About(N_("Basement"), tip=N_("The storey lies in a rigid basement."))] = False
    coupled: Annotated[
        Name | None, About(N_("Coupled wall"), tip=N_("Give the piers of one coupled wall the same name here."))
    ] = None


class WallForces(_OfAStorey):
    first_values: ClassVar = {"storey": "1", "case": "G"}
    case: Annotated[Name, About(N_("Case"), tip=N_("G, Q, Ex, Ey and W need no role; any other case does."))]
    station: Annotated[
        Literal["bottom", "top"] | None,
        About(
            N_("Station"),
            tip=N_("The forces at one end also serve the other, if that has none."),
            choices={"bottom": N_("bottom"), "top": N_("top")},
        ),
    ] = None
    N: Annotated[Number, About(N_("Axial force"), "N", "kN", N_("Positive in compression."))] = 0.0
    Mx: Annotated[Number, About(N_("Moment about x"), "Mx", "kNm", N_("In the plane of a rectangular wall."))] = 0.0
    Vy: Annotated[Number, About(N_("Shear along y"), "Vy", "kN", N_("In the plane of a rectangular wall."))] = 0.0
    My: Annotated[Number, About(N_("Moment about y"), "My", "kNm", N_("Positive My compresses the +x face."))] = 0.0
    Vx: Annotated[Number, About(N_("Shear along x"), "Vx", "kN", N_("Across a rectangular wall."))] = 0.0
    T: Annotated[Number, About(N_("Torsion"), "T", "kNm", N_("About the wall's axis."))] = 0.0
    bound: Annotated[
        Literal["max", "min"] | None,
        About(
            N_("Envelope"),
            tip=N_("For the Max and Min rows of an envelope. Mark a spectrum's results Max."),
            choices={"max": N_("Max"), "min": N_("Min")},
        ),
    ] = None


class StoreyBars(WallSteel, _OfAStorey):
    first_values: ClassVar = {"storey": "1"}


class WallDesign(Sampled):
    """The forces are those of chapter 4, without D and without the factor of squat walls."""

    label: ClassVar[str] = N_("Wall design")
    has_drawings: ClassVar[bool] = True
    type: Literal["wall_design"] = "wall_design"
    concrete: Annotated[
        Name | None, About(N_("Concrete"), tip=N_("One of the project's materials."), refers="concrete")
    ] = None
    steel: Annotated[Name | None, About(N_("Steel"), tip=N_("One of the project's materials."), refers="steel")] = None
    ductility: Annotated[
        Literal["high", "limited"],
        About(
            N_("Ductility"),
            tip=N_("The walls of a mixed system are of high ductility."),
            choices={"high": N_("High"), "limited": N_("Limited")},
        ),
    ] = "high"
    overstrength: Annotated[
        Annotated[Positive, Field(ge=1, le=5)] | None,
        About(N_("Overstrength factor"), "D", "", N_("For the structural system, from TBDY Table 4.1.")),
    ] = None
    SDS: Annotated[
        Annotated[NonNegative, Field(le=5)] | None,
        About(
            N_("Short-period design acceleration"),
            "SDS",
            "",
            N_("For the vertical earthquake, where Kesit combines the cases."),
        ),
    ] = None
    walls_carry_all: Annotated[
        Flag, About(N_("Walls resist the entire seismic load"), tip=N_("βv is then 1.0, and otherwise 1.5."))
    ] = False
    storeys: Annotated[
        tuple[StoreyRow, ...], Field(max_length=MAX_STOREYS), About(N_("Storeys, from the bottom up"))
    ] = ()
    forces: Annotated[tuple[WallForces, ...], Field(max_length=MAX_FORCES), About(N_("Forces"))] = ()
    bars: Annotated[
        tuple[StoreyBars, ...], Field(max_length=MAX_STOREYS), About(N_("Bars; what is left empty is proposed"))
    ] = ()
    forces_declared: Annotated[
        Flag,
        About(
            N_("Declared: forces comply with the code"),
            tip=N_(
                "They come from an analysis that the code allows, with any second-order effect, and include "
                "neither D nor the squat-wall factor."
            ),
        ),
    ] = False
    detailing_declared: Annotated[
        Flag,
        About(
            N_("Declared: detailing complies with the code"),
            tip=N_(
                "Hooks, the anchorage and laps of horizontal bars, roughened construction joints, and any openings."
            ),
        ),
    ] = False
    cases: Annotated[tuple[CaseRole, ...], Field(max_length=MAX_FORCES), About(N_("Roles of other cases"))] = ()
    preferences: Annotated[Preferences, About(N_("Proposed bars"))] = Preferences()
    notes: Annotated[tuple[Text, ...], Field(max_length=MAX_FORCES)] = ()
    """What was assumed when a table was imported."""

    seldom_used = ("preferences",)

    @property
    def code_name(self) -> str:
        return f"{tbdy2018.NAME}, {ts500.NAME}"

    def inputs(self, library: Library) -> tuple[object, ...]:
        materials = dict.fromkeys(filter(None, (self.concrete, self.steel, *(row.concrete for row in self.storeys))))
        sections = dict.fromkeys(filter(None, (row.section for row in self.storeys)))
        return self, *map(library.materials.get, materials), *(section_inputs(library, name) for name in sections)

    @classmethod
    def sample(cls, concrete: str, steel: str | None) -> Self:
        """The base of a wall of eight storeys."""
        return cls(
            concrete=concrete,
            steel=steel,
            overstrength=2.5,
            SDS=1.0,
            storeys=(StoreyRow(storey="1", height=3, bw=300, lw=3000, beams=0, Hw=24),),
            forces=(
                WallForces(storey="1", case="G", N=2400),
                WallForces(storey="1", case="Q", N=500),
                WallForces(storey="1", case="Ey", Mx=6000, Vy=700),
            ),
            provisional=True,
        )
