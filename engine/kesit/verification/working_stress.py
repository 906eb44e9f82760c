"""The examples and the axial table of Ornarlı and Kınacı's handbook, in its own units, and some closed forms."""

import math
from typing import NamedTuple

import numpy as np

from kesit.calculations.registry import calculate
from kesit.calculations.working_stress.inputs import WorkingStress
from kesit.calculations.working_stress.result import WorkingStressResult
from kesit.calculations.working_stress_section.inputs import SectionStresses, ServiceLoad
from kesit.codes import handbook1977 as handbook
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress, unobserved
from kesit.design.working_stress.allowables import stresses_of
from kesit.design.working_stress.design_table import axial_rows
from kesit.design.working_stress.shown_units import KG_CM2, TONNE
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import Library
from kesit.sections.bars import Points
from kesit.sections.section import Section
from kesit.sections.shapes import Rectangle
from kesit.verification.comparison import Comparison

SOURCE = handbook.NAME
_TABLE_READING = 0.05  # The printed ratios were read from tables, mostly without interpolation.

_SHORT_COLUMN = N_("The printed ratio does not carry the load with a quarter of the steel on each face.")
_SHORT_WALL = N_("With the layout as the handbook describes it, the printed steel at the ends is too little.")
_MISPRINTED_LOAD = N_("A misprint: the example's own σo and e/d use the other load.")
_MISPRINTED_STRESS = N_("A misprint: it does not follow from the handbook's σb* and σe*.")
_MISPRINTED_CORE = N_("A misprint: the formula for ec lacks the factor 45, which the formula for es has.")


class Example(NamedTuple):
    """cm, t and tm. `grade` is an index of GRADES; `recomputed` is an independent calculation by the same method."""

    layout: handbook.Layout
    grade: int
    b: float
    d: float
    cover_ratio: float
    N: float
    M: float
    earthquake: bool
    printed: float
    recomputed: float
    reason: str = ""

    def result(self, given_ratio: float | None = None) -> WorkingStressResult:
        b, h = 10 * self.b, 10 * self.d
        return calculate(
            WorkingStress(
                layout=self.layout,
                b=b,
                h=h,
                cover_ratio=self.cover_ratio,
                N=TONNE * self.N,
                M=TONNE * self.M,
                earthquake=self.earthquake,
                given_steel=given_ratio and given_ratio * b * h,
                **stresses_of(handbook.GRADES[self.grade]),
            ),
            Library(),
        )


COLUMNS = {
    "1": Example("two_faces", 0, 30, 40, 0.10, 65, 4.85, False, 0.030, 0.0299),
    "2": Example("two_faces", 0, 40, 50, 0.10, 52, 11.5, False, 0.020, 0.0191),
    "3": Example("two_faces", 5, 60, 40, 0.10, 166.8, 18.5, False, 0.031, 0.0300),
    "4": Example("four_two_four", 4, 35, 40, 0.08, 3.18, 6.68, False, 0.0129, 0.0129),
    "5": Example("uniform_perimeter", 1, 25, 50, 0.08, 52, 10, True, 0.014, 0.0150, _SHORT_COLUMN),
}
WALLS = {
    "1": Example("wall_dense_ends", 1, 25, 600, 0, 146, 830, True, 0.0126, 0.0125),
    "2": Example("wall_dense_ends", 6, 20, 800, 0, 300, 1800, True, 0.0092, 0.0092),
    "3": Example("wall_end_steel", 0, 20, 500, 0, 160, 700, True, 0.0053, 0.0101, _SHORT_WALL),
    "4a": Example("wall_dense_ends", 1, 25, 600, 0, 100, 1600, True, 0.0364, 0.0354),
    "4b": Example("wall_end_steel", 1, 25, 600, 0, 100, 1600, True, 0.0155, 0.0194, _SHORT_WALL),
}
_AXIAL_EXAMPLE = Example("two_faces", 1, 25, 40, 0.10, 91.2, 0, False, 0.02, 0.02)

