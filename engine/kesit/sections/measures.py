"""What strengthens an existing section, as a project describes it."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.schema import About, Count, Input, Name, NonNegative, Positive
from kesit.sections.tie_legs import LegsAlongB, LegsAlongH

_LapLength = Annotated[
    Positive | None,
    About(
        N_("Lap of the existing bars"),
        "Ls",
        "mm",
        N_("Enter it if the lap splice is too short, and is to be strengthened."),
    ),
]
_FaceBars = Annotated[Count, Field(ge=2, le=100)]


class FrpWrap(Input):
    """Fibre-reinforced polymer all round the section, with its fibres along the ties."""

    first_values: ClassVar = {"plies": 3, "thickness": 0.17, "Ef": 230_000, "eps_fu": 0.015, "corner_radius": 30}
    plies: Annotated[Count, Field(ge=1, le=100), About(N_("Plies"), "nf", "", N_("Layers on each face."))]
    thickness: Annotated[
        Positive,
        Field(le=10),
        About(N_("Thickness of a ply"), "tf", "mm", N_("The manufacturer's effective thickness.")),
    ]
    Ef: Annotated[
        Positive,
        Field(ge=1000),
        About(N_("Modulus of the FRP"), "Ef", "MPa", N_("Along the fibres, as the manufacturer states it.")),
    ]
    eps_fu: Annotated[
        Positive, Field(le=0.2), About(N_("Rupture strain of the FRP"), "εfu", "", N_("A ratio: 1.5 % is 0.015."))
    ]
    corner_radius: Annotated[
        NonNegative, About(N_("Corner radius"), "rc", "mm", N_("At least 30 mm. A circle needs none."))
    ] = 0.0
    overlap: Annotated[
        NonNegative, About(N_("Overlap at the wrap's end"), "lo", "mm", N_("The code requires at least 200 mm."))
    ] = 200.0
    strip_width: Annotated[
        Positive | None, About(N_("Width of a strip"), "wf", "mm", N_("Leave empty for a continuous wrap."))
    ] = None
    strip_spacing: Annotated[
        Positive | None, About(N_("Spacing of the strips"), "sf", "mm", N_("Leave empty for a continuous wrap."))
    ] = None
    lap_length: _LapLength = None

    seldom_used = ("strip_width", "strip_spacing")

    def check(self) -> None:
        if (self.strip_width is None) != (self.strip_spacing is None):
            missing = "strip_width" if self.strip_width is None else "strip_spacing"
            raise InputError(_("strips need both their width and their spacing"), missing)
        if self.strip_width and self.strip_spacing and self.strip_spacing < self.strip_width:
            raise InputError(_("must be at least {ge}").format(ge="wf"), "strip_spacing")

    @property
    def covered_share(self) -> float:
        """Of the member's length."""
        return self.strip_width / self.strip_spacing if self.strip_width and self.strip_spacing else 1.0


class SteelJacket(Input):
    """An angle at each corner of a rectangle, welded to battens on all four faces."""

    first_values: ClassVar = {"batten_thickness": 5, "batten_width": 50, "batten_spacing": 200, "fyw": 235}
    batten_thickness: Annotated[Positive, About(N_("Batten thickness"), "tj", "mm", N_("For the horizontal plates."))]
    batten_width: Annotated[Positive, About(N_("Batten width"), "bj", "mm", N_("For the horizontal plates."))]
    batten_spacing: Annotated[Positive, About(N_("Batten spacing"), "sj", "mm", N_("For the horizontal plates."))]
    fyw: Annotated[Positive, About(N_("Yield strength of the battens"), "fyj", "MPa", N_("It is used as given."))]
    angle_leg: Annotated[
        Positive, About(N_("Leg of an angle"), "ba", "mm", N_("For the drawing and the quantities."))
    ] = 80.0
    angle_thickness: Annotated[
        Positive, About(N_("Thickness of an angle"), "ta", "mm", N_("For the drawing and the quantities."))
    ] = 8.0
    lap_length: _LapLength = None
    length: Annotated[
        Positive | None, About(N_("Length of the jacket"), "Lj", "mm", N_("Needed only to strengthen a lap splice."))
    ] = None
    bolt_diameter: Annotated[
        Positive | None,
        About(N_("Bolts at the lap"), "φb", "mm", N_("Two rows on opposite faces, 250 and 500 mm above the floor.")),
    ] = None

    @model_validator(mode="after")
    def _battens_apart(self) -> Self:
        if self.batten_spacing < self.batten_width:
            raise InputError(_("must be at least {ge}").format(ge="bj"), "batten_spacing")
        return self


