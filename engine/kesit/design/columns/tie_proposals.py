"""The lightest buildable ties."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from kesit.codes import ductile_columns as ductile
from kesit.codes.ts500 import columns as limits
from kesit.core.formula import Array, Num, maximum, minimum
from kesit.core.i18n import _
from kesit.core.units import KN
from kesit.design.columns.checks import Member
from kesit.design.columns.shear_checks import ShearDemand
from kesit.design.columns.tie_checks import confinement_ratio, greatest_spacings
from kesit.sections.bars import bar_area
from kesit.sections.cage import held_bars
from kesit.sections.section import Ties

TIE_SIZES = (8, 10, 12, 14, 16)
_MOST_LEGS = 50


class _Legs(NamedTuple):
    diameter: float
    legs_along_b: int
    legs_along_h: int


@lru_cache(maxsize=1024)
def _ties(legs: _Legs, spacing: float) -> Ties:
    return Ties(**legs._asdict(), spacing=spacing)


def tie_length(core: Sequence[Num], ties: Ties | _Legs) -> Num:
    """Of one set, with its 135° hooks. `core` is a circle's diameter, or a rectangle's two sides."""
    hooks = 2 * maximum(6 * ties.diameter, 80)
    if len(core) == 1:
        return math.pi * core[0] + hooks
    return (
        ties.legs_along_b * core[0] + ties.legs_along_h * core[1] + (ties.legs_along_b + ties.legs_along_h - 3) * hooks
    )


def tie_sets(height: Num, end_zone: Num, spacing: Num, middle_spacing: Num) -> Num:
    """Over a height in mm."""
    ends = minimum(2 * end_zone, height)
    return ends / spacing + (height - ends) / middle_spacing


_sets = lru_cache(maxsize=1024)(tie_sets)


def end_zone_length(member: Member) -> Num:
    """The two of a short column meet."""
    height, side = 0 if member.clear_height is None else 1000 * member.clear_height, member.sides[1]
    lengths = [member.edition.end_zone_length(side, height)]
    lengths += [ductile.cantilever_end_zone(side)] if member.framing.cantilever_axes else []
    lengths += [height / 2] if member.framing.short_axes else []
    return maximum(*lengths) if len(lengths) > 1 else lengths[0]


@lru_cache(maxsize=256)
def tie_sizes(largest_bar: float, cover: float) -> list[int]:
    """Those that suit the bars, and leave the cover. The thinnest needs only room, and may then fail the cover."""
    fitting = (size for size in TIE_SIZES if size <= cover - (0 if size == TIE_SIZES[0] else limits.LEAST_COVER))
    return [size for size in fitting if size >= limits.least_tie_diameter(largest_bar)]


def sizes_for(member: Member, cover: float) -> Sequence[float]:
    """The office's own, if any of them suit."""
    least = max(ductile.LEAST_TIE, limits.least_tie_diameter(member.bar_sizes[1]))
    preferred = [size for size in sorted(member.preferred_ties) if least <= size <= cover - limits.LEAST_COVER + 1e-6]
    return preferred or tie_sizes(member.bar_sizes[1], cover)


def legs_are_close(gaps: Sequence[float], outside: float, size: float) -> bool:
    """`gaps` lie between the held bars of one face, and the outer legs `outside` the centres of its corner bars."""
    between_legs = list(gaps)
    between_legs[0] += outside
    between_legs[-1] += outside
    return max(between_legs) <= ductile.greatest_leg_gap(size) and max(gaps) <= limits.GREATEST_HELD_GAP


def shear_needs(shear: ShearDemand) -> tuple[float, float]:
    """Asw/s in the end zones and in the middle."""
    strength, Vd, Ve = shear.strength, shear.Vd or 0.0, shear.Ve or 0.0
    excesses = max(Vd - strength.Vc, Ve - strength.end_zone_Vc), max(Vd, Ve) - strength.Vc
    at_ends, in_middle = (float(max(V * KN / (strength.fywd * shear.web.d), strength.least_ties)) for V in excesses)
    return at_ends, in_middle


class TieProposal(NamedTuple):
    ties: Ties
    middle_spacing: float


@lru_cache(maxsize=256)
def _held_gaps(face: tuple[float, ...], legs: int) -> list[float]:
    return [face[other] - face[one] for one, other in pairwise(held_bars(face, legs))]


