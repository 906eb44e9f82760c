"""The laps of a column's bars, all at one section, in the units of `checks`."""

from collections.abc import Iterator

from kesit.codes import ductile_columns as ductile
from kesit.codes import ts500
from kesit.codes.ts500.columns import anchorage_length
from kesit.core.formula import Num, Step, value_of
from kesit.core.i18n import _
from kesit.design.check import Check, at_most
from kesit.design.columns.checks import Member
from kesit.materials.definitions import Concrete, Steel


def lap_length(bar: Num, concrete: Concrete, steel: Steel) -> Num:
    fctd = ts500.design_strength(ts500.fctk(concrete.fck), concrete.gamma)
    return anchorage_length(bar, ts500.design_strength(steel.fyk, steel.gamma), fctd)


def lap_checks(member: Member, tie_spacing: Num, step: Step) -> Iterator[Check]:
    """`tie_spacing` is that along the laps, and None if the ties are not known."""
    edition, rules, height = member.edition, member.edition.rules, member.lap_height
    ratio = Check("lap_ratio", _("Steel ratio at the laps"), rules.lap_ratio)
    length = Check("lap_length", _("Lap length lb"), rules.lap_length)
    spacing = Check("lap_spacing", _("Tie spacing along the laps"), rules.lap_ties)
    if member.couplers:
        yield from (check.waived(_("the bars are not lapped")) for check in (ratio, length, spacing))
        return
    lapped, greatest = 2 * 100 * member.steel_area / member.area, 100 * ductile.GREATEST_LAPPED_STEEL
    yield at_most(ratio.key, ratio.label, ratio.rule, lapped, greatest, "%", on="bars")
    lb = step("lb", _("Lap length"), lap_length(member.bar_sizes[1], member.concrete, member.steel), "mm", "TS 500 9.1")
    if height is None:
        yield length.lacking(_("it needs the clear height"), ("clear_height",))
    else:
        room = 1000 * height / (1 / edition.lap_share)  # So that a sheet shows a third as / 3
        room = step("lb,max", _("Available lap length"), room, "mm", length.clause)
        yield at_most(length.key, length.label, length.rule, lb, room, "mm", on="bars")
        between = member.lap_height_between
        if between is not None and edition.lap_share * 1000 * between < value_of(lb) <= value_of(room):
            lacks = _("a beam between the floors leaves no clear height long enough for the lap; use couplers")
            yield length._replace(key="lap_between").lacking(lacks, ("couplers",))
    if tie_spacing is not None:
        widest = ductile.lap_spacing(member.sides[0])
        yield at_most(spacing.key, spacing.label, spacing.rule, tie_spacing, widest, "mm", on="ties")
