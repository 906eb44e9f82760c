"""What a scheme adds to the plan, at its true size."""

from collections.abc import Iterator, Mapping

import numpy as np
import shapely

from kesit.assessment.schemes.strengthened_building import Scheme
from kesit.buildings.plans.drawn import column_outline, strips
from kesit.buildings.plans.edits import line_of
from kesit.buildings.plans.framed import Framed
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.sections.measures import ConcreteJacket, FrpWrap, Measure
from kesit_desktop.plots.plan_overlay import Addition, Paint


def _strip(start: tuple[float, float], end: tuple[float, float], width: float) -> Array:
    corners: Array = strips(np.array([(start, end)]), np.array([width]))[0]
    return corners


def _label(measure: Measure) -> str:
    if isinstance(measure, ConcreteJacket):
        return f"+{show(measure.thickness / 10)} cm"
    return f"{_('FRP')} ×{measure.plies}" if isinstance(measure, FrpWrap) else _("Steel")


def _wrapped_outline(scheme: Scheme, framed: Framed, member: str) -> Array:
    part, wrapped = framed.parts[member], scheme.wrapped[member]
    plan, shape = framed.building.plans[part.plan], scheme.library.sections[wrapped.section].shape
    if part.kind == "beams":
        return _strip(*line_of(plan.beams[part.name]), getattr(shape, "b", 250.0) / 1e3)
    outline = column_outline(plan.columns[part.name], shape)
    if isinstance(wrapped.measure, ConcreteJacket):
        grown = shapely.Polygon(outline).buffer(wrapped.measure.thickness / 1e3, join_style="mitre")
        return np.array(grown.exterior.coords[:-1])
    return outline


def additions(scheme: Scheme, paints: Mapping[str, Paint]) -> Iterator[Addition]:
    """Each has the colour of its member."""
    framed, colours = scheme.assessed.frame.building, {name: paint.colour for name, paint in paints.items()}
    assert framed is not None
    for wall in scheme.walls:
        row = wall.row
        corners = _strip((row.x1, row.y1), (row.x2, row.y2), row.thickness / 1e3)
        text = f"{show(row.thickness / 10)}x{show(wall.length / 10, 0)}"
        yield Addition(wall.name, corners, text, colours.get(wall.name, ""), wall.replaces)
    for member, wrapped in scheme.wrapped.items():
        if member in framed.parts and framed.parts[member].kind != "walls":
            corners = _wrapped_outline(scheme, framed, member)
            is_thin = not isinstance(wrapped.measure, ConcreteJacket)
            yield Addition(member, corners, _label(wrapped.measure), colours.get(member, ""), is_thin=is_thin)
