"""The laws of each member's hinges: the engineer's own, and those that its sections give."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from kesit.assessment.backbones import OwnLaw, SectionFamily, SectionLaw
from kesit.assessment.found_sections import END_ZONE, FoundSections
from kesit.assessment.section_hinges import BentSection
from kesit.assessment.settings import OwnHinge, PushoverSettings
from kesit.assessment.spans import Span
from kesit.assessment.surfaces import SurfaceLaw, directions
from kesit.core.errors import InputError, inside
from kesit.core.formula import Flags
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.frames.structure import Structure
from kesit.model.library import BuiltSection

Derived = SectionLaw | SurfaceLaw
Own = list[list[OwnLaw | None]]
"""For each member's two ends."""

SHEAR_PLACES = 0.0, END_ZONE, 1 - END_ZONE, 1.0
_LEVEL = 0.02  # The greatest slope of a beam that counts as level
_TILTED = 0.1  # The sine of the turn about its axis from which a beam's weight bends it about both axes


class ShearStrength(NamedTuple):
    """Along the section's y (`axis` 0) or x, at some of `SHEAR_PLACES`. `angle` is in the member's bending axes."""

    family: SectionFamily
    axis: int
    angle: float
    places: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class MemberLaw:
    i: Derived
    span: Derived
    j: Derived
    shear: Sequence[ShearStrength]

    def at(self, share: float) -> Derived:
        """At a share of the clear length."""
        return self.i if share < END_ZONE else self.j if share > 1 - END_ZONE else self.span

    @property
    def distinct(self) -> dict[str, Derived]:
        """By the places at which they hold, which are not named if one holds throughout."""
        found: dict[Derived, list[str]] = {}
        for place, law in (("i", self.i), ("½", self.span), ("j", self.j)):
            found.setdefault(law, []).append(place)
        return {", ".join(places) * (len(found) > 1): law for law, places in found.items()}

    @property
    def sections(self) -> list[BentSection]:
        return [law.principal[0].family.section for law in self.distinct.values()]


def members_named(structure: Structure, name: str) -> list[int]:
    """A * stands for any text, unless a member has that very name."""
    if name in structure.member_index:
        return [structure.member_index[name]]
    pattern = re.compile(".*?".join(map(re.escape, re.split(r"\*+", name))))
    chosen = [index for index, each in enumerate(structure.member_names) if pattern.fullmatch(each)]
    if not chosen:
        raise InputError(_("there is no member named “{name}”").format(name=name), "member")
    return chosen


def own_hinges(structure: Structure, rows: Sequence[OwnHinge], standing: Flags) -> Own:
    """Those of columns and walls in space are the same in every direction. An arm has none."""
    all_round, members = (standing & (structure.planes == 2)).tolist(), structure.frame.members.values()

    def laws_of(hinge: OwnHinge) -> dict[bool, OwnLaw]:
        return {kind: OwnLaw(hinge, kind) for kind in set(all_round)}

    moments = {member.yield_moment for member in members}
    plastic = {moment: laws_of(OwnHinge(member="*", yield_moment=moment)) for moment in moments if moment}
    found: Own = [
        [plastic[member.yield_moment][kind] if member.yield_moment else None] * 2
        for member, kind in zip(members, all_round, strict=True)
    ]
    for number, row in enumerate(rows):
        with inside("hinges", number):
            row.check()
            chosen = members_named(structure, row.member)
        laws = laws_of(row)
        for member in chosen:
            for end in {"both": (0, 1), "i": (0,), "j": (1,)}[row.end]:
                found[member][end] = laws[all_round[member]]
    return [[None, None] if arm else ends for ends, arm in zip(found, structure.arm.tolist(), strict=True)]


