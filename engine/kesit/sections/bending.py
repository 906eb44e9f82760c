"""A section bent in one direction, and many of its states of strain worked out at once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array
from kesit.core.progress import Progress
from kesit.sections.strain_plane import PlaneSection

_CELLS_AT_ONCE = 12_000  # States times levels: the working arrays then stay in the processor's cache.

Quantity = Callable[[PlaneSection, Array, Array], Array]
"""A method of `PlaneSection` that takes top strains and curvatures."""


class Fibre(NamedTuple):
    """A fibre this far below the extreme compression fibre, and a strain that it may reach."""

    below_top: float
    strain: float

    def top_strain(self, curvature: Array) -> Array:
        """When the fibre is at its strain."""
        return self.strain + curvature * self.below_top


@dataclass(frozen=True, eq=False)
class Bending:
    """A section `depth` deep, whose curves end at `crushing` or `rupture` and have an exact point at each event."""

    section: PlaneSection
    depth: float
    crushing: Fibre
    rupture: Fibre
    events: Mapping[str, Fibre]

    def evaluate(self, quantity: Quantity, top_strain: Array, curvature: Array, progress: Progress) -> Array:
        count = max(1, _CELLS_AT_ONCE // self.section.level_count)
        found = []
        for first in range(0, max(len(curvature), 1), count):
            progress(None)
            found.append(quantity(self.section, top_strain[first : first + count], curvature[first : first + count]))
        return found[0] if len(found) == 1 else np.concatenate(found, axis=-1)

    def within_limits(self, curvature: Array, nodes: Array) -> Array:
        """The top strains `nodes`, held between rupture and crushing: a row for each, a column for each curvature."""
        low, high = self.rupture.top_strain(curvature), self.crushing.top_strain(curvature)
        return np.minimum(np.maximum(nodes[:, None], low), high)

    def scan(self, curvature: Array, nodes: Array, progress: Progress) -> tuple[Array, Array]:
        """The top strains `within_limits`, and their axial forces."""
        strains = self.within_limits(curvature, nodes)
        # Many nodes are held at a limit. Those at crushing take the last row's force, and the others the first row's.
        crushed = strains == strains[-1]
        distinct = (strains > strains[0]) & ~crushed
        distinct[0] = distinct[-1] = True
        forces = self.axial_where(distinct, strains, curvature, progress)
        return strains, np.where(distinct, forces, np.where(crushed, forces[-1], forces[0]))

    def axial_where(self, wanted: Array, strains: Array, curvature: Array, progress: Progress) -> Array:
        """The axial forces of some states of a scan, and NaN for the others."""
        forces = np.full(strains.shape, np.nan)
        forces[wanted] = self.evaluate(PlaneSection.axial, strains[wanted], curvature[wanted.nonzero()[1]], progress)
        return forces


def bracket(strains: Array, forces: Array, N: float) -> Array:
    """Round the least damaged stable state in each column of a scan, up to the first column that has none.

    The four rows of the answer are the two strains, and by how much their forces exceed N.
    """
    rising = (forces[:-1] <= N) & (forces[1:] > N)
    lower = rising.argmax(axis=0) if N >= 0 else len(rising) - 1 - rising[::-1].argmax(axis=0)
    columns = np.arange(len(lower))
    found = [*rising[lower, columns].tolist(), False].index(False)
    below, above = (lower[:found], columns[:found]), (lower[:found] + 1, columns[:found])
    return np.array((strains[below], strains[above], forces[below] - N, forces[above] - N))
