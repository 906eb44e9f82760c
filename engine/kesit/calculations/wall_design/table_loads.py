"""From the rows of a table of forces to the load combinations of one wall."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from kesit.calculations.wall_design.inputs import WallForces
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.design.walls.combinations import Combination, from_cases, loads_of
from kesit.design.walls.wall import WallLoads
from kesit.earthquake.shaking import Effects, Term
from kesit.frames.response import FORCES, MX, MY, N

BASIC_ROLES = ("G", "Q", "Ex", "Ey", "W")
_Bounds = tuple[Array, Array]
"""The greatest and the least forces, by station; equal for a case that is no envelope."""


def _at_ends(rows: Sequence[WallForces]) -> list[list[list[float]]]:
    """Of one storey under one case: the rows at its bottom, and those at its top."""
    ends = [[row for row in rows if row.station in (end, None)] for end in ("bottom", "top")]
    for own in ends:
        if len({row.bound for row in own}) < len(own):
            text = _("{member} has two rows for the same end under the case “{case}”")
            raise InputError(text.format(member=rows[0].member, case=rows[0].case), "forces")
    return [[[getattr(row, force) for force in FORCES] for row in own or rows] for own in ends]


def _bounds(members: Sequence[str], case: str, rows: Mapping[str, Sequence[WallForces]]) -> _Bounds:
    stations = []
    for member in members:
        if member not in rows:
            raise InputError(
                _("{member} has no forces under the case “{case}”").format(member=member, case=case), "forces"
            )
        stations += _at_ends(rows[member])
    return np.array([np.max(each, axis=0) for each in stations]), np.array([np.min(each, axis=0) for each in stations])


def _ready(case: str, bounds: _Bounds, seismic: bool, D: float) -> list[Combination]:
    """Its parts are not known, so its shears and moments count as the earthquake's. An envelope gives corners."""
    most, least = bounds
    largest, found = np.where(np.abs(most) >= np.abs(least), most, least), []
    for picks in product((0, 1), repeat=3) if (most != least).any() else [(0, 0, 0)]:
        forces = largest.copy()
        for force, pick in zip((N, MX, MY), picks, strict=True):
            forces[:, force] = bounds[pick][:, force]
        shaken = forces * seismic
        shaken[:, N] = 0.0
        found.append(Combination(case, seismic, forces - shaken, shaken, D * shaken))
    return found


def wall_loads(
    members: Sequence[str], rows: Sequence[WallForces], roles: Mapping[str, str], *, SDS: float, D: float
) -> WallLoads:
    """Each storey has two stations. An earthquake or a wind whose rows are marked Max or Min has no signs."""
    by_case: dict[str, dict[str, list[WallForces]]] = {}
    for row in rows:
        if roles[row.case] != "ignore":
            by_case.setdefault(row.case, {}).setdefault(row.member, []).append(row)
    if not by_case:
        raise InputError(_("{member} has no forces").format(member=members[0]), "forces")
    terms, combinations, signless = dict[str, list[Term]](), list[Combination](), False
    for case, own in by_case.items():
        (most, least), role = _bounds(members, case, own), roles[case]
        is_marked = any(row.bound for each in own.values() for row in each)
        signless |= is_marked and role not in ("G", "Q")
        if role not in BASIC_ROLES:
            combinations += _ready(case, (most, least), role == "seismic", D)
        elif is_marked and role not in ("G", "Q"):
            terms[case] = [Term(np.maximum(np.abs(most), np.abs(least))[None], np.eye(1))]
        elif (most != least).any():
            raise InputError(
                _("the case “{case}” is an envelope, and cannot be added to others").format(case=case), "cases"
            )
        else:
            terms[case] = [Term(most[None], None)]
    if terms:
        effects = Effects({case: roles[case] for case in terms}, terms)  # type: ignore[misc]
        combinations += from_cases(effects, effects.mapped(lambda forces: D * forces), SDS)
    return loads_of(combinations, signless)
