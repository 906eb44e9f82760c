"""A joint with its ties and its checks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from kesit.codes.clauses.joints import JOINT_SHEAR
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.design.check import Check
from kesit.design.columns.stages import Checked
from kesit.design.columns.tie_set import tie_set_of
from kesit.design.cut_bars import CutBars
from kesit.design.governing_load import GoverningLoad
from kesit.design.joints.checks import governing_sway, joint_checks, proposed_ties
from kesit.design.joints.joint import Joint, JointTies
from kesit.design.member import DesignedMember, DesignKind
from kesit.design.tie_shapes import cut_ties
from kesit.sections.shapes import SHAPE_LABELS, Circle, Rectangle, Shape


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignedJoint(DesignedMember):
    """Its concrete and its formwork are counted with its column's."""

    kind: ClassVar[DesignKind] = "joint"
    joint: Joint
    ties: JointTies | None
    confined: bool
    column: str = ""
    """The name of the column whose section it has."""
    below: Checked | None = None
    """That column, whose bars its ties go round."""

    def is_of_strength(self, check: Check) -> bool:
        return check.rule is JOINT_SHEAR

    def load_of(self, check: Check) -> GoverningLoad:
        if check.outcome or not self.is_of_strength(check):
            return GoverningLoad()
        return GoverningLoad(rule="capacity", sway=governing_sway(self.joint, check))

    @property
    def tie_sets(self) -> int:
        return math.ceil(self.joint.height / self.ties.spacing - 1e-6) if self.ties else 0

    @property
    def cut_bars(self) -> Sequence[CutBars]:
        if self.ties is None or self.below is None or (of_column := self.below.built.section.ties) is None:
            return ()
        ties = of_column.model_copy(update=vars(self.ties))
        return list(cut_ties("joint_ties", tie_set_of(self.below, ties), self.tie_sets))

    def texts(self) -> tuple[str, str, str]:
        shape, ties = self.joint.shape, self.ties
        size = f"D{show(shape.diameter)}" if isinstance(shape, Circle) else _(SHAPE_LABELS[type(shape)])
        size = f"{show(shape.b)}×{show(shape.h)}" if isinstance(shape, Rectangle) else size
        state = _("Confined") if self.confined else _("Unconfined")
        if ties is None:
            return size, state, "–"
        legs = "" if isinstance(shape, Circle) else f" ({show(ties.legs_along_b)}×{show(ties.legs_along_h)})"
        return size, state, f"φ{show(ties.diameter)}/{show(ties.spacing)}{legs}"

    def json_details(self) -> dict[str, Any]:
        return {"confined": self.confined, "ties": self.ties and self.ties.model_dump(mode="json")}

    def tried(self, shape: Shape | None = None, fck: float | None = None, centred: bool = False) -> "DesignedJoint":
        """With another column, another concrete or its beams on the column's axis; and the same bars and shears."""
        joint = replace(self.joint, shape=shape or self.joint.shape)
        if fck is not None:
            joint = replace(joint, concrete=joint.concrete.replace(fck=fck))
        if centred:
            joint = replace(joint, beams=[replace(beam, offset=0.0) for beam in joint.beams])
        given = None if self.proposed else self.ties
        return design_joint(joint, given, column=self.column, members=self.bars_of_frame)


def design_joint(
    joint: Joint,
    ties: JointTies | None = None,
    *,
    column: str = "",
    members: tuple[str, ...] = (),
    below: Checked | None = None,
) -> DesignedJoint:
    """Without `ties`, they are proposed."""
    used = ties or proposed_ties(joint)
    checks, confined = joint_checks(joint, used, joint.shape)
    return DesignedJoint(
        name=joint.name,
        bars_of_frame=members,
        checks=checks,
        proposed=("ties",) if ties is None and used else (),
        joint=joint,
        ties=used,
        confined=bool(confined),
        column=column,
        below=below,
    )
