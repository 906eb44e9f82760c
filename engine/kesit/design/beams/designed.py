"""A designed beam, and what it tells the joints and columns at its ends."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.design.beams.beam import Beam
from kesit.design.beams.beam_bars import BeamBars, counted, write_bars
from kesit.design.beams.cut_lengths import BarRun
from kesit.design.beams.detail import Detail
from kesit.design.beams.figures import OPPOSITE, Figures, bars_at
from kesit.design.beams.governing import beam_load
from kesit.design.beams.stack import picked
from kesit.design.check import Check
from kesit.design.cut_bars import CutBars, TieZone
from kesit.design.governing_load import GoverningLoad
from kesit.design.member import DesignedMember, DesignKind

_OF_STRENGTH = ("bending_", "shear_", "greatest_shear", "web_crushing", "torsion_ties")


class EndBars(NamedTuple):
    """At one face, in mm, MPa and kNm. Bars are pairs of a count and a diameter."""

    top: tuple[tuple[int, float], ...]
    bottom: tuple[tuple[int, float], ...]
    top_area: float
    bottom_area: float
    top_passes: bool
    bottom_passes: bool
    """They go straight on into the next span, and are not anchored in the support."""
    bw: float
    h: float
    fyk: float
    Mr_hogging: float
    Mr_sagging: float
    """Design strengths, with the flange and the compression steel. Zero at a hinge."""


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignedBeam(DesignedMember):
    kind: ClassVar[DesignKind] = "beam"
    detail: Detail
    given: BeamBars | None
    bars: BeamBars
    """Complete. Given back, they are checked to the same verdict."""
    type_name: str
    """The first of the beams that were given the same bars on purpose."""
    stacked_figures: Figures
    number: int
    """Its place in those figures, which are of all the beams that were designed with it."""
    run: BarRun
    place_in_run: int
    in_inner_row: tuple[str, ...] = ()
    """The places whose extra bars have no room beside those that they overlap."""

    @property
    def beam(self) -> Beam:
        return self.detail.beam

    @cached_property
    def figures(self) -> Figures:
        found: Figures = picked(self.stacked_figures, self.number)
        return found

    def _end(self, end: int) -> EndBars:
        beam, found, number = self.beam, self.stacked_figures, self.number
        top, bottom = (f"{face}_{'ij'[end]}" for face in ("top", "bottom"))
        hogging, sagging = (
            0.0 if beam.supports[end].hinged else float(found.Mr[each][number]) for each in (top, bottom)
        )
        return EndBars(
            top=counted(bars_at(self.detail.bars, top)),
            bottom=counted(bars_at(self.detail.bars, bottom)),
            top_area=float(found.layers[top].area[number]),
            bottom_area=float(found.layers[bottom].area[number]),
            top_passes=beam.passes(end, top=True),
            bottom_passes=beam.passes(end, top=False),
            bw=beam.bw,
            h=beam.h,
            fyk=beam.steel.fyk,
            Mr_hogging=hogging,
            Mr_sagging=sagging,
        )

    @cached_property
    def within(self) -> EndBars:
        """The most that it has anywhere between its supports, for a column that stands there."""
        top = max(self.ends, key=lambda end: end.top_area)
        bottom = max(self.ends, key=lambda end: end.bottom_area)
        found, number = self.stacked_figures, self.number
        if (in_span := float(found.layers["span"].area[number])) > bottom.bottom_area:
            bottom = bottom._replace(bottom=counted(bars_at(self.detail.bars, "span")), bottom_area=in_span)
        return top._replace(
            bottom=bottom.bottom,
            bottom_area=bottom.bottom_area,
            top_passes=True,
            bottom_passes=True,
            Mr_hogging=max(float(found.Mr[place][number]) for place in ("top_i", "top_j")),
            Mr_sagging=max(float(found.Mr[place][number]) for place in ("bottom_i", "bottom_j", "span")),
        )

    @cached_property
    def ends(self) -> tuple[EndBars, EndBars]:
        return self._end(0), self._end(1)

    def is_of_strength(self, check: Check) -> bool:
        return check.key.startswith(_OF_STRENGTH)

    def load_of(self, check: Check) -> GoverningLoad:
        return GoverningLoad() if check.outcome else beam_load(self.beam, self.figures, check.key)

    @property
    def Md(self) -> float:
        """At the most used place; negative in hogging."""
        found = self.figures
        place = max(OPPOSITE, key=lambda place: found.Md[place] / found.Mr[place])
        return float(-found.Md[place] if place.startswith("top") else found.Md[place])

    @property
    def Ve(self) -> float:
        """The greatest design shear of its zones."""
        found = self.figures
        return max(float(zone.Ve) for name, zone in found.zones.items() if found.has_zone[name])

    @cached_property
    def tie_zones(self) -> list[TieZone]:
        return self.detail.tie_zones(self.run.laps(self.place_in_run))

    @cached_property
    def cut_bars(self) -> Sequence[CutBars]:
        return [*self.run.bars(self.place_in_run), *self.detail.cut_ties(self.tie_zones)]

    @property
    def pieces(self) -> list[CutBars]:
        """All that it holds, with the bars that are counted in a span before it."""
        return [*self.run.bars(self.place_in_run, shared=True), *self.detail.cut_ties(self.tie_zones)]

    def extra_bars_at(self, x: float, *, top: bool) -> list[CutBars]:
        """Its own that pass a place, in mm from the face i."""
        own = (each for each in self.pieces if each.role in self.detail.extents and each.role.startswith("top") == top)
        return [each for each in own if min(each.path)[0] < x < max(each.path)[0]]

    def concrete_and_formwork(self) -> tuple[float, float]:
        """Over the clear span. The concrete has the web's whole depth, and the formwork stops under the slabs."""
        beam = self.beam
        faces = beam.bw + sum(max(beam.h - slab, 0) for slab in beam.slabs or (0, 0))
        return beam.bw * beam.h * beam.ln / 1e6, faces * beam.ln / 1e3

    def texts(self) -> tuple[str, str, str]:
        bars = self.detail.bars

        def face(name: str, continuous: str, extras: dict[str, str]) -> str:
            listed = ", ".join(
                f"{at} +{write_bars(getattr(bars, key))}" for at, key in extras.items() if getattr(bars, key)
            )
            return f"{name} {write_bars(getattr(bars, continuous))}" + (f" ({listed})" if listed else "")

        faces = [
            face(_("top"), "top", {"i": "top_i", "j": "top_j"}),
            face(_("bottom"), "bottom", {"i": "bottom_i", _("span"): "span", "j": "bottom_j"}),
            *([face(_("sides"), "side", {})] if bars.side else []),
        ]
        return f"{show(self.beam.bw)} × {show(self.beam.h)}", "; ".join(faces), self.detail.ties.text()

    def json_details(self) -> dict[str, Any]:
        beam, found, number = self.beam, self.stacked_figures, self.number
        return {
            "role": beam.role,
            "bw": beam.bw,
            "h": beam.h,
            "ln": beam.ln,
            "flange_width": beam.bw + beam.overhangs,
            "beam_type": self.type_name,
            "bars": self.bars.model_dump(),
            "extents": {key: list(each) for key, each in self.detail.extents.items() if getattr(self.detail.bars, key)},
            "hangers": [
                {"x": load.x, "force": load.force, "ties": count}
                for load, count in zip(beam.envelope.hung, self.detail.hanger_counts(), strict=True)
            ],
            "Mr": {place: float(found.Mr[place][number]) for place in OPPOSITE},
            "steel_mass": sum(self.takeoff.steel.values()),
        }
