"""Whether each storey sways, and the buckling loads of its columns, by TS 500 7.6.2. In kN and m."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from kesit.buildings.storeys import Storeys
from kesit.codes.ts500 import slenderness as ts500
from kesit.codes.ts500.columns import WITH_WIND
from kesit.core.formula import Array, Flags, Num, clamp
from kesit.core.progress import Progress
from kesit.design.slenderness import magnification
from kesit.design.slenderness.column_geometry import BendingPlanes, ColumnGeometry, Restraint, alpha_of
from kesit.design.slenderness.magnification import SlenderMember
from kesit.earthquake.cases import Cases
from kesit.frames.loading import Loading
from kesit.frames.model import LATERAL_ROLES
from kesit.frames.response import N, Response
from kesit.frames.static import Analysis

SwayRule = Literal["test", "sway", "braced"]
Solved = dict[tuple[tuple[str, float], ...], Response]
"""By the factors on the cases."""


class StoreySway(NamedTuple):
    """The sway test. `drift` belongs to `shear`; the last two shears give the storey's Rm."""

    drift: float
    shear: float
    sum_N_over_l: float
    phi: float
    sways: bool
    permanent_shear: float
    design_shear: float


class StoreyLoad(NamedTuple):
    sum_Nd: float
    sum_Nk: float
    beta_s: float | None


class Stability(NamedTuple):
    """For one sense of the lateral load. `sway` and `storey_loads` are by storey, and the others by column.

    A column's `storey` is an index: of the storeys that it passes through, the one that sways most.
    """

    sway: list[StoreySway]
    storey_loads: list[StoreyLoad]
    storey: list[int]
    permanent_N: list[float]
    swaying: Flags
    Rm: Array
    k: Array


def creep_ratio(permanent: Num, whole: Num) -> Num:
    """Rm, for a `whole` above zero."""
    return clamp(permanent / whole, 0, 1)


@lru_cache(maxsize=4096)
def _length_factor(sways: bool, ends: tuple[Restraint, Restraint]) -> float:
    """It is the same in every combination and sense."""
    bottom, top = (alpha_of(*end, end) for end in ends)
    unsized = dict.fromkeys(("ln", "radius", "EcIc", "EsIs", "Rm"))
    return float(magnification.length_factor(SlenderMember(sways, bottom, top, **unsized)))


class Responses(NamedTuple):
    """To one combination, in first order on gross sections. `senses` has the lateral load as given (1) and reversed."""

    permanent: Response
    lateral: Response
    senses: dict[int, Response]
    code_gravity: Response
    """The gravity loads with which TS 500 asks for the sway test: G + Q, or G + 1.3 Q beside wind."""


