"""For a strengthened building: why the existing one failed, and what became of the members that failed."""

from collections.abc import Sequence

from kesit.assessment.performance import COLLAPSE
from kesit.assessment.schemes.strengthened_building import Scheme
from kesit.calculations.building_assessment.member_rows import MemberRow
from kesit.core.i18n import _
from kesit.sheets.sheet import Column, Part, TableRow

_ROWS_IN_SHORT = 30


def _severity(member: MemberRow) -> tuple[int, float]:
    zone = COLLAPSE + 1 if member.brittle or member.weak_joint else member.zone or 0
    return zone, round(max(member.shear_usage, member.bend.usage if member.bend else 0.0), 6)


def _fails(member: MemberRow) -> bool:
    return member.brittle or member.weak_joint or (member.zone or 0) > member.bent_in.required


def _place(scheme: Scheme, name: str) -> object:
    """A new wall cuts the beams, and their pieces are named anew; their place in the plans stays."""
    framed = scheme.assessed.frame.building
    part = framed.parts.get(name) if framed else None
    return (part.storey, part.kind, part.name) if part else name


def _successors(existing: Scheme, scheme: Scheme, rows: Sequence[MemberRow]) -> dict[object, MemberRow]:
    """By place: the worst piece that is left of a member, or else the wall that has taken it in."""
    named = {row.name: row for row in rows}
    walls = (wall for wall in scheme.walls if wall.name in named)
    found = {_place(existing, old): named[wall.name] for wall in walls for old in wall.replaces}
    return found | {_place(scheme, row.name): row for row in sorted(rows, key=_severity)}


def _put_state(row: TableRow, member: MemberRow | None) -> None:
    bend = member.bend if member else None
    limit = float(bend.limits[member.bent_in.required]) if member and bend and bend.limits is not None else None
    for value in (bend.rotation if bend else None, limit, member.shear_usage if member and member.shear else None):
        row.put("–") if value is None else row.put(value, "solved")
    row.put("–" if member is None else _("Brittle joint") if member.weak_joint else member.shade.meaning)


def write_before_after(
    part: Part, existing: Scheme, before: Sequence[MemberRow], scheme: Scheme, after: Sequence[MemberRow]
) -> None:
    failed = sorted(filter(_fails, before), key=_severity, reverse=True)
    if not failed:
        return
    text = _(
        "The existing building has {count} members that are brittle or beyond θlim, the limit of the required level. "
        "The worst come first: on the left as they stand, and on the right with the scheme “{name}”."
    )
    part.note(text.format(count=len(failed), name=scheme.name))
    numbers = Column("θp", "rad", 5), Column("θlim", "rad", 5), Column("V/Vr", "", 2)
    columns = *numbers, Column(_("Before"), span=2), *numbers, Column(_("After"), span=2)
    table = part.table(Column(_("Member"), span=2), *columns, explained=False)
    successors = _successors(existing, scheme, after)
    for number, member in enumerate(failed):
        now = successors.get(_place(existing, member.name))
        taken_in = f" → {now.printed}" if now and now.kind == "wall" and member.kind != "wall" else ""
        row = table.row(member.printed + taken_in, detail=number >= _ROWS_IN_SHORT)
        _put_state(row, member)
        _put_state(row, now)
