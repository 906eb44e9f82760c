"""Regular frames from storeys and bays. `frame` counts from zero (node 2-0, column C2-0, beam B2-0)."""

import math
from collections.abc import Iterable, Mapping
from itertools import accumulate, product
from typing import Annotated, Any, ClassVar, NamedTuple

from pydantic import Field

from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.names import letters
from kesit.core.schema import About, Count, Flag, Input, Name, NonNegative, Positive
from kesit.frames.edits import with_members, with_nodes
from kesit.frames.model import MAX_MEMBERS, Frame

_Lengths = Annotated[tuple[Positive, ...], Field(min_length=1, max_length=1000)]
_LENGTHS_TIP = N_("One length for each, with spaces between them.")
_SECTION_TIP = N_("One of the project's sections.")


class _Post(NamedTuple):
    x: float
    y: float
    angle: float = 0.0


class _Beam(NamedTuple):
    """`width` is that of the slab which it carries, as a mean over its length."""

    prefix: str
    i: str
    j: str
    width: float = 0.0


def _places(lengths: Iterable[float]) -> list[float]:
    return [round(place, 9) for place in accumulate(lengths, initial=0.0)]


class Generator(Input):
    """A frame with fixed bases, the cases G and Q on all beams, and the combination 1.4G+1.6Q."""

    label: ClassVar[str]
    plane: ClassVar[bool] = False
    storeys: Annotated[_Lengths, About(N_("Storey heights, from the ground up"), "h", "m", _LENGTHS_TIP)]
    column: Annotated[Name, About(N_("Columns"), tip=_SECTION_TIP, refers="section")]
    beam: Annotated[Name, About(N_("Beams"), tip=_SECTION_TIP, refers="section")]
    g: Annotated[NonNegative, About(N_("Dead load on beams"), "g", "kN/m", N_("On every beam."))] = 0.0
    q: Annotated[NonNegative, About(N_("Live load on beams"), "q", "kN/m", N_("On every beam."))] = 0.0
    self_weight: Annotated[Flag, About(N_("Self-weight"), tip=N_("Add the members' own weight to case G."))] = True
    diaphragms: Annotated[Flag, About(N_("Rigid diaphragms"), tip=N_("Each floor moves as one body in plan."))] = True

    def _plan(self) -> tuple[Mapping[str, _Post], list[_Beam]]:
        raise NotImplementedError

    def _slab_loads(self) -> tuple[float, float]:
        return 0.0, 0.0

    def _check_size(self, members_per_storey: int) -> None:
        if members_per_storey * len(self.storeys) > MAX_MEMBERS:
            raise InputError(_("a frame may have at most {limit} members").format(limit=MAX_MEMBERS), "storeys")

    def frame(self) -> Frame:
        (posts, beams), levels, (slab_g, slab_q) = self._plan(), _places(self.storeys), self._slab_loads()
        nodes = {f"{n}-{line}": (post.x, post.y, z) for n, z in enumerate(levels) for line, post in posts.items()}
        members: dict[str, dict[str, Any]] = {}
        dead, live = {}, {}
        for n in range(1, len(levels)):
            for line, post in posts.items():
                ends = {"i": f"{n - 1}-{line}", "j": f"{n}-{line}"}
                members[f"C{n}-{line}"] = {**ends, "section": self.column, "angle": post.angle}
            for prefix, i, j, width in beams:
                name = f"{prefix}{n}-{i}"
                members[name] = {"i": f"{n}-{i}", "j": f"{n}-{j}", "section": self.beam}
                dead[name], live[name] = round(self.g + slab_g * width, 6), round(self.q + slab_q * width, 6)
        cases = {
            "G": {"role": "G", "self_weight": self.self_weight, "uniform": {k: w for k, w in dead.items() if w}},
            "Q": {"role": "Q", "uniform": {k: w for k, w in live.items() if w}},
        }
        fields: dict[str, Any] = {
            "nodes": nodes,
            "supports": {f"0-{line}": "fixed" for line in posts},
            "members": members,
            "load_cases": cases,
            "combinations": {"1.4G+1.6Q": {"G": 1.4, "Q": 1.6}},
        }
        return Frame(plane=self.plane, diaphragms=tuple(levels[1:]) if self.diaphragms else (), **fields)

    def _crossing(self, line: str) -> str:
        """The axes on which a line of columns stands, such as B2."""
        along, *across = map(int, line.split("-"))
        return letters(along) + "".join(str(each + 1) for each in across)

    def named_frame(self) -> Frame:
        """Named as drawings are: column S201, beam K201, and node B3-2 where axes B and 3 cross on floor 2."""
        frame, (posts, beams) = self.frame(), self._plan()
        floors = range(len(self.storeys) + 1)
        digits = max(2, len(str(max(len(posts), len(beams)))))
        beams.sort(key=lambda beam: beam.prefix)
        members: dict[str, str] = {}
        for n in floors[1:]:
            members |= {f"C{n}-{line}": f"S{n}{k:0{digits}}" for k, line in enumerate(posts, 1)}
            members |= {f"{beam.prefix}{n}-{beam.i}": f"K{n}{k:0{digits}}" for k, beam in enumerate(beams, 1)}
        nodes = {f"{n}-{line}": f"{self._crossing(line)}-{n}" for n in floors for line in posts}
        frame = with_members(frame, {new: frame.members[old] for old, new in members.items()}, members)
        return with_nodes(frame, {new: frame.nodes[old] for old, new in nodes.items()}, nodes)


