"""Slow, plain solvers that share no code with Kesit's: Shapely cuts the stress block, and SciPy finds the roots."""

import numpy as np
import shapely
from scipy.optimize import brentq


def ultimate_forces(polygon, bars, areas, fck, fyk, angle, depth):
    """N, Mx and My in N and N·mm by TS 500, with the compressed side towards (sin, cos) of the angle."""
    towards, across = np.array([np.sin(angle), np.cos(angle)]), np.array([np.cos(angle), -np.sin(angle)])
    centre = np.array(polygon.centroid.coords[0])
    top = (np.array(polygon.exterior.coords) @ towards).max()
    edge = top - min(np.clip(1 - 0.006 * fck, 0.7, 0.85) * depth, 1e5)
    block = polygon & shapely.Polygon(
        [v * towards + u * across for u, v in ((-1e5, edge), (1e5, edge), (1e5, top + 1), (-1e5, top + 1))]
    )
    stresses = np.clip(600 * (1 - (top - bars @ towards) / depth), -fyk / 1.15, fyk / 1.15)
    forces = np.append(stresses * areas, 0.85 * fck / 1.5 * block.area)
    places = np.vstack((bars, block.centroid.coords[0] if block.area else centre)) - centre
    return forces.sum(), forces @ places[:, 1], forces @ places[:, 0]


def moment_capacity(polygon, bars, areas, fck, fyk, N, direction):
    """For a contour that encloses the origin."""

    def moments(angle):
        depth = np.exp(
            brentq(
                lambda c: ultimate_forces(polygon, bars, areas, fck, fyk, angle, np.exp(c))[0] - N, -7, 14, xtol=1e-9
            )
        )
        return ultimate_forces(polygon, bars, areas, fck, fyk, angle, depth)[1:]

    def aside(angle):
        Mx, My = moments(angle)
        return My * np.cos(direction) - Mx * np.sin(direction)

    return np.hypot(*moments(brentq(aside, direction - np.pi / 2, direction + np.pi / 2, xtol=1e-8)))


def required_ratio(polygon, bars, fck, fyk, N, Mx, My):
    """With equal bars; never less than 0.2 %."""

    def spare(ratio):
        areas = np.full(len(bars), ratio * polygon.area / len(bars))
        return moment_capacity(polygon, bars, areas, fck, fyk, N, np.arctan2(My, Mx)) - np.hypot(Mx, My)

    return 0.002 if spare(0.002) > 0 else brentq(spare, 0.002, 0.08, xtol=1e-6)
