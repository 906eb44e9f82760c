"""A drawing's units, which are often not the ones that it declares, and whether it is a plan or a section."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.exchange.dxf.drawing import Drawing, Figure, box_of
from kesit.exchange.dxf.files import METRES
from kesit.exchange.dxf.layers import named_role, section_roles
from kesit.exchange.dxf.loops import loops_of

# The least and the greatest size that is believed, in m
_PLAN, _COLUMN, _SECTION, _BAR = (4.0, 400.0), (0.15, 1.5), (0.1, 15.0), (0.005, 0.052)


class Units(NamedTuple):
    """`likely` is the declared unit, unless there is a `doubt`."""

    likely: str
    size: tuple[float, float]
    """In the drawing's units."""
    doubt: str

    def size_in(self, unit: str) -> str:
        return " × ".join(show(float(f"{each * METRES[unit]:.3g}")) for each in self.size) + " m"


def _judged(drawing: Drawing, figures: list[Figure], limits: tuple[float, float], *details: tuple[float, ...]) -> Units:
    """Each detail is a size in the drawing, with the least and the greatest that it can be in m."""
    left, bottom, right, top = box_of(figures)
    size = right - left, top - bottom

    def misfit(unit: str) -> float:
        sizes = [(max(each * METRES[unit], 1e-12), *bounds) for each, *bounds in ((max(size), *limits), *details)]
        return sum(max(math.log(least / each), math.log(each / most), 0.0) for each, least, most in sizes)

    declared = drawing.declared_unit
    if declared and not misfit(declared):
        return Units(declared, size, "")
    found = Units(min(METRES, key=misfit), size, _("The drawing does not declare its units."))
    if declared:
        text = _("The drawing declares {unit}, which gives unlikely sizes: it would be {size} overall.")
        return found._replace(doubt=text.format(unit=declared, size=found.size_in(declared)))
    return found


def _members(drawing: Drawing, *roles: str) -> list[Figure]:
    return drawing.on(layer for layer in drawing.layers if named_role(drawing, layer) in roles)


def plan_units(drawing: Drawing) -> Units:
    sides = [np.ptp(each.points, axis=0).max() for each in _members(drawing, "columns") if len(each.points) > 1]
    details = [(float(np.median(sides)), *_COLUMN)] if sides else []
    return _judged(drawing, _members(drawing, "columns", "beams", "walls") or list(drawing.figures), _PLAN, *details)


def section_units(drawing: Drawing) -> Units:
    figures = drawing.on(layer for layer, role in section_roles(drawing).items() if role != "unused")
    diameters = [each.diameter for each in figures if each.diameter]
    details = [(float(np.median(diameters)), *_BAR)] if len(diameters) >= 4 else []
    return _judged(drawing, figures or list(drawing.figures), _SECTION, *details)


def is_section(drawing: Drawing) -> bool:
    """It has one outline round nearly all of it, and few objects or no layers of a plan's."""
    figures = drawing.on(layer for layer, role in section_roles(drawing).items() if role != "unused")
    columns = _members(drawing, "columns", "walls")
    if len([each for each in figures if not each.diameter]) > 300 or (columns and _members(drawing, "beams")):
        return False
    left, bottom, right, top = box_of(figures)
    loops = loops_of(figures, 1e-3 * max(right - left, top - bottom))[0]
    if not loops or sum(bool(each.closed and not each.diameter) for each in columns) > 3:
        return False
    inside = shapely.intersects([each.shape for each in figures], loops[0].area.buffer(loops[0].area.length * 1e-3))
    return bool(inside.mean() > 0.6) and len([each for each in loops if not each.diameter]) <= 12
