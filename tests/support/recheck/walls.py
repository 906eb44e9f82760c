"""Walls: TBDY 7.6 and 7.10. The legs of a wall lie along its section's axes."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from support.recheck.joints import beam_moments
from support.recheck.ledger import MESHED
from support.recheck.strength import area_of
from support.recheck.survey import MX, MY, VX, VY, N

SHEARS, MOMENTS = (VX, VY), (MY, MX)


class Leg(NamedTuple):
    """A wall of the plan, run on to the outer faces of whatever it meets."""

    axis: int
    box: shapely.Polygon
    length: float
    thickness: float


def _legs(survey, upright):
    legs = {}
    for wall in survey.plan(upright.storey).walls.values():
        ends = upright.local([wall.start, wall.end])
        if upright.outline.contains(middle := shapely.Point(ends.mean(axis=0))):
            axis = int(np.ptp(ends, axis=0).argmax())
            strip = shapely.LineString(ends.mean(axis=0) + np.outer((-1e5, 1e5), np.eye(2)[axis]))
            line = min(shapely.get_parts(strip.intersection(upright.outline)), key=middle.distance)
            box = line.buffer(wall.thickness / 2, cap_style="flat")
            legs[tuple(np.round(box.bounds))] = Leg(axis, box, line.length, wall.thickness)
    return list(legs.values())


class Storey:
    """Of a wall. Its forces are those at its bottom and its top."""

    def __init__(self, survey, upright):
        self.upright, self.materials, self.steel = upright, upright.materials, upright.delivered["steel"]
        self.legs, self.z = (
            _legs(survey, upright),
            1e3 * (survey.levels[upright.storey] - survey.levels[survey.basements]),
        )
        self.places = [upright.name] * 2, [0.0, upright.height]
        self.loads = survey.loads(*self.places)
        self.seismic = self.loads.seismic()
        self.zones = [shapely.Polygon(outline) for outline in upright.delivered["end_zones"]]
        self.axes = sorted({leg.axis for leg in self.legs})

    def bars_in(self, area):
        bars = self.upright.bars
        return bars[shapely.intersects_xy(area, bars[:, 0], bars[:, 1])]

    def lw(self, axis=None):
        return max(leg.length for leg in self.legs if axis in (None, leg.axis))


class Wall:
    """Its plan is the same over its height."""

    def __init__(self, survey, uprights):
        self.survey, self.storeys = survey, [Storey(survey, each) for each in uprights]
        self.base, self.top = next(each for each in self.storeys if each.z >= 0), self.storeys[-1]
        self.Hw, lw = self.top.z + 1e3 * self.top.upright.height, self.base.lw()
        self.Hcr = min(max(lw, self.Hw / 6), 2 * lw)
        self.is_slender = self.Hw > 2 * lw

    def is_critical(self, storey):
        return storey.upright.storey >= self.survey.basements - 1 and storey.z < self.Hcr - 1

    def bending_loads(self, storey):
        """With the envelope of 7.6.6.1 at the storey's bottom."""
        found = [storey.loads.factored, storey.seismic.reshape(-1, 6)]
        if self.survey.ductile_walls and self.is_slender and storey.z >= 0:
            raised = storey.seismic[:, 0].copy()
            for moment in (MOMENTS[axis] for axis in storey.axes):
                base, top = self.base.seismic[:, 0, moment], self.top.seismic[:, 1, moment]
                raised[:, moment] = base - (base - top) * max(storey.z - self.Hcr, 0) / self.Hw
            found.append(raised)
        return np.concatenate(found)

    def Ve(self, storey, axis, coupled):
        survey, shear = self.survey, SHEARS[axis]
        Vd = np.abs(storey.seismic[..., shear]).max(axis=1)
        amplified = survey.amplified(storey.loads, *storey.places, storey.upright.storey)
        if not survey.ductile_walls:
            return np.abs(storey.loads.seismic(amplified)[..., shear]).max()
        if self.Hw <= 2 * self.base.lw(axis) or storey.z < 0:
            return Vd.max()
        at_base = self.base.seismic[:, 0]
        Md, towards = at_base[:, MOMENTS[axis]], np.eye(2)[axis]
        Mr = np.where(Md > 0, *(self.base.upright.surface.Mr(at_base[:, N], sense) for sense in (towards, -towards)))
        by_capacity = (1.0 if survey.walls_carry_all else 1.5) * 1.25 * Mr / np.maximum(np.abs(Md), 1) * Vd
        capped = np.abs(storey.loads.seismic((1.4 if coupled else 1.2) * amplified)[..., shear]).max(axis=1)
        governing = Vd.reshape(2, -1).max(axis=0) > 0.9 * Vd.max()  # The earthquake along this axis
        Ve = max(np.minimum(by_capacity, capped)[np.tile(governing, 2)].max(), Vd.max())
        return Ve if storey is self.base else max(Ve, self.Ve(self.base, axis, coupled) / 2)  # Figure 7.12(c)


