"""The sheet's tables of members, joints and measures, each in its worst case."""

from collections.abc import Callable
from itertools import groupby

from kesit.assessment.linear.linear_damage import yield_rotation
from kesit.assessment.rated_members import Bend, Chord
from kesit.assessment.schemes.strengthened_building import Scheme
from kesit.assessment.whole.assessed_building import AssessedBuilding
from kesit.assessment.whole.existing_joints import joint_strength
from kesit.assessment.whole.quake_case import WORDS
from kesit.codes.tbdy2018 import linear_assessment as tbdy
from kesit.core.formula import Num, maximum, where
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.sections.jackets import Quantities
from kesit.sections.measures import ConcreteJacket, FrpWrap, measure_label
from kesit.sheets.sheet import Column, Sheet

Printed = Callable[[str], str]


def _write_chords(sheet: Sheet, found: AssessedBuilding, printed: Printed) -> dict[int, Num]:
    """Returns each member's plastic rotation."""
    part, rotations = sheet.part(_("Rotations of the members' ends")), {}
    moments = Column("My", "kNm", 1), Column("Myj", "kNm", 1), Column("l", "m", 2), Column("EI", "kNm²", 0)
    angles = Column("θk", "", 5), Column("θy", "", 5), Column("θp", "", 5)
    table = part.table(Column(_("Member"), span=2), Column("EKO", "", 2), *moments, *angles, Column("φt", "1/m", 4))
    for member, (_case, rated) in found.most_bent.items():
        if (bend := rated.bend) and (chord := bend.chord) and bend.law:
            row = table.row(f"{printed(rated.name)} {bend.place}")
            row.put(rated.EKO or 0.0, "solved")
            My, far = row.put(chord.My, "solved"), row.put("–" if chord.My_far is None else chord.My_far, "solved")
            length, EI, turn = (row.put(each, "solved") for each in (chord.length, chord.EI, chord.rotation))
            yielding = row.put(yield_rotation(Chord(turn, My, None if chord.My_far is None else far, length, EI)))
            rotations[member] = row.put(maximum(tbdy.plastic_rotation(turn, yielding), 0))
            row.put(
                where(rotations[member] > 0, tbdy.total_curvature(rotations[member], bend.law.Lp, chord.phi_y), "–")
            )
    part.note(
        _(
            "Annex 15A takes the uncracked EI while the analysis is cracked, so a member has a plastic rotation "
            "before it reaches My. Kesit follows the text. For a wall, l is its shear span."
        )
    )
    return rotations


def _zone(bend: Bend, rotation: Num, limits: list[Num]) -> Num:
    zones = [_(name) for name in WORDS.zones]
    if bend.spent:
        return zones[-1]
    words: Num = zones[0]
    for limit, zone in zip(limits, zones[1:], strict=True):
        words = where(rotation > limit + 1e-9, zone, words)
    return words


def write_damage(sheet: Sheet, found: AssessedBuilding, printed: Printed) -> None:
    rotations = _write_chords(sheet, found, printed) if found.cases[0].ratios else {}
    part, names = sheet.part(_("Damage")), (Column(_("Member"), span=2), Column(_("Case"), span=2))
    angles = (Column(f"θ{name}", "", 5) for name in ("p", *WORDS.limits))
    table = part.table(*names, Column("N", "kN", 0), *angles, Column(_("Zone"), span=3), explained=False)
    for member, (case, rated) in found.most_bent.items():
        if (bend := rated.bend) and bend.limits is not None:
            row = table.row(f"{printed(rated.name)} {bend.place}")
            row.put(case.label)
            row.put(bend.N, "solved")
            rotation = row.put(rotations[member]) if member in rotations else row.put(bend.rotation, "solved")
            row.put(_zone(bend, rotation, [row.put(limit, "solved") for limit in bend.limits.tolist()]))
    part.note(_("A hinge that has lost strength is in the collapse zone, whatever its rotation."))


def write_shears(sheet: Sheet, found: AssessedBuilding, printed: Printed) -> None:
    sizes = Column("bw", "mm", 0), Column("d", "mm", 0), Column("N", "kN", 0)
    forces = Column("V", "kN", 1), Column("Vr", "kN", 1), Column("V/Vr", "", 2)
    table = sheet.part(f"{_('Shear')} (TBDY 15.5.2.2)").table(
        Column(_("Member"), span=2), Column(_("Case"), span=2), *sizes, *forces, Column(_("Verdict"), span=2)
    )
    for case, rated in found.most_sheared.values():
        if check := rated.shear:
            row, section = table.row(printed(rated.name)), check.family.section
            for value in (case.label, section.bw, section.d):
                row.put(value)
            N, V = row.put(check.N, "solved"), row.put(check.V, "solved")
            live = check.family.knowledge * section.Vr(N, "tbdy2018")
            Vr = row.put(live) if abs(live.value - check.Vr) < 1e-6 else row.put(check.Vr, "solved")
            row.put(sheet.judged(row.put(V / Vr) < 1), "verdict")


