"""Each column's design moment by the three methods."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from kesit.calculations.base import Result
from kesit.calculations.frames.magnification import column_faults, storey_faults
from kesit.calculations.frames.slender_methods import ColumnWork, Methods, Sense
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.frames.model import Stiffness
from kesit.sheets.chart import BLUE, GREEN, GREY, RED, Chart, Series

_NO_MOMENT = 1e-3  # kNm; a difference from less than this means nothing.


class ColumnMoments(NamedTuple):
    """Each is the greater of the two senses. `sense` and `work` are those in which magnification gives more."""

    number: int
    name: str
    first_order: float
    second_order: float
    magnification: float | None
    fictitious: float
    sense: Sense
    work: ColumnWork
    faults: list[str]

    def difference(self, moment: float | None) -> float | None:
        """From the second-order moment, as a share of it."""
        return None if moment is None or self.second_order < _NO_MOMENT else moment / self.second_order - 1

    @property
    def severity(self) -> tuple[bool, float]:
        demand = self.work.demand
        growth = (self.magnification or math.inf) / max(demand.M2, demand.least_moment, _NO_MOMENT)
        return bool(self.faults), round(growth, 9) + 1e-6 * self.work.critical.slenderness

    def to_json(self) -> dict[str, Any]:
        member, critical, demand, found = self.work.member, self.work.critical, self.work.demand, self.work.magnified
        steps = {
            "alpha_bottom": member.alpha_1,
            "alpha_top": member.alpha_2,
            "ln": member.ln,
            "Rm": member.Rm,
            **critical._asdict(),
            "Nd": demand.Nd,
            "M1": demand.M1,
            "M2": demand.M2,
            "Cm": found.Cm,
            "beta": found.beta,
            "beta_s": found.beta_s,
        }
        return {
            "storey": self.work.storey + 1,
            "sway": member.sway,
            **{
                key: getattr(self, key)
                for key in ("first_order", "second_order", "magnification", "fictitious", "faults")
            },
            **{key: None if value is None else float(value) for key, value in steps.items()},
        }


@dataclass(frozen=True, eq=False, kw_only=True)
class SlenderMoments(Result):
    """`reported` are the numbers of the columns that were asked for."""

    methods: Methods
    senses: Sequence[Sense]
    reported: Sequence[int]
    factors: Mapping[str, float]
    stiffness: Stiffness

    def _moments(self, n: int) -> ColumnMoments:
        def magnified(sense: Sense) -> float:
            Md = sense.columns[n].magnified.Md
            return math.inf if Md is None else Md

        faults: list[str] = []
        worst = max(self.senses, key=magnified)
        for sense in (worst, *self.senses):
            work = sense.columns[n]
            of_storey = storey_faults(*sense.storey_loads[work.storey][:2]) if work.member.sway else []
            faults = faults or [*column_faults(work.critical, work.demand), *of_storey]
        first, second, fictitious = (
            max(float(getattr(sense, key)[n]) for sense in self.senses)
            for key in ("first_order", "second_order", "fictitious")
        )
        Md = None if math.isinf(magnified(worst)) else float(magnified(worst))
        return ColumnMoments(
            n, self.methods.geometries[n].name, first, second, Md, fictitious, worst, worst.columns[n], faults
        )

    @cached_property
    def columns(self) -> list[ColumnMoments]:
        return [self._moments(n) for n in self.reported]

    @cached_property
    def governing(self) -> int:
        """The place in `columns` of the one with the greatest design moment, among those with faults if any has."""

        def rank(n: int) -> tuple[bool, float]:
            column = self.columns[n]
            magnified = math.inf if column.magnification is None else column.magnification
            return bool(column.faults), round(max(column.second_order, magnified, column.fictitious), 6)

        return max(range(len(self.columns)), key=rank)

    @property
    def ok(self) -> bool:
        return not any(column.faults for column in self.columns)

    def to_json(self) -> dict[str, Any]:
        sense = self.senses[0]
        storeys = [
            {
                "sway_index": sway.phi,
                "sway": sway.sways,
                **load._asdict(),
                "drift": 1e3 * fictitious.drift,
                "fictitious_shear": fictitious.shear,
                "fictitious_force": fictitious.force,
            }
            for sway, load, fictitious in zip(sense.sway, sense.storey_loads, sense.fictitious_storeys, strict=True)
        ]
        return {
            "ok": self.ok,
            "columns": {column.name: column.to_json() for column in self.columns},
            "storeys": storeys,
        }

    def summary(self) -> list[str]:
        text = _(
            "{name}: Md = {second} kNm by second order, {magnified} by magnification, {fictitious} by fictitious loads."
        )
        lines = [
            text.format(
                name=column.name,
                second=show(column.second_order, 1),
                magnified="–" if column.magnification is None else show(column.magnification, 1),
                fictitious=show(column.fictitious, 1),
            )
            + "".join(f" {fault}" for fault in column.faults)
            for column in self.columns
        ]
        return [lines.pop(self.governing), *lines]


def moments_chart(result: SlenderMoments) -> Chart:
    """The two approximate methods against second-order analysis."""
    columns = sorted(result.columns, key=lambda column: column.severity, reverse=True)[:300]
    finite = [column for column in columns if column.magnification is not None]
    reach = np.array([0, max(1e-3, *(column.second_order for column in columns))])
    series = [
        Series(_("Equal"), reach, reach, GREY, "dashed"),
        Series(
            _("Fictitious loads"),
            [c.second_order for c in columns],
            [c.fictitious for c in columns],
            GREEN,
            marker="square",
        ),
    ]
    if finite:
        x, y = np.array([(c.second_order, c.magnification) for c in finite]).T
        series.append(Series(_("Magnification"), x, y, RED, marker="triangle"))
    return Chart(_("Design moments"), _("Second order (kNm)"), "Md (kNm)", series)


def magnifier_chart(result: SlenderMoments) -> Chart:
    """For each storey, its greatest design moment over its greatest first-order one."""
    levels, series = result.methods.storeys.levels, []
    methods = (
        ("second_order", _("Second order"), BLUE),
        ("magnification", _("Magnification"), RED),
        ("fictitious", _("Fictitious loads"), GREEN),
    )
    for key, label, colour in methods:
        greatest = np.full((2, len(levels) - 1), np.nan)
        for column in result.columns:
            moments = getattr(column, key) or np.nan, max(column.first_order, _NO_MOMENT)
            greatest[:, column.work.storey] = np.fmax(greatest[:, column.work.storey], moments)
        if not np.isnan(ratios := greatest[0] / greatest[1]).all():
            series.append(Series(label, np.repeat(ratios, 2), np.repeat(levels, 2)[1:-1], colour))
    return Chart(
        _("Growth of each storey's greatest moment"),
        "Md / M",
        "z (m)",
        [Series("", np.ones(2), levels[[0, -1]], GREY), *series],
    )
