"""The bending strengths of members' ends under one earthquake, and the shears that those strengths allow.

A direction is a vector in space that points to the compressed side. Strengths are without the knowledge factor.
"""

from functools import cache

import numpy as np

from kesit.assessment.backbones import SectionLaw
from kesit.assessment.hinge_places import carries_moment, normals_at
from kesit.assessment.hinged_frame import HingedFrame
from kesit.assessment.linear.stretches import Stretch
from kesit.assessment.member_laws import Derived
from kesit.buildings.connections import End
from kesit.buildings.joint_arms import leaving
from kesit.buildings.joints import Joint
from kesit.codes.tbdy2018.linear_assessment import STRONG_COLUMN
from kesit.core.formula import Array
from kesit.frames.pushover.hinge_laws import STRENGTH

_UP = np.array([0.0, 0.0, 1.0])


class Capacities:
    def __init__(self, frame: HingedFrame, N: Array, moments: Array, knowledge: float) -> None:
        """`N` is by member, and `moments` are the earthquake's, by member, plane and end."""
        self.frame, self.N, self._moments, self._knowledge = frame, N, moments, knowledge
        structure = frame.structure
        self.axes = structure.bending_axes[:, 1 : 1 + structure.planes]
        self.strengths, self.normals = cache(self._strengths), cache(self._normals)
        self.is_fixed = cache(self._is_fixed)
        self._leaving = cache(lambda joint: leaving(frame.anatomy, joint))

    def law(self, end: End) -> Derived:
        law = self.frame.derived[end.member]
        assert law is not None
        return law.at(end.end)

    def _is_fixed(self, end: End) -> bool:
        """It is neither released, nor a free tip, nor on a pin."""
        structure, connections = self.frame.structure, self.frame.anatomy.connections
        node = connections.ends[end.member][end.end]
        alone = all(other == end or connections.idle[other.member] for other in connections.at[node])
        held = structure.held[node, 4] or (self.frame.in_space and structure.held[node, 3])
        return bool(held or not alone) and carries_moment(structure, *end, len(self.law(end).angles) > 2)

    def _normals(self, law: Derived) -> Array:
        return normals_at(law.angles, self.frame.structure.planes)

    def _strengths(self, end: End) -> Array:
        """By sense."""
        return np.asarray(self.law(end).law.at(float(self.N[end.member]))[:, STRENGTH] / self._knowledge)

    def sense(self, end: End, direction: Array) -> int:
        return int((self.normals(self.law(end)) @ (self.axes[end.member] @ direction)).argmax())

    def plane_law(self, end: End, sense: int) -> tuple[SectionLaw, int]:
        return self.law(end).along(sense)

    def My(self, end: End, direction: Array) -> float:
        return float(self.strengths(end)[self.sense(end, direction)]) if self.is_fixed(end) else 0.0

    def ratio(self, end: End, moment: Array) -> float:
        """EKO of a moment in the member's planes: how far it reaches towards the yield surface, or beyond."""
        return float((self.normals(self.law(end)) @ moment / self.strengths(end)).max()) / self._knowledge

    def of_beams(self, joint: Joint, direction: Array) -> float | None:
        """Mri + Mrj in the worse sense of sway. None if some beam's strength is not known."""
        beams = [each for each in self._leaving(joint) if not (each.hinged or each.cantilever)]
        if not all(self.frame.derived[each.member] for each in beams):
            return None
        sums = np.zeros(2)
        for each in beams:
            cosine = float(direction[:2] @ each.away)
            both = np.array([self.My(End(each.member, each.end), side) for side in (_UP, -_UP)])
            sums += abs(cosine) * (both if cosine > 0 else both[::-1])
        return float(sums.max())

    def _beyond(self, stretch: Stretch, top: int) -> End | None:
        """The column's end that meets this one across its joint."""
        assert stretch.joints is not None
        joint, connections = stretch.joints[top], self.frame.anatomy.connections
        if not (others := joint.above if top else joint.below):
            return None
        columns = self.frame.anatomy.columns
        if others[0] != stretch.column:
            return End(int(columns.end_members[others[0], 1 - top]), int(columns.member_ends[others[0], 1 - top]))
        ends = connections.at[joint.node]
        return next(end for end in ends if end != stretch.ends[top] and end.member in columns.members[others[0]])

    def _moment(self, end: End, direction: Array) -> float:
        return abs(float(self._moments[end.member, :, end.end] @ self.axes[end.member] @ direction))

    def greatest_moment(self, stretch: Stretch, top: int, direction: Array) -> float:
        """Its own strength, or for a column its share of the beams' if that is less: TBDY 7.3.7.2.

        A column that a landing cuts short takes its own, 7.3.8.
        """
        end = stretch.ends[top]
        own = self.My(end, direction)
        if stretch.joints is None or stretch.short or self.frame.anatomy.connections.grounded[stretch.joints[top].node]:
            return own
        of_beams, other = self.of_beams(stretch.joints[top], direction), self._beyond(stretch, top)
        if not of_beams or (other and not self.frame.derived[other.member]):
            return own
        if not self._is_stronger(end, other, direction, of_beams):
            return own
        here, there = self._moment(end, direction), self._moment(other, direction) if other else 0.0
        return min(own, of_beams * here / (here + there)) if here + there > 0 else own

    def _is_stronger(self, end: End, other: End | None, direction: Array, of_beams: float) -> bool:
        ends = (end, other) if other else (end,)
        of_columns = sum(min(self.My(each, direction), self.My(each, -direction)) for each in ends)
        return of_columns >= STRONG_COLUMN * of_beams

    def is_strong(self, stretch: Stretch, direction: Array) -> bool:
        """Whether both joints of a column meet Eq 7.3."""
        if stretch.joints is None or stretch.kind != "column":
            return False
        for top, joint in enumerate(stretch.joints):
            of_beams, other = self.of_beams(joint, direction), self._beyond(stretch, top)
            if of_beams is None or (other and not self.frame.derived[other.member]):
                return False
            if not self._is_stronger(stretch.ends[top], other, direction, of_beams):
                return False
        return True
