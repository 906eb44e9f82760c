"""The changes to a building or a frame that a cure is made of."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from kesit.buildings.plans.building import Building, PartKind, Plan
from kesit.buildings.plans.printed_names import PrintedNames
from kesit.buildings.plans.storey_edits import storeys_text
from kesit.buildings.plans.typed_sizes import LETTERS, is_from_a_size, size_text
from kesit.codes.ductile_columns import LEAST_FYK
from kesit.codes.tbdy2018.columns import EDITION
from kesit.core.i18n import _
from kesit.core.names import free_name, some_names
from kesit.core.numbers import show
from kesit.design.building.settings import DesignSettings
from kesit.design.building.whole import WholeDesign
from kesit.materials.catalogue import standard_material
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import Library, frame_sections
from kesit.sections.section import Section
from kesit.sections.shapes import SHAPE_LABELS, Circle, Rectangle, Shape, overall_size

_USUAL_STEEL = "B420C"


class Scheme(NamedTuple):
    """A project, and the settings of one design in it."""

    library: Library
    settings: DesignSettings

    @property
    def building(self) -> Building | None:
        return self.library.buildings.get(self.settings.frame)

    def with_library(self, **changes: object) -> "Scheme":
        return self._replace(library=self.library.model_copy(update=changes))

    def with_building(self, building: Building) -> "Scheme":
        return self.with_library(buildings={**self.library.buildings, self.settings.frame: building})


class Target(NamedTuple):
    """What one edit reaches: a part of a plan, in every storey that has the plan; or some bars of a bare frame."""

    kind: PartKind
    names: tuple[str, ...]
    plan: str = ""

    def text(self, building: Building | None) -> str:
        if building is None:
            return self.names[0]
        storeys = [number for number, storey in enumerate(building.storeys) if storey.plan == self.plan]
        printed = PrintedNames(building)
        names = "+".join(printed.in_plan(self.plan, name) for name in self.names)
        return f"{names} ({storeys_text(building, storeys)})"


def target_of(design: WholeDesign, bars: Iterable[str]) -> Target:
    """Of the column, wall or beam that these members of the frame make up."""
    bars, anatomy = tuple(bars), design.forces.anatomy
    if framed := design.forces.analyses.building:
        part, wall = framed.parts[bars[0]], framed.walls.get(bars[0])
        names = [leg.name for leg in wall.legs] if wall else [framed.parts[bar].name for bar in bars]
        return Target(part.kind, tuple(dict.fromkeys(names)), part.plan)
    upright = anatomy.connections.standing[anatomy.structure.member_index[bars[0]]]
    return Target("columns" if upright else "beams", bars)


def printed_names(design: WholeDesign) -> Callable[[str], str]:
    """As drawings print them: S101 for 1/S1, and S101/J for the joint on it."""
    framed = design.forces.analyses.building
    printed = PrintedNames(framed.building) if framed else str

    def of_member(name: str) -> str:
        joint = design.joints.get(name)
        return printed(joint.column) + name.removeprefix(joint.column) if joint else printed(name)

    return of_member


def shape_text(shape: Shape) -> str:
    if isinstance(shape, Circle):
        return f"D{show(shape.diameter)}"
    size = " × ".join(map(show, overall_size(shape)))
    return size if isinstance(shape, Rectangle) else f"{_(SHAPE_LABELS[type(shape)])} {size}"


def _with_section(scheme: Scheme, section: Section, kind: PartKind, like: str) -> tuple[Scheme, str]:
    """One that the project has, or a new one."""
    sections, shape = scheme.library.sections, section.shape
    wanted = f"{LETTERS[kind]} {size_text(shape)}" if isinstance(shape, Rectangle | Circle) else like
    name = free_name(wanted, {name for name, each in sections.items() if each != section})
    return scheme.with_library(sections={**sections, name: section}), name


def _edited(
    scheme: Scheme, target: Target, edit: Callable[[Scheme, Any], tuple[Scheme, Mapping[str, object]]]
) -> Scheme:
    """`edit` gives the fields to change in each part or bar."""
    building, name = scheme.building, scheme.settings.frame
    holder = building.plans[target.plan] if building else scheme.library.frames[name]
    key = target.kind if building else "members"
    parts = dict(getattr(holder, key))
    for part in target.names:
        scheme, fields = edit(scheme, parts[part])
        parts[part] = parts[part].replace(**fields)
    edited = holder.model_copy(update={key: parts})
    if building:
        return scheme.with_building(building.model_copy(update={"plans": {**building.plans, target.plan: edited}}))
    return scheme.with_library(frames={**scheme.library.frames, name: edited})


@dataclass(frozen=True)
class Resize:
    """The new section has no bars, and those that were given for `members` go too."""

    target: Target
    shape: Shape
    members: frozenset[str] = frozenset()

    def text(self, building: Building | None) -> str:
        return _("{name} at {size} mm").format(name=self.target.text(building), size=shape_text(self.shape))

    def applied(self, scheme: Scheme) -> Scheme:
        def resized(scheme: Scheme, part: Any) -> tuple[Scheme, Mapping[str, object]]:
            old = part.section
            like = scheme.library.sections[old]
            section = Section(shape=self.shape, concrete=like.concrete, steel=like.steel)
            scheme, name = _with_section(scheme, section, self.target.kind, old)
            return scheme, {"section": name}

        return _edited(scheme._replace(settings=scheme.settings.released(self.members)), self.target, resized)


@dataclass(frozen=True)
class Thicken:
    """A plan's legs that are thinner."""

    target: Target
    thickness: float
    members: frozenset[str] = frozenset()

    def text(self, building: Building | None) -> str:
        return _("{name} {thickness} mm thick").format(name=self.target.text(building), thickness=show(self.thickness))

    def applied(self, scheme: Scheme) -> Scheme:
        def thickened(scheme: Scheme, wall: Any) -> tuple[Scheme, Mapping[str, object]]:
            return scheme, {"thickness": max(wall.thickness, self.thickness)}

        return _edited(scheme._replace(settings=scheme.settings.released(self.members)), self.target, thickened)


