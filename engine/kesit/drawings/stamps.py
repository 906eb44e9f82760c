"""What a drawing says of the design that it shows."""

from collections.abc import Iterable
from dataclasses import replace

from kesit.core.i18n import _
from kesit.sheets.drawing import Drawing


def stamp_of(ok: bool | None) -> str:
    """Empty only for a design that passes."""
    if ok is None:
        return _("NOT FOR CONSTRUCTION: the design has checks that were not made")
    return "" if ok else _("NOT FOR CONSTRUCTION: the design fails")


def stamped(drawings: Iterable[Drawing], ok: bool | None) -> list[Drawing]:
    return [replace(drawing, stamp=stamp_of(ok) or drawing.stamp) for drawing in drawings]
