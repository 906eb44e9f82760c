"""The elastic properties of a gross concrete section, in m and kN."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from kesit.sections.geometry import Geometry
from kesit.sections.given import GivenProperties
from kesit.sections.legs import leg_ratio, leg_ratios
from kesit.sections.shapes import Circle, Rectangle, overall_size

POISSON = 0.2
_STRIPS = 400


class Properties(NamedTuple):
    """Ix is ∫y² and resists Mx; Ay is the area that resists the shear along y. `b` and `h` are overall sizes."""

    E: float
    A: float
    Ix: float
    Iy: float
    Ixy: float
    J: float
    Ax: float
    Ay: float
    b: float
    h: float
    leg_ratio: float
    """The longest leg over its thickness; and the same along y, and along x."""
    leg_ratio_y: float
    leg_ratio_x: float
    poisson: float = POISSON
    unit_weight: float = math.nan
    """In kN/m³, if it is not the frame's. Only a steel or general section has one."""
    weight_gain: float = 1.0
    """For a jacket that adds weight and no stiffness."""

    @property
    def G(self) -> float:
        return self.E / (2 * (1 + self.poisson))


def _rectangle_torsion(one: float, other: float) -> float:
    thin, wide = sorted((one, other))
    series = sum(math.tanh(n * math.pi * wide / (2 * thin)) / n**5 for n in range(1, 20, 2))
    return wide * thin**3 / 3 * (1 - 192 / math.pi**5 * thin / wide * series)


def _torsion_constant(geometry: Geometry) -> float:
    """Exact for rectangles and circles. A hollow shape follows Bredt; an open one is unrolled to a rectangle."""
    area, polar, polygon = geometry.region.area, float(np.trace(geometry.region.inertia)), geometry.polygon
    if isinstance(geometry.section.shape, Circle):
        return polar
    half = polygon.length / 2
    if polygon.interiors:
        holes = sum(type(polygon)(ring).area for ring in polygon.interiors)
        return min(4 * (holes + area / 2) ** 2 * area / half**2, polar)
    if (spread := half**2 / 4 - area) < -1e-9 * area:
        return area**4 / (4 * math.pi**2 * polar)  # Saint-Venant's estimate, for shapes rounder than a square
    wide = half / 2 + math.sqrt(max(spread, 0))
    return _rectangle_torsion(wide, area / wide)


def _shear_area(geometry: Geometry, angle: float, inertia: float) -> float:
    """I² / ∫(Q²/b), for shear along y (angle 0) or along x (angle π/2)."""
    region = geometry.region
    if isinstance(geometry.section.shape, Circle):
        return region.area * 0.9
    top, bottom = region.top(np.array([angle, angle + math.pi]))
    levels, step = np.linspace(-bottom, top, _STRIPS + 1, retstep=True)
    above, Q, _across = region.zone(np.full(len(levels), angle))(levels)
    return float(inertia**2 / np.sum(((Q[1:] + Q[:-1]) / 2 * step) ** 2 / -np.diff(above)))


def _of_rectangle(b: float, h: float, E: float) -> Properties:
    A, J = b * h, _rectangle_torsion(b, h)
    Ix, Iy, As = A * h**2 / 12, A * b**2 / 12, A * 5 / 6
    legs = {"leg_ratio": max(h / b, b / h), "leg_ratio_y": h / b, "leg_ratio_x": b / h}
    return Properties(E=E, A=A, Ix=Ix, Iy=Iy, Ixy=0.0, J=J, Ax=As, Ay=As, b=b, h=h, **legs)


def _as_given(given: GivenProperties, width: float, depth: float) -> Properties:
    """It is never taken for a wall."""
    return Properties(
        E=given.E * 1e3,
        A=given.A * 1e-4,
        Ix=given.Ix * 1e-8,
        Iy=given.Iy * 1e-8,
        Ixy=0.0,
        J=given.J * 1e-8,
        Ax=(given.Ax or given.A) * 1e-4,
        Ay=(given.Ay or given.A) * 1e-4,
        b=width / 1e3,
        h=depth / 1e3,
        leg_ratio=1.0,
        leg_ratio_y=1.0,
        leg_ratio_x=1.0,
        poisson=given.poisson,
        unit_weight=given.unit_weight,
    )


def section_properties(geometry: Geometry, Ec: float) -> Properties:
    """`Ec` is in MPa."""
    shape = geometry.section.shape
    if geometry.section.given:
        return _as_given(geometry.section.given, *overall_size(shape))
    if isinstance(shape, Rectangle):
        return _of_rectangle(shape.b / 1e3, shape.h / 1e3, Ec * 1e3)
    (Iy, Ixy), (_same, Ix) = geometry.region.inertia.tolist()
    if abs(Ixy) < 1e-9 * (Ix + Iy):
        Ixy = 0.0
    width, depth = overall_size(shape)
    fourth = (value * 1e-12 for value in (Ix, Iy, Ixy, _torsion_constant(geometry)))
    shear = _shear_area(geometry, math.pi / 2, Iy) * 1e-6, _shear_area(geometry, 0.0, Ix) * 1e-6
    return Properties._make(
        (
            Ec * 1e3,
            geometry.region.area * 1e-6,
            *fourth,
            *shear,
            width / 1e3,
            depth / 1e3,
            leg_ratio(geometry),
            *leg_ratios(geometry),
            POISSON,
            math.nan,
            1.0,
        )
    )


def outline_of(geometry: Geometry) -> shapely.Polygon | None:
    """In m from the centroid. None where the overall sizes tell enough."""
    if isinstance(geometry.section.shape, Rectangle | Circle):
        return None
    return shapely.transform(geometry.polygon, lambda points: (points - geometry.centroid) / 1e3)
