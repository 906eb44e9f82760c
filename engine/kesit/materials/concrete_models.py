"""The concrete models: from a strength and a confinement to the laws of cover and core."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from kesit.core.errors import InputError
from kesit.core.formula import Array, Num, Step, maximum, minimum, sqrt, unrecorded, value_of
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.roots import find_roots
from kesit.materials.confinement import (
    Confinement,
    GivenPressure,
    kent_park_ratio,
    mander_pressures,
    saatcioglu_razvi_pressure,
    tie_stress_of,
)
from kesit.materials.laws import UNCONFINED_PEAK_STRAIN, ConcreteCurve, Cover, ManderCurve, ParabolaAndLine, TwoLines

ModelName = Literal["mander", "mander_original", "kent_park", "saatcioglu_razvi", "hognestad"]
MODEL_LABELS: dict[str, str] = {
    "mander": N_("Mander (TBDY annex 5A)"),
    "mander_original": N_("Mander (original)"),
    "kent_park": N_("Modified Kent-Park"),
    "saatcioglu_razvi": N_("Saatcioglu-Razvi"),
    "hognestad": N_("Hognestad (unconfined)"),
}
_SPALLING_STRAIN = 0.004
_KENT_PARK_LEAST_STRENGTH = 8.0  # MPa; e50u has a pole at 7.04
_MANDER_GREATEST_PRESSURE = 0.3  # Of fco: the extent of Mander's chart


@dataclass(frozen=True)
class ConcreteLaws:
    cover: Cover
    core: ConcreteCurve | None = None
    warnings: tuple[str, ...] = ()
    share: float = 1.0
    """The factor on the laws' stresses, which `fcc` does not hold."""

    @property
    def fcc(self) -> Num:
        return (self.core or self.cover.curve).peak / self.share

    @property
    def in_frp(self) -> bool:
        """Whether the whole section follows the law of its wrap, whatever the model."""
        return isinstance(self.cover.curve, TwoLines)

    def label(self, model: str) -> str:
        return _("FRP (TBDY annex 15B)") if self.in_frp else _(MODEL_LABELS[model])

    def times(self, share: float) -> "ConcreteLaws":
        """With every stress multiplied; not for concrete in FRP."""
        if share == 1:
            return self
        cover = replace(self.cover, curve=replace(self.cover.curve, peak=share * self.cover.curve.peak))
        return replace(
            self, share=share, cover=cover, core=self.core and replace(self.core, peak=share * self.core.peak)
        )


def _outside_model(model: str, cause: str) -> InputError:
    return InputError(_("{model} cannot be used here: {cause}").format(model=_(MODEL_LABELS[model]), cause=cause))


def _hoop_fracture(tie_stress: Num, confinement: Confinement, fcc: Num, step: Step) -> Num:
    eps_su = confinement.eps_su if isinstance(confinement, GivenPressure) else confinement.tie.eps_su
    return step("εcu", _("Ultimate strain of the core"), 0.004 + 1.4 * tie_stress * eps_su / fcc)


def _equal_pressure_gain(pressure: Num, fc: Num) -> Num:
    return 2.254 * sqrt(1 + 7.94 * pressure / fc) - 2 * pressure / fc - 1.254


def _off_failure_surface(smaller: Num, larger: Num, gain: Num, step: Step) -> Num:
    """Octahedral shear minus the five-parameter surface's limit, with all stresses over fco."""
    normal = step("σo", _("Octahedral normal stress over fco"), -(smaller + larger + gain) / 3)
    shear = sqrt((larger - smaller) ** 2 + (gain - larger) ** 2 + (gain - smaller) ** 2) / 3
    shear = step("τo", _("Octahedral shear stress over fco"), shear)
    cosine = step("cosθ", _("Cosine of the Lode angle"), (-smaller - normal) / (sqrt(2) * shear))
    t = step("T", _("Tensile meridian"), 0.069232 - 0.661091 * normal - 0.049350 * normal**2)
    c = step("C", _("Compressive meridian"), 0.122965 - 1.150502 * normal - 0.315545 * normal**2)
    d = step("D", _("Auxiliary value"), 4 * (c**2 - t**2) * cosine**2)
    limit = c * (0.5 * d / cosine + (2 * t - c) * sqrt(d + 5 * t**2 - 4 * t * c)) / (d + (2 * t - c) ** 2)
    return step("Δτ", _("Residual: distance from the failure surface"), shear - limit)


