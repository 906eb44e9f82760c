"""Designs walls in the order of capacity design: vertical bars, the shear that they allow, then horizontal bars.

Storeys take their bars in a few bands, which are designed from the top down so that no band is lighter than the one
above it. Walls of one type share each band.
"""

from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby

import numpy as np

from kesit.codes.ductile_columns import STRONG_COLUMN
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.progress import Progress, unobserved
from kesit.core.units import KN, KNM
from kesit.design.preferences import Preferences
from kesit.design.walls.bending import Capacity, Used, capacity_of
from kesit.design.walls.checks import storey_checks
from kesit.design.walls.designed import DesignedStorey, DesignedWall
from kesit.design.walls.horizontal_bars import Sheared, propose_horizontal
from kesit.design.walls.layout import Layout, drawn_bars, place_bars
from kesit.design.walls.moments import Loaded, loaded_storeys
from kesit.design.walls.reinforced import Reinforced, StrongWall
from kesit.design.walls.shears import StoreyShear, design_shears
from kesit.design.walls.steel import HorizontalBars, VerticalBars
from kesit.design.walls.vertical_bars import Needs, joint_steel, least_zone_lengths, propose_vertical
from kesit.design.walls.wall import BOTTOM, TOP, Wall
from kesit.sections.geometry import lay_out
from kesit.sections.shapes import Wall as WallOutline

_LONGEST_BAND = 4  # Storeys, above the critical height
_USUAL_OUTER_BAR = 12.0
_ROUNDS = 6  # More bars for a joint raise the shear, which is capped; so few rounds settle it.


class SteelError(InputError):
    """The given bars do not suit the section. `field` lies within the `WallSteel` of the storey `member`."""

    def __init__(self, member: str, error: InputError) -> None:
        super().__init__(error.reason, *error.field)
        self.member = member


@contextmanager
def _given_in(loaded: Loaded) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise SteelError(loaded.storey.name, error) from None


def _has_own_bars(loaded: Loaded) -> bool:
    return bool(loaded.storey.section.bars) and not loaded.storey.section.provisional


def _own_layout(loaded: Loaded) -> Layout:
    """The end zones are the section's, if it has any, and otherwise the shortest that the code allows."""
    storey, outline = loaded.storey, loaded.storey.section.shape
    lengths = least_zone_lengths(storey.shape, loaded.level.share)
    if isinstance(outline, WallOutline):
        lengths = (outline.end_length,) * len(lengths)
    geometry = lay_out(storey.section)
    return drawn_bars(storey.shape, lengths, geometry.bars, geometry.diameters)


def _band_key(loaded: Loaded) -> tuple[object, ...]:
    level, storey = loaded.level, loaded.storey
    return storey.shape.signature, level.share, level.has_zones, level.stretch.base


def _steps_down(lower: Loaded, upper: Loaded) -> bool:
    """Deep in a basement a wall may be lighter than in the critical height above."""
    return lower.storey.shape.signature == upper.storey.shape.signature and upper.level.share <= lower.level.share


