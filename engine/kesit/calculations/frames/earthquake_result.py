"""The equivalent lateral loads of a frame with their checks, and their charts."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from kesit.calculations.base import Result
from kesit.calculations.frames.earthquake_codes import SeismicCode
from kesit.calculations.frames.lateral_loads import SOFT_STOREY, Floors, LateralLoad
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.sheets.chart import BLUE, GREEN, GREY, PALETTE, RED, Chart, Series


@dataclass(frozen=True, eq=False, kw_only=True)
class LateralChecks(Result):
    code: SeismicCode
    floors: Floors
    loads: list[LateralLoad]

    @property
    def torsion_ratio(self) -> float:
        return max(float(load.torsion_ratios.max()) for load in self.loads)

    @property
    def softness(self) -> float:
        return max(load.softness for load in self.loads)

    @property
    def greatest_height(self) -> float:
        return self.code.greatest_height(self.torsion_ratio, self.softness > SOFT_STOREY)

    @property
    def allowed(self) -> bool:
        return bool(self.floors.heights[-1] <= self.greatest_height + 1e-6)

    def second_order_factor(self, load: LateralLoad) -> float | None:
        factor = self.code.second_order_factor(float(load.thetas.max()))
        return None if factor is None else float(factor)

    def faults(self) -> list[str]:
        found, (drift_limit, theta_limit) = [], self.code.limits()
        if not self.allowed:
            text = _(
                "{code} does not allow the equivalent lateral load here: the height is {height} m and the limit is "
                "{limit} m, with a torsion ratio of {torsion} and a soft-storey ratio of {soft}."
            )
            sizes = {"height": show(self.floors.heights[-1]), "limit": show(self.greatest_height)}
            ratios = {"torsion": show(self.torsion_ratio, 2), "soft": show(self.softness, 3)}
            found.append(text.format(code=self.code.code_name, **sizes, **ratios))
        for load in self.loads:
            for values, limit, text in (
                (
                    load.checked_drifts,
                    drift_limit,
                    _("Storey {storey} drifts {value} along {axis}; the limit is {limit}."),
                ),
                (load.thetas, theta_limit, _("Storey {storey} has θ = {value} along {axis}; the limit is {limit}.")),
            ):
                if values is not None and values.max() > limit:
                    numbers = {"value": show(values.max(), 4), "limit": show(limit, 4)}
                    found.append(text.format(storey=values.argmax() + 1, axis=load.direction, **numbers))
            if (factor := self.second_order_factor(load) or 1) > 1:
                text = _("Stiffen the frame along {axis}, or multiply that earthquake's internal forces by {factor}.")
                found.append(text.format(axis=load.direction, factor=show(factor, 3)))
        return found

    @property
    def ok(self) -> bool | None:
        return False if self.faults() else None if self.loads[0].checked_drifts is None else True

    def _direction_json(self, load: LateralLoad) -> dict[str, Any]:
        columns = {
            "H": self.floors.heights,
            "weight": self.floors.weights,
            "force": load.forces,
            "shear": load.shears,
            "eccentricity": load.offsets,
            "torsion_ratio": load.torsion_ratios,
            "drift_ratio": load.drift_ratios,
            "checked_drift": load.checked_drifts,
            "theta": load.thetas,
        }
        return {
            "rayleigh_period": load.rayleigh_period,
            "period": load.shear.period,
            "Sae": load.shear.Sae,
            "Ra": load.shear.Ra,
            "base_shear": load.shear.Vt,
            "top_force": load.shear.top,
            "second_order_factor": self.second_order_factor(load),
            "storeys": [
                {key: None if values is None else float(values[n]) for key, values in columns.items()}
                for n in range(len(load.forces))
            ],
        }

    def to_json(self) -> dict[str, Any]:
        drift_limit, theta_limit = self.code.limits()
        return {
            "ok": self.ok,
            "method_allowed": self.allowed,
            "weight": float(self.floors.weights.sum()),
            "drift_limit": drift_limit,
            "theta_limit": theta_limit,
            **{load.direction: self._direction_json(load) for load in self.loads},
        }

    def summary(self) -> list[str]:
        shears = "; ".join(
            f"{load.direction}: T = {show(load.shear.period, 3)} s, Vt = {show(load.shear.Vt, 1)} kN"
            for load in self.loads
        )
        verdict = {True: _("OK: the drift and θ are within their limits."), False: _("FAILS a check."), None: ""}
        weight = _("Seismic weight {weight} kN.").format(weight=show(self.floors.weights.sum(), 1))
        return [f"{verdict[self.ok]} {shears}.".strip(), weight]


def spectrum_chart(result: LateralChecks) -> Chart:
    code, spectrum = result.code, result.code.spectrum()
    last = max(3.0, *(1.2 * load.period for load in result.loads))
    T = np.unique(np.concatenate((np.linspace(0, 1, 61) ** 1.5 * last, [spectrum.TA, spectrum.TB])))
    elastic = code.elastic(T, spectrum)
    series = [
        Series(_("Elastic"), T, elastic, BLUE),
        Series(_("Reduced"), T, elastic / code.reduction(T, spectrum), GREEN, "dashed"),
    ]
    for load, colour, marker in zip(result.loads, (RED, PALETTE[3]), ("circle", "square"), strict=False):
        at = load.shear
        series.append(Series(load.direction, [at.period] * 2, [at.Sae, at.Sae / at.Ra], colour, marker=marker))  # type: ignore[arg-type]
    return Chart(_("Spectrum"), "T (s)", "Sa (g)", series)


def storey_chart(
    result: LateralChecks, title: str, axis: str, values: list[Array], limit: float | None = None
) -> Chart:
    """One stepped line for each direction."""
    levels = np.repeat(result.floors.storeys.levels, 2)[1:-1]
    series = [
        Series(load.direction, np.repeat(each, 2), levels, colour)
        for load, each, colour in zip(result.loads, values, (BLUE, RED), strict=False)
    ]
    series.append(Series("", np.zeros(2), levels[[0, -1]], GREY))
    if limit is not None:
        series.append(Series(_("Limit"), np.full(2, limit), levels[[0, -1]], GREY, "dashed"))
    return Chart(title, axis, "z (m)", series)


def drift_chart(result: LateralChecks) -> Chart:
    checked = [load.checked_drifts for load in result.loads if load.checked_drifts is not None]
    if not checked:
        return storey_chart(result, _("Drift"), "Δ/h (%)", [100 * load.drift_ratios for load in result.loads])
    return storey_chart(
        result, _("Drift"), "cδ Δ/h (%)", [100 * each for each in checked], 100 * result.code.limits()[0]
    )
