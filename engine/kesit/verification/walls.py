"""One wall, worked by hand from the text of TBDY 2018, 7.6."""

from kesit.calculations.registry import calculate
from kesit.calculations.wall_design.inputs import StoreyBars, StoreyRow, WallDesign, WallForces
from kesit.codes.tbdy2018 import walls as code
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.core.units import KN
from kesit.design.walls.designed import DesignedStorey
from kesit.design.walls.wall import BOTTOM
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import Library
from kesit.verification.comparison import Comparison

LIBRARY = Library(materials={"C30": Concrete(fck=30), "S420": Steel(fyk=420)})
# The example gives Mr = 7200 kNm. By a separate calculation, these bars have that strength under this axial force.
_AXIAL = 2865.8
BARS = {
    "end_bars": (12,),
    "end_diameter": 20,
    "end_lengths": (600,),
    "web_diameter": 10,
    "web_spacing": 200,
    "to_centre": 45,
    "horizontal_diameter": 10,
    "horizontal_spacing": 150,
    "tie_diameter": 10,
    "tie_spacing": 100,
    "leg_gap": 250,
    "cross_tie_diameter": 10,
    "cross_ties": 10,
}


def example() -> WallDesign:
    """300 × 3000 and 24 m high. The earthquake gives 6000 kNm and 700 kN at the base, and no moment at the top."""
    forces = []
    for number in range(8):
        for station, z in (("bottom", 3.0 * number), ("top", 3.0 * number + 3)):
            left = 1 - z / 24
            forces.append(
                WallForces(
                    storey=str(number + 1), case="E", station=station, N=_AXIAL * left, Mx=6000 * left**3, Vy=700 * left
                )
            )
    return WallDesign(
        concrete="C30",
        steel="S420",
        overstrength=2.5,
        storeys=[StoreyRow(storey=str(number), height=3, bw=300, lw=3000, beams=0) for number in range(1, 9)],
        forces=forces,
        cases=[{"case": "E", "role": "seismic"}],
        bars=[StoreyBars(storey=str(number), **BARS) for number in (1, 2)],
    )


def comparisons(progress: Progress = unobserved) -> list[Comparison]:
    storeys: list[DesignedStorey] = calculate(example(), LIBRARY, progress).storeys
    base, limits = storeys[0].reinforced, {check.key: float(check.limit or 0) for check in storeys[0].checks}
    strengths, shear = base.loaded.storey.strengths, base.shear.legs[0]
    rows = (
        (_("Critical height"), "m", 4.0, base.loaded.level.stretch.Hcr),
        (_("Boundary element length"), "mm", 600.0, limits["end_zone_length"]),
        (_("Steel of a boundary element"), "mm²", 1800.0, limits["end_steel"]),
        (_("Design moment at 12 m"), "kNm", 4000.0, abs(storeys[4].reinforced.loaded.moments[0, BOTTOM, 0])),
        (_("Design shear"), "kN", 1575.0, shear.Ve),
        (_("Upper limit"), "kN", 2100.0, code.shear_cap(shear.parts.V_gravity, shear.parts.D_times_VE, coupled=False)),
        (
            _("Required horizontal steel"),
            "",
            0.00252,
            code.needed_web_ratio(shear.Ve * KN, 9e5, strengths.fctd, strengths.fyd),
        ),
        (_("Shear strength"), "kN", 1895.0, limits["shear"]),
        (_("Upper limit of Ve"), "kN", 4190.1, limits["shear_limit"]),
    )
    source = _("A solid wall with frames, 300 × 3000 mm and 24 m high")
    return [
        Comparison(source, subject, unit, value, float(found), 0.002, origin="own")
        for subject, unit, value, found in rows
    ]
