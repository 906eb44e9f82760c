"""One beam, from direct inputs: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.calculations.base import Sampled
from kesit.codes import tbdy2018, ts500
from kesit.core.i18n import N_
from kesit.core.schema import About, Flag, Input, Name, NonNegative, Number, Positive
from kesit.design.beams.beam_bars import BeamBars
from kesit.materials.definitions import material_warnings
from kesit.model.library import Library

_SUPPORTS = {"column": N_("Column or wall"), "beam": N_("Another beam"), "hinge": N_("Hinge"), "free": N_("Free end")}
_DUCTILITIES = {"high": N_("High"), "limited": N_("Limited"), "none": N_("No earthquake")}
_TORSIONS = {"equilibrium": N_("Equilibrium"), "compatibility": N_("Compatibility")}
_AT_FACE = N_("The maximum of all combinations, at the support's face.")
_Support = Annotated[Positive, Field(ge=100)]
_Size = Annotated[Positive, Field(ge=100, le=5000)]


class BeamEnd(Input):
    support: Annotated[
        Literal["column", "beam", "hinge", "free"],
        About(
            N_("Support"),
            tip=N_("A cantilever is free at j. A beam with both ends in columns is a frame beam."),
            choices=_SUPPORTS,
        ),
    ] = "column"
    continues: Annotated[
        Flag, About(N_("Continuous beam"), tip=N_("Its bars pass into a next span of this depth."))
    ] = False
    length: Annotated[_Support, About(N_("Support along the beam"), "hc", "mm", N_("The bars are anchored in it."))] = (
        400.0
    )
    width: Annotated[_Support, About(N_("Support across the beam"), "bc", "mm", N_("It limits the beam's width."))] = (
        400.0
    )
    hogging: Annotated[NonNegative, About(N_("Hogging moment, unsigned"), "Md−", "kNm", _AT_FACE)] = 0.0
    sagging: Annotated[NonNegative, About(N_("Sagging moment"), "Md+", "kNm", _AT_FACE)] = 0.0
    Vd: Annotated[NonNegative, About(N_("Design shear"), "Vd", "kN", _AT_FACE)] = 0.0
    Vdy: Annotated[
        NonNegative | None,
        About(
            N_("Simple-span shear"),
            "Vdy",
            "kN",
            N_("From the gravity loads that act with the earthquake. If empty: Vd."),
        ),
    ] = None
    VE: Annotated[
        NonNegative | None,
        About(
            N_("Seismic shear"),
            "VE",
            "kN",
            N_("Earthquake alone, without D. If empty, Ve is not capped and Vc is zero."),
        ),
    ] = None


class BeamDesign(Sampled):
    label: ClassVar[str] = N_("One beam")
    first_values: ClassVar = {
        "bw": 300,
        "h": 600,
        "hf": 150,
        "ln": 5,
        "overstrength": 3,
        "end_i": BeamEnd(length=500, hogging=190, sagging=70, Vd=140, Vdy=80, VE=60),
        "end_j": BeamEnd(continues=True, length=500, hogging=220, sagging=50, Vd=150, Vdy=80, VE=60),
        "span_moment": 110,
    }
    type: Literal["beam_design"] = "beam_design"
    concrete: Annotated[Name, About(N_("Concrete"), tip=N_("One of the project's materials."), refers="concrete")]
    steel: Annotated[Name, About(N_("Bar steel"), tip=N_("One of the project's materials."), refers="steel")]
    bw: Annotated[_Size, About(N_("Width of the web"), "bw", "mm", N_("Without the flange."))]
    h: Annotated[_Size, About(N_("Depth"), "h", "mm", N_("With the slab."))]
    hf: Annotated[NonNegative, About(N_("Slab thickness"), "hf", "mm", N_("0 if there is no slab."))] = 0.0
    b: Annotated[
        Positive | None,
        About(N_("Effective flange width"), "b", "mm", N_("With the web. Leave empty for a rectangle.")),
    ] = None
    ln: Annotated[
        Annotated[Positive, Field(ge=0.1, le=50)],
        About(N_("Clear span"), "ln", "m", N_("Between the supports' faces.")),
    ]
    cover: Annotated[
        Annotated[Positive, Field(ge=10, le=100)],
        About(N_("Clear cover"), "cc", "mm", N_("From the concrete's face to the outermost bars, ties included.")),
    ] = 25.0
    ductility: Annotated[
        Literal["high", "limited", "none"],
        About(N_("Ductility"), tip=N_("TBDY 7.4 or 7.8. Without the earthquake, TS 500 alone."), choices=_DUCTILITIES),
    ] = "high"
    low_seismicity: Annotated[
        Flag,
        About(N_("DTS is 3 or 4"), tip=N_("Then a support's bottom steel may be 30 % of its top steel, not 50 %.")),
    ] = False
    overstrength: Annotated[
        Annotated[Positive, Field(ge=1.5, le=3)] | None,
        About(N_("Overstrength factor"), "D", "", N_("From TBDY Table 4.1. Leave empty for no cap on Ve.")),
    ] = None
    grade: Annotated[Flag, About(N_("Grade beam"), tip=N_("It ties footings together."))] = False
    end_i: Annotated[BeamEnd, About(N_("End i"), tip=N_("The left end, or a cantilever's root."))] = BeamEnd()
    end_j: Annotated[BeamEnd, About(N_("End j"), tip=N_("The right end, or a cantilever's tip."))] = BeamEnd()
    span_moment: Annotated[
        NonNegative, About(N_("Span moment"), "Md+", "kNm", N_("The maximum sagging moment between the ends."))
    ] = 0.0
    point_load: Annotated[
        NonNegative,
        About(
            N_("Load of a secondary beam"),
            "Pd",
            "kN",
            N_("It gets hanger ties. With it, the middle is designed for the ends' shear."),
        ),
    ] = 0.0
    Nd: Annotated[Number, About(N_("Axial force"), "Nd", "kN", N_("Positive in compression."))] = 0.0
    Td: Annotated[NonNegative, About(N_("Torque"), "Td", "kNm", N_("The maximum of all combinations."))] = 0.0
    torsion: Annotated[
        Literal["equilibrium", "compatibility"],
        About(
            N_("Torsion type"),
            tip=N_("Compatibility, if the loads have another path once the beam cracks in torsion."),
            choices=_TORSIONS,
        ),
    ] = "equilibrium"
    deflection_declared: Annotated[
        Flag, About(N_("The deflection was calculated"), tip=N_("Elsewhere, for a beam shallower than TS 500's limit."))
    ] = False
    bars: Annotated[BeamBars, About(N_("Reinforcement"), tip=N_("Empty values are proposed."))] = BeamBars()

    seldom_used = ("grade", "point_load", "Nd", "Td", "torsion")

    @property
    def code_name(self) -> str:
        return ts500.NAME if self.ductility == "none" else f"{ts500.NAME}, {tbdy2018.NAME}"

    def inputs(self, library: Library) -> tuple[object, ...]:
        return self, library.materials.get(self.concrete), library.materials.get(self.steel)

    def input_warnings(self, library: Library) -> list[str]:
        names = sorted({self.concrete, self.steel} & library.materials.keys())
        return [f"{name}: {text}" for name in names for text in material_warnings(library.materials[name])]
