"""A section from a drawing: its largest outline, the holes in it, and small circles as bars. In mm."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import shapely

from kesit.buildings.plans.segments import XY, point_of
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.exchange.dxf.drawing import Account, Drawing, Note, box_of
from kesit.exchange.dxf.files import METRES, too_large
from kesit.exchange.dxf.layers import SectionRole
from kesit.exchange.dxf.loops import Loop, loops_of
from kesit.sections.bars import MAX_BARS, Points
from kesit.sections.section import Section
from kesit.sections.shapes import MAX_VERTICES, Circle, Polygon, Rectangle, Shape

_GAP = 1.0
_THICKEST_BAR = 52.0
_MOST_FIGURES = 2 * MAX_BARS + MAX_VERTICES


@dataclass(frozen=True)
class DrawnSection:
    section: Section
    notes: Sequence[Note]


def _centre(area: shapely.Polygon) -> XY:
    left, bottom, right, top = area.bounds
    return (left + right) / 2, (bottom + top) / 2


def shape_about(area: shapely.Polygon, centre: XY) -> Polygon:
    """With as many of its vertices as a section may have."""
    tolerance = area.length * 1e-6
    for _attempt in range(12):
        if shapely.get_num_coordinates(area) > MAX_VERTICES:
            area, tolerance = shapely.get_parts(area.simplify(tolerance))[0], 2 * tolerance
    rings = shapely.get_rings(shapely.normalize(area))
    loops = [((shapely.get_coordinates(ring)[:-1] - centre).round(2) + 0.0).tolist() for ring in rings]
    return Polygon(outline=loops[0], holes=loops[1:])


def _shape(outline: Loop, holes: Sequence[shapely.Polygon]) -> Shape:
    left, bottom, right, top = outline.area.bounds
    if not holes and outline.diameter:
        return Circle(diameter=round(outline.diameter, 1))
    if not holes and outline.area.area > (1 - 1e-6) * (right - left) * (top - bottom):
        return Rectangle(b=round(right - left, 2), h=round(top - bottom, 2))
    return shape_about(shapely.Polygon(outline.area.exterior, [each.exterior for each in holes]), _centre(outline.area))


def _bars(circles: Sequence[Loop], outline: Loop, account: Account) -> list[Loop]:
    """Of circles about one centre, such as a bar and its hatch, the largest."""
    found: dict[tuple[int, int], Loop] = {}
    for circle in circles:
        x, y = _centre(circle.area)
        if not shapely.contains_xy(outline.area, x, y):
            account.leave_out(N_("Bars outside the outline"), circle.layer, (x, y))
        elif any((round(x) + i, round(y) + j) in found for i in (-1, 0, 1) for j in (-1, 0, 1)):
            account.add("not_needed", N_("Objects drawn twice, or within a member"), circle.layer)
        else:
            found[round(x), round(y)] = circle
            account.add("read", N_("Bars, with the diameters of their circles"), circle.layer)
    return list(found.values())


def _holes(loops: Sequence[Loop], outline: Loop, bars: Sequence[Loop], account: Account) -> list[shapely.Polygon]:
    holes: list[shapely.Polygon] = []
    steel = shapely.STRtree([bar.area for bar in bars])
    for layer, area, _diameter in loops:
        if any(
            abs(each.area - area.area) < 0.01 * area.area and each.hausdorff_distance(area) < 2 * _GAP
            for each in (outline.area, *holes)
        ):
            account.add("not_needed", N_("Objects drawn twice, or within a member"), layer)
        elif not outline.area.contains_properly(area):
            account.leave_out(N_("Outlines that are not within the largest one"), layer, point_of(area))
        elif len(steel.query(area, "dwithin", _GAP)):
            account.leave_out(
                N_("Outlines around bars, taken for ties. Enter the ties yourself"), layer, point_of(area)
            )
        elif any(each.intersects(area) for each in holes):
            account.leave_out(N_("Outlines that touch a hole or lie in it"), layer, point_of(area))
        elif len(holes) >= MAX_VERTICES // 3:
            raise too_large()
        else:
            holes.append(area)
            account.add("read", N_("Holes"), layer)
    return holes


def _groups(bars: Sequence[Loop], centre: XY) -> list[Points]:
    by_diameter: dict[float, list[XY]] = {}
    for bar in bars:
        x, y = _centre(bar.area)
        place = round(x - centre[0], 1) + 0.0, round(y - centre[1], 1) + 0.0
        by_diameter.setdefault(round(bar.diameter, 1), []).append(place)
    return [Points(diameter=diameter, at=sorted(at)) for diameter, at in sorted(by_diameter.items(), reverse=True)]


def section_from(
    drawing: Drawing, unit: str, roles: Mapping[str, SectionRole], *, concrete: str, steel: str
) -> DrawnSection:
    """The middle of the outline's box comes to the origin. Raises InputError if there is no outline."""
    drawing = drawing.scaled(1e3 * METRES[unit], box_of(drawing.figures)[:2])
    account, unused = Account(drawing), [layer for layer in drawing.layers if roles[layer] == "unused"]
    for layer in unused:
        account.add("not_needed", N_("Objects on layers that are not used"), layer, len(drawing.layers[layer]))
    figures = drawing.on(layer for layer in drawing.layers if layer not in unused)
    if len(figures) > _MOST_FIGURES:
        raise too_large()
    loops, rest = loops_of(figures, _GAP)
    circles, areas = [], []
    for loop in loops:
        if 0 < loop.diameter <= _THICKEST_BAR and roles[loop.layer] != "concrete":
            circles.append(loop)
        elif roles[loop.layer] == "bars":
            account.leave_out(
                N_("Objects on a layer of bars that are not circles of a bar's size"), loop.layer, point_of(loop.area)
            )
        else:
            areas.append(loop)
    if not areas:
        raise InputError(_("no closed outline was found. Check the units and the layers, and close gaps over 1 mm"))
    for figure in rest:
        account.leave_out(
            N_("Points, and lines that close no outline or cross themselves"), figure.layer, figure.centre
        )
    outline = areas[0]
    account.add("read", N_("Outline"), outline.layer)
    bars = _bars(circles, outline, account)
    shape = _shape(outline, _holes(areas[1:], outline, bars, account))
    if isinstance(shape, Polygon):
        curves = [each for each in figures if each.curved and not 0 < each.diameter <= _THICKEST_BAR]
        account.add("approximated", N_("Curves, as short straight lines"), count=len(curves))
    account.add("not_needed", N_("Texts"), count=len(drawing.captions))
    groups = _groups(bars, _centre(outline.area))
    return DrawnSection(Section(shape=shape, concrete=concrete, steel=steel, bars=groups), account.notes())
