"""Each member's shear, EKO and plastic rotation by the linear method, in one sense of one direction."""

import math
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from kesit.assessment.backbones import MM, NO_STRENGTH, SectionFamily, SectionLaw
from kesit.assessment.damage_limits import knowledge_factor
from kesit.assessment.hinge_places import normals_at
from kesit.assessment.linear.capacities import Capacities
from kesit.assessment.linear.elastic_response import SpectrumResponse
from kesit.assessment.linear.stretches import Stretch, chord_rotations, stretches_of
from kesit.assessment.member_laws import ShearStrength
from kesit.assessment.push_history import ShearCheck, shear_ratio
from kesit.assessment.rated_members import Bend, Chord, Rated, zone_of
from kesit.assessment.section_hinges import BentSection
from kesit.assessment.target import lies_along
from kesit.buildings.connections import End
from kesit.buildings.wall_lines import WallLines
from kesit.codes.tbdy2018 import linear_assessment as tbdy
from kesit.codes.tbdy2018.assessment import shear_reduction
from kesit.codes.tbdy2018.walls import shear_line
from kesit.core.formula import Array, Num
from kesit.core.progress import Progress, cancellable
from kesit.design.sections.frp import is_confined
from kesit.frames.pushover.leaning_frame import face_moments, torques

_SQUAT = 2.0  # Hw/lw
_SWAYING = "column", "wall", "beam", "coupling_beam"
Counted = Callable[[SectionLaw], SectionLaw]


def yield_rotation(chord: Chord) -> Num:
    if chord.My_far is None:
        return tbdy.wall_yield_rotation(chord.My, chord.length, chord.EI)
    return tbdy.yield_rotation(chord.My, chord.My_far, chord.length, chord.EI)


def counted_laws(model: str, progress: Progress) -> Counted:
    """An FRP wrap that does not make its column a confined one leaves the limits as they were: TBDY 15B.3(a)."""

    @cache
    def bare(family: SectionFamily) -> SectionFamily:
        section = BentSection(family.section.built.existing, family.section.angle, model, progress)
        return SectionFamily(section, family.settings, family.column, family.fixed_N)

    @cache
    def counted(law: SectionLaw) -> SectionLaw:
        if not law.family.section.laws.in_frp or is_confined(law.family.section.built):
            return law
        return SectionLaw(bare(law.family), law.Ls, depth=2 * law.Lp * MM)

    return counted


