"""The load combinations of a wall, from its cases; TS 500 6.2.6 and TBDY 4.4.4."""

from collections.abc import Container, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from kesit.codes.tbdy2018.columns import gravity_with_earthquake
from kesit.codes.ts500 import columns as ts500
from kesit.core.formula import Array
from kesit.design.walls.wall import WallLoads
from kesit.earthquake.combination_names import (
    FIRST_EARTHQUAKE_GROUP,
    FIRST_WIND_GROUP,
    GRAVITY_GROUP,
    CaseTerm,
    Variants,
    gravity_name,
)
from kesit.earthquake.shaking import Effects
from kesit.frames.response import MX, MY, N


class Combination(NamedTuple):
    name: str
    seismic: bool
    gravity: Array
    earthquake: Array
    amplified: Array


def _static_rows(G: Array, Q: Array, winds: Mapping[str, Array]) -> list[Combination]:
    none, (on_G, on_Q) = np.zeros_like(G), ts500.GRAVITY
    rows = [Combination(gravity_name(on_G, on_Q, GRAVITY_GROUP), False, on_G * G + on_Q * Q, none, none)]
    for group, (on_G, on_Q, on_W) in enumerate(ts500.WITH_WIND, FIRST_WIND_GROUP):
        first, variants = gravity_name(on_G, on_Q, group), Variants()
        for (case, W), sign in product(winds.items(), (1, -1)):
            name = first.with_lateral(variants.name([CaseTerm(sign * on_W, case)]))
            rows.append(Combination(name, False, on_G * G + on_Q * Q + sign * on_W * W, none, none))
    return rows


def from_cases(effects: Effects, amplified: Effects, SDS: float, generated: Container[str] = ()) -> list[Combination]:
    """For effects by station and force. The live load is not reduced."""
    G, Q, apart = effects.G, effects.Q, (N, MX, MY)
    states, times_D = effects.earthquakes(apart, generated), amplified.earthquakes(apart)
    rows = _static_rows(G, Q, effects.of_role("W"))
    for group, (on_G, on_Q) in enumerate(gravity_with_earthquake(SDS), FIRST_EARTHQUAKE_GROUP):
        gravity, first = on_G * G + on_Q * Q, gravity_name(on_G, on_Q, group)
        rows += [
            Combination(first.with_lateral(name), True, gravity, state, times_D[name]) for name, state in states.items()
        ]
    return rows


def loads_of(combinations: Sequence[Combination], signless: bool) -> WallLoads:
    names, seismic, gravity, earthquake, amplified = zip(*combinations, strict=True)
    return WallLoads(
        names=names,
        seismic=np.array(seismic),
        gravity=np.array(gravity),
        earthquake=np.array(earthquake),
        amplified=np.array(amplified),
        signless=signless,
    )


def combined(effects: Effects, amplified: Effects, SDS: float, generated: Container[str] = ()) -> WallLoads:
    return loads_of(from_cases(effects, amplified, SDS, generated), bool(effects.signless))
