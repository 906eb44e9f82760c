"""A column as its checks see it, and the checks of its section. Values may be numbers or a sheet's cells.

Forces are in kN, moments in kNm, sizes in mm and heights in m. An axis is the one that the column bends about.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial

import numpy as np

from kesit.codes import ductile_columns as ductile
from kesit.codes import ts500
from kesit.codes.clauses.columns import AXIAL_LIMIT, BAR_GAP, TENSION, TORSION
from kesit.codes.ductile_columns import Edition
from kesit.codes.ts500 import columns as limits
from kesit.core.formula import Num, maximum, minimum, value_of
from kesit.core.i18n import _
from kesit.core.units import KN, KNM
from kesit.design.check import Check, at_least, at_most
from kesit.design.columns.framing import Framing
from kesit.design.columns.hoops import Outline
from kesit.design.columns.slender import Slender
from kesit.materials.definitions import Concrete, Steel
from kesit.sections.bars import Bar
from kesit.sections.shapes import Circle, Rectangle, Shape, overall_size

SHEAR_OF = {"x": "Vy", "y": "Vx"}
_NO_TENSION = -1.0  # kN; less than this is rounding.


@dataclass(frozen=True)
class Joint:
    """The beams' summed Mr, and the other column's least Mr. The end moments are None if they are not known."""

    beams: Num
    other_Mr: Num
    exempt: bool
    end_moments: tuple[Num, Num] | None
    other_proposed: bool = False
    """Whether the other column's bars are only Kesit's proposal."""


@dataclass(frozen=True)
class SkewJoint:
    """A joint along a beam that is skew to the section, with this column's least Mr in that very direction."""

    Mr: float
    joint: Joint


@dataclass(frozen=True)
class AxisForces:
    """Mr and Mp are the least and the greatest over the earthquake's range of N."""

    Vd: Num = None
    Mr: Num = None
    Mp: Num = None
    code_Mp: Num = None
    """1.4 Mr, whatever the method."""
    amplified_shear: Num = None
    top: Joint | None = None
    bottom: Joint | None = None
    between: Joint | None = None
    """The most demanding joint between the floors."""
    clear_height: Num = None
    """The shortest free length, for the capacity shear."""
    free_top: bool = False
    """It is a cantilever this way: nothing at its top can give it a moment."""


@dataclass(frozen=True, kw_only=True)
class CrossSection:
    """What columns of one section have in common."""

    edition: Edition
    shape: Shape
    bars: Sequence[Bar]
    area: Num
    steel_area: Num
    concrete: Concrete
    steel: Steel
    tie_steel: Steel
    leg_ratio: float
    outline: Outline | None = None
    """Of a column that is not a rectangle or a circle."""

    @property
    def is_wall(self) -> bool:
        return self.edition.is_wall(self.leg_ratio)

    @cached_property
    def sides(self) -> tuple[Num, Num]:
        """The smaller and the larger. A polygon's smaller is its thinnest leg."""
        if isinstance(self.shape, Circle):
            return self.shape.diameter, self.shape.diameter
        b, h = overall_size(self.shape)
        return self.outline.concrete.thickness if self.outline else minimum(b, h), maximum(b, h)

    @cached_property
    def bar_sizes(self) -> tuple[Num, Num]:
        """The smallest and the largest."""
        sizes = [bar.diameter for bar in self.bars]
        return min(sizes, key=value_of), max(sizes, key=value_of)


@dataclass(frozen=True, kw_only=True)
class Member(CrossSection):
    clear_height: Num
    lap_height: Num
    """Clear of the deepest beams."""
    lap_height_between: float | None
    N_range: tuple[Num, Num]
    seismic_N_range: tuple[Num, Num] | None
    static_N: Num
    """The greatest N of the loads without the earthquake, if there are any."""
    least_static_N: float
    axes: Mapping[str, AxisForces]
    framing: Framing
    slender: Mapping[tuple[str, bool], Slender]
    """By axis, and by whether the loads hold the earthquake."""
    couplers: bool
    lap_spacing: Num
    """Of the ties along the laps, if it is not that of the middle."""
    no_ties: str = ""
    """Why no ties work, if they were to be proposed and none do."""
    skew: Mapping[str, SkewJoint] = field(default_factory=dict)
    """The most demanding direction at the "top" and at the "bottom", where a beam is skew."""
    preferred_ties: Sequence[float] = ()
    tolerated: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """By axis and place: why the storey's ratio lets a weak joint stand."""

    @property
    def tie_edition(self) -> Edition:
        """A short column is tied for high ductility in any system, TBDY 7.7.6."""
        return self.edition.high if self.edition.high and self.framing.short_axes else self.edition


def no_earthquake() -> str:
    return _("no load includes seismic effects")


def axial_checks(member: Member) -> Iterator[Check]:
    edition, concrete, seismic = member.edition, member.concrete, member.seismic_N_range
    fcd = ts500.design_strength(concrete.fck, concrete.gamma)
    greatest = limits.greatest_axial_force(fcd, member.area) / KN
    yield at_most("axial", _("Axial force"), AXIAL_LIMIT, member.N_range[1], greatest, "kN")

    rule, share = edition.rules.seismic_axial, edition.axial_share
    if member.is_wall and edition.wall_axial_share:
        rule, share = edition.rules.wall_axial, edition.wall_axial_share
    Ndm, greatest = seismic[1] if seismic else None, share * concrete.fck * member.area / KN
    check = at_most("seismic_axial", _(rule.title), rule, Ndm, greatest, "kN")
    yield check.lacking("" if seismic else no_earthquake(), ("cases",))

    # The earthquake's tension is allowed for in bending and in shear. A hanger needs more than that.
    if member.least_static_N < _NO_TENSION:
        lacks = _("it is in tension without the earthquake, and Kesit checks neither its cracks nor its splices")
        yield Check("tension", _("Axial tension"), TENSION).lacking(lacks, ("forces",))
    else:
        yield Check("tension", _("Axial tension"), TENSION, outcome="passes", remark=_("None without the earthquake."))


