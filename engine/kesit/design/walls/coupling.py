"""A coupling beam with diagonal bars; TBDY 7.6.8. Sizes in mm, spans in m, forces in kN."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, ClassVar

from pydantic import Field

from kesit.codes import ductile_columns as ductile
from kesit.codes.clauses import walls as clauses
from kesit.codes.tbdy2018 import walls as code
from kesit.codes.ts500.columns import anchorage_length, least_bar_gap
from kesit.codes.ts500.shear import least_ties
from kesit.core.formula import sqrt
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.schema import About, Count, Input, Positive
from kesit.core.units import KN
from kesit.design.beams.checks import material_doubts
from kesit.design.check import Check, at_least, at_most
from kesit.design.cut_bars import CutBars, rectangular_hoop, rounded_up
from kesit.design.governing_load import GoverningLoad
from kesit.design.member import DesignedMember, DesignKind, usage
from kesit.design.preferences import Preferences
from kesit.design.walls.checks import UNRECORDED, Working, material_checks, strengths_in
from kesit.design.walls.wall import Strengths, strengths_of
from kesit.materials.definitions import Concrete, Steel
from kesit.sections.bars import bar_area

_STIRRUP, _LENGTHWISE_BAR, _MESH = 10.0, 12.0, 200.0  # The cage round the bundles
_BETWEEN_LAYERS = 25.0
_MOST_BARS = 12


class DiagonalBars(Input):
    """Of each of the two bundles. Its bars lie in two upright layers."""

    count: Annotated[Count, Field(ge=2, le=40), About(N_("Bars in each diagonal"), "n", "", N_("In two layers."))]
    diameter: Annotated[Positive, Field(ge=6, le=50), About(N_("Bar diameter"), "φ", "mm", N_("For the diagonals."))]
    tie_diameter: Annotated[Positive, Field(le=50), About(N_("Tie diameter"), "φw", "mm", N_("For the diagonals."))]
    tie_spacing: Annotated[Positive, Field(ge=30), About(N_("Tie spacing"), "s", "mm", N_("For the diagonals."))]

    @property
    def depth(self) -> float:
        pitch = self.diameter + float(least_bar_gap(self.diameter))
        return (math.ceil(self.count / 2) - 1) * pitch + self.diameter + 2 * self.tie_diameter

    @property
    def width(self) -> float:
        """Of both bundles where they cross, with their layers between each other."""
        return 4 * self.diameter + 3 * _BETWEEN_LAYERS + 2 * self.tie_diameter


@dataclass(frozen=True, eq=False, kw_only=True)
class CouplingBeam:
    """`Vd` is the greatest shear of any combination. `room` is the length of the shorter pier along the beam."""

    name: str
    bw: float
    h: float
    ln: float
    Vd: float
    room: float
    concrete: Concrete
    steel: Steel
    cover: float
    combination: str = ""
    """The one that gives Vd."""
    members: tuple[str, ...] = ()
    drawn: bool = False
    """Its section has bars or ties of its own."""
    at_top: bool = False
    """A pier ends at its floor, so a straight diagonal would come out of it."""

    @cached_property
    def strengths(self) -> Strengths:
        return strengths_of(self.concrete, self.steel)

    @property
    def d(self) -> float:
        return self.h - self.cover - _STIRRUP - _LENGTHWISE_BAR

    @property
    def needs_diagonals(self) -> bool:
        return code.needs_diagonals(1e3 * self.ln, self.h, self.Vd * KN, self.bw, self.d, self.strengths.fctd)

    def rise(self, bars: DiagonalBars) -> float:
        """Of a bundle's centre line, from face to face."""
        return max(self.h - 2 * (self.cover + _STIRRUP) - bars.depth, 1.0)

    @property
    def stirrup_spacing(self) -> float:
        """TS 500's least stirrups."""
        per_length = least_ties(self.strengths.fctd, self.strengths.fyd, self.bw)
        return 10.0 * math.floor(min(2 * bar_area(_STIRRUP) / per_length, self.d / 2, _MESH) / 10)

    @property
    def lengthwise_bars(self) -> int:
        return 2 * (math.ceil((self.h - 2 * self.cover) / _MESH) + 1)


