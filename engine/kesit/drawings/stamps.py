"""What a drawing says of the design that it shows."""

from collections.abc import Iterable
from dataclasses import replace

from kesit.core.i18n import _
from kesit.design.building.whole import WholeDesign
from kesit.sheets.drawing import Drawing


def stamp_of(ok: bool | None) -> str:
    """Empty only for a design that passes."""
    if ok is None:
        return _("NOT FOR CONSTRUCTION: the design has checks that were not made")
    return "" if ok else _("NOT FOR CONSTRUCTION: the design fails")


def stamped(drawings: Iterable[Drawing], ok: bool | None) -> list[Drawing]:
    return [replace(drawing, stamp=stamp_of(ok) or drawing.stamp) for drawing in drawings]


def fault_words(design: WholeDesign) -> dict[str, str]:
    """What a plan writes at each member of the frame that fails. A joint is marked at the column under it."""
    members = design.members
    under = (members.get(joint.column) for joint in design.joints.values() if joint.verdict == "fails")
    found = {bar: _("JOINT FAILS") for column in under if column for bar in column.bars_of_frame}
    failing = (each for each in members.values() if each.kind != "joint" and each.verdict == "fails")
    return found | {bar: _("FAILS") for member in failing for bar in member.bars_of_frame}
