"""The rules for a column's ties, apart from shear, in the units of `checks`."""

import math
from collections.abc import Iterator, Mapping

from kesit.codes import ductile_columns as ductile
from kesit.codes.clauses.columns import HELD_BARS
from kesit.codes.ts500 import columns as limits
from kesit.codes.ts500 import shear as ts500_shear
from kesit.core.formula import Num, Step, maximum, minimum
from kesit.core.i18n import _
from kesit.core.units import KN
from kesit.design.check import Check, at_least, at_most
from kesit.design.columns.checks import CrossSection, Member
from kesit.design.columns.shear_checks import ShearDemand
from kesit.materials.confinement import CircularCage, RectangularCage
from kesit.sections.cage import TiedRectangle, most_legs
from kesit.sections.section import Ties
from kesit.sections.shapes import Circle


def confinement_ratio(member: Member, outer_core_area: Num) -> Num:
    """The least Ash/(s·bk), where a circle counts as two legs with bk = D."""
    N = (member.seismic_N_range or member.N_range)[1] * KN
    limited = member.tie_edition.high is not None
    # Limited ductility takes half of the equations as they stand, with no further relief for a low N.
    N = member.area * member.concrete.fck if limited else N
    values = N, member.area, outer_core_area, member.concrete.fck, member.tie_steel.fyk
    ratio = ductile.spiral_ratio(*values) / 2 if isinstance(member.shape, Circle) else ductile.tie_ratio(*values)
    return ductile.LIMITED_CONFINEMENT * ratio if limited else ratio


def greatest_spacings(member: Member, shears: Mapping[str, ShearDemand], pitch_of: Num | None) -> tuple[Num, Num]:
    """In the end zones and in the middle. `pitch_of` is the core's diameter if the ties are a spiral."""
    side, bar = member.sides[0], member.bar_sizes[0]
    anywhere = [limits.greatest_tie_spacing(bar)]
    for shear in shears.values():
        V = [value for value in (shear.Vd, shear.Ve) if value is not None]
        anywhere.append(ts500_shear.greatest_spacing(shear.web.d, V[-1], shear.strength.Vcr) if V else shear.web.d / 2)
    at_ends = [
        member.tie_edition.end_zone_spacing(side, bar),
        *([] if pitch_of is None else [ductile.spiral_pitch(pitch_of)]),
    ]
    return minimum(*at_ends, *anywhere), minimum(ductile.middle_zone_spacing(side), *anywhere)


def _confinement_checks(
    member: Member,
    shears: Mapping[str, ShearDemand],
    ties: Ties,
    spacing: Num,
    cage: RectangularCage | CircularCage,
    step: Step,
) -> Iterator[Check]:
    edition, size = member.tie_edition, ties.diameter
    if isinstance(cage, CircularCage):
        outer_area, widths = math.pi * (cage.diameter + size) ** 2 / 4, {"x": cage.diameter}
        clause, labels = edition.clause("spiral"), {"x": _("Confining ties")}
    else:
        outer_area, widths = (cage.bo + size) * (cage.ho + size), {"x": cage.bo, "y": cage.ho}
        label = _("Confining legs along {side}")
        clause, labels = edition.clause("ties"), {"x": label.format(side="h"), "y": label.format(side="b")}
    outer_area = step("Ack", _("Core area to the outside of the ties"), outer_area, "mm²")
    ratio = step("Ash/(s·bk)", _("Minimum ratio of confining ties"), confinement_ratio(member, outer_area), "", clause)
    for axis, width in widths.items():
        area, needed = shears[axis].web.legs(ties) * cage.tie.area, ratio * spacing * width
        yield at_least(f"confinement_{axis}", labels[axis], edition.rules.confinement, area, needed, "mm²", on="ties")


def spacing_checks(
    member: Member, shears: Mapping[str, ShearDemand], ties: Ties, middle: Num, pitch_of: Num | None
) -> Iterator[Check]:
    rules, spacing, short = member.tie_edition.rules, ties.spacing, bool(member.framing.short_axes)
    at_ends, in_middle = greatest_spacings(member, shears, pitch_of)
    least_size = maximum(ductile.LEAST_TIE, limits.least_tie_diameter(member.bar_sizes[1]))
    ends, closest = rules.end_zone_ties, ductile.LEAST_TIE_SPACING
    yield at_least("tie_size", _("Tie diameter"), ends, ties.diameter, least_size, "mm", on="ties")
    yield at_most("end_spacing", _("Tie spacing in the end zones"), ends, spacing, at_ends, "mm", on="ties")
    yield at_least("least_spacing", _("Minimum tie spacing"), ends, spacing, closest, "mm", on="ties")
    label = _("Tie spacing in the middle")
    yield at_most("middle_spacing", label, rules.middle_ties, middle, in_middle, "mm", on="ties")
    label = _("Tie spacing along a short column")
    throughout = at_most("short_column", label, rules.short_column, middle, at_ends, "mm", on="ties")
    yield throughout if short else throughout.waived(_("the column is not a short one"))


def tie_checks(
    member: Member,
    shears: Mapping[str, ShearDemand],
    ties: Ties,
    middle: Num,
    cage: RectangularCage | CircularCage,
    step: Step,
) -> Iterator[Check]:
    """`middle` is the spacing between the end zones."""
    pitch_of = cage.diameter if isinstance(cage, CircularCage) and cage.spiral else None
    yield from spacing_checks(member, shears, ties, middle, pitch_of)
    spacing = maximum(ties.spacing, middle) if member.framing.short_axes else ties.spacing
    yield from _confinement_checks(member, shears, ties, spacing, cage, step)


def leg_checks(member: CrossSection, layout: TiedRectangle, ties: Ties, cage: RectangularCage) -> Iterator[Check]:
    sides = (("h", ties.legs_along_h, min(layout.bar_counts[:2])), ("b", ties.legs_along_b, min(layout.bar_counts[2:])))
    for side, legs, bars in sides:
        label = _("Legs along {side} that engage a bar").format(side=side)
        yield at_most(f"legs_{side}", label, HELD_BARS, legs, most_legs(bars), "", on="ties")
    between_bars = [*cage.gaps_along_b, *cage.gaps_along_h]
    label, room = _("Maximum spacing of laterally supported bars"), limits.GREATEST_HELD_GAP
    yield at_most("held_gap", label, HELD_BARS, maximum(*between_bars), room, "mm", on="ties")

    # An inner leg lies at its bar, and an outer one passes outside the corner bar.
    between_legs: list[Num] = []
    for face in layout.held:
        gaps = between_bars[len(between_legs) : len(between_legs) + len(face) - 1]
        for end in (0, -1):
            gaps[end] = gaps[end] + (member.bars[face[end]].diameter + ties.diameter) / 2
        between_legs += gaps
    label, rule = _("Maximum spacing of tie legs"), member.edition.rules.end_zone_ties
    room = ductile.greatest_leg_gap(ties.diameter)
    yield at_most("leg_gap", label, rule, maximum(*between_legs), room, "mm", on="ties")
