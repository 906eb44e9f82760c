"""Elastic stresses in a rectangle with symmetric steel, bent about one axis. The depth and the area are 1.

Steel stays linear, so any symmetric layout acts through two numbers: its transformed area and second moment.
"""

from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array, Flags
from kesit.core.roots import find_roots

_TRACE_OF_STEEL = 1e-12  # Stands for none, so that a load which plain concrete cannot balance gets a huge stress.


class LinearStress(NamedTuple):
    """The stress that concrete would have at a depth y is `top` − `slope`·y."""

    top: Array
    slope: Array
    cracked: Flags


def rectangle_stresses(N: Array, M: Array, area: Array, inertia: Array, tension_share: float) -> LinearStress:
    """For N/(b d) and M/(b d²) ≥ 0. The section cracks once its tension passes `tension_share` of its compression."""
    N, M, area, inertia = np.broadcast_arrays(N, M, np.maximum(area, _TRACE_OF_STEEL), inertia)
    inertia = np.maximum(inertia, _TRACE_OF_STEEL / 100)
    slope = np.array(M / (1 / 12 + inertia))
    top = np.array(N / (1 + area) + slope / 2)
    cracked = (slope - top > tension_share * top) | (N < 0)
    stretched = cracked & (N / area + M / inertia / 2 <= 0)
    slope[stretched] = M[stretched] / inertia[stretched]
    top[stretched] = N[stretched] / area[stretched] + slope[stretched] / 2

    partly = cracked & ~stretched
    N, M, area, inertia = N[partly], M[partly], area[partly], inertia[partly]

    def moment(depth: Array) -> Array:
        return depth * depth * (0.25 - depth / 6) + inertia

    def residual(depth: Array) -> Array:
        return M * (depth * depth / 2 + area * (depth - 0.5)) - N * moment(depth)

    ends = np.zeros_like(N), np.ones_like(N)
    exact = 1e-14 * (M * area + np.abs(N) * inertia)
    depth = find_roots(residual, ends, (residual(ends[0]), residual(ends[1])), exact, width=1e-14)
    slope[partly] = M / moment(depth)
    top[partly] = slope[partly] * depth
    return LinearStress(top, slope, cracked)
