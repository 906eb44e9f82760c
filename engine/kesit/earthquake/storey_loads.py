"""The loads of one direction on a set of floors: those above the base, or a basement's."""

from dataclasses import dataclass

import numpy as np

from kesit.core.formula import Array
from kesit.earthquake.floor_masses import Floors
from kesit.earthquake.shaking import Part, Patterns
from kesit.frames.loading import Loading
from kesit.frames.static import Analysis

SIDES = {"": 0, "+": 1, "-": -1}
"""By the end of a case's name: the side of the centres of mass on which the forces lie."""


def lazily(analysis: Analysis, loading: Loading) -> Part:
    return Part(Patterns(lambda: [loading], lambda: [analysis.first_order(loading)]), np.ones(1))


def twisting(analysis: Analysis, floors: Floors, axis: int, moments: Array) -> Part | None:
    """The torques of storey forces at their offsets, whose products are `moments`. A plane frame has none."""
    return lazily(analysis, floors.twisting(axis, moments)) if analysis.structure.planes == 2 else None


def storey_forces(shears: Array) -> Array:
    return -np.diff(shears, append=0.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class StoreyLoads:
    """`centred` is the load at the centres of mass, static or modal. Either way `forces` give its storey shears."""

    floors: Floors
    axis: int
    forces: Array
    offsets: Array
    centred: Part
    torques: Part | None

    def loading(self, side: int) -> Loading:
        """Of the static `forces`."""
        return self.floors.loading(self.axis, self.forces, side * self.offsets)

    def parts(self, side: int) -> list[Part]:
        parts = [self.centred, *([self.torques.times(side)] if self.torques and side else [])]
        return [part._replace(of_basement=self.floors.of_basement) for part in parts]
