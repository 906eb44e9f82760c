"""Columns: TS 500, and TBDY 7.3 and 7.7."""

import math
from itertools import product

import numpy as np
import shapely

from support.recheck.joints import SENSES, beam_moments
from support.recheck.ledger import MESHED
from support.recheck.strength import area_of
from support.recheck.survey import MX, MY, VX, VY, N

FOOT, TOP = 0, 1


class Column:
    """Its forces are those at the floor and at the soffit."""

    def __init__(self, survey, upright, ends):
        self.upright, self.name, self.ends, self.materials = upright, upright.name, ends, upright.materials
        self.clear = 1e3 * upright.height - max((end.span.h for end in ends), default=0)
        self.places = [upright.name] * 2, [0.0, (upright.height + self.clear / 1e3) / 2]
        self.loads = survey.loads(*self.places)
        self.at_nodes = survey.loads(self.places[0], [0.0, upright.height]).shaking()
        self.seismic, self.Ac = self.loads.seismic(), upright.outline.area
        self.sides = np.ptp(np.reshape(upright.outline.bounds, (2, 2)), axis=0)
        self.is_round = upright.shape.type == "circle"
        self.is_light = self.seismic[..., N].max() <= 0.10 * self.Ac * self.materials.fck
        self.least_side = self.sides.min() if upright.shape.type != "polygon" else upright.outline.minimum_clearance

    def Mr(self, end, sway):
        """Over the earthquake's range of N. Sway compresses the leading face at the foot, and the other at the top."""
        axial = self.seismic[:, end, N]
        towards = self.upright.axes @ sway * (1 if end == FOOT else -1)
        return self.upright.surface.Mr(np.linspace(axial.min(), axial.max(), 5), towards)

    def shaken_moment(self, end, sway):
        x, y = self.upright.axes @ sway
        shaking = self.at_nodes[:, end]
        return np.abs(x * shaking[:, MY] + y * shaking[:, MX]).max()

    def clear_height(self, sway):
        """From the floor to the soffit of the deepest beam that bends with this sway."""
        depths = [end.span.h for end in self.ends if abs(end.away @ sway) > 0.45]
        return 1e3 * self.upright.height - max(depths) if depths else self.clear


class Frames:
    """The columns, and what each has to do with its neighbours."""

    def __init__(self, survey, joints):
        self.survey = survey
        self.columns = {each: Column(survey, each, ends) for each, ends in joints.items() if each.kind == "column"}

    def above(self, column):
        return self.columns.get(column.upright.above)

    def below(self, column):
        return self.columns.get(column.upright.below)

    def weakness(self, lower, sway):
        """Eq 7.3 at a column's top: over 1 if it does not hold."""
        upper = self.above(lower)
        columns = lower.Mr(TOP, sway).min() + (upper.Mr(FOOT, sway).min() if upper else 0)
        return 1.2 * beam_moments(lower.ends, sway) / columns

    def is_weak(self, lower, direction):
        """At its top, about the axis that is nearer to this direction, and without the exemptions of 7.3.5.3."""
        upper = lower and self.above(lower)
        if not upper or (lower.is_light and upper.is_light):
            return False
        axis = max(lower.upright.axes, key=lambda axis: abs(axis @ direction))
        return max(self.weakness(lower, axis), self.weakness(lower, -axis)) > 1 + MESHED

    def storey_rule(self, ledger):
        """Eq 7.4. Returns each column's factor on its moments and shears."""
        factors = dict.fromkeys(self.columns.values(), 1.0)
        for storey, (name, direction) in product(range(len(self.survey.levels)), zip("XY", np.eye(2), strict=True)):
            columns = [each for each in factors if each.upright.storey == storey]
            weak = [
                each for each in columns if self.is_weak(each, direction) or self.is_weak(self.below(each), direction)
            ]
            if not weak:
                continue
            shears = {
                each: np.abs(np.array(each.loads.along(name))[:, FOOT, [VX, VY]]).mean(axis=0)
                @ np.abs(each.upright.axes @ direction)
                for each in columns
            }
            alpha = 1 - sum(shears[each] for each in weak if not each.is_light) / sum(shears.values())
            for each in columns:
                if each not in weak:
                    factors[each] = max(factors[each], 1 / alpha if alpha >= 0.70 else 1)
                elif self.is_weak(each, direction):
                    ledger.of(each.name)("7.3.6 storey rule", 0.70, alpha, MESHED)
                else:
                    ledger.of(self.below(each).name)("7.3.6 storey rule", 0.70, alpha, MESHED)
        return factors

    def end_moment(self, column, end, sway):
        """Ma or Mü of Eq 7.5."""
        own = 1.4 * column.Mr(end, sway).max()
        lower = column if end == TOP else self.below(column)
        if lower is None or not (beams := beam_moments(lower.ends, sway)) or self.weakness(lower, sway) > 1 + MESHED:
            return own if lower is None or lower.ends or self.above(lower) else 0.0
        moments = {lower: lower.shaken_moment(TOP, sway)}
        if upper := self.above(lower):
            moments[upper] = upper.shaken_moment(FOOT, sway)
        return min(own, 1.4 * beams * moments[column] / sum(moments.values()))


