"""Every check of one joint, in the units of `joint`."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from kesit.codes import ts500
from kesit.codes.clauses.joints import JOINT_ANCHORAGE, JOINT_MATERIALS, JOINT_SHEAR, JOINT_TIES
from kesit.codes.ductile_columns import LEAST_FYK
from kesit.codes.tbdy2018 import joints as tbdy
from kesit.codes.tbdy2018.columns import EDITION
from kesit.codes.ts500.beams import bond_length
from kesit.core.formula import Num, Step, all_of, maximum, minimum, sqrt, unrecorded, value_of, where
from kesit.core.i18n import _
from kesit.core.units import FULLY_USED, KN
from kesit.design.check import Check, at_least, at_most
from kesit.design.governing_load import sway_name
from kesit.design.joints.geometry import ALIGNED, NEARER, bearing, covered_width, face_width, length_along
from kesit.design.joints.joint import SIDES, Joint, JointBeam, JointTies
from kesit.design.member import usage
from kesit.sections.bars import bar_area
from kesit.sections.shapes import Shape

_ACROSS = 0.05  # A beam with a smaller cosine puts no shear into a direction.
_ON_FACE = 0.9  # The cosine of 26°: a beam that is more skew confines no face.
_UNITS = {"x": (1.0, 0.0), "y": (0.0, 1.0)}


def confinement(joint: Joint) -> Num:
    """7.5.1. The beams must also share half of the shallowest one's depth."""
    beams, conditions = [beam for beam in joint.beams if not beam.hinged], []
    shared = min((b.level for b in beams), default=0) - max((b.level - value_of(b.h) for b in beams), default=0)
    if len(beams) < 4 or shared < min(value_of(beam.h) for beam in beams) / 2:
        return False
    for side, sense in ((side, sense) for side in SIDES for sense in (1, -1)):
        widths = [covered_width(joint.shape, beam, side) for beam in beams if sense * beam.cosine(side) >= _ON_FACE]
        if not widths:
            return False
        conditions.append(
            max(widths, key=value_of) * FULLY_USED >= tbdy.CONFINING_SHARE * face_width(joint.shape, side)
        )
    return all_of(*conditions)


def _cosine(beam: JointBeam, along: tuple[float, float]) -> float:
    return round(beam.away[0] * along[0] + beam.away[1] * along[1], 9)


def _bar_forces(joint: Joint, along: tuple[float, float]) -> list[Num]:
    """In both senses: the top bars on one side, and the bottom bars on the other. Empty if no beam frames that way."""
    beams = [(beam, _cosine(beam, along)) for beam in joint.beams if not beam.hinged]
    beams = [(beam, cosine) for beam, cosine in beams if abs(cosine) >= _ACROSS]
    if all(beam.cantilever for beam, _share in beams):
        return []
    found = []
    for sense in (1, -1):
        forces = []
        for beam, cosine in beams:
            hogs = sense * cosine > 0
            if hogs or not beam.cantilever:
                force = tbdy.bar_force(beam.steel.fyk, (beam.top if hogs else beam.bottom).area)
                forces.append(force if abs(cosine) == 1 else abs(cosine) * force)
        found.append(sum(forces[1:], forces[0]) / KN if forces else 0.0)
    return found


def _limit(joint: Joint, side: str, confined: Num, step: Step) -> Num:
    """With the least favourable beam."""
    beams = [beam for beam in joint.beams if not beam.hinged and abs(beam.cosine(side)) >= _ACROSS]
    beams = [beam for beam in beams if abs(beam.cosine(side)) >= NEARER] or beams
    bearings = [bearing(joint.shape, beam, side) for beam in beams]
    h = min(bearings, key=lambda each: value_of(each.bj) * value_of(each.h)).h
    widths = [each.bj for each in bearings if value_of(each.h) == value_of(h)]
    text = _("Effective width, shear along {axis}").format(axis=side)
    bj = step(f"bj{side}", text, minimum(*widths) if len(widths) > 1 else widths[0], "mm", "TBDY 7.5.2.2")
    limit, text = (
        tbdy.greatest_shear(confined, bj, h, joint.concrete.fck) / KN,
        _("Upper limit of the shear along {axis}"),
    )
    return step(f"Vmax,{side}", text.format(axis=side), limit, "kN", "TBDY (7.12), (7.13)")


