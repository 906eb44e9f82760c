"""One beam-column joint, from direct inputs: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.calculations.base import Sampled
from kesit.codes import tbdy2018
from kesit.core.i18n import N_
from kesit.core.schema import About, Flag, Input, NonNegative, Number, Positive
from kesit.design.joints.joint import JointTies

FACES = {"+x": 0.0, "+y": 90.0, "-x": 180.0, "-y": 270.0}
"""In degrees from x."""
_Size = Annotated[Positive, Field(ge=100, le=10_000)]
_Bar = Annotated[Positive, Field(ge=6, le=50)]
_Area = Annotated[NonNegative, Field(le=100_000)]
_AT_FACE = N_("At the column's face: an area, or bars such as 3φ16+2φ14.")
_FOR_ANCHORAGE = N_("The thickest, for its anchorage.")
_SHEAR_TIP = N_("The smaller of the columns' shears above and below, from the earthquake; 0 at a roof.")
_BEAM = {"bw": 300, "h": 600, "As_top": 1257, "As_bottom": 603, "top_bar": 20, "bottom_bar": 16}


class BeamAtJoint(Input):
    first_values: ClassVar = {"face": "+x", **_BEAM}
    face: Annotated[
        Literal["+x", "-x", "+y", "-y"],
        About(N_("Face"), tip=N_("The column's face that it meets."), choices={key: key for key in FACES}),
    ]
    bw: Annotated[_Size, About(N_("Width"), "bw", "mm", N_("Width of the beam's web."))]
    h: Annotated[_Size, About(N_("Depth"), "hk", "mm", N_("Depth of the beam, including the slab."))]
    As_top: Annotated[_Area, About(N_("Top steel"), "As,t", "mm²", _AT_FACE, thickest_bar="top_bar")]
    As_bottom: Annotated[_Area, About(N_("Bottom steel"), "As,b", "mm²", _AT_FACE, thickest_bar="bottom_bar")]
    top_bar: Annotated[_Bar, About(N_("Top bar"), "φt", "mm", _FOR_ANCHORAGE)]
    bottom_bar: Annotated[_Bar, About(N_("Bottom bar"), "φb", "mm", _FOR_ANCHORAGE)]
    offset: Annotated[
        Number,
        About(
            N_("Offset"),
            "e",
            "mm",
            N_("Offset of its axis from the column's centre: y on an x face, and x on a y face."),
        ),
    ] = 0.0
    skew: Annotated[
        Annotated[Number, Field(ge=-45, le=45)],
        About(N_("Skew"), "α", "°", N_("In plan, anticlockwise from square to its face.")),
    ] = 0.0
    drop: Annotated[
        Annotated[Number, Field(ge=-2000, le=2000)],
        About(N_("Drop"), "Δz", "mm", N_("Distance of its top below the floor.")),
    ] = 0.0
    cantilever: Annotated[Flag, About(N_("Cantilever"), tip=N_("Only its top bars load the joint."))] = False


class JointDesign(Sampled):
    label: ClassVar[str] = N_("One joint")
    first_values: ClassVar = {
        "b": 500,
        "h": 500,
        "fck": 30,
        "Vx": 90,
        "Vy": 90,
        "column_ties": {"diameter": 10, "spacing": 100, "legs_along_b": 3, "legs_along_h": 3},
        "beams": [{"face": face, **_BEAM} for face in ("+x", "-x", "+y")],
    }
    type: Literal["joint_design"] = "joint_design"
    b: Annotated[_Size, About(N_("Width of the column"), "b", "mm", N_("Along x; or the diameter of a circle."))]
    h: Annotated[_Size | None, About(N_("Depth of the column"), "h", "mm", N_("Along y; empty for a circle."))] = None
    fck: Annotated[
        Positive, About(N_("Compressive strength"), "fck", "MPa", N_("Strength of the concrete cast in the joint."))
    ]
    fyk: Annotated[Positive, About(N_("Yield strength"), "fyk", "MPa", N_("Strength of the beams' bars."))] = 420.0
    ductility: Annotated[
        Literal["high", "limited"],
        About(
            N_("Ductility level"),
            tip=N_("Limited ductility needs no check of the shear."),
            choices={"high": N_("High"), "limited": N_("Limited")},
        ),
    ] = "high"
    Vx: Annotated[NonNegative, About(N_("Column shear along x"), "Vkol,x", "kN", _SHEAR_TIP)] = 0.0
    Vy: Annotated[NonNegative, About(N_("Column shear along y"), "Vkol,y", "kN", _SHEAR_TIP)] = 0.0
    cover: Annotated[
        Annotated[Positive, Field(ge=10, le=100)],
        About(N_("Clear cover"), "cc", "mm", N_("From the concrete's face to the outermost bars, ties included.")),
    ] = 25.0
    beams: Annotated[tuple[BeamAtJoint, ...], Field(max_length=12), About(N_("Beams"))] = ()
    column_ties: Annotated[
        JointTies | None, About(N_("Ties of the column below"), tip=N_("The ties in its end zone."))
    ] = None
    ties: Annotated[JointTies | None, About(N_("Ties in the joint"), tip=N_("Leave empty for Kesit's proposal."))] = (
        None
    )

    @property
    def code_name(self) -> str:
        return tbdy2018.NAME
