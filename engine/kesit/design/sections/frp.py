"""What an FRP wrap does for its concrete under TBDY's annex 15B, and when it does nothing."""

from dataclasses import dataclass

from kesit.codes.tbdy2018 import strengthening as code
from kesit.codes.tbdy2018.columns import EDITION
from kesit.core.formula import Num, Step, unrecorded, value_of
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.model.library import BuiltSection
from kesit.sections.jackets import wrapped_size
from kesit.sections.measures import FrpWrap
from kesit.sections.shapes import Circle, Rectangle, Shape, TShape

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Wrapped:
    """A shape in its wrap, as numbers or as a sheet's cells."""

    shape: Shape
    frp: FrpWrap

    @property
    def side_ratio(self) -> float:
        sides = [float(value_of(side)) for side in wrapped_size(self.shape)]
        return max(sides) / min(sides)

    @property
    def in_strips(self) -> bool:
        width, spacing = value_of(self.frp.strip_width), value_of(self.frp.strip_spacing)
        return width is not None and bool(width < spacing)

    def fault(self) -> tuple[str, str] | None:
        """Why the wrap counts for nothing, and the section's or the wrap's key that cures it."""
        if not isinstance(self.shape, Rectangle | Circle | TShape) or EDITION.is_wall(self.side_ratio):
            return _("the code wraps rectangular and circular columns and the webs of beams, and no other"), "shape"
        radius, overlap = value_of(self.frp.corner_radius), value_of(self.frp.overlap)
        if not isinstance(self.shape, Circle) and radius < code.LEAST_CORNER_RADIUS:
            return _("the corner radius is {rc} mm, and must be at least 30 mm").format(
                rc=show(radius)
            ), "corner_radius"
        if overlap < code.LEAST_OVERLAP:
            return _("the overlap is {length} mm, and must be at least 200 mm").format(length=show(overlap)), "overlap"
        return None

    def why_not_confining(self, most_ratio: float = code.MOST_SIDE_RATIO) -> str:
        """However many plies it has. Empty if it can confine."""
        if fault := self.fault():
            return fault[0]
        if isinstance(self.shape, TShape):
            return _("the annex gives no confinement for a T section")
        if self.side_ratio > most_ratio + _ROUNDING:
            text = _("the ratio of the sides is {ratio}, and may be at most {most}")
            return text.format(ratio=show(self.side_ratio, 2), most=show(most_ratio))
        return _("strips are counted for shear alone") if self.in_strips else ""

    def strips_are_close(self, d: Num) -> bool:
        if not self.in_strips:
            return True
        most = code.greatest_strip_spacing(value_of(self.frp.strip_width), value_of(d))
        return bool(value_of(self.frp.strip_spacing) <= most + _ROUNDING)

    def Vf(self, d: Num, step: Step = unrecorded) -> Num:
        """In N; None if it does not count."""
        if self.fault() or not self.strips_are_close(d):
            return None
        frp = self.frp
        strain = code.effective_strain(frp.eps_fu, code.STRENGTH_STRAIN)
        strain = step("εf", _("Effective strain of the FRP"), strain, "", "TBDY (15B.3), (15B.4)")
        whole = code.Vf(frp.plies, frp.thickness, frp.Ef, strain, d)
        return whole * frp.strip_width / frp.strip_spacing if self.in_strips else whole

    def confined(self, fcm: Num, most_strain: float, step: Step = unrecorded) -> "Confined":
        """`most_strain` is the code's bound on εf: one for strength, another for ductility."""
        if why := self.why_not_confining():
            return Confined(fcm, None, None, why)
        frp, (b, h) = self.frp, wrapped_size(self.shape)
        kappa = 1.0 if isinstance(self.shape, Circle) else code.kappa_a(b, h, frp.corner_radius)
        kappa = step("κa", _("Effectiveness of the shape"), kappa, "", "TBDY (15B.7)")
        ratio = step("ρf", _("Volumetric ratio of the FRP"), code.rho_f(frp.plies, frp.thickness, b, h))
        strain = code.effective_strain(frp.eps_fu, most_strain)
        strain = step("εf", _("Effective strain of the FRP"), strain, "", "TBDY 15B.2, 15B.3")
        pressure = code.fl(kappa, ratio, strain, frp.Ef)
        pressure = step("fl", _("Lateral pressure of the FRP"), pressure, "MPa", "TBDY (15B.6)")
        fcc = step("fcc", _("Strength of the wrapped concrete"), code.fcc(fcm, pressure), "MPa", "TBDY (15B.5)")
        gain = value_of(fcc) / value_of(fcm)
        if gain < code.LEAST_GAIN - _ROUNDING:
            why = _("fcc is {gain} fcm, and must be at least 1.2 fcm").format(gain=show(gain, 3))
            return Confined(fcm, pressure, None, why)
        ultimate = code.eps_cc(fcm, pressure)
        if most_strain == code.DUCTILITY_STRAIN:
            ultimate = step("εcc", _("Ultimate strain of the wrapped concrete"), ultimate, "", "TBDY (15B.8)")
        return Confined(fcc, pressure, ultimate)


@dataclass(frozen=True)
class Confined:
    """If the wrap does not confine, `why_not` says so and `fcc` is the concrete's own strength."""

    fcc: Num
    pressure: Num
    eps_cc: Num
    why_not: str = ""


def wrapped_of(built: BuiltSection) -> Wrapped | None:
    section = built.strengthening.section if built.strengthening else None
    return Wrapped(section.shape, section.frp) if section and section.frp else None


def ductile_concrete(built: BuiltSection, fcm: Num = None, step: Step = unrecorded) -> Confined | None:
    """None unless a wrap adds ductility. `fcm` may be the concrete's strength as a sheet's cell."""
    wrapped = wrapped_of(built)
    if wrapped is None or wrapped.confined(built.concrete.fck, code.DUCTILITY_STRAIN).why_not:
        return None
    return wrapped.confined(built.concrete.fck if fcm is None else fcm, code.DUCTILITY_STRAIN, step)


def is_confined(built: BuiltSection) -> bool:
    """Whether its wrap makes a column a confined one for the linear method, 15B.3(a)."""
    concrete = ductile_concrete(built)
    return concrete is not None and bool(concrete.eps_cc > code.CONFINED_STRAIN)
