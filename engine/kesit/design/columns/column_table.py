"""What a column design is given: the columns, their forces, and what each load case is."""

from sys import intern
from typing import Annotated, ClassVar, Literal, NamedTuple

from pydantic import AfterValidator, Field

from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Count, Flag, Input, Name, NonNegative, Number, Positive, Text, about

LIGHT_LOAD = 0.06
"""Of Ac fck. If no column carries more, forces that were read as kN would also make sense in tonnes."""
MAX_ROWS = 500_000
Role = Literal["G", "Q", "Ex", "Ey", "W", "design", "seismic", "ignore"]
ROLE_LABELS = {
    "G": N_("G: dead load"),
    "Q": N_("Q: live load"),
    "Ex": N_("Ex: earthquake along X"),
    "Ey": N_("Ey: earthquake along Y"),
    "W": N_("W: wind"),
    "design": N_("Combination without earthquake"),
    "seismic": N_("Combination with earthquake"),
    "ignore": N_("Leave out"),
}
Station = float | Literal["top", "bottom"] | None

InfillsDeclared = Annotated[
    Flag,
    About(
        N_("Declared: no other short columns"),
        tip=N_("Infill walls create no short columns, except those whose free height is in the table of columns."),
    ),
]


class ForceRow(NamedTuple):
    """In kN and kNm. A station is in m from the bottom. `bound` marks the rows of an envelope."""

    column: Annotated[Name, AfterValidator(intern)]  # Each name is on many rows.
    case: Annotated[Text, AfterValidator(intern)]
    station: Number | Literal["top", "bottom"] | None
    N: Number
    Mx: Number
    My: Number
    Vx: Number | None = None
    Vy: Number | None = None
    bound: Literal["max", "min"] | None = None


class Forces(Input):
    """A value of its own, so that editing anything else does not check every row again."""

    rows: Annotated[tuple[ForceRow, ...], Field(max_length=MAX_ROWS)] = ()


class CaseRole(Input):
    first_values: ClassVar = {"case": "G", "role": "G"}
    case: Annotated[Name, About(N_("Case"), tip=N_("As it is named in the forces."))]
    role: Annotated[
        Role,
        About(
            N_("Role"),
            tip=N_("G cases add up, and so do Q cases. Ex, Ey and W cases are alternatives."),
            choices=ROLE_LABELS,
        ),
    ]


LegCount = Annotated[float, Field(strict=True, ge=2, le=50)]
BarCount = Annotated[Count, Field(ge=2, le=200)]
BarSpacing = Annotated[Positive, Field(ge=40)]
_PROPOSED = N_("Leave empty for Kesit's proposal.")
_LengthFactor = Annotated[Positive, Field(ge=0.5, le=20)]
_K = N_("Leave empty for the frame's value, or for 1 in a table.")
_BEAMS = N_("Sum of the beams' moment capacities at the top joint, in the worse sense.")


