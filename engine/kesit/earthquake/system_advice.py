"""What to choose, or to change, when TBDY 2018 bars the chosen structural system."""

from kesit.codes.systems import System
from kesit.codes.tbdy2018 import systems as tbdy
from kesit.core.i18n import _
from kesit.earthquake.lateral_loads import LateralLoad, LateralLoads
from kesit.earthquake.plan_findings import slab_kind
from kesit.earthquake.tbdy_code import Tbdy2018


def _suits_slabs(system: System, slabs: str | None) -> bool:
    if slabs == "ribbed":
        return tbdy.suits_ribbed_slabs(system)
    return tbdy.suits_flat_slabs(system) if slabs == "flat" else not system.ribbed


def _allowed(code: Tbdy2018, height: float, slabs: str | None, wall_share: float) -> list[System]:
    """For the site, the height and the slabs. A16 is left out, since the model does not show its pinned roof."""
    BYS = code.BYS(height)
    return [
        system
        for system in code.systems.values()
        if system.name != "A16"
        and _suits_slabs(system, slabs)
        and tbdy.ductility_allowed(system, code.DTS, BYS)
        and tbdy.least_height_class(tbdy.governing_system(system, wall_share), wall_share, code.DTS) <= BYS
    ]


def with_advice(fault: str, found: LateralLoads, load: LateralLoad) -> str:
    """The fault, and then the way out of it."""
    code, bracing = found.code, load.bracing
    if not isinstance(code, Tbdy2018):
        return fault

    def fitting(slabs: str | None) -> str:
        systems = _allowed(code, found.height, slabs, bracing.wall_share)
        fits = (each for each in systems if bracing.has_members_of(each) and not bracing.lacks_wall_share(each))
        return ", ".join(each.name for each in fits)

    slabs = slab_kind(code, found.building)
    if names := fitting(slabs):
        return f"{fault} {_('This building may be: {systems}.').format(systems=names)}"
    advice = [fault, _("No system suits this building here.")]
    if walled := [each.name for each in _allowed(code, found.height, slabs, tbdy.MOST_WALL_SHARE) if each.walls]:
        advice.append(_("With enough walls it may be: {systems}.").format(systems=", ".join(walled)))
    if names := fitting("on_beams"):
        advice.append(_("With slabs on beams it may be: {systems}.").format(systems=names))
    return " ".join(advice)
