"""The strong-column rule at a column's joints, in the units of `checks`."""

from collections.abc import Iterator

from kesit.codes import ductile_columns as ductile
from kesit.core.formula import Num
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


_SKEW_LABELS = {
    "top": N_("Strong column along a skew beam, top"),
    "bottom": N_("Strong column along a skew beam, bottom"),
}


def _measured(check: Check, member: Member, Mr: Num, joint: Joint) -> Check:
    key, label, rule = check.key, check.label, check.rule
    if joint.exempt:
        low_axial = ductile.EXEMPT_AXIAL_SHARE * member.area * member.concrete.fck / KN
        assert member.seismic_N_range is not None
        return at_most(key, f"{label}: {_('exempt, as N is low')}", rule, member.seismic_N_range[1], low_axial, "kN")
    demand, strength = ductile.STRONG_COLUMN * joint.beams, Mr + joint.other_Mr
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


def _unless_tolerated(check: Check, why: str | None) -> Check:
    return check._replace(outcome="not_applicable", remark=why) if why else check


def joint_checks(member: Member) -> Iterator[Check]:
    """A foot on the foundation has no check, nor has one in a table that names no column under it."""
    framing, rule = member.framing, member.edition.rules.strong_column
    if member.edition.high:
        yield Check("strong_column", _(rule.title), rule).waived(_("the frames are of limited ductility"))
        return
    links = {"top": framing.top, "bottom": framing.bottom}
    beams_at = {"top": framing.top.beams if framing.top else dict.fromkeys(AXES)} if framing.has_top else {}
    beams_at["between"] = framing.between
    if framing.bottom and (framing.bottom.other or framing.bottom.alone or framing.bottom.on_wall or framing.planted):
        beams_at["bottom"] = framing.bottom.beams
    for axis in AXES:
        for place, beams in beams_at.items():
            if axis not in beams:
                continue
            check = Check(f"strong_column_{axis}_{place}", _(_LABELS[place]).format(axis=axis), rule)
            joint: Joint | None = getattr(member.axes[axis], place)
            if joint is not None and member.axes[axis].Mr is not None:
                check = _measured(check, member, member.axes[axis].Mr, joint)
                yield _unless_tolerated(check, member.tolerated.get((axis, place)))
            elif (link := links.get(place)) and link.on_wall:
                yield check.waived(_("the joint is on a wall, which is exempt across its plane and far stronger in it"))
            elif place == "top" and framing.roof:
                yield check.waived(_("no column stands above"))
            else:
                yield _unmeasured(check, member, axis, beams[axis])
    for place, skew in member.skew.items():
        check = _measured(
            Check(f"strong_column_skew_{place}", _(_SKEW_LABELS[place]), rule), member, skew.Mr, skew.joint
        )
        yield _unless_tolerated(check, member.tolerated.get(("skew", place)))
