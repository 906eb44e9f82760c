"""The drifts of the storeys above the base, under one direction's loads at either eccentricity. In m."""

from typing import NamedTuple

import numpy as np

from kesit.buildings.storeys import Storeys
from kesit.core.formula import Array
from kesit.earthquake.shaking import Part, cqc


class StoreyDrifts(NamedTuple):
    """By storey: the greatest Δ/h, the mean Δ, the greatest Δ over the mean, and the floor's mean displacement."""

    ratio: Array
    mean: Array
    torsion: Array
    displacement: Array


def moved_by(part: Part | None, axis: int) -> Array | float:
    """Each node, by a static part."""
    return part.amplitudes[0] * part.patterns.responses[0].displacements[:, axis] if part else 0.0


def _tops(storeys: Storeys) -> list[Array]:
    return [storeys.columns.nodes[storeys.reaching(n), 1] for n in range(storeys.basements, len(storeys))]


def static_drifts(storeys: Storeys, centred: Array, twisted: Array | float) -> StoreyDrifts:
    """For the displacements under the forces at the centres of mass, and under their torques."""
    found, space, tops = [], storeys.structure.planes == 2, _tops(storeys)
    for moved in (centred + twisted, centred - twisted) if space else (centred,):
        rows, by_storey = [], list(zip(storeys.drifts(moved), storeys.main_part_ratios(moved), strict=True))
        for ((of_all, height, to_floor), of_parts), nodes in zip(by_storey[storeys.basements :], tops, strict=True):
            drift = of_all[to_floor]
            middle, most = abs(drift.max() + drift.min()) / 2, np.abs(drift).max()
            torsion = most / max(middle, 1e-3 * most) if most > 1e-9 and space else 1.0
            ratio = np.abs(of_all / height).max(initial=of_parts)
            rows.append((ratio, max(middle, abs(drift.mean())), torsion, abs(moved[nodes].mean())))
        found.append(rows)
    return StoreyDrifts(*np.max(found, axis=0).T)


def modal_drifts(storeys: Storeys, by_mode: Array, correlations: Array, twisted: Array | float) -> StoreyDrifts:
    """Each column's drift is found in each mode and then combined. The torques add to it, in their worse sense."""
    every = np.vstack((by_mode, np.zeros(by_mode.shape[1]) + twisted))

    def size(values: Array) -> Array:
        return np.asarray(cqc(values[:-1], correlations) + np.abs(values[-1]))

    rows, of_parts = [], storeys.main_part_ratios(every, size)[storeys.basements :]
    by_storey = list(zip(*map(storeys.drifts, every), strict=True))[storeys.basements :]
    for own, of_part, nodes in zip(by_storey, of_parts, _tops(storeys), strict=True):
        drifts, (_drift, height, to_floor) = np.array([each.drift for each in own]), own[0]
        centred = cqc(drifts[:-1, to_floor], correlations)
        mean = max((centred.max() + centred.min()) / 2, centred.mean()) + abs(drifts[-1, to_floor].mean())
        moved = cqc(by_mode[:, nodes], correlations).mean() + abs(every[-1, nodes].mean())
        rows.append(((size(drifts) / height).max(initial=of_part), mean, np.nan, moved))
    return StoreyDrifts(*np.transpose(rows))
