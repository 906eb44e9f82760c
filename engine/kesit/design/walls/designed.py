"""A designed wall, and each of its storeys as a member of a building's schedule."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from kesit.core.units import TO_FILE_UNITS
from kesit.design.check import Check
from kesit.design.cut_bars import CutBars
from kesit.design.governing_load import GoverningLoad
from kesit.design.member import DesignedMember, DesignKind, Verdict, usage
from kesit.design.sections.strength import Load
from kesit.design.tie_shapes import Tie
from kesit.design.walls.governing import OF_LEGS, wall_load
from kesit.design.walls.reinforced import Reinforced
from kesit.design.walls.steel import WallSteel
from kesit.design.walls.takeoff import storey_bars
from kesit.design.walls.tie_set import tie_set_of
from kesit.design.walls.wall import Wall
from kesit.sections.section import Section


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignedStorey(DesignedMember):
    kind: ClassVar[DesignKind] = "wall"
    reinforced: Reinforced
    below: Reinforced | None = None
    above: Reinforced | None = None
    """The storeys that its bars are lapped with."""
    type_name: str = ""

    @property
    def steel(self) -> WallSteel:
        """Given back to the design, it fixes these bars."""
        return WallSteel.of(self.reinforced.vertical, self.reinforced.horizontal)

    @cached_property
    def section(self) -> Section:
        """With its vertical bars."""
        own = self.reinforced.loaded.storey.section
        if self.reinforced.vertical is None:
            return own
        return own.replace(bars=self.reinforced.layout.groups(), ties=None, core=None, provisional=False)

    @property
    def Ve(self) -> tuple[float, ...]:
        """By leg, in kN."""
        return tuple(float(leg.Ve) for leg in self.reinforced.shear.legs)

    @property
    def governing_load(self) -> Load:
        """In bending, with the envelope's moments."""
        loaded, row = self.reinforced.loaded, self.reinforced.bending.row
        N, Mx, My = (loaded.bending_loads[row] / TO_FILE_UNITS).tolist()
        return Load(name=loaded.name_of(row), N=N, Mx=Mx, My=My)

    @property
    def governing_combination(self) -> str:
        return self.reinforced.loaded.name_of(self.reinforced.bending.row)

    def usage_of(self, key: str) -> float:
        return max((usage(check) for check in self.checks if check.key == key), default=0.0)

    def is_of_strength(self, check: Check) -> bool:
        return check.key in ("bending", "weak_shear", "wall_axial", *OF_LEGS)

    def load_of(self, check: Check) -> GoverningLoad:
        return wall_load(self.reinforced, check)

    @property
    def tie_set(self) -> tuple[Tie, ...]:
        """One layer of all its end zones."""
        bars = self.reinforced.horizontal
        return tie_set_of(self.reinforced.layout, bars.tie_diameter, bars.leg_gap)

    @cached_property
    def cut_bars(self) -> Sequence[CutBars]:
        return storey_bars(self.reinforced, self.below, self.above)

    def concrete_and_formwork(self) -> tuple[float, float]:
        shape, height = self.reinforced.layout.shape, self.reinforced.loaded.storey.height
        return shape.area * height / 1e6, shape.polygon.length * height / 1e3

    def texts(self) -> tuple[str, str, str]:
        layout, vertical = self.reinforced.layout, self.reinforced.vertical
        drawn = " + ".join(f"{len(group.at)}φ{group.diameter:g}" for group in layout.groups()) if not vertical else ""
        return layout.shape.text(), vertical.text() if vertical else drawn, self.reinforced.horizontal.text()

    def json_details(self) -> dict[str, Any]:
        level, layout = self.reinforced.loaded.level, self.reinforced.layout
        return {
            "wall": self.reinforced.loaded.wall.name,
            "type_name": self.type_name,
            "Hw": level.stretch.Hw,
            "Hcr": level.stretch.Hcr if level.has_zones else None,
            "critical": level.is_critical,
            "governing_load": dict(self.governing_load),
            "Ve": list(self.Ve),
            "steel": self.steel.model_dump(mode="json", exclude_defaults=True),
            "bar_places": np.column_stack((layout.bars, layout.diameters)).tolist(),
            "end_zones": [list(zone.polygon.exterior.coords)[:-1] for zone in layout.zoning.zones],
            "steel_mass": sum(self.takeoff.steel.values()),
        }


def wall_types(storeys: Sequence[DesignedStorey]) -> dict[str, str]:
    """By storey: its wall's type, and which of that type's sets of bars it has, as in PT1/2."""
    sets: dict[str, dict[object, int]] = {}
    found = {}
    for storey in storeys:
        own = sets.setdefault(storey.type_name, {})
        found[storey.name] = f"{storey.type_name}/{own.setdefault((storey.texts(), storey.proposed), len(own) + 1)}"
    return found


def verdict_of_all(members: Sequence[DesignedMember]) -> Verdict:
    found = {member.verdict for member in members}
    return "fails" if "fails" in found else "not_checked" if "not_checked" in found else "passes"


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignedWall:
    wall: Wall
    storeys: Sequence[DesignedStorey]
    """From the bottom up."""
    type_name: str

    @property
    def name(self) -> str:
        return self.wall.name

    @property
    def verdict(self) -> Verdict:
        return verdict_of_all(self.storeys)

    @property
    def steel_mass(self) -> float:
        return sum(mass for storey in self.storeys for mass in storey.takeoff.steel.values())