def write_joints(sheet: Sheet, found: AssessedBuilding, printed: Printed) -> None:
    if not found.joints:
        return
    part, names = sheet.part(f"{_('Joints')} (TBDY 15.5.2.5)"), found.frame.structure.member_names
    sizes = Column("bj", "mm", 0), Column("h", "mm", 0), Column("fcm", "MPa", 1)
    forces = (Column(symbol, "kN", 0) for symbol in ("T", "Vkol", "Ve", "Vmax"))
    table = part.table(Column(_("Column")), Column(_("Case"), span=2), *sizes, *forces, Column(_("Verdict"), span=2))
    for case, joint in found.joints.values():
        row, side = table.row(printed(names[joint.side.column])), joint.side
        row.put(case.label)
        bj, h, fcm = (row.put(value) for value in (side.bj, side.h, side.fcm))
        Ve = row.put(row.put(joint.bars, "solved") - row.put(joint.column, "solved"))
        row.put(sheet.judged(Ve <= row.put(joint_strength(side.factor, side.confined, bj, h, fcm))), "verdict")
    part.note(_("The joint at each column's top. T is the force of the beams' bars, 1.25 fym (As1 + As2) at yield."))


def write_measures(sheet: Sheet, scheme: Scheme, printed: Printed) -> None:
    part, groups = sheet.part(f"{_('Scheme')}: {scheme.name}" if scheme.wrapped else ""), dict[str, list[str]]()
    for member, each in scheme.wrapped.items():
        groups.setdefault(each.section, []).append(member)
    if groups:
        amounts = Column(_("FRP"), "m²", 1), Column(_("Steel"), "kg", 0), Column(_("Concrete"), "m³", 2)
        table = part.table(Column(_("Measure"), span=3), *amounts, Column(_("Members"), span=6), explained=False)
        for members in groups.values():
            measure, total = scheme.wrapped[members[0]].measure, sum(map(scheme.quantities_of, members), Quantities())
            size = f", nf = {measure.plies}" if isinstance(measure, FrpWrap) else ""
            size = f", {measure.thickness:g} mm" if isinstance(measure, ConcreteJacket) else size
            row = table.row(measure_label(measure) + size)
            for value in (total.frp, total.steel, total.concrete, some_names(map(printed, members), len(members))):
                row.put(value)
    for measure in {type(each.measure): each.measure for each in scheme.wrapped.values()}.values():
        own = [key for key in type(measure).model_fields if key != "plies"]
        own = [key for key in own if key != "thickness" or isinstance(measure, FrpWrap)]
        product = part.part(measure_label(measure))
        product.inputs(measure, *own)
        if isinstance(measure, ConcreteJacket):
            product.step("", _("Materials"), f"{measure.concrete}, {measure.steel}")
    if scheme.walls:
        _write_walls(sheet, scheme, printed)


def _write_walls(sheet: Sheet, scheme: Scheme, printed: Printed) -> None:
    part = sheet.part(f"{_('Added walls')}: {scheme.name} (TBDY 15.10.5)")
    columns = (
        Column(_("Structural wall"), span=2),
        Column("X, Y", "m", span=3),
        Column(_("Materials"), span=2),
        Column("bw", "mm", 0),
    )
    table = part.table(
        *columns, Column(_("Bars in each end zone"), span=2), Column(_("Web bars"), span=2), explained=False
    )
    for _number, storeys in groupby(scheme.walls, lambda wall: wall.number):
        wall = next(storeys)
        row, given = table.row(printed(wall.name)), wall.row
        row.put(f"({show(given.x1)}; {show(given.y1)}) – ({show(given.x2)}; {show(given.y2)})")
        row.put(f"{given.concrete}, {given.steel}")
        row.put(given.thickness)
        row.put(f"{given.end_bars}φ{given.end_diameter:g}")
        row.put(f"φ{given.web_diameter:g}/{given.web_spacing:g}")
    sizes = (
        Column("lw", "mm", 0),
        Column("φd", "mm", 0),
        Column("sd", "mm", 0),
        Column("ld", "mm", 0),
        Column("n", "", 0),
    )
    forces = Column("fcm", "MPa", 1), Column("V", "kN", 0), Column("Vr", "kN", 0)
    table = part.table(Column(_("Dowels"), span=2), *sizes, *forces, Column(_("Verdict"), span=2))
    for wall in scheme.walls:
        row, given = table.row(printed(wall.name)), wall.row
        values = wall.length, given.dowel_diameter, given.dowel_spacing, given.dowel_depth, wall.dowels_in_floor
        _length, diameter, _spacing, _depth, count = (row.put(value) for value in values)
        fcm, V = row.put(wall.fcm), row.put(wall.shear(scheme.assessed), "solved")
        row.put(sheet.judged(row.put(wall.friction(count, diameter, fcm)) >= V), "verdict")
