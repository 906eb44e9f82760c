"""Every kind of calculation. A kind listed here is known to the project file, the command line and the workbook."""

import operator
from collections.abc import Callable
from functools import reduce
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

from pydantic import Field

from kesit.calculations.base import Calculation, Result
from kesit.calculations.beam_design import result as beam_design
from kesit.calculations.beam_design import sheet as beam_design_sheet
from kesit.calculations.beam_design.inputs import BeamDesign
from kesit.calculations.building_assessment import result as building_assessment
from kesit.calculations.building_assessment import sheet as building_assessment_sheet
from kesit.calculations.building_assessment.inputs import BuildingAssessment
from kesit.calculations.building_design import result as building_design
from kesit.calculations.building_design import sheet as building_design_sheet
from kesit.calculations.building_design.inputs import BuildingDesign
from kesit.calculations.capacity import result as capacity
from kesit.calculations.capacity import sheet as capacity_sheet
from kesit.calculations.capacity.inputs import Capacity
from kesit.calculations.column_design import result as column_design
from kesit.calculations.column_design import sheet as column_design_sheet
from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.calculations.earthquake_loads import result as earthquake_loads
from kesit.calculations.earthquake_loads import sheet as earthquake_loads_sheet
from kesit.calculations.earthquake_loads.inputs import EarthquakeDbybhy2007, EarthquakeTbdy2018
from kesit.calculations.frame_analysis import result as frame_analysis
from kesit.calculations.frame_analysis import sheet as frame_analysis_sheet
from kesit.calculations.frame_analysis.inputs import FrameAnalysis
from kesit.calculations.handbook_tables import result as handbook_tables
from kesit.calculations.handbook_tables import sheet as handbook_tables_sheet
from kesit.calculations.handbook_tables.inputs import HandbookTables
from kesit.calculations.joint_design import result as joint_design
from kesit.calculations.joint_design import sheet as joint_design_sheet
from kesit.calculations.joint_design.inputs import JointDesign
from kesit.calculations.k_table import result as k_table
from kesit.calculations.k_table import sheet as k_table_sheet
from kesit.calculations.k_table.inputs import KTable
from kesit.calculations.modal_analysis import result as modal_analysis
from kesit.calculations.modal_analysis import sheet as modal_analysis_sheet
from kesit.calculations.modal_analysis.inputs import ModalAnalysis
from kesit.calculations.moment_curvature import result as moment_curvature
from kesit.calculations.moment_curvature import sheet as moment_curvature_sheet
from kesit.calculations.moment_curvature.inputs import MomentCurvature
from kesit.calculations.probable_moment import result as probable_moment
from kesit.calculations.probable_moment import sheet as probable_moment_sheet
from kesit.calculations.probable_moment.inputs import ProbableMoment
from kesit.calculations.pushover import result as pushover
from kesit.calculations.pushover import sheet as pushover_sheet
from kesit.calculations.pushover.inputs import Pushover
from kesit.calculations.pushover_study import result as pushover_study
from kesit.calculations.pushover_study import sheet as pushover_study_sheet
from kesit.calculations.pushover_study.inputs import PushoverStudy
from kesit.calculations.required_steel import result as required_steel
from kesit.calculations.required_steel import sheet as required_steel_sheet
from kesit.calculations.required_steel.inputs import RequiredSteel
from kesit.calculations.seismic_direction import result as seismic_direction
from kesit.calculations.seismic_direction import sheet as seismic_direction_sheet
from kesit.calculations.seismic_direction.inputs import SeismicDirection
from kesit.calculations.slender_column import result as slender_column
from kesit.calculations.slender_column import sheet as slender_column_sheet
from kesit.calculations.slender_column.inputs import SlenderColumn
from kesit.calculations.slenderness import result as slenderness
from kesit.calculations.slenderness import sheet as slenderness_sheet
from kesit.calculations.slenderness.inputs import Slenderness
from kesit.calculations.strengthening import result as strengthening
from kesit.calculations.strengthening import sheet as strengthening_sheet
from kesit.calculations.strengthening.inputs import Strengthening
from kesit.calculations.wall_design import result as wall_design
from kesit.calculations.wall_design import sheet as wall_design_sheet
from kesit.calculations.wall_design.inputs import WallDesign
from kesit.calculations.working_stress import result as working_stress
from kesit.calculations.working_stress import sheet as working_stress_sheet
from kesit.calculations.working_stress.inputs import WorkingStress
from kesit.calculations.working_stress_section import result as working_stress_section
from kesit.calculations.working_stress_section import sheet as working_stress_section_sheet
from kesit.calculations.working_stress_section.inputs import SectionStresses
from kesit.calculations.working_stress_table import result as working_stress_table
from kesit.calculations.working_stress_table import sheet as working_stress_table_sheet
from kesit.calculations.working_stress_table.inputs import StressTable
from kesit.core.collector import collector_paused
from kesit.core.progress import Progress, reporting_to, unobserved
from kesit.model.library import Library, as_frames
from kesit.sheets.sheet import Sheet


