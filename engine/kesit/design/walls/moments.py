"""The design moments of each storey of a wall; TBDY 7.6.6.1 and 7.6.6.2. In kN and kNm.

A moment is a vector in plan that points to the compressed side, so it can be followed through sections that are turned.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kesit.codes.tbdy2018.walls import design_moment
from kesit.core.formula import Array, Indices
from kesit.core.units import TO_FILE_UNITS
from kesit.design.sections.strength import design_materials
from kesit.design.walls.heights import Level, levels_of
from kesit.design.walls.legs import Leg
from kesit.design.walls.wall import BOTTOM, TOP, Wall, WallLoads, WallStorey
from kesit.frames.response import MX, MY, N
from kesit.sections.ultimate import UltimateMaterials

_ACROSS = 0.05  # A beam whose cosine with a leg is below this does not bend the wall along that leg.


@dataclass(frozen=True, eq=False, kw_only=True)
class Loaded:
    """A storey in its place, with the forces that it is designed for.

    `moments` are by combination and station, along the section's longest leg and across it.
    """

    wall: Wall
    number: int
    level: Level
    loads: WallLoads
    analysed: Array
    moments: Array
    top_moments: Array
    """By combination, at the wall's top."""

    @property
    def storey(self) -> WallStorey:
        return self.wall.storeys[self.number]

    @cached_property
    def materials(self) -> UltimateMaterials:
        return design_materials(self.storey.concrete, self.storey.steel, deduct_bars=False)

    @property
    def has_envelopes(self) -> bool:
        return self.wall.rules.high_ductility and self.level.stretch.is_slender

    @cached_property
    def _bending(self) -> tuple[Array, Indices]:
        """A moment that the envelope turns round is also checked as it was analysed."""
        axial, basis = self.loads.total[..., N], _basis(self.storey)
        turned = (self.moments * self.analysed < 0).any(axis=-1)
        moments = np.vstack((self.moments.reshape(-1, 2), self.analysed[turned])) @ basis
        rows = np.concatenate((np.repeat(np.arange(len(axial)), axial.shape[1]), np.nonzero(turned)[0]))
        return np.column_stack((np.append(axial, axial[turned]), moments[:, ::-1])) * TO_FILE_UNITS, rows

    @property
    def bending_loads(self) -> Array:
        """Rows of N, Mx and My, in N and N·mm."""
        return self._bending[0]

    def name_of(self, bending_row: int) -> str:
        return self.loads.names[self._bending[1][bending_row]]

    @cached_property
    def own_axial(self) -> float:
        """Ndm."""
        return float(max(self.seismic_axial(BOTTOM).max(), self.seismic_axial(TOP).max()))

    @cached_property
    def tension(self) -> float:
        """The greatest; zero if there is none."""
        return max(-float(self.loads.total[..., N].min()), 0.0)

    def seismic_axial(self, end: int) -> Array:
        """Under the combinations with earthquake, or under all if there are none."""
        axial = self.loads.total[:, end, N]
        return axial[self.loads.seismic] if self.loads.seismic.any() else axial

    def beam_sum(self, leg: Leg) -> float:
        """Mri + Mrj of the beams at its top, along a leg and in the worse sense."""
        forwards = backwards = 0.0
        for beam in self.storey.beams or ():
            if abs(cosine := float(leg.along @ beam.away)) > _ACROSS:
                forwards += abs(cosine) * (beam.sagging if cosine > 0 else beam.hogging)
                backwards += abs(cosine) * (beam.hogging if cosine > 0 else beam.sagging)
        return max(forwards, backwards)


def _basis(storey: WallStorey) -> Array:
    leg = storey.shape.legs[0]
    return np.array([leg.along, leg.across])


def _moments(loads: WallLoads, source: WallStorey, target: WallStorey) -> Array:
    """One storey's, along and across the longest leg of another."""
    return loads.total[..., [MY, MX]] @ (source.axes @ target.axes.T @ _basis(target).T)


def loaded_storeys(wall: Wall) -> list[Loaded]:
    """The envelope is taken at a storey's bottom and holds over its height. It never lies below the analysis."""
    levels, storeys, found = levels_of(wall), wall.storeys, []
    loads = [
        each.loads.with_earthquake_times(level.stretch.squat_factor)
        for each, level in zip(storeys, levels, strict=True)
    ]
    for number, (storey, level) in enumerate(zip(storeys, levels, strict=True)):
        stretch, own = level.stretch, loads[number]
        analysed = moments = _moments(own, storey, storey)
        top = _moments(loads[-1], storeys[-1], storey)[:, TOP]
        if wall.rules.high_ductility and stretch.is_slender and (level.z >= 0 or level.is_critical):
            base = _moments(loads[stretch.base], storeys[stretch.base], storey)[:, BOTTOM]
            size = design_moment(np.abs(base), np.abs(top), level.z, stretch.Hcr, stretch.Hw)
            sense = np.where(np.abs(base[:, None]) > 1e-6, base[:, None], analysed)
            envelope = np.copysign(np.maximum(size[:, None], np.abs(analysed)), sense)
            moments = np.where(own.seismic[:, None, None], envelope, analysed)
        found.append(
            Loaded(
                wall=wall, number=number, level=level, loads=own, analysed=analysed, moments=moments, top_moments=top
            )
        )
    return found
