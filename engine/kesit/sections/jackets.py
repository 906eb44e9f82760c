"""Where a wrap or a jacket lies round its section, and how much material it takes."""

import math
from dataclasses import dataclass

import numpy as np

from kesit.core.errors import InputError, inside
from kesit.core.i18n import _
from kesit.sections.bars import Perimeter, Ring, bar_area
from kesit.sections.cage import check_ties
from kesit.sections.geometry import Geometry, checked_geometry, lay_out
from kesit.sections.measures import MEASURE_FIELDS, ConcreteJacket, FrpWrap, SteelJacket
from kesit.sections.section import Section, Ties
from kesit.sections.shapes import Circle, Rectangle, Shape, TShape, overall_size

_STEEL_DENSITY = 7.85e-6  # kg/mm³
_HOOKS = 2 * 10  # Tie diameters, at the two ends of a hoop or a cross-tie


def wrapped_size(shape: Shape) -> tuple[float, float]:
    """Along x and y. A T beam is wrapped round its web, through the slab."""
    return (shape.web, shape.h) if isinstance(shape, TShape) else overall_size(shape)


def check_measure(section: Section) -> None:
    """Raise for what cannot be built. What the code asks beyond that is judged by its clauses."""
    used = [name for name in MEASURE_FIELDS if getattr(section, name)]
    if len(used) > 1:
        raise InputError(_("a section takes one wrap or jacket, not two"), used[1])
    if used and section.given:
        raise InputError(_("a steel or general section takes no wrap or jacket"), used[0])
    if section.frp:
        with inside("frp"):
            section.frp.check()
            if not isinstance(section.shape, Circle) and 2 * section.frp.corner_radius > min(
                wrapped_size(section.shape)
            ):
                raise InputError(_("must be at most half the shorter side"), "corner_radius")
    if section.steel_jacket and not isinstance(section.shape, Rectangle):
        raise InputError(_("only a rectangle takes a steel jacket"), "steel_jacket")


def outer_section(shape: Shape, jacket: ConcreteJacket) -> Section:
    """The whole section as if it were all new, with the new bars and ties alone."""
    grown, sizes = 2 * jacket.thickness, {"diameter": jacket.diameter, "to_centre": jacket.to_centre}
    bars: Perimeter | Ring
    if isinstance(shape, Rectangle):
        shape = Rectangle(b=shape.b + grown, h=shape.h + grown)
        bars = Perimeter(along_b=jacket.along_b, along_h=jacket.along_h, **sizes)
    elif isinstance(shape, Circle):
        shape = Circle(diameter=shape.diameter + grown)
        bars = Ring(count=2 * (jacket.along_b + jacket.along_h) - 4, **sizes)
    else:
        raise InputError(_("only a rectangle or a circle takes a concrete jacket"))
    legs = {"legs_along_b": jacket.legs_along_b, "legs_along_h": jacket.legs_along_h}
    ties = Ties(diameter=jacket.tie_diameter, spacing=jacket.tie_spacing, **({} if isinstance(bars, Ring) else legs))
    return Section(shape=shape, concrete=jacket.concrete, steel=jacket.steel, bars=(bars,), ties=ties)


def outer_geometry(shape: Shape, jacket: ConcreteJacket) -> Geometry:
    """Checked. An error names the jacket's own field."""
    if jacket.to_centre + jacket.diameter / 2 > jacket.thickness:
        raise InputError(_("the new bars do not fit in the jacket"), "to_centre")
    section = outer_section(shape, jacket)
    try:
        geometry = checked_geometry(section)
        check_ties(geometry)
    except InputError as error:
        field = f"tie_{error.field[1]}" if error.field[0] == "ties" else "diameter"
        raise InputError(error.reason, field) from None
    return geometry


@dataclass(frozen=True)
class Quantities:
    """In m² of single ply, kg and m³. Dowels, bolts, laps of new bars and waste are left out."""

    frp: float = 0.0
    steel: float = 0.0
    concrete: float = 0.0

    def __add__(self, other: "Quantities") -> "Quantities":
        return Quantities(self.frp + other.frp, self.steel + other.steel, self.concrete + other.concrete)


def _frp_area(shape: Shape, frp: FrpWrap, length: float) -> float:
    """The plies are wound in one piece, with one overlap."""
    b, h = wrapped_size(shape)
    girth = math.pi * b if isinstance(shape, Circle) else 2 * (b + h) - (8 - 2 * math.pi) * frp.corner_radius
    return (frp.plies * girth + frp.overlap) * frp.covered_share * length


def _jacket_steel(shape: Shape, jacket: SteelJacket, length: float) -> float:
    angles = 4 * jacket.angle_thickness * (2 * jacket.angle_leg - jacket.angle_thickness)
    battens = 2 * sum(overall_size(shape)) * jacket.batten_thickness * jacket.batten_width / jacket.batten_spacing
    return (angles + battens) * length


def _new_steel(outer: Geometry, jacket: ConcreteJacket, length: float) -> float:
    cover = jacket.to_centre - (jacket.diameter + jacket.tie_diameter) / 2
    b, h = (side - 2 * cover for side in overall_size(outer.section.shape))
    if isinstance(outer.section.shape, Circle):
        run, pieces = math.pi * b, 1.0
    else:
        run, pieces = jacket.legs_along_b * b + jacket.legs_along_h * h, jacket.legs_along_b + jacket.legs_along_h - 3
    ties = (run + pieces * _HOOKS * jacket.tie_diameter) * bar_area(jacket.tie_diameter) / jacket.tie_spacing
    return (float(outer.bar_areas.sum()) + ties) * length


def quantities(section: Section, length: float) -> Quantities:
    """What the section's measure takes over a length in m."""
    shape, measure, mm = section.shape, section.measure, 1e3 * length
    if isinstance(measure, FrpWrap):
        return Quantities(frp=_frp_area(shape, measure, mm) / 1e6)
    if isinstance(measure, SteelJacket):
        return Quantities(steel=_jacket_steel(shape, measure, mm) * _STEEL_DENSITY)
    if measure is None:
        return Quantities()
    outer = lay_out(outer_section(shape, measure))
    inner = math.prod(overall_size(shape)) * (np.pi / 4 if isinstance(shape, Circle) else 1)
    return Quantities(
        steel=_new_steel(outer, measure, mm) * _STEEL_DENSITY, concrete=(outer.region.area - inner) * mm / 1e9
    )
