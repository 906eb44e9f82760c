"""The cut bars of one storey of a wall. Lengths in mm, and heights from its floor.

Every vertical bar starts on a floor, and is lapped above the next.
"""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from kesit.codes.tbdy2018.walls import tie_depth_in_foundation
from kesit.codes.ts500.beams import HOOK_TAIL
from kesit.codes.ts500.columns import anchorage_length
from kesit.core.formula import Flags
from kesit.design.cut_bars import STOCK_LENGTH, CutBars, TieZone, bar_along, cross_tie, rounded, rounded_up
from kesit.design.tie_shapes import cut_ties
from kesit.design.walls.layout import IN_WEB, Layout
from kesit.design.walls.reinforced import Reinforced, lap_length
from kesit.design.walls.tie_set import tie_set_of

_END_COVER = 50.0
_LAPPED_APART = 100.0  # Bars that are further apart make no lap.


def lap_of(reinforced: Reinforced, bar: float) -> float:
    return rounded_up(lap_length(bar, reinforced.loaded.storey.strengths))


def _goes_on(lower: Reinforced, upper: Reinforced) -> bool:
    """Where the section changes, the lower bars end and the upper have starters."""
    one, other = lower.loaded.storey, upper.loaded.storey
    return one.section.shape == other.section.shape and bool(np.allclose(one.axes, other.axes, atol=1e-3))


def _unmet(lower: Layout, upper: Layout) -> Flags:
    """The upper bars that have no lower one of their own to lap with: near enough, and no thinner."""
    unmet, taken = np.full(len(upper.bars), lower is not upper), set[int]()
    if lower is upper:
        return unmet
    apart = np.linalg.norm(upper.bars[:, None] - lower.bars, axis=2).round()
    pairs = np.argwhere((apart <= _LAPPED_APART) & (upper.diameters[:, None] <= lower.diameters)).tolist()
    for above, below in sorted(pairs, key=lambda pair: apart[pair[0], pair[1]]):
        if unmet[above] and below not in taken:
            unmet[above] = False
            taken.add(below)
    return unmet


def _counted(layout: Layout, chosen: Flags) -> list[tuple[tuple[str, float], int]]:
    places = ("web" if zone == IN_WEB else "end" for zone in layout.zone_of[chosen].tolist())
    return sorted(Counter(zip(places, layout.diameters[chosen].tolist(), strict=True)).items())


def _vertical(own: Reinforced, below: Reinforced | None, above: Reinforced | None) -> Iterator[CutBars]:
    """Kesit designs no foundation, and takes it to be deep enough for lb."""
    layout, storey, every = own.layout, own.loaded.storey, np.full(len(own.layout.bars), True)
    for (place, bar), count in _counted(
        layout, _unmet(below.layout, layout) if below and _goes_on(below, own) else every
    ):
        lap, lb = (
            lap_of(own, bar),
            rounded_up(float(anchorage_length(bar, storey.strengths.fyd, storey.strengths.fctd))),
        )
        foot = [(-lap, 0.0)] if below else [(-lb, rounded_up(HOOK_TAIL * bar)), (-lb, 0.0)]
        yield CutBars.along(f"{place}_starters", count, bar, [*foot, (lap, 0.0)])
    height, goes_on = rounded(1e3 * storey.height), _goes_on(own, above) if above else own.loaded.wall.above > 0
    for (place, bar), count in _counted(layout, every):
        bend = [(height - _END_COVER, 0.0), (height - _END_COVER, rounded_up(HOOK_TAIL * bar))]
        top = [(height + lap_of(above or own, bar), 0.0)] if goes_on else bend
        yield CutBars.along(f"{place}_bars", count, bar, [(0.0, 0.0), *top])


def _lapped(length: float, lap: float, longest: float) -> list[float]:
    """The pieces of a bar. The first is longer than the last, so turning every other bar staggers the laps."""
    if length <= longest or 4 * lap > longest:
        return [length]
    count = math.ceil((length - lap) / (longest - 2 * lap))
    even = (length + (count - 1) * lap) / count
    return [rounded_up(each) for each in (even + lap, *[even] * (count - 2), even - lap)]


def _horizontal(own: Reinforced) -> Iterator[CutBars]:
    """Outside the vertical bars on each face. Each piece ends in bends across the wall, TBDY 7.6.4."""
    layout, bars, height = own.layout, own.horizontal, 1e3 * own.loaded.storey.height
    bar, layers = bars.horizontal_diameter, math.ceil(height / bars.horizontal_spacing - 1e-6)
    for leg, spans in zip(layout.shape.legs, layout.zoning.webs, strict=True):
        core, length = rounded(leg.thickness - 2 * layout.least_cover), leg.length - 2 * (layout.least_cover - bar)
        for piece in _lapped(length, lap_of(own, bar), STOCK_LENGTH - 2 * core):
            yield CutBars("horizontal", 2 * layers, bar_along(((0, core), (0, 0), (piece, 0), (piece, core)), bar))
        if count := math.ceil(bars.cross_ties * sum(high - low for low, high in spans) * height / 1e6 - 1e-6):
            size = bars.cross_tie_diameter
            yield CutBars("cross_ties", count, cross_tie(core + 2 * (bar + size), size))


def tie_zones(own: Reinforced, below: Reinforced | None) -> list[TieZone]:
    spacing, thickness = own.horizontal.tie_spacing, max(leg.thickness for leg in own.layout.shape.legs)
    footing = [] if below else [TieZone.filled("footing", -rounded_up(tie_depth_in_foundation(thickness)), 0, spacing)]
    return [*footing, TieZone.filled("end", 0.0, rounded(1e3 * own.loaded.storey.height), spacing)]


def storey_bars(own: Reinforced, below: Reinforced | None, above: Reinforced | None) -> list[CutBars]:
    tie_set = tie_set_of(own.layout, own.horizontal.tie_diameter, own.horizontal.leg_gap)
    ties = cut_ties("ties", tie_set, sum(zone.sets for zone in tie_zones(own, below)))
    return [*_vertical(own, below, above), *_horizontal(own), *ties]
