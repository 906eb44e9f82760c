"""The earthquake direction that is worst for a section, found for many sections at once."""

from collections.abc import Callable

import numpy as np

from kesit.core.formula import Array, Indices

Measure = Callable[[Indices, Array], Array]
"""For searches, by index, and their loads (N, Mx, My along the last axis): how severe each load is."""

_SURVEY = 24
_PEAKS = 3
_HALVINGS = (2, 5)  # With all the peaks, then with the best alone: the last step is 0.12°.


def load_at(gravity: Array, along_x: Array, along_y: Array, angle: Array) -> Array:
    return gravity + along_x * np.cos(angle)[..., None] + along_y * np.sin(angle)[..., None]


def worst_directions(measure: Measure, gravity: Array, along_x: Array, along_y: Array) -> tuple[Array, Array]:
    """The angle from X (radians, 0 to 2π) at which each search's measure is greatest, and that measure."""
    count = len(gravity)

    def at(angles: Array) -> Array:
        searches = np.repeat(np.arange(count), angles[0].size if count else 0)
        loads = load_at(gravity[searches], along_x[searches], along_y[searches], angles.ravel())
        return measure(searches, loads).reshape(angles.shape)

    def best(angles: Array, values: Array, keep: int, rank: Array | None = None) -> tuple[Array, Array]:
        # Rounding lets the first of two mirror-image peaks win, instead of the one that noise favours.
        order = np.argsort(-(values if rank is None else rank).round(8), axis=-1, kind="stable")[..., :keep]
        return np.take_along_axis(angles, order, -1), np.take_along_axis(values, order, -1)

    step = 2 * np.pi / _SURVEY
    angles = np.tile(step * np.arange(_SURVEY), (count, 1))
    values = at(angles)
    peaks = (values >= np.roll(values, 1, axis=1)) & (values >= np.roll(values, -1, axis=1))
    angles, values = best(angles, values, _PEAKS, np.where(peaks, values, -1e9))
    for halvings in _HALVINGS:
        for _halving in range(halvings):
            step /= 2
            beside = angles[..., None] + np.array([-step, step])
            trials = (
                np.concatenate((angles[..., None], beside), -1),
                np.concatenate((values[..., None], at(beside)), -1),
            )
            angles, values = (each[..., 0] for each in best(*trials, 1))
        angles, values = best(angles, values, 1)
    return angles[:, 0] % (2 * np.pi), values[:, 0]
