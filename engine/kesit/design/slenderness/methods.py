"""A frame's slender columns by moment magnification and by fictitious loads, for one sense of the lateral load."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kesit.codes.ts500 import slenderness as ts500
from kesit.codes.ts500.columns import least_eccentricity
from kesit.core.formula import Array, Num
from kesit.core.progress import Progress
from kesit.design.slenderness import magnification
from kesit.design.slenderness.magnification import Critical, Demand, Magnified, SlenderMember
from kesit.design.slenderness.stability import StabilityStudy, StoreyLoad, StoreySway
from kesit.frames.loading import Loading, combined, summed
from kesit.frames.response import Response


class FictitiousStorey(NamedTuple):
    """`drift` is the mean of the columns', weighted by their axial forces."""

    sum_N: float
    drift: float
    height: float
    shear: float
    force: float


class ColumnWork(NamedTuple):
    """`storey` is an index: of the storeys that the column passes through, the one that sways most."""

    storey: int
    permanent_N: float
    member: SlenderMember
    critical: Critical
    demand: Demand
    magnified: Magnified


@dataclass(frozen=True, eq=False)
class Sense:
    """`sign` is that of the lateral load. The arrays of moments are by column."""

    sign: int
    sway: list[StoreySway]
    storey_loads: list[StoreyLoad]
    columns: list[ColumnWork]
    fictitious_storeys: list[FictitiousStorey]
    first_order: Array
    second_order: Array
    fictitious: Array
    deformed: Response


def fictitious_shear(factor: Num, axial: Num, drift: Num, length: Num) -> Num:
    """Eq 6 of Özmen, Girgin and Darılmaz; `factor` turns a drift of gross sections into a cracked one."""
    return factor * axial * drift / length


@dataclass(frozen=True, eq=False, kw_only=True)
class Methods(StabilityStudy):
    drift_factor: float

    def _demands(self, response: Response) -> list[Demand]:
        ends, greatest, found = self.planes.end_moments(response), self.planes.greatest(response), []
        loaded = self.planes.loaded_between_ends(response)
        for geometry, Nd, (one, other), most, is_loaded in zip(
            self.geometries, self._axial(response).tolist(), ends.tolist(), greatest.tolist(), loaded, strict=True
        ):
            M1 = min(abs(one), abs(other)) * (1 if one * other > 0 else -1)
            M2, least = max(abs(one), abs(other)), max(Nd, 0) * least_eccentricity(1e3 * geometry.depth) / 1e3
            if is_loaded:
                found.append(Demand(Nd, most, most, least, geometry.squash, 1.0))
            else:
                from_moments = float(ts500.Cm(M1 / M2)) if self.shortcuts and least < M2 else None
                found.append(Demand(Nd, M1, M2, least, geometry.squash, from_moments))
        return found

    def _fictitious(self, sign: int, axial: Array) -> tuple[Response, list[FictitiousStorey]]:
        structure, columns = self.gross.structure, self.storeys.columns
        moved = sign * self.responses.lateral.displacements[:, :3] * (1, 1, 0)
        drifts = moved[columns.nodes[:, 1]] - moved[columns.nodes[:, 0]]
        shears = fictitious_shear(self.drift_factor, axial[:, None], drifts, columns.length[:, None])
        nodal = np.zeros((len(moved), 6))
        nodal[:, :3] = summed(columns.nodes[:, 1], shears, len(moved)) - summed(columns.nodes[:, 0], shears, len(moved))
        loading = combined(structure, [(1.0, self.responses.senses[sign].loading), (1.0, Loading(nodal))])
        V = [float(sign * shears[crossing, self.planes.axis].sum()) for crossing in self.storeys.crossing]
        rows = []
        for crossing, height, shear, above in zip(
            self.storeys.crossing, self.storeys.heights.tolist(), V, [*V[1:], 0.0], strict=True
        ):
            total = float(axial[crossing].sum())
            drift = shear * height / (self.drift_factor * total) if total else 0.0
            rows.append(FictitiousStorey(total, drift, height, shear, shear - above))
        return self.gross.first_order(loading), rows

    def sense(self, sign: int, second_order: Response, progress: Progress) -> Sense:
        response, axial, found = self.responses.senses[sign], self.summed_axial(sign), self.stability(sign, progress)
        columns = []
        for n, demand in enumerate(self._demands(response)):
            progress(None)
            storey, member = found.storey[n], self.member(found, n)
            critical = magnification.critical(member)
            magnified = magnification.magnified(member, critical, demand, found.storey_loads[storey].beta_s)
            columns.append(ColumnWork(storey, found.permanent_N[n], member, critical, demand, magnified))
        with_fictitious, rows = self._fictitious(sign, axial)
        first, second, fictitious = map(self.planes.greatest, (response, second_order, with_fictitious))
        return Sense(sign, found.sway, found.storey_loads, columns, rows, first, second, fictitious, second_order)
