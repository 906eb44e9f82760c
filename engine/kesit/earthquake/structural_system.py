"""The structural system of each direction, as chosen or as matched to typed factors, and the factors that follow."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.moment_frames import MomentFrames
from kesit.codes.dbybhy2007 import systems as dbybhy
from kesit.codes.systems import System
from kesit.codes.tbdy2018 import systems as tbdy
from kesit.core.formula import Num
from kesit.earthquake.seismic_codes import Factors, SeismicCode
from kesit.earthquake.tbdy_code import Tbdy2018
from kesit.earthquake.wall_shares import WallShare


@dataclass(frozen=True, eq=False, kw_only=True)
class Bracing:
    """What carries the earthquake in one direction, and what the code makes of it."""

    code: SeismicCode
    anatomy: Anatomy
    frames: MomentFrames
    axis: int
    walls: list[WallShare]
    least_strength_ratio: float
    """ηc, of both directions."""

    @cached_property
    def unframed(self) -> list[int]:
        return self.frames.unframed(self.axis)

    @property
    def has_frames(self) -> bool:
        storeys = self.anatomy.storeys
        return len(self.unframed) < len(storeys) - storeys.basements

    @property
    def wall_share(self) -> float:
        """Of the overturning moment under TBDY, and of the base shear under DBYBHY."""
        return sum(wall.overturning if isinstance(self.code, Tbdy2018) else wall.shear for wall in self.walls)

    @property
    def coupled(self) -> bool:
        """Coupled walls take more than solid ones."""
        return sum(wall.overturning if wall.links else -wall.overturning for wall in self.walls) > 0

    @property
    def edge_shares(self) -> list[float]:
        return [sum(wall.overturning for wall in self.walls if wall.on_edges[side]) for side in (0, 1)]

    @property
    def chosen(self) -> System | None:
        name = (self.code.system_y if self.axis else None) or self.code.system
        return self.code.systems[name] if name else None

    def has_members_of(self, system: System) -> bool:
        walls_fit = bool(system.walls) == bool(self.walls) and (system.walls != "coupled" or self.coupled)
        return walls_fit and (self.has_frames or not system.frames)

    def lacks_wall_share(self, system: System) -> bool:
        """A system of walls alone, whose frames take too much for that, and for which the code has no other row."""
        without_other_row = system.ductility == "high" or not isinstance(self.code, Tbdy2018)
        alone = bool(system.walls) and not system.frames
        return alone and without_other_row and self.wall_share < tbdy.MOST_WALL_SHARE

    def _has_typed_factors(self, system: System) -> bool:
        return self.code.R in (None, system.R) and self.code.typed_D in (None, system.D)

    @cached_property
    def matches(self) -> list[System]:
        """The rows with the typed factors. Those that the frame and its slabs bear out, if there are any."""
        rows = [self.chosen] if self.chosen else self.code.systems.values()
        found = [system for system in rows if self._has_typed_factors(system)]
        for holds in (
            self.has_members_of,
            lambda system: not self.lacks_wall_share(system),
            lambda system: system.ribbed == (self.code.slabs == "ribbed") or not system.frames,
        ):
            found = list(filter(holds, found)) or found
        return found

    @property
    def system(self) -> System | None:
        return self.chosen or next(iter(self.matches), None)

    @property
    def by_the_table(self) -> bool:
        """If not, the typed R is used as it is: it may hold the engineer's own reductions."""
        return bool(self.matches)

    @property
    def governing(self) -> System | None:
        """The row whose factors and height class hold."""
        if self.system and self.walls and isinstance(self.code, Tbdy2018):
            return tbdy.governing_system(self.system, self.wall_share)
        return self.system

    @property
    def layout_matters(self) -> bool:
        """TBDY 4.3.2.4 applies."""
        return isinstance(self.code, Tbdy2018) and self.code.DTS.severe and bool(self.walls)

    @property
    def lopsided(self) -> bool:
        if not self.layout_matters or self.anatomy.structure.frame.plane:
            return False
        return not tbdy.walls_are_balanced(max(wall.overturning for wall in self.walls), min(self.edge_shares))

    @property
    def code_Ct(self) -> float:
        """TBDY 4.7.3.4. Walls in either direction make it a building with walls."""
        storeys, system = self.anatomy.storeys, self.governing
        if self.walls and system and system.walls and not system.frames:
            areas = self.anatomy.sections.web_areas(self.axis)
            sizes = [(float(areas[pier.member]), pier.length) for wall in self.walls for pier in wall.piers]
            return tbdy.wall_Ct(sizes, float(storeys.levels[-1] - storeys.base))
        above_base = np.concatenate(storeys.crossing[storeys.basements :])
        return tbdy.OTHER_CT if self.anatomy.columns.is_wall[above_base].any() else tbdy.FRAMES_CT

    @property
    def table_factors(self) -> tuple[float, float | None]:
        """R and D before any reduction."""
        if self.by_the_table and self.governing:
            return self.governing.R, self.governing.D
        R = self.code.R or (self.chosen and self.chosen.R)
        assert R
        return R, self.code.typed_D or (self.chosen.D if self.chosen else None)

    def reduced_R(self, R: Num, strength_ratio: Num, wall_share: Num) -> Num:
        """From the table's R. It takes floats or sheet cells."""
        if not self.by_the_table:
            return R
        if self.walls and self.system is dbybhy.SYSTEMS["frames_and_walls"]:
            R = dbybhy.dual_R(wall_share)
        return (tbdy.LOPSIDED_FACTOR * R if self.lopsided else R) * tbdy.weak_storey_factor(strength_ratio)

    @cached_property
    def factors(self) -> Factors:
        R, D = self.table_factors
        Ct = (self.code.Ct or self.code_Ct) if isinstance(self.code, Tbdy2018) else None
        return Factors(R=float(self.reduced_R(R, self.least_strength_ratio, self.wall_share)), table_R=R, D=D, Ct=Ct)
