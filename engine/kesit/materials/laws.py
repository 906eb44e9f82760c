"""Stress-strain laws for loading in one direction. Parameters and strains may be floats, arrays or sheet cells."""

from dataclasses import dataclass, replace
from typing import Protocol

from kesit.core.formula import Num, clamp, maximum, minimum, where

CRACKING_STRAIN = 0.0001
UNCONFINED_PEAK_STRAIN = 0.002


class Law(Protocol):
    def stress(self, strain: Num) -> Num: ...

    @property
    def breaks(self) -> tuple[Num, ...]:
        """Rising strains between which the law is smooth. The first and the last bound it."""


@dataclass(frozen=True)
class ManderCurve:
    """Popovics' curve as Mander uses it."""

    peak: Num
    peak_strain: Num
    r: Num
    ultimate: Num

    def stress(self, strain: Num) -> Num:
        x = maximum(strain, 0) / self.peak_strain
        return self.peak * x * self.r / (self.r - 1 + x**self.r)

    @property
    def breaks(self) -> tuple[Num, ...]:
        return (0.0, minimum(self.peak_strain, self.ultimate), self.ultimate)


@dataclass(frozen=True)
class ParabolaAndLine:
    """A parabola, raised to `exponent`, up to the peak; then a line that loses `slope` of the peak per unit strain.

    The stress never falls below a fifth of the peak. Hognestad, Kent-Park and Saatcioglu-Razvi all have this form.
    """

    peak: Num
    peak_strain: Num
    slope: Num
    ultimate: Num
    exponent: Num = None

    def stress(self, strain: Num) -> Num:
        x = clamp(strain / self.peak_strain, 0, 1)
        rising = x * (2 - x) if self.exponent is None else (x * (2 - x)) ** self.exponent
        falling = maximum(1 - self.slope * (strain - self.peak_strain), 0.2)
        return self.peak * where(strain <= self.peak_strain, rising, falling)

    @property
    def breaks(self) -> tuple[Num, ...]:
        corners = (self.peak_strain, self.peak_strain + 0.8 / self.slope)
        return (0.0, *(minimum(corner, self.ultimate) for corner in corners), self.ultimate)


@dataclass(frozen=True)
class TwoLines:
    """Concrete in FRP: a line to its own strength at 0.002, and another to `peak` where the wrap ruptures."""

    own_strength: Num
    peak: Num
    ultimate: Num

    def stress(self, strain: Num) -> Num:
        first = clamp(strain / UNCONFINED_PEAK_STRAIN, 0, 1)
        second = clamp((strain - UNCONFINED_PEAK_STRAIN) / (self.ultimate - UNCONFINED_PEAK_STRAIN), 0, 1)
        return self.own_strength * first + (self.peak - self.own_strength) * second

    @property
    def breaks(self) -> tuple[Num, ...]:
        return (0.0, UNCONFINED_PEAK_STRAIN, self.ultimate)


ConcreteCurve = ManderCurve | ParabolaAndLine | TwoLines


@dataclass(frozen=True)
class Cover:
    """Unconfined concrete: its curve up to the curve's ultimate strain, where it starts to spall.

    The stress then falls on a line to zero at `spalled`, or at once if that is None.
    """

    curve: ConcreteCurve
    spalled: Num = None

    @property
    def spalling(self) -> Num:
        return self.curve.ultimate

    @property
    def ultimate(self) -> Num:
        return self.spalling if self.spalled is None else self.spalled

    def stress(self, strain: Num) -> Num:
        if self.spalled is None:
            return where(strain <= self.spalling, self.curve.stress(strain), 0)
        remaining = clamp((self.spalled - strain) / (self.spalled - self.spalling), 0, 1)
        return self.curve.stress(minimum(strain, self.spalling)) * remaining

    @property
    def breaks(self) -> tuple[Num, ...]:
        return (*self.curve.breaks, self.ultimate)


@dataclass(frozen=True)
class WithTension:
    """A compression law with Ersoy and Özcebe's tension: a parabola to cracking, then a line to half the strength."""

    compression: Law
    strength: Num

    def stress(self, strain: Num) -> Num:
        x = -strain / CRACKING_STRAIN
        tension = self.strength * where(x <= 1, x * (2 - x), where(x <= 2, 1.5 - x / 2, 0))
        return where(strain >= 0, self.compression.stress(strain), -tension)

    @property
    def breaks(self) -> tuple[Num, ...]:
        return (-2 * CRACKING_STRAIN, -CRACKING_STRAIN, *self.compression.breaks)


@dataclass(frozen=True)
class SteelLaw:
    """Elastic, then flat, then TBDY 2018's hardening parabola (Eq 5A.7); alike in tension and compression.

    With `fsu` None there is no hardening.
    """

    modulus: Num
    fy: Num
    eps_su: Num
    fsu: Num = None
    eps_sh: Num = None

    def times(self, share: float) -> "SteelLaw":
        """With every stress multiplied."""
        if share == 1:
            return self
        fsu = None if self.fsu is None else share * self.fsu
        return replace(self, modulus=share * self.modulus, fy=share * self.fy, fsu=fsu)

    @property
    def yield_strain(self) -> Num:
        return self.fy / self.modulus

    def stress(self, strain: Num) -> Num:
        strength = self.fy
        if self.fsu is not None:
            remaining = clamp((self.eps_su - abs(strain)) / (self.eps_su - self.eps_sh), 0, 1)
            strength = self.fsu - (self.fsu - self.fy) * remaining**2
        return where(strain < 0, -1, 1) * minimum(self.modulus * abs(strain), strength)

    @property
    def breaks(self) -> tuple[Num, ...]:
        corners = [self.yield_strain, *([] if self.fsu is None else [self.eps_sh]), self.eps_su]
        return (*(-corner for corner in reversed(corners)), *corners)
