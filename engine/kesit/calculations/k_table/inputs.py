"""A table of Elçi's factor k: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.calculations.base import Calculation
from kesit.codes import ts500
from kesit.core.i18n import N_
from kesit.core.schema import About, Count, Name, NonNegative, Positive
from kesit.materials.definitions import material_warnings
from kesit.model.library import Library


class KTable(Calculation):
    label: ClassVar[str] = N_("Table of k")
    type: Literal["k_table"] = "k_table"
    concrete: Annotated[Name, About(N_("Concrete"), tip=N_("One of the project's materials."), refers="concrete")]
    steel: Annotated[Name, About(N_("Bar steel"), tip=N_("One of the project's materials."), refers="steel")]
    b: Annotated[
        Positive, About(N_("Shorter side"), "b", "mm", N_("For the rectangular columns. The square one is 400 mm."))
    ] = 250.0
    along_b: Annotated[
        Count,
        Field(ge=2, le=30),
        About(N_("Bars along b"), "nb", "", N_("Bars on each face along x, corners included.")),
    ] = 2
    along_h: Annotated[
        Count,
        Field(ge=2, le=30),
        About(N_("Bars along h"), "nh", "", N_("Bars on each face along y, corners included.")),
    ] = 2
    to_centre: Annotated[
        Positive,
        About(
            N_("Face to bar centre"), "d′", "mm", N_("From the concrete face to the bar's centre, not the clear cover.")
        ),
    ] = 50.0
    correlation: Annotated[
        NonNegative,
        Field(le=1),
        About(
            N_("Correlation of Mx and My"),
            "r",
            "",
            N_("0 in a building that does not twist; near 1 at the corner of one that does."),
        ),
    ] = 0.0

    @property
    def code_name(self) -> str:
        return ts500.NAME

    def inputs(self, library: Library) -> tuple[object, ...]:
        return self, library.materials.get(self.concrete), library.materials.get(self.steel)

    def input_warnings(self, library: Library) -> list[str]:
        names = sorted({self.concrete, self.steel} & library.materials.keys())
        return [f"{name}: {text}" for name in names for text in material_warnings(library.materials[name])]