def unequal_pressure_gain(smaller: Num, larger: Num, step: Step = unrecorded) -> Num:
    """fcc/fco on Mander's failure surface, for two lateral pressures given as shares of fco."""
    low, high = float(value_of(smaller)), float(value_of(larger))

    def residual(gain: Array) -> Array:
        return _off_failure_surface(low, high, gain, unrecorded)

    bracket = np.array([0.95]), np.array([_equal_pressure_gain(high, 1.0) + 0.1])
    with np.errstate(invalid="ignore"):
        ends = residual(bracket[0]), residual(bracket[1])
    if not ends[0][0] < 0 < ends[1][0]:
        raise _outside_model("mander_original", _("the lateral pressure lies beyond its failure surface"))
    root = float(find_roots(residual, bracket, ends, 1e-12)[0])
    gain = step("λc", _("Strength gain of the core"), root, "", "Mander 1988", solved=True)
    _off_failure_surface(smaller, larger, gain, step)
    return gain


def _mander(model: str, fc: Num, modulus: Num, confinement: Confinement | None, step: Step) -> ConcreteLaws:
    original = model == "mander_original"

    def clause(number: str) -> str:
        return "Mander 1988" if original else f"TBDY {number}"

    if value_of(fc) >= 99:
        raise _outside_model(model, _("its curve breaks down as the strength nears 100 MPa"))
    tangent = step("Ec0", _("Initial modulus of the curve"), 5000 * sqrt(fc), "MPa", clause("5A.6"))
    r = tangent / (tangent - fc / UNCONFINED_PEAK_STRAIN)
    r = step("ro", _("Shape of the unconfined curve"), r, "", clause("5A.6"))
    cover = Cover(ManderCurve(fc, UNCONFINED_PEAK_STRAIN, r, _SPALLING_STRAIN if original else 0.0035), 0.005)
    if confinement is None:
        return ConcreteLaws(cover)
    pressures = mander_pressures(confinement, step, clear=original)
    greatest = max(value_of(pressures.x), value_of(pressures.y)) / value_of(fc)
    if greatest > 2:  # The gain formula turns downwards at 2.4.
        raise _outside_model(model, _("the lateral pressure lies beyond its failure surface"))
    if original and pressures.x is not pressures.y:
        smaller = step("p1", _("Smaller pressure over fco"), minimum(pressures.x, pressures.y) / fc)
        larger = step("p2", _("Larger pressure over fco"), maximum(pressures.x, pressures.y) / fc)
        gain = unequal_pressure_gain(smaller, larger, step)
    else:
        pressure = pressures.x
        if pressures.x is not pressures.y:
            pressure = step("fe", _("Mean effective pressure"), (pressures.x + pressures.y) / 2, "MPa", clause("5A.3"))
        gain = step("λc", _("Strength gain of the core"), _equal_pressure_gain(pressure, fc), "", clause("5A.2"))
    fcc = step("fcc", _("Strength of the core"), gain * fc, "MPa", clause("5A.2"))
    peak_strain = UNCONFINED_PEAK_STRAIN * (1 + 5 * (gain - 1))
    peak_strain = step("εcc", _("Strain at the core's peak"), peak_strain, "", clause("5A.5"))
    r = step("r", _("Shape of the confined curve"), tangent / (tangent - fcc / peak_strain), "", clause("5A.6"))
    warnings = []
    if greatest > _MANDER_GREATEST_PRESSURE:
        warnings.append(_("The lateral pressure is over 0.3 fco, beyond the range of Mander's model."))
    if greatest == 0:
        warnings.append(_("The ties, or the bars that they hold, are too far apart to add any strength (ke = 0)."))
    core = ManderCurve(fcc, peak_strain, r, _hoop_fracture(pressures.tie_stress, confinement, fcc, step))
    return ConcreteLaws(cover, core, tuple(warnings))


