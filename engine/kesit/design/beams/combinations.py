"""The combinations of a beam's loads: the bounds of any quantity under them, and the names of those that give these."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kesit.codes.tbdy2018.columns import gravity_with_earthquake
from kesit.codes.ts500 import columns as ts500
from kesit.core.formula import Array, Indices
from kesit.design.forces import DesignForces
from kesit.earthquake.combination_names import (
    FIRST_EARTHQUAKE_GROUP,
    FIRST_WIND_GROUP,
    GRAVITY_GROUP,
    CaseTerm,
    CombinationName,
    Variants,
    gravity_name,
)


class Gravity(NamedTuple):
    """Quantities under the dead load, and under each colour's live load."""

    G: Array
    Q: Sequence[Array]
    with_earthquake: bool = True

    def mapped(self, linear: Callable[[Array], Array]) -> "Gravity":
        return self._replace(G=linear(self.G), Q=list(map(linear, self.Q)))


class Bounds(NamedTuple):
    least: Array
    greatest: Array

    @property
    def size(self) -> Array:
        return np.maximum(-self.least, self.greatest)

    def over_all(self) -> "Bounds":
        """Of bounds by combination."""
        return Bounds(self.least.min(axis=0), self.greatest.max(axis=0))


def factors_with_earthquake(forces: DesignForces) -> Sequence[tuple[float, ...]]:
    return gravity_with_earthquake(forces.SDS) if forces.SDS else ts500.WITH_EARTHQUAKE


def is_shaken(forces: DesignForces) -> bool:
    return any(role in ("Ex", "Ey") for role in forces.roles.values())


class _Group(NamedTuple):
    number: int
    on_G: float
    on_Q: float
    on_W: float = 0.0
    on_E: float = 0.0


def _groups(forces: DesignForces) -> list[_Group]:
    found = [_Group(GRAVITY_GROUP, *ts500.GRAVITY)]
    if "W" in forces.roles.values():
        found += [_Group(number, *factors) for number, factors in enumerate(ts500.WITH_WIND, FIRST_WIND_GROUP)]
    shaken = enumerate(factors_with_earthquake(forces) if is_shaken(forces) else (), FIRST_EARTHQUAKE_GROUP)
    return found + [_Group(number, on_G, on_Q, on_E=1.0) for number, (on_G, on_Q) in shaken]


def _by_combination(
    forces: DesignForces, models: Sequence[Gravity], wind: Array | float, earthquake: Array | float
) -> tuple[list[_Group], Bounds]:
    """The bounds under each group in each model. The lateral loads are sizes, which act in either sense."""
    groups, least, greatest = [], [], []
    for G, Q, with_earthquake in models:
        low, high = np.minimum(Q, 0).sum(axis=0), np.maximum(Q, 0).sum(axis=0)
        for group in (each for each in _groups(forces) if with_earthquake or not each.on_E):
            lateral = earthquake if group.on_E else group.on_W * wind
            groups.append(group)
            least.append(group.on_G * G + group.on_Q * low - lateral)
            greatest.append(group.on_G * G + group.on_Q * high + lateral)
    return groups, Bounds(np.array(least), np.array(greatest))


def bounds_of(
    forces: DesignForces, models: Sequence[Gravity], wind: Array | float, earthquake: Array | float
) -> Bounds:
    return _by_combination(forces, models, wind, earthquake)[1].over_all()


class Named(NamedTuple):
    """Arrays of the combinations' names, beside those of `Bounds`."""

    least: np.ndarray
    greatest: np.ndarray
    size: np.ndarray


def _worst(states: Sequence[Array]) -> tuple[Array | float, Indices | int, Indices | int]:
    """Of lateral loads in both senses: the greatest size, and which state gives the least and the greatest value."""
    if not states:
        return 0.0, 0, 0
    values = np.array(states)
    return values.max(axis=0), values.argmin(axis=0), values.argmax(axis=0)


def names_of(
    forces: DesignForces,
    models: Sequence[Gravity],
    winds: Mapping[str, Array],
    earthquakes: Mapping[CombinationName, Array],
) -> Named:
    """`winds` are by case, and `earthquakes` by state of the 30 % rule. The numbers are those of columns and walls."""
    blowing = [(sign, case) for case in winds for sign in (1, -1)]
    wind, *of_wind = _worst([sign * winds[case] for sign, case in blowing])
    earthquake, *of_earthquake = _worst(list(earthquakes.values()))
    groups, under_each = _by_combination(forces, models, wind, earthquake)

    table = np.empty((len(groups), max(len(blowing), len(earthquakes), 1)), dtype=object)
    for row, group in zip(table, groups, strict=True):
        gravity = gravity_name(group.on_G, group.on_Q if "Q" in forces.roles.values() else 0, group.number)
        variants = Variants()
        laterals = [variants.name([CaseTerm(sign * group.on_W, case)]) for sign, case in blowing if group.on_W]
        laterals += list(earthquakes) if group.on_E else []
        for place in range(len(row)):
            row[place] = gravity.with_lateral(laterals[place]) if place < len(laterals) else gravity

    shaken = np.array([bool(group.on_E) for group in groups])
    rows = under_each.least.argmin(axis=0), under_each.greatest.argmax(axis=0)
    least, greatest = (
        table[row, np.where(shaken[row], state, case)]
        for row, state, case in zip(rows, of_earthquake, of_wind, strict=True)
    )
    bounds = under_each.over_all()
    return Named(least, greatest, size=np.where(-bounds.least > bounds.greatest, least, greatest))
