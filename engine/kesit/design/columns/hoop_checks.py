"""The ties of a polygonal column: their checks, and the lightest that pass them. In the units of `checks`."""

import math
from collections.abc import Iterator, Mapping
from itertools import product

from kesit.codes import ductile_columns as ductile
from kesit.codes.clauses.columns import HELD_BARS
from kesit.codes.ts500 import columns as limits
from kesit.core.formula import Num, Step, maximum, value_of
from kesit.core.i18n import _
from kesit.design.check import Check, at_least, at_most
from kesit.design.columns.checks import Member
from kesit.design.columns.hoops import Cage, TieSet
from kesit.design.columns.shear import cross_ties
from kesit.design.columns.shear_checks import ShearDemand
from kesit.design.columns.tie_checks import confinement_ratio, greatest_spacings, spacing_checks
from kesit.design.columns.tie_proposals import TieProposal, end_zone_length, shear_needs, sizes_for, tie_sets, why_none
from kesit.sections.bars import bar_area
from kesit.sections.section import Ties


def _outside(member: Member, size: Num) -> Num:
    """From the bars' centres to the ties' centre line."""
    return (member.bar_sizes[1] + size) / 2


def _steel_length(member: Member, tie_set: TieSet, size: Num) -> Num:
    return tie_set.steel_length(_outside(member, size), hooks=2 * maximum(6 * size, 80))


def hoop_length(member: Member, cage: Cage, ties: Ties) -> Num:
    """Of one set, with its cross-ties and 135° hooks."""
    return _steel_length(member, cage.tie_set(*cross_ties(ties)), ties.diameter)


def hoop_checks(
    member: Member, cage: Cage, shears: Mapping[str, ShearDemand], ties: Ties, middle: Num, cover: Num, step: Step
) -> Iterator[Check]:
    """`middle` is the spacing between the end zones, and `cover` the clear cover to the ties."""
    edition, counts, size = member.tie_edition, cross_ties(ties), ties.diameter
    tie_set, outside = cage.tie_set(*counts), value_of(_outside(member, size))
    for axis, side, count in zip("xy", "hb", counts, strict=True):
        label = _("Legs along {side} that engage a bar").format(side=side)
        yield at_most(f"legs_{side}", label, HELD_BARS, 2 + count, 2 + len(cage.cross_ties[axis]), "", on="ties")
    label, room = _("Maximum spacing of laterally supported bars"), limits.GREATEST_HELD_GAP
    yield at_most("held_gap", label, HELD_BARS, tie_set.widest_gap(0.0), room, "mm", on="ties")
    label, room = _("Maximum spacing of tie legs"), ductile.greatest_leg_gap(size)
    yield at_most("leg_gap", label, edition.rules.end_zone_ties, tie_set.widest_gap(outside), room, "mm", on="ties")
    yield from spacing_checks(member, shears, ties, middle, None)

    core = step("Ack", _("Core area to the outside of the ties"), cage.core_area(value_of(cover)), "mm²", solved=True)
    ratio = confinement_ratio(member, core)
    ratio = step("Ash/(s·bk)", _("Minimum ratio of confining ties"), ratio, "", edition.clause("ties"))
    spacing = maximum(ties.spacing, middle) if member.framing.short_axes else ties.spacing
    for axis, side in zip("xy", "hb", strict=True):
        legs, width = tie_set.weakest_cut(axis, outside)
        legs = step(f"n{side}", _("Legs across the weakest cut through the core"), legs, solved=True)
        width = step(f"bk{side}", _("Width of the core at that cut"), width, "mm", solved=True)
        label, area, needed = _("Confining legs along {side}"), legs * bar_area(size), ratio * spacing * width
        rule = edition.rules.confinement
        yield at_least(f"confinement_{axis}", label.format(side=side), rule, area, needed, "mm²", on="ties")


def propose_hoops(member: Member, cage: Cage, shears: Mapping[str, ShearDemand], cover: float) -> TieProposal | str:
    """The lightest, or why none work. `cover` is the clear cover to the bars."""
    ends, middle = map(float, greatest_spacings(member, shears, None))
    middle = middle if member.couplers else min(middle, ductile.lap_spacing(member.sides[0]))
    needs = {axis: shear_needs(shear) for axis, shear in shears.items()}
    height, zone = 1000 * (member.clear_height or 3.0), end_zone_length(member)
    sizes, can_be_held, found = sizes_for(member, cover), False, []
    for size in sizes:
        area, outside = bar_area(size), _outside(member, size)
        ratio = float(confinement_ratio(member, cage.core_area(cover - size)))
        for counts in product(*(range(len(cage.cross_ties[axis]) + 1) for axis in "xy")):
            tie_set = cage.tie_set(*counts)
            too_open = tie_set.widest_gap(outside) > ductile.greatest_leg_gap(size)
            if too_open or tie_set.widest_gap(0.0) > limits.GREATEST_HELD_GAP:
                continue
            can_be_held, at_ends, between = True, [ends], [middle]
            for axis, (end_need, middle_need) in needs.items():
                legs, width = tie_set.weakest_cut(axis, outside)
                at_ends += [legs * area / (ratio * width), tie_set.shear_legs[axis] * area / end_need]
                between.append(tie_set.shear_legs[axis] * area / middle_need)
            spacing, spacing_between = (10 * math.floor(min(each) / 10 + 1e-9) for each in (at_ends, between))
            if min(spacing, spacing_between) >= ductile.LEAST_TIE_SPACING:
                spacing_between = spacing if member.framing.short_axes else spacing_between
                volume = area * _steel_length(member, tie_set, size) * tie_sets(height, zone, spacing, spacing_between)
                found.append((volume, size, counts, spacing, spacing_between))
    if not found:
        return why_none(sizes, can_be_held)
    _volume, size, (about_x, about_y), spacing, spacing_between = min(found)
    ties = Ties(diameter=size, spacing=spacing, legs_along_h=2 + about_x, legs_along_b=2 + about_y)
    return TieProposal(ties, float(spacing_between))
