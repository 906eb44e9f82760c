"""The drawings of one member of a building."""

from dataclasses import replace

from kesit.calculations.beam_design import charts as beams
from kesit.calculations.column_design.column_sheet import strength_of
from kesit.calculations.joint_design.charts import plan_chart
from kesit.calculations.shared.section_drawing import section_chart
from kesit.calculations.shared.strength_charts import contour_chart
from kesit.calculations.wall_design import charts as walls
from kesit.core.progress import Progress
from kesit.design.beams.designed import DesignedBeam
from kesit.design.building.whole import WholeDesign
from kesit.design.columns.designed_column import DesignedColumn
from kesit.design.joints.designed import DesignedJoint
from kesit.design.member import DesignedMember
from kesit.design.walls.designed import DesignedStorey
from kesit.sheets.chart import Chart


def bars_chart(member: DesignedMember, name: str) -> Chart | None:
    """`name` is the member's, as it is printed."""
    match member:
        case DesignedColumn(row=row) if row:
            return section_chart(row.built.geometry, f"{name}: {'; '.join(member.texts())}")
        case DesignedBeam() if not member.beam.unfit:
            return beams.sections_chart(member)
        case DesignedStorey():
            return replace(walls.section_chart(member), title=f"{name}: {member.texts()[1]}")
        case DesignedJoint():
            return plan_chart(member.joint)
    return None


def strength_chart(design: WholeDesign, member: DesignedMember, progress: Progress) -> Chart | None:
    match member:
        case DesignedColumn(row=row) if row:
            strength = strength_of(row)
            return contour_chart(strength, strength.loads[0].load.N, progress)
        case DesignedBeam() if not member.beam.unfit:
            return beams.moments_chart(member)
        case DesignedStorey():
            return walls.moment_chart(design.wall_of(member))
    return None


def lengthwise_chart(design: WholeDesign, member: DesignedMember) -> Chart | None:
    match member:
        case DesignedBeam() if not member.beam.unfit:
            return beams.elevation_chart(member)
        case DesignedStorey():
            return walls.shear_chart(design.wall_of(member))
    return None
