"""What would cure the shear of a joint that stands alone."""

from collections.abc import Sequence

from kesit.codes.clauses.joints import JOINT_SHEAR
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.design.joints.designed import DesignedJoint
from kesit.sections.shapes import Circle, Rectangle, Shape

_CLASSES = (25, 30, 35, 40, 45, 50)
_GROWTHS = range(50, 501, 50)  # mm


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
        found.append(_("a column of {size} mm").format(size=larger.texts()[0]))
    return found


def cure_text(joint: DesignedJoint) -> str:
    text, changes = _("Under the same forces, the shear passes with: {changes}."), cures(joint)
    return text.format(changes="; ".join(changes)) if changes else ""
