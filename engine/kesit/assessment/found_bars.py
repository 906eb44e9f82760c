"""Each member's sections with the bars, the ties and the concrete that the survey found."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kesit.assessment.found_sections import END_ZONE, FoundSections
from kesit.assessment.member_laws import members_named
from kesit.assessment.spans import Span
from kesit.assessment.survey_inputs import FoundBars
from kesit.assessment.typed_bars import TO_CENTRE, beam_bars, column_bars
from kesit.buildings.anatomy import Anatomy
from kesit.codes import ts500
from kesit.core.errors import InputError, inside
from kesit.core.i18n import _
from kesit.core.units import KNM
from kesit.frames.loading import case_loading, combined
from kesit.frames.response import MX, Stations
from kesit.frames.static import Analysis
from kesit.frames.structure import Structure
from kesit.materials.definitions import Concrete
from kesit.model.library import BuiltSection, Library, assessed_section, build_section, with_measure_of
from kesit.sections.bars import AlongFaces, BarGroup, Points, Row, bar_area
from kesit.sections.section import Section, Ties
from kesit.sections.shapes import Rectangle, TShape, bounds

_PLACES = {"whole": ("i", "span", "j"), "ends": ("i", "j")}
_ZONES = (0.0, END_ZONE), (END_ZONE, 1 - END_ZONE), (1 - END_ZONE, 1.0)
_FACE_SPACING, _ROW_SPACING = 250.0, 45.0  # mm
_LEAST_BAR, _USUAL_BAR = 12.0, 16.0  # mm; two of the least hold a beam's ties.
_DESIGN_LOADS = {"G": 1.4, "Q": 1.6}
_CONCRETE_FACTOR, _STEEL_FACTOR = 1.5, 1.15


class _Said(NamedTuple):
    """What the rows have said of one zone of a member. `number` is the last of them."""

    bars: FoundBars | None = None
    share: float = 1.0
    tie_diameter: float | None = None
    tie_spacing: float | None = None
    number: int = 0

    def after(self, row: FoundBars, number: int) -> "_Said":
        """New bars are as found, whatever share was taken of the former. A section also brings its ties."""
        kept = _Said() if row.section else self._replace(share=1.0) if row.gives_bars else self
        return _Said(
            bars=row if row.gives_bars else kept.bars,
            share=row.share or kept.share,
            tie_diameter=row.tie_diameter or kept.tie_diameter,
            tie_spacing=row.tie_spacing or kept.tie_spacing,
            number=number,
        )


def _diameter(area: float) -> float:
    return math.sqrt(area / bar_area(1.0))


def spread_bars(own: BuiltSection, percent: float) -> tuple[BarGroup, ...]:
    bars = AlongFaces(diameter=_LEAST_BAR, spacing=_FACE_SPACING, to_centre=TO_CENTRE)
    count = len(bars.place(own.section.shape))
    return (bars.replace(diameter=_diameter(percent / 100 * own.geometry.region.area / count)),)


def gravity_bars(own: BuiltSection, sagging: float, hogging: float) -> tuple[BarGroup, ...]:
    """By TS 500 for the web, with the drawn materials and design moments in kNm. Diameters are whole millimetres."""
    shape = own.section.shape
    if not isinstance(shape, Rectangle | TShape) or own.steel is None:
        raise InputError(_("only a rectangle or a T with a steel grade can be designed for gravity"))
    _left, bottom, _right, top = bounds(shape)
    width, d = shape.web if isinstance(shape, TShape) else shape.b, top - bottom - TO_CENTRE
    block = ts500.block_stress(ts500.design_strength(own.concrete.fck, _CONCRETE_FACTOR)) * width
    rows, x = [], width / 2 - TO_CENTRE
    for moment, y in ((sagging, bottom + TO_CENTRE), (hogging, top - TO_CENTRE)):
        lever = (d + math.sqrt(max(d**2 - 2 * moment * KNM / block, 0))) / 2
        area = moment * KNM / (lever * ts500.design_strength(own.steel.fyk, _STEEL_FACTOR))
        count = max(2, min(math.ceil(area / bar_area(_USUAL_BAR)), int(2 * x / _ROW_SPACING) + 1))
        diameter = max(_LEAST_BAR, round(_diameter(area / count)))
        rows.append(Row(count=count, diameter=diameter, x1=-x, x2=x, y1=y, y2=y))
    return tuple(rows)


def _thinned(built: BuiltSection, share: float) -> tuple[BarGroup, ...]:
    places, diameters = built.geometry.bars, built.geometry.diameters
    return tuple(
        Points(diameter=size * math.sqrt(share), at=tuple(map(tuple, places[diameters == size].tolist())))
        for size in np.unique(diameters).tolist()
    )


def _with_ties(section: Section, said: _Said) -> Section:
    given = {"diameter": said.tie_diameter, "spacing": said.tie_spacing}
    changes = {key: value for key, value in given.items() if value}
    if not changes:
        return section
    if section.ties is None and len(changes) < len(given):
        raise InputError(_("the section has no ties, so give both their diameter and their spacing"))
    return section.replace(ties=section.ties.replace(**changes) if section.ties else Ties(**changes))


def _places_in(structure: Structure, span: Span) -> Iterator[tuple[int, list[str]]]:
    """For each bar of a beam or column: where its end i, its middle and its end j lie in the whole."""
    lengths = structure.flexible_length[list(span.members)]
    node, (first, last) = structure.ends[span.ends[0]], ("ij"[end.end] for end in span.ends)
    for member, length, reached in zip(span.members, lengths, lengths.cumsum(), strict=True):
        forwards = structure.ends[member, 0] == node
        node = structure.ends[member, int(forwards)]
        shares = (reached - length * np.array([1, 0.5, 0] if forwards else [0, 0.5, 1])) / lengths.sum()
        yield member, [first if at < END_ZONE else last if at > 1 - END_ZONE else "span" for at in shares.round(6)]


class SectionsAsFound:
    """A `Survey`. `strengths` are by storey, and None where the drawn concrete stands."""

    def __init__(
        self,
        library: Library,
        anatomy: Anatomy,
        spans: Sequence[Span],
        rows: Sequence[FoundBars],
        strengths: Sequence[float | None],
    ) -> None:
        self._library, self._structure = library, anatomy.structure
        self._storey = {member: span.storeys[0] for span in spans for member in span.members}
        self._strengths, self._said = strengths, {member: [_Said()] * 3 for member in self._storey}
        self._built: dict[tuple[str, str, float | None], BuiltSection] = {}
        self._wrapped: dict[tuple[BuiltSection, str], BuiltSection] = {}
        self._kinds = kinds = [kind if kind in ("column", "wall") else "beam" for kind in anatomy.kinds]
        places = dict(each for span in spans for each in _places_in(self._structure, span))
        for number, row in enumerate(rows):
            with inside("found_bars", number):
                row.check()
                chosen = [
                    member
                    for member in members_named(self._structure, row.member)
                    if member in self._storey
                    and row.kind in ("all", kinds[member])
                    and row.storey in (None, anatomy.storeys.number(self._storey[member]))
                    and (kinds[member] == "beam" or not row.for_gravity)
                ]
                if not chosen:
                    raise InputError(_("no member of that name is of this kind and in this storey"), "member")
            for member in chosen:
                for zone, place in enumerate(places[member]):
                    if place in _PLACES.get(row.place, (row.place,)):
                        self._said[member][zone] = self._said[member][zone].after(row, number)

    def is_for_gravity(self, member: int) -> list[bool]:
        """For each zone, whether its bars are assumed to be those that gravity needs."""
        return [bool(said.bars and said.bars.for_gravity) for said in self._said[member]]

    @cached_property
    def _design_forces(self) -> Stations:
        structure, frame = self._structure, self._structure.frame
        cases = [case for case in frame.load_cases if frame.role_of(case) in _DESIGN_LOADS]
        loads = [(_DESIGN_LOADS[frame.role_of(case)], case_loading(structure, case)) for case in cases]
        return Analysis(structure).first_order(combined(structure, loads)).stations

    def _design_moments(self, member: int, zone: int) -> tuple[float, float]:
        """The greatest sagging and hogging."""
        stations, structure, (start, end) = self._design_forces, self._structure, _ZONES[zone]
        own = slice(*stations.member.searchsorted((member, member + 1)))
        shares = (stations.s[own] - structure.rigid[member, 0]) / structure.flexible_length[member]
        moments = stations.forces[own, MX][(shares > start - 1e-6) & (shares < end + 1e-6)]
        return float(moments.max(initial=0)), -float(moments.min(initial=0))

    def _with_bars(self, own: BuiltSection, row: FoundBars | None, member: int, zone: int) -> Section:
        if row is None:
            return own.section
        if row.bars:
            laid = beam_bars if self._kinds[member] == "beam" else column_bars
            return own.section.replace(bars=laid(own.section.shape, row.bars))
        if row.ratio:
            return own.section.replace(bars=spread_bars(own, row.ratio))
        if row.section is None:
            return own.section.replace(bars=gravity_bars(own, *self._design_moments(member, zone)))
        found = build_section(self._library, row.section).section
        if found.shape != own.section.shape:
            raise InputError(_("section “{name}” has another shape or size").format(name=row.section))
        return found.replace(concrete=own.section.concrete)

    def _build(self, section: Section) -> BuiltSection:
        return build_section(Library.model_construct(materials=self._library.materials, sections={"": section}), "")

    def _found(self, own: BuiltSection, member: int, zone: int) -> BuiltSection:
        said, strength = self._said[member][zone], self._strengths[self._storey[member]]
        section = _with_ties(self._with_bars(own, said.bars, member, zone), said)
        if section == own.section and said.share == 1 and strength is None:
            return own
        key = own.name, f"{section.model_dump_json()} {said.share}", strength
        if key not in self._built:
            built = self._build(section)
            if said.share < 1:
                built = self._build(section.replace(bars=_thinned(built, said.share)))
            number = 1 + sum(name == own.name for name, *_rest in self._built)
            concrete = Concrete(fck=strength) if strength else own.concrete
            self._built[key] = replace(built, name=f"{own.name}·{number}", concrete=concrete)
        return self._built[key]

    def _strengthened(self, own: BuiltSection, member: int, zone: int) -> BuiltSection:
        """The survey speaks of what exists. A section that a row names brings its own wrap, if it has one."""
        existing, row, like = self._found(own.existing, member, zone), self._said[member][zone].bars, own
        if row and row.section and row.section != own.name and (named := self._library.sections[row.section]).measure:
            if named.concrete_jacket or (own.strengthening and own.strengthening.jacket):
                raise InputError(_("a concrete jacket belongs to the member's own section, and takes no other wrap"))
            like = assessed_section(self._library, row.section)
        if like.strengthening is None:
            return existing
        if existing is like.existing:
            return like
        if (key := (existing, like.name)) not in self._wrapped:
            name = existing.name if like is own else f"{existing.name}+{like.name}"
            self._wrapped[key] = with_measure_of(like, replace(existing, name=name))
        return self._wrapped[key]

    def __call__(self, name: str, own: BuiltSection) -> FoundSections:
        member, found = self._structure.member_index[name], []
        for zone, said in enumerate(self._said[member]):
            try:
                found.append(self._strengthened(own, member, zone))
            except InputError as error:
                raise InputError(f"{name}: {error.reason}", "found_bars", said.number, "member") from error
        return FoundSections(*found)


def project_name(variant: str) -> str:
    """The section that the engineer named, for its variants as found (S1·2) and as strengthened (S1·2+3)."""
    return re.sub(r"·\d+(\+.*)?$|\+\d+$", "", variant)
