"""The damage storey by storey: a plan, and a row for every member."""

from collections import Counter
from collections.abc import Sequence

from kesit.assessment.linear.linear_damage import yield_rotation
from kesit.assessment.rated_members import Bend, Chord
from kesit.assessment.schemes.strengthened_building import Scheme
from kesit.assessment.whole.quake_case import WORDS
from kesit.calculations.building_assessment.member_rows import MemberRow
from kesit.calculations.pushover.damage_pictures import shade_of, shaded_plan
from kesit.codes.clauses.assessment import TBDY
from kesit.codes.tbdy2018 import linear_assessment as tbdy
from kesit.core.formula import Num, maximum, where
from kesit.core.i18n import _
from kesit.core.verdicts import verdict_words
from kesit.sections.measures import measure_label
from kesit.sheets.sheet import Column, Part, Sheet

Rows = Sequence[MemberRow]


def zone_words(bend: Bend, rotation: Num, limits: Sequence[Num]) -> Num:
    zones = [_(name) for name in WORDS.zones]
    if bend.spent:
        return zones[-1]
    words: Num = zones[0]
    for limit, zone in zip(limits, zones[1:], strict=True):
        words = where(rotation > limit + 1e-9, zone, words)
    return words


def shear_words(sheet: Sheet, member: MemberRow, V: Num, Vr: Num) -> Num:
    """Never OK, which beside a member's zone would read as its verdict."""
    _passes, fails, out_of_date = verdict_words()
    return where(sheet.edits > 0, out_of_date, fails if member.brittle else where(Vr > V, _("ductile"), fails))


def _write_chords(part: Part, members: Rows) -> dict[MemberRow, Num]:
    """Returns the plastic rotations."""
    rotations: dict[MemberRow, Num] = {}
    moments = Column("My", "kNm", 1), Column("Myj", "kNm", 1), Column("l", "m", 2), Column("EI", "kNm²", 0)
    angles = Column("θk", "", 5), Column("θy", "", 5), Column("θp", "", 5)
    table = part.table(Column(_("Member"), span=2), Column("EKO", "", 2), *moments, *angles, Column("φt", "1/m", 4))
    for member in members:
        if (bend := member.bend) and (chord := bend.chord) and bend.law:
            row = table.row(member.place)
            row.put(member.EKO or 0.0, "solved")
            My, far = row.put(chord.My, "solved"), row.put("–" if chord.My_far is None else chord.My_far, "solved")
            length, EI, turn = (row.put(each, "solved") for each in (chord.length, chord.EI, chord.rotation))
            yielding = row.put(yield_rotation(Chord(turn, My, None if chord.My_far is None else far, length, EI)))
            plastic = rotations[member] = row.put(maximum(tbdy.plastic_rotation(turn, yielding), 0))
            row.put(where(plastic > 0, tbdy.total_curvature(plastic, bend.law.Lp, chord.phi_y), "–"))
    return rotations


def _write_limits(part: Part, members: Rows) -> dict[MemberRow, Sequence[Num]]:
    """Returns the three limits of each member that has them."""
    angles = (Column(f"θ{name}", "", 5) for name in WORDS.limits)
    table = part.table(Column(_("Limits, at the worst hinge"), span=2), Column("N", "kN", 0), *angles, explained=False)
    limits: dict[MemberRow, Sequence[Num]] = {}
    for member in members:
        if (bend := member.bend) and bend.limits is not None:
            row = table.row(member.place)
            row.put(bend.N, "solved")
            limits[member] = [row.put(limit, "solved") for limit in bend.limits.tolist()]
    return limits


def _write_strengths(part: Part, members: Rows) -> dict[MemberRow, Num]:
    sizes = Column("bw", "mm", 0), Column("d", "mm", 0), Column("N", "kN", 0)
    table, strengths = (
        part.table(Column(_("Strength, at the worst shear"), span=2), *sizes, Column("Vr", "kN", 1), explained=False),
        {},
    )
    for member in members:
        if check := member.shear:
            row, section = table.row(member.printed), check.family.section
            row.put(section.bw)
            row.put(section.d)
            live = check.family.knowledge * section.Vr(row.put(check.N, "solved"), "tbdy2018")
            strengths[member] = row.put(live) if abs(live.value - check.Vr) < 1e-6 else row.put(check.Vr, "solved")
    if strengths:
        part.note(_("Each Vr follows its own section, ties and any wrap. The members' working has the formulas."))
    return dict(strengths)


