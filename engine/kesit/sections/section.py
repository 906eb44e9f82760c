"""A section as a project describes it."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Flag, Input, Name, Positive
from kesit.sections.bars import MAX_BARS, BarGroup, Perimeter, Points, Ring, Row, WallBars, check_bar_count
from kesit.sections.given import GivenProperties
from kesit.sections.measures import MEASURE_FIELDS, ConcreteJacket, FrpWrap, Measure, SteelJacket
from kesit.sections.shapes import MAX_VERTICES, Loop, Shape, check_vertex_count
from kesit.sections.tie_legs import LegsAlongB, LegsAlongH


class Ties(Input):
    """Ties, hoops or a spiral. They touch the outermost bars."""

    first_values: ClassVar = {"diameter": 8, "spacing": 100}
    diameter: Annotated[Positive, About(N_("Tie diameter"), "φw", "mm", N_("Ties touch the outermost bars."))]
    spacing: Annotated[
        Positive, About(N_("Tie spacing"), "s", "mm", N_("Centre to centre along the member; a spiral's pitch."))
    ]
    legs_along_b: LegsAlongB = 2.0
    legs_along_h: LegsAlongH = 2.0
    spiral: Annotated[Flag, About(N_("Spiral"), tip=N_("A continuous spiral instead of separate hoops."))] = False
    steel: Annotated[
        Name | None, About(N_("Tie steel"), tip=N_("The bars' steel, unless another is chosen."), refers="steel")
    ] = None


class Core(Input):
    """A confined core with a known pressure, for shapes whose ties Kesit cannot interpret. It overrides the ties."""

    first_values: ClassVar = {"pressure": 1, "to_centre": 30}
    pressure: Annotated[
        Positive,
        About(N_("Effective lateral pressure"), "fe", "MPa", N_("The ties' mean pressure times their effectiveness.")),
    ]
    to_centre: Annotated[
        Positive | None,
        About(
            N_("Face to core edge"),
            "dc",
            "mm",
            N_("To the ties' centre line. A wall's cores are its boundary elements."),
        ),
    ] = None
    outlines: Annotated[tuple[Loop, ...], Field(max_length=MAX_VERTICES // 3)] = ()

    @model_validator(mode="after")
    def _located_once(self) -> Self:
        if (self.to_centre is None) == (not self.outlines):
            raise InputError(_("give either the distance to the core's edge or its outlines"), "to_centre")
        check_vertex_count(self.outlines, "outlines")
        return self


def _least_count(group: BarGroup) -> int:
    match group:
        case Points():
            return len(group.at)
        case Ring() | Row():
            return group.count
        case Perimeter() | WallBars():
            return 2 * (group.along_b + group.along_h) - 4
    return 3


class Section(Input):
    """A shape with its bars and ties. Materials are named; the project defines them."""

    shape: Annotated[Shape, Field(discriminator="type")]
    concrete: Annotated[Name, About(N_("Concrete"), tip=N_("One of the project's materials."), refers="concrete")]
    steel: Annotated[Name | None, About(N_("Bar steel"), tip=N_("One of the project's materials."), refers="steel")] = (
        None
    )
    bars: Annotated[tuple[Annotated[BarGroup, Field(discriminator="type")], ...], Field(max_length=MAX_BARS)] = ()
    ties: Annotated[Ties | None, About(N_("Ties"), tip=N_("They confine the core of a rectangle or a circle."))] = None
    core: Annotated[
        Core | None,
        About(N_("Core with a given pressure"), tip=N_("Confinement for any shape. It overrides the ties.")),
    ] = None
    given: Annotated[
        GivenProperties | None,
        About(
            N_("Steel or general section"),
            tip=N_("It joins a frame's analysis by these properties, and is never designed."),
        ),
    ] = None
    frp: Annotated[
        FrpWrap | None, About(N_("FRP wrap"), tip=N_("For shear, axial strength, ductility and laps; TBDY annex 15B."))
    ] = None
    steel_jacket: Annotated[
        SteelJacket | None, About(N_("Steel jacket"), tip=N_("For shear and laps; TBDY 15.10.1.2."))
    ] = None
    concrete_jacket: Annotated[
        ConcreteJacket | None,
        About(N_("Concrete jacket"), tip=N_("A wrap or an enlargement; TBDY 15.10.1.1 and 15.10.2.")),
    ] = None
    provisional: Flag = False
    """The bars and ties are placeholders that Kesit put there, and the engineer has not yet given or accepted them."""

    @model_validator(mode="after")
    def _within_limit(self) -> Self:
        check_bar_count(sum(map(_least_count, self.bars)), "bars")
        return self

    @property
    def measure(self) -> Measure | None:
        """What strengthens it."""
        return self.frp or self.steel_jacket or self.concrete_jacket

    @property
    def is_enlarged(self) -> bool:
        return self.concrete_jacket is not None and self.concrete_jacket.kind == "enlargement"

    def existing(self) -> Self:
        """Without its wrap or jacket."""
        return self.model_copy(update=dict.fromkeys(MEASURE_FIELDS)) if self.measure else self

    def material_names(self) -> set[str]:
        new = (self.concrete_jacket.concrete, self.concrete_jacket.steel) if self.concrete_jacket else ()
        return {name for name in (self.concrete, self.steel, self.ties and self.ties.steel, *new) if name}