def coupling_checks(beam: CouplingBeam, bars: DiagonalBars, working: Working = UNRECORDED) -> list[Check]:
    strengths, rule = strengths_in(working, beam.concrete, beam.steel), clauses.DIAGONALS
    bw, d = working.input("bw", _("Width"), beam.bw, "mm"), working.input("d", _("Effective depth"), beam.d, "mm")
    ln, Vd = (
        working.input("ln", _("Clear span"), 1e3 * beam.ln, "mm"),
        working.input("Vd", _("Design shear"), beam.Vd, "kN"),
    )
    rise = working.input("z", _("Rise of a diagonal"), beam.rise(bars), "mm")
    count = working.step("n", _("Bars in each diagonal"), bars.count)
    bar = working.input("φ", _("Bar diameter"), bars.diameter, "mm")
    sine = working.step("sin γ", _("Slope of a diagonal"), rise / sqrt(rise**2 + ln**2))
    needed = code.diagonal_area(Vd * KN, strengths.fyd, sine)
    needed = working.step("Asd", _("Required steel of each diagonal"), needed, "mm²", "TBDY (7.21)")
    anchorage = code.DIAGONAL_ANCHORAGE * anchorage_length(bar, strengths.fyd, strengths.fctd)
    greatest, widest = code.greatest_coupling_shear(bw, d, strengths.fck) / KN, code.diagonal_tie_spacing(bar)
    return [
        *material_checks(strengths, beam.steel),
        *material_doubts(beam.concrete, [beam.steel]),
        at_most("shear_limit", _("Upper limit of Vd"), clauses.COUPLING_SHEAR, Vd, greatest, "kN"),
        at_least("diagonal_steel", _("Steel of each diagonal"), rule, count * bar_area(bar), needed, "mm²", "bars"),
        at_least("diagonal_bars", _("Bars in each diagonal"), rule, count, code.LEAST_DIAGONAL_BARS, "", "bars"),
        at_most(
            "diagonal_width",
            _("Width of the crossing diagonals"),
            rule,
            bars.width,
            bw - 2 * (beam.cover + _STIRRUP),
            "mm",
            "bars",
        ),
        at_most(
            "diagonal_anchorage", _("Anchorage of the diagonals"), rule, anchorage, beam.room - beam.cover, "mm", "bars"
        ),
        at_least("tie_diameter", _("Tie diameter"), rule, bars.tie_diameter, ductile.LEAST_TIE, "mm", "ties"),
        at_most("tie_spacing", _("Tie spacing"), rule, bars.tie_spacing, widest, "mm", "ties"),
    ]


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignedCoupling(DesignedMember):
    kind: ClassVar[DesignKind] = "beam"
    beam: CouplingBeam
    bars: DiagonalBars

    @property
    def Mr(self) -> float:
        """At each face, of the diagonals and of the cage's outermost bars; in kNm."""
        beam, rise, fyd = self.beam, self.beam.rise(self.bars), self.beam.strengths.fyd
        cosine = 1e3 * beam.ln / math.hypot(1e3 * beam.ln, rise)
        diagonals = self.bars.count * bar_area(self.bars.diameter) * cosine * rise
        return float(fyd * (diagonals + 2 * bar_area(_LENGTHWISE_BAR) * beam.d) / 1e6)

    def is_of_strength(self, check: Check) -> bool:
        return check.key in ("shear_limit", "diagonal_steel")

    def load_of(self, check: Check) -> GoverningLoad:
        return GoverningLoad(self.beam.combination if self.is_of_strength(check) else "")

    @cached_property
    def cut_bars(self) -> Sequence[CutBars]:
        """Paths are from the first face, and from mid-depth."""
        beam, bars, span, rise = self.beam, self.bars, 1e3 * self.beam.ln, self.beam.rise(self.bars)

        def lb(bar: float) -> float:
            return float(anchorage_length(bar, beam.strengths.fyd, beam.strengths.fctd))

        length = rounded_up(math.hypot(span, rise) + 2 * code.DIAGONAL_ANCHORAGE * lb(bars.diameter))
        x, y = (length / 2 * side / math.hypot(span, rise) for side in (span, rise))
        hoop = rectangular_hoop(bars.width - bars.diameter - _BETWEEN_LAYERS, bars.depth, bars.tie_diameter)
        stirrup = rectangular_hoop(beam.bw - 2 * beam.cover, beam.h - 2 * beam.cover, _STIRRUP)
        beyond = rounded_up(lb(_LENGTHWISE_BAR))
        level = rounded_up(code.DIAGONAL_ANCHORAGE * lb(bars.diameter))
        upper_end = [(span, rise / 2), (span + level, rise / 2)] if beam.at_top else [(span / 2 + x, y)]
        return [
            CutBars.along("diagonals", 2 * bars.count, bars.diameter, [(span / 2 - x, -y), *upper_end]),
            CutBars.along("side", beam.lengthwise_bars, _LENGTHWISE_BAR, [(-beyond, 0.0), (span + beyond, 0.0)]),
            CutBars("diagonal_ties", 2 * math.ceil(length / bars.tie_spacing), hoop),
            CutBars("ties", math.ceil(span / beam.stirrup_spacing - 1e-6) + 1, stirrup),
        ]

    def concrete_and_formwork(self) -> tuple[float, float]:
        beam = self.beam
        return beam.bw * beam.h * beam.ln / 1e6, (beam.bw + 2 * beam.h) * beam.ln / 1e3

    def texts(self) -> tuple[str, str, str]:
        beam, bars = self.beam, self.bars
        lengthwise = _("diagonals 2 × {diagonal}; lengthwise {bars}").format(
            diagonal=f"{bars.count}φ{show(bars.diameter)}", bars=f"{beam.lengthwise_bars}φ{show(_LENGTHWISE_BAR)}"
        )
        ties = _("around the diagonals {ties}; stirrups {stirrups}").format(
            ties=f"φ{show(bars.tie_diameter)}/{show(bars.tie_spacing)}",
            stirrups=f"φ{show(_STIRRUP)}/{show(beam.stirrup_spacing)}",
        )
        return f"{show(beam.bw)}×{show(beam.h)}", lengthwise, ties

    def json_details(self) -> dict[str, Any]:
        return {"Vd": self.beam.Vd, "ln": self.beam.ln, "diagonals": dict(self.bars)}