class Kind(NamedTuple):
    calculate: Callable[[Any, Library, Progress], Result]
    write_sheet: Callable[[Sheet, Any], None]


KINDS: dict[type[Calculation], Kind] = {
    Capacity: Kind(capacity.calculate, capacity_sheet.write_sheet),
    RequiredSteel: Kind(required_steel.calculate, required_steel_sheet.write_sheet),
    MomentCurvature: Kind(moment_curvature.calculate, moment_curvature_sheet.write_sheet),
    Strengthening: Kind(strengthening.calculate, strengthening_sheet.write_sheet),
    ColumnDesign: Kind(column_design.calculate, column_design_sheet.write_sheet),
    JointDesign: Kind(joint_design.calculate, joint_design_sheet.write_sheet),
    BeamDesign: Kind(beam_design.calculate, beam_design_sheet.write_sheet),
    WallDesign: Kind(wall_design.calculate, wall_design_sheet.write_sheet),
    SeismicDirection: Kind(seismic_direction.calculate, seismic_direction_sheet.write_sheet),
    ProbableMoment: Kind(probable_moment.calculate, probable_moment_sheet.write_sheet),
    KTable: Kind(k_table.calculate, k_table_sheet.write_sheet),
    WorkingStress: Kind(working_stress.calculate, working_stress_sheet.write_sheet),
    SectionStresses: Kind(working_stress_section.calculate, working_stress_section_sheet.write_sheet),
    StressTable: Kind(working_stress_table.calculate, working_stress_table_sheet.write_sheet),
    HandbookTables: Kind(handbook_tables.calculate, handbook_tables_sheet.write_sheet),
    FrameAnalysis: Kind(frame_analysis.calculate, frame_analysis_sheet.write_sheet),
    ModalAnalysis: Kind(modal_analysis.calculate, modal_analysis_sheet.write_sheet),
    EarthquakeTbdy2018: Kind(earthquake_loads.calculate, earthquake_loads_sheet.write_sheet),
    EarthquakeDbybhy2007: Kind(earthquake_loads.calculate, earthquake_loads_sheet.write_sheet),
    BuildingDesign: Kind(building_design.calculate, building_design_sheet.write_sheet),
    Slenderness: Kind(slenderness.calculate, slenderness_sheet.write_sheet),
    SlenderColumn: Kind(slender_column.calculate, slender_column_sheet.write_sheet),
    Pushover: Kind(pushover.calculate, pushover_sheet.write_sheet),
    PushoverStudy: Kind(pushover_study.calculate, pushover_study_sheet.write_sheet),
    BuildingAssessment: Kind(building_assessment.calculate, building_assessment_sheet.write_sheet),
}

if TYPE_CHECKING:
    AnyCalculation = Calculation
else:
    AnyCalculation = Annotated[reduce(operator.or_, KINDS), Field(discriminator="type")]


def calculate(calculation: Calculation, library: Library, progress: Progress = unobserved) -> Any:
    """The `Result` of the calculation's own kind."""
    with reporting_to(progress), collector_paused():
        library = as_frames(library, getattr(calculation, "frame", None))
    return KINDS[type(calculation)].calculate(calculation, library, progress)