JACKET_KINDS = {"wrap": N_("Concrete wrap"), "enlargement": N_("Enlargement")}


class ConcreteJacket(Input):
    """New concrete of one thickness round a rectangle or a circle, with its own bars and ties."""

    first_values: ClassVar = {
        "thickness": 150,
        "concrete": "C",
        "steel": "S",
        "along_b": 4,
        "along_h": 4,
        "diameter": 20,
        "to_centre": 45,
        "tie_diameter": 10,
        "tie_spacing": 100,
    }
    kind: Annotated[
        Literal["wrap", "enlargement"],
        About(
            N_("Jacket type"),
            tip=N_(
                "A wrap stops at the floors. An enlargement's bars pass through them, and it is tied in the joints."
            ),
            choices=JACKET_KINDS,
        ),
    ] = "wrap"
    thickness: Annotated[Positive, About(N_("Jacket thickness"), "tm", "mm", N_("On every face."))]
    concrete: Annotated[Name, About(N_("New concrete"), tip=N_("One of the project's materials."), refers="concrete")]
    steel: Annotated[Name, About(N_("New bars and ties"), tip=N_("One of the project's materials."), refers="steel")]
    along_b: Annotated[
        _FaceBars, About(N_("Bars along b"), "nb", "", N_("Corners included. A circle gets 2 (nb + nh) − 4 bars."))
    ]
    along_h: Annotated[
        _FaceBars, About(N_("Bars along h"), "nh", "", N_("Corners included. A circle gets 2 (nb + nh) − 4 bars."))
    ]
    diameter: Annotated[Positive, About(N_("Bar diameter"), "φ", "mm", N_("Diameter of the bars in this group."))]
    to_centre: Annotated[
        Positive,
        About(
            N_("Face to bar centre"), "d′", "mm", N_("From the concrete face to the bar's centre, not the clear cover.")
        ),
    ]
    tie_diameter: Annotated[Positive, About(N_("Tie diameter"), "φw", "mm", N_("Ties touch the outermost bars."))]
    tie_spacing: Annotated[Positive, About(N_("Tie spacing"), "s", "mm", N_("Constant over the whole height."))]
    legs_along_b: LegsAlongB = 2.0
    legs_along_h: LegsAlongH = 2.0


Measure = FrpWrap | SteelJacket | ConcreteJacket
MEASURE_FIELDS = "frp", "steel_jacket", "concrete_jacket"
"""The keys of a section that hold one."""


def measure_label(measure: Measure) -> str:
    if isinstance(measure, ConcreteJacket):
        return _(JACKET_KINDS[measure.kind])
    return _("FRP wrap") if isinstance(measure, FrpWrap) else _("Steel jacket")


def measure_text(measure: Measure) -> str:
    """What it is made of, in a line."""
    if isinstance(measure, FrpWrap):
        text = f"{measure.plies} × {show(measure.thickness)} mm; Ef = {show(measure.Ef)} MPa"
        strips = measure.strip_width and measure.strip_spacing
        return f"{text}; wf/sf = {measure.strip_width:g}/{measure.strip_spacing:g} mm" if strips else text
    if isinstance(measure, SteelJacket):
        angles = f"4 L{show(measure.angle_leg)}×{show(measure.angle_thickness)}"
        battens = f"{show(measure.batten_width)}×{show(measure.batten_thickness)}/{show(measure.batten_spacing)}"
        return f"{angles}; {battens} mm; fyj = {show(measure.fyw)} MPa"
    bars = f"{2 * (measure.along_b + measure.along_h) - 4}φ{show(measure.diameter)}"
    return f"{bars}; φ{show(measure.tie_diameter)}/{show(measure.tie_spacing)} mm; {measure.concrete}, {measure.steel}"
