"""A building's framing plans, with what its calculations say of it."""

from collections.abc import Sequence
from dataclasses import replace

from kesit.calculations.base import Result
from kesit.calculations.building_assessment.result import BuildingAssessmentResult
from kesit.calculations.building_design.result import BuildingDesignResult
from kesit.core.i18n import _
from kesit.drawings.framing_plans import storey_framing_plans
from kesit.drawings.stamps import fault_words, stamped
from kesit.earthquake.lateral_loads import LateralLoads
from kesit.model.library import Library
from kesit.sheets.drawing import Drawing


def framing_plans(library: Library, name: str, results: Sequence[Result] = ()) -> list[Drawing]:
    """`results` are those of the building. Without a design among them that passes, the plans are stamped."""
    designs = [each for each in results if isinstance(each, BuildingDesignResult)]
    loads = [*(each.design.forces.earthquake for each in designs), *(r for r in results if isinstance(r, LateralLoads))]
    faults = {member: words for each in designs for member, words in fault_words(each.design).items()}
    plans = storey_framing_plans(library, name, loads=next(filter(None, loads), None), faults=faults)
    if not designs:
        stamp = _("NOT FOR CONSTRUCTION: no design of this building is included")
        if any(isinstance(each, BuildingAssessmentResult) for each in results):
            stamp = _("NOT FOR CONSTRUCTION: the existing building, without any strengthening")
        return [replace(plan, stamp=stamp) for plan in plans]
    verdicts = [each.ok for each in designs]
    return stamped(plans, False if False in verdicts else None if None in verdicts else True)
