"""The fewest plies of FRP with which a hinge may take a plastic rotation, or why no wrap can be enough."""

from typing import NamedTuple

from kesit.assessment.backbones import MM, hinge_length
from kesit.assessment.damage_limits import knowledge_factor, limit_curvatures, limit_rotations, strain_limits
from kesit.assessment.section_hinges import BentSection, idealised
from kesit.assessment.settings import PushoverSettings
from kesit.codes.tbdy2018.strengthening import MOST_STRAIN
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress, unobserved
from kesit.design.sections.frp import ductile_concrete
from kesit.design.sections.least_wrap import MOST_PLIES, LeastWrap, cannot_confine, too_many_plies, trial_wraps
from kesit.model.library import BuiltSection
from kesit.sections.measures import FrpWrap


class _Allowed(NamedTuple):
    rotation: float
    by_steel: bool


def _allowed(
    section: BentSection, settings: PushoverSettings, limit: int, N: float, Ls: float, reduction: float
) -> _Allowed | None:
    """In the worse sense. None if the section cannot bend under N."""
    knowledge, bar, found = knowledge_factor(settings), section.bar_diameter / MM, []
    if knowledge * section.N_max <= N:
        return None
    strains = strain_limits(section, settings, N, True, section.cage, section.fc)
    Lp = hinge_length(settings.hinge_length, section.depth / MM, Ls, section.fy, bar)
    for sense in range(1 if section.symmetric else 2):
        curve = section.curve(sense, N)
        hinge = idealised(curve, *strains[2]) if curve else None
        if hinge is None:
            return None
        curvatures = limit_curvatures(hinge, strains, settings, reduction)
        rotation = limit_rotations(settings, list(curvatures), hinge.phi_y, Lp, Ls, bar, knowledge, reduction)[limit]
        # The steel governs if the limit would come no later without any bound on the concrete.
        of_steel = limit_curvatures(hinge, [(1.0, steel) for _concrete, steel in strains], settings, reduction)[limit]
        by_steel = of_steel <= curvatures[limit] and (of_steel < hinge.phi_C or hinge.cause == "steel")
        found.append(_Allowed(float(rotation), by_steel))
    return min(found)


def wrap_for_rotation(
    built: BuiltSection,
    product: FrpWrap,
    settings: PushoverSettings,
    *,
    rotation: float,
    limit: int,
    N: float,
    Ls: float,
    angle: float = 0.0,
    reduction: float = 1.0,
    model: str = "mander",
    progress: Progress = unobserved,
) -> LeastWrap:
    """For a column's plastic rotation at SH (`limit` 0), KH (1) or GÖ (2), under N in kN, with a shear span in m.

    `reduction` is the factor for high shear. The hinge is found at N itself, where a push interpolates between forces.
    """

    def allowed(section: BuiltSection) -> _Allowed | None:
        return _allowed(BentSection(section, angle, model, progress), settings, limit, N, Ls, reduction)

    bare = allowed(built.existing)
    if bare and rotation <= bare.rotation:
        return LeastWrap()
    if barred := cannot_confine(built, product):
        return barred
    for wrap, section in trial_wraps(built, product):
        if (concrete := ductile_concrete(section)) is None:
            continue
        found, at_cap = allowed(section), concrete.eps_cc >= MOST_STRAIN
        if found and rotation <= found.rotation:
            return LeastWrap(wrap)
        values = {"most": show(found.rotation if found else 0, 4), "N": show(N, 0)}
        if found and found.by_steel:
            text = _("the bars' strain limits the rotation to {most} rad, whatever the wrap")
            return LeastWrap(None, "steel_strain", text.format(**values))
        if at_cap and wrap.plies == MOST_PLIES:
            text = _("under N = {N} kN the code's maximum strain of the concrete allows only {most} rad")
            return LeastWrap(None, "axial_load", text.format(**values))
    return too_many_plies()
