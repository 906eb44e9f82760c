"""A building's framing plans, with what its calculations say of it."""

from collections.abc import Sequence
from dataclasses import replace

from kesit.assessment.schemes.strengthened_building import Scheme
from kesit.calculations.base import Result
from kesit.calculations.building_assessment.result import BuildingAssessmentResult
from kesit.calculations.building_design.result import BuildingDesignResult
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.drawings.framing_plans import storey_framing_plans
from kesit.drawings.particulars import seismic_note
from kesit.drawings.stamps import fault_words, stamped
from kesit.drawings.storey_plans import size_of
from kesit.earthquake.lateral_loads import LateralLoads
from kesit.model.library import Library
from kesit.sections.jackets import outer_section
from kesit.sections.measures import ConcreteJacket, FrpWrap, measure_label, measure_text
from kesit.sheets.drawing import Drawing


def _hazard_notes(result: BuildingAssessmentResult) -> list[str]:
    text = _("Assessed by TBDY 2018 chapter 15, {earthquake}: SS = {SS}; S1 = {S1}; site class {site}.")
    samples = " " + _("These are sample values, and not the site's.") if result.calculation.provisional else ""
    hazards = {name: case.hazard for name, case in result.judged.assessed.by_earthquake().items()}
    return [
        text.format(earthquake=name, SS=show(each.SS), S1=show(each.S1), site=each.site) + samples
        for name, each in hazards.items()
    ]


def _measure_tag(scheme: Scheme, member: str) -> str:
    wrapped = scheme.wrapped[member]
    measure, label = wrapped.measure, measure_label(wrapped.measure)
    if isinstance(measure, ConcreteJacket):
        return f"{label} {size_of(outer_section(scheme.library.sections[wrapped.section].shape, measure).shape)}"
    return f"{label} ×{measure.plies}" if isinstance(measure, FrpWrap) else label


def _assessed_plans(library: Library, name: str, result: BuildingAssessmentResult) -> list[Drawing]:
    """With the scheme that is judged: its walls and enlargements are drawn, and its members are marked."""
    scheme, basis = result.judged, _hazard_notes(result)
    stamp = _("NOT FOR CONSTRUCTION: the existing building, without any strengthening")
    if scheme.name:
        stamp = _("NOT FOR CONSTRUCTION: the strengthening scheme “{name}”, without details").format(name=scheme.name)
    if scheme.walls:
        basis.append(_("A new wall is drawn as one with the existing columns and beams that it joins."))
        materials = dict.fromkeys(f"{wall.row.concrete}, {wall.row.steel}" for wall in scheme.walls)
        basis.append(f"{_('Added walls')}: {'; '.join(materials)}.")
    if scheme.wrapped:
        basis.append(_("A strengthened member has its existing size, then its measure, with a jacket's outer size."))
    basis += dict.fromkeys(
        f"{measure_label(each.measure)}: {measure_text(each.measure)}." for each in scheme.wrapped.values()
    )
    remarks = {member: _measure_tag(scheme, member) for member in scheme.wrapped}
    remarks |= {wall.name: _("NEW") for wall in scheme.walls}
    shown = scheme.library if scheme.name else library
    plans = storey_framing_plans(shown, name, basis=basis, faults={}, remarks=remarks)
    return [replace(plan, stamp=stamp) for plan in plans]


def framing_plans(library: Library, name: str, results: Sequence[Result] = ()) -> list[Drawing]:
    """`results` are those of the building. Without a design among them that passes, the plans are stamped."""
    designs = [each for each in results if isinstance(each, BuildingDesignResult)]
    assessments = [each for each in results if isinstance(each, BuildingAssessmentResult)]
    if assessments and not designs:
        return _assessed_plans(library, name, next((each for each in assessments if each.judged.name), assessments[0]))
    loads = [*(each.design.forces.earthquake for each in designs), *(r for r in results if isinstance(r, LateralLoads))]
    faults = {member: words for each in designs for member, words in fault_words(each.design).items()}
    basis = [seismic_note(next(filter(None, loads), None))]
    plans = storey_framing_plans(library, name, basis=basis, faults=faults, remarks={})
    if not designs:
        stamp = _("NOT FOR CONSTRUCTION: no design of this building is included")
        return [replace(plan, stamp=stamp) for plan in plans]
    verdicts = [each.ok for each in designs]
    return stamped(plans, False if False in verdicts else None if None in verdicts else True)
