"""TS 500's limits on a slender column, 7.6.2."""

from collections.abc import Iterator

from kesit.codes.clauses.columns import SECOND_ORDER
from kesit.codes.clauses.slenderness import COLUMN_BUCKLING, SLENDERNESS, STOREY_BUCKLING
from kesit.codes.ts500 import slenderness
from kesit.core.formula import value_of
from kesit.core.i18n import _
from kesit.design.check import Check, at_most
from kesit.design.columns.checks import Member
from kesit.design.columns.framing import AXES
from kesit.design.columns.slender import NEGLIGIBLE


def _axis_checks(member: Member, axis: str) -> Iterator[Check]:
    loads = [(member.slender[axis, False], member.static_N)]
    loads += [(member.slender[axis, True], member.seismic_N_range[1])] if member.seismic_N_range else []
    loads = [(each, N) for each, N in loads if N is not None]
    ratio = max((each.ratio for each, _N in loads), key=value_of)
    critical, N = max(loads, key=lambda load: value_of(load[1]) / value_of(load[0].Nk))
    label = _("Slenderness lk/i about {axis}").format(axis=axis)
    yield at_most(f"slenderness_{axis}", label, SLENDERNESS, ratio, slenderness.GREATEST_SLENDERNESS, "")
    label = _("1.3 Nd against the buckling load about {axis}").format(axis=axis)
    yield at_most(f"buckling_{axis}", label, COLUMN_BUCKLING, slenderness.SAFETY * N, critical.Nk, "kN")
    if swaying := [each for each, _N in loads if each.sum_Nd is not None]:
        storey = max(swaying, key=lambda each: value_of(each.sum_Nd) / max(value_of(each.sum_Nk), 1e-9))
        label = _("Load of the sway storey, about {axis}").format(axis=axis)
        limit = slenderness.GREATEST_STOREY_LOAD * storey.sum_Nk
        yield at_most(f"storey_buckling_{axis}", label, STOREY_BUCKLING, storey.sum_Nd, limit, "kN")
    if not member.framing.second_order and value_of(ratio) > NEGLIGIBLE:
        check = Check(f"second_order_{axis}", _("Second-order moments about {axis}").format(axis=axis), SECOND_ORDER)
        yield check.lacking(_("the column is slender, and the frame's forces are first-order"), ("second_order",))


def slender_checks(member: Member) -> list[Check]:
    if not member.slender:
        check = Check("slenderness", _("Slenderness"), SLENDERNESS)
        return [check.lacking(_("it needs the clear height"), ("clear_height",))]
    return [check for axis in AXES for check in _axis_checks(member, axis)]