def _skew_demands(joint: Joint) -> Iterator[tuple[JointBeam, Num]]:
    for beam in joint.beams:
        if not (beam.hinged or beam.cantilever or max(map(abs, beam.away)) >= ALIGNED):
            yield beam, maximum(*_bar_forces(joint, beam.away)) - minimum(*joint.column_shears.values())


def governing_sway(joint: Joint, check: Check) -> str:
    """Of a check of shear, in the section's axes. A beam hogs at the joint when the frame sways away from its span."""
    along = _UNITS.get(check.key[-1]) or next(beam.away for beam, Ve in _skew_demands(joint) if Ve == check.demand)
    ahead_hogs, behind_hogs = _bar_forces(joint, along)
    sense = -1 if ahead_hogs > behind_hogs else 1
    name = sway_name([sense * each for each in along], "xy")
    return name.replace("+", "±") if ahead_hogs == behind_hogs else name


def _skew_checks(joint: Joint, limits: Mapping[str, Num]) -> Iterator[Check]:
    for beam, demand in _skew_demands(joint):
        label = _("Shear along the skew beam {name}").format(name=beam.name)
        x, y = (beam.cosine(side) / maximum(limits[side], 1e-6) for side in SIDES)
        yield at_most("joint_shear_skew", label, JOINT_SHEAR, demand, 1 / sqrt(x**2 + y**2), "kN")


def _shear_checks(joint: Joint, confined: Num, step: Step) -> Iterator[Check]:
    limits = {}
    for side in SIDES:
        check = Check(f"joint_shear_{side}", _("Shear in the joint along {axis}").format(axis=side), JOINT_SHEAR)
        if joint.limited:
            yield check.waived(_("the frames are of limited ductility"))
        elif joint.lacks:
            yield check.lacking(joint.lacks)
        elif forces := _bar_forces(joint, _UNITS[side]):
            text = _("1.25 fyk (As1 + As2), with the top bars on the {side} side")
            for number, sign in enumerate("+−"):
                forces[number] = step(f"F{side}{number + 1}", text.format(side=sign + side), forces[number], "kN")
            Ve = step(f"Ve{side}", check.label, maximum(*forces) - joint.column_shears[side], "kN", "TBDY (7.11)")
            limits[side] = _limit(joint, side, confined, step)
            yield at_most(check.key, check.label, JOINT_SHEAR, Ve, limits[side], "kN")
        else:
            yield check.waived(_("no beam bends the column this way"))
    if len(limits) == len(SIDES) and (skew := list(_skew_checks(joint, limits))):
        yield max(skew, key=usage)


def proposed_ties(joint: Joint) -> JointTies | None:
    """The column's own hoops and cross-ties, as far apart as the joint allows."""
    if (below := joint.column_ties) is None:
        return None
    confined = confinement(joint)
    widest = min(tbdy.greatest_tie_spacing(confined), below.spacing / tbdy.tie_share(confined))
    spacing = float(max(10 * math.floor(widest / 10 + 1e-9), min(below.spacing, 10)))
    return below.model_copy(update={"diameter": max(below.diameter, tbdy.LEAST_TIE), "spacing": spacing})


