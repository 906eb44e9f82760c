"""Drawings of a designed beam: its sections, its elevation, and its moments beside its strengths."""

import numpy as np

from kesit.core.formula import Array
from kesit.core.i18n import N_, _
from kesit.design.beams.beam_bars import write_bars
from kesit.design.beams.designed import DesignedBeam
from kesit.design.beams.detail import tie_places
from kesit.design.beams.figures import bars_at
from kesit.design.beams.layers import spots
from kesit.sections.shapes import box_vertices
from kesit.sheets.chart import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY, Chart, Series, closed_lines

TITLES = (N_("Elevation"), N_("Sections at i, mid-span and j"), N_("Moments and strengths"))
_SECTIONS = (("top_i", "bottom_i"), ("top", "span"), ("top_j", "bottom_j"))
_EXTRA_COLOURS = {"top_i": RED, "top_j": ORANGE, "bottom_i": PURPLE, "bottom_j": PURPLE, "span": GREEN}
_SHOWN_FLANGE = 150.0  # mm each side, however wide it is
_LONGEST_SUPPORT = 1.0  # m; of a wall, only this much is drawn.
_BREAK = (np.nan, np.nan)


def _outline(designed: DesignedBeam) -> Array:
    beam = designed.beam
    half, soffit, slabbed = beam.bw / 2, beam.h - beam.hf, [bool(each) for each in beam.slabs or (0, 0)]
    slabbed = slabbed if any(slabbed) else [True, True]
    flanges = (half + has * min(beam.overhangs / sum(slabbed), _SHOWN_FLANGE) for has in slabbed)
    left, right = ([(half, 0), (half, soffit), (flange, soffit), (flange, beam.h)] for flange in flanges)
    return np.array([*right, *((-x, y) for x, y in reversed(left))])


def _side_levels(designed: DesignedBeam) -> Array:
    beam, detail = designed.beam, designed.detail
    edge = beam.cover + detail.ties.diameter + min(detail.bars.top) / 2
    return np.linspace(edge, beam.h - edge, len(detail.bars.side) // 2 + 2)[1:-1]


def sections_chart(designed: DesignedBeam) -> Chart:
    beam, bars, ties = designed.beam, designed.detail.bars, designed.detail.ties
    edge, centre_line = beam.cover + ties.diameter, beam.cover + ties.diameter / 2
    outline, half = _outline(designed), beam.bw / 2 - centre_line
    hoop: Array = np.array(box_vertices(-half, centre_line, half, beam.h - centre_line))
    legs = [np.array([(x, centre_line), (x, beam.h - centre_line)]) for x in np.linspace(-half, half, ties.legs)[1:-1]]
    outlines, tie_lines, places = [], [], []
    for number, (top, bottom) in enumerate(_SECTIONS):
        shift = number * (np.ptp(outline[:, 0]) + 150)
        outlines.append(np.add(outline, (shift, 0)))
        tie_lines += [np.add(each, (shift, 0)) for each in (hoop, *legs)]
        places += [(shift + x, beam.h - depth, size) for x, depth, size in spots(bars_at(bars, top), beam.bw, edge)]
        places += [(shift + x, depth, size) for x, depth, size in spots(bars_at(bars, bottom), beam.bw, edge)]
        for level, size in zip(_side_levels(designed), bars.side[::2], strict=True):
            places += [(shift + side * (beam.bw / 2 - edge - size / 2), level, size) for side in (-1, 1)]
    series = [Series("", *closed_lines(outlines), INK), Series("", *closed_lines(tie_lines), GREY)]
    x, y, sizes = np.array(places).T
    for size in np.unique(sizes):
        series.append(Series("", x[sizes == size], y[sizes == size], INK, marker="circle", true_size=float(size)))
    return Chart(_(TITLES[1]), "mm", "mm", series, to_scale=True)


def _bar_line(designed: DesignedBeam, place: str, level: float) -> Array:
    """In m, with its hooks."""
    paths = (bars.path for bars in designed.pieces if bars.role == place)
    return np.array([point for path in paths for point in (*path, _BREAK)][:-1]) / 1e3 + (0, level)


def elevation_chart(designed: DesignedBeam) -> Chart:
    beam, bars, ties = designed.beam, designed.detail.bars, designed.detail.ties
    h, cover = beam.h / 1e3, beam.cover / 1e3
    loops: list[Array] = [np.array(box_vertices(0, 0, beam.ln, h))]
    for support, face, away in zip(beam.supports, (0, beam.ln), (-1, 1), strict=True):
        if support.length:
            beyond, far = h / 2 * support.framed, face + away * min(support.length / 1e3, _LONGEST_SUPPORT)
            loops.append(np.array(box_vertices(face, -beyond, far, h + beyond)))
    legs = np.array(
        [point for x in tie_places(designed.tie_zones) for point in ((x / 1e3, cover), (x / 1e3, h - cover), _BREAK)]
    )
    series = [Series("", *closed_lines(loops), INK), Series(ties.text(), legs[:, 0], legs[:, 1], GREY)]
    cut = {piece.role for piece in designed.pieces}  # Equal extra bars of both ends may be cut as one.
    for place, sizes in bars._asdict().items():
        if place in cut and place != "side":
            inset = cover + 0.02 + (0.04 if place in _EXTRA_COLOURS else 0) + (0.03 if place == "span" else 0)
            x, y = _bar_line(designed, place, h - inset if place.startswith("top") else inset).T
            label = ("+" if place in _EXTRA_COLOURS else "") + str(write_bars(sizes))
            series.append(Series(label, x, y, _EXTRA_COLOURS.get(place, BLUE if place == "top" else SKY)))
    if bars.side:
        x, y = np.array([point for at in _side_levels(designed) / 1e3 for point in ((0, at), (beam.ln, at), _BREAK)]).T
        series.append(Series(str(write_bars(bars.side)), x, y, BLUE, "dashed"))
    return Chart(_(TITLES[0]), "x (m)", "m", series, to_scale=True)


def moments_chart(designed: DesignedBeam) -> Chart:
    """Hogging is drawn upwards. Each strength is shown over the length of its extra bars."""
    envelope, Mr, extents = designed.beam.envelope, designed.figures.Mr, designed.detail.extents
    levels = {place: Mr[place] * (1 if place.startswith("top") else -1) for place in extents}
    x, y = np.array(
        [point for place, (a, b) in extents.items() for point in ((a, levels[place]), (b, levels[place]), _BREAK)]
    ).T
    series = [
        Series(_("Hogging"), envelope.x, np.maximum(-envelope.least_moment, 0), RED),
        Series(_("Sagging"), envelope.x, -np.maximum(envelope.greatest_moment, 0), BLUE),
        Series("Mr", x, y, GREEN, "dashed"),
    ]
    return Chart(_(TITLES[2]), "x (m)", "−M (kNm)", series)


CHARTS = (elevation_chart, sections_chart, moments_chart)
"""In the order of their `TITLES`."""
