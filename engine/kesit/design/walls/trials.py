"""Would a wall pass with thicker legs or another concrete? The forces stay as they are; given bars are kept."""

from collections.abc import Container
from dataclasses import replace

import shapely

from kesit.core.errors import InputError
from kesit.design.preferences import Preferences
from kesit.design.walls.designed import DesignedWall
from kesit.design.walls.designer import design_wall
from kesit.design.walls.legs import FIT, WallShape, wall_shape
from kesit.design.walls.wall import WallStorey
from kesit.materials.definitions import Concrete
from kesit.sections.outlines import oriented_loops
from kesit.sections.shapes import Polygon, Rectangle, Shape


def thickened(shape: WallShape, thickness: float) -> Shape:
    """Each thinner leg grows to this thickness about its centre line."""
    outline, thin = shape.shape, [leg for leg in shape.legs if leg.thickness < thickness]
    if not thin:
        return outline
    if isinstance(outline, Rectangle):
        return outline.replace(**{"b" if outline.b < outline.h else "h": thickness})
    strips = []
    for leg in thin:
        more = (thickness - leg.thickness) / 2
        at_corner = [any(low - FIT <= end <= high + FIT for low, high in leg.joins) for end in (0.0, leg.length)]
        beyond = [more if joined and len(thin) > 1 else 0.0 for joined in at_corner]
        strips.append(leg.strip((-beyond[0], leg.length + beyond[1]), thickness))
    whole = shapely.union_all([shape.polygon, *strips], grid_size=0.1).simplify(1.0)
    loops = oriented_loops(shapely.get_parts(whole).tolist())
    outer, *holes = (tuple(map(tuple, loop.tolist())) for loop in loops)
    return Polygon(outline=outer, holes=tuple(holes))


def _changed(storey: WallStorey, thickness: float | None, concrete: Concrete | None) -> WallStorey:
    shape = thickened(storey.shape, thickness or 0.0)
    section, axial = storey.section, storey.coupled_axial
    if shape != section.shape:
        section = section.replace(shape=shape, bars=(), ties=None, core=None)
        axial = axial and axial._replace(Ac=axial.Ac + wall_shape(shape).area - storey.shape.area)
    return replace(storey, section=section, concrete=concrete or storey.concrete, coupled_axial=axial)


def tried(
    designed: DesignedWall,
    preferences: Preferences,
    *,
    thickness: float | None = None,
    concrete: Concrete | None = None,
    storeys: Container[str] | None = None,
) -> DesignedWall | None:
    """With the change in the named storeys, or in all. None if its given bars no longer suit it."""
    wall = designed.wall
    changed = [
        _changed(each, thickness, concrete) if storeys is None or each.name in storeys else each
        for each in wall.storeys
    ]
    try:
        return design_wall(replace(wall, storeys=changed), preferences)
    except InputError:
        return None
