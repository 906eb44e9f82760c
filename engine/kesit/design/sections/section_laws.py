"""The stress-strain laws of a section's cover, core and bars, at the strengths as given or an enlargement's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from kesit.codes import tbdy2018
from kesit.codes.tbdy2018.strengthening import DUCTILITY_STRAIN
from kesit.core.errors import InputError, inside
from kesit.core.formula import Num, Step, unrecorded, value_of
from kesit.core.i18n import _
from kesit.design.sections.frp import Wrapped, ductile_concrete, wrapped_of
from kesit.materials.concrete_models import ConcreteLaws, concrete_laws
from kesit.materials.confinement import Confinement, GivenPressure
from kesit.materials.definitions import Concrete, Steel
from kesit.materials.laws import Cover, SteelLaw, TwoLines
from kesit.model.library import BuiltSection, modulus_of
from kesit.sections.bars import Bar
from kesit.sections.cage import cage_of, given_core, tie_layout, tied_core
from kesit.sections.regions import Region
from kesit.sections.section import Core, Ties


def with_table_values(steel: Steel) -> Steel:
    """The steel with what it leaves out taken from TBDY 2018 Table 5A.1; unchecked."""
    row = tbdy2018.steel_hardening(steel.fyk)
    table = {"fsu": row.strength_ratio * steel.fyk, "eps_sh": row.eps_sh, "eps_su": row.eps_su}
    return steel.model_copy(update={name: value for name, value in table.items() if getattr(steel, name) is None})


def steel_law(steel: Steel, hardening: bool) -> SteelLaw:
    """For a steel that has all its values."""
    law = SteelLaw(steel.Es, steel.fyk, steel.eps_su, *((steel.fsu, steel.eps_sh) if hardening else ()))
    if value_of(steel.eps_su) <= value_of(steel.eps_sh if hardening else law.yield_strain):
        raise InputError(_("εsu must be greater than εsh and the yield strain"), "eps_su")
    if hardening and value_of(steel.eps_sh) < value_of(law.yield_strain):
        raise InputError(_("εsh must be at least the yield strain fyk/Es"), "eps_sh")
    return law


@dataclass(frozen=True)
class LawInputs:
    """What the laws are made from, as numbers or as a sheet's cells."""

    concrete: Concrete
    steel: Steel
    tie_steel: Steel
    ties: Ties | None
    core: Core | None
    bars: Sequence[Bar]
    steel_area: Num
    eps_cu: Num = None
    wrapped: Wrapped | None = None
    """Only a wrap that adds ductility."""


def _at_design_strength(steel: Steel) -> Steel:
    strengths = {"fyk": steel.fyk / steel.gamma, "fsu": steel.fsu and steel.fsu / steel.gamma}
    return steel.model_copy(update=strengths)


def law_inputs(built: BuiltSection, eps_cu: float | None = None) -> LawInputs:
    steel, geometry, section = built.bar_steel(), built.geometry, built.section
    bars = geometry.bar_list()
    steels = with_table_values(steel), with_table_values(built.tie_steel or steel)
    concrete, area = built.concrete, float(geometry.bar_areas.sum())
    if built.is_enlarged:
        concrete = concrete.model_copy(update={"fck": concrete.fck / concrete.gamma, "Ec": float(modulus_of(concrete))})
        steels = _at_design_strength(steels[0]), _at_design_strength(steels[1])
    wrapped = wrapped_of(built) if ductile_concrete(built) else None
    return LawInputs(concrete, *steels, section.ties, section.core, bars, area, eps_cu, wrapped)


def _confinement(built: BuiltSection, model: str, inputs: LawInputs, step: Step) -> tuple[Confinement, Region] | str:
    """What confines the core and where the core lies, or else why nothing does."""
    geometry, section, tie_steel = built.geometry, built.section, inputs.tie_steel
    if model == "hognestad":
        return _("Hognestad's model has no confinement, so the whole section is unconfined.")
    if inputs.core and section.core:
        return GivenPressure(inputs.core.pressure, tie_steel.fyk, tie_steel.eps_su), given_core(geometry, section.core)
    if inputs.ties is None or section.ties is None:
        return _("The section has no ties and no given core, so it is unconfined.")
    layout = tie_layout(geometry)
    if layout is None:
        return _(
            "The section is taken as unconfined. Kesit derives confinement only for a circle, or a rectangle with "
            "a bar in each corner; for other sections give the core and its pressure."
        )
    cage = cage_of(layout, inputs.bars, inputs.steel_area, inputs.ties, tie_steel.fyk, tie_steel.eps_su, step)
    return cage, tied_core(layout, geometry.centroid, section.ties.diameter / 2 if model == "kent_park" else 0.0)


def section_laws(
    built: BuiltSection, model: str, inputs: LawInputs, step: Step = unrecorded
) -> tuple[ConcreteLaws, Region | None]:
    """The concrete's laws, and the core if there is one."""
    if inputs.wrapped:
        own = inputs.concrete.fck
        confined = inputs.wrapped.confined(own, DUCTILITY_STRAIN, step)
        return ConcreteLaws(Cover(TwoLines(own, confined.fcc, confined.eps_cc))), None
    found = _confinement(built, model, inputs, step)
    confinement, core = (None, None) if isinstance(found, str) else found
    with inside("model"):
        laws = concrete_laws(model, inputs.concrete.fck, modulus_of(inputs.concrete), confinement, step).times(
            built.share
        )
    if isinstance(found, str):
        return replace(laws, warnings=(*laws.warnings, found)), None
    if laws.core and inputs.eps_cu is not None:
        laws = replace(laws, core=replace(laws.core, ultimate=inputs.eps_cu))
    return laws, core