class DesignColumn(Input):
    """What is left empty comes from `section`, then from the design's own values; bars and ties are proposed."""

    first_values: ClassVar = {"name": "S", "b": 400, "h": 400}
    name: Annotated[Name, About(N_("Column"), tip=N_("As it is named in the forces."))]
    b: Annotated[Positive | None, About(N_("Width"), "b", "mm", N_("Along x; or the diameter of a circle."))] = None
    h: Annotated[Positive | None, About(N_("Height"), "h", "mm", N_("Along y; empty for a circle."))] = None
    circle: Annotated[Flag, About(N_("Circle"), tip=N_("b is then the diameter, and nb the number of bars."))] = False
    clear_height: Annotated[
        Positive | None,
        About(N_("Clear height"), "ln", "m", N_("Between the beams' faces. Needed for the capacity shear.")),
    ] = None
    free_height: Annotated[
        Positive | None,
        About(
            N_("Free height of a short column"),
            "ls",
            "m",
            N_("If infill walls leave only a part of the column free. It is taken for both directions."),
        ),
    ] = None
    along_b: Annotated[BarCount | None, About(N_("Bars along b"), "nb", "", _PROPOSED)] = None
    along_h: Annotated[BarCount | None, About(N_("Bars along h"), "nh", "", _PROPOSED)] = None
    diameter: Annotated[Positive | None, About(N_("Bar diameter"), "φ", "mm", _PROPOSED)] = None
    bar_spacing: Annotated[
        BarSpacing | None,
        About(N_("Maximum spacing of the bars"), "a", "mm", N_("For an L, a T or a polygon, in place of nb and nh.")),
    ] = None
    tie_diameter: Annotated[Positive | None, About(N_("Tie diameter"), "φw", "mm", _PROPOSED)] = None
    tie_spacing: Annotated[Positive | None, About(N_("Tie spacing in the end zones"), "s", "mm", _PROPOSED)] = None
    middle_spacing: Annotated[
        Positive | None,
        About(N_("Tie spacing in the middle"), "sm", "mm", N_("Leave empty if it is that of the end zones.")),
    ] = None
    lap_spacing: Annotated[
        Positive | None,
        About(N_("Tie spacing along the laps"), "sl", "mm", N_("Leave empty if it is that of the middle.")),
    ] = None
    legs_along_b: Annotated[
        LegCount | None, About(N_("Legs along b"), "mb", "", N_("Legs parallel to x; 2 if empty."))
    ] = None
    legs_along_h: Annotated[
        LegCount | None, About(N_("Legs along h"), "mh", "", N_("Legs parallel to y; 2 if empty."))
    ] = None
    to_centre: Annotated[
        Positive | None, About(N_("Face to bar centre"), "d′", "mm", N_("Leave empty for the design's own value."))
    ] = None
    concrete: Annotated[
        Name | None, About(N_("Concrete"), tip=N_("Leave empty for the design's own value."), refers="concrete")
    ] = None
    steel: Annotated[
        Name | None, About(N_("Steel"), tip=N_("Leave empty for the design's own value."), refers="steel")
    ] = None
    section: Annotated[
        Name | None,
        About(
            N_("Section"),
            tip=N_("A section of any shape from the Sections tab, in place of the sizes."),
            refers="section",
        ),
    ] = None
    above: Annotated[Name | None, About(N_("Column above"), tip=N_("Needed for the strong-column check."))] = None
    roof: Annotated[Flag, About(N_("Roof"), tip=N_("No column stands above, so the top joint is exempt."))] = False
    beams_x: Annotated[NonNegative | None, About(N_("Beams that bend it about x"), "ΣMbx", "kNm", _BEAMS)] = None
    beams_y: Annotated[NonNegative | None, About(N_("Beams that bend it about y"), "ΣMby", "kNm", _BEAMS)] = None
    angle: Annotated[
        Number | None,
        About(N_("Rotation in plan"), "α", "°", N_("Anticlockwise. It matters where the column above is turned.")),
    ] = None
    k_x: Annotated[_LengthFactor | None, About(N_("Effective length factor about x"), "kx", "", _K)] = None
    k_y: Annotated[_LengthFactor | None, About(N_("Effective length factor about y"), "ky", "", _K)] = None
    sheet: Annotated[Flag, About(N_("Sheet"), tip=N_("Whether the workbook has a sheet for this column."))] = False
    skip: Annotated[Flag, About(N_("Leave out"), tip=N_("For a member that is not a concrete column."))] = False


_OTHER_LABELS = {"bars": N_("Bars"), "ties": N_("Ties"), "forces": N_("Forces"), "cases": N_("Load cases")}


def label_of(key: str) -> str:
    """Of a column's field, or of a part of the design."""
    found = about(DesignColumn, key) if key in DesignColumn.model_fields else None
    return _(found.label if found else _OTHER_LABELS.get(key, N_("Section")))


def error_text(error: InputError) -> str:
    """It names the field as the table of columns does, though the error may come from the section built from it."""
    keys = [part for part in error.field if isinstance(part, str)]
    if not keys:
        return error.reason
    renamed = {("ties", "diameter"): "tie_diameter", ("ties", "spacing"): "tie_spacing", ("shape", "diameter"): "b"}
    key = renamed.get((keys[0], keys[-1]), keys[-1])
    return f"{label_of(key if key in DesignColumn.model_fields else keys[0])}: {error.reason}"
