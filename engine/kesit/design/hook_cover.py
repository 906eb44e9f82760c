"""The cover is checked to the hoops, but a cross-tie hooks round its hoop (TBDY 7.2.8.2), and so has less."""

from collections.abc import Iterable, Iterator

from kesit.codes.ts500.columns import LEAST_COVER
from kesit.core.formula import value_of
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.design.beams.designed import DesignedBeam
from kesit.design.columns.designed_column import DesignedColumn
from kesit.design.columns.stages import Checked
from kesit.design.member import DesignedMember
from kesit.design.preferences import Preferences
from kesit.design.walls.designed import DesignedStorey

ROOM_FOR_HOOKS = Preferences(cover=30.0)
"""What a new design starts with: hooks of φ10 then keep the least cover."""


def _cross_tie(member: DesignedMember | Checked) -> float:
    """Its diameter in mm, or zero if there is none."""
    match member:
        case DesignedColumn(row=row) if row:
            return _cross_tie(row)
        case Checked() if ties := member.built.section.ties:
            has_any = member.member.outline or max(ties.legs_along_b, ties.legs_along_h) > 2
            return ties.diameter if has_any else 0.0
        case DesignedBeam() if member.detail.ties.legs > 2:
            return member.detail.ties.diameter
        case DesignedStorey():
            return max(member.reinforced.horizontal.tie_diameter, member.reinforced.horizontal.cross_tie_diameter)
    return 0.0


def hook_cover_warnings(members: Iterable[DesignedMember | Checked]) -> Iterator[str]:
    thin = {
        member.name: cover
        for member in members
        for check in member.checks
        if check.key == "cover" and (cover := value_of(check.demand) - _cross_tie(member)) < LEAST_COVER - 1e-6
    }
    if thin:
        text = _(
            "The cover is checked to the hoops. Over the cross-ties' hooks it can be as little as {cover} mm, where "
            "TS 500 asks {least} mm. Increase the cover of these: {names}."
        )
        yield text.format(cover=show(min(thin.values()), 0), least=show(LEAST_COVER), names=some_names(thin, 5))
