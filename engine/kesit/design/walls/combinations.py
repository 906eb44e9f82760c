"""The load combinations of a wall, from its cases; TS 500 6.2.6 and TBDY 4.4.4."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from kesit.codes.tbdy2018.columns import gravity_with_earthquake
from kesit.codes.ts500 import columns as ts500
from kesit.core.formula import Array
from kesit.core.numbers import show
from kesit.design.walls.wall import WallLoads
from kesit.earthquake.shaking import Effects
from kesit.frames.response import MX, MY, N


class Combination(NamedTuple):
    name: str
    seismic: bool
    gravity: Array
    earthquake: Array
    amplified: Array


def _name(on_G: float, on_Q: float) -> str:
    terms = (
        ("" if factor == 1 else show(round(factor, 3))) + role for factor, role in ((on_G, "G"), (on_Q, "Q")) if factor
    )
    return "+".join(terms)


def _static_rows(G: Array, Q: Array, winds: Mapping[str, Array]) -> list[Combination]:
    none, (on_G, on_Q) = np.zeros_like(G), ts500.GRAVITY
    rows = [Combination(_name(on_G, on_Q), False, on_G * G + on_Q * Q, none, none)]
    for on_G, on_Q, on_W in ts500.WITH_WIND:
        for (case, W), (sign, word) in product(winds.items(), ((1, "+"), (-1, "−"))):
            name = f"{_name(on_G, on_Q)}{word}{show(on_W)}{case}"
            rows.append(Combination(name, False, on_G * G + on_Q * Q + sign * on_W * W, none, none))
    return rows


def from_cases(effects: Effects, amplified: Effects, SDS: float) -> list[Combination]:
    """For effects by station and force. The live load is not reduced."""
    G, Q, apart = effects.G, effects.Q, (N, MX, MY)
    states, times_D = effects.earthquakes(apart), amplified.earthquakes(apart)
    rows = _static_rows(G, Q, effects.of_role("W"))
    for on_G, on_Q in gravity_with_earthquake(SDS):
        gravity, first = on_G * G + on_Q * Q, _name(on_G, on_Q)
        rows += [Combination(first + name, True, gravity, state, times_D[name]) for name, state in states.items()]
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


def combined(effects: Effects, amplified: Effects, SDS: float) -> WallLoads:
    return loads_of(from_cases(effects, amplified, SDS), bool(effects.signless))
