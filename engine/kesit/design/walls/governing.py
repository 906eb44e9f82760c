"""The load that gives each check of a wall's storey its demand."""

import numpy as np

from kesit.codes.tbdy2018.walls import shear_cap
from kesit.design.check import Check
from kesit.design.governing_load import GoverningLoad
from kesit.design.walls.reinforced import Reinforced
from kesit.design.walls.shears import LegShear
from kesit.frames.response import N

OF_LEGS = ("shear", "shear_limit", "joint_friction", "joint_limit")
"""The checks whose demand is a leg's Ve."""


def _leg_load(shear: LegShear, coupled: bool) -> GoverningLoad:
    if shear.Ve > shear.own:
        return GoverningLoad(rule="envelope")
    if shear.rule == "static":
        return GoverningLoad(shear.combination)
    cap = shear_cap(shear.parts.V_gravity, shear.parts.D_times_VE, coupled)
    return GoverningLoad(
        shear.combination, "capacity" if shear.rule == "capacity" and shear.own < cap else "overstrength"
    )


def wall_load(reinforced: Reinforced, check: Check) -> GoverningLoad:
    loaded, loads = reinforced.loaded, reinforced.loaded.loads
    if check.outcome:
        return GoverningLoad()
    if check.key == "bending":
        return GoverningLoad(loaded.name_of(reinforced.bending.row))
    if check.key in OF_LEGS:
        return _leg_load(min(reinforced.shear.legs, key=lambda leg: abs(leg.Ve - check.demand)), loaded.wall.coupled)
    if check.key == "weak_shear":
        assert reinforced.across is not None
        row = reinforced.across.row
        return GoverningLoad(loads.names[row], "overstrength" if loads.seismic[row] else "analysis")
    if check.key == "wall_axial":
        if together := loaded.storey.coupled_axial:
            return GoverningLoad(together.combination)
        gives_it = (loads.total[..., N] == check.demand).any(axis=1) & (loads.seismic | ~loads.seismic.any())
        return GoverningLoad(loads.names[int(np.argmax(gives_it))])
    return GoverningLoad(rule="capacity") if check.key == "strong_wall" else GoverningLoad()