def _bending(column, factor, at_most):
    seismic = column.seismic * (1, factor, factor, 1, factor, factor)
    loads = np.unique(np.concatenate(([column.loads.factored], seismic)).reshape(-1, 6)[:, [N, MY, MX]], axis=0)
    least = np.maximum(loads[:, :1], 0) * (15 + 0.03 * column.sides)
    My, Mx = np.copysign(np.maximum(np.abs(loads[:, 1:]), least), loads[:, 1:]).T
    at_most("TS 500 N-M-M", column.upright.surface.utilisation(loads[:, 0], Mx, My).max(), tolerance=MESHED)
    at_most("TS 500 (7.7) axial force", loads[:, 0].max(), 0.9 * column.materials.fcd * column.Ac, MESHED)
    at_most("7.3.1.2 axial force", seismic[..., N].max(), 0.40 * column.materials.fck * column.Ac, MESHED)


def _amounts(column, at_most):
    bars = column.upright.bars[:, 2]
    ratio = area_of(bars).sum() / column.Ac
    at_most("7.3.1.1 least side", 350 if column.is_round else 300, column.least_side)
    at_most("7.3.2.1 least steel", 0.01, ratio, 1e-3)
    at_most("7.3.2.2 steel at a lap", 2 * ratio, 0.06, 1e-3)
    at_most("7.3.2.1 bar size", 14, bars.min())
    at_most("7.3.2.1 number of bars", 6 if column.is_round else 4, len(bars))
    at_most("7.3.3.1 lap in the middle third", column.materials.lb(bars.max()), column.clear / 3)


class Cage:
    """A column's ties. An axis is 0 for the legs that run along x, and 1 for those along y."""

    def __init__(self, column):
        delivered, self.column = column.upright.delivered, column
        self.ties, self.bars = delivered["section"]["ties"], column.upright.bars
        self.size, self.spacing, self.middle = self.ties["diameter"], self.ties["spacing"], delivered["middle_spacing"]
        self.lines = np.array(delivered["tie_legs"]) if column.upright.shape.type == "polygon" else None
        self.outside = self.bars[:, 2].max() + self.size  # From the outer bars' centres to the ties', on both sides
        edge = min(column.upright.outline.exterior.distance(shapely.Point(bar[:2])) for bar in self.bars)
        self.core = column.upright.outline.buffer(self.outside / 2 - edge, join_style="mitre")
        self.Ack = self.core.buffer(self.size / 2, join_style="mitre").area

    def cuts(self, axis):
        """Across these legs: their number, bk and the concrete's width."""
        across = 1 - axis
        if self.lines is None:
            legs = 2 if self.column.is_round else self.ties["legs_along_h" if axis else "legs_along_b"]
            bounds = np.reshape(self.core.bounds, (2, 2))
            return [(legs, np.ptp(bounds[:, across]), self.column.sides[across])]
        levels, found = np.unique(self.bars[:, axis].round(3)), []
        for level in (levels[:-1] + levels[1:]) / 2:
            ends = self.lines[..., axis]
            legs = np.sum((ends.min(axis=1) < level) & (ends.max(axis=1) > level))
            cut = shapely.LineString(np.array([(level, -1e4), (level, 1e4)])[:, [axis, across]])
            found.append(
                (legs, self.core.intersection(cut).length, self.column.upright.outline.intersection(cut).length)
            )
        return found

    def leg_gap(self, axis):
        """In a rectangle. Each cross-tie has to hold a bar."""
        places = np.unique(self.bars[:, 1 - axis].round(3))
        legs = min(self.cuts(axis)[0][0], len(places))
        return math.ceil((len(places) - 1) / (legs - 1)) * np.diff(places).max()

    def d(self, axis):
        if self.column.is_round:
            return 0.8 * self.column.sides[0]
        return self.bars[:, axis].max() - self.column.upright.outline.bounds[axis]


