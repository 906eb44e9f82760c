"""Which of a column's checks are of strength, and the load that gives each its demand."""

import numpy as np

from kesit.codes.ts500.slenderness import SAFETY
from kesit.core.formula import Array, Flags
from kesit.design.check import Check
from kesit.design.columns.checks import Member
from kesit.design.columns.column_loads import ColumnForces, ColumnLoads
from kesit.design.governing_load import GoverningLoad
from kesit.earthquake.combination_names import FIRST_EARTHQUAKE_GROUP, GRAVITY_GROUP

_OF_STRENGTH = ("bending", "axial", "seismic_axial", "Vx_", "Vy_", "buckling", "storey_buckling")
_SWAYS = {"x": "±y", "y": "±x"}
"""By the axis of bending. A column is designed for the worse sense."""


def is_of_strength(check: Check) -> bool:
    if check.key.startswith("strong_column"):
        return check.unit == "kNm"  # One in kN only says that N is low enough to exempt the joint.
    return check.key.startswith(_OF_STRENGTH) and not check.at_least


def _greatest(loads: ColumnLoads, values: Array, among: Flags | bool = True) -> str:
    return loads.loads.names[int(np.where(among, values, -np.inf).argmax())]


def _amplified(loads: ColumnLoads, force: int) -> str:
    """At one station, the combination with the greatest shear also has the greatest with D."""
    table, searches = loads.loads, loads.searches
    searches_at_each = len(searches) // len(loads.amplified)
    station = searches.stations[int(loads.amplified[:, force].argmax()) * searches_at_each]
    there = np.array([each == station for each in table.stations])
    return _greatest(loads, np.abs(table.forces[:, force]), table.seismic & there)


def _shear_load(check: Check, member: Member, loads: ColumnLoads) -> GoverningLoad:
    axis, force = "y" if check.key.startswith("Vx") else "x", ColumnForces._fields.index(check.key[:2])
    if check.demand == member.axes[axis].Vd:
        return GoverningLoad(_greatest(loads, np.abs(loads.loads.forces[:, force])))
    if check.demand == member.axes[axis].amplified_shear:
        return GoverningLoad(_amplified(loads, force), "overstrength")
    return GoverningLoad(rule="capacity", sway=_SWAYS[axis])


def column_load(check: Check, member: Member, loads: ColumnLoads, in_bending: str) -> GoverningLoad:
    """`in_bending` is the name of the load that governs bending."""
    if check.outcome or not is_of_strength(check):
        return GoverningLoad()
    key, N, seismic = check.key, loads.loads.forces[:, 0], loads.loads.seismic
    if key == "bending":
        return GoverningLoad(in_bending)
    if key.endswith("axial"):
        return GoverningLoad(_greatest(loads, N, seismic | (key == "axial")))
    if key.startswith("buckling"):
        is_static = member.static_N is not None and check.demand == SAFETY * member.static_N
        return GoverningLoad(_greatest(loads, N, ~seismic if is_static else seismic))
    if key.startswith("storey_buckling"):
        is_static = check.demand == member.slender[key[-1], False].sum_Nd
        return GoverningLoad(group=GRAVITY_GROUP if is_static else FIRST_EARTHQUAKE_GROUP)
    if key.startswith("strong_column"):
        return GoverningLoad(rule="capacity", sway=_SWAYS.get(key.split("_")[2], ""))
    return _shear_load(check, member, loads)
