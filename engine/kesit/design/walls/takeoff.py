"""The steel, concrete and formwork of one storey of a wall, from floor to floor. Lengths in mm."""

from collections import defaultdict

from kesit.design.member import Takeoff
from kesit.design.walls.layout import Layout
from kesit.design.walls.reinforced import Reinforced, lap_length
from kesit.design.walls.steel import HorizontalBars
from kesit.sections.bars import bar_area

DENSITY = 7.85e-6  # kg/mm³
_STOCK_LENGTH = 12_000.0


def hook_length(tie: float) -> float:
    """The bend and the straight end of a 135° hook, TBDY 7.2.8.1."""
    return 4 * tie + max(6 * tie, 80.0)


def tie_length(layout: Layout, bars: HorizontalBars) -> float:
    """Of one layer in all the end zones. Each corner beyond a rectangle's four takes half of a further hoop's end."""
    tie, total = bars.tie_diameter, 0.0
    for number, (zone, diameters) in enumerate(zip(layout.zoning.zones, layout.zone_bars, strict=True)):
        if layout.faces is None:
            total += zone.polygon.length - 8 * layout.least_cover + 2 * hook_length(tie)
            continue
        faces, bar = layout.faces[number], float(diameters.max())
        total += 2 * hook_length(tie) + (len(faces) - 4) * (zone.thickness / 2 + hook_length(tie))
        for face in faces:
            bk, legs, _gap = face.held(bars.leg_gap, bar, tie)
            total += bk + (legs - 2) * ((face.depth + bar + tie) / 2 + hook_length(tie))  # A leg crosses two faces.
    return total


def storey_takeoff(reinforced: Reinforced) -> Takeoff:
    """Every vertical bar is lapped once in each storey. Horizontal bars end in a bend across the wall."""
    layout, bars, storey = reinforced.layout, reinforced.horizontal, reinforced.loaded.storey
    height, lengths = 1e3 * storey.height, defaultdict[float, float](float)
    for diameter in set(layout.diameters.tolist()):
        count = int((layout.diameters == diameter).sum())
        lengths[diameter] += count * (height + lap_length(diameter, storey.strengths))
    lengths[bars.tie_diameter] += tie_length(layout, bars) * height / bars.tie_spacing
    for leg, spans in zip(layout.shape.legs, layout.zoning.webs, strict=True):
        core = leg.thickness - 2 * layout.least_cover
        bar = leg.length - 2 * layout.least_cover + 2 * core
        bar += bar // _STOCK_LENGTH * lap_length(bars.horizontal_diameter, storey.strengths)
        lengths[bars.horizontal_diameter] += 2 * bar * height / bars.horizontal_spacing
        cross_ties = bars.cross_ties * sum(high - low for low, high in spans) * height / 1e6
        cross_tie = core + 2 * (bars.horizontal_diameter + hook_length(bars.cross_tie_diameter))
        lengths[bars.cross_tie_diameter] += cross_ties * cross_tie
    return Takeoff(
        steel={diameter: DENSITY * bar_area(diameter) * length for diameter, length in sorted(lengths.items())},
        concrete=layout.shape.area * height / 1e9,
        formwork=layout.shape.polygon.length * height / 1e6,
    )
