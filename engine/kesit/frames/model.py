"""A frame as a project describes it. Z is up; lengths are in m, forces in kN and masses in t.

Axes. A member's s runs from node i to node j, and the section's x, y and s are right-handed. With no `angle`, the
section's y (its h) lies along global X in a member within 5° of vertical, and points upwards in any other.

Masses. They are lumped at the nodes and act horizontally: the weight of the `mass_source` cases, plus `masses`.

Diaphragms. At each level in `diaphragms` all nodes but the `free_nodes` move as one body in plan. In a plane frame
that means that they share one ux.
"""

import re
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Flag, Input, NonNegative, Number, Positive
from kesit.frames.origin import Origin

MAX_MEMBERS = 50_000
MAX_NODES = 2 * MAX_MEMBERS
MAX_CASES = 200
LIVE_SHARE = 0.3  # of the live load that counts as mass in homes and offices
FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
SUPPORTS = {"fixed": FREEDOMS, "pinned": FREEDOMS[:3], "roller": ("uz",)}
SUPPORT_LABELS = {"fixed": N_("Fixed"), "pinned": N_("Pinned"), "roller": N_("Roller")}

# A Name that is checked without a call into Python, because a frame has thousands of them.
_PRINTABLE = r"[^\x00-\x1f\ufffe\uffff]"
Label = Annotated[str, Field(strict=True, max_length=500, pattern=rf"^{_PRINTABLE}*[{_PRINTABLE}&&\S]{_PRINTABLE}*$")]
Coordinate = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-1e7, le=1e7)]
Factors = Mapping[Label, Number]

Role = Literal["G", "Q", "Ex", "Ey", "W", "other"]
ROLES = {
    "G": N_("Dead load"),
    "Q": N_("Live load"),
    "Ex": N_("Earthquake along X"),
    "Ey": N_("Earthquake along Y"),
    "W": N_("Wind"),
    "other": N_("Other"),
}
LATERAL_ROLES = ("Ex", "Ey", "W")

Stiffness = Literal[
    "gross", "tbdy2018", "dbybhy2007", "macgregor", "kordina", "furlong_low", "furlong_high", "dixon", "mcdonald"
]
STIFFNESSES = {
    "gross": N_("Gross sections"),
    "tbdy2018": N_("TBDY 2018: 0.70 / 0.35"),
    "dbybhy2007": N_("DBYBHY 2007: 0.40 to 0.80 / 0.40"),
    "macgregor": N_("MacGregor: 0.70 / 0.35"),
    "kordina": N_("Kordina, Hage: 0.80 / 0.40"),
    "furlong_low": N_("Furlong, least: 0.30 / 0.50"),
    "furlong_high": N_("Furlong, most: 0.60 / 0.50"),
    "dixon": N_("Dixon: 0.50 / 0.50"),
    "mcdonald": N_("McDonald: 0.70 / 0.42"),
}

MemberKind = Literal["column", "wall", "beam", "cantilever", "grade_beam", "secondary_beam", "coupling_beam", "arm"]
MEMBER_KINDS = {
    "column": N_("Column"),
    "wall": N_("Structural wall"),
    "beam": N_("Frame beam"),
    "cantilever": N_("Cantilever"),
    "grade_beam": N_("Grade beam"),
    "secondary_beam": N_("Secondary beam"),
    "coupling_beam": N_("Coupling beam"),
    "arm": N_("Rigid arm"),
}

Release = Literal["i", "j", "i_Mx", "j_Mx", "i_My", "j_My", "torsion"]
_RELEASES = {
    "i": N_("Hinge at i"),
    "j": N_("Hinge at j"),
    "i_Mx": N_("Only Mx at i"),
    "j_Mx": N_("Only Mx at j"),
    "i_My": N_("Only My at i"),
    "j_My": N_("Only My at j"),
    "torsion": N_("Torsion"),
}


def held_freedoms(support: str) -> tuple[str, ...]:
    return SUPPORTS.get(support) or tuple(support.split())


def _known_support(support: str) -> str:
    held = held_freedoms(support)
    if not held or not set(held) <= set(FREEDOMS):
        raise InputError(_("must be fixed, pinned, roller, or the restrained freedoms, such as “ux uz ry”"))
    return support


Support = Annotated[str, Field(strict=True, max_length=100), AfterValidator(_known_support)]