def _coupled_axes(survey, walls):
    """The (wall, axis) of piers whose pair has a degree of coupling of a third or more (4.5.4.5)."""
    found = set()
    for bar in survey.frame.members.values():
        if bar.kind != "coupling_beam":
            continue
        ends = [survey.node(node)[:2] for node in (bar.i, bar.j)]
        along = (ends[1] - ends[0]) / math.dist(*ends)
        pair = [
            wall for at in ends for wall in walls if wall.base.upright.footprint.distance(shapely.Point(at)) < 0.005
        ]
        axes = [int(np.abs(wall.base.upright.axes @ along).argmax()) for wall in pair]
        forces = [np.abs(wall.base.loads.along("XY"[np.abs(along).argmax()]))[:, 0].mean(axis=0) for wall in pair]
        arm = 1e3 * abs((pair[0].base.upright.centre - pair[1].base.upright.centre) @ along)
        couple = arm * min(each[N] for each in forces)
        if couple >= (couple + sum(each[MOMENTS[axis]] for each, axis in zip(forces, axes, strict=True))) / 3:
            found |= set(zip(pair, axes, strict=True))
    return found


def _shear(wall, storey, coupled, at_most):
    materials, steel = storey.materials, storey.steel
    for axis in storey.axes:
        legs, is_coupled = [leg for leg in storey.legs if leg.axis == axis], (wall, axis) in coupled
        Ve, Ach = wall.Ve(storey, axis, is_coupled), sum(leg.box.area for leg in legs)
        per_mm = 2 * area_of(steel["horizontal_diameter"]) / steel["horizontal_spacing"]
        Vr = 0.65 * materials.fctd * Ach + per_mm * materials.fyd * sum(leg.length for leg in legs)
        at_most("7.6.7.1 wall shear", Ve, Vr, MESHED)
        at_most("7.6.7.1 limit of Ve", Ve, (0.65 if is_coupled else 0.85) * Ach * math.sqrt(materials.fck), MESHED)
        As = sum(area_of(storey.bars_in(leg.box)[:, 2]).sum() for leg in legs)
        at_most("7.6.7.2 construction joint", Ve, materials.fctd * Ach + As * materials.fyd, MESHED)
        at_most("7.6.7.2 limit of friction", Ve, min(0.2 * materials.fck, 3.3 + 0.08 * materials.fck) * Ach, MESHED)


def _web(storey, critical, at_most):
    steel = storey.steel
    for leg in storey.legs:
        at_most("7.6.1.2 thickness", max(250, 1e3 * storey.upright.height / 20, leg.length / 30), leg.thickness)
        horizontal = 2 * area_of(steel["horizontal_diameter"]) / (steel["horizontal_spacing"] * leg.thickness)
        at_most("7.6.3.1 horizontal steel", 0.0025, horizontal)
        at_most("7.6.3.1 horizontal spacing", steel["horizontal_spacing"], 250)
        for web in shapely.get_parts(leg.box.difference(shapely.union_all(storey.zones))):
            if web.area > 250 * leg.thickness:
                bars = storey.bars_in(web)
                at_most("7.6.3.1 vertical steel", 0.0025 * web.area, area_of(bars[:, 2]).sum())
                at_most("7.6.3.1 vertical spacing", np.diff(np.sort(bars[:, leg.axis])).max(initial=0), 250)
    thinner = max(steel["horizontal_diameter"] / steel["cross_tie_diameter"], 1)
    at_most("7.6.3.3 cross-ties", (10 if critical else 4) * thinner, steel["cross_ties"])


