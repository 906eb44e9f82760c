"""The lightest ties for beams whose bars are chosen. Beams of one type get the same."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from kesit.codes.tbdy2018 import beams as tbdy
from kesit.core.formula import Array, Indices
from kesit.core.units import KN
from kesit.design.beams import shear
from kesit.design.beams.bar_proposal import least_legs
from kesit.design.beams.beam_bars import TieSet
from kesit.design.beams.figures import Figures

_STEP = 10.0
_CLOSEST, _EASY, _WIDEST = 50.0, 80.0, 200.0
"""Spacings in mm. Ties closer than the second are hard to fix and to cast through, so a thicker one is tried first."""


def usable_ties(diameters: Sequence[float]) -> list[float]:
    return sorted({size for size in diameters if size >= tbdy.LEAST_TIE}) or [tbdy.LEAST_TIE]


def _by_rules(found: Figures, zone: str) -> Array:
    rules = found.rules
    widest: Array = np.minimum(shear.widest_spacing(found.d, found.zones[zone].Vd, found.Vcr, found.twist), _WIDEST)
    widest = np.where(rules.grade, np.minimum(widest, tbdy.GRADE_TIE_SPACING), widest)
    if zone == "middle":
        return widest
    confining = shear.end_zone_spacing(found.body, rules, found.d, found.smallest_bar)
    return np.asarray(np.where(rules.zoned, np.minimum(widest, confining), widest))


def _by_strength(found: Figures, zone: str, diameter: float, legs: Array, target: float) -> Array:
    own, Vd = found.zones[zone], np.max([each.Vd for each in found.zones.values()], axis=0)
    for_shear = np.maximum(own.Ve / target - own.Vc, 0) * KN / (found.strengths.fywd * found.d)
    least = shear.least_ties(found.body, found.strengths, found.twist, Vd)
    return np.asarray(shear.leg_area(diameter) / np.maximum(for_shear / legs + found.twist.per_leg, least / legs))


def _least_of_type(values: Array, types: Indices) -> Array:
    least = np.full(types.max() + 1, np.inf)
    np.minimum.at(least, types, values)
    return least[types]


def propose_ties(
    found: Figures, types: Indices, thinnest: Array, most_legs: Array, diameters: Sequence[float], target: float
) -> list[TieSet]:
    """`types` numbers the beams that are to be alike. None gets a diameter below its `thinnest`.

    `most_legs` are those that given bars can hold.
    """
    fewest = least_legs(found.body.bw, found.body.cover)
    by_rules = {zone: np.where(has, _by_rules(found, zone), _WIDEST) for zone, has in found.has_zone.items()}
    at_ends_by_rules = _least_of_type(np.minimum(by_rules["i"], by_rules["j"]), types)
    thinnest = -_least_of_type(-thinnest, types)
    options, ranks = [], []
    for more_legs, diameter in product(range(3), diameters):
        legs = fewest + more_legs
        widest = {
            zone: np.minimum(by_rules[zone], np.where(has, _by_strength(found, zone, diameter, legs, target), _WIDEST))
            for zone, has in found.has_zone.items()
        }
        middle = _least_of_type(widest["middle"], types)
        ends = np.minimum(_least_of_type(np.minimum(widest["i"], widest["j"]), types), middle)
        middle = np.where(_least_of_type(1.0 - found.has_zone["middle"], types) == 0, middle, ends)
        # The first that is easy to fix; failing that, the one with the widest spacing.
        rank = np.where(ends >= np.minimum(_EASY, at_ends_by_rules) - 1e-9, 0, _WIDEST - ends)
        ranks.append(np.where((diameter >= thinnest) & (legs <= np.maximum(most_legs, fewest)), rank, np.inf))
        spacings = (np.maximum(_STEP * np.floor(each / _STEP + 1e-9), _CLOSEST) for each in (ends, middle))
        options.append(np.column_stack((np.full(len(legs), diameter), *spacings, legs)))
    chosen = np.array(options)[np.argmin(ranks, axis=0), np.arange(len(types))]
    return [TieSet(diameter, ends, middle, int(legs)) for diameter, ends, middle, legs in chosen.tolist()]