def _confinement(survey, column, cage, at_most):
    materials, thinnest, side = column.materials, cage.bars[:, 2].min(), column.least_side
    at_most("7.3.4.1(a) tie size", max(8, cage.bars[:, 2].max() / 3), cage.size)
    at_most("7.3.4.1(a) spacing", cage.spacing, min(side / 3, 150, (6 if survey.ductile_frames else 8) * thinnest))
    at_most("7.3.4.1(a) least spacing", 50, cage.spacing)
    at_most("7.3.3.1 spacing along the lap", cage.middle, min(side / 3, 150))
    zone = max(column.clear / 6, 1.5 * column.sides.max(), 500)
    at_most("7.3.4.1 length of the end zone", min(zone, column.clear / 2), column.upright.delivered["end_zone_length"])
    heavy = max(column.seismic[..., N].max(), 0) > 0.20 * column.Ac * materials.fck
    share = (1 if heavy else 2 / 3) if survey.ductile_frames else 1 / 2
    demand, excess = share * materials.fck / materials.fyk, column.Ac / cage.Ack - 1
    if column.is_round:
        volume = 4 * area_of(cage.size) / (cage.cuts(0)[0][1] * cage.spacing)
        at_most("7.3.4.1(c) confinement", demand * max(0.45 * excess, 0.12), volume, MESHED)
        return
    for axis in (0, 1):
        for legs, bk, _width in cage.cuts(axis):
            Ash = demand * max(0.30 * excess, 0.075) * cage.spacing * bk
            at_most("7.3.4.1(b) confinement", Ash, legs * area_of(cage.size), MESHED)
        if cage.lines is None:
            at_most("7.3.4.1(a) gap of legs", cage.leg_gap(axis), 25 * cage.size)


def _shear(frames, column, cage, factor, at_most):
    survey, materials, loads = frames.survey, column.materials, column.loads
    amplified = loads.seismic(survey.amplified(loads, *column.places, column.upright.storey))
    least_N = column.seismic[..., N].min()
    for axis, force in enumerate((VX, VY)):
        Vd, Ve = factor * np.abs(column.seismic[..., force]).max(), np.abs(amplified[..., force]).max()
        if survey.ductile_frames:
            sways = [sense @ column.upright.axes for sense in SENSES if sense[axis]]
            moments = max(sum(frames.end_moment(column, end, sway) for end in (FOOT, TOP)) for sway in sways)
            Ve = min(Ve, moments / column.clear_height(sways[0]))
        Ve, d = max(Ve, Vd), cage.d(axis)
        legs, _bk, bw = np.min(cage.cuts(axis), axis=0)
        Vc, per_spacing = 0.8 * materials.Vcr(bw, d, least_N / column.Ac), legs * area_of(cage.size) * materials.fyd * d
        shaken = factor * np.abs(loads.shaking()[..., force]).max() > Vd / 2
        lost = survey.ductile_frames and shaken and least_N <= 0.05 * column.Ac * materials.fck
        at_most("7.3.7 Ve in the end zone", Ve, per_spacing / cage.spacing + (0 if lost else Vc), MESHED)
        if column.clear > 2 * column.upright.delivered["end_zone_length"]:
            at_most("7.3.7 Ve in the middle", Ve, per_spacing / cage.middle + Vc, MESHED)
        at_most("7.3.7.5 limit of Ve", Ve, 0.85 * bw * column.sides[axis] * math.sqrt(materials.fck), MESHED)
        gravity = np.abs(loads.factored[:, force]).max()
        Vc = 0.8 * materials.Vcr(bw, d, loads.factored[:, N].min() / column.Ac)
        at_most("TS 500 (8.3) column shear", gravity, per_spacing / cage.middle + Vc, MESHED)


def recheck_columns(survey, joints, ledger):
    frames = Frames(survey, joints)
    factors = frames.storey_rule(ledger) if survey.ductile_frames else {}
    for column in frames.columns.values():
        at_most, factor = ledger.of(column.name), factors.get(column, 1.0)
        _bending(column, factor, at_most)
        _amounts(column, at_most)
        if column.upright.delivered["section"].get("ties"):
            cage = Cage(column)
            _confinement(survey, column, cage, at_most)
            _shear(frames, column, cage, factor, at_most)
