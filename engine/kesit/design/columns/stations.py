"""The places along a frame's columns at which design looks, and the forces there. In kN and m."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise, product, starmap
from typing import NamedTuple

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.connections import Run
from kesit.codes.ts500 import columns as ts500
from kesit.core.formula import Array, Flags, Indices
from kesit.core.progress import Progress, cancellable
from kesit.design.forces import DesignForces
from kesit.frames.loading import Loading
from kesit.frames.model import Role
from kesit.frames.response import ASIDE, MX, MY, VX, VY, N
from kesit.model.library import Library, analysed_section

_STEPS = 24  # A parabola's peak is then missed by under 0.2 %.
_NOTABLE = 1e-3  # Of a force's greatest size: a peak that passes the other stations by less is left out.
_SAME_AXES = 0.05


class Piece(NamedTuple):
    """As much of a column as has one section, lying one way. Its axes are those of its lowest member."""

    column: int
    run: Run


class Stations(NamedTuple):
    """Of one piece. `forces` has N, Mx, My, Vx and Vy by case and station. Heights are from the column's foot."""

    heights: list[float]
    forces: dict[str, Array]
    places: tuple[Indices, Array, Array]
    """Each station's member and s, and the signs that turn that member's five forces into the piece's axes."""


def pieces_of(library: Library, anatomy: Anatomy) -> list[Piece]:
    structure = anatomy.structure
    axes, sections = structure.section_axes, [member.section for member in structure.frame.members.values()]
    symmetric = {name: analysed_section(library, name).geometry.doubly_symmetric for name in dict.fromkeys(sections)}

    def alike(one: int, other: int) -> bool:
        cosines = (axes[one, 1:] * axes[other, 1:]).sum(axis=1)
        lying_alike = np.abs(cosines) if symmetric[sections[one]] else cosines
        return sections[one] == sections[other] and lying_alike.min() > 1 - _SAME_AXES**2

    found = []
    for column, run in enumerate(anatomy.columns.runs):
        changes = [place for place, pair in enumerate(pairwise(run.members), 1) if not alike(*pair)]
        found += [Piece(column, run.part(*pair)) for pair in pairwise([0, *changes, len(run.members)])]
    return found


class _Places(NamedTuple):
    piece: Indices
    member: Indices
    s: Array
    height: Array
    certain: Flags
    """At an end, or beside something that joins or loads the column."""


def _along_member(
    low: float, high: float, *, foot: float, step: float, ends: tuple[bool, bool], loads: tuple[float, ...]
) -> Array:
    """Rows of a height above the member's foot, and of whether it is certain. `low` and `high` are its faces."""
    found = [(low + ASIDE, ends[0]), (high - ASIDE, ends[1])]
    found += [(at + side, True) for at in loads if low < at < high for side in (-ASIDE, ASIDE)]
    steps = range(int((foot + low) / step + 1.001), int((foot + high) / step + 0.999))
    return np.array(sorted(found + [(n * step - foot, False) for n in steps]))


def _places(anatomy: Anatomy, pieces: Sequence[Piece], loadings: Sequence[Loading]) -> _Places:
    structure, connections = anatomy.structure, anatomy.connections
    eventful = structure.held.any(axis=1) | (np.bincount(structure.ends.ravel()) > 2) | (structure.diaphragm >= 0)
    point_loads: dict[int, set[float]] = {}
    for loading in loadings:
        eventful |= loading.nodal.any(axis=1)
        for member, at in zip(loading.concentrated.member.tolist(), loading.concentrated.at.tolist(), strict=True):
            point_loads.setdefault(member, set()).add(at)
    lengths, rigid = structure.length.tolist(), structure.rigid.tolist()
    rows, heights, steps_of = [], [], (anatomy.columns.length / _STEPS).tolist()
    along_member = cache(_along_member)
    for number, (column, run) in enumerate(cancellable(pieces)):
        whole = anatomy.columns.runs[column].members
        foot, step = (
            sum(lengths[m] for m in whole[: whole.index(run.members[0])]),
            steps_of[column],
        )
        for member, (bottom, top) in zip(run.members, pairwise(run.nodes), strict=True):
            length, hangs = lengths[member], connections.ends[member][0] == top
            low, high = (
                (rigid[member][1], length - rigid[member][0])
                if hangs
                else (rigid[member][0], length - rigid[member][1])
            )
            ends = bottom == run.nodes[0] or bool(eventful[bottom]), top == run.nodes[-1] or bool(eventful[top])
            loads = tuple(length - at if hangs else at for at in point_loads.get(member, ()))
            heights.append(along_member(low, high, foot=foot, step=step, ends=ends, loads=loads))
            rows.append((number, member, hangs, length, foot))
            foot += length
    piece, member_of, hanging, length_of, foot_of = np.array(rows).repeat(list(map(len, heights)), axis=0).T
    up, certain = np.concatenate(heights).T
    s = np.where(hanging, length_of - up, up)
    return _Places(piece.astype(np.intp), member_of.astype(np.intp), s, foot_of + up, certain > 0)


