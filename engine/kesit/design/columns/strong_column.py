"""What a column's joints ask of it. A joint with no beams in a direction asks nothing, and limits nothing."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from kesit.codes import ductile_columns as ductile
from kesit.core.formula import Array
from kesit.core.frozen import changed
from kesit.core.progress import Progress
from kesit.core.units import KN, KNM, TO_FILE_UNITS
from kesit.design.columns.checks import AxisForces, Joint, Member, SkewJoint
from kesit.design.columns.end_strengths import EndStrength, end_strengths
from kesit.design.columns.framing import DIRECTIONS, Link
from kesit.design.columns.stages import Measured, Sized
from kesit.sections.many import Sections

_ALIGNED = 0.02  # rad; two sections whose axes differ by less are not turned.
_NO_MOMENT = 0.01  # Of the moment at a cantilever's foot


def lightly_loaded(column: Sized) -> bool:
    axial, built = column.loads.axial_range(seismic_only=True), column.built
    limit = ductile.EXEMPT_AXIAL_SHARE * built.geometry.region.area * built.concrete.fck
    return axial is not None and axial[1] * KN <= limit


def joint_loads(column: Sized, columns: Mapping[str, Sized]) -> Array:
    """Loads that stand for the strong-column rule: half of what each joint needs, or all under a planted column."""
    loads, axial, framing = [], column.loads.axial_range(seismic_only=True), column.framing
    for link in (framing.top, framing.bottom, Link(column.name, framing.between)):
        alone = link is not None and (link.alone or (framing.planted and link is framing.bottom))
        other = column if alone else columns.get(link.other or "") if link else None
        if link is None or other is None or axial is None or (lightly_loaded(column) and lightly_loaded(other)):
            continue
        for axis, beams in link.beams.items():
            share = ductile.STRONG_COLUMN * (beams or 0.0) / (1 if alone else 2)
            senses = (1,) if column.built.geometry.doubly_symmetric else (1, -1)
            moments = [(sense * share, 0.0) if axis == "x" else (0.0, sense * share) for sense in senses]
            loads += [(N, Mx, My) for N in axial for Mx, My in moments if beams]
        for skew, N, sense in product(link.skew, axial, (1, -1)):
            share = sense * ductile.STRONG_COLUMN * skew.beams / (1 if alone else 2)
            loads.append((N, share * math.cos(skew.direction), share * math.sin(skew.direction)))
    return np.array(loads).reshape(-1, 3) * TO_FILE_UNITS


def least_moments(asked: Sequence[tuple[Sized, float]], progress: Progress) -> Array:
    """Mr in kNm of shaken columns, each in a direction: in the worse sense, at either end of its range of N."""
    axial = np.array([column.loads.axial_range(seismic_only=True) for column, _direction in asked]) * KN
    directions = np.add.outer([direction for _column, direction in asked], (0.0, math.pi))
    which, N, direction = np.broadcast_arrays(
        np.arange(len(asked))[:, None, None], axial[..., None], directions[:, None]
    )
    sections = Sections([column.solver for column, _direction in asked], progress)
    return sections.capacities(which.ravel(), N.ravel(), direction.ravel()).reshape(len(asked), -1).min(axis=1) / KNM


def _skew_joints(
    column: Measured, columns: Mapping[str, Measured], axes: Mapping[str, AxisForces], progress: Progress
) -> Iterator[tuple[str, SkewJoint]]:
    """A section may be weaker across its corner than about either axis, so each skew beam's direction is solved."""
    for place, link in (("top", column.framing.top), ("bottom", column.framing.bottom)):
        joint: Joint | None = getattr(axes["x"], place) or getattr(axes["y"], place)
        if not (link and link.skew and joint and axes["x"].Mr is not None):
            continue
        other, count = columns.get(link.other or ""), len(link.skew)
        asked = [(column, each.direction) for each in link.skew]
        asked += [(other, each.other_direction) for each in link.skew if other]
        moments = least_moments(asked, progress).tolist()
        found = [
            SkewJoint(Mr, replace(joint, beams=each.beams, other_Mr=other_Mr, end_moments=None))
            for each, Mr, other_Mr in zip(link.skew, moments[:count], moments[count:] or [0.0] * count, strict=True)
        ]
        yield place, min(found, key=lambda each: (each.Mr + each.joint.other_Mr) / each.joint.beams)


def with_joints(column: Measured, columns: Mapping[str, Measured], method: str, progress: Progress) -> Member:
    """The other columns' strengths and moments are taken in the direction in which this one bends."""

    def strength(other: Measured, direction: float) -> EndStrength:
        for axis, forces in other.member.axes.items():
            if abs(math.sin(direction - DIRECTIONS[axis])) < _ALIGNED:
                return EndStrength(forces.Mr, forces.Mp)
        return end_strengths([other], [direction], method, progress)[0][0]

    def joint(link: Link | None, axis: str, top: bool) -> Joint | None:
        other = columns.get(link.other or "") if link else None
        if link is None or not link.beams.get(axis):
            return None
        if other is None:
            alone = Joint(beams=link.beams[axis], other_Mr=0.0, exempt=lightly_loaded(column), end_moments=None)
            return alone if link.alone or (framing.planted and not top) else None
        if (other_Mr := strength(other, link.directions[axis]).Mr) is None:
            return None
        own = column.loads.end_moment(top, DIRECTIONS[axis])
        theirs = other.loads.end_moment(not top, link.directions[axis])
        return Joint(
            beams=link.beams[axis],
            other_Mr=other_Mr,
            exempt=lightly_loaded(column) and lightly_loaded(other),
            end_moments=None if own is None or theirs is None or link.held_by_wall else (own, theirs),
            other_proposed="bars" in other.proposed and "bars" not in column.proposed,
        )

    def free_top(axis: str) -> bool:
        """The analysis must agree, as a support or a slab may hold a top that has no beams."""
        if axis not in framing.cantilever_axes or not framing.has_top:
            return False
        top, bottom = (column.loads.end_moment(end, DIRECTIONS[axis]) for end in (True, False))
        return top is not None and bottom is not None and top < _NO_MOMENT * bottom

    def greatest_Mp(axis: str) -> float | None:
        pieces = [(columns.get(link.other or ""), link.directions[axis]) for link in framing.other_pieces]
        moments = [column.member.axes[axis].Mp, *(strength(piece, towards).Mp for piece, towards in pieces if piece)]
        return max((moment for moment in moments if moment is not None), default=None)

    framing = column.framing
    axes = {}
    for axis, forces in column.member.axes.items():
        between = joint(Link(column.name, framing.between), axis, top=True)
        axes[axis] = changed(
            forces,
            Mp=greatest_Mp(axis),
            free_top=free_top(axis),
            top=joint(framing.top, axis, top=True),
            bottom=joint(framing.bottom, axis, top=False),
            between=between and replace(between, end_moments=None),
        )
    return changed(column.member, axes=axes, skew=dict(_skew_joints(column, columns, axes, progress)))
