"""The checks of joints, gathered into one finding a clause; and what would cure a joint's shear."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from kesit.codes.clauses.joints import JOINT_SHEAR
from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.verdicts import Finding
from kesit.design.beams.findings import in_numbers
from kesit.design.check import Check
from kesit.design.joints.designed import DesignedJoint
from kesit.design.member import usage
from kesit.sections.shapes import Circle, Rectangle, Shape

_CLASSES = (25, 30, 35, 40, 45, 50)
_GROWTHS = range(50, 501, 50)  # mm


def joint_findings(
    joints: Sequence[DesignedJoint],
    field_of: Callable[[DesignedJoint, Check], FieldPath] = lambda _joint, check: check.field,
    *,
    named: bool = True,
) -> Iterator[Finding]:
    def names(concerned: Iterable[tuple[DesignedJoint, Check]]) -> list[str]:
        return list(dict.fromkeys(joint.name for joint, _check in concerned)) if named else []

    for rule in {check.rule.key: check.rule for joint in joints for check in joint.checks}.values():
        own = [(joint, check) for joint in joints for check in joint.checks if check.rule is rule]
        if failing := [(joint, check) for joint in joints for check in joint.failing if check.rule is rule]:
            joint, worst = max(failing, key=lambda each: usage(each[1]))
            why = f"{joint.name}: {in_numbers(worst)}" if len(names(failing)) > 1 else in_numbers(worst)
            yield rule.fails(why, names(failing), field_of(joint, worst))
        if lacking := [(joint, check) for joint, check in own if check.lacks]:
            yield rule.not_checked(lacking[0][1].lacks, names(lacking), field_of(*lacking[0]))
        if failing or lacking:
            continue
        if any(not check.outcome for _joint, check in own):
            yield rule.passes()
        else:
            yield rule.not_applicable("; ".join(dict.fromkeys(check.remark for _joint, check in own)))


def _carries_shear(joint: DesignedJoint) -> bool:
    return not any(check.rule is JOINT_SHEAR for check in joint.failing)


def _larger(shape: Shape) -> Sequence[Shape]:
    """The smallest first."""
    if isinstance(shape, Circle):
        return [Circle(diameter=shape.diameter + more) for more in _GROWTHS]
    if not isinstance(shape, Rectangle):
        return []
    sizes = [(shape.b + on_b, shape.h + on_h) for on_b in (0, *_GROWTHS) for on_h in (0, *_GROWTHS)]
    return [Rectangle(b=b, h=h) for b, h in sorted(sizes, key=lambda size: (size[0] * size[1], max(size)))[1:]]


def cures(joint: DesignedJoint) -> list[str]:
    """Each alone makes a joint that fails in shear pass, under the same forces."""
    if _carries_shear(joint):
        return []
    found = [_("the beams centred")] if _carries_shear(joint.tried(centred=True)) else []
    stronger = (fck for fck in _CLASSES if fck > joint.joint.concrete.fck and _carries_shear(joint.tried(fck=fck)))
    if fck := next(stronger, None):
        found.append(f"C{show(fck)}")
    if larger := next(filter(_carries_shear, map(joint.tried, _larger(joint.joint.shape))), None):
        found.append(_("a column of {size}").format(size=larger.texts()[0]))
    return found


def cure_text(joint: DesignedJoint) -> str:
    text, changes = _("Under the same forces, the shear passes with: {changes}."), cures(joint)
    return text.format(changes="; ".join(changes)) if changes else ""
