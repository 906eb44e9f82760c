"""A 300 x 400 column in FRP and in a steel jacket, under TBDY 2018's 15.10 and annex 15B.

The shear of the FRP is the example in ideCAD's help. The rest is worked by hand from the code's equations.
"""

from typing import Any

from kesit.codes.tbdy2018 import strengthening as code
from kesit.codes.tbdy2018.assessment import KNOWLEDGE_FACTORS
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.design.sections.frp import Wrapped
from kesit.design.sections.shear import shear_of
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import BuiltSection, Library, assessed_section
from kesit.sections.bars import Perimeter
from kesit.sections.measures import FrpWrap, SteelJacket
from kesit.sections.section import Section, Ties
from kesit.sections.shapes import Rectangle
from kesit.verification.comparison import Comparison

_SHAPE, _FCM = Rectangle(b=300, h=400), 14.0
_FRP = FrpWrap(plies=2, thickness=0.17, Ef=230_000, eps_fu=0.021, corner_radius=30)
_KN_PER_TONNE = 9.80665


def _column(d: float, **measure: Any) -> BuiltSection:
    bars = Perimeter(along_b=2, along_h=3, diameter=16, to_centre=_SHAPE.h - d)
    ties = Ties(diameter=8, spacing=150)
    section = Section(shape=_SHAPE, concrete="C", steel="S", bars=(bars,), ties=ties, **measure)
    library = Library(materials={"C": Concrete(fck=_FCM), "S": Steel(fyk=220)}, sections={"S": section})
    return assessed_section(library, "S")


def _frp_shear() -> list[Comparison]:
    source, shear = _("FRP for shear, from ideCAD's help"), shear_of(_column(376, frp=_FRP), 0.0)
    # The web's crushing governs at any compression. The printed figure fits d = 375 mm, where Vf has 376.
    strength = KNOWLEDGE_FACTORS["limited"] * float(shear.strength(0.0)) / _KN_PER_TONNE
    return [
        Comparison(source, "Vf", "kN", 235.2256, float(shear.added), 1e-6),
        Comparison(source, "Vr", "tf", 26.50, strength, 5e-3),
    ]


def _frp_confinement() -> list[Comparison]:
    source, wrapped = _("Confinement by three plies of FRP, TBDY annex 15B"), Wrapped(_SHAPE, _FRP.replace(plies=3))
    axial, ductile = (wrapped.confined(_FCM, strain) for strain in (code.STRENGTH_STRAIN, code.DUCTILITY_STRAIN))
    figures = (
        ("εf = 0.004: fl", "MPa", 1.420, axial.pressure),
        ("εf = 0.004: fcc", "MPa", 17.41, axial.fcc),
        ("εf = 0.01: fl", "MPa", 3.550, ductile.pressure),
        ("εf = 0.01: fcc", "MPa", 22.52, ductile.fcc),
        ("εf = 0.01: εcc", "", 0.01272, ductile.eps_cc),
    )
    return [Comparison(source, name, unit, hand, float(own), 5e-4, origin="own") for name, unit, hand, own in figures]


def comparisons(progress: Progress = unobserved) -> list[Comparison]:
    progress(None)
    jacket = SteelJacket(batten_thickness=5, batten_width=50, batten_spacing=200, fyw=235)
    battens = float(shear_of(_column(360, steel_jacket=jacket), 0.0).added)
    of_steel = Comparison(_("Steel jacket, TBDY Eq 15.3"), "Vj", "kN", 105.75, battens, 1e-6, origin="own")
    return [*_frp_shear(), *_frp_confinement(), of_steel]