class LinearDamage:
    def __init__(self, response: SpectrumResponse, sense: int, counted: Counted) -> None:
        elastic = response.elastic
        self._frame = frame = elastic.frame
        self._counted, self._towards = counted, sense * np.eye(3)[response.axis]
        self._stretches = stretches_of(frame, self._towards)
        self._gravity, self._quake = face_moments(elastic.gravity.basic), face_moments(sense * response.basic)
        lengths = frame.structure.flexible_length[:, None]
        self._gravity_V = np.diff(self._gravity)[..., 0] / lengths
        self._quake_V = sense * response.of(np.diff(face_moments(elastic.basic))[..., 0]) / lengths
        self._torques = torques(elastic.gravity.basic) + torques(response.basic)
        self._N = elastic.gravity.basic[:, 0] + sense * response.basic[:, 0] / tbdy.AXIAL_RA
        self._rotations = chord_rotations(frame, self._stretches, elastic.gravity_moved)
        self._rotations += sense * response.of(chord_rotations(frame, self._stretches, elastic.modes.shapes))
        self._knowledge = knowledge_factor(frame.settings)
        self._capacities = Capacities(frame, self._N, self._quake, self._knowledge)
        self._lines = {member: line for line in WallLines(frame.anatomy).lines for member in line.members}

    def _along(self, values: Array, end: End, direction: Array) -> float:
        """Of moments by member, plane and end."""
        return float(values[end.member, :, end.end] @ self._capacities.axes[end.member] @ direction)

    def _wall_shear(self, member: int, direction: Array) -> float:
        """The earthquake's shear when the wall's base yields: Eq 7.16 with βv = 1, and Figure 7.12(c).

        A squat wall takes the whole elastic shear, 7.6.6.3.
        """
        line, axes = self._lines.get(member), self._capacities.axes
        if line is None or not self._frame.derived[line.member] or line.height <= _SQUAT * line.length + 1e-6:
            return math.inf
        base, structure = End(line.member, line.end), self._frame.structure
        moment = self._along(self._quake, base, direction)
        strength = self._capacities.My(base, math.copysign(1, moment) * direction)
        share = strength / abs(moment) if abs(moment) > strength > 0 else 1.0
        own, at_base = (share * abs(float(self._quake_V[each] @ axes[each] @ direction)) for each in (member, base[0]))
        z = structure.xyz[structure.ends[member], 2].min() - structure.xyz[structure.ends[base], 2]
        return max(own, float(shear_line(at_base, at_base, float(z), line.height)))

    def _flexural_shear(self, stretch: Stretch, growing: Array) -> float:
        """What the earthquake can add before both ends yield. Towards `growing` its moment rises along the stretch."""
        first, last = stretch.ends
        moments = sum(self._capacities.greatest_moment(stretch, top, (2 * top - 1) * growing) for top in (0, 1))
        of_gravity = self._along(self._gravity, last, growing) - self._along(self._gravity, first, growing)
        return max(moments - of_gravity, 0.0) / stretch.clear

    def _shear(self, stretch: Stretch, member: int, strength: ShearStrength) -> tuple[ShearCheck, float]:
        """Ve of 15.5.2.2(a), and the shear under gravity."""
        frame, family, section = self._frame, strength.family, strength.family.section
        normal = normals_at([strength.angle], frame.structure.planes)[0]
        direction, quake = normal @ self._capacities.axes[member], float(self._quake_V[member] @ normal)
        gravity = (self._gravity_V[member] + frame.span_loads.shears[member, list(strength.places)]) @ normal
        if frame.anatomy.sections.is_wall_along(member, direction[:2]):
            most = self._wall_shear(member, direction)
        else:
            forwards = frame.structure.ends[member, 0] == stretch.run.nodes[stretch.run.members.index(member)]
            most = self._flexural_shear(stretch, math.copysign(1, quake) * (1 if forwards else -1) * direction)
        V = float(np.abs(gravity + math.copysign(min(abs(quake), most), quake)).max())
        V += section.shear_per_torque * float(self._torques[member])
        N = float(self._N[member]) if family.fixed_N is None else family.fixed_N
        reduction = float(shear_reduction(shear_ratio(V, section.bw, section.d, section.fc)))
        check = ShearCheck(family, V, N, float(family.shear_strength(N)), greatest=V, reduction=reduction, failed=False)
        return check, float(np.abs(gravity).max())

    def _senses(self, end: End, rotation: Array) -> set[int]:
        """Those of the two planes, and for a column in space that in which it turns."""
        law = self._capacities.law(end)
        if (sides := len(law.angles)) == 2:
            return {int(rotation[0] < 0)}
        first, second = rotation * [each.family.section.depth for each in law.principal]
        nearest = round(math.atan2(second, first) / (2 * math.pi) * sides) % sides
        return {nearest, sides // 2 * int(first < 0), sides // 4 + sides // 2 * int(second < 0)}

    def _chord(self, stretch: Stretch, top: int, sense: int, rotations: Array) -> Chord:
        capacities, structure = self._capacities, self._frame.structure
        end, far = stretch.ends[top], stretch.ends[1 - top]
        normal = capacities.normals(capacities.law(end))[sense]
        rotation, My = float(rotations[top] @ normal), self._knowledge * float(capacities.strengths(end)[sense])
        EI = float(structure.gross_EI[end.member, : structure.planes] @ normal**2)
        line, direction = self._lines.get(end.member), normal @ capacities.axes[end.member]
        if line and self._frame.anatomy.sections.is_wall_along(end.member, direction[:2]):
            base, foot = structure.xyz[[structure.ends[line.member, line.end], stretch.run.nodes[0]], 2]
            return Chord(rotation, My, None, float(base + line.height - foot) / 2, EI)
        # The far end's moment goes as twice its rotation less this end's; its rotation alone has not that sign.
        single = 2 * float(rotations[1 - top] @ capacities.axes[far.member] @ direction) - rotation > 1e-9
        My_far = -capacities.My(far, direction) if single else capacities.My(far, -direction)
        return Chord(rotation, My, self._knowledge * My_far, stretch.clear, EI)

    def _bends(self, stretch: Stretch, top: int, rotations: Array, reduction: float) -> Iterator[Bend]:
        end = stretch.ends[top]
        N = float(self._N[end.member])
        for sense in sorted(self._senses(end, rotations[top])):
            law, side = self._capacities.plane_law(end, sense)
            chord = self._chord(stretch, top, sense, rotations)
            rotation = max(float(tbdy.plastic_rotation(chord.rotation, yield_rotation(chord))), 0.0)
            counted = self._counted(law)
            limits = counted.limits(side, N, reduction)
            spent = chord.My <= 2 * NO_STRENGTH or not law.law.axial[0] < N < law.law.axial[-1]
            yield Bend(
                place="ij"[end.end],
                law=law,
                N=N if law.family.fixed_N is None else law.family.fixed_N,
                rotation=rotation,
                limits=limits,
                reduction=reduction,
                zone=zone_of(rotation, limits, spent),
                spent=spent,
                sense=side,
                limits_from=None if counted is law else counted,
                chord=chord._replace(phi_y=law.points(side, N).phi_y) if rotation else chord,
            )

    def _rated(self, stretch: Stretch, rotations: Array) -> Iterator[tuple[int, Rated]]:
        """An end that annex 15A does not rate has a plastic rotation only if its moment passes its strength.

        Such are a wall's upper end, and those of a beam that takes no part in this sway.
        """
        frame, capacities, planes = self._frame, self._capacities, self._frame.structure.planes
        fixed = {top: end for top, end in enumerate(stretch.ends) if capacities.is_fixed(end)}
        total = self._gravity + self._quake
        ratios = {top: capacities.ratio(end, total[end.member, :, end.end]) for top, end in fixed.items()}
        sways = stretch.kind in _SWAYING and (stretch.joints or lies_along(frame, stretch.ends, self._towards))
        rated_ends = () if not sways else (0,) if stretch.kind == "wall" else (0, 1)
        strong = capacities.is_strong(stretch, self._towards)
        for member in stretch.run.members:
            law = frame.derived[member]
            assert law is not None
            checks = [self._shear(stretch, member, strength) for strength in law.shear]
            reduction = min(check.reduction for check, _gravity in checks)
            bends = {
                end.end: max(self._bends(stretch, top, rotations, reduction), key=lambda bend: bend.gravity)
                for top, end in fixed.items()
                if end.member == member and stretch.kind != "cantilever" and (top in rated_ends or ratios[top] > 1)
            }
            shear = (self._gravity_V[member] + self._quake_V[member]) @ capacities.axes[member] @ self._towards
            rated = Rated(
                name=frame.structure.member_names[member],
                kind=stretch.kind,
                bend=max(bends.values(), key=lambda bend: bend.gravity, default=None),
                damaged_ends=frozenset(end for end, bend in bends.items() if bend.zone),
                shears=[check for check, _gravity in checks],
                gravity_shears=[gravity for _check, gravity in checks],
                storey_shear=abs(float(shear)),
                EKO=max(ratios.values(), default=None),
                strong=strong,
                shear_axes=tuple(normals_at([each.angle for each in law.shear], planes) @ capacities.axes[member]),
            )
            yield member, rated

    def members(self) -> dict[int, Rated]:
        pairs = cancellable(zip(self._stretches, self._rotations, strict=True))
        return dict(sorted(each for stretch, rotations in pairs for each in self._rated(stretch, rotations)))
