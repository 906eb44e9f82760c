"""The strengths of beams with their bars, the demands that each set of bars answers, and where extra bars may stop."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from kesit.codes.tbdy2018 import beams as tbdy
from kesit.codes.ts500 import beams as ts500
from kesit.core.formula import Array, Flags, Num
from kesit.design.beams import shear
from kesit.design.beams.beam import Beam
from kesit.design.beams.beam_bars import Longitudinal, Sizes
from kesit.design.beams.flexure import Bent, Strengths, moment_at, neutral_axis
from kesit.design.beams.layers import Layer, area_of, placed
from kesit.design.beams.shear import Twist, Zone, ZoneShears
from kesit.design.beams.stack import Body, End, Rules, Stack, greatest, stacked

OPPOSITE = {"top_i": "bottom_i", "top_j": "bottom_j", "bottom_i": "top_i", "bottom_j": "top_j", "span": "top"}
"""The five places that are checked in bending, each with the bars on its compressed side."""
_CUT = [(f"{own}{end}", other) for own, other in (("top", "bottom"), ("bottom", "top")) for end in ("", "_i", "_j")]
"""The sections that are left where some extra bars have stopped."""


class SideBars(NamedTuple):
    area: Num
    number: Num
    smallest: Num


class Figures(NamedTuple):
    """All that the checks read, but the ties. `layers` hold the continuous bars and each place's whole steel."""

    body: Body
    strengths: Strengths
    rules: Rules
    ends: tuple[End, ...]
    layers: dict[str, Layer]
    side: SideBars
    c: dict[str, Num]
    Md: dict[str, Num]
    Mr: dict[str, Num]
    stretched: dict[str, Num]
    """Whether a place's bars are tension steel."""
    sunk: dict[str, Num]
    """By place: how far the centroid moves inwards, where extra bars overlap others and so lie in an inner row."""
    d: Num
    """The least, for shear."""
    smallest_bar: Num
    largest_bar: Num
    twist: Twist
    pull: Num
    Vcr: Num
    shears: dict[str, ZoneShears]
    zones: dict[str, Zone]
    has_zone: dict[str, Num]


def bars_at(bars: Longitudinal, place: str) -> Sizes:
    """The continuous bars, and then the extra ones."""
    continuous = bars.top if place.startswith("top") else bars.bottom
    return continuous if place in ("top", "bottom") else continuous + getattr(bars, place)


def _layer(beam: Beam, bars: Longitudinal, tie: float, place: str) -> Layer:
    if beam.drawn:
        return beam.drawn.top if place.startswith("top") else beam.drawn.bottom
    return placed(bars_at(bars, place), beam.bw, beam.cover + tie)


def bent_of(body: Body, layers: dict[str, Layer], place: str, opposite: str) -> Bent:
    """A flange counts in sagging only."""
    own, other = layers[place], layers[opposite]
    bent = Bent(bw=body.bw, d=body.h - own.inset, As=own.area, d2=other.inset, As2=other.area, spread=other.spread)
    return bent if place.startswith("top") else bent._replace(overhangs=body.overhangs, hf=body.hf)


def side_bars(bars: Sequence[Longitudinal]) -> SideBars:
    return stacked(
        SideBars, (SideBars(area_of(each.side), len(each.side), min(each.side, default=0.0)) for each in bars)
    )


def with_inner_rows(found: Figures, sunk: Sequence[Mapping[str, float]]) -> Figures:
    """With the smaller depth for shear. Mr stays, since the capacity shear and the columns need its greatest value."""
    by_place: dict[str, Num] = {place: np.array([each.get(place, 0.0) for each in sunk]) for place in found.layers}
    innermost = reduce(np.maximum, (layer.inset + by_place[place] for place, layer in found.layers.items()))
    d = np.maximum(found.body.h - innermost, 1)
    Vcr = shear.cracking_shear(found.body, found.strengths, d)
    zones = {
        zone: shear.zone_of(zone, found.shears[zone], each.Ve, Vcr, found.ends, found.rules)
        for zone, each in found.zones.items()
    }
    return found._replace(sunk=by_place, d=d, Vcr=Vcr, zones=zones)


