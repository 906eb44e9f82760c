"""Each floor's centres of mass and of rigidity. In m."""

from typing import NamedTuple

import numpy as np

from kesit.earthquake.floor_masses import Floors
from kesit.frames.static import Analysis


class FloorCentres(NamedTuple):
    """A force through `rigidity` does not turn its floor, if no other floor is loaded. A plane frame has none."""

    z: float
    mass: tuple[float, float] | None
    rigidity: tuple[float, float] | None


def floor_centres(analysis: Analysis, floors: Floors) -> list[FloorCentres]:
    """By reciprocity, the centre of rigidity is the point that stays still when a torque turns the floor."""
    equations, xyz, found = analysis.equations, analysis.structure.xyz, []
    x, y = (floors.displacements(xyz[:, axis]).tolist() for axis in (0, 1))
    for n, torques in enumerate(np.eye(len(floors.nodes))):
        rigidity, nodes = None, floors.nodes[n]
        if analysis.structure.planes == 2 and len(nodes):
            nodal = floors.twisting(1, torques).nodal
            moved = equations.scattered(analysis.solve(equations.gathered(nodal)))
            if (turn := float((nodal * moved).sum())) > 0:
                ux, uy = (float(floors.displacements(moved[:, axis])[n]) for axis in (0, 1))
                rigidity = x[n] - uy / turn, y[n] + ux / turn
        found.append(FloorCentres(float(floors.levels[n + 1]), (x[n], y[n]) if len(nodes) else None, rigidity))
    return found
