"""From a building's plans to its frame: fixed bases, a diaphragm at each floor, and the cases G, Q, S and wind."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from kesit.buildings.plans.building import WIND_CASES, PlanColumn
from kesit.buildings.plans.deck_loads import DeckLoads, Sides
from kesit.buildings.plans.deck_members import BeamMember, beam_members, joint_depths, own_factors
from kesit.buildings.plans.floor_shapes import FloorShape
from kesit.buildings.plans.framed import Floor, Framed, Part
from kesit.buildings.plans.problems import PlanError, Problem
from kesit.buildings.plans.segments import SAME_PLACE
from kesit.buildings.plans.survey import Level, Survey, too_many_members
from kesit.buildings.plans.uprights import Upright
from kesit.buildings.plans.wind import floor_wind
from kesit.core.groups import joined_groups
from kesit.core.i18n import _
from kesit.core.names import free_name
from kesit.core.progress import Progress
from kesit.frames.model import MAX_MEMBERS, Frame
from kesit.sections.section import Section

_GRAVITY = {"G": 1.4, "Q": 1.6}
_MOST_RIGID = 0.3  # Of a column's height, at each end


class _Loaded(NamedTuple):
    """What the storeys that have one level, and the same loads on it, share."""

    loads: DeckLoads
    beams: list[BeamMember]
    node_names: dict[int, str]
    free: list[int]
    joint_depths: dict[int, float]


def _outside_slabs(level: Level, nodes: list[int]) -> list[int]:
    """The nodes that no slab holds. A floor with no slabs at all is still tied, and the earthquake loads say so."""
    deck = level.deck
    if not level.panels:
        return []
    tree = shapely.STRtree([panel.area for panel in level.panels])
    held = set(
        np.array(nodes)[
            tree.query(shapely.points([deck.nodes.places[n] for n in nodes]), "dwithin", SAME_PLACE)[0]
        ].tolist()
    )
    held.update(node for panel in level.panels for each in panel.carried for node in each.support.nodes)
    held.update(deck.tops[n] for n in tree.query([each.reach for each in deck.uprights], "intersects")[0].tolist())
    body = joined_groups(len(deck.nodes.places), [(arm.i, arm.j) for arm in deck.arms])
    tied = {body[node] for node in held}
    return [node for node in nodes if body[node] not in tied]


def _loaded(survey: Survey, level: Level, above: Level | None) -> _Loaded:
    building, deck = survey.building, level.deck
    loads = DeckLoads(
        deck,
        level.panels,
        building,
        survey.sections,
        roof=above is None,
        cover=above.outline if above and building.snow else None,
    )
    nodes = deck.used_nodes()
    names = {node: f"#{number}" for number, node in enumerate(nodes, 1)}
    return _Loaded(
        loads=loads,
        beams=beam_members(building, deck, loads, survey.sections),
        node_names=names | {node: upright.name for node, upright in zip(deck.tops, deck.uprights, strict=True)},
        free=_outside_slabs(level, nodes),
        joint_depths=joint_depths(deck) if building.rigid_joints else {},
    )


class _Builder:
    """Adds storey after storey."""

    def __init__(self, name: str, survey: Survey, taken: set[str]) -> None:
        self._name, self._survey, self._taken = name, survey, taken
        self._z = survey.building.levels
        self.nodes: dict[str, tuple[float, float, float]] = {}
        self.members: dict[str, dict[str, Any]] = {}
        self.supports: dict[str, str] = {}
        self.free_nodes: list[str] = []
        self.cases: dict[str, dict[str, Any]] = {
            name: {**dict(case), "nodal": {}, "uniform": {}, "trapezoidal": []}
            for name, case in survey.building.cases.items()
        }
        self.sections: dict[Section, str] = {}
        self.parts: dict[str, Part] = {}
        self.walls: dict[str, Upright] = {}
        self.slab_sides: dict[str, Sides] = {}
        self._feet: list[tuple[str, float] | None] = [None] * len(survey.levels[0].deck.uprights)
        """For the next storey's uprights: the node, and the depth of the joint there."""

    def _section(self, upright: Upright) -> str:
        if isinstance(upright.section, str):
            return upright.section
        if upright.section not in self.sections:
            name = free_name(f"{self._name[:200]}/{upright.name[:200]}", self._taken)
            self._taken.add(name)
            self.sections[upright.section] = name
        return self.sections[upright.section]

    def _member(self, name: str, part: Part, **fields: Any) -> None:
        if name in self.members:
            text = _("The name {name} is used twice.").format(name=name)
            raise PlanError(self._name, Problem("error", text, part.plan, ((part.kind, part.name),)))
        self.members[name], self.parts[name] = fields, part

    def _uprights(self, number: int, level: Level, loaded: _Loaded, names: dict[int, str]) -> None:
        building, deck = self._survey.building, level.deck
        storey = building.storeys[number]
        for upright, top, foot in zip(deck.uprights, deck.tops, self._feet, strict=True):
            name = f"{storey.name}/{upright.name}"
            part = deck.plan.walls[upright.legs[0].drawn_as] if upright.legs else deck.plan.columns[upright.name]
            if foot is None:
                foot = f"{name}_base", 0.0
                self.nodes[foot[0]] = (*deck.nodes.places[top], self._z[number])
                self.supports[foot[0]] = "pinned" if isinstance(part, PlanColumn) and part.pinned else "fixed"
                self.free_nodes += [foot[0]] if number else []
            fields: dict[str, Any] = {"section": self._section(upright), **own_factors(part)}
            if upright.angle:
                fields["angle"] = upright.angle
            if upright.basement:
                fields["kind"] = "wall"
            if upright.legs:
                self.walls[name] = upright
                if abs(overlaps := upright.drawn_area - upright.footprint.area) > 1e-5:
                    weight = building.unit_weight * overlaps * (part.modifiers.weight if part.modifiers else 1.0)
                    for case in (each for each in self.cases.values() if each["self_weight"]):
                        case["uniform"][name] = round(weight, 6)
            elif building.rigid_joints:
                depths = building.rigid_share * foot[1], building.rigid_share * loaded.joint_depths.get(top, 0.0)
                fields["rigid_i"], fields["rigid_j"] = (min(each / 2, _MOST_RIGID * storey.height) for each in depths)
            self._member(name, Part(number, storey.plan, *upright.part), i=foot[0], j=names[top], **fields)
        self._feet = [None if foot is None else (names[foot], loaded.joint_depths.get(foot, 0.0)) for foot in deck.feet]

    def add(self, number: int, level: Level, loaded: _Loaded) -> None:
        storeys, deck = self._survey.building.storeys, level.deck
        prefix, plan = f"{storeys[number].name}/", storeys[number].plan
        names = {node: prefix + name for node, name in loaded.node_names.items()}
        self._uprights(number, level, loaded, names)
        self.nodes |= {name: (*deck.nodes.places[node], self._z[number + 1]) for node, name in names.items()}
        self.free_nodes += [names[node] for node in loaded.free]
        for name, piece, fields, sides in loaded.beams:
            part = Part(number, plan, "beams", piece.girder.name)
            self._member(prefix + name, part, i=names[piece.i], j=names[piece.j], **fields)
            self.slab_sides[prefix + name] = sides
        for count, (i, j, upright) in enumerate(deck.arms, 1):
            own = number if upright in deck.uprights else number + 1
            part, section = Part(own, storeys[own].plan, *upright.part), self._section(upright)
            self._member(f"{prefix}{upright.name}~{count}", part, i=names[i], j=names[j], section=section, kind="arm")
        self._loads(prefix, loaded, names)
        for axis, case in enumerate(WIND_CASES if self._survey.building.wind else ()):
            node = next((top for top in deck.tops if top not in loaded.free), deck.tops[0])
            self.cases[case]["nodal"][names[node]] = floor_wind(self._survey, number, axis, deck.nodes.places[node])

    def _loads(self, prefix: str, loaded: _Loaded, names: dict[int, str]) -> None:
        for case, loads in loaded.loads.cases.items():
            own_case = self.cases[case]
            own_case["uniform"] |= {prefix + loaded.beams[piece].name: w for piece, w in loads.uniform.items()}
            for piece, ramps in loads.ramps.items():
                member = prefix + loaded.beams[piece].name
                own_case["trapezoidal"] += [
                    {"member": member, "start": max(start, 0.0), "end": end, "w1": w1, "w2": w2}
                    for start, end, w1, w2 in ramps
                    if end - start > 1e-5
                ]
            for node, values in loads.nodal.items():
                force, Mx, My = values.round(9).tolist()
                own_case["nodal"][names[node]] = {"Fz": -force, "Mx": Mx, "My": My}


