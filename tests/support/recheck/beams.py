"""Beams: TS 500, and TBDY 7.4, 7.8 and 7.6.8."""

import math
import re
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from support.recheck.ledger import ARRANGED, MESHED
from support.recheck.strength import area_of, beam_moment
from support.recheck.survey import MX, TO_N_MM, VY

STEPS = 40
_moment = cache(beam_moment)


@cache
def bars_in(text):
    groups = re.findall(r"(\d+)φ(\d+)", text or "")
    return tuple(float(size) for count, size in groups for _bar in range(int(count)))


def steel_of(bars):
    return sum(map(area_of, bars))


@cache
def _rows(bars, bw, edge):
    """Each bar's distance from its face, and its area. Rows fill from the thickest, 25 mm or a diameter apart."""
    found, row, level = [], [], edge
    for bar in sorted(bars, reverse=True):
        if row and sum(row) + bar + len(row) * max(25, row[0]) > bw - 2 * edge + 1e-6:
            level, row = level + row[0] + max(25, row[0]), []
        row.append(bar)
        found.append((level + bar / 2, area_of(bar)))
    return found


class Ties(NamedTuple):
    diameter: float
    ends: float
    middle: float
    legs: int

    @classmethod
    def read(cls, text):
        diameter, *spacings = map(float, re.findall(r"[φ/]([\d.]+)", text))
        spacings = [10 * each if each < 40 else each for each in spacings]
        return cls(diameter, min(spacings), max(spacings), int(next(iter(re.findall(r"\((\d+)\)", text)), 2)))


class End(NamedTuple):
    """`away` points from the support into the span, and `reach` is the face's distance from the node, in m."""

    span: object
    key: str
    node: np.ndarray
    away: np.ndarray
    upright: object
    reach: float
    hinged: bool

    @property
    def x(self):
        return 0.0 if self.key == "i" else self.span.ln

    def bars(self, side):
        return self.span.bars_at(side, self.x)

    def Mr(self, side):
        return self.span.Mr(side, self.x)