def torsion_checks(member: Member) -> Iterator[Check]:
    """Only where equilibrium needs the torsion. Kesit does not design for it, so too much of it is not a failure."""
    if (torsion := member.framing.torsion) is None:
        return
    concrete, shape = member.concrete, member.shape
    fctd = ts500.design_strength(ts500.fctk(concrete.fck), concrete.gamma)
    share = math.pi / 4 if isinstance(shape, Circle) else 1.0 if isinstance(shape, Rectangle) else 0.0
    negligible = share * limits.negligible_torsion(fctd, *member.sides) / KNM
    check = at_most("torsion", _("Torsion"), TORSION, torsion, negligible, "kNm")
    lacks = _("it carries equilibrium torsion, for which Kesit does not design columns")
    yield check if value_of(check.holds) else check.lacking(lacks)


def size_checks(member: CrossSection) -> Iterator[Check]:
    edition, rule, round_ = member.edition, member.edition.rules.column_size, isinstance(member.shape, Circle)
    least_side = edition.least_diameter if round_ else edition.least_side
    side = at_least("side", _("Smallest side"), rule, member.sides[0], least_side, "mm")
    if round_ or member.outline or isinstance(member.shape, Rectangle):
        yield side
    else:
        yield side._replace(demand=None).lacking(_("the shape is not a rectangle or a circle"))
    if edition.least_area and not round_:
        yield at_least("area", _("Gross area of the concrete"), rule, member.area, edition.least_area, "mm²")


def material_checks(member: CrossSection) -> Iterator[Check]:
    edition, fck, steel = member.edition, member.concrete.fck, member.steel
    rule = edition.rules.concrete_class
    yield at_least("concrete", _("Concrete strength"), rule, fck, edition.least_fck, "MPa")
    if edition.greatest_fck:
        yield at_most("greatest_concrete", _("Maximum concrete strength"), rule, fck, edition.greatest_fck, "MPa")
    rule = edition.rules.steel_class
    yield at_most("steel", _("Steel strength"), rule, steel.fyk, edition.greatest_fyk, "MPa")
    yield at_least("steel_grade", _("Minimum steel strength"), rule, steel.fyk, ductile.LEAST_FYK, "MPa")
    if edition.greatest_hardening and steel.fsu is not None:
        label = _("Tensile over yield strength")
        yield at_most("steel_hardening", label, rule, steel.fsu / steel.fyk, edition.greatest_hardening, "")
    if value_of(fywk := member.tie_steel.fyk) != value_of(steel.fyk):
        yield at_most("tie_steel", _("Yield strength of the ties"), rule, fywk, edition.greatest_fyk, "MPa")
        if edition.least_tie_fyk:
            yield at_least("tie_grade", _("Yield strength of the ties"), rule, fywk, edition.least_tie_fyk, "MPa")


_pairs = lru_cache(maxsize=64)(partial(np.triu_indices, k=1))


@lru_cache(maxsize=1024)
def _closest_pair(bars: tuple[tuple[float, ...], ...]) -> tuple[float, float]:
    """The clear gap of the two bars that are closest for their size, and the least that they may have."""
    x, y, sizes = np.array(bars).T
    one, other = _pairs(len(bars))
    gaps = np.hypot(x[one] - x[other], y[one] - y[other]) - (sizes[one] + sizes[other]) / 2
    least = limits.least_bar_gap(np.maximum(sizes[one], sizes[other]))
    worst = (gaps / least).argmin()
    return float(gaps[worst]), float(least[worst])


def bar_checks(member: CrossSection) -> Iterator[Check]:
    rule, ratio = member.edition.rules.column_bars, 100 * member.steel_area / member.area
    least, greatest = 100 * ts500.MIN_COLUMN_STEEL, 100 * ts500.MAX_COLUMN_STEEL
    yield at_least("least_steel", _("Minimum steel ratio"), rule, ratio, least, "%", on="bars")
    yield at_most("greatest_steel", _("Maximum steel ratio"), rule, ratio, greatest, "%", on="bars")
    yield at_least("bar_size", _("Bar diameter"), rule, member.bar_sizes[0], limits.LEAST_BAR, "mm", on="bars")
    if len(member.bars) > 1:
        gap, least_gap = _closest_pair(tuple(tuple(map(value_of, bar)) for bar in member.bars))
        yield at_least("bar_gap", _("Clear spacing of the bars"), BAR_GAP, gap, least_gap, "mm", on="bars")
    if isinstance(member.shape, Circle):
        yield at_least("bar_count", _("Number of bars"), rule, len(member.bars), limits.LEAST_RING_BARS, "", on="bars")
    elif least_area := member.edition.least_bar_area:
        yield at_least("bar_area", _("Area of the bars"), rule, member.steel_area, least_area, "mm²", on="bars")
