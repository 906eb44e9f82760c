"""A frame's earthquake loads with their checks. Their cases can be used in its other calculations."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from kesit.calculations.base import Result
from kesit.calculations.earthquake_loads.inputs import EarthquakeLoads
from kesit.core.collector import collector_paused
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.verdicts import Finding
from kesit.earthquake.irregularities import irregularities
from kesit.earthquake.lateral_checks import LateralChecks, fields_of, lateral_checks
from kesit.earthquake.lateral_loads import LateralLoad
from kesit.earthquake.system_findings import classes_text, factors_text
from kesit.earthquake.tbdy_code import Tbdy2018
from kesit.earthquake.vibration import Vibration
from kesit.model.analyses import analyses_of, in_frame
from kesit.model.library import Library


@dataclass(frozen=True, eq=False, kw_only=True)
class EarthquakeResult(LateralChecks, Result):
    def findings(self) -> Iterator[Finding]:
        yield from self.force_findings()
        yield from self.sway_findings()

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
            "displacement": 1e3 * load.drifts.displacement,
        }
        more: dict[str, Any] = {}
        if load.modal:
            columns["modal_shear"] = load.modal.shears
            more = {
                "dominant_period": load.modal.dominant_period,
                "modal_base_shear": float(load.modal.shears[0]),
                "equivalent_base_shear": load.shear.Vt,
                "gamma_E": load.modal.gamma,
                "beta_tE": load.modal.beta,
            }
        if load.lower and self.basement:
            more["basement"] = {
                "forces": load.lower.forces.tolist(),
                "period_with_masses": self.basement.whole_periods[load.bracing.axis],
                "period_without_masses": self.basement.upper_periods[load.bracing.axis],
            }
        system, ratios = load.bracing.system, load.areas.ratios()
        return {
            "system": system.name if system else None,
            "R": load.factors.R,
            "D": load.factors.D,
            "Ct": load.factors.Ct,
            "wall_share": load.bracing.wall_share,
            "theta_limit": self.limits(load)[1],
            "rayleigh_period": load.rayleigh_period,
            "period": load.shear.period,
            "Sae": load.shear.Sae,
            "Ra": load.shear.Ra,
            "base_shear": load.base_shear,
            **more,
            "top_force": load.shear.top,
            "second_order_factor": self.second_order_factor(load),
            "storeys": [
                {key: None if values is None else float(values[n]) for key, values in columns.items()}
                | {"strength_ratio": ratios.get(n)}
                for n in range(len(load.forces))
            ],
        }

    def _modes_json(self, vibration: Vibration) -> dict[str, Any]:
        ratios = {load.direction: vibration.modes.mass_ratios[:, load.bracing.axis].tolist() for load in self.loads}
        return {"periods": vibration.periods.tolist(), "mass_ratios": ratios}

    def json_values(self) -> dict[str, Any]:
        drift_limit, theta_limit = self.strictest_limits
        code, classes = self.code, {}
        if isinstance(code, Tbdy2018):
            classes = {"BKS": code.BKS, "DTS": str(code.DTS), "BYS": code.BYS(self.height)}
        return {
            **classes,
            "importance": code.importance_in_force,
            "live_share": code.live_shares[0],
            "ductility": self.ductility,
            "irregularities": irregularities(self),
            "method": code.method,
            "method_allowed": self.allowed,
            "allowed_methods": self.allowed_methods,
            **({"modes": self._modes_json(self.vibration)} if self.vibration else {}),
            "centres": [
                {"z": each.z, "mass": each.mass and list(each.mass), "rigidity": each.rigidity and list(each.rigidity)}
                for each in self.centres
            ],
            "weight": float(self.floors.weights.sum()),
            "drift_limit": drift_limit,
            "theta_limit": theta_limit,
            **{load.direction: self._direction_json(load) for load in self.loads},
        }

    def lines(self) -> list[str]:
        shears = "; ".join(
            f"{load.direction}: T = {show(load.modal.dominant_period if load.modal else load.shear.period, 3)} s, "
            f"Vt = {show(load.base_shear, 1)} kN"
            for load in self.loads
        )
        weight = _("Seismic weight {weight} kN.").format(weight=show(self.floors.weights.sum(), 1))
        factors = dict.fromkeys(factors_text(load.factors.R, load.factors.D) for load in self.loads)
        if self.vibration:
            weight = _("Modal method, {count} modes.").format(count=len(self.vibration.periods)) + f" {weight}"
        scope = _("Seismic analysis only, with no checks of members.")
        return [f"{scope} {shears}.", f"{weight} {classes_text(self)}; {' / '.join(factors)}."]


@collector_paused()
def calculate(given: EarthquakeLoads, library: Library, progress: Progress) -> EarthquakeResult:
    with in_frame(given.frame):
        analyses = analyses_of(library, given.frame, progress)
        result = lateral_checks(given, analyses, progress)
    return EarthquakeResult(**fields_of(result) | {"warnings": tuple(analyses.warnings)})