# A row for each of AXIAL_RATIOS and a column for each grade of AXIAL_TABLE
_PRINTED_AXIAL = (
    (52.4, 76.8, 100.8, 78.8, 102.8, 79.4, 103.4, 80.0, 104.0),
    (52.9, 77.4, 101.4, 79.6, 103.6, 80.3, 104.3, 81.0, 105.0),
    (53.5, 78.0, 102.0, 80.4, 104.4, 81.2, 105.2, 81.9, 105.9),
    (54.0, 78.5, 102.5, 81.2, 105.2, 82.1, 106.1, 82.9, 106.9),
    (54.5, 79.1, 103.1, 82.1, 106.1, 83.0, 107.0, 83.8, 107.8),
    (55.0, 79.7, 103.7, 82.9, 106.9, 83.8, 107.8, 84.8, 108.8),
    (56.8, 81.6, 105.6, 85.6, 109.6, 86.8, 110.8, 88.0, 112.0),
    (58.6, 83.5, 107.5, 88.3, 112.3, 89.8, 113.8, 91.2, 115.2),
    (60.3, 85.4, 109.4, 91.0, 115.0, 92.7, 116.7, 94.4, 118.4),
    (62.1, 87.4, 111.4, 93.8, 117.8, 95.7, 119.7, 97.6, 121.6),
    (63.8, 89.3, 113.3, 96.5, 120.5, 98.6, 122.6, 100.8, 124.8),
    (65.6, 91.2, 115.2, 99.2, 123.2, 101.6, 125.6, 104.0, 128.0),
    (70.0, 96.0, 120.0, 106.0, 130.0, 109.0, 133.0, 112.0, 136.0),
    (74.4, 100.8, 124.8, 112.8, 136.8, 116.4, 140.4, 120.0, 144.0),
    (None, 110.4, 134.4, 124.4, 140.4, 131.2, 155.2, 136.0, 160.0),
    (None, 120.0, 144.0, 140.0, 164.0, 146.0, 170.0, 152.0, 176.0),
    (None, 129.6, 153.6, 153.6, 177.6, 160.8, 184.8, 168.0, 192.0),
)
_AXIAL_MISPRINTS = {(0.04, "B225 BÇ II"): 126.4, (0.04, "B300 BÇ II"): 150.4}


def _ratio(subject: str, example: Example) -> Comparison:
    rho = example.result().rho or 0.0
    if example.reason:
        return Comparison(SOURCE, subject, "", example.printed, rho, 0.01, _(example.reason), example.recomputed)
    return Comparison(SOURCE, subject, "", example.printed, rho, _TABLE_READING)


def _misprinted_load(subject: str, example: Example, printed: float) -> Comparison:
    allowable = example.N / example.result(example.printed).cases["given"].stresses.utilisation
    return Comparison(SOURCE, subject, "t", printed, allowable, 0.02, _(_MISPRINTED_LOAD), example.N)


def _misprinted_core() -> Comparison:
    mu, lever = 0.02, 0.8
    core = 0.6 * float(COLUMNS["1"].result().model.cracking_eccentricity(np.array(mu)))
    printed, corrected = ((1 + factor * mu * lever**2) / (1 + 15 * mu) / 6 for factor in (1, 45))
    return Comparison(SOURCE, "ec/d; μ = " + show(mu), "", printed, core, 1e-9, _(_MISPRINTED_CORE), corrected)


def _axial_table() -> list[Comparison]:
    found = []
    for mu, printed_row, row in zip(handbook.AXIAL_RATIOS, _PRINTED_AXIAL, axial_rows(), strict=True):
        for name, printed, stress in zip(handbook.AXIAL_TABLE, printed_row, row, strict=True):
            if printed is not None:
                corrected = _AXIAL_MISPRINTS.get((mu, name))
                subject, reason = (
                    f"{_('Axial table')}: {name}; μ = {show(mu)}",
                    _(_MISPRINTED_STRESS) if corrected else "",
                )
                found.append(
                    Comparison(SOURCE, subject, "kg/cm²", printed, (stress or 0) / KG_CM2, 1e-3, reason, corrected)
                )
    return found


def _closed_forms() -> list[Comparison]:
    """A singly reinforced beam, by the solver for any section."""
    b, d, area, M = 300.0, 450.0, 3 * math.pi * 100, 60.0
    section = Section(
        shape=Rectangle(b=b, h=500),
        concrete="C",
        steel="S",
        bars=(Points(diameter=20, at=((-100, -200), (0, -200), (100, -200))),),
    )
    library = Library(materials={"C": Concrete(fck=18), "S": Steel(fyk=220)}, sections={"S": section})
    check = SectionStresses(section="S", loads=(ServiceLoad(N=0, Mx=M),), **stresses_of(handbook.GRADES[1]))
    stresses = calculate(check, library).loads[0].stresses
    share = 15 * area / (b * d)
    k = math.sqrt(2 * share + share**2) - share
    force = 1e6 * M / (d * (1 - k / 3))
    source, subject = _("Closed form"), _("Cracked beam, n = 15")
    return [
        Comparison(source, f"{subject}: x", "mm", k * d, stresses.neutral_axis or 0.0, 1e-6, origin="own"),
        Comparison(source, f"{subject}: σb", "MPa", 2 * force / (b * k * d), stresses.concrete, 1e-6, origin="own"),
        Comparison(source, f"{subject}: σe", "MPa", force / area, stresses.steel_tension, 1e-6, origin="own"),
    ]


def comparisons(progress: Progress = unobserved) -> list[Comparison]:
    column, wall = _("Column example {number}"), _("Wall example {number}")
    found = []
    for text, examples in ((column, COLUMNS), (wall, WALLS)):
        for number, example in examples.items():
            progress(None)
            found.append(_ratio(f"{text.format(number=number)}: μ", example))
    return [
        *found,
        _misprinted_load(f"{column.format(number=3)}: N", COLUMNS["3"], 116.8),
        _misprinted_load(f"{wall.format(number=2)}: N", WALLS["2"], 500),
        _misprinted_core(),
        _ratio(_("Axial example") + ": μ", _AXIAL_EXAMPLE),
        *_axial_table(),
        *_closed_forms(),
    ]