def _zone_ties(storey, zone, thickness, critical, at_most):
    steel, bars, materials = storey.steel, storey.bars_in(zone), storey.materials
    tie, spacing = steel["tie_diameter"], steel["tie_spacing"]
    widest = min(150, 6 * bars[:, 2].min(), thickness / 3) if critical else min(200, thickness)
    at_most("7.6.5.2 tie size", 8, tie)
    at_most("7.6.5.2 tie spacing", spacing, widest)
    at_most("7.6.5.2 least spacing", 50, spacing)
    if zone.area < 0.999 * zone.envelope.area:
        return
    for axis in (0, 1):
        face = np.sort(bars[bars[:, 1 - axis] > bars[:, 1 - axis].max() - 1, axis])
        held = [face[0]]  # A leg goes to the furthest bar within the stated gap.
        while held[-1] < face[-1]:
            held.append(max(face[face <= held[-1] + steel["leg_gap"] + 1e-6].max(), face[face > held[-1]].min()))
        at_most("7.6.5.2(a) gap of legs", np.diff(held).max(), 25 * tie)
        if critical:
            Ash = 2 / 3 * 0.075 * spacing * (np.ptp(face) + bars[0, 2] + tie) * materials.fck / materials.fyk
            at_most("7.6.5.2(b) confinement", Ash, len(held) * area_of(tie))


def _end_zones(storey, critical, at_most):
    for leg in storey.legs:
        length = max(0.2 * leg.length, 2 * leg.thickness) if critical else max(0.1 * leg.length, leg.thickness)
        bounds = np.reshape(leg.box.bounds, (2, 2))
        for tip in bounds[:, leg.axis] + (1, -1):
            point = shapely.Point(np.where(np.arange(2) == leg.axis, tip, bounds.mean(axis=0)))
            zone = next(filter(point.intersects, storey.zones), None)
            at_most("7.6.2.3 end zone", length * leg.thickness, zone.area if zone else 0, 1e-4)
            if zone is None:
                continue
            As = area_of(storey.bars_in(zone)[:, 2]).sum()
            at_most(
                "7.6.2.4 reach into the web",
                max(300, leg.thickness),
                zone.intersection(leg.box).area / leg.thickness,
                1e-4,
            )
            at_most("7.6.5.1 least end steel", max((0.002 if critical else 0.001) * leg.box.area, 4 * area_of(14)), As)
            at_most("7.6.5.1 most end steel", As, 0.03 * zone.area)
            _zone_ties(storey, zone, leg.thickness, critical, at_most)


def _strong_wall(storey, upper, ends, at_most):
    for sense in (sign * np.eye(2)[axis] for axis in storey.axes for sign in (1, -1)):
        below = storey.upright.surface.Mr(storey.seismic[:, 1, N], -sense).min()
        above = upper.upright.surface.Mr(upper.seismic[:, 0, N], sense).min()
        at_most("7.6.6.2 strong wall", 1.2 * beam_moments(ends, sense @ storey.upright.axes), below + above, MESHED)


def recheck_walls(survey, joints, ledger):
    stacks = {}
    for upright in sorted(survey.uprights, key=lambda each: each.storey):
        if upright.kind == "wall":
            stacks.setdefault(upright.delivered["wall"], []).append(upright)
    walls = [Wall(survey, uprights) for uprights in stacks.values()]
    coupled = _coupled_axes(survey, walls)
    for wall in walls:
        for storey, upper in zip(wall.storeys, [*wall.storeys[1:], None], strict=True):
            upright, at_most = storey.upright, ledger.of(storey.upright.name)
            loads, critical = wall.bending_loads(storey), wall.is_slender and wall.is_critical(storey)
            used = upright.surface.utilisation(loads[:, N], loads[:, MX], loads[:, MY]).max()
            at_most("7.6.6.1 wall bending", used, tolerance=MESHED)
            at_most(
                "7.6.1.1 axial force", storey.seismic[..., N].max(), 0.35 * storey.materials.fck * upright.outline.area
            )
            _shear(wall, storey, coupled, at_most)
            _web(storey, critical, at_most)
            if wall.is_slender:
                _end_zones(storey, critical, at_most)
                if upper and survey.ductile_walls:
                    _strong_wall(storey, upper, joints[upright], at_most)
