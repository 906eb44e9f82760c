"""A column's ties: the engineer's, or else Kesit's proposal."""

from dataclasses import dataclass, replace

import numpy as np

from kesit.core.formula import unrecorded
from kesit.core.progress import Progress
from kesit.design.columns.checks import Member
from kesit.design.columns.end_strengths import curve_moment
from kesit.design.columns.hoop_checks import propose_hoops
from kesit.design.columns.probable_moment import CURVE_METHODS
from kesit.design.columns.shear_checks import shear_demand, webs_of
from kesit.design.columns.tie_proposals import TieProposal, propose_ties
from kesit.model.library import BuiltSection
from kesit.sections.cage import TiedCircle, check_ties, tie_layout
from kesit.sections.geometry import Geometry
from kesit.sections.section import Ties
from kesit.sections.shapes import Circle, Rectangle

_EVERY_BAR_HELD = Ties(diameter=1e-3, spacing=100, legs_along_b=50, legs_along_h=50)
_MOST_ROUNDS = 4


@dataclass(frozen=True, kw_only=True)
class Tied:
    """`proposed` tells that the ties are Kesit's, or are still to be."""

    built: BuiltSection
    member: Member
    middle_spacing: float | None
    proposed: bool


def _proposal(member: Member, geometry: Geometry) -> TieProposal | str | None:
    """Or why no ties work; or None where Kesit cannot tell how they would run."""
    shears = {axis: shear_demand(member, web, unrecorded) for axis, web in webs_of(member).items()}
    cover = float(geometry.clear_covers().min())
    if member.outline:
        return propose_hoops(member, member.outline.cage, shears, cover) if member.outline.cage else None
    layout = tie_layout(geometry.with_ties(_EVERY_BAR_HELD))
    if layout is None or member.is_wall or not isinstance(member.shape, Rectangle | Circle):
        return None
    if isinstance(layout, TiedCircle):
        faces, extents = [], [layout.diameter]
    else:
        along_b, along_h = min(layout.held[:2], key=len), min(layout.held[2:], key=len)
        x, y = geometry.bars.T
        left, bottom, right, top = layout.box
        faces, extents = [x[np.array(along_b)], y[np.array(along_h)]], [right - left, top - bottom]
    return propose_ties(member, shears, faces, extents, cover)


def _with_proposal(column: Tied) -> Tied:
    member, geometry = column.member, column.built.geometry
    if (found := _proposal(member, geometry)) is None:
        return replace(column, proposed=False)
    ties, middle_spacing = (None, None) if isinstance(found, str) else found
    geometry = geometry.with_ties(ties)
    check_ties(geometry)
    return Tied(
        built=replace(column.built, geometry=geometry),
        member=replace(member, no_ties=found) if isinstance(found, str) else member,
        middle_spacing=middle_spacing,
        proposed=ties is not None,
    )


def settled_ties(column: Tied, method: str, progress: Progress) -> Tied:
    """Where Mp comes from a curve, it follows the ties, and proposed ties follow it in turn."""
    axial = column.member.seismic_N_range if method in CURVE_METHODS and column.member.clear_height else None
    for attempt in range(_MOST_ROUNDS):
        before = column.built.section.ties
        if column.proposed:
            column = _with_proposal(column)
        if axial is None or (attempt and column.built.section.ties == before):
            break
        axes = {
            axis: replace(forces, Mp=curve_moment(column.built, axial, axis, method, progress))
            for axis, forces in column.member.axes.items()
        }
        column = replace(column, member=replace(column.member, axes=axes))
    return column