def _kent_park(model: str, fc: Num, modulus: Num, confinement: Confinement | None, step: Step) -> ConcreteLaws:
    if isinstance(confinement, GivenPressure):
        raise _outside_model(model, _("it needs the ties themselves, not a given pressure"))
    source, warnings = "Scott, Park, Priestley 1982", []
    held = fc
    if value_of(fc) < 10:
        held = maximum(fc, _KENT_PARK_LEAST_STRENGTH)
        warnings.append(
            _("Below 10 MPa Kent-Park overstates ductility: its ε50u has a pole at 7 MPa, and is held below 8 MPa.")
        )
    e50u = step("ε50u", _("Unconfined strain at half strength"), (3 + 0.285 * held) / (142 * held - 1000), "", source)
    slope = step("Zu", _("Slope of the unconfined falling branch"), 0.5 / (e50u - UNCONFINED_PEAK_STRAIN), "", source)
    cover = Cover(ParabolaAndLine(fc, UNCONFINED_PEAK_STRAIN, slope, _SPALLING_STRAIN))
    if confinement is None:
        return ConcreteLaws(cover, None, tuple(warnings))
    tie = confinement.tie
    ratio, side = kent_park_ratio(confinement, step)
    gain = step("K", _("Strength gain of the core"), 1 + ratio * tie.fy / fc, "", source)
    fcc = step("fcc", _("Strength of the core"), gain * fc, "MPa")
    peak_strain = step("εcc", _("Strain at the core's peak"), UNCONFINED_PEAK_STRAIN * gain)
    e50h = step("ε50h", _("Strain added by the ties"), 0.75 * ratio * sqrt(side / tie.spacing), "", source)
    if value_of(e50u + e50h - peak_strain) <= 0:
        raise _outside_model(model, _("its falling branch would start after it ends"))
    slope = step("Zc", _("Slope of the confined falling branch"), 0.5 / (e50u + e50h - peak_strain), "", source)
    ultimate = step("εcu", _("Ultimate strain of the core"), 0.004 + 0.9 * ratio * tie.fy / 300, "", source)
    return ConcreteLaws(cover, ParabolaAndLine(fcc, peak_strain, slope, ultimate), tuple(warnings))


def _saatcioglu_razvi(model: str, fc: Num, modulus: Num, confinement: Confinement | None, step: Step) -> ConcreteLaws:
    source, unconfined_e85 = "Saatcioglu-Razvi 1992", 0.0038
    slope = step("Zu", _("Slope of the unconfined falling branch"), 0.15 / (unconfined_e85 - UNCONFINED_PEAK_STRAIN))
    cover = Cover(ParabolaAndLine(fc, UNCONFINED_PEAK_STRAIN, slope, _SPALLING_STRAIN))
    if confinement is None:
        return ConcreteLaws(cover)
    pressure, ratio = saatcioglu_razvi_pressure(confinement, step)
    k1 = step("k1", _("Strength gain per unit pressure"), 6.7 / pressure**0.17, "", source)
    gain = step("K", _("Strength added, over fco"), k1 * pressure / fc, "", source)
    fcc = step("fcc", _("Strength of the core"), fc * (1 + gain), "MPa", source)
    peak_strain = step("εcc", _("Strain at the core's peak"), UNCONFINED_PEAK_STRAIN * (1 + 5 * gain), "", source)
    e85 = step("ε85", _("Strain at 85 % of the peak"), 260 * ratio * peak_strain + unconfined_e85, "", source)
    if value_of(e85 - peak_strain) <= 0:
        raise _outside_model(model, _("its falling branch would start after it ends"))
    slope = step("Zc", _("Slope of the confined falling branch"), 0.15 / (e85 - peak_strain))
    exponent = step("m", _("Exponent of the rising branch"), 1 / (1 + 2 * gain), "", source)
    ultimate = _hoop_fracture(tie_stress_of(confinement, step), confinement, fcc, step)
    return ConcreteLaws(cover, ParabolaAndLine(fcc, peak_strain, slope, ultimate, exponent))


def _hognestad(model: str, fc: Num, modulus: Num, confinement: Confinement | None, step: Step) -> ConcreteLaws:
    ultimate = 0.0038
    peak_strain = step("εco", _("Strain at the peak"), 2 * fc / modulus, "", "Hognestad 1951")
    if value_of(peak_strain) >= ultimate:
        raise _outside_model(model, _("its falling branch would start after it ends"))
    slope = step("Zu", _("Slope of the unconfined falling branch"), 0.15 / (ultimate - peak_strain))
    return ConcreteLaws(Cover(ParabolaAndLine(fc, peak_strain, slope, ultimate)))


_MODELS: dict[str, Callable[[str, Num, Num, Confinement | None, Step], ConcreteLaws]] = {
    "mander": _mander,
    "mander_original": _mander,
    "kent_park": _kent_park,
    "saatcioglu_razvi": _saatcioglu_razvi,
    "hognestad": _hognestad,
}


def concrete_laws(
    model: str, fc: Num, modulus: Num, confinement: Confinement | None = None, step: Step = unrecorded
) -> ConcreteLaws:
    """The laws of cover and core for concrete of strength `fc`. Only Hognestad's uses `modulus`."""
    laws = _MODELS[model](model, fc, modulus, confinement, step)
    if value_of(fc) <= 50:
        return laws
    text = _("{model} was calibrated on normal-strength concrete; {strength} MPa is beyond its range.")
    warning = text.format(model=_(MODEL_LABELS[model]), strength=show(value_of(fc)))
    return ConcreteLaws(laws.cover, laws.core, (*laws.warnings, warning))
