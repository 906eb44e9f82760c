"""Joints: TBDY 7.5 and 7.9."""

import math

import numpy as np
import shapely

from support.recheck.beams import steel_of
from support.recheck.ledger import MESHED
from support.recheck.strength import area_of
from support.recheck.survey import VX, VY

SENSES = [np.array(each) for each in ((1, 0), (-1, 0), (0, 1), (0, -1))]


def joints_of(survey, spans):
    """For each column and wall, the beams' ends that are cast into its top."""
    ends = [end for span in spans for end in span.ends if not end.hinged]
    return {upright: [end for end in ends if end.upright is upright] for upright in survey.uprights}


def pulled(ends, sway):
    """Each end that bends as the building sways this way in plan, its side in tension, and its cosine."""
    for end in ends:
        cosine = end.away @ sway
        if abs(cosine) > 0.01 and not (end.span.is_cantilever and cosine > 0):
            yield end, "bottom" if cosine > 0 else "top", abs(cosine)


def beam_moments(ends, sway):
    """Mri + Mrj. A cantilever takes no moment from the sway."""
    return sum(end.Mr(side) * cosine for end, side, cosine in pulled(ends, sway) if not end.span.is_cantilever)


def _chord(column, point, axis):
    """The concrete's limits along an axis, on the line through a point."""
    step = 1e4 * np.eye(2)[axis]
    return np.reshape(column.block.intersection(shapely.LineString([point - step, point + step])).bounds, (2, 2))[
        :, axis
    ]


def _shear_area(column, end, axis):
    """bj h of Figure 7.10."""
    face = column.local(end.node + end.reach * end.away)
    bounds, across = np.reshape(column.block.bounds, (2, 2)), 1 - axis
    (low, high), at = bounds[:, across], face[across]
    h = np.ptp(bounds[:, axis])
    if column.shape.type == "polygon":
        # The leg that the beam runs along
        h = np.ptp(chord := _chord(column, face, axis))
        chords = [
            _chord(column, np.where(np.arange(2) == axis, each, at), across) for each in (chord[0] + 1, chord[1] - 1)
        ]
        low, high = max(each[0] for each in chords), min(each[1] for each in chords)
    if abs(column.axes[axis] @ end.away) < 0.996:
        at = (low + high) / 2  # A skew beam is taken through the middle.
    covered = at - end.span.bw / 2 <= low + 1 and at + end.span.bw / 2 >= high - 1
    bj = high - low if covered else 2 * min(at - low, high - at)
    return min(bj, end.span.bw + h) * h


def _is_confined(column, ends):
    sides = np.ptp(np.reshape(column.block.bounds, (2, 2)), axis=0)
    return all(
        any(end.away @ (sense @ column.axes) > 0.7 and end.span.bw >= 0.75 * sides @ abs(sense[::-1]) for end in ends)
        for sense in SENSES
    )


def _column_shear(survey, column, direction):
    """The earthquake's, along a direction in plan."""
    x, y = column.axes @ direction
    loads = survey.loads([column.name], [column.height / 2], mapped=lambda f: f * 0 + x * f[:, [VX]] + y * f[:, [VY]])
    return np.abs(loads.shaking()[..., VX]).max()


def _shear(survey, column, ends, confined, at_most):
    for sense in SENSES:
        sway, axis = sense @ column.axes, int(abs(sense[1]))
        bent = list(pulled(ends, sway))
        if not (facing := [end for end, _side, cosine in bent if cosine > 0.7]):
            continue
        pull = sum(1.25 * end.span.materials.fyk * steel_of(end.bars(side)) * cosine for end, side, cosine in bent)
        Vkol = min(_column_shear(survey, each, sway) for each in (column, column.above)) if column.above else 0
        limit = (1.7 if confined else 1.0) * math.sqrt(column.materials.fck)
        at_most(
            "7.5.2.2 joint shear", pull - Vkol, limit * min(_shear_area(column, end, axis) for end in facing), MESHED
        )


def recheck_joints(survey, joints, ledger):
    for column, ends in joints.items():
        if column.kind != "column" or all(end.span.is_cantilever for end in ends):
            continue
        name = f"{column.name}/J"
        at_most, ties, own = ledger.of(name), survey.members[name]["ties"], column.delivered["section"].get("ties")
        confined = _is_confined(column, ends)
        if survey.ductile_frames:
            _shear(survey, column, ends, confined, at_most)
        if ties and own:
            share, spacing = (0.4, 150) if confined else (0.6, 100)
            at_most("7.5.2.3 tie size", 8, ties["diameter"])
            at_most("7.5.2.3 tie spacing", ties["spacing"], spacing)
            for legs in ("legs_along_b", "legs_along_h"):
                joint, below = (each[legs] * area_of(each["diameter"]) / each["spacing"] for each in (ties, own))
                at_most("7.5.2.3 share of the column's ties", share * below, joint)
