"""A joint in plan."""

import numpy as np
import shapely

from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.design.joints.geometry import NEARER, bearing, lateral_place
from kesit.design.joints.joint import SIDES, Joint, JointBeam
from kesit.sections.outlines import oriented_loops, polygon_of
from kesit.sheets.chart import BLUE, GREEN, GREY, INK, RED, Chart, Series, closed_lines

_SHOWN = 500.0  # mm of each beam


def _axis(beam: JointBeam, reach: float) -> Array:
    (x, y), start = beam.away, beam.offset * np.array([-beam.away[1], beam.away[0]])
    return np.array([start, start + reach * np.array([x, y])])


def _width_line(joint: Joint, side: str) -> Array | None:
    """bj, drawn across the column where the least favourable beam has it."""
    beams = [beam for beam in joint.beams if not beam.hinged and abs(beam.cosine(side)) >= NEARER]
    if not beams:
        return None
    beam = min(beams, key=lambda each: bearing(joint.shape, each, side).bj)
    bj, middle = float(bearing(joint.shape, beam, side).bj), float(lateral_place(beam, side))
    along = 1 - SIDES.index(side)
    low, high = np.reshape(polygon_of(joint.shape).bounds, (2, 2))[:, along]
    line, start = np.zeros((2, 2)), np.clip(middle - bj / 2, low, high - bj)
    line[:, along] = start, start + bj
    return line


def plan_chart(joint: Joint) -> Chart:
    column = polygon_of(joint.shape)
    reach = float(np.abs(column.bounds).max()) + _SHOWN
    axes = [_axis(beam, reach) for beam in joint.beams]
    strips = [
        shapely.LineString(axis).buffer(b.bw / 2, cap_style="flat") for b, axis in zip(joint.beams, axes, strict=True)
    ]
    outside = [part for strip in strips for part in shapely.get_parts(strip.difference(column)) if part.area]
    series = [Series(_("Column"), *closed_lines(oriented_loops([column])), INK)]
    if outside:
        series.append(Series(_("Beams"), *closed_lines(oriented_loops(outside)), BLUE))
        series.append(Series("", *closed_lines(axes), GREY, "dotted"))
    for side, colour in zip(SIDES, (RED, GREEN), strict=True):
        if not joint.limited and (line := _width_line(joint, side)) is not None:
            series.append(Series(f"bj{side}", line[:, 0], line[:, 1], colour))
    return Chart(_("The joint in plan"), "x (mm)", "y (mm)", series, to_scale=True)
