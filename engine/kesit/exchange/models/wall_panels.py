"""Wall panels as legs that run from floor to floor, and as lintels over the openings between those.

A lintel is a beam with the panel's modifier F11. A plane wall without columns bends across its plane by M22.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

import numpy as np

from kesit.buildings.plans.segments import Segment
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.i18n import N_, _
from kesit.core.progress import cancellable
from kesit.exchange.models.account import Account
from kesit.exchange.models.shapes import drawn
from kesit.exchange.models.shared_terms import DOUBLES
from kesit.exchange.models.source import SAME, XYZ, Area, Bar, Factors, Plate, Source, local_axes
from kesit.sections.shapes import Rectangle

_THINNEST, _THICKEST = 0.03, 3.0  # m
_LEAST_STIFF = 0.01  # A panel with a smaller modifier is meant to carry nothing.
_MOST_CELLS = 200_000


class WallLeg(NamedTuple):
    """`weight` and `mass` are those of the whole leg, in kN."""

    label: str
    line: Segment
    thickness: float
    bottom: float
    top: float
    plate: Plate
    weight: float
    mass: float

    def edge(self, z: float) -> tuple[XYZ, XYZ]:
        return (*self.line.start, z), (*self.line.end, z)


@dataclass
class Walls:
    """`loose` are the weights and masses of the panels that are neither, each with its place."""

    legs: list[WallLeg] = field(default_factory=list)
    lintels: list[Bar] = field(default_factory=list)
    loose: list[tuple[XYZ, float, float]] = field(default_factory=list)


def is_wall(area: Area) -> bool:
    plate = area.plate
    stiff = plate and _THINNEST <= plate.thickness <= _THICKEST and plate.axial >= _LEAST_STIFF
    return area.is_upright and (area.opening or bool(stiff))


def _trace(panel: Area) -> Segment:
    ends = max(combinations(sorted({corner[:2] for corner in panel.corners}), 2), key=lambda pair: math.dist(*pair))
    return Segment(*ends)


def _by_plane(panels: Sequence[Area]) -> list[tuple[Segment, list[Area]]]:
    """The longest panel of each plane gives its line."""
    planes: list[tuple[Segment, list[Area]]] = []
    normals = np.zeros((len(panels), 3))
    for trace, panel in cancellable(
        sorted(((_trace(each), each) for each in panels), key=lambda each: -each[0].length)
    ):
        aside = np.abs(normals[: len(planes)] @ np.array([(*end, 1.0) for end in trace]).T).max(axis=1, initial=0.0)
        if len(matches := np.flatnonzero(aside <= SAME)):
            planes[matches[0]][1].append(panel)
        else:
            (x, y), (u, v) = trace.start, trace.direction
            normals[len(planes)] = -v, u, v * x - u * y
            planes.append((trace, [panel]))
    return planes


def _distinct(values: Sequence[float], gap: float) -> Array:
    kept: list[float] = []
    for value in sorted(values):
        kept += [value] * (not kept or value - kept[-1] > gap)
    return np.array(kept)


class _Elevation:
    """The panels of one plane, cut into cells at all their edges. Each cell knows its panel, or holds -1."""

    def __init__(self, line: Segment, panels: list[Area], levels: Sequence[float], account: Account) -> None:
        self._line, self._panels = line, sorted(panels, key=lambda panel: panel.opening)
        corners = [np.array([(line.along((x, y)), z) for x, y, z in each.corners]) for each in self._panels]
        boxes = np.array([(*each.min(axis=0), *each.max(axis=0)) for each in corners])
        self.s = _distinct(boxes[:, ::2].ravel().tolist(), 2 * SAME)
        self.z = _distinct([*boxes[:, 1::2].ravel().tolist(), *levels], 0.0)
        if len(self.s) * len(self.z) > _MOST_CELLS:
            raise InputError(_("the wall {name} has too many panels").format(name=panels[0].name))
        self.owner = np.full((len(self.s) - 1, len(self.z) - 1), -1)
        self._per_area = np.zeros((*self.owner.shape, 2))
        """Each cell's weight and mass, of all the panels that cover it."""
        for number, (panel, (s0, z0, s1, z1)) in enumerate(zip(self._panels, boxes, strict=True)):
            across = slice(*(np.abs(self.s - each).argmin() for each in (s0, s1)))
            cells, fullness = (across, slice(*np.searchsorted(self.z, (z0, z1)))), panel.size / ((s1 - s0) * (z1 - z0))
            if fullness < 0.98:
                account.approximated(
                    N_("Wall panels that are not rectangular are replaced by their bounding rectangles"), panel.name
                )
            elif not panel.opening and (self.owner[cells] >= 0).any():
                account.left_out(DOUBLES, panel.name)
            self.owner[cells] = -1 if panel.opening else number
            if panel.plate:
                self._per_area[cells] += fullness * panel.plate.weight, fullness * panel.plate.mass

    def place(self, edge: int, z: float) -> XYZ:
        x, y = self._line.at(float(self.s[edge]))
        return round(x, 6), round(y, 6), z

    def main_panel(self, strips: range, rows: range) -> Area:
        """That of the tallest cell in the first strip."""
        return self._panels[self.owner[strips[0], max(rows, key=lambda row: self.z[row + 1] - self.z[row])]]

    def weights(self, strips: range, rows: range) -> tuple[float, float]:
        cells = self._per_area[np.ix_(strips, rows)]
        weight, mass = np.einsum("s,z,szk->k", np.diff(self.s)[strips], np.diff(self.z)[rows], cells)
        return float(weight), float(mass)


