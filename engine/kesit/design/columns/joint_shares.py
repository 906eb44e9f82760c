"""Each column's share of the strong-column rule, so that the bars proposed for two columns meet it together."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from kesit.codes import ductile_columns as ductile
from kesit.core.formula import Array
from kesit.core.progress import Progress, cancellable
from kesit.core.units import TO_FILE_UNITS
from kesit.design.columns.framing import DIRECTIONS, Link, Skew
from kesit.design.columns.stages import Sized
from kesit.design.columns.strong_column import least_moments, lightly_loaded

_AMPLE = 1.15  # A heavier layout in another pattern is not expected to be weaker than this allows for.
_MARGIN = 1.002
_Bent = tuple[str, float]
"""A column, and the direction of its moment."""


class _Need(NamedTuple):
    moment: float
    columns: tuple[_Bent, ...]


def _bent(name: str, direction: float) -> _Bent:
    """Both senses are always taken."""
    return name, round(round(direction / math.pi, 6) % 1 * math.pi, 9)


def _needs(column: Sized, columns: Mapping[str, Sized]) -> Iterator[_Need]:
    framing = column.framing
    for link in filter(None, (framing.top, framing.bottom, Link(column.name, framing.between))):
        alone = link.alone or (framing.planted and link is framing.bottom)
        other = column if alone else columns.get(link.other or "")
        if other is None or (lightly_loaded(column) and lightly_loaded(other)):
            continue
        about_axes = [
            Skew(beams, DIRECTIONS[axis], link.directions[axis]) for axis, beams in link.beams.items() if beams
        ]
        for each in (*about_axes, *link.skew):
            both = _bent(column.name, each.direction), _bent(other.name, each.other_direction)
            yield _Need(_MARGIN * ductile.STRONG_COLUMN * each.beams, both[:1] if alone else both)


def _strengths(needs: list[_Need], columns: Mapping[str, Sized], progress: Progress) -> dict[_Bent, float]:
    asked = list(dict.fromkeys(each for need in needs for each in need.columns))
    moments = (
        least_moments([(columns[name], direction) for name, direction in asked], progress) if asked else np.zeros(0)
    )
    return dict(zip(asked, moments.tolist(), strict=True))


def joint_shares(lightest: Mapping[str, Sized], heaviest: Mapping[str, Sized], progress: Progress) -> dict[str, Array]:
    """Loads in N and N·mm, by column. A joint's two go equally far from their lightest bars to their heaviest.

    A column whose bars are given is the same in both, so the other makes up the rest.
    """
    shaken = {name: each for name, each in lightest.items() if each.loads.axial_range(seismic_only=True)}
    needs = [need for each in cancellable(shaken.values()) for need in _needs(each, shaken)]
    needs = [need for need in needs if any("bars" in shaken[name].proposed for name, _direction in need.columns)]
    least = _strengths(needs, shaken, progress)
    needs = [need for need in needs if sum(least[each] for each in need.columns) < _AMPLE * need.moment]
    most, shares = _strengths(needs, heaviest, progress), dict[_Bent, float]()
    for need in needs:
        low, high = (sum(moments[each] for each in need.columns) for moments in (least, most))
        way = (need.moment - low) / max(high - low, 1e-6)
        for each in need.columns:
            shares[each] = max(shares.get(each, 0.0), least[each] + way * (most[each] - least[each]))
    loads: dict[str, list[tuple[float, float, float]]] = {}
    for (name, direction), share in shares.items():
        column = shaken[name]
        moments = (share,) if column.built.geometry.doubly_symmetric else (share, -share)
        loads.setdefault(name, []).extend(
            (N, M * math.cos(direction), M * math.sin(direction))
            for N in column.loads.axial_range(seismic_only=True) or ()
            for M in moments
        )
    return {name: np.array(own) * TO_FILE_UNITS for name, own in loads.items()}
