"""The sheet's tables of joints, each in its worst case, and of a scheme's measures."""

from collections.abc import Callable
from itertools import groupby

from kesit.assessment.schemes.strengthened_building import Scheme
from kesit.assessment.whole.assessed_building import AssessedBuilding
from kesit.assessment.whole.existing_joints import joint_strength
from kesit.calculations.shared.digest import digest
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.sections.jackets import Quantities
from kesit.sections.measures import ConcreteJacket, FrpWrap, measure_label
from kesit.sheets.sheet import Column, Sheet

Printed = Callable[[str], str]


def write_joints(sheet: Sheet, found: AssessedBuilding, printed: Printed) -> None:
    if not found.joints:
        return
    part, names = sheet.part(f"{_('Joints')} (TBDY 15.5.2.5)"), found.frame.structure.member_names
    sizes = Column("bj", "mm", 0), Column("h", "mm", 0), Column("fcm", "MPa", 1)
    forces = (Column(symbol, "kN", 0) for symbol in ("T", "Vkol", "Ve", "Vmax"))
    table = part.table(
        Column(_("Column")), Column(_("Direction"), span=2), *sizes, *forces, Column(_("Verdict"), span=2)
    )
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
        amounts = Column(_("FRP wrap"), "m²", 1), Column(_("Steel"), "kg", 0), Column(_("Concrete"), "m³", 2)
        table = part.table(Column(_("Measure"), span=3), *amounts, Column(_("Members"), span=6), explained=False)
        for members in groups.values():
            measure, total = scheme.wrapped[members[0]].measure, sum(map(scheme.quantities_of, members), Quantities())
            size = f", nf = {measure.plies}" if isinstance(measure, FrpWrap) else ""
            size = f", {measure.thickness:g} mm" if isinstance(measure, ConcreteJacket) else size
            row = table.row(measure_label(measure) + size)
            for value in (total.frp, total.steel, total.concrete, some_names(map(printed, members), len(members))):
                row.put(value)
        if scheme.walls:
            row, total = table.row(_("Added walls")), sum((wall.quantities for wall in scheme.walls), Quantities())
            names = [printed(wall.name) for wall in scheme.walls]
            for value in (total.frp, total.steel, total.concrete, some_names(names, len(names))):
                row.put(value)
    for measure in {type(each.measure): each.measure for each in scheme.wrapped.values()}.values():
        own = [key for key in type(measure).model_fields if key != "plies"]
        own = [key for key in own if key != "thickness" or isinstance(measure, FrpWrap)]
        product = part.part(measure_label(measure), detail=True)
        product.inputs(measure, *own)
        materials = f"; {measure.concrete}, {measure.steel}" if isinstance(measure, ConcreteJacket) else ""
        part.note(f"{measure_label(measure)}: {digest(product)}{materials}")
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
        *columns, Column(_("Bars in each boundary element"), span=2), Column(_("Web bars"), span=2), explained=False
    )
    for _number, storeys in groupby(scheme.walls, lambda wall: wall.number):
        wall, *above = storeys
        row, given = table.row(" … ".join(printed(each.name) for each in (wall, *above[-1:]))), wall.row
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
        length, diameter, _spacing, _depth, count = (row.put(value) for value in values)
        fcm, V = row.put(wall.fcm), row.put(wall.shear(scheme.assessed), "solved")
        row.put(sheet.judged(row.put(wall.friction(count, diameter, fcm, length)) >= V), "verdict")
