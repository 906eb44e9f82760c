"""A section's design strength under TS 500, and the check of loads against it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

import numpy as np
from pydantic import Field

from kesit.codes import ts500
from kesit.core.formula import Array, Num, Step, maximum, unrecorded, value_of
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.schema import About, Input, Number, Text
from kesit.core.units import FULLY_USED, KN, KNM
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import BuiltSection
from kesit.sections.interaction import chords
from kesit.sections.ultimate import UltimateMaterials, UltimateSection


def ratio_warnings(rho: float | None) -> list[str]:
    if rho is None:
        return [_("No steel ratio up to 50 % carries the loads. They are shown against the bars as drawn.")]
    if rho > ts500.MAX_COLUMN_STEEL:
        return [_("The required steel is above TS 500's limit of 4 % for columns. Enlarge the section.")]
    if rho < ts500.MIN_COLUMN_STEEL:
        return [_("The required steel is below TS 500's minimum of 1 % for columns, which is not applied here.")]
    return []


def drawn_bars_warnings(rho: float | None, given: float, carry: bool) -> list[str]:
    text = _("The drawn bars have more than the required area, but lie so far off centre that they fail a load.")
    return [text] if rho is not None and rho <= given and not carry else []


MAX_LOADS = 10_000


class Load(Input):
    first_values: ClassVar = {"N": 0}
    name: Annotated[Text, About(N_("Name"), tip=N_("For example the load combination."))] = ""
    N: Annotated[Number, About(N_("Axial force"), "N", "kN", N_("Positive in compression."))]
    Mx: Annotated[Number, About(N_("Moment about x"), "Mx", "kNm", N_("Positive Mx compresses the +y face."))] = 0.0
    My: Annotated[Number, About(N_("Moment about y"), "My", "kNm", N_("Positive My compresses the +x face."))] = 0.0


Loads = Annotated[tuple[Load, ...], Field(max_length=MAX_LOADS), About(N_("Loads"))]


@dataclass(frozen=True)
class LoadCheck:
    """`Mr` is the greatest moment carried at the load's N in the direction of its moment (of +Mx if it has none).

    `Mr_min` is the least, and is above zero only near the axial limits of an unsymmetric section. `utilisation` is
    None where no ratio measures the failure. The neutral axis belongs to the ultimate state that gives `Mr`.
    """

    load: Load
    Mr: float
    Mr_min: float
    utilisation: float | None
    neutral_axis_angle: float | None
    neutral_axis_depth: float | None

    @property
    def M(self) -> float:
        return math.hypot(self.load.Mx, self.load.My)

    @property
    def ok(self) -> bool:
        return self.utilisation is not None and self.utilisation <= FULLY_USED

    def to_json(self) -> dict[str, Any]:
        own = {name: value for name, value in vars(self).items() if name != "load"}
        return {**dict(self.load), "M": self.M, **own, "ok": self.ok}


def load_label(load: Load, index: int) -> str:
    return load.name or str(index + 1)


def direction_of(load: Load) -> float:
    """Radians from +Mx towards +My."""
    return math.atan2(load.My, load.Mx) if load.Mx or load.My else 0.0


def load_arrays(loads: Sequence[Load]) -> tuple[Array, Array, Array]:
    """N, Mx and My in N and N·mm."""
    N, Mx, My = np.array([(load.N * KN, load.Mx * KNM, load.My * KNM) for load in loads]).reshape(-1, 3).T
    return N, Mx, My


def design_materials(
    concrete: Concrete, steel: Steel | None, deduct_bars: bool, step: Step = unrecorded, share: float = 1.0
) -> UltimateMaterials:
    """`share` multiplies every stress, and so every strength."""
    fcd = ts500.design_strength(concrete.fck, concrete.gamma)
    fcd = step("fcd", _("Design strength of the concrete"), fcd, "MPa", "TS 500 6.2.5")
    fyd, modulus = 0.0, 1.0
    if steel is not None:
        fyd, modulus = ts500.design_strength(steel.fyk, steel.gamma), steel.Es
        fyd = step("fyd", _("Design strength of the steel"), fyd, "MPa", "TS 500 6.2.5")
    if share != 1:
        fcd, fyd, modulus = (
            step(f"{symbol}*", _("Reduced for an enlargement"), share * stress, "MPa", "TBDY 15.10.2")
            for symbol, stress in (("fcd", fcd), ("fyd", fyd), ("Es", modulus))
        )
    return UltimateMaterials(
        step("σc", _("Stress of the block"), ts500.block_stress(fcd), "MPa", "TS 500 7.1"),
        step("k1", _("Depth factor of the block"), ts500.k1(concrete.fck), "", "TS 500 7.1"),
        step("εcu", _("Strain of the extreme fibre"), ts500.ULTIMATE_STRAIN, "", "TS 500 7.1"),
        fyd,
        modulus,
        deduct_bars,
    )


def design_section(built: BuiltSection, deduct_bars: bool) -> UltimateSection:
    return UltimateSection(
        built.geometry, design_materials(built.concrete, built.steel, deduct_bars, share=built.share)
    )


def range_warnings(built: BuiltSection) -> list[str]:
    """For a calculation that gives no verdict."""
    low, high = ts500.CONCRETE_RANGE
    if low <= built.concrete.fck <= high:
        return []
    text = _("TS 500 covers C16 to C50. Its stress block is used here for fck = {fck} MPa, outside that range.")
    return [text.format(fck=show(built.concrete.fck))]


def utilisation(N: Num, M: Num, moments: tuple[Num, Num] | None, limits: tuple[Num, Num]) -> Num | None:
    """The largest of M/Mr, Mr,min/M and N over its limit. `moments` is None if the direction has no capacity."""
    N_min, N_max = limits
    if value_of(N) < 0 and value_of(N_min) == 0:
        return None
    axial = N / N_min if value_of(N) < 0 else N / N_max
    if value_of(axial) > FULLY_USED:
        return axial
    if moments is None:
        return None
    least, most = moments
    if value_of(most) <= 0:
        return axial if value_of(most) == 0 == value_of(M) else None
    if value_of(least) <= 0:
        return maximum(M / most, axial)
    return maximum(M / most, least / M, axial) if value_of(M) > 0 else None


def check_loads(
    section: UltimateSection, loads: Sequence[Load], scale: float, progress: Progress
) -> tuple[LoadCheck, ...]:
    N, Mx, My = load_arrays(loads)
    M = np.hypot(Mx, My)
    cut = chords(section, N, np.array([direction_of(load) for load in loads]), M, scale, progress)
    limits = section.axial_limits(scale)
    checks = []
    for index, load in enumerate(loads):
        hit, near, far, angle, depth = (float(column[index]) for column in cut)
        used = utilisation(N[index], M[index], (near, far) if hit else None, limits)
        has_axis = far > 0 and depth > 0
        checks.append(
            LoadCheck(
                load,
                max(far, 0.0) / KNM,
                max(near, 0.0) / KNM,
                None if used is None else float(used),
                round(math.degrees(angle), 9) % 360 if has_axis else None,
                depth if has_axis else None,
            )
        )
    return tuple(checks)


def severity(check: LoadCheck) -> float:
    return math.inf if check.utilisation is None else check.utilisation


def load_remark(check: LoadCheck, limits: tuple[float, float]) -> str:
    """Why a load fails, where its moment alone does not show it."""
    if check.ok or check.M > check.Mr > 0:
        return ""
    if not limits[0] <= check.load.N <= limits[1]:
        return _("N is beyond the axial capacity.")
    if check.Mr > 0:
        return _("At this N the section needs a moment of at least {M} kNm.").format(M=show(check.Mr_min, 1))
    return _("At this N the section has no capacity in the direction of this moment.")