class PlaneFrame(Generator):
    label: ClassVar[str] = N_("Plane frame")
    plane: ClassVar[bool] = True
    first_values: ClassVar = {"storeys": (4, 3, 3, 3), "bays": (6, 6), "g": 25, "q": 10}
    bays: Annotated[_Lengths, About(N_("Bays"), "L", "m", _LENGTHS_TIP)]

    def _plan(self) -> tuple[Mapping[str, _Post], list[_Beam]]:
        self._check_size(2 * len(self.bays) + 1)
        posts = {str(line): _Post(x, 0.0) for line, x in enumerate(_places(self.bays))}
        return posts, [_Beam("B", str(line), str(line + 1)) for line in range(len(self.bays))]


def _slab_width(span: float, across: Iterable[float]) -> float:
    """The area within 45° lines from the corners of the panels beside a beam, over its span."""
    return sum((short := min(span, other)) / 2 * (1 - short / (2 * span)) for other in across)


_SLAB_TIP = N_("Shared between the beams by 45° lines, and spread evenly along each.")


class RectangularBuilding(Generator):
    label: ClassVar[str] = N_("Rectangular building")
    first_values: ClassVar = {"storeys": (4, 3, 3), "bays_x": (5, 5, 5), "bays_y": (4, 4), "slab_g": 6, "slab_q": 2}
    bays_x: Annotated[_Lengths, About(N_("Bays along X"), "Lx", "m", _LENGTHS_TIP)]
    bays_y: Annotated[_Lengths, About(N_("Bays along Y"), "Ly", "m", _LENGTHS_TIP)]
    slab_g: Annotated[NonNegative, About(N_("Dead load on slabs"), "gs", "kN/m²", _SLAB_TIP)] = 0.0
    slab_q: Annotated[NonNegative, About(N_("Live load on slabs"), "qs", "kN/m²", _SLAB_TIP)] = 0.0

    def _slab_loads(self) -> tuple[float, float]:
        return self.slab_g, self.slab_q

    def _plan(self) -> tuple[Mapping[str, _Post], list[_Beam]]:
        along, across = self.bays_x, self.bays_y
        self._check_size(3 * len(along) * len(across) + 2 * (len(along) + len(across)) + 1)
        posts, beams = {}, []
        for (b, y), (a, x) in product(enumerate(_places(across)), enumerate(_places(along))):
            posts[line := f"{a}-{b}"] = _Post(x, y)
            if a < len(along):
                beams.append(_Beam("BX", line, f"{a + 1}-{b}", _slab_width(along[a], across[max(b - 1, 0) : b + 1])))
            if b < len(across):
                beams.append(_Beam("BY", line, f"{a}-{b + 1}", _slab_width(across[b], along[max(a - 1, 0) : a + 1])))
        return posts, beams


class RadialBuilding(Generator):
    """Node 1-2-0 is on floor 1, the third circle and the line along X. BR are the radial beams, BC the ring beams."""

    label: ClassVar[str] = N_("Radial building")
    first_values: ClassVar = {"storeys": (4,), "radii": (5, 10, 15), "lines": 16, "g": 20, "q": 8}
    radii: Annotated[_Lengths, About(N_("Radii of the circles"), "r", "m", _LENGTHS_TIP)]
    lines: Annotated[
        Count, Field(ge=3), About(N_("Radial lines"), "n", "", N_("Evenly spaced, with the first along X."))
    ]
    radial_columns: Annotated[
        Flag, About(N_("Columns' h along the radius"), tip=N_("Otherwise h lies along the circle."))
    ] = True

    def _plan(self) -> tuple[Mapping[str, _Post], list[_Beam]]:
        radii = sorted(set(self.radii))
        self._check_size((3 * len(radii) - 1) * self.lines)
        posts, beams = {}, []
        for (circle, radius), spoke in product(enumerate(radii), range(self.lines)):
            angle, line = 360 * spoke / self.lines, f"{circle}-{spoke}"
            x, y = (round(radius * part(math.radians(angle)), 9) + 0.0 for part in (math.cos, math.sin))
            posts[line] = _Post(x, y, angle + 90 * (not self.radial_columns))
            beams.append(_Beam("BC", line, f"{circle}-{(spoke + 1) % self.lines}"))
            if circle + 1 < len(radii):
                beams.append(_Beam("BR", line, f"{circle + 1}-{spoke}"))
        return posts, beams


GENERATORS: tuple[type[Generator], ...] = (PlaneFrame, RectangularBuilding, RadialBuilding)
