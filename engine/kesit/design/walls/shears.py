"""The design shear of each leg in each storey of a wall; TBDY 7.6.6.3 and 7.10. In kN and kNm.

In a straight wall, an L or a T, torsion is added to the shear only if it passes 0.65 fctd b²h/3.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from kesit.codes.tbdy2018 import walls as code
from kesit.codes.ts500.columns import negligible_torsion
from kesit.core.formula import Array, Num, Step, maximum, minimum, unrecorded
from kesit.core.i18n import _
from kesit.core.units import KN, KNM
from kesit.design.walls.bending import Capacity
from kesit.design.walls.legs import Leg
from kesit.design.walls.moments import Loaded
from kesit.design.walls.wall import BOTTOM, Wall
from kesit.frames.response import MX, MY, VX, VY, N, T

_SAME_WAY = 0.9  # The cosine of 26°
_NO_MOMENT = 0.001  # kNm
_TUBE = 0.7  # The distance between a leg's two meshes, over its thickness

ShearRule = Literal["capacity", "overstrength", "limited", "static"]


class ShearParts(NamedTuple):
    """Sizes, of one combination or of all. The moments are those in the leg's plane."""

    V_gravity: Num
    VE: Num
    D_times_VE: Num
    Md_base: Num
    Mr_base: Num


class LegShear(NamedTuple):
    """One leg's governing combination. `own` is its shear before Figure 7.12(c), and `Ve` the one to design for."""

    combination: str
    rule: ShearRule
    parts: ShearParts
    own: float
    Ve: float
    analysed: float
    """The greatest of any combination."""


@dataclass(frozen=True, eq=False)
class StoreyShear:
    legs: Sequence[LegShear]
    across: Array | None
    """By combination; None unless the wall is flat."""


def _leg_shears(loaded: Loaded) -> tuple[Array, Array, Array]:
    """Gravity's, the earthquake's and D times that, as sizes by combination and leg.

    Torsion always adds. Where the legs do not carry it as shear, each twists as a thin tube, whose meshes take it.
    """
    shape, loads, strengths = loaded.storey.shape, loaded.loads, loaded.storey.strengths
    by_shear, by_torsion = shape.shear_shares[:, :2].T, shape.shear_shares[:, 2]
    if not shape.legs_carry_torsion:
        limits = np.array([negligible_torsion(strengths.fctd, leg.thickness, leg.length) for leg in shape.legs]) / KNM
        if np.abs(loads.total[..., T]).max() > limits.sum():
            by_torsion = limits / limits.sum() / [_TUBE * leg.thickness / 1e3 for leg in shape.legs]

    def sizes(forces: Array, signless: bool) -> Array:
        shears = forces[..., [VX, VY]]
        direct = np.abs(shears) @ np.abs(by_shear) if signless else np.abs(shears @ by_shear)
        return (direct + np.abs(forces[..., T, None]) * by_torsion).max(axis=1)

    return sizes(loads.gravity, False), sizes(loads.earthquake, loads.signless), sizes(loads.amplified, loads.signless)


def _base_moments(base: Loaded, capacity: Capacity) -> tuple[Array, Array]:
    """Md and Mr at the base by combination and leg, in the plane of that leg, at the combination's own N."""
    forces, legs = base.loads.total[:, BOTTOM], base.storey.shape.legs
    first = [next(n for n, other in enumerate(legs) if leg.is_parallel(other)) for leg in legs]
    distinct, places = np.unique(first, return_inverse=True)
    along = np.array([legs[n].along for n in distinct])
    Md = (forces[:, [MY, MX]] @ along.T).round(6)
    directions = np.where(Md[..., None] < 0, -along, along).reshape(-1, 2)
    Mr = capacity.strengths(np.repeat(forces[:, N] * KN, len(along)), directions).reshape(Md.shape) / KNM
    return np.abs(Md)[:, places], Mr[:, places]


def _counterpart(leg: Leg, own: Loaded, other: Loaded) -> int | None:
    """The leg of another storey that lies the same way and nearest."""
    shape, turn = other.storey.shape, own.storey.axes @ other.storey.axes.T
    along, middle = leg.along @ turn, (leg.point(leg.length / 2) - own.storey.shape.centroid) @ turn
    gaps = {
        number: np.hypot(*(each.point(each.length / 2) - shape.centroid - middle))
        for number, each in enumerate(shape.legs)
        if abs(each.along @ along) > _SAME_WAY
    }
    return min(gaps, key=gaps.__getitem__, default=None)


