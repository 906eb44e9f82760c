"""A column's shear demands and their checks, in the units of `checks`."""

from collections.abc import Iterator
from dataclasses import dataclass

from kesit.codes import ductile_columns as ductile
from kesit.codes.clauses.columns import SHEAR
from kesit.codes.ts500 import shear as ts500_shear
from kesit.core.formula import Num, Step, maximum, minimum, value_of
from kesit.core.i18n import _
from kesit.core.units import FULLY_USED, KN
from kesit.design.check import Check, at_least, at_most
from kesit.design.columns.checks import SHEAR_OF, CrossSection, Member, no_earthquake
from kesit.design.columns.framing import AXES
from kesit.design.columns.shear import ShearStrength, Web, shear_strength, web_of
from kesit.sections.section import Ties


@dataclass(frozen=True)
class ShearDemand:
    web: Web
    strength: ShearStrength
    Vd: Num
    Ve: Num


def _end_moment(member: Member, axis: str, top: bool) -> Num:
    """The beams limit it where they hinge first."""
    forces = member.axes[axis]
    joint = forces.top if top else forces.bottom
    if axis in member.framing.short_axes:  # A short column hinges itself, whatever its floors' beams do.
        return forces.Mp
    if top and forces.free_top:
        return 0.0
    if joint is None or joint.end_moments is None or not value_of(joint.end_moments[0]) > 0:
        return forces.Mp
    if value_of(ductile.STRONG_COLUMN * joint.beams) > value_of(forces.Mr + joint.other_Mr):
        return forces.Mp
    skew = member.skew.get("top" if top else "bottom")
    if skew and ductile.STRONG_COLUMN * skew.joint.beams > skew.Mr + skew.joint.other_Mr:
        return forces.Mp
    return minimum(ductile.column_share(ductile.HARDENING * joint.beams, *joint.end_moments), forces.Mp)


def webs_of(section: CrossSection) -> dict[str, Web]:
    """By axis. Empty for a shape whose web is not known."""
    return {axis: web for axis in AXES if (web := web_of(section.shape, section.bars, axis, section.outline))}


def shear_demand(member: Member, web: Web, step: Step) -> ShearDemand:
    axis, forces, edition = web.axis, member.axes[web.axis], member.edition
    mark, Ve, clause = SHEAR_OF[axis][1], None, edition.clause("capacity_shear")
    strength = shear_strength(
        member.tie_edition, web, member.area, member.concrete, member.tie_steel, member.N_range[0], mark, step
    )
    if edition.high and axis not in member.framing.short_axes:
        if forces.amplified_shear is not None and not member.is_wall:
            Ve = maximum(forces.amplified_shear, forces.Vd)
            Ve = step(f"Ve{mark}", _("Gravity shear plus D times the seismic shear"), Ve, "kN", clause)
    elif forces.Mp is not None and forces.clear_height is not None and not member.is_wall:
        clause = member.tie_edition.clause("capacity_shear")
        top = step(f"Mü{axis}", _("Moment at the top"), _end_moment(member, axis, top=True), "kNm", clause)
        bottom = step(f"Ma{axis}", _("Moment at the bottom"), _end_moment(member, axis, top=False), "kNm", clause)
        Ve = ductile.capacity_shear(top, bottom, forces.clear_height)
        Ve = Ve if forces.amplified_shear is None else minimum(Ve, forces.amplified_shear)
        Ve = step(f"Ve{mark}", _("Capacity shear"), Ve if forces.Vd is None else maximum(Ve, forces.Vd), "kN", clause)
    return ShearDemand(web, strength, forces.Vd, Ve)


def _given_demand(check: Check, member: Member) -> Check:
    """The check, or what its demand lacks."""
    if check.demand is not None:
        return check
    if check.rule is SHEAR:
        return check.lacking(_("the forces have no shear"), ("forces",))
    if member.seismic_N_range is None:
        return check.lacking(no_earthquake(), ("cases",))
    if member.edition.high and member.clear_height:
        lacks = _("limited ductility needs D, and the shears of the earthquake's own cases in both directions")
        return check.lacking(lacks, ("overstrength",))
    return check.lacking(_("it needs the clear height"), ("clear_height",))


def shear_checks(member: Member, shear: ShearDemand, ties: Ties, leg_area: Num, middle_spacing: Num) -> Iterator[Check]:
    """Those that depend on the ties."""
    web, strength, name = shear.web, shear.strength, SHEAR_OF[shear.web.axis]
    Asw, capacity = web.legs(ties) * leg_area, member.edition.rules.capacity_shear
    at_ends, in_middle = (ts500_shear.Vw(Asw, s, strength.fywd, web.d) / KN for s in (ties.spacing, middle_spacing))
    middle_Vc = strength.end_zone_Vc if member.framing.short_axes else strength.Vc
    for key, label, rule, demand, limit in (
        ("design", _("Design shear {V}"), SHEAR, shear.Vd, strength.Vc + minimum(at_ends, in_middle)),
        ("end", _("Capacity shear {V}, end zone"), capacity, shear.Ve, strength.end_zone_Vc + at_ends),
        ("middle", _("Capacity shear {V}, middle"), capacity, shear.Ve, middle_Vc + in_middle),
    ):
        check = at_most(f"{name}_{key}", label.format(V=name), rule, demand, limit, "kN", on="ties")
        yield _given_demand(check, member)
    label, least = _("Minimum ties for {V}").format(V=name), Asw / maximum(ties.spacing, middle_spacing)
    yield at_least(f"{name}_least", label, SHEAR, least, strength.least_ties, "mm²/mm", on="ties")


def shear_limit_checks(member: Member, shear: ShearDemand) -> Iterator[Check]:
    """Those that no ties can mend."""
    axis, strength, rules = shear.web.axis, shear.strength, member.edition.rules
    name, forces = SHEAR_OF[axis], member.axes[axis]
    for key, label, rule, demand, limit in (
        ("crushing", _("Web crushing under {V}"), SHEAR, shear.Vd, strength.limit),
        ("limit", _("Capacity shear {V}, upper limit"), rules.capacity_shear, shear.Ve, strength.seismic_limit),
    ):
        yield _given_demand(at_most(f"{name}_{key}", label.format(V=name), rule, demand, limit, "kN"), member)
    by_capacity = not member.edition.high or axis in member.framing.short_axes
    if by_capacity and shear.Ve is not None and forces.code_Mp is not None:
        label = _("Mp about {axis}, against 1.4 Mr").format(axis=axis)
        check = at_least(f"probable_moment_{axis}", label, rules.probable_moment, forces.Mp, forces.code_Mp, "kNm")
        low = value_of(forces.Mp) * FULLY_USED < value_of(forces.code_Mp)
        yield check.lacking(_("the chosen method gives less than 1.4 Mr"), ("method",)) if low else check
