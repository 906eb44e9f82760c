"""The strong-column rule at a column's joints, in the units of `checks`."""

from collections.abc import Iterator

from kesit.codes import ductile_columns as ductile
from kesit.core.i18n import N_, _
from kesit.core.names import some_names
from kesit.core.units import KN
from kesit.design.check import Check, at_most
from kesit.design.columns.checks import Joint, Member, no_earthquake
from kesit.design.columns.framing import AXES

_LABELS = {
    "top": N_("Strong column about {axis}, top"),
    "between": N_("Strong column about {axis}, between the floors"),
    "bottom": N_("Strong column about {axis}, bottom"),
}


def _measured(check: Check, member: Member, axis: str, joint: Joint) -> Check:
    key, label, rule = check.key, check.label, check.rule
    if joint.exempt:
        low_axial = ductile.EXEMPT_AXIAL_SHARE * member.area * member.concrete.fck / KN
        assert member.seismic_N_range is not None
        return at_most(key, f"{label}: {_('exempt, as N is low')}", rule, member.seismic_N_range[1], low_axial, "kN")
    demand, strength = ductile.STRONG_COLUMN * joint.beams, member.axes[axis].Mr + joint.other_Mr
    return at_most(key, label, rule, demand, strength, "kNm", on="neighbour" if joint.other_proposed else "bars")


def _unmeasured(check: Check, member: Member, axis: str, beams: float | None) -> Check:
    framing = member.framing
    if beams == 0:
        return check.waived(_("no beam bends the column this way"))
    if member.seismic_N_range is None:
        return check.lacking(no_earthquake(), ("cases",))
    if beams is None and axis == framing.across:
        return check.lacking(_("the beams across the plane frame are not known"), ("columns",))
    if beams is None and framing.unknown_beams:
        lacks = _("the bars of these beam sections are placeholders, or are not given: {names}")
        field = ("sections", framing.unknown_beams[0], "bars")
        return check.lacking(lacks.format(names=some_names(framing.unknown_beams)), field)
    if beams is None:
        return check.lacking(_("it needs the beams' capacities and the column above, or “Roof” set"), ("columns",))
    return check.lacking(_("the other column at the joint is not given, or was not designed"), ("columns",))


def joint_checks(member: Member) -> Iterator[Check]:
    """A foot on the foundation has no check, nor has one in a table that names no column under it."""
    framing, rule = member.framing, member.edition.rules.strong_column
    beams_at = {"top": framing.top.beams if framing.top else dict.fromkeys(AXES)} if framing.has_top else {}
    beams_at["between"] = framing.between
    if framing.bottom and (framing.bottom.other or framing.bottom.alone or framing.planted):
        beams_at["bottom"] = framing.bottom.beams
    for axis in AXES:
        for place, beams in beams_at.items():
            if axis not in beams:
                continue
            check = Check(f"strong_column_{axis}_{place}", _(_LABELS[place]).format(axis=axis), rule)
            joint: Joint | None = getattr(member.axes[axis], place)
            if joint is not None and member.axes[axis].Mr is not None:
                yield _measured(check, member, axis, joint)
            elif place == "top" and framing.roof:
                yield check.waived(_("no column stands above"))
            else:
                yield _unmeasured(check, member, axis, beams[axis])