class Span:
    """One beam from face to face. x runs from the face at i, in mm."""

    def __init__(self, survey, delivered):
        self.name, self.delivered, self.names = delivered["name"], delivered, delivered["frame_members"]
        self.pieces = [survey.frame.members[name] for name in self.names]
        nodes = [self.pieces[0].i, self.pieces[0].j]
        if len(self.pieces) > 1 and nodes[0] in (self.pieces[1].i, self.pieces[1].j):
            nodes.reverse()
        for piece in self.pieces[1:]:
            nodes.append(piece.j if piece.i == nodes[-1] else piece.i)
        self.nodes, points = nodes, np.array([survey.node(name)[:2] for name in nodes])
        self.marks = np.hypot(*(points - points[0]).T)
        self.storey = survey.storey_under(survey.node(nodes[0])[2])
        section = survey.sections[self.pieces[0].section]
        self.bw, self.h, self.materials, self.cover = (
            section.shape.b, section.shape.h, survey.materials(section), survey.cover,
        )  # fmt: skip
        along = (points[-1] - points[0]) / self.marks[-1]
        self.ends = self._end(survey, "i", 0, along), self._end(survey, "j", -1, -along)
        self.ln = 1e3 * (self.marks[-1] - self.ends[0].reach - self.ends[1].reach)
        self.is_cantilever = any(end.reach == 0 and not end.upright for end in self.ends)
        self.is_coupling = self.pieces[0].kind == "coupling_beam"
        self.flange, self.hf = self._flange(survey.plan(self.storey), points[[0, -1]].mean(axis=0), along)
        self.bars = delivered.get("bars", {})
        self.ties = Ties.read(self.bars["ties"]) if self.bars.get("ties") else None

    def _end(self, survey, key, place, away):
        name, piece = self.nodes[place], self.pieces[place]
        node = survey.node(name)[:2]
        hinged = bool({"i", "i_Mx"} & set(piece.releases) if piece.i == name else {"j", "j_Mx"} & set(piece.releases))
        for upright in survey.uprights:
            if upright.storey == self.storey and upright.footprint.distance(shapely.Point(node)) < 0.005:
                line = shapely.LineString([node, node + away * self.marks[-1] / 2])
                inside = upright.footprint.intersection(line.buffer(1e-5, cap_style="flat"))
                reach = max([0.0, *((shapely.get_coordinates(inside) - node) @ away)])
                return End(self, key, node, away, upright, reach, hinged)
        others = [bar for own, bar in survey.frame.members.items() if name in (bar.i, bar.j) and own not in self.names]
        # A beam rests on a deeper one, or on one that passes by.
        widths = [survey.sections[bar.section].shape.b for bar in others if bar.kind != "arm"]
        return End(self, key, node, away, None, max(widths) / 2e3 if len(widths) > 1 else 0.0, hinged)

    def _flange(self, plan, middle, along):
        """Both overhangs, each a tenth of 0.6 l and at most six times the slab's thickness; and that thickness."""
        sides = [shapely.Point(middle + side * np.array([-along[1], along[0]])) for side in (0.4, -0.4)]
        slabs = [slab for slab in plan.slabs.values() for at in sides if shapely.Polygon(slab.outline).contains(at)]
        thickness = min((slab.thickness for slab in slabs), default=0.0)
        return len(slabs) * min(60 * self.marks[-1], 6 * thickness), thickness

    def stations(self):
        """Even steps, and both sides of each node: x, and the bar, the place on it and the sign of its shear."""
        start, found = self.ends[0].reach, []
        places = np.linspace(start, start + self.ln / 1e3, STEPS + 1)
        for name, piece, node, (low, high) in zip(
            self.names, self.pieces, self.nodes[:-1], pairwise(self.marks), strict=True
        ):
            low_face, high_face = max(low, places[0]), min(high, places[-1])
            if high_face > low_face:
                for at in (low_face + 1e-6, *places[(places > low_face) & (places < high_face)], high_face - 1e-6):
                    s, sign = (at - low, 1) if piece.i == node else (high - at, -1)
                    found.append((1e3 * (at - start), name, s, sign))
        x, names, s, signs = zip(*found, strict=True)
        return np.array(x), names, np.array(s), np.array(signs)

    def bars_at(self, side, x):
        """An extra bar counts where it goes on for d and 20 diameters, or into the support."""
        bars = bars_in(self.bars.get(side))
        for key, (start, end) in self.delivered.get("extents", {}).items():
            if key.startswith(side) or (key, side) == ("span", "bottom"):
                extra = bars_in(self.bars[key])
                beyond = max(0.85 * self.h, 20 * max(extra))
                after_start = (
                    key.endswith("_i") or (key == "span" and start < 1e-3 and x > 0) or x >= 1e3 * start + beyond
                )
                before_end = (
                    key.endswith("_j") or (key == "span" and 1e3 * end + 1 > self.ln > x) or x <= 1e3 * end - beyond
                )
                bars += extra if after_start and before_end else ()
        return bars

    def rows(self, side, x):
        return _rows(self.bars_at(side, x), self.bw, self.cover + self.ties.diameter)

    def d(self, side, x):
        rows = self.rows(side, x)
        return self.h - sum(depth * area for depth, area in rows) / sum(area for _depth, area in rows)

    def Mr(self, side, x):
        """With this side in tension."""
        other = "top" if side == "bottom" else "bottom"
        bars = [(self.h - depth, area) for depth, area in self.rows(side, x)]
        flange = (self.flange, self.hf) if side == "bottom" else (0, 0)
        return _moment(self.materials, (*bars, *self.rows(other, x)), self.bw, *flange)


def _live_bounds(survey, spans, stations):
    """For each span, the least and the greatest forces over every arrangement of the live load on whole spans."""
    members = np.array([survey.index[name] for each in stations for name in each[1]])
    s = np.concatenate([each[2] for each in stations])
    live, bounds = survey.forces.loadings["Q"], np.zeros((2, len(s), 6))
    rest = survey.forces.solve_gravity(live).at(members, s).forces
    for span in spans:
        own = live.on_members(np.isin(list(survey.index), span.names))
        forces = survey.forces.solve_gravity(own).at(members, s).forces
        bounds += np.minimum(forces, 0), np.maximum(forces, 0)
        rest = rest - forces
    return np.split((bounds + rest) * TO_N_MM, np.cumsum([len(each[0]) for each in stations])[:-1], axis=1)


def _bending(span, x, combined, arranged, at_most):
    for side, sign in (("top", -1), ("bottom", 1)):
        Mr = sign * np.array([span.Mr(side, at) for at in x])
        at_most(f"TS 500 beam bending, {side}", (combined[..., MX] / Mr).max(), tolerance=MESHED)
        at_most(f"TS 500 arranged live load, {side}", (arranged[..., MX] / Mr).max(), tolerance=ARRANGED)