def _trial_combinations(roles: Mapping[str, Role]) -> list[dict[str, float]]:
    """Enough of the design's combinations to show where along a column any of them peaks."""

    def gravity(on_G: float, on_Q: float) -> dict[str, float]:
        return {case: on_G if role == "G" else on_Q for case, role in roles.items() if role in ("G", "Q")}

    along_x, along_y, winds = ([case for case in roles if roles[case] == role] for role in ("Ex", "Ey", "W"))
    lateral = [{case: 1.0} for case in (*along_x, *along_y)] + [{case: ts500.WITH_WIND[0][2]} for case in winds]
    lateral += [{x: 0.7, y: share} for x, y, share in product(along_x[:1], along_y[:1], (0.7, -0.7))]
    found = [gravity(*ts500.GRAVITY), *({case: 1.0} for case in roles if roles[case] == "other")]
    for factors, each, sign in product(ts500.WITH_EARTHQUAKE, lateral, (1, -1)):
        found.append(gravity(*factors) | {case: sign * factor for case, factor in each.items()})
    return found


def _measures(forces: Array, sizes: Array) -> Array:
    """The forces and the moments about the two diagonals, with the places along the last axis. `sizes` are b and h."""
    _N, Mx, My, _Vx, _Vy = forces.T
    about_x, about_y = Mx / sizes[:, 1], My / sizes[:, 0]
    return np.vstack((forces.T, about_x + about_y, about_x - about_y))


def _peaks(places: _Places, measures: Array) -> Flags:
    """Where a measure, in either sense, is greater than at any certain place."""
    starts = np.flatnonzero(np.diff(places.piece, prepend=-1))
    certain = measures[:, places.certain]
    certain_starts = np.flatnonzero(np.diff(places.piece[places.certain], prepend=-1))  # Every piece has its ends.
    highest, lowest = (extreme.reduceat(measures, starts, axis=1) for extreme in (np.maximum, np.minimum))
    margin, found = _NOTABLE * np.maximum(highest, -lowest) + 1e-6, np.zeros(len(places.piece), dtype=bool)
    for sign, peak in ((1, highest), (-1, lowest)):
        at_certain = np.maximum.reduceat(sign * certain, certain_starts, axis=1)
        notable = sign * peak > np.maximum(at_certain, 0) + margin
        for row in np.flatnonzero(notable.any(axis=1)):
            found |= notable[row, places.piece] & (measures[row] == peak[row, places.piece])
    return found


def stations_of(source: DesignForces, pieces: Sequence[Piece], progress: Progress) -> list[Stations]:
    """The ends, both sides of whatever joins or loads a column, and every peak between them."""
    structure, roles = source.anatomy.structure, source.roles
    loadings = [part.patterns.loadings[0] for parts in source.parts.values() for part in parts]
    places, axes = _places(source.anatomy, pieces, loadings), structure.section_axes
    first = np.array([piece.run.members[0] for piece in pieces])[places.piece]
    # A member that runs the other way has some of its axes reversed.
    s, y, x = np.sign((axes[places.member] * axes[first]).sum(axis=2)).T
    signs = np.column_stack((np.ones(len(s)), y, x, x * s, y * s))
    forces = source.at(places.member, places.s).mapped(lambda six: six[:, [N, MX, MY, VX, VY]] * signs).cases
    sizes = np.column_stack((structure.of_sections("b"), structure.of_sections("h")))[first]
    kept, measures = places.certain.copy(), {case: _measures(values, sizes) for case, values in forces.items()}
    signless = source.signless
    for case in signless:  # Its moments add up on either diagonal.
        measures[case][-1] = measures[case][-2]
    stacked, is_modal = np.array(list(measures.values())), np.array([case in signless for case in measures])
    trials = np.array([[each.get(case, 0.0) for case in measures] for each in _trial_combinations(roles)])
    for factors in np.unique(np.where(is_modal, np.abs(trials), trials), axis=0):
        progress(None)
        combined = np.tensordot(factors * ~is_modal, stacked, 1)
        if factors[is_modal].any():
            combined = np.abs(combined) + np.tensordot(factors * is_modal, stacked, 1)
        kept |= _peaks(places, combined)
    places, signs = _Places._make(part[kept] for part in places), signs[kept]
    forces = {case: values[kept] for case, values in forces.items()}
    starts = places.piece.searchsorted(np.arange(len(pieces) + 1)).tolist()
    return [
        Stations(
            places.height[own].tolist(),
            {case: values[own] for case, values in forces.items()},
            (places.member[own], places.s[own], signs[own]),
        )
        for own in starmap(slice, pairwise(starts))
    ]
