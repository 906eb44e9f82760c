"""The shear strength of a column. Forces in kN, sizes in mm, heights in m."""

from collections.abc import Sequence
from dataclasses import dataclass

from kesit.codes import ductile_columns, ts500
from kesit.codes.ductile_columns import Edition
from kesit.codes.ts500 import shear as ts500_shear
from kesit.core.formula import Num, Step, maximum, minimum, value_of
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.units import KN
from kesit.design.columns.hoops import Outline
from kesit.materials.definitions import Concrete, Steel
from kesit.sections.bars import Bar, bar_area
from kesit.sections.section import Ties
from kesit.sections.shapes import Circle, Rectangle, Shape, overall_size


def cross_ties(ties: Ties) -> tuple[int, int]:
    """Of a polygonal column, for bending about x and about y: the legs beyond its hoops."""
    return int(value_of(ties.legs_along_h)) - 2, int(value_of(ties.legs_along_b)) - 2


@dataclass(frozen=True)
class Web:
    """What resists the shear that goes with bending about `axis`."""

    axis: str
    bw: Num
    d: Num
    depth: Num
    round: bool = False
    outline: Outline | None = None

    def legs(self, ties: Ties) -> Num:
        if self.outline and self.outline.cage:
            return self.outline.cage.tie_set(*cross_ties(ties)).shear_legs[self.axis]
        return 2 if self.round else ties.legs_along_h if self.axis == "x" else ties.legs_along_b


def web_of(shape: Shape, bars: Sequence[Bar], axis: str, outline: Outline | None = None) -> Web | None:
    """A circle counts with bw = D and d = 0.8 D. A rectangle's d is the lesser of its two senses."""
    if isinstance(shape, Circle):
        return Web(axis, shape.diameter, 0.8 * shape.diameter, shape.diameter, round=True)
    if outline:
        depth = overall_size(shape)[axis == "x"]
        return Web(axis, outline.concrete.webs[axis], outline.depths[axis], depth, outline=outline)
    if not isinstance(shape, Rectangle):
        return None
    width, depth = (shape.b, shape.h) if axis == "x" else (shape.h, shape.b)
    levels = [bar.y if axis == "x" else bar.x for bar in bars]
    highest, lowest = max(levels, key=value_of), min(levels, key=value_of)
    return Web(axis, width, depth / 2 + minimum(highest, -lowest), depth)


def height_warnings(clear_height: float | None) -> list[str]:
    if clear_height is None or 0.3 <= clear_height <= 20:
        return []
    return [_("A clear height of {height} m is unusual. Check the unit: it is in m.").format(height=show(clear_height))]


@dataclass(frozen=True)
class ShearStrength:
    """The parts that do not depend on the ties."""

    fywd: Num
    Vcr: Num
    Vc: Num
    end_zone_Vc: Num
    limit: Num
    seismic_limit: Num
    least_ties: Num


def shear_strength(
    edition: Edition, web: Web, area: Num, concrete: Concrete, steel: Steel, N: Num, mark: str, step: Step
) -> ShearStrength:
    """At the axial force N, which should be the least. `mark` tells the two directions' symbols apart."""
    fcd, fctd = (ts500.design_strength(value, concrete.gamma) for value in (concrete.fck, ts500.fctk(concrete.fck)))
    fctd = step("fctd", _("Design tensile strength of the concrete"), fctd, "MPa", "TS 500 6.2.5")
    fywd = step("fywd", _("Design strength of the ties"), ts500.design_strength(steel.fyk, steel.gamma), "MPa")
    d = step(f"d{mark}", _("Effective depth"), web.d, "mm")
    Vcr = ts500_shear.Vcr(fctd, web.bw, d, N * KN, area) / KN
    Vcr = step(f"Vcr{mark}", _("Diagonal cracking strength"), Vcr, "kN", "TS 500 (8.1)")
    Vc = step(f"Vc{mark}", _("Shear carried by the concrete"), ts500_shear.Vc(Vcr), "kN", "TS 500 (8.4)")
    in_end_zone = Vc if edition.high else ductile_columns.end_zone_concrete_share(Vc, N * KN, area, concrete.fck)
    Aw = minimum(web.bw * web.depth, area) if web.outline else area  # Without the flanges
    seismic_limit = edition.greatest_shear(Aw, concrete.fck, fcd) / KN
    return ShearStrength(
        fywd,
        Vcr,
        Vc,
        step(f"Vc,e{mark}", _("Likewise, in an end zone"), in_end_zone, "kN", edition.clause("no_concrete_shear")),
        ts500_shear.Vmax(fcd, web.bw, d) / KN,
        step("Vmax", _("Upper limit of the capacity shear"), seismic_limit, "kN", edition.clause("shear")),
        ts500_shear.least_ties(fctd, fywd, web.bw),
    )


@dataclass(frozen=True)
class CapacityShear:
    """In kN, mm²/mm and mm. `spacing` is the greatest for the section's own ties, and None if it has none."""

    Ve: Num
    Vmax: Num
    Asw_per_s: Num
    spacing: Num


def capacity_shear(
    edition: Edition,
    N: Num,
    clear_height: Num,
    Mp: Num,
    web: Web,
    area: Num,
    concrete: Concrete,
    steel: Steel,
    ties: Ties | None,
    step: Step,
) -> CapacityShear:
    Ve = ductile_columns.capacity_shear(Mp, Mp, clear_height)
    Ve = step("Ve", _("Capacity shear, with Mp at both ends"), Ve, "kN", edition.clause("capacity_shear"))
    strength = shear_strength(edition, web, area, concrete, steel, N, "", step)
    needed = maximum((Ve - strength.end_zone_Vc) * KN / (strength.fywd * web.d), strength.least_ties)
    needed = step("Asw/s", _("Ties needed for shear in the end zone"), needed, "mm²/mm", "TS 500 8.1")
    spacing = None
    if ties is not None:
        legs = web.legs(ties)
        spacing = step(
            "smax", _("Maximum spacing of the drawn ties, for shear"), legs * bar_area(ties.diameter) / needed, "mm"
        )
    return CapacityShear(Ve, strength.seismic_limit, needed, spacing)