def _amounts(survey, span, seismic, at_most):
    materials, middle = span.materials, span.ln / 2
    least, balanced = 0.8 * materials.fctd / materials.fyd, 0.85 * materials.k1 * 600 / (600 + materials.fyd)

    def ratio(side, x):
        return steel_of(span.bars_at(side, x)) / (span.bw * span.d(side, x))

    framed = [end for end in span.ends if end.upright and not end.hinged]
    pulled = [("top", end.x) for end in framed]
    if not span.is_cantilever:
        sagging = [end for end in framed if seismic[:, 0 if end.key == "i" else -1, MX].max() > 1e4]
        pulled += [("bottom", middle), *(("bottom", end.x) for end in sagging)]
    for side, x in pulled:
        net = ratio(side, x) - ratio("top" if side == "bottom" else "bottom", x)
        at_most("7.4.2.1 least steel", least, ratio(side, x), MESHED)
        at_most("7.4.2.4 most steel", ratio(side, x), 0.02, MESHED)
        at_most("TS 500 (7.4) balanced steel", net, 0.85 * balanced * materials.fcd / materials.fyd, MESHED)
    top, bottom = bars_in(span.bars["top"]), bars_in(span.bars["bottom"])
    at_most("7.4.2.2 two bars throughout", 2, min(len(top), len(bottom)))
    at_most("7.4.2.2 bar size", 12, min(bar for end in span.ends for bar in end.bars("top") + end.bars("bottom")))
    for end in framed:
        at_most("7.4.3.1(a) continuous top steel", steel_of(end.bars("top")) / 4, steel_of(top))
        if not span.is_cantilever:
            share = 0.5 if survey.strong_site else 0.3
            at_most("7.4.2.3 bottom steel", share * steel_of(end.bars("top")), steel_of(end.bars("bottom")))


