"""TS 500's materials, and the strength of sections by fibres."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import ConvexHull

CRUSHING, ES = 0.003, 200_000


def area_of(diameter):
    return math.pi * diameter**2 / 4


class Materials(NamedTuple):
    fck: float
    fyk: float

    @property
    def fcd(self):
        return self.fck / 1.5

    @property
    def fctd(self):
        return 0.35 * math.sqrt(self.fck) / 1.5

    @property
    def fyd(self):
        return self.fyk / 1.15

    @property
    def k1(self):
        return min(max(0.85 - 0.006 * (self.fck - 25), 0.70), 0.85)

    def lb(self, bar, top=False):
        return max(0.12 * bar * self.fyd / self.fctd, 20 * bar) * (1.4 if top else 1)

    def Vcr(self, bw, d, stress=0.0):
        """TS 500 (8.1). The axial stress is positive in compression."""
        return 0.65 * self.fctd * bw * d * max(1 + (0.07 if stress > 0 else 0.3) * stress, 0)


def beam_moment(materials, bars, bw, flange=0.0, hf=0.0):
    """`bars` are (depth below the compressed face, area), and `flange` is the width of both overhangs."""

    def forces(c):
        a, stress = materials.k1 * c, 0.85 * materials.fcd
        concrete = [(stress * bw * a, a / 2), (stress * flange * min(a, hf), min(a, hf) / 2)]
        stresses = (min(max(ES * CRUSHING * (c - depth) / c, -materials.fyd), materials.fyd) for depth, _area in bars)
        return concrete + [(fs * area, depth) for fs, (depth, area) in zip(stresses, bars, strict=True)]

    low, high = 0.0, max(depth for depth, _area in bars)
    while high - low > 1e-4:
        c = (low + high) / 2
        low, high = (low, c) if sum(force for force, _depth in forces(c)) > 0 else (c, high)
    return -sum(force * depth for force, depth in forces(high))


def _fibres(polygon, count=14):
    """Cells of a grid that also has a line through every corner: their centres, areas and sides."""
    corners = np.array(polygon.exterior.coords)
    lines = []
    for values in corners.T:
        even = np.linspace(values.min(), values.max(), count + 1)
        lines.append(np.unique(np.round([*even, *(values if len(corners) < 30 else ())], 3)))
    (x0, y0), (x1, y1) = np.meshgrid(lines[0][:-1], lines[1][:-1]), np.meshgrid(lines[0][1:], lines[1][1:])
    cells = shapely.intersection(shapely.box(x0, y0, x1, y1).ravel(), polygon)
    solid = shapely.area(cells) > 1e-3
    sides = np.column_stack(((x1 - x0).ravel(), (y1 - y0).ravel()))
    return shapely.get_coordinates(shapely.centroid(cells[solid])), shapely.area(cells[solid]), sides[solid]


class Surface:
    """The N-Mx-My surface, as the hull of states of failure. Mx compresses the +y face, and My the +x face."""

    def __init__(self, polygon, bars, materials):
        centre, bars = np.array(polygon.centroid.coords[0]), np.array(bars)
        cells, areas, sides = _fibres(polygon)
        cells, places, corners = cells - centre, bars[:, :2] - centre, np.array(polygon.exterior.coords) - centre
        shares = np.concatenate((np.geomspace(0.002, 0.08, 12), np.linspace(0.1, 1, 25), (1.1, 1.25, 1.5, 2, 4, 1e3)))
        points = []
        for angle in np.linspace(0, 2 * math.pi, 48, endpoint=False):
            towards = np.array([math.cos(angle), math.sin(angle)]) / np.ptp(corners, axis=0)
            towards /= np.hypot(*towards)
            top = (corners @ towards).max()
            c = shares[:, None] * np.ptp(corners @ towards)
            cell_depth = np.hypot(*(sides * towards).T)
            covered = np.clip((materials.k1 * c - (top - cells @ towards)) / cell_depth + 0.5, 0, 1)
            concrete = 0.85 * materials.fcd * areas * covered
            strains = CRUSHING * (1 - (top - places @ towards) / c)
            steel = np.clip(ES * strains, -materials.fyd, materials.fyd) * area_of(bars[:, 2])
            # What is covered of a cell lies towards the compressed face.
            shift = (concrete * (1 - covered)) @ (sides**2 * towards / cell_depth[:, None]) / 2
            My, Mx = (concrete @ cells + shift + steel @ places).T
            points.append(np.column_stack((concrete.sum(axis=1) + steel.sum(axis=1), Mx, My)))
        points = np.concatenate(points)
        scale = np.abs(points).max(axis=0)
        self.planes = ConvexHull(points / scale, qhull_options="QJ").equations / [*scale, 1]

    def utilisation(self, N, Mx, My):
        """M over Mr, at the same N and in the same direction."""
        N, Mx, My = (np.ravel(each)[:, None] for each in np.broadcast_arrays(N, Mx, My))
        room = -self.planes[:, 3] - N * self.planes[:, 0]
        used = (Mx * self.planes[:, 1] + My * self.planes[:, 2]) / np.maximum(room, 1e-12)
        return used.max(axis=1)

    def Mr(self, N, towards):
        """With the compression towards this (x, y)."""
        return 1 / self.utilisation(N, towards[1], towards[0])


surface_of = cache(Surface)