def responses_to(cases: Cases, gross: Analysis, factors: Mapping[str, float], known: Solved | None = None) -> Responses:
    """Combinations that share `known` share the solves that they have in common."""
    found = {} if known is None else known

    def solved(chosen: Mapping[str, float]) -> Response:
        key = tuple(chosen.items())
        if key not in found:
            found[key] = gross.first_order(cases.combined(chosen))
        return found[key]

    lateral = {case: k for case, k in factors.items() if k and cases.roles[case] in LATERAL_ROLES}
    on_G, on_Q, _on_W = WITH_WIND[0] if "W" in cases.roles.values() else (1.0, 1.0, 0.0)
    return Responses(
        permanent=solved({case: k for case, k in factors.items() if cases.roles[case] == "G"}),
        lateral=solved(lateral),
        senses={
            sign: solved({**factors, **{case: sign * k for case, k in lateral.items()}})
            for sign in ((1, -1) if lateral else (1,))
        },
        code_gravity=solved(cases.by_roles({"G": on_G, "Q": on_Q})),
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class StabilityStudy:
    """Of one combination, for sway along one axis. `gross` is the first-order analysis on uncracked sections."""

    gross: Analysis
    storeys: Storeys
    planes: BendingPlanes
    geometries: Sequence[ColumnGeometry]
    responses: Responses
    rule: SwayRule = "test"
    with_bars: bool = False
    shortcuts: bool = False

    def _axial(self, response: Response) -> Array:
        return self.storeys.columns.greatest(response.end_forces[:, :, N].max(axis=1))

    def summed_axial(self, sign: int) -> Array:
        """The axial forces that go into a storey's sums."""
        chosen = self.responses.senses.values() if self.shortcuts else [self.responses.senses[sign]]
        return np.max([self._axial(response) for response in chosen], axis=0)

    def storey_shears(self, response: Response) -> Array:
        structure, axis = self.gross.structure, self.planes.axis
        forces = response.loads.at_nodes[:, axis]
        floors = np.where(structure.held[:, 2] & structure.held[:, axis], 0, self.storeys.floor_of(structure.xyz[:, 2]))
        shears = np.array([forces[floors > storey].sum() for storey in range(len(self.storeys))])
        return np.where(np.abs(shears) > 1e-9 * np.abs(forces).sum() + 1e-9, shears, 0.0)

    def _swayed(self, sign: int) -> Response:
        """Under the lateral load; or, if that leaves a storey without shear, under a hundredth of the weights."""
        if self.storey_shears(self.responses.lateral).all():
            return self.responses.lateral
        weights = np.abs(self.responses.senses[sign].loads.at_nodes[:, 2])
        nodal = np.zeros((len(weights), 6))
        nodal[:, self.planes.axis] = (weights + 1e-3 * (weights.mean() or 1)) / 100
        return self.gross.first_order(Loading(nodal))

    def _sway(self, sign: int, axial: Array) -> list[StoreySway]:
        swayed, lengths, found = self._swayed(sign), self.storeys.columns.length, []
        by_code = self._axial(self.responses.code_gravity)
        permanent, design = (
            np.abs(self.storey_shears(each)) for each in (self.responses.permanent, self.responses.senses[sign])
        )
        if self.shortcuts:
            worst = np.max([self.planes.greatest(each, shear=True) for each in self.responses.senses.values()], axis=0)
            shears = self.planes.greatest(self.responses.permanent, shear=True), worst
            permanent, design = (
                np.array([each[columns].sum() for columns in self.storeys.crossing]) for each in shears
            )
        drifts, shears_by_storey = (
            self.storeys.drifts(swayed.displacements[:, self.planes.axis]),
            self.storey_shears(swayed),
        )
        for n, columns in enumerate(self.storeys.crossing):
            drift, shear = abs(float(drifts[n].drift[drifts[n].to_floor].mean())), abs(float(shears_by_storey[n]))
            # The code's own loads decide if they are the heavier, whatever combination was chosen.
            load = max(float((each / lengths)[columns].sum()) for each in (axial, by_code))
            index = ts500.sway_index(drift, load, shear)
            sways = index > ts500.BRACED_INDEX if self.rule == "test" else self.rule == "sway"
            found.append(StoreySway(drift, shear, load, index, sways, float(permanent[n]), float(design[n])))
        return found

    def _storey_of_columns(self, sway: Sequence[StoreySway]) -> list[int]:
        numbers = self.storeys.index_of(self.storeys.columns.z[:, 1])
        for n in sorted(range(len(sway)), key=lambda n: sway[n].phi):
            numbers[self.storeys.crossing[n]] = n
        return numbers.tolist()

    def member(self, found: Stability, column: int) -> SlenderMember:
        geometry = self.geometries[column]
        bottom, top = (alpha_of(*end, end) for end in geometry.ends)
        return SlenderMember(
            sway=bool(found.swaying[column]),
            alpha_1=bottom,
            alpha_2=top,
            ln=geometry.length if self.shortcuts else geometry.clear,
            radius=geometry.radius,
            EcIc=geometry.EcIc,
            EsIs=geometry.EsIs if self.with_bars else None,
            Rm=float(found.Rm[column]),
        )

    def _of_columns(self, name: str) -> Array:
        return np.array([getattr(each, name) for each in self.geometries])

    def _holding_loads(self, Rm: Array, k: Array) -> Array:
        """The buckling loads with which the columns hold their storeys. One with two pinned ends only leans on it."""
        columns = SlenderMember(
            sway=True,
            alpha_1=None,
            alpha_2=None,
            ln=self._of_columns("length" if self.shortcuts else "clear"),
            radius=self._of_columns("radius"),
            EcIc=self._of_columns("EcIc"),
            EsIs=self._of_columns("EsIs") if self.with_bars else None,
            Rm=Rm,
            k=k,
        )
        leans = [bottom.pinned and top.pinned for bottom, top in (each.ends for each in self.geometries)]
        return np.where(leans, 0.0, magnification.critical(columns).Nk)

    def stability(self, sign: int, progress: Progress) -> Stability:
        progress(None)
        summed = self.summed_axial(sign)
        sway = self._sway(sign, summed)
        storey = self._storey_of_columns(sway)
        sways, permanent_shear, design_shear = np.array(
            [(each.sways, each.permanent_shear, each.design_shear) for each in sway]
        )[storey].T
        swaying = (sways > 0) | np.logical_and(self._of_columns("stands_free"), self.rule == "test")
        permanent_N, by_shear = self._axial(self.responses.permanent), swaying & (design_shear > 0)
        whole = np.where(by_shear, design_shear, self._axial(self.responses.senses[sign]))
        Rm = creep_ratio(np.where(by_shear, permanent_shear, permanent_N), np.where(whole > 0, whole, np.inf))
        k = np.array(list(map(_length_factor, swaying.tolist(), [each.ends for each in self.geometries])))
        holding = self._holding_loads(Rm, k)
        sums = [(float(summed[columns].sum()), float(holding[columns].sum())) for columns in self.storeys.crossing]
        return Stability(
            sway=sway,
            storey_loads=[StoreyLoad(N, Nk, magnification.storey_factor(N, Nk) if Nk else None) for N, Nk in sums],
            storey=storey,
            permanent_N=permanent_N.tolist(),
            swaying=swaying,
            Rm=Rm,
            k=k,
        )