def _designed(beam: CouplingBeam, bars: DiagonalBars, proposed: tuple[str, ...]) -> DesignedCoupling:
    checks = coupling_checks(beam, bars)
    if beam.drawn and proposed:
        lacks = _("it needs diagonals, which its section's own bars do not have; give them in its table")
        checks.append(Check("own_bars", _("Reinforcement"), clauses.DIAGONALS).lacking(lacks))
    return DesignedCoupling(
        name=beam.name, bars_of_frame=beam.members, checks=checks, proposed=proposed, beam=beam, bars=bars
    )


def _candidates(preferences: Preferences) -> Iterator[DiagonalBars]:
    tie = min((each for each in preferences.ties if each >= ductile.LEAST_TIE), default=ductile.LEAST_TIE)
    diameters = {*preferences.beam_bars, *preferences.column_bars}
    sizes = [
        (count, diameter) for diameter in diameters for count in range(code.LEAST_DIAGONAL_BARS, _MOST_BARS + 1, 2)
    ]
    for count, diameter in sorted(sizes, key=lambda size: (size[0] * size[1] ** 2, size[0])):
        spacing = 10.0 * math.floor(code.diagonal_tie_spacing(diameter) / 10)
        yield DiagonalBars(count=count, diameter=diameter, tie_diameter=tie, tie_spacing=spacing)


def design_coupling(
    beam: CouplingBeam, preferences: Preferences, given: DiagonalBars | None = None
) -> DesignedCoupling:
    """The lightest diagonals that meet the target; or else those that come closest, among those that fit."""
    if given:
        return _designed(beam, given, ())
    tried = []
    for bars in _candidates(preferences):
        designed = _designed(beam, bars, ("bars", "ties"))
        used = {check.key: usage(check) for check in designed.checks if check.on}
        steel, misfit = used.pop("diagonal_steel"), max(*used.values(), 1.0)
        if misfit == 1 and steel <= preferences.target:
            return designed
        tried.append(((misfit, steel), designed))
    return min(tried, key=lambda each: each[0])[1]
