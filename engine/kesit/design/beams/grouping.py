"""Like lines of beams, one over the other, divided into a few types of consecutive storeys."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from kesit.codes.ts500.beams import GREATEST_RATIO
from kesit.core.formula import Array
from kesit.design.beams.beam import Beam
from kesit.design.beams.needs import Needs, SpanNeeds, SupportNeeds

_STOREYS_TO_A_TYPE = 4
_FEWEST_ALLOWED = 3
_WORTH_A_TYPE = 0.03  # Of the steel of all the lines; a further type must save this much.


def _areas(first: Beam, needs: Needs) -> Array:
    """Roughly the steel of each place, with a lever arm of 0.8 h."""
    at, within = SupportNeeds(*needs.supports.T), SpanNeeds(*needs.spans.T)
    per_moment = 1e6 * first.steel.gamma / (first.steel.fyk * 0.8 * first.h)
    top = np.maximum(per_moment * at.hogging, at.top_area)
    bottom = np.maximum(per_moment * at.sagging, at.bottom_share * top)
    return np.concatenate((top, bottom, np.maximum(per_moment * within.sagging, within.bottom_area)))


def _runs(areas: Array) -> list[range]:
    """The division that needs the least steel, if each run gets the most that any of its rows asks for."""
    count = len(areas)
    steel = np.full((count + 1, count + 1), np.inf)
    for start in range(count):
        steel[start, start + 1 :] = np.maximum.accumulate(areas[start:]).sum(axis=1) * np.arange(1, count - start + 1)
    steel = np.round(steel + _WORTH_A_TYPE * areas.sum(), 3)
    best, cuts = steel[0], [[0, end] for end in range(count + 1)]
    for _further in range(1, max(_FEWEST_ALLOWED, count // _STOREYS_TO_A_TYPE)):
        totals = best[:, None] + steel
        starts, least = totals.argmin(axis=0).tolist(), totals.min(axis=0)
        cuts = [[*cuts[start], end] if least[end] < best[end] else cuts[end] for end, start in enumerate(starts)]
        best = np.minimum(best, least)
    return [range(start, end) for start, end in pairwise(cuts[count])]


def types_of(first: Beam, needs: Sequence[Needs]) -> list[list[int]]:
    """Places in `needs`, which go from the lowest storey up. A line that may not pass keeps its bars to itself."""
    if len(needs) == 1:
        return [[0]]
    areas = np.array([_areas(first, each) for each in needs])
    heavy = areas.max(axis=1) > 0.8 * GREATEST_RATIO * first.bw * first.h
    others = np.flatnonzero(~heavy).tolist()
    runs = _runs(areas[~heavy]) if others else []
    return sorted([[others[n] for n in run] for run in runs] + [[n] for n in np.flatnonzero(heavy).tolist()])
