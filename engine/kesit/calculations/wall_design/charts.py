"""A wall's section with its end zones, and its envelopes."""

import numpy as np

from kesit.codes.tbdy2018.walls import shear_strength
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.units import KN
from kesit.design.walls.designed import DesignedStorey, DesignedWall
from kesit.design.walls.vertical_bars import Mesh
from kesit.design.walls.wall import BOTTOM, TOP
from kesit.sections.outlines import oriented_loops
from kesit.sheets.chart import BLUE, GREEN, GREY, INK, RED, Chart, Series, closed_lines, nth_style

_NUMBERED_ZONES = 12


def section_chart(storey: DesignedStorey) -> Chart:
    """A section that is long along y is laid on its side."""
    layout = storey.reinforced.layout
    width, height = np.ptp(layout.shape.loops[0], axis=0)
    turn, titles = (
        (np.array([[0, -1], [1, 0]]), ("y (mm)", "−x (mm)")) if height > width else (np.eye(2), ("x (mm)", "y (mm)"))
    )
    series = [Series("", *closed_lines([loop @ turn for loop in layout.shape.loops]), INK)]
    for number, zone in enumerate(layout.zoning.zones if storey.reinforced.loaded.level.has_zones else ()):
        label = _("Boundary element {number}").format(number=number + 1) if number < _NUMBERED_ZONES else ""
        series.append(
            Series(label, *closed_lines([loop @ turn for loop in oriented_loops([zone.polygon])]), *nth_style(number))
        )
    for size in np.unique(layout.diameters).tolist():
        x, y = (layout.bars[layout.diameters == size] @ turn).T
        series.append(Series("", x, y, INK, marker="circle", true_size=size))
    return Chart(f"{storey.name}: {storey.texts()[1]}", *titles, series, to_scale=True)


def _heights(wall: DesignedWall) -> Array:
    """Each storey's bottom and top, above the wall's lowest floor."""
    return np.repeat(np.cumsum([0.0, *(storey.height for storey in wall.wall.storeys)]), 2)[1:-1]


def moment_chart(wall: DesignedWall) -> Chart:
    """The greatest of any combination, along the longest leg."""
    storeys, z = [storey.reinforced.loaded for storey in wall.storeys], _heights(wall)

    def greatest(moments: list[Array]) -> Array:
        return np.array([np.abs(each[:, [BOTTOM, TOP], 0]).max(axis=0) for each in moments]).ravel()

    design = greatest([each.moments for each in storeys])
    series = [
        Series(_("Analysis"), greatest([each.analysed for each in storeys]), z, GREY, "dashed"),
        Series(_("Design moment"), design, z, BLUE),
    ]
    levels = [
        (each.level.stretch, z[2 * each.number]) for each in storeys if each.level.has_zones and each.level.z == 0
    ]
    for number, (stretch, base) in enumerate(levels):
        series.append(Series("" if number else "Hcr", [0.0, design.max()], [base + stretch.Hcr] * 2, RED, "dotted"))
    return Chart(_("Moment envelope"), "M (kNm)", "z (m)", series)


def leg_strength(storey: DesignedStorey, number: int) -> float:
    """Vr in kN."""
    leg, bars = storey.reinforced.layout.shape.legs[number], storey.reinforced.horizontal
    strengths, ratio = storey.reinforced.loaded.storey.strengths, Mesh(*bars[:2]).area / leg.thickness
    return float(shear_strength(leg.area, strengths.fctd, ratio, strengths.fyd) / KN)


def governing_leg(storey: DesignedStorey) -> int:
    return max(range(len(storey.Ve)), key=lambda number: storey.Ve[number] / leg_strength(storey, number))


def shear_chart(wall: DesignedWall) -> Chart:
    """Of the leg that governs in each storey."""
    legs, z = [(storey, governing_leg(storey)) for storey in wall.storeys], _heights(wall)
    shears = [storey.reinforced.shear.legs[number] for storey, number in legs]
    series = [
        Series(_("Analysis"), np.repeat([each.analysed for each in shears], 2), z, GREY, "dashed"),
        Series("Ve", np.repeat([each.Ve for each in shears], 2), z, BLUE),
        Series("Vr", np.repeat([leg_strength(storey, number) for storey, number in legs], 2), z, GREEN),
    ]
    return Chart(_("Shear envelope"), "V (kN)", "z (m)", series)
