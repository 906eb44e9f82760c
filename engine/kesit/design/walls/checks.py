"""The checks of one storey of a wall. On a sheet, the same code writes the working. In mm, kN and kNm."""

from collections.abc import Iterator
from typing import Protocol

from kesit.codes import ductile_columns as ductile
from kesit.codes import ts500
from kesit.codes.clauses import walls as clauses
from kesit.codes.tbdy2018 import walls as code
from kesit.codes.tbdy2018.columns import EDITION
from kesit.codes.ts500.columns import LEAST_COVER, least_bar_gap
from kesit.core.formula import Num, maximum, unrecorded
from kesit.core.i18n import _
from kesit.core.units import KN
from kesit.design.check import Check, at_least, at_most
from kesit.design.member import usage
from kesit.design.walls.reinforced import Across, Reinforced
from kesit.design.walls.shears import LegShear, ShearParts, shear_by
from kesit.design.walls.steel import HorizontalBars
from kesit.design.walls.wall import Strengths
from kesit.design.walls.zones import Zone
from kesit.earthquake.combination_names import readable
from kesit.materials.definitions import Concrete, Steel
from kesit.sections.bars import bar_area

_BEYOND = 99.0  # Stands for a utilisation that no ratio measures


class Working(Protocol):
    """A part of a sheet is one."""

    def part(self, heading: str = "") -> "Working": ...

    def input(self, symbol: str, description: str, value: float, unit: str = "", clause: str = "") -> Num: ...

    def step(
        self, symbol: str, description: str, value: Num, unit: str = "", clause: str = "", *, solved: bool = False
    ) -> Num: ...


class _Unrecorded:
    step = input = staticmethod(unrecorded)

    def part(self, heading: str = "") -> "_Unrecorded":
        return self


UNRECORDED: Working = _Unrecorded()


def strengths_in(part: Working, concrete: Concrete, steel: Steel) -> Strengths:
    fck = part.input("fck", _("Compressive strength"), concrete.fck, "MPa")
    fyk = part.input("fyk", _("Yield strength"), steel.fyk, "MPa")
    fctd = ts500.design_strength(ts500.fctk(fck), concrete.gamma)
    fctd = part.step("fctd", _("Design tensile strength of the concrete"), fctd, "MPa", "TS 500 (3.1)")
    fyd = part.step("fyd", _("Design strength of the steel"), ts500.design_strength(fyk, steel.gamma), "MPa")
    return Strengths(fck, fctd, fyk, fyd)


def material_checks(strengths: Strengths, steel: Steel) -> Iterator[Check]:
    fck, fyk, rule = strengths.fck, strengths.fyk, clauses.MATERIALS
    yield at_least("least_fck", _("Minimum concrete class"), rule, fck, EDITION.least_fck, "MPa")
    yield at_least("least_fyk", _("Minimum steel class"), rule, fyk, ductile.LEAST_FYK, "MPa")
    yield at_most("greatest_fyk", _("Maximum steel class"), rule, fyk, EDITION.greatest_fyk, "MPa")
    if steel.fsu is not None:
        label = _("Tensile over yield strength")
        yield at_most("steel_hardening", label, rule, steel.fsu / fyk, EDITION.greatest_hardening, "")