class Terse(Input):
    """Saved without its defaults, all of which mean “none”, so that each takes one line of the file."""

    @model_serializer(mode="wrap")
    def _without_defaults(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        fields = type(self).model_fields
        return {name: value for name, value in dump(self).items() if getattr(self, name) != fields[name].default}


class Modifiers(Terse):
    """Factors on a section's properties in one member, beyond the stiffness factor, and on its own weight."""

    A: Positive = 1.0
    Ax: Positive = 1.0
    Ay: Positive = 1.0
    J: Positive = 1.0
    Ix: Positive = 1.0
    Iy: Positive = 1.0
    weight: NonNegative = 1.0


StiffnessFactor = Annotated[
    Positive | None,
    About(N_("Stiffness factor"), "ke", "", N_("On the bending stiffness. Leave empty for the frame's preset.")),
]


class Member(Terse):
    """Releases and hinges lie at the inner ends of the rigid lengths. An arm is rigid and weighs nothing."""

    i: Annotated[Label, About(N_("First node"), "i", tip=N_("The node at which the member starts."))]
    j: Annotated[Label, About(N_("Last node"), "j", tip=N_("The node at which the member ends."))]
    section: Annotated[Label, About(N_("Section"), tip=N_("One of the project's sections."), refers="section")]
    angle: Annotated[
        Number,
        About(N_("Rotation"), "α", "°", N_("About the member's axis. At 0 a column's h lies along X; at 90, along Y.")),
    ] = 0.0
    stiffness_factor: StiffnessFactor = None
    flanged: Annotated[
        Flag, About(N_("Flanged"), tip=N_("A beam cast with its slab takes twice the section's Ix."))
    ] = False
    flange_gain: Annotated[
        Annotated[Positive, Field(ge=1, le=10)] | None,
        About(N_("Flange factor"), "Ix/Ix,w", "", N_("On a flanged beam's Ix. Leave empty for 2.")),
    ] = None
    rigid_i: Annotated[NonNegative, About(N_("Rigid end at i"), "ri", "m", N_("The length of the rigid zone."))] = 0.0
    rigid_j: Annotated[NonNegative, About(N_("Rigid end at j"), "rj", "m", N_("The length of the rigid zone."))] = 0.0
    yield_moment: Annotated[
        Positive | None,
        About(N_("Yield moment"), "Mp", "kNm", N_("For pushover: a rigid-plastic hinge of your own at both ends.")),
    ] = None
    kind: Annotated[
        MemberKind | None,
        About(
            N_("Member type"),
            tip=N_("Leave empty for Kesit to infer it. The drawing's “Member types” shows what it found."),
            choices=MEMBER_KINDS,
        ),
    ] = None
    releases: Annotated[
        tuple[Release, ...],
        About(N_("Releases"), tip=N_("The moments released at the member's ends."), choices=_RELEASES),
    ] = ()
    modifiers: Modifiers | None = None

    seldom_used = ("flange_gain", "rigid_i", "rigid_j", "yield_moment")


_Fx = Annotated[Number, About(N_("Force along X"), "Fx", "kN", N_("Positive along the global axis."))]
_Fy = Annotated[Number, About(N_("Force along Y"), "Fy", "kN", N_("Positive along the global axis."))]
_Mz = Annotated[Number, About(N_("Moment about Z"), "Mz", "kNm", N_("By the right-hand rule about the global axis."))]


class NodalLoad(Terse):
    Fx: _Fx = 0.0
    Fy: _Fy = 0.0
    Fz: Annotated[Number, About(N_("Force along Z"), "Fz", "kN", N_("Positive upwards: a weight is negative."))] = 0.0
    Mx: Annotated[
        Number, About(N_("Moment about X"), "Mx", "kNm", N_("By the right-hand rule about the global axis."))
    ] = 0.0
    My: Annotated[
        Number, About(N_("Moment about Y"), "My", "kNm", N_("By the right-hand rule about the global axis."))
    ] = 0.0
    Mz: _Mz = 0.0


class FloorLoad(Terse):
    """Acts at the centre of mass of the nodes at one level, or at their centroid if they have no mass."""

    z: Annotated[Coordinate, About(N_("Level"), "z", "m", N_("The load acts at this floor's centre of mass."))]
    Fx: _Fx = 0.0
    Fy: _Fy = 0.0
    Mz: _Mz = 0.0


_Loaded = Annotated[Label, About(N_("Member"), tip=N_("The member that carries the load."))]
_Direction = Annotated[
    Literal["down", "X", "Y", "x", "y"],
    About(
        N_("Direction"),
        tip=N_("The direction in which a positive load acts."),
        choices={
            "down": N_("Downwards"),
            "X": N_("Global X"),
            "Y": N_("Global Y"),
            "x": N_("Section's x"),
            "y": N_("Section's y"),
        },
    ),
]


class TrapezoidalLoad(Input):
    """Per metre of the member's own length."""

    member: _Loaded
    w1: Annotated[Number, About(N_("Load at its start"), "w1", "kN/m", N_("Per metre of the member's length."))]
    w2: Annotated[Number, About(N_("Load at its end"), "w2", "kN/m", N_("Per metre of the member's length."))]
    start: Annotated[NonNegative, About(N_("Start of the load"), "a", "m", N_("Measured from node i."))] = 0.0
    end: Annotated[
        Positive | None, About(N_("End of the load"), "b", "m", N_("Measured from node i. Leave empty for node j."))
    ] = None
    direction: _Direction = "down"


class PointLoad(Input):
    member: _Loaded
    P: Annotated[Number, About(N_("Force"), "P", "kN", N_("Positive in the chosen direction."))]
    at: Annotated[NonNegative, About(N_("Position of the load"), "a", "m", N_("Measured from node i."))]
    direction: _Direction = "down"


class LoadCase(Input):
    """`nodal` is keyed by node. `uniform` is keyed by member, in kN/m downwards over its whole length."""

    role: Annotated[
        Role | None,
        About(
            N_("Load type"),
            tip=N_("For masses, slenderness and design. If empty, it follows from the name: G, Q, E or Ex, Ey, W."),
            choices=ROLES,
        ),
    ] = None
    self_weight: Annotated[Flag, About(N_("Self-weight"), tip=N_("Add the members' own weight to this case."))] = False
    nodal: Mapping[Label, NodalLoad] = {}
    uniform: Mapping[Label, Number] = {}
    trapezoidal: tuple[TrapezoidalLoad, ...] = ()
    point: tuple[PointLoad, ...] = ()
    floor: tuple[FloorLoad, ...] = ()


_ROLE_NAMES: dict[str, Role] = {"G": "G", "Q": "Q", "E": "Ex", "EX": "Ex", "EY": "Ey", "W": "W", "WX": "W", "WY": "W"}


class Frame(Input):
    """Names of nodes, members and cases are checked when a calculation runs, so a half-edited frame can be saved."""

    __slots__ = ("_section_names",)  # Unlike a cached property, a slot is not copied, compared or saved.

    first_values: ClassVar = {"plane": True}
    plane: Annotated[Flag, About(N_("Plane frame"), tip=N_("It lies in X-Z, with each section's h in that plane."))] = (
        False
    )
    shear_deformation: Annotated[
        Flag, About(N_("Shear deformation"), tip=N_("Members deform in shear as well as in bending."))
    ] = True
    stiffness: Annotated[
        Stiffness,
        About(
            N_("Stiffness"),
            tip=N_("Factors on the bending stiffness of columns / beams that have none of their own."),
            choices=STIFFNESSES,
        ),
    ] = "gross"
    unit_weight: Annotated[
        NonNegative, About(N_("Unit weight"), "γ", "kN/m³", N_("For the cases that ask for self-weight."))
    ] = 25.0
    diaphragms: Annotated[
        tuple[Coordinate, ...],
        Field(max_length=1000),
        About(N_("Rigid diaphragms at"), "z", "m", N_("The nodes at each of these levels move as one body in plan.")),
    ] = ()
    free_nodes: Annotated[
        tuple[Label, ...],
        About(N_("Nodes outside diaphragms"), tip=N_("Names, with semicolons between them.")),
    ] = ()
    floors: Annotated[
        tuple[Coordinate, ...],
        Field(max_length=1000),
        About(N_("Floors at"), "z", "m", N_("Leave empty for Kesit to find them. Landings are not floors.")),
    ] = ()
    base: Annotated[
        Coordinate | None,
        About(
            N_("Base at"),
            "z",
            "m",
            N_("The height is measured from here. If empty: the footings, or the top of a restrained basement."),
        ),
    ] = None
    nodes: Annotated[Mapping[Label, tuple[Coordinate, Coordinate, Coordinate]], Field(max_length=MAX_NODES)] = {}
    supports: Mapping[Label, Support] = {}
    members: Annotated[Mapping[Label, Member], Field(max_length=MAX_MEMBERS)] = {}
    load_cases: Annotated[Mapping[Label, LoadCase], Field(max_length=MAX_CASES)] = {}
    combinations: Annotated[Mapping[Label, Factors], Field(max_length=MAX_CASES)] = {}
    mass_source: Mapping[Label, NonNegative] = {}
    """Factors on the cases whose weight is mass. If empty: 1 on the dead and 0.3 on the live loads."""
    masses: Mapping[Label, NonNegative] = {}
    """Further mass at nodes, in t. It loads nothing."""
    origin: Origin | None = None

    seldom_used = ("shear_deformation", "unit_weight", "free_nodes", "floors", "base")

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        for name in self.combinations.keys() & self.load_cases.keys():
            raise InputError(_("the name “{name}” is already in use").format(name=name), "combinations", name)
        return self

    def role_of(self, case: str) -> Role:
        return self.load_cases[case].role or _ROLE_NAMES.get(re.sub(r"[\d\s_+-]+$", "", case).upper(), "other")

    def mass_factors(self) -> Mapping[str, float]:
        shares = {"G": 1.0, "Q": LIVE_SHARE}
        usual = {case: shares[role] for case in self.load_cases if (role := self.role_of(case)) in shares}
        return self.mass_source or usual

    def section_names(self) -> list[str]:
        """Found once, because every look into the store of results asks for them."""
        names = getattr(self, "_section_names", None)
        if names is None:
            names = dict.fromkeys([member.section for member in self.members.values()])
            object.__setattr__(self, "_section_names", names)
        return list(names)