@dataclass(frozen=True)
class Centre:
    """A plan's column, on the axes of its beams."""

    target: Target

    def text(self, building: Building | None) -> str:
        return _("{name} centred on its beams").format(name=self.target.text(building))

    def applied(self, scheme: Scheme) -> Scheme:
        return _edited(scheme, self.target, lambda scheme, _column: (scheme, {"offset": (0.0, 0.0)}))


@dataclass(frozen=True)
class Release:
    members: frozenset[str]

    def text(self, _building: Building | None) -> str:
        return _("proposed bars for {names}").format(names=some_names(sorted(self.members)))

    def applied(self, scheme: Scheme) -> Scheme:
        return scheme._replace(settings=scheme.settings.released(self.members))


def _with_material(scheme: Scheme, wanted: str, material: Concrete | Steel, replaced: set[str]) -> Scheme:
    """In every member that has one of the `replaced` materials. Sections are copied, since others may use them."""
    library, frame, kind = scheme.library, scheme.settings.frame, material.type
    name = free_name(wanted, {key for key, each in library.materials.items() if each != material})

    def exchanged(part: Any) -> Any:
        return part.replace(**{kind: name}) if getattr(part, kind, None) in replaced else part

    sections, renamed = dict(library.sections), {}
    for old in frame_sections(library, frame):
        section = exchanged(sections[old]).replace(ties=exchanged(sections[old].ties))
        if section != sections[old]:
            wanted = old if is_from_a_size(old, section) else f"{old[:480]} {name}"
            renamed[old] = free_name(wanted, {key for key, each in sections.items() if each != section})
            sections[renamed[old]] = section

    def changed(parts: Mapping[str, Any]) -> dict[str, Any]:
        return {key: part.replace(section=renamed.get(part.section, part.section)) for key, part in parts.items()}

    def changed_plan(plan: Plan) -> Plan:
        walls = {key: exchanged(wall) for key, wall in plan.walls.items()}
        return plan.replace(columns=changed(plan.columns), beams=changed(plan.beams), walls=walls)

    scheme = scheme.with_library(materials={**library.materials, name: material}, sections=sections)
    if building := scheme.building:
        plans = {key: changed_plan(plan) for key, plan in building.plans_in_use().items()}
        return scheme.with_building(building.replace(plans={**building.plans, **plans}))
    own = library.frames[frame]
    return scheme.with_library(frames={**library.frames, frame: own.replace(members=changed(own.members))})