class Reinforced:
    """A stack of beams with their longitudinal bars, inside ties of known diameters."""

    def __init__(self, stack: Stack, bars: Sequence[Longitudinal], ties: Array) -> None:
        self.stack, self.bars = stack, bars
        body, strengths, rows = stack.body, stack.strengths, list(zip(stack.beams, bars, ties.tolist(), strict=True))
        layers = {
            place: stacked(Layer, (_layer(*row, place) for row in rows)) for place in ("top", "bottom", *OPPOSITE)
        }
        pairs = [*OPPOSITE.items(), *_CUT]
        bents = [bent_of(body, layers, *pair) for pair in pairs]
        bent = stacked(
            Bent, (each._replace(overhangs=0 * body.h, hf=body.hf) if each.hf is None else each for each in bents)
        )
        c = neutral_axis(strengths, bent)
        self._Mr: dict[tuple[str, str], Array] = dict(zip(pairs, moment_at(strengths, bent, c), strict=True))
        Mr = {place: self._Mr[place, opposite] for place, opposite in OPPOSITE.items()}

        largest, side = reduce(np.maximum, (each.largest for each in layers.values())), side_bars(bars)
        twist = shear.twist_of(body, strengths, body.cover + ties + largest / 2)
        pull = shear.pull_on_bars(body, strengths, twist, side.area)
        self.hogging, self.sagging = stack.moments(pull)
        self._served = self._stations_served(Mr)
        d = np.maximum(body.h - reduce(np.maximum, (each.inset for each in layers.values())), 1)
        Vcr, shears = shear.cracking_shear(body, strengths, d), shear.zone_shears(stack)
        hinges = shear.hinge_shears(Mr, stack.ends, body.ln)
        Ve = {zone: shear.design_shear(each, hinges, stack.rules) for zone, each in shears.items()}
        self.figures = Figures(
            body=body,
            strengths=strengths,
            rules=stack.rules,
            ends=stack.ends,
            layers=layers,
            side=side,
            c=dict(zip(OPPOSITE, c, strict=False)),
            Md={place: greatest(self._moments(place), served) for place, served in self._served.items()},
            Mr=Mr,
            stretched={place: stretched(stack, place) for place in OPPOSITE},
            sunk=dict.fromkeys(layers, 0 * d),
            d=d,
            smallest_bar=reduce(np.minimum, (each.smallest for each in layers.values())),
            largest_bar=largest,
            twist=twist,
            pull=pull,
            Vcr=Vcr,
            shears=shears,
            zones={zone: shear.zone_of(zone, shears[zone], Ve[zone], Vcr, stack.ends, stack.rules) for zone in shears},
            has_zone={"i": ~stack.ends[0].free, "j": ~stack.ends[1].free, "middle": stack.has_middle},
        )

    def _moments(self, place: str) -> Array:
        return self.hogging if place.startswith("top") else self.sagging

    def _stations_served(self, Mr: dict[str, Array]) -> dict[str, Flags]:
        """Every station is some place's, in hogging and in sagging. A support's stronger bars may take a flank."""
        stack, served = self.stack, {}
        for end, name in enumerate("ij"):
            served[f"top_{name}"] = stack.hogging_side[end]
            stronger = Mr[f"bottom_{name}"] > Mr["span"]
            stronger &= self._Mr[f"bottom_{name}", "top"] > Mr["span"]
            falling = self.sagging <= greatest(self.sagging, stack.by_support[end])[:, None]
            wanted = falling | (self.sagging > Mr["span"][:, None])
            served[f"bottom_{name}"] = stack.by_support[end] | (stack.flank[end] & wanted & stronger[:, None])
        return {**served, "span": ~(served["bottom_i"] | served["bottom_j"])}

    def _short(self, place: str, section: tuple[str, str]) -> Flags:
        """The stations of a place at which a section with fewer bars would not do."""
        return np.asarray(self._served[place] & (self._moments(place) > self._Mr[section][:, None]))

    def extents(self) -> dict[str, tuple[Array, Array]]:
        """Where each place's extra bars start and end, in m from the face i. A support's are given up to its face."""
        stack, body, found = self.stack, self.stack.body, {}
        for end, name in enumerate("ij"):
            top, bottom = f"top_{name}", f"bottom_{name}"
            # Bars are also kept as far as they are needed as compression steel.
            needed = {
                top: self._short(top, ("top", "bottom")) | self._short(bottom, (bottom, "top")),
                bottom: self._short(bottom, ("bottom", "top")) | self._short(top, (top, "bottom")),
            }
            for place, stations in needed.items():
                layer, is_top = self.figures.layers[place], place == top
                lb = ts500.bond_length(layer.largest, stack.strengths.fyd, stack.strengths.fctd, is_top)
                least = np.maximum(tbdy.straight_anchorage(lb, layer.largest), tbdy.END_ZONE * body.h) / 1e3
                if is_top:
                    least = np.where(stack.rules.spans, np.maximum(least, body.ln / 4), body.ln)
                length = np.maximum(greatest(stack.next_from_face[end], stations) + self._run_on(place), least)
                length = np.minimum(length, body.ln)
                found[place] = (body.ln - length, body.ln) if end else (np.zeros(len(length)), length)
        return {**found, "span": self._span_extent()}

    def _run_on(self, place: str) -> Array:
        layer = self.figures.layers[place]
        return np.asarray(ts500.run_on(self.stack.body.h - layer.inset, layer.largest) / 1e3)

    def _span_extent(self) -> tuple[Array, Array]:
        """At least the middle half, where the least steel ratio may need them, and lb each side of the peak."""
        stack, ln, layer = self.stack, self.stack.body.ln, self.figures.layers["span"]
        needed, moments = self._short("span", ("bottom", "top")), np.where(self._served["span"], self.sagging, 0)
        peak = moments >= np.maximum(moments.max(axis=1, keepdims=True) - 1e-6, 1e-6)
        lb = ts500.bond_length(layer.largest, stack.strengths.fyd, stack.strengths.fctd, top=False) / 1e3
        reaches = [
            np.maximum(
                np.maximum(greatest(stack.next_from_face[end], needed) + self._run_on("span"), 0.75 * ln),
                greatest(stack.from_face[end], peak) + lb,
            )
            for end in (0, 1)
        ]
        return ln - reaches[1], reaches[0]


def stretched(stack: Stack, place: str) -> Flags:
    if place == "span":
        return np.asarray(stack.rules.spans)
    return stack.stretched(end=int(place.endswith("j")), top=place.startswith("top"))
