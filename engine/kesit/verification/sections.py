"""Closed forms for sections, and worked answers for the concrete models."""

import math

from kesit.calculations.capacity.inputs import Capacity
from kesit.calculations.moment_curvature.inputs import MomentCurvature
from kesit.calculations.registry import calculate
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress, unobserved
from kesit.design.sections.strength import Load
from kesit.materials.concrete_models import unequal_pressure_gain
from kesit.materials.definitions import Concrete, Steel
from kesit.project.project import Project
from kesit.sections.bars import Row
from kesit.sections.section import Section
from kesit.sections.shapes import Circle, Rectangle
from kesit.verification.comparison import Comparison

_B, _H, _D, _AS = 300.0, 500.0, 460.0, 3 * math.pi * 100
_FCD, _FYD = 25 / 1.5, 420 / 1.15


def comparisons(progress: Progress = unobserved) -> list[Comparison]:
    bars = Row(count=3, diameter=20, x1=-110, y1=-210, x2=110, y2=-210)
    library = Project(
        materials={"C": Concrete(fck=25, Ec=25_000), "S": Steel(fyk=420)},
        sections={
            "beam": Section(shape=Rectangle(b=_B, h=_H), concrete="C", steel="S", bars=(bars,)),
            "disc": Section(shape=Circle(diameter=500), concrete="C"),
        },
    )
    block = 0.85 * _FCD
    balanced = 0.85 * _D * 600 / (600 + _FYD)
    N_balanced = block * _B * balanced - _AS * _FYD
    M_balanced = block * _B * balanced * (_H - balanced) / 2 + _AS * _FYD * (_D - _H / 2)
    beam = calculate(
        Capacity(section="beam", loads=(Load(N=0, Mx=1), Load(N=N_balanced / 1e3, Mx=1))), library, progress
    )
    disc = calculate(Capacity(section="disc", loads=(Load(N=block * math.pi * 250**2 / 2e3, Mx=1),)), library, progress)
    curve = calculate(MomentCurvature(section="beam", model="hognestad", hardening=False), library, progress)
    # Hognestad's parabola, with its peak at the extreme fibre, has two thirds of the peak stress, 3/8 of the way down.
    depth = _AS * 420 / (2 / 3 * 25 * _B)
    at_peak_strain = curve.points["concrete_yield"]
    rows = (
        (
            _("Beam, 300 × 500 with 3φ20: As·fyd·(d − a/2)"),
            "kNm",
            _AS * _FYD * (_D - _AS * _FYD / (2 * block * _B)) / 1e6,
            beam.loads[0].Mr,
        ),
        (_("Likewise, at the balanced point"), "kNm", M_balanced / 1e6, beam.loads[1].Mr),
        (_("Likewise, in pure compression"), "kN", (block * _B * _H + _AS * _FYD) / 1e3, beam.N_max),
        (_("Half of a plain circle in compression: σ·D³/12"), "kNm", block * 500**3 / 12e6, disc.loads[0].Mr),
        (
            _("The beam with a parabolic stress, at 0.002: moment"),
            "kNm",
            _AS * 420 * (_D - 3 / 8 * depth) / 1e6,
            at_peak_strain.moment,
        ),
        (_("The beam with a parabolic stress, at 0.002: curvature"), "1/m", 2 / depth, at_peak_strain.curvature),
    )
    found = [Comparison(_("Closed form"), *row, tolerance=1e-4, origin="own") for row in rows]
    subject = _("fcc/fco for pressures of {smaller} and {larger} fco")
    for smaller, larger, gain in ((0.05, 0.10, 1.411), (0.02, 0.20, 1.378)):
        text = subject.format(smaller=show(smaller), larger=show(larger))
        source = _("Mander's failure surface, solved independently")
        found.append(
            Comparison(source, text, "", gain, float(unequal_pressure_gain(smaller, larger)), 5e-4, origin="own")
        )
    return found