def shear_by(rule: ShearRule, wall: Wall, parts: ShearParts, step: Step = unrecorded) -> Num:
    """Ve before Figure 7.12(c). A base that is weaker than its moment does not lower it."""
    if rule == "static":
        return parts.V_gravity
    if rule == "overstrength":
        return parts.V_gravity + parts.D_times_VE
    if rule == "limited":
        return step("D", _("Overstrength factor"), wall.rules.D) * parts.V_gravity + parts.D_times_VE
    beta_v = step(
        "βv", _("Dynamic factor on the shear"), code.dynamic_factor(wall.rules.walls_carry_all), "", "TBDY 7.6.6.3"
    )
    ratio = code.HARDENING * maximum(parts.Mr_base, parts.Md_base, 1.0) / maximum(parts.Md_base, _NO_MOMENT)
    ratio = step("Mp/Md", _("Overstrength in bending at the base"), ratio, "", "TBDY 7.6.6.3")
    by_capacity = code.capacity_shear(beta_v, ratio, parts.V_gravity + parts.VE)
    cap = code.shear_cap(parts.V_gravity, parts.D_times_VE, wall.coupled)
    return minimum(
        step("Ve,1", _("Shear at the base's bending strength"), by_capacity, "kN", "TBDY (7.16)"),
        step("Ve,2", _("Upper limit"), cap, "kN", "TBDY 7.6.6.3"),
    )


def _rules_for(loaded: Loaded, base: Loaded, leg: Leg) -> tuple[ShearRule, ...]:
    """The greatest holds. D times the earthquake's shear is not left out in a basement, nor along a squat leg."""
    level = loaded.level
    if not loaded.wall.rules.high_ductility:
        return ("limited",)
    if not loaded.has_envelopes or (level.z < 0 and not level.is_critical):
        return ("overstrength",)
    lw = base.storey.shape.extent(leg.along @ loaded.storey.axes @ base.storey.axes.T) / 1e3
    return ("capacity", "overstrength") if level.z < 0 or level.stretch.Hw <= code.SQUAT * lw else ("capacity",)


def _own_shears(loaded: Loaded, base: Loaded, moments: tuple[Array, Array] | None) -> list[LegShear]:
    (gravity, VE, amplified), seismic, found = _leg_shears(loaded), loaded.loads.seismic, []
    for n, leg in enumerate(loaded.storey.shape.legs):
        at_base = np.zeros((2, len(VE)))
        if moments and (number := _counterpart(leg, loaded, base)) is not None:
            at_base = np.array(moments)[:, :, number]
        parts = ShearParts(gravity[:, n], VE[:, n], amplified[:, n], *at_base)
        by_rule = {rule: shear_by(rule, loaded.wall, parts) * seismic for rule in _rules_for(loaded, base, leg)}
        by_rule["static"] = parts.V_gravity * ~seismic
        rule, shears = max(by_rule.items(), key=lambda item: item[1].max())
        row, Ve = int(shears.argmax()), float(shears.max())
        governing = ShearParts._make(float(each[row]) for each in parts)
        analysed = float((parts.V_gravity + parts.VE).max())
        found.append(LegShear(loaded.loads.names[row], rule, governing, own=Ve, Ve=Ve, analysed=analysed))
    return found


def _with_line(loaded: Loaded, storeys: Sequence[Loaded], own: Sequence[list[LegShear]]) -> list[LegShear]:
    """Figure 7.12(c). If Hw/3 is on a floor, the line starts from the storey below."""
    stretch, z, found = loaded.level.stretch, loaded.level.z, []
    below = [each for each in storeys if each.level.stretch is stretch and 0 <= each.level.z < stretch.Hw / 3 - 1e-6]
    if not loaded.has_envelopes or z < 0:
        return own[loaded.number]
    for leg, shear in zip(loaded.storey.shape.legs, own[loaded.number], strict=True):
        base, third = (_counterpart(leg, loaded, each) for each in (below[0], below[-1]))
        if base is not None and third is not None:
            ends = own[below[0].number][base].own, own[below[-1].number][third].own
            heights = max(z, stretch.Hw / 3 + 1e-9), z + loaded.storey.height
            if heights[1] > heights[0]:
                shear = shear._replace(Ve=max(shear.own, *(code.shear_line(*ends, at, stretch.Hw) for at in heights)))
        found.append(shear)
    return found


def shear_across(loaded: Loaded) -> Array | None:
    """Gravity's and D times the earthquake's, by combination; 4.3.5.3."""
    shape, loads = loaded.storey.shape, loaded.loads
    if not shape.is_flat:
        return None
    across = shape.legs[0].across
    amplified = loads.amplified[..., [VX, VY]]
    shaken = np.abs(amplified) @ np.abs(across) if loads.signless else np.abs(amplified @ across)
    return (np.abs(loads.gravity[..., [VX, VY]] @ across) + shaken).max(axis=1)


def design_shears(storeys: Sequence[Loaded], capacities: Sequence[Capacity]) -> list[StoreyShear]:
    bases = {each.level.stretch.base for each in storeys if each.has_envelopes}
    moments = {base: _base_moments(storeys[base], capacities[base]) for base in bases}
    own = [
        _own_shears(each, storeys[each.level.stretch.base], moments.get(each.level.stretch.base)) for each in storeys
    ]
    return [StoreyShear(_with_line(each, storeys, own), shear_across(each)) for each in storeys]
