"""The lines of force diagrams and deformed shapes in space, for the window and the sheet."""

from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array
from kesit.frames.layout import Layout
from kesit.frames.response import FORCES, MX, MY, VX, VY, Response

UNITS = {"N": "kN", "V": "kN", "Vx": "kN", "Vy": "kN", "T": "kNm", "M": "kNm", "Mx": "kNm", "My": "kNm"}


class Diagram(NamedTuple):
    """For each of a response's stations: its place, its value, and the unit vector along which that is drawn."""

    places: Array
    values: Array
    towards: Array


def force_names(plane: bool) -> tuple[str, ...]:
    return ("N", "V", "M") if plane else FORCES


def force_values(response: Response, forces: Array, members: object, name: str) -> Array:
    """One force from rows of all six. V and M are those in the plane of a plane frame."""
    if name in FORCES:
        return forces[..., FORCES.index(name)]
    along_y, along_x = (VY, VX) if name == "V" else (MX, MY)
    skew = response.structure.skew[members]  # type: ignore[call-overload]
    return np.cos(skew) * forces[..., along_y] - np.sin(skew) * forces[..., along_x]


def station_places(response: Response) -> Array:
    structure, stations = response.structure, response.stations
    return (
        structure.xyz[structure.ends[stations.member, 0]] + structure.direction[stations.member] * stations.s[:, None]
    )


def diagram(response: Response, name: str) -> Diagram:
    """Moments are drawn on the side that they stretch."""
    structure, stations = response.structure, response.stations
    axes = structure.bending_axes if structure.frame.plane else structure.section_axes
    towards = axes[stations.member, 2 if name in ("Vx", "My") else 1] * (-1 if name.startswith("M") else 1)
    return Diagram(station_places(response), force_values(response, stations.forces, stations.member, name), towards)


def diagram_size(layout: Layout) -> float:
    """The length in m at which the greatest value is drawn."""
    return 0.25 * float(np.median(layout.length))


def deflection_size(layout: Layout) -> float:
    return max(0.05 * float(np.ptp(layout.xyz, axis=0).max()), 0.15 * float(np.median(layout.length)))