@dataclass(frozen=True)
class Stronger:
    """For every member that has a weaker concrete, since a building is cast in one."""

    fck: float

    def text(self, _building: Building | None) -> str:
        return _("C{fck} throughout").format(fck=show(self.fck))

    def applied(self, scheme: Scheme) -> Scheme:
        materials = scheme.library.materials.items()
        weaker = {key for key, each in materials if isinstance(each, Concrete) and each.fck < self.fck}
        return _with_material(scheme, f"C{self.fck:g}", Concrete(fck=self.fck), weaker)


def _is_allowed(steel: Steel) -> bool:
    """By TBDY 7.2.5.3."""
    hardening = (steel.fsu or steel.fyk) / steel.fyk
    return LEAST_FYK <= steel.fyk <= EDITION.greatest_fyk and hardening <= (EDITION.greatest_hardening or hardening)


@dataclass(frozen=True)
class AllowedSteel:
    """For every member whose steel the code bars, as it does the Grade 60 that other programs start with."""

    def text(self, _building: Building | None) -> str:
        return _("{steel} throughout").format(steel=_USUAL_STEEL)

    def applied(self, scheme: Scheme) -> Scheme:
        materials = scheme.library.materials.items()
        barred = {key for key, each in materials if isinstance(each, Steel) and not _is_allowed(each)}
        return _with_material(scheme, _USUAL_STEEL, standard_material(_USUAL_STEEL), barred)


Change = Resize | Thicken | Centre | Release | Stronger | AllowedSteel


def applied(scheme: Scheme, changes: Iterable[Change]) -> Scheme:
    for change in changes:
        scheme = change.applied(scheme)
    return scheme


def covering(shape: Shape, other: Shape, *, turned: bool = False) -> Shape:
    """A rectangle or a circle, grown until it is as large as another of its kind. Any other shape stays."""
    if isinstance(shape, Rectangle) and isinstance(other, Rectangle):
        b, h = (other.h, other.b) if turned else (other.b, other.h)
        return Rectangle(b=max(shape.b, b), h=max(shape.h, h))
    if isinstance(shape, Circle) and isinstance(other, Circle):
        return Circle(diameter=max(shape.diameter, other.diameter))
    return shape


def merged(changes: Iterable[Change], *, later_wins: bool = False) -> list[Change]:
    """One for each thing that is changed. Of two sizes, that which covers both."""
    found: dict[object, Change] = {}
    for change in changes:
        key: tuple[type, Target | None] = type(change), getattr(change, "target", None)
        before = found.get(key)
        if isinstance(change, Resize) and isinstance(before, Resize) and not later_wins:
            change = replace(change, shape=covering(change.shape, before.shape))
        elif isinstance(change, Thicken) and isinstance(before, Thicken):
            change = replace(change, thickness=max(change.thickness, before.thickness))
        elif isinstance(change, Release) and isinstance(before, Release):
            change = Release(change.members | before.members)
        elif isinstance(change, Stronger) and isinstance(before, Stronger):
            change = Stronger(max(change.fck, before.fck))
        found[key] = change
    return list(found.values())