class _Checker:
    def __init__(self, reinforced: Reinforced, working: Working) -> None:
        self.reinforced, self.loaded, self.layout, self.working = (
            reinforced,
            reinforced.loaded,
            reinforced.layout,
            working,
        )
        self.storey, self.level, self.rules = self.loaded.storey, self.loaded.level, self.loaded.wall.rules
        bars, part = reinforced.horizontal, working.part()
        self.strengths = strengths_in(part, self.storey.concrete, self.storey.steel)
        self.height = 1e3 * part.input("h", _("Storey height"), self.storey.height, "m")
        self.bars = HorizontalBars(
            part.input("φh", _("Horizontal web bar"), bars.horizontal_diameter, "mm"),
            part.input("sh", _("Horizontal bars' spacing"), bars.horizontal_spacing, "mm"),
            part.input("φw", _("Tie diameter"), bars.tie_diameter, "mm"),
            part.input("s", _("Tie spacing"), bars.tie_spacing, "mm"),
            bars.leg_gap,
            part.input("φç", _("Web cross-tie"), bars.cross_tie_diameter, "mm"),
            part.input("nç", _("Number of web cross-ties"), bars.cross_ties, "1/m²"),
        )
        self.tension = self.loaded.tension and part.input("Nt", _("Maximum tension"), self.loaded.tension, "kN")

    def section(self) -> Iterator[Check]:
        shape, part, fck = self.layout.shape, self.working.part(), self.strengths.fck
        yield from material_checks(self.strengths, self.storey.steel)
        ratio = max(leg.length / leg.thickness for leg in shape.legs)
        wall_ratio = at_least(
            "wall_length", _("Length over thickness"), clauses.IS_A_WALL, ratio, code.LEAST_LENGTH_RATIO, ""
        )
        is_flanged_pier = self.loaded.wall.coupled and not shape.is_flat
        yield wall_ratio.waived(_("it is a flanged pier of a coupled wall")) if is_flanged_pier else wall_ratio
        together = self.storey.coupled_axial
        Ndm, Ac = (together.Ndm, together.Ac) if together else (self.loaded.own_axial, shape.area)
        whole = _("of all the piers together") if together else _("of this wall")
        Ac = part.input("Ac", _("Gross area, {whose}").format(whose=whole), Ac, "mm²")
        Ndm = part.input("Ndm", _("Maximum axial force with earthquake, {whose}").format(whose=whole), Ndm, "kN")
        yield at_most(
            "wall_axial", _("Axial force Ndm"), clauses.AXIAL, Ndm, code.greatest_axial_force(Ac, fck) / KN, "kN"
        )
        used = min(self.reinforced.bending.utilisation, _BEYOND)
        used = part.step("Md/Mr", _("Utilisation in bending, by strain compatibility"), used, solved=True)
        yield at_most("bending", _("Bending with axial force"), clauses.BENDING, used, 1.0, "", on="bars")
        yield self._strong_wall(part)

    def _strong_wall(self, part: Working) -> Check:
        check, found = (
            Check("strong_wall", _("Mra + Mrü against 1.2 (Mri + Mrj)"), clauses.STRONG_WALL),
            self.reinforced.strong_wall,
        )
        if not self.loaded.has_envelopes:
            return check.waived(_("the wall is squat, or of limited ductility"))
        if self.loaded.number == len(self.loaded.wall.storeys) - 1 and not self.loaded.wall.above:
            return check.waived(_("the wall ends at this floor"))
        if self.storey.beams is None:
            return check.lacking(_("it needs the bending strengths of the beams that meet the wall"))
        if found is None:
            return check.waived(_("no beam lies along the wall"))
        below = part.step("Mra", _("Minimum bending strength below the floor"), found.below, "kNm", solved=True)
        above = part.step("Mrü", _("Minimum bending strength above the floor"), found.above, "kNm", solved=True)
        beams = part.input("ΣMr", _("Bending strength of the beams"), found.beams, "kNm")
        return at_least(check.key, check.label, check.rule, below + above, ductile.STRONG_COLUMN * beams, "kNm", "bars")

    def room(self) -> Iterator[Check]:
        layout, bars = self.layout, self.bars
        cover = layout.least_cover - maximum(bars.tie_diameter, bars.horizontal_diameter)
        yield at_least("cover", _("Clear cover"), clauses.BAR_ROOM, cover, LEAST_COVER, "mm", "bars")
        least = least_bar_gap(float(layout.diameters.max()))
        yield at_least(
            "bar_gap", _("Clear spacing of the bars"), clauses.BAR_ROOM, layout.least_gap, least, "mm", "bars"
        )

    def web(self) -> Iterator[Check]:
        bars, widest, rule = self.bars, code.web_spacing(self.rules.relieved), clauses.WEB_STEEL
        yield at_most(
            "horizontal_spacing", _("Horizontal bars' spacing"), rule, bars.horizontal_spacing, widest, "mm", "ties"
        )
        if not self.level.has_zones:
            ratio, least = (
                100 * float(self.layout.areas.sum()) / self.layout.shape.area,
                100 * code.web_ratio(self.rules.relieved),
            )
            yield at_least("vertical_ratio", _("Vertical steel of the web"), rule, ratio, least, "%", "bars")
            gaps = [
                face.length / face.gaps
                for faces in self.layout.faces or ()
                for face in faces
                if self._is_lengthwise(face.along)
            ]
            yield at_most(
                "vertical_spacing", _("Vertical bars' spacing"), rule, max(gaps, default=0.0), widest, "mm", "bars"
            )
        if self.layout.zoning.web_length:
            yield at_most(
                "vertical_spacing", _("Vertical bars' spacing"), rule, self.layout.web_spacing, widest, "mm", "bars"
            )
            least = code.cross_ties(self.level.is_critical, bars.horizontal_diameter, bars.cross_tie_diameter)
            yield at_least("cross_ties", _("Number of web cross-ties"), rule, bars.cross_ties, least, "1/m²", "ties")

    def _is_lengthwise(self, along: tuple[float, float]) -> bool:
        return any(abs(leg.along @ along) > 0.9 for leg in self.layout.shape.legs)

    def _design_shear(self, shear: LegShear, part: Working) -> Num:
        gravity, VE, amplified, Md, Mr = shear.parts
        gravity = round(gravity, 6)  # A symmetric wall's is zero, but for the solver's noise.
        gravity = part.input(
            "Vg", _("Shear without the earthquake, in {name}").format(name=readable(shear.combination)), gravity, "kN"
        )
        if shear.rule != "static":
            amplified = part.input("D·VE", _("Seismic shear times D"), amplified, "kN")
        if shear.rule == "capacity":
            VE = part.input("VE", _("Seismic shear"), VE, "kN")
            Md = part.input("Md,t", _("Moment at the base, along this leg"), Md, "kNm")
            Mr = part.step("Mr,t", _("Bending strength there"), Mr, "kNm", solved=True)
        Ve = shear_by(shear.rule, self.loaded.wall, ShearParts(gravity, VE, amplified, Md, Mr), part.step)
        if shear.Ve > shear.own:
            Ve = maximum(Ve, part.step("Ve,3", _("The envelope's line"), shear.Ve, "kN", "TBDY 7.12(c)", solved=True))
        return part.step(
            "Ve", _("Design shear"), Ve, "kN", "TBDY 7.6.6.3" if self.rules.high_ductility else "TBDY 7.10"
        )

    def leg(self, number: int) -> Iterator[Check]:
        layout, bars, (fck, fctd, _fyk, fyd) = self.layout, self.bars, self.strengths
        leg, part = layout.shape.legs[number], self.working.part(_("Leg {number}").format(number=number + 1))
        bw, lw = part.input("bw", _("Thickness"), leg.thickness, "mm"), part.input("lw", _("Length"), leg.length, "mm")
        unbraced, held = layout.shape.bracing[number]
        least = code.least_thickness(self.height, unbraced, held)
        if self.rules.relieved_by is not None:
            least = code.least_relieved_thickness(1e3 * self.rules.relieved_by, unbraced)
        yield at_least("thickness", _("Thickness"), clauses.THICKNESS, bw, least, "mm")
        least = 100 * code.web_ratio(self.rules.relieved)
        if (vertical := layout.web_ratios[number]) is not None:
            vertical = part.input("ρsv", _("Vertical steel of the web"), 100 * vertical, "%")
            yield at_least(
                "vertical_ratio", _("Vertical steel of the web"), clauses.WEB_STEEL, vertical, least, "%", "bars"
            )
        rho = 2 * bar_area(bars.horizontal_diameter) / (bars.horizontal_spacing * bw)
        rho = part.step("ρsh", _("Horizontal steel of the web"), rho)
        yield at_least(
            "horizontal_ratio", _("Horizontal steel of the web"), clauses.WEB_STEEL, 100 * rho, least, "%", "ties"
        )
        Ach, Ve = (
            part.step("Ach", _("Area in shear"), bw * lw, "mm²"),
            self._design_shear(self.reinforced.shear.legs[number], part),
        )
        Vr = part.step("Vr", _("Shear strength"), code.shear_strength(Ach, fctd, rho, fyd) / KN, "kN", "TBDY (7.17)")
        yield at_most("shear", _("Shear Ve"), clauses.SHEAR, Ve, Vr, "kN", "ties")
        greatest = code.greatest_shear(Ach, fck, self.loaded.wall.coupled) / KN
        yield at_most("shear_limit", _("Upper limit of Ve"), clauses.SHEAR_LIMIT, Ve, greatest, "kN")
        As = part.input("As", _("Vertical bars of the leg and its boundary elements"), layout.leg_steel[number], "mm²")
        friction = code.joint_strength(Ach, fctd, As, self.strengths.friction_fyd, self.tension * KN) / KN
        friction = part.step("Vr,j", _("Strength of a construction joint"), friction, "kN", "TBDY (7.19)")
        yield at_most("joint_friction", _("Ve at a construction joint"), clauses.JOINTS, Ve, friction, "kN", "bars")
        greatest = code.greatest_joint_shear(Ach, fck) / KN
        yield at_most("joint_limit", _("Upper limit of Ve at a construction joint"), clauses.JOINTS, Ve, greatest, "kN")

    def across(self) -> Check:
        check, found = Check("weak_shear", _("Out-of-plane shear"), clauses.WEAK_SHEAR), self.reinforced.across
        if found is None:
            return check.waived(_("its legs carry the shear in both directions"))
        if not found.Vd:
            return check.waived(_("there is no shear across the wall"))
        part = self.working.part(_("Out-of-plane shear"))
        cells = Across(
            part.input("Vd", _("Out-of-plane shear, with overstrength D"), found.Vd, "kN"),
            part.input("Nd", _("Axial force"), found.Nd, "kN"),
            found.width,
            part.input("d", _("Effective depth"), found.d, "mm"),
            found.Ac,
            found.ties and part.input("Asw/s", _("Tie legs across the wall"), found.ties, "mm²/mm"),
        )
        Vr = part.step("Vr", _("Shear strength"), cells.strength(self.strengths), "kN", "TS 500 8.1")
        return at_most(check.key, check.label, check.rule, cells.Vd, Vr, "kN", "ties")

    def _zone_size(self, zone: Zone, share: Num, area: Num) -> Iterator[Check]:
        for end in zone.ends:
            least = code.end_zone_length(end.leg.length, end.leg.thickness, share)
            if end.at_junction:
                label = _("Area of a boundary element at a junction")
                yield at_least(
                    "end_zone_area", label, clauses.END_ZONES, area, least * end.leg.thickness, "mm²", "bars"
                )
            else:
                yield at_least(
                    "end_zone_length", _("Boundary element length"), clauses.END_ZONES, end.length, least, "mm", "bars"
                )

    def zone(self, number: int) -> Iterator[Check]:
        zone, diameters, rule = self.layout.zoning.zones[number], self.layout.zone_bars[number], clauses.END_STEEL
        part = self.working.part(_("Boundary element {number}").format(number=number + 1))
        share = part.step("k", _("1 within Hcr, falling to 0 over three storeys"), self.level.share, "", "TBDY 7.6.5.1")
        area = part.input("Au", _("Area of the boundary element"), zone.area, "mm²")
        served = part.input("Ag", _("Gross area of the legs that end in it"), zone.served, "mm²")
        As = part.input("As,u", _("Vertical bars"), self.layout.zone_steel[number], "mm²")
        bar = float(diameters.min()) if len(diameters) else 0.0
        yield from self._zone_size(zone, share, area)
        yield at_least(
            "end_steel", _("Steel of a boundary element"), rule, As, code.end_zone_steel(served, share), "mm²", "bars"
        )
        thick = int((diameters >= code.LEAST_END_BAR).sum())
        yield at_least(
            "end_bars", _("Bars of 14 mm or more in a boundary element"), rule, thick, code.LEAST_END_BARS, "", "bars"
        )
        yield at_most(
            "end_ratio",
            _("Steel ratio of a boundary element"),
            rule,
            100 * As / area,
            100 * code.GREATEST_END_STEEL,
            "%",
            "bars",
        )
        bars, critical, rule = self.bars, self.level.is_critical, clauses.END_TIES
        yield at_least("tie_diameter", _("Tie diameter"), rule, bars.tie_diameter, ductile.LEAST_TIE, "mm", "ties")
        widest = code.tie_spacing(zone.thickness, bar, critical)
        yield at_most("tie_spacing", _("Tie spacing"), rule, bars.tie_spacing, widest, "mm", "ties")
        if critical:
            label = _("Minimum tie spacing")
            yield at_least("least_tie_spacing", label, rule, bars.tie_spacing, ductile.LEAST_TIE_SPACING, "mm", "ties")
        yield from self._tie_legs(number, bar, part)

    def _tie_legs(self, number: int, bar: float, part: Working) -> Iterator[Check]:
        given, bars, rule, label = self.reinforced.horizontal, self.bars, clauses.END_TIES, _("Spacing of tie legs")
        if self.layout.faces is None:
            lacks = _("Kesit cannot place ties around the section's own bars; give the wall's bars in its table")
            yield Check("leg_gap", label, rule).lacking(lacks)
            return
        held = [face.held(given.leg_gap, bar, given.tie_diameter) for face in self.layout.faces[number]]
        widest = ductile.greatest_leg_gap(bars.tie_diameter)
        yield at_most("leg_gap", label, rule, max(gap for _bk, _legs, gap in held), widest, "mm", "ties")
        if self.level.is_critical:
            bk, legs, _gap = max(held, key=lambda each: each[0] / each[1])
            bk = part.input("bk", _("Core size along the face that governs"), bk, "mm")
            Ash = part.step("m", _("Tie legs across that face"), legs) * bar_area(bars.tie_diameter)
            least = code.confining_area(bars.tie_spacing, bk, self.strengths.fck, self.strengths.fyk)
            yield at_least("confinement", _("Area of the tie legs, Ash"), rule, Ash, least, "mm²", "ties")

    def own_ties(self) -> Iterator[Check]:
        section, given = self.storey.section, self.storey.given
        if section.ties and not section.provisional and not (given and given.horizontal()):
            lacks = _(
                "the section's own ties are not checked, and others are proposed; give the wall's ties in its table"
            )
            yield Check("own_ties", _("Ties"), clauses.END_TIES).lacking(lacks)

    def zones(self) -> Iterator[Check]:
        if not self.level.has_zones:
            for rule in (clauses.END_ZONES, clauses.END_STEEL, clauses.END_TIES):
                yield Check(rule.key, _(rule.title), rule).waived(_("Hw/lw is at most 2"))
            return
        layout, distinct = self.layout, dict[object, int]()
        for number, (zone, diameters) in enumerate(zip(layout.zoning.zones, layout.zone_bars, strict=True)):
            faces = sorted(face[:2] for face in layout.faces[number]) if layout.faces else []
            ends = sorted((end.leg.length, end.leg.thickness, *end[1:]) for end in zone.ends)
            distinct.setdefault((round(zone.area), zone.thickness, *ends, *faces, *sorted(diameters.tolist())), number)
        for number in distinct.values():
            yield from self.zone(number)


def storey_checks(reinforced: Reinforced, working: Working = UNRECORDED) -> list[Check]:
    """One for each key: that of the leg or the end zone which is closest to its limit."""
    checker = _Checker(reinforced, working)
    every = list(checker.section())
    for number in range(len(reinforced.layout.shape.legs)):
        every += checker.leg(number)
    every += [checker.across(), *checker.own_ties(), *checker.zones(), *checker.web(), *checker.room()]
    worst: dict[str, Check] = {}
    for check in every:
        if check.key not in worst or usage(check) > usage(worst[check.key]):
            worst[check.key] = check
    return list(worst.values())