def frame_of(name: str, survey: Survey, section_names: set[str], progress: Progress) -> Framed:
    """The walls' sections get names that are not among `section_names`. Raises PlanError for the first error."""
    building, levels = survey.building, survey.levels
    for problem in survey.problems:
        if problem.severity == "error":
            raise PlanError(name, problem)
    if sum(len(each.deck.uprights) + len(each.deck.pieces) + len(each.deck.arms) for each in levels) > MAX_MEMBERS:
        raise PlanError(name, too_many_members())
    builder, floors, z = _Builder(name, survey, set(section_names)), [], building.levels[1:]
    shapes = {level: FloorShape(level) for level in set(levels)}
    known: dict[tuple[Level, Level | bool | None], _Loaded] = {}
    for number, (level, above) in enumerate(zip(levels, [*levels[1:], None], strict=True)):
        progress(None)
        key = level, above if building.snow else above is None
        loaded = known[key] = known.get(key) or _loaded(survey, level, above)
        builder.add(number, level, loaded)
        moved = {case: (float(loads.moved[0]), float(loads.moved[1])) for case, loads in loaded.loads.cases.items()}
        floors.append(Floor(z=z[number], level=level, shape=shapes[level], moved=moved))
    gravity = {name: _GRAVITY[case.role] for name, case in building.cases.items() if case.role in _GRAVITY}
    fields: dict[str, Any] = {
        "nodes": builder.nodes,
        "members": builder.members,
        "supports": builder.supports,
        "load_cases": builder.cases,
        "combinations": building.combinations or {"1.4G+1.6Q": gravity},
    }
    frame = Frame(
        unit_weight=building.unit_weight,
        mass_source=building.mass_source,
        origin=building.origin,
        diaphragms=tuple(z),
        floors=tuple(z),
        base=z[survey.basements - 1] if survey.enclosed else None,
        free_nodes=tuple(builder.free_nodes),
        **fields,
    )
    return Framed(
        building=building,
        frame=frame,
        sections={name: section for section, name in builder.sections.items()},
        parts=builder.parts,
        walls=builder.walls,
        slab_sides=builder.slab_sides,
        floors=floors,
        problems=survey.problems,
    )