def _write_members(sheet: Sheet, part: Part, members: Rows, storey: int) -> None:
    bending = Column(_("Direction")), Column("θp", "rad", 5), Column("θlim", "rad", 5), Column(_("Damage zone"), span=2)
    shear = Column(f"{_('Direction')}, V"), Column("V", "kN", 1), Column("Vr", "kN", 1), Column(_("Shear"))
    names = Column(_("Member")), Column(_("Storey"))
    table, working = part.table(*names, *bending, *shear, Column(_("Clause")), explained=False), part.part(detail=True)
    rotations = _write_chords(working, members) if members[0].bent_in.ratios else {}
    limits, strengths = _write_limits(working, members), _write_strengths(working, members)
    for member in members:
        row, bend = table.row(member.place), member.bend
        row.put(storey)
        row.put(member.bent_in.label)
        if bend and member in limits:
            rotation = row.put(rotations[member]) if member in rotations else row.put(bend.rotation, "solved")
            row.put(limits[member][member.bent_in.required])
            row.put(zone_words(bend, rotation, limits[member]), "verdict")
        else:
            row.put(bend.rotation if bend else "–", "solved" if bend else None)
            row.put("–")
            row.put(shade_of(WORDS, member.zone).meaning, "verdict")
        if member.shear:
            row.put(member.sheared_in.label)
            V, Vr = row.put(member.shear.V, "solved"), row.put(strengths[member])
            row.put(shear_words(sheet, member, V, Vr), "verdict")
        else:
            for _column in shear:
                row.put("–")
        rule = TBDY.shear if member.brittle else TBDY.joints if member.weak_joint else TBDY.limits
        row.put(rule.reference.partition(",")[0])


def _write_plans(part: Part, shown: Sequence[tuple[Scheme, Rows]], storey: int, title: str) -> None:
    for scheme, members in shown:
        shades = {member.name: member.shade for member in members}
        added = {name: measure_label(each.measure) for name, each in scheme.wrapped.items()}
        added |= {wall.name: _("Added wall") for wall in scheme.walls}
        if shades:
            frame = scheme.assessed.settings.frame
            part.pictures(shaded_plan(scheme.library, frame, storey, shades, f"{title}: {scheme.label}", added))


def write_damage(sheet: Sheet, shown: Sequence[tuple[Scheme, Rows]]) -> None:
    """`shown` ends with the scheme that is judged. Any before it get their plans alone."""
    scheme, members = shown[-1]
    frame, part = scheme.assessed.frame, sheet.part(_("Damage of the members"))
    part.note(
        _(
            "Each member is shown at its worst hinge, in its worst case. θlim is the limit of the required "
            "level; the storey's shares decide how many members may exceed it. A hinge that has lost strength "
            "is in the collapse zone, whatever its rotation. A member whose V reaches Vr, or a column under a "
            "joint that fails, is brittle."
        )
    )
    part.note(_("θlim depends on the direction of bending, so it may differ between like members, even where θp = 0."))
    part.note(_("V is along the axis, and at the step, that comes nearest to Vr; in a wall that may be across it."))
    if scheme.name:
        text = _("Each storey is drawn as it stands, then with the scheme “{name}”. All the tables are the scheme's.")
        part.note(text.format(name=scheme.name))
    if scheme.assessed.cases[0].ratios:
        part.note(
            _(
                "Annex 15A takes the uncracked EI while the analysis is cracked, so a member has a plastic rotation "
                "before it reaches My. Kesit follows the text. For a wall, l is its shear span."
            )
        )
    if not frame.in_space:
        _write_plans(part, shown, 0, _("Damage"))
    for storey in sorted({member.storey for member in members}):
        number = frame.storeys.number(storey)
        title = _("Damage in storey {number}").format(number=number)
        part = sheet.part(title)
        if frame.in_space:
            _write_plans(part, shown, storey, title)
        _write_members(sheet, part, [member for member in members if member.storey == storey], number)


def write_counts(part: Part, shown: Sequence[tuple[Scheme, Rows]]) -> None:
    """How many members of each scheme are in each zone."""
    shades = [*(shade_of(WORDS, zone) for zone in range(len(WORDS.zones))), shade_of(WORDS, None, brittle=True)]
    shades += {row.shade for _scheme, rows in shown for row in rows}.difference(shades)
    names = Column(_("Scheme"), span=2), Column(_("Members"), span=10 - len(shades) - 2)
    zones = (Column(shade.meaning, span=2 if number < 2 else 1) for number, shade in enumerate(shades))
    table = part.table(*names, *zones, explained=False)
    for scheme, rows in shown:
        for label, upright in ((_("Columns and walls"), True), (_("Beams"), False)) if rows else ():
            row, counts = table.row(scheme.label), Counter(each.shade for each in rows if each.is_upright == upright)
            row.put(label)
            for shade in shades:
                row.put(counts[shade])
    part.note(_("Each member counts once, in its worst case, and a brittle one only as brittle."))
