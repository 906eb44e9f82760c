"""The N-Mx-My surface, its cuts, and the place of a load in it. Forces in N, moments in N·mm, angles in radians.

A moment's direction is the angle of (Mx, My) from +Mx. Near the axial limits the Mx-My contour of an unsymmetric
section does not enclose the origin, so a direction has a least moment as well as a greatest, or no capacity at all.
"""

from typing import NamedTuple

import numpy as np

from kesit.core.formula import Array
from kesit.core.progress import Progress, unobserved
from kesit.core.roots import find_roots
from kesit.sections.ultimate import States, UltimateSection

_SURVEY_ANGLES = 24
_GRAZING_ANGLES = 360
_AT_LIMIT = 1e-9


class Chords(NamedTuple):
    """Where lines in the Mx-My plane cross the contour, measured along each line. Misses hold zeros."""

    hit: Array
    near: Array
    far: Array
    angle: Array
    """Direction of the compressed side at the far crossing."""
    depth: Array


def contour_angles(section: UltimateSection, count: int) -> Array:
    """Neutral-axis angles whose moments spread evenly round the contour, even for a long wall."""
    values, vectors = np.linalg.eigh(section.geometry.region.inertia)
    turns = 2 * np.pi * np.arange(count) / count
    x, y = (vectors / np.sqrt(values)) @ vectors.T @ np.array([np.sin(turns), np.cos(turns)])
    return np.unwrap(np.arctan2(x, y))


def contour(
    section: UltimateSection, N: Array | float, count: int, scale: Array | float = 1.0, progress: Progress = unobserved
) -> States:
    """`count` states round the contour at each N."""
    angles = contour_angles(section, count)
    return section.solve(np.asarray(N)[..., None], angles, np.asarray(scale)[..., None], progress)


def axial_levels(section: UltimateSection, count: int, scale: float = 1.0) -> Array:
    low, high = section.axial_limits(scale)
    return np.linspace(low, high, count)


def _moment_scale(section: UltimateSection, scale: Array | float) -> Array:
    low, high = section.axial_limits(scale)
    return (high - low) * np.sqrt(section.geometry.region.area)


def _cross(
    section: UltimateSection,
    N: Array,
    scale: Array,
    survey: States,
    line: tuple[Array, Array, Array],
    reach: Array,
    progress: Progress,
) -> Chords:
    """Refine the surveyed contours' crossings with lines given as (Mx, My, direction).

    A contour with a dent may have several chords on a line: the first that ends beyond `reach` is taken.
    """
    x0, y0, direction = line
    cos, sin = np.cos(direction), np.sin(direction)
    angles = contour_angles(section, survey.Mx.shape[1])
    angles = np.append(angles, angles[0] + 2 * np.pi)
    aside = (survey.My - y0[:, None]) * cos[:, None] - (survey.Mx - x0[:, None]) * sin[:, None]
    following = np.roll(aside, -1, axis=1)
    row, start = np.nonzero((aside > 0) != (following > 0))
    x0, y0, cos, sin = x0[row], y0[row], cos[row], sin[row]

    def residual(angle: Array) -> Array:
        states = section.solve(N[row], angle, scale[row], progress)
        return (states.My - y0) * cos - (states.Mx - x0) * sin

    tolerance = 1e-10 * _moment_scale(section, scale[row])
    bracket, ends = (angles[start], angles[start + 1]), (aside[row, start], following[row, start])
    angle = find_roots(residual, bracket, ends, tolerance, width=1e-13)
    states = section.solve(N[row], angle, scale[row], progress)
    along = (states.Mx - x0) * cos + (states.My - y0) * sin

    # A closed curve crosses a line an even number of times, so sorted crossings pair up into chords.
    order = np.lexsort((along, row))
    near, far = order[0::2], order[1::2]
    rows, short = row[far], reach[row[far]] - along[far]
    point_like = along[far] - along[near] <= 10 * tolerance[far]
    best = np.lexsort((np.abs(short), short > 0, point_like, rows))
    best = best[np.unique(rows[best], return_index=True)[1]]
    found = np.zeros((5, len(N)))
    near, far = near[best], far[best]
    found[:, rows[best]] = np.ones(len(best)), along[near], along[far], angle[far], states.depth[far]
    return Chords(*found)


def chords(
    section: UltimateSection,
    N: Array,
    direction: Array | float,
    reach: Array | float = np.inf,
    scale: Array | float = 1.0,
    progress: Progress = unobserved,
) -> Chords:
    """The range of moments that the section carries at each N, on the line through the origin in `direction`."""
    N, direction, reaches, scales = np.broadcast_arrays(N, direction, np.minimum(reach, 1e300), scale)
    low, high = section.axial_limits(scales)
    margin = _AT_LIMIT * (high - low)
    found = np.zeros((5, len(N)))
    pending = (low + margin < N) & (high - margin > N)
    for count in (_SURVEY_ANGLES, _GRAZING_ANGLES):
        rows = np.flatnonzero(pending)
        if len(rows):
            survey = contour(section, N[rows], count, scales[rows], progress)
            line = np.zeros(len(rows)), np.zeros(len(rows)), direction[rows]
            found[:, rows] = _cross(section, N[rows], scales[rows], survey, line, reaches[rows], progress)
            # A line that passes close by may cut a sliver that the survey's straight sides miss.
            aside = survey.My * np.cos(line[2])[:, None] - survey.Mx * np.sin(line[2])[:, None]
            pending[rows] = (found[0, rows] == 0) & (np.abs(aside).min(axis=1) < 0.25 * np.ptp(aside, axis=1))

    # At an axial limit the contour is a single point.
    Mx, My = section.pole_moments(N > 0, scales)
    tolerance = _AT_LIMIT * _moment_scale(section, scales)
    on_line = np.abs(My * np.cos(direction) - Mx * np.sin(direction)) <= tolerance
    at_pole = on_line & (np.minimum(np.abs(N - low), np.abs(N - high)) <= margin)
    along = Mx * np.cos(direction) + My * np.sin(direction)
    found[0, at_pole] = 1
    found[1:3, at_pole] = np.where(np.abs(along) <= tolerance, 0, along)[at_pole]
    return Chords(*found)


def excess_moment(
    section: UltimateSection, N: Array, Mx: Array, My: Array, scale: Array, progress: Progress = unobserved
) -> Array:
    """How far each moment lies outside its contour, seen from the contour's middle; negative inside.

    Unlike a chord through the origin this exists for every N within the axial limits, and is continuous in `scale`.
    """
    survey = contour(section, N, _SURVEY_ANGLES, scale, progress)
    x0, y0 = survey.Mx.mean(axis=1), survey.My.mean(axis=1)
    distance = np.hypot(Mx - x0, My - y0)
    return distance - _cross(section, N, scale, survey, (x0, y0, np.arctan2(My - y0, Mx - x0)), distance, progress).far


def diagram(
    section: UltimateSection, direction: float, scale: float = 1.0, count: int = 61, progress: Progress = unobserved
) -> tuple[Array, Array]:
    """M and N round the closed cut of the surface by the vertical plane in `direction`."""
    N = axial_levels(section, count, scale)
    cut = chords(section, N, direction, scale=scale, progress=progress)
    hit = cut.hit > 0
    N, near, far = N[hit], cut.near[hit], cut.far[hit]
    return np.concatenate((far, near[::-1], far[:1])), np.concatenate((N, N[::-1], N[:1]))