def _bands(storeys: Sequence[Loaded]) -> list[list[int]]:
    """From the top down. The critical height is one band, and each storey of the transition is one."""
    found: list[list[int]] = []
    for _key, alike in groupby(storeys, _band_key):
        numbers = [each.number for each in alike]
        parts = 1 if storeys[numbers[0]].level.is_critical else -(-len(numbers) // _LONGEST_BAND)
        found += [part.tolist() for part in np.array_split(numbers, parts)]
    return found[::-1]


def _loads_for_strong_wall(storeys: Sequence[Loaded], number: int) -> Array:
    """If the wall carries half of 1.2 (Mri + Mrj) on each side of a floor, Eq 7.3 holds."""
    own, rows = storeys[number], []
    for floor, end in ((number, TOP), (number - 1, BOTTOM)):
        at_roof = floor == len(storeys) - 1 and not own.wall.above
        if floor < 0 or at_roof or not storeys[floor].has_envelopes:
            continue
        below = storeys[floor]
        for leg in below.storey.shape.wall_legs:
            My, Mx = leg.along @ below.storey.axes @ own.storey.axes.T * below.beam_sum(leg) * STRONG_COLUMN / 2 * KNM
            axial = own.seismic_axial(end) * KN
            rows += [(N, sense * Mx, sense * My) for N in (axial.min(), axial.max()) for sense in (1, -1) if Mx or My]
    return np.array(rows).reshape(-1, 3)


def _strong_wall(storeys: Sequence[Loaded], capacities: Sequence[Capacity], number: int) -> StrongWall | None:
    """Where the storey above is not described, it is taken to be as strong as this one."""
    own, upper, found = storeys[number], min(number + 1, len(storeys) - 1), []
    for leg in own.storey.shape.wall_legs if own.has_envelopes else ():
        if beams := own.beam_sum(leg):
            below = capacities[number].least_strength(own.seismic_axial(TOP) * KN, leg.along)
            along = leg.along @ own.storey.axes @ storeys[upper].storey.axes.T
            axial = storeys[upper].seismic_axial(BOTTOM if upper > number else TOP)
            found.append(StrongWall(below / KNM, capacities[upper].least_strength(axial * KN, along) / KNM, beams))
    return min(found, key=lambda each: (each.below + each.above) / each.beams, default=None)


class _Type:
    """Walls that are alike, while their bars are being settled."""

    def __init__(self, walls: Sequence[Sequence[Loaded]], preferences: Preferences, progress: Progress) -> None:
        self.walls, self.preferences, self.progress = walls, preferences, progress
        self.bands = [[wall[number] for wall in walls for number in band] for band in _bands(walls[0])]
        self.vertical: dict[Loaded, VerticalBars | None] = {}
        self.horizontal: dict[Loaded, HorizontalBars] = {}
        self.layouts: dict[Loaded, Layout] = {}
        self.shears: dict[Loaded, StoreyShear] = {}
        self.needs: dict[Loaded, Needs] = {}
        """Of the storeys whose vertical bars are to be proposed."""
        self.lacking_ties: set[Loaded] = set()
        for wall in walls:
            for loaded in wall:
                with _given_in(loaded):
                    self._take_given(wall, loaded)

    def _take_given(self, wall: Sequence[Loaded], loaded: Loaded) -> None:
        given = loaded.storey.given
        vertical, horizontal = (given.vertical(), given.horizontal()) if given else (None, None)
        if horizontal:
            self.horizontal[loaded] = horizontal
        else:
            self.lacking_ties.add(loaded)
        if vertical or _has_own_bars(loaded):
            self.vertical[loaded] = vertical
            self.layouts[loaded] = place_bars(loaded.storey.shape, vertical) if vertical else _own_layout(loaded)
        else:
            self.needs[loaded] = Needs(_loads_for_strong_wall(wall, loaded.number), (), _USUAL_OUTER_BAR)

    def _capacities(self, wall: Sequence[Loaded]) -> list[Capacity]:
        return [capacity_of(self.layouts[each], each.materials) for each in wall]

    def _open_bands(self, is_open: Container[Loaded]) -> Iterator[tuple[list[Loaded], Loaded | None]]:
        """Each with a storey of the band above it, if that one is also being proposed and has the same section."""
        above = None
        for band in self.bands:
            if own := [each for each in band if each in is_open]:
                self.progress(None)
                yield own, above if above and _steps_down(own[0], above) else None
                above = own[0]

    def _propose(self) -> None:
        for band, above in self._open_bands(self.needs):
            with _given_in(band[0]):
                bars = propose_vertical(
                    band, [self.needs[each] for each in band], self.preferences, self.vertical[above] if above else None
                )
                for each in band:
                    self.vertical[each], self.layouts[each] = bars, place_bars(each.storey.shape, bars)
        for wall in self.walls:
            self.shears.update(zip(wall, design_shears(wall, self._capacities(wall)), strict=True))
        for band, above in self._open_bands(self.lacking_ties):
            sheared = [Sheared(each, self.layouts[each], self.shears[each]) for each in band]
            ties = propose_horizontal(sheared, self.preferences, self.horizontal[above] if above else None)
            self.horizontal.update(dict.fromkeys(band, ties))

    def _raise_needs(self) -> bool:
        """Whether the proposed vertical bars fall short of a joint's shear, or leave too little cover."""
        short = False
        for loaded, needs in self.needs.items():
            bars, Ve = self.horizontal[loaded], [leg.Ve for leg in self.shears[loaded].legs]
            outer_bar = max(needs.outer_bar, bars.tie_diameter, bars.horizontal_diameter)
            needed, given = joint_steel(loaded, Ve), self.layouts[loaded].leg_steel
            lacks_steel = any(one > other for one, other in zip(needed, given, strict=True))
            # A little more than is needed now, since those bars will raise the shear again.
            steel = np.maximum(1.03 * np.array(needed), needs.joint_steel or 0.0).tolist()
            short |= outer_bar > needs.outer_bar or (lacks_steel and steel != list(needs.joint_steel))
            self.needs[loaded] = needs._replace(
                joint_steel=steel if lacks_steel else needs.joint_steel, outer_bar=outer_bar
            )
        return short

    def _bending(self) -> dict[Loaded, Used]:
        together: dict[Capacity, list[Loaded]] = {}
        for loaded, layout in self.layouts.items():
            together.setdefault(capacity_of(layout, loaded.materials), []).append(loaded)
        found: dict[Loaded, Used] = {}
        for capacity, storeys in together.items():
            found.update(
                zip(storeys, capacity.governing([each.bending_loads for each in storeys], self.progress), strict=True)
            )
        return found

    def designed(self, type_name: str) -> Iterator[DesignedWall]:
        for _round in range(_ROUNDS):
            self._propose()
            if not self._raise_needs():
                break
        bending = self._bending()
        for wall in self.walls:
            capacities, storeys = self._capacities(wall), []
            stack = [
                Reinforced(
                    loaded=loaded,
                    layout=self.layouts[loaded],
                    vertical=self.vertical[loaded],
                    horizontal=self.horizontal[loaded],
                    bending=bending[loaded],
                    shear=self.shears[loaded],
                    strong_wall=_strong_wall(wall, capacities, loaded.number),
                )
                for loaded in wall
            ]
            for below, reinforced, above in zip([None, *stack[:-1]], stack, [*stack[1:], None], strict=True):
                loaded = reinforced.loaded
                proposed = {"bars": loaded in self.needs, "ties": loaded in self.lacking_ties}
                member = DesignedStorey(
                    name=loaded.storey.name,
                    bars_of_frame=loaded.storey.members,
                    checks=storey_checks(reinforced),
                    proposed=tuple(what for what, is_so in proposed.items() if is_so),
                    reinforced=reinforced,
                    below=below,
                    above=above,
                    type_name=type_name,
                )
                storeys.append(member)
            yield DesignedWall(wall=wall[0].wall, storeys=storeys, type_name=type_name)


def design_each(
    walls: Sequence[Wall], preferences: Preferences, *, grouped: bool = True, progress: Progress = unobserved
) -> list[DesignedWall]:
    """In the order given. With `grouped`, walls of the same sections and heights get the same bars."""
    types: dict[object, list[list[Loaded]]] = {}
    for wall in walls:
        storeys = loaded_storeys(wall)
        likeness = [(*_band_key(each), each.storey.height, each.storey.strengths) for each in storeys]
        types.setdefault((wall.rules, wall.coupled, *likeness) if grouped else wall, []).append(storeys)
    found = {
        each.wall: each
        for number, alike in enumerate(types.values(), start=1)
        for each in _Type(alike, preferences, progress).designed(f"PT{number}")
    }
    return [found[wall] for wall in walls]


def design_wall(wall: Wall, preferences: Preferences, progress: Progress = unobserved) -> DesignedWall:
    return design_each([wall], preferences, progress=progress)[0]