def _tie_checks(joint: Joint, ties: JointTies | None, confined: Num) -> Iterator[Check]:
    if ties is None or (below := joint.column_ties) is None:
        yield Check("joint_ties", _(JOINT_TIES.title), JOINT_TIES).lacking(_("the column's ties are not known"))
        return
    widest = tbdy.greatest_tie_spacing(confined)
    yield at_least("joint_tie_size", _("Tie diameter"), JOINT_TIES, ties.diameter, tbdy.LEAST_TIE, "mm", on="ties")
    yield at_most("joint_tie_spacing", _("Tie spacing"), JOINT_TIES, ties.spacing, widest, "mm", on="ties")
    for side in SIDES:
        own, column = (each.legs(side) * bar_area(each.diameter) / each.spacing for each in (ties, below))
        label, least = _("Ties along {axis}, Ash/s").format(axis=side), tbdy.tie_share(confined) * column
        check = at_least(f"joint_ties_{side}", label, JOINT_TIES, own, least, "mm²/mm", on="ties")
        legs, held = value_of(ties.legs(side)), value_of(below.legs(side))
        if legs > held and value_of(check.holds) and value_of(own) * held / legs * FULLY_USED < value_of(least):
            lacks = _("it rests on more legs than the column's ties have, and they may have no bars to hold")
            check = Check(check.key, label, JOINT_TIES, on="ties").lacking(lacks)
        yield check


def _anchorage_checks(joint: Joint, plain: Shape, step: Step) -> Iterator[Check]:
    """Of the bars that end in the column. A tail makes up the rest of lb, so only the straight part can be short."""
    fctd, ends = ts500.design_strength(ts500.fctk(joint.concrete.fck), joint.concrete.gamma), False
    for number, beam in enumerate(joint.beams, 1):
        fyd = ts500.design_strength(beam.steel.fyk, beam.steel.gamma)
        layers = (("top", beam.top, _("{name}, top bars")), ("bottom", beam.bottom, _("{name}, bottom bars")))
        for place, layer, text in layers:
            if layer.passes or beam.hinged or not value_of(layer.area) or (beam.cantilever and place == "bottom"):
                continue
            ends, bars = True, text.format(name=beam.name)
            lb = bond_length(layer.largest, fyd, fctd, place == "top")
            lb = step(f"lb{number}", f"{_('Anchorage length')}: {bars}", lb, "mm", "TS 500 9.1")
            room = length_along(joint.shape, beam, plain) - joint.to_core
            tail = tbdy.tail(lb, room, layer.largest)
            step(f"lk{number}", f"{_('Required hook extension')}: {bars}", tail, "mm", "TBDY 7.4.3.1")
            label, least = f"{_('Straight part')}: {bars}", tbdy.least_straight_part(lb)
            yield at_least(f"anchorage_{place}", label, JOINT_ANCHORAGE, room, least, "mm")
    if not ends:
        yield Check("anchorage", _(JOINT_ANCHORAGE.title), JOINT_ANCHORAGE).waived(_("no bars end in the column"))


def _material_checks(joint: Joint) -> Iterator[Check]:
    fck, rule = joint.concrete.fck, JOINT_MATERIALS
    yield at_least("concrete", _("Concrete strength"), rule, fck, EDITION.least_fck, "MPa")
    yield at_most("greatest_concrete", _("Maximum concrete strength"), rule, fck, EDITION.greatest_fck, "MPa")
    if strengths := sorted((beam.steel.fyk for beam in joint.beams), key=value_of):
        yield at_least("steel_grade", _("Minimum steel strength"), rule, strengths[0], LEAST_FYK, "MPa")
        yield at_most("steel", _("Steel strength"), rule, strengths[-1], EDITION.greatest_fyk, "MPa")


class Judged(NamedTuple):
    checks: list[Check]
    confined: Num


def joint_checks(joint: Joint, ties: JointTies | None, plain: Shape, step: Step = unrecorded) -> Judged:
    """`plain` is the joint's shape in numbers."""
    flag = step("c", _("Confined by beams on four sides: 1 if so"), where(confinement(joint), 1, 0), "", "TBDY 7.5.1")
    confined = flag > 0
    checks = [
        *_shear_checks(joint, confined, step),
        *_tie_checks(joint, ties, confined),
        *_anchorage_checks(joint, plain, step),
        *(() if joint.lacks else _material_checks(joint)),
    ]
    return Judged(checks, confined)