@lru_cache(maxsize=4096)
def _leg_counts(face: tuple[float, ...], core: float, size: float) -> list[int]:
    """The numbers of legs that hold this face's bars closely enough."""
    outside, counts = (core - (face[-1] - face[0])) / 2, range(2, min(len(face), _MOST_LEGS) + 1)
    return [n for n in counts if legs_are_close(_held_gaps(face, n), outside, size)]


def _in_steps(spacing: float) -> float:
    return 10 * math.floor(spacing / 10 + 1e-9)


def _leg_options(
    counts: Sequence[int], area: float, needs: tuple[float, float], greatest: tuple[float, float]
) -> list[tuple[int, float, float]]:
    """The numbers of legs that will do, each with its spacings. The pairs are for the end zones and the middle."""
    found = []
    for count in counts:
        spacings = min(count * area / needs[0], greatest[0]), min(count * area / needs[1], greatest[1])
        if (at_ends := _in_steps(spacings[0])) >= ductile.LEAST_TIE_SPACING:
            found.append((count, at_ends, _in_steps(spacings[1])))
        if spacings == greatest:  # More legs would only add weight.
            break
    return found


def why_none(sizes: Sequence[float], can_be_held: bool) -> str:
    if not sizes:
        return _("no ties are feasible: the cover has no room for ties as thick as the bars need; increase the cover")
    if not can_be_held:
        text = _(
            "no ties are feasible: the bars are too far apart for the legs of φ{size}, the thickest that fits; add bars"
        )
    else:
        text = _(
            "no ties are feasible: φ{size}, the thickest that fits, with a leg at every bar, would have to be "
            "closer than 50 mm; add bars, increase the cover, or enlarge the section"
        )
    return text.format(size=sizes[-1])


def propose_ties(
    member: Member,
    shears: Mapping[str, ShearDemand],
    faces: Sequence[Array],
    bar_extents: Sequence[float],
    cover: float,
) -> TieProposal | str:
    """The lightest, or why none work. A leg must hold a bar, so `faces` (the places of the bars along b and along h;
    none for a circle) limit the legs. `bar_extents` run over the outsides of the bars."""
    ends, middle = map(float, greatest_spacings(member, shears, None))
    middle = middle if member.couplers else min(middle, ductile.lap_spacing(member.sides[0]))
    needs, short = {axis: shear_needs(shear) for axis, shear in shears.items()}, member.framing.short_axes
    height, zone = 1000 * (member.clear_height or 3.0), end_zone_length(member)
    sizes, can_be_held = sizes_for(member, cover), False
    best: tuple[float, _Legs, float, float] | None = None
    places = [tuple(face.tolist()) for face in faces]
    for size in sizes:
        core, area = [extent + size for extent in bar_extents], bar_area(size)
        outer = bar_area(core[0] + size) if len(core) == 1 else (core[0] + size) * (core[1] + size)
        ratio = float(confinement_ratio(member, outer))
        widths = core[0], core[-1]
        counts = [_leg_counts(*each, size) for each in zip(places, widths, strict=True)] if places else [[2], [2]]
        can_be_held = all(counts)
        along_h, along_b = (
            _leg_options(own, area, (max(needs[axis][0], ratio * width), needs[axis][1]), (ends, middle))
            for axis, width, own in zip(("x", "y"), widths, counts, strict=True)
        )
        if not (along_h and along_b):
            continue
        # No choice of this size is lighter than its fewest legs at the spacings that its most legs allow.
        (_most, at_ends, in_middle), fewest = along_h[-1], _Legs(size, along_b[0][0], along_h[0][0])
        sets = _sets(height, zone, at_ends, at_ends if short else in_middle)
        if best and area * tie_length(core, fewest) * sets > best[0]:
            continue
        for (legs_h, x_ends, x_middle), (legs_b, y_ends, y_middle) in product(along_h, along_b):
            spacing = min(x_ends, y_ends)
            spacing_between = spacing if short else min(x_middle, y_middle)
            legs = _Legs(size, legs_b, legs_h)
            volume = area * tie_length(core, legs) * _sets(height, zone, spacing, spacing_between)
            if best is None or volume < best[0]:
                best = volume, legs, spacing, spacing_between
    if best is None:
        return why_none(sizes, can_be_held)
    _volume, legs, spacing, spacing_between = best
    return TieProposal(_ties(legs, spacing), float(spacing_between))
