"""The working stresses in a section under its loads, and their charts."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from kesit.calculations.base import Result
from kesit.calculations.library import BuiltSection
from kesit.calculations.sections.section_drawing import StrainState
from kesit.calculations.sections.strength import Load, design_section, direction_of, load_label
from kesit.calculations.working_stress import charts
from kesit.calculations.working_stress.allowables import (
    Allowables,
    ByAllowableStresses,
    Stresses,
    increase,
    nearly_axial,
)
from kesit.core.formula import Array, Flags
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress, unobserved
from kesit.sections.elastic import ElasticSection, ElasticStates
from kesit.sections.regions import across_and_along
from kesit.sheets.chart import Chart


class Judge(NamedTuple):
    """A section with its limits. Forces in N and N·mm."""

    section: ElasticSection
    allowables: Allowables

    def nearly_axial(self, N: Array, Mx: Array, My: Array) -> Flags:
        """d is the section's depth in the direction of the eccentricity."""
        return nearly_axial(N, np.hypot(Mx, My) / self.section.depth(np.arctan2(My, Mx)))

    def solve(
        self, N: Array, Mx: Array, My: Array, ratio: Array | float, progress: Progress
    ) -> tuple[ElasticStates, Array]:
        """The states with the bars scaled to `ratio`, and the shares of the limits that they use."""
        geometry = self.section.geometry
        states = self.section.solve(N, Mx, My, ratio / geometry.steel_ratio, progress)
        steel, axial = np.maximum(-states.least_bar, states.greatest_bar), self.nearly_axial(N, Mx, My)
        return states, self.allowables.shares(states.top, steel, N / geometry.region.area, ratio, axial)


class LoadStresses(NamedTuple):
    """`angle`, `top`, `slope` and `bottom` are those of ElasticStates."""

    load: Load
    earthquake: bool
    nearly_axial: bool
    angle: float
    top: float
    slope: float
    bottom: float
    uncracked: list[float]
    """The greatest and the least stress of the whole section, which decide whether it cracks."""
    stresses: Stresses

    @property
    def degrees(self) -> float:
        return round(math.degrees(self.angle), 9) % 360

    def to_json(self) -> dict[str, Any]:
        stresses = self.stresses
        return {
            **dict(self.load),
            **stresses._asdict(),
            "neutral_axis_angle": None if stresses.neutral_axis is None else self.degrees,
            **{f"{name}_allowable": stresses.allowable(getattr(self.load, name)) for name in ("N", "Mx", "My")},
            "ok": stresses.ok,
        }


@dataclass(frozen=True, eq=False, kw_only=True)
class Check(Result):
    """`rho` is the least ratio, scaling all the bars alike, that carries every load; None if there is none."""

    given: ByAllowableStresses
    built: BuiltSection
    judge: Judge
    loads: tuple[LoadStresses, ...]
    rho: float | None

    @property
    def ok(self) -> bool | None:
        return all(check.stresses.ok for check in self.loads) if self.loads else None

    @property
    def governing(self) -> int | None:
        return max(range(len(self.loads)), key=lambda index: self.loads[index].stresses.utilisation, default=None)

    def to_json(self) -> dict[str, Any]:
        return {
            "ok": self.ok,
            "rho": self.rho,
            "rho_max": self.given.greatest_ratio(),
            "rho_drawn": self.built.geometry.steel_ratio,
            "loads": [check.to_json() for check in self.loads],
        }

    def summary(self) -> list[str]:
        if (worst := self.governing) is None:
            return [_("No loads to check.")]
        geometry, named = self.built.geometry, _("Load {load}:")
        words = _("OK: every load is carried.") if self.ok else _("FAILS: the section is overstressed.")
        lines = [
            f"{named.format(load=load_label(check.load, index))} {check.stresses.verdict_text()}"
            for index, check in enumerate(self.loads)
        ]
        need = self.given.requirement_text(self.rho, self.rho, geometry.region.area)
        details = (
            f"{line} {c.stresses.stress_text(self.given.shown)}." for line, c in zip(lines, self.loads, strict=True)
        )
        return [f"{words} {lines[worst]} {need}", *details]

    def strain_state(self, index: int) -> StrainState | None:
        check = self.loads[index]
        if (depth := check.stresses.neutral_axis) is None:
            return None
        return StrainState(
            check.angle, depth, depth, self.judge.section.bar_stresses(check.angle, check.top, check.slope)
        )

    def stress_diagram(self, index: int) -> Chart:
        check, geometry = self.loads[index], self.built.geometry
        angle = np.array(check.angle)
        bars = geometry.region.top(angle) - across_and_along(geometry.bar_offsets, angle)[1]
        depth = float(self.judge.section.depth(angle))
        return charts.stress_chart((check.top, check.bottom), depth, bars, check.stresses, self.given.shown)

    def interaction_diagram(self, index: int | None, direction: float, progress: Progress = unobserved) -> Chart:
        """In the plane of `direction` (radians from +Mx), with the load if it lies in that plane."""
        check = None if index is None else self.loads[index]
        earthquake, point = bool(check and check.earthquake), None

        def utilisation(N: Array, M: Array) -> Array:
            moments = M * math.cos(direction), M * math.sin(direction)
            shares = self.judge.solve(N, *moments, self.built.geometry.steel_ratio, progress)[1]
            return shares.max(axis=0) / increase(earthquake)

        if check:
            M, turn = math.hypot(check.load.Mx, check.load.My), direction_of(check.load) - direction
            if M == 0 or abs(math.sin(turn)) < 1e-3:
                point = M * math.cos(turn), check.load.N, check.stresses.ok
        curve = charts.allowable_curve(utilisation, float(self.judge.section.depth(np.array(direction))))
        label = charts.today_label(self.built.section.concrete, self.built.section.steel or "")
        today = label, design_section(self.built, deduct_bars=False), direction
        title = f"{charts.curve_title(earthquake)} ({show(math.degrees(direction) % 360, 1)}°)"
        return charts.interaction_chart(title, curve, today, point, self.given.shown, progress)
