"""Layouts of bars for an L, a T or any other polygonal column, and the lightest that carry its loads."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from kesit.codes import ductile_columns as ductile
from kesit.codes import ts500
from kesit.codes.ts500 import columns as limits
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.design.columns.bending import Bending, Bent, Worst
from kesit.design.columns.hoops import cage_round
from kesit.design.columns.proposals import BarChoice
from kesit.sections.bars import bar_area
from kesit.sections.geometry import lay_out
from kesit.sections.legs import leg_ratio
from kesit.sections.many import Sections
from kesit.sections.outlines import polygon_of
from kesit.sections.section import Section
from kesit.sections.shapes import Shape, Wall

_SPACINGS = (250.0, 220.0, 190.0, 160.0, 140.0, 120.0, 100.0)
_WALL_RATIO = 6 - 1e-9


@lru_cache(maxsize=1024)
def polygon_choices(shape: Shape, to_centre: float, sizes: tuple[float, ...]) -> list[BarChoice]:
    """Those with 1 to 4 % steel that hoops can hold, the lightest first. A wall has none."""
    try:
        if isinstance(shape, Wall) or leg_ratio(lay_out(Section(shape=shape, concrete="C"))) >= _WALL_RATIO:
            return []
        patterns = {
            tuple(BarChoice(0.0, 0, None, 1.0, spacing).group(to_centre).place(shape)): spacing
            for spacing in _SPACINGS[::-1]
        }
    except InputError:
        return []
    area, found = polygon_of(shape).area, []
    fitting = [size for size in sizes if to_centre - size / 2 >= ductile.LEAST_TIE + limits.LEAST_COVER]
    for bars, spacing in patterns.items():
        places = np.array(bars, float)[:, :2]
        closest = np.linalg.norm(places[:, None] - places, axis=-1)[np.triu_indices(len(bars), 1)].min()
        sound = [
            BarChoice(len(bars) * bar_area(size), len(bars), None, size, spacing)
            for size in fitting
            if closest - size >= limits.least_bar_gap(size)
            and ts500.MIN_COLUMN_STEEL <= len(bars) * bar_area(size) / area <= ts500.MAX_COLUMN_STEEL
        ]
        found += sound if sound and cage_round(shape, bars) else []
    return sorted(found, key=lambda each: (round(each.area), -each.diameter))


def carrying_layouts(
    column: Bent, choices: Sequence[BarChoice], to_centre: float, trial_loads: Array, count: int, bending: Bending
) -> list[tuple[BarChoice, Worst]]:
    """Up to `count` of them, each with its governing load. A load that fails one layout is tried first on the next."""
    found: list[tuple[BarChoice, Worst]] = []
    for choice in choices:
        section = column.solver.geometry.section.model_copy(update={"bars": (choice.group(to_centre),)})
        solver = replace(column.solver, geometry=lay_out(section))
        which = np.zeros(len(trial_loads), dtype=np.intp)
        if (Sections([solver], bending.progress).utilisations(which, *trial_loads.T) > 1).any():
            continue
        used = bending.governing([column._replace(solver=solver)], "utilisation")[0]
        if used.values[0] > 1:
            trial_loads = np.vstack((used.designed, trial_loads))
            continue
        found.append((choice, used))
        if len(found) == count:
            break
    return found
