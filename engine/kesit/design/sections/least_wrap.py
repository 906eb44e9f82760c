"""The fewest plies of FRP that give a section a wanted strength or strain, or why no wrap can."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from kesit.codes.tbdy2018 import strengthening as code
from kesit.codes.tbdy2018.assessment import KH_SHARE
from kesit.core.formula import Num
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.design.sections.frp import Wrapped, ductile_concrete
from kesit.design.sections.shear import Shear, shear_of
from kesit.model.library import BuiltSection, with_wrap
from kesit.sections.measures import FrpWrap

MOST_PLIES = 10
"""The code sets no limit. A thicker wrap is not proposed."""
Obstacle = Literal["detailing", "web_crushing", "side_ratio", "strain_cap", "steel_strain", "axial_load", "plies"]


@dataclass(frozen=True)
class LeastWrap:
    """With neither a wrap nor an obstacle, the section needs no wrap."""

    wrap: FrpWrap | None = None
    obstacle: Obstacle | None = None
    reason: str = ""


def wrapped_strain_limits(eps_cc: Num) -> tuple[Num, Num, Num]:
    """Of the concrete at SH, KH and GÖ, 15B.3(b)."""
    collapse = code.GO_strain(eps_cc)
    return code.SH_STRAIN, KH_SHARE * collapse, collapse


def trial_wraps(built: BuiltSection, product: FrpWrap) -> Iterator[tuple[FrpWrap, BuiltSection]]:
    """The existing section in ever more plies of a product."""
    for plies in range(1, MOST_PLIES + 1):
        wrap = product.replace(plies=plies)
        yield wrap, with_wrap(built, wrap, built.name)


def too_many_plies() -> LeastWrap:
    return LeastWrap(None, "plies", _("{count} plies of this FRP are not enough").format(count=MOST_PLIES))


def cannot_confine(built: BuiltSection, product: FrpWrap) -> LeastWrap | None:
    wrapped = Wrapped(built.existing.section.shape, product)
    if why := wrapped.why_not_confining():
        too_long = not wrapped.fault() and wrapped.side_ratio > code.MOST_SIDE_RATIO
        return LeastWrap(None, "side_ratio" if too_long else "detailing", why)
    return None


def wrap_for_shear(
    built: BuiltSection,
    product: FrpWrap,
    *,
    V: float,
    N: float,
    angle: float = 0.0,
    knowledge: float = 1.0,
    edition: str = "tbdy2018",
    with_concrete: bool = True,
) -> LeastWrap:
    """V and N are in kN, and the shear runs towards `angle`, in radians from the section's y.

    Unless it is `with_concrete`, Vc = 0.
    """

    def suffices(shear: Shear) -> bool:
        return bool(wanted <= knowledge * (shear.strength(N, edition) if with_concrete else shear.without_concrete))

    bare, wrapped, wanted = shear_of(built.existing, angle), Wrapped(built.existing.section.shape, product), abs(V)
    if suffices(bare):
        return LeastWrap()
    if wanted > (most := knowledge * bare.ceiling(edition)):
        text = _("the web crushes at {most} kN, whatever the wrap, and {V} kN is needed")
        return LeastWrap(None, "web_crushing", text.format(most=show(most, 1), V=show(wanted, 1)))
    if fault := wrapped.fault():
        return LeastWrap(None, "detailing", fault[0])
    if not wrapped.strips_are_close(bare.web.d):
        return LeastWrap(None, "detailing", _("the strips are too far apart"))
    for wrap, section in trial_wraps(built, product):
        if suffices(shear_of(section, angle, existing=bare)):
            return LeastWrap(wrap)
    return too_many_plies()


def wrap_for_strain(built: BuiltSection, product: FrpWrap, *, strain: float, limit: int) -> LeastWrap:
    """For the concrete's strain at SH (`limit` 0), KH (1) or GÖ (2). The ties are not asked whether they suffice."""
    if barred := cannot_confine(built, product):
        return barred
    if strain > (most := wrapped_strain_limits(code.MOST_STRAIN)[limit]):
        text = _("the code allows a strain of at most {most}, whatever the wrap")
        return LeastWrap(None, "strain_cap", text.format(most=show(most, 4)))
    for wrap, section in trial_wraps(built, product):
        concrete = ductile_concrete(section)
        if concrete and strain <= wrapped_strain_limits(concrete.eps_cc)[limit]:
            return LeastWrap(wrap)
    return too_many_plies()