def _runs(keys: Sequence[object]) -> Iterator[range]:
    """Of the neighbours that are equal, and not empty."""
    for key, group in groupby(range(len(keys)), keys.__getitem__):
        if key:
            numbers = list(group)
            yield range(numbers[0], numbers[-1] + 1)


def _take_legs(elevation: _Elevation, bottom: float, top: float) -> Iterator[WallLeg]:
    """What is solid from one level to the next."""
    rows = range(*np.searchsorted(elevation.z, (bottom, top)))
    solid = [bool((strip >= 0).all()) for strip in elevation.owner[:, rows]]
    for strips in _runs([full and elevation.main_panel(range(n, n + 1), rows).plate for n, full in enumerate(solid)]):
        panel = elevation.main_panel(strips, rows)
        assert panel.plate is not None
        line = Segment(elevation.place(strips.start, 0)[:2], elevation.place(strips.stop, 0)[:2])
        thickness = panel.plate.thickness
        if line.length < thickness:  # A stub is a leg across its wall.
            across = Segment(line.middle, (line.middle[0] - line.direction[1], line.middle[1] + line.direction[0]))
            half = thickness / 2 + 1e-5
            line, thickness = Segment(across.at(-half), across.at(half)), max(line.length, _THINNEST)
        yield WallLeg(panel.label, line, thickness, bottom, top, panel.plate, *elevation.weights(strips, rows))
    elevation.owner[np.flatnonzero(solid)[:, None], rows] = -1


def _lintel(elevation: _Elevation, cells: Sequence[tuple[int, range]], level: float) -> Bar:
    """It is as deep as its shallowest part, and weighs as all of it does."""
    strip, rows = min(cells, key=lambda each: elevation.z[each[1].stop] - elevation.z[each[1].start])
    panel, depth = elevation.main_panel(range(strip, strip + 1), rows), elevation.z[rows.stop] - elevation.z[rows.start]
    plate, i, j = panel.plate, elevation.place(cells[0][0], level), elevation.place(cells[-1][0] + 1, level)
    assert plate is not None
    shape = Rectangle(b=round(1e3 * plate.thickness, 1), h=round(1e3 * float(depth), 1))
    totals = np.sum([elevation.weights(range(n, n + 1), own) for n, own in cells], axis=0) / (
        math.dist(i, j) * shape.b * shape.h / 1e6
    )
    material, shear = plate.material, plate.shear
    weight, mass = (
        float(total / unit) if unit else 0.0
        for total, unit in zip(totals, (material.weight, material.mass), strict=True)
    )
    return Bar(
        name=panel.name,
        label=panel.label,
        i=i,
        j=j,
        profile=drawn(f"{plate.name} {shape.b:g}x{shape.h:g}", 0, material, shape),
        axes=local_axes(i, j, 0.0),
        factors=Factors(Ay=shear, Ax=shear, J=shear, Iy=plate.across, Ix=plate.across, mass=mass, weight=weight),
        of_wall=True,
    )


def _take_rest(elevation: _Elevation, floors: Sequence[float], walls: Walls, account: Account) -> None:
    """What touches a floor is a lintel there."""
    at_floors: dict[float, dict[int, range]] = {}
    for strip, column in enumerate(elevation.owner):
        for rows in _runs((column >= 0).tolist()):
            low, high = float(elevation.z[rows.start]), float(elevation.z[rows.stop])
            touched = [z for z in floors if low <= z <= high and strip not in at_floors.get(z, ())]
            if touched:
                at_floors.setdefault(touched[-1], {})[strip] = rows
                continue
            middle = Segment(elevation.place(strip, 0)[:2], elevation.place(strip + 1, 0)[:2]).middle
            weight, mass = elevation.weights(range(strip, strip + 1), rows)
            walls.loose.append(((*middle, (low + high) / 2), weight, mass))
            text = N_("The stiffness of wall panels that reach no floor. Their weight is kept")
            account.left_out(text, elevation.main_panel(range(strip, strip + 1), rows).name, weight)
    for level, own in at_floors.items():
        for strips in _runs([strip in own for strip in range(len(elevation.owner))]):
            walls.lintels.append(_lintel(elevation, [(strip, own[strip]) for strip in strips], level))
            account.approximated(
                N_("Wall panels above and below openings are beams at the floor"), walls.lintels[-1].name
            )


def walls_of(source: Source, account: Account) -> Walls:
    walls, storeys = Walls(), [z for _name, z in source.storeys]
    footings = [joint.at for joint in source.joints if "uz" in joint.held and joint.at[2] not in storeys]
    for line, panels in _by_plane([area for area in source.areas if is_wall(area)]):
        lowest = min(z for panel in panels for *_xy, z in panel.corners)
        on_footing = any(z == lowest and abs(line.left((x, y))) <= SAME for x, y, z in footings)
        levels = sorted({*storeys, *[lowest] * on_footing})
        elevation = _Elevation(line, panels, levels, account)
        for bottom, top in pairwise(levels):
            walls.legs += _take_legs(elevation, bottom, top)
        _take_rest(elevation, storeys[1:], walls, account)
    return walls