def _sizes(span, at_most):
    at_most("7.4.1.1(a) width", 250, span.bw)
    at_most("7.4.1.1(b) depth", max(300, 3 * span.hf), span.h)
    at_most("7.4.1.1(b) depth over width", span.h, 3.5 * span.bw)
    if span.h > span.ln / 4 + 1e-6:
        side = bars_in(span.bars.get("side"))
        most = max(steel_of(end.bars("top") + end.bars("bottom")) for end in span.ends)
        at_most("7.4.1.1(c) side bars", 0.3 * most, steel_of(side))
        at_most("7.4.1.1(c) gap of side bars", (span.h - 100) / (len(side) // 2 + 1), 300, MESHED)


def _capacity_shear(span, x, signs, loads):
    """Eq 7.9 at every station. Vdy is that of the simple span."""
    i, j = span.ends
    found = []
    for gravity in loads.with_earthquake:
        Vdy = signs * gravity[:, VY] - (gravity[-1, MX] - gravity[0, MX]) / span.ln
        for sign, at_i, at_j in ((1, "top", "bottom"), (-1, "bottom", "top")):
            Mr = sum(end.Mr(side) for end, side in ((i, at_i), (j, at_j)) if not end.hinged)
            found.append(np.abs(Vdy + sign * 1.4 * Mr / span.ln))
    return np.max(found, axis=0)


def _shear(survey, span, stations, loads, combined, at_most):
    x, names, s, signs = stations
    materials, ties, bw = span.materials, span.ties, span.bw
    Vd, seismic = (np.abs(each[..., VY]).max(axis=0) for each in (combined, loads.seismic()))
    Ve = np.abs(loads.seismic(survey.amplified(loads, names, s, span.storey))[..., VY]).max(axis=0)
    framed = [end for end in span.ends if end.upright and not end.hinged]
    ductile = survey.ductile_walls if span.is_coupling else survey.ductile_frames
    if ductile and framed and not span.is_cantilever:
        Ve = np.minimum(Ve, _capacity_shear(span, x, signs, loads))
    in_zone = np.any([np.abs(x - end.x) <= 2 * span.h for end in framed] or [x < 0], axis=0)
    d = np.array([span.d("top" if M < 0 else "bottom", at) for M, at in zip(loads.G[:, MX], x, strict=True)])
    spacing = np.where(in_zone, ties.ends, ties.middle)
    Vw = ties.legs * area_of(ties.diameter) / spacing * materials.fyd * d
    Vc = 0.8 * materials.Vcr(bw, d)
    shaken = np.abs(loads.shaking()[..., VY]).max(axis=0) > seismic / 2
    lost = in_zone & ductile & np.where(x < span.ln / 2, shaken[0], shaken[-1])
    at_most("TS 500 (8.3) beam shear", (Vd / (Vw + Vc)).max(), tolerance=MESHED)
    at_most("TS 500 (8.7) crushing", (Vd / (0.22 * materials.fcd * bw * d)).max(), tolerance=MESHED)
    at_most("7.4.5 Ve", (Ve / (Vw + Vc * ~lost)).max(), tolerance=MESHED)
    at_most("7.4.5.2 limit of Ve", (Ve / (0.85 * bw * d * math.sqrt(materials.fck))).max(), tolerance=MESHED)
    at_most("TS 500 (8.6) least ties", (0.3 * materials.fctd * bw * d / Vw).max())
    widest = np.where(Vd > 3 * materials.Vcr(bw, d), d / 4, d / 2)
    at_most("TS 500 spacing of a beam's ties", (spacing / widest).max(), tolerance=MESHED)
    for end in framed:
        thinnest = min(end.bars("top") + end.bars("bottom"))
        limits = (span.d("top", end.x) / 4, 150) if ductile else (span.h / 4, 200)
        at_most("7.4.4 spacing in the end zone", ties.ends, min(*limits, 8 * thinnest), MESHED)
        at_most("7.4.4 tie size", 8, ties.diameter)
        at_most("7.4.4 gap of legs", (bw - 2 * span.cover - ties.diameter) / (ties.legs - 1), 350)


def _anchorage(span, spans, at_most):
    """7.4.3.1(b), where no beam goes on beyond the support."""
    for end in span.ends:
        if end.upright is None or end.hinged:
            continue
        beyond = (other for each in spans for other in each.ends if other.upright is end.upright)
        if any(other.away @ end.away < -0.98 and math.dist(other.node, end.node) < 1 for other in beyond):
            continue
        line = shapely.LineString([end.node + end.reach * end.away, end.node - 10 * end.away])
        footprint = end.upright.footprint.buffer(1e-4, join_style="mitre")
        if end.upright.shape.type == "circle":
            footprint = shapely.Point(end.upright.centre).buffer(end.upright.shape.diameter / 2e3)
        inside = min(shapely.get_parts(footprint.intersection(line)), key=shapely.Point(line.coords[0]).distance)
        for side in ("top",) if span.is_cantilever else ("top", "bottom"):
            lb = span.materials.lb(max(end.bars(side)), top=side == "top")
            at_most("7.4.3.1(b) anchorage", 0.4 * lb, 1e3 * inside.length - span.cover - 8, MESHED)


def _coupling(span, Vd, at_most):
    materials, diagonals = span.materials, span.delivered.get("diagonals")
    d = span.h - 45 if diagonals else span.d("top", 0)
    at_most("7.6.8.3 shear of a coupling beam", Vd, 0.85 * span.bw * d * math.sqrt(materials.fck), MESHED)
    if not diagonals:
        if span.ln <= 2 * span.h:
            at_most("7.6.8.2(a) no diagonals", Vd, 1.5 * span.bw * d * materials.fctd, MESHED)
        return
    bar, tie = diagonals["diameter"], diagonals["tie_diameter"]
    # The steepest that a bundle of two rows can lie
    slope = math.atan2(span.h - 2 * (span.cover + tie + bar) - 25, span.ln)
    at_most("7.6.8.2(b) diagonals", Vd / (2 * materials.fyd * math.sin(slope)), diagonals["count"] * area_of(bar))
    at_most("7.6.8.2(b) four bars", 4, diagonals["count"])
    at_most("7.6.8.2(b) tie size", 8, tie)
    at_most("7.6.8.2(b) tie spacing", diagonals["tie_spacing"], min(8 * bar, 100))


def recheck_beams(survey, ledger):
    """Returns the spans that have longitudinal bars."""
    spans = [Span(survey, member) for member in survey.members.values() if member["kind"] == "beam"]
    stations = [span.stations() for span in spans]
    for span, own, live in zip(spans, stations, _live_bounds(survey, spans, stations), strict=True):
        at_most, loads = ledger.of(span.name), survey.loads(own[1], own[2])
        arranged = 1.4 * loads.G + 1.6 * (live + loads.S)
        combined = np.concatenate(([loads.factored], loads.seismic()))
        if span.is_coupling and survey.ductile_walls:
            _coupling(span, np.abs(combined[..., VY]).max(), at_most)
        if not span.ties:
            continue
        _bending(span, own[0], combined, arranged, at_most)
        _amounts(survey, span, loads.seismic(), at_most)
        _shear(survey, span, own, loads, np.concatenate((combined, arranged)), at_most)
        _anchorage(span, spans, at_most)
        if all(end.upright and not end.hinged for end in span.ends) and not span.is_coupling:
            _sizes(span, at_most)
    return [span for span in spans if span.ties]
