"""Hw and Hcr, which start anew at each setback, and where each storey lies in them; TBDY 7.6.2.2. In m."""

from dataclasses import dataclass
from itertools import accumulate

from kesit.codes.tbdy2018 import walls as code
from kesit.core.formula import Array
from kesit.design.walls.wall import Wall, WallStorey


@dataclass(frozen=True, kw_only=True)
class Stretch:
    """A wall from its base, or from a setback, upwards. `base` is the number of the storey that stands there."""

    base: int
    Hw: float
    lw: float
    is_slender: bool
    """Along some leg, Hw/lw is above 2."""
    squat_factor: float
    """What is yet to be applied to the earthquake's forces."""

    @property
    def Hcr(self) -> float:
        return float(code.critical_height(self.lw, self.Hw))


@dataclass(frozen=True, kw_only=True)
class Level:
    """Where one storey lies. `z` runs from its stretch's base to its own bottom, and is negative in a basement."""

    stretch: Stretch
    z: float
    has_zones: bool
    share: float
    """1 within the critical height, falling to 0 over the three storeys above."""

    @property
    def is_critical(self) -> bool:
        return self.has_zones and self.share == 1


def _is_set_back(storey: WallStorey, base: WallStorey) -> bool:
    def shortened(along: Array) -> bool:
        return storey.shape.extent(storey.axes @ (along @ base.axes)) < code.SETBACK_LENGTH * base.shape.extent(along)

    thinned = storey.shape.legs[0].thickness < code.SETBACK_THICKNESS * base.shape.legs[0].thickness
    return thinned or any(shortened(leg.along) for leg in base.shape.wall_legs)


def _stretch(wall: Wall, base: int, Hw: float) -> Stretch:
    shape = wall.storeys[base].shape
    lw, shortest = shape.length / 1e3, min(shape.extent(leg.along) for leg in shape.wall_legs) / 1e3
    factor = 1.0 if wall.coupled else max(float(code.squat_factor(Hw, lw)) / wall.squat_factor_included, 1.0)
    return Stretch(base=base, Hw=Hw, lw=lw, is_slender=Hw > code.SQUAT * shortest + 1e-6, squat_factor=factor)


def levels_of(wall: Wall) -> list[Level]:
    """A storey that the critical height enters is critical throughout. Above a slender wall, a stub keeps its zones."""
    storeys = wall.storeys
    floors = list(accumulate((storey.height for storey in storeys), initial=0.0))
    top, ground = floors[-1] + wall.above, next((n for n, each in enumerate(storeys) if not each.basement), 0)
    stretch = _stretch(wall, ground, top - floors[ground])
    has_zones, last_critical, found = stretch.is_slender, ground, []
    for number, storey in enumerate(storeys):
        if number > stretch.base and _is_set_back(storey, storeys[stretch.base]):
            stretch = _stretch(wall, number, top - floors[number])
            has_zones |= stretch.is_slender
        z = round(floors[number] - floors[stretch.base], 9)
        if number >= ground and z < stretch.Hcr - 1e-6:
            last_critical = number
        share = max(1 - (number - last_critical) / code.TRANSITION_STOREYS, 0.0)
        if number < ground:
            share = float(number == ground - 1)
        found.append(Level(stretch=stretch, z=z, has_zones=has_zones, share=share if has_zones else 0.0))
    return found