class MemberLaws:
    """The laws that the members' sections give. Members that are alike share them, and so share their curves."""

    def __init__(
        self,
        structure: Structure,
        spans: Sequence[Span],
        found: Sequence[FoundSections | None],
        settings: PushoverSettings,
        model: str,
        progress: Progress,
    ) -> None:
        self._structure, self._settings, self._model, self._progress = structure, settings, model, progress
        self._found = found
        self._shear_spans = {
            member: tuple(round(length, 6) for length in lengths)
            for span in spans
            for member, lengths in zip(span.members, span.shear_spans, strict=True)
        }
        self._of_columns = {member for span in spans if span.kind in ("column", "wall") for member in span.members}
        self._tilted = np.abs(structure.section_axes[:, 2, 2]) > _TILTED
        self._bent: dict[BuiltSection, dict[float, BentSection]] = {}
        self._plane, self._surface = cache(SectionLaw), cache(self._surface_law)
        self._families: dict[tuple[BentSection, bool, float | None], SectionFamily] = {}

    def _bent_towards(self, built: BuiltSection, angle: float) -> BentSection:
        if built not in self._bent:
            self._bent[built] = {round(angle, 9): BentSection(built, angle, self._model, self._progress)}
        known = self._bent[built]
        first = next(iter(known.values()))
        if self._structure.planes == 2 and first.doubly_symmetric:
            angle = math.atan2(abs(math.sin(angle)), abs(math.cos(angle)))
        if (key := round(angle, 9)) not in known:
            known[key] = first.turned(angle)
        return known[key]

    def _family_of(self, built: BuiltSection, angle: float, column: bool, fixed_N: float | None) -> SectionFamily:
        key = self._bent_towards(built, angle), column, fixed_N
        if key not in self._families:
            self._families[key] = SectionFamily(key[0], self._settings, column, fixed_N)
        return self._families[key]

    def _surface_law(
        self, built: BuiltSection, skew: float, shear_spans: tuple[float, ...], column: bool, fixed_N: float | None
    ) -> SurfaceLaw:
        depths = [self._bent_towards(built, turn - skew).depth for turn in (0.0, math.pi / 2)]
        sides = directions(depths, shear_spans)
        families = [self._family_of(built, side.angle - skew, column, fixed_N) for side in sides]
        planes = [
            self._plane(family, side.Ls, min(side.depth, round(family.section.depth, 6)))
            for family, side in zip(families, sides, strict=True)
        ]
        return SurfaceLaw(planes, [side.angle for side in sides])

    def of(self, member: int, gravity_N: float) -> MemberLaw | None:
        """None if the member stays elastic, or lacks bars somewhere."""
        found, structure = self._found[member], self._structure
        if found is None or not all(len(built.geometry.bars) for built in found):
            return None
        level, column = abs(structure.direction[member, 2]) < _LEVEL, member in self._of_columns
        fixed_N = 0.0 if level else None if self._settings.follow_axial_force else round(gravity_N, 4)
        skew, shear_spans = float(structure.skew[member]), self._shear_spans[member]
        laws: list[Derived]
        if structure.planes == 2 and (column or self._tilted[member] or structure.is_steep[member]):
            laws = [self._surface(built, round(skew, 12) + 0.0, shear_spans, column, fixed_N) for built in found]
            shear_axes = [(0.0, skew), (math.pi / 2, math.pi / 2 + skew)]
        else:
            angle = round(-2 * skew / math.pi) % 4 * math.pi / 2
            laws = [self._plane(self._family_of(built, angle, column, fixed_N), shear_spans[0]) for built in found]
            shear_axes = [(angle, 0.0)]
        # The shear at the edge of an end zone is checked only if the span differs from that end.
        at_places = [(0, found.i), (1, found.span), (2, found.span), (3, found.j)]
        places: dict[BuiltSection, list[int]] = {}
        for place, built in at_places:
            if place in (0, 3) or built is not (found.i if place == 1 else found.j):
                places.setdefault(built, []).append(place)
        shear = [
            ShearStrength(self._family_of(built, in_section, column, fixed_N), axis, in_member, tuple(where))
            for axis, (in_section, in_member) in enumerate(shear_axes)
            for built, where in places.items()
        ]
        return MemberLaw(i=laws[0], span=laws[1], j=laws[2], shear=shear)
