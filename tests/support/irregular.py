"""Seeded irregular frames, and other ways to describe the same one.

A `Structure` holds what is physically there; `project` writes it in Kesit's terms, by the manual's rules for axes.
"""

import math
from dataclasses import dataclass, field, replace
from itertools import pairwise, product

import numpy as np

import kesit

FEATURES = (
    "setback", "balconies", "corbel", "landings", "stepped", "basement", "turned", "leaning", "planted", "wall",
    "rough", "grade_beams",
)  # fmt: skip
SITE = {"SS": 1.0, "S1": 0.28, "site": "ZC"}
X, Y, Z = np.eye(3)


def _column(b, h, along_b, along_h, diameter):
    bars = {"type": "perimeter", "along_b": along_b, "along_h": along_h, "diameter": diameter, "to_centre": 45}
    ties = {"diameter": 10, "spacing": 80, "legs_along_b": along_h, "legs_along_h": along_b}
    return {"shape": {"type": "rectangle", "b": b, "h": h}, "concrete": "C", "steel": "S", "bars": [bars], "ties": ties}


def _beam(b, h, top, bottom):
    x, y = b / 2 - 45, h / 2 - 45
    rows = [
        {"type": "row", "count": count, "diameter": 16, "x1": -x, "x2": x, "y1": level, "y2": level}
        for count, level in ((top, y), (bottom, -y))
    ]
    ties = {"diameter": 10, "spacing": 100}
    return {"shape": {"type": "rectangle", "b": b, "h": h}, "concrete": "C", "steel": "S", "bars": rows, "ties": ties}


_COLUMNS = {"square": (450, 450, 3, 3, 20), "oblong": (350, 650, 3, 4, 20), "wall": (250, 1600, 2, 9, 18)}
SECTIONS = {
    **{name: _column(*sizes) for name, sizes in _COLUMNS.items()},
    **{f"{name} swapped": _column(h, b, nh, nb, size) for name, (b, h, nb, nh, size) in _COLUMNS.items()},
    "deep": _beam(300, 600, 4, 3),
    "shallow": _beam(300, 400, 4, 3),
}


@dataclass(frozen=True)
class Bar:
    """`depth` is the direction in plan of an upright's h, and None for a beam. Loads are in kN/m."""

    i: str
    j: str
    section: str
    depth: tuple | None = None
    G: float = 0.0
    Q: float = 0.0


@dataclass(frozen=True)
class Structure:
    """`weights` are dead loads at nodes. `names` gives each member's name in the structure that was first made."""

    plane: bool
    floors: list
    """Above the base, which is at z = 0."""
    features: frozenset
    nodes: dict = field(default_factory=dict)
    bars: dict = field(default_factory=dict)
    supports: dict = field(default_factory=dict)
    weights: dict = field(default_factory=dict)
    diaphragms: bool = True
    names: dict = field(default_factory=dict)
    along: tuple = ("X", "Y")
    """The directions that were X and Y at first."""
    push: str = "+X"

    def first_name(self, name):
        return self.names.get(name, name)


def irregular(seed, plane):
    """Every feature turns up in one of any three successive seeds, among others that are drawn at random."""
    random = np.random.default_rng([seed, plane])
    features = frozenset(each for n, each in enumerate(FEATURES) if n % 3 == seed % 3 or random.random() < 0.25)
    xs = np.cumsum([0, *random.uniform(3.5, 6, 3).round(1)]).tolist()
    ys = [0.0] if plane else np.cumsum([0, *random.uniform(3.5, 5.5, 1).round(1)]).tolist()
    floors = np.cumsum([random.choice([3.0, 3.6, 4.2]), 3, 3]).round(2).tolist()
    built = Structure(plane, floors, features, diaphragms=bool(seed % 2))
    levels = dict(enumerate([0.0, *floors])) | ({-1: -3.0} if "basement" in features else {})
    nodes, bars, foot = built.nodes, built.bars, min(levels)

    def present(a, level):
        return not ("setback" in features and a == 3 and level == 3)

    for (a, x), (b, y), (level, z) in product(enumerate(xs), enumerate(ys), sorted(levels.items())):
        if not present(a, level):
            continue
        name = f"n{a}{b}{level}"
        nodes[name] = np.array([x, y, z])
        if level == foot:
            built.supports[name] = "fixed"
            continue
        section = "wall" if "wall" in features and (a, b) == (1, 0) else "oblong" if a % 2 else "square"
        turned = "turned" in features and a == 3 and level > 1
        bars[f"C{a}{b}{level}"] = Bar(f"n{a}{b}{level - 1}", name, section, tuple(Y if turned else X), G=5)
        if a:
            bars[f"X{a}{b}{level}"] = Bar(f"n{a - 1}{b}{level}", name, "deep", G=22, Q=7)
        if b:
            bars[f"Y{a}{b}{level}"] = Bar(f"n{a}{b - 1}{level}", name, "shallow", G=12, Q=4)
        if level == 0:
            built.supports[name] = "ux uy"
    _add_features(built, foot, len(ys), random)
    return built


def _cut(built, name, share, node, upper_name):
    bar = built.bars[name]
    built.nodes[node] = built.nodes[bar.i] + share * (built.nodes[bar.j] - built.nodes[bar.i])
    built.bars[name], built.bars[upper_name] = replace(bar, j=node), replace(bar, i=node)


def _add_features(built, foot, lines, random):
    nodes, bars, features = built.nodes, built.bars, built.features
    for b in range(lines):
        if "stepped" in features and not foot:
            nodes[f"n3{b}0"] = nodes[f"n3{b}0"] + 0.55 * built.floors[0] * Z
        if "leaning" in features:
            nodes[f"n0{b}{foot}"] = nodes[f"n0{b}{foot}"] - (0.5, 0.0 if built.plane else 0.2, 0)
        if "grade_beams" in features:
            bars[f"F{b}"] = Bar(f"n1{b}{foot}", f"n2{b}{foot}", "shallow", G=10)
    if "balconies" in features:
        for level in (1, 2):
            for b in range(lines):
                nodes[f"k{b}{level}"] = nodes[f"n0{b}{level}"] - 1.4 * X
                bars[f"K{b}{level}"] = Bar(f"n0{b}{level}", f"k{b}{level}", "shallow", G=10, Q=8)
            if lines > 1:
                bars[f"E{level}"] = Bar(f"k0{level}", f"k1{level}", "shallow", G=6)
    if "landings" in features:
        for a in (2, 3):
            _cut(built, f"C{a}02", 0.5, f"l{a}", f"C{a}02 over the landing")
        bars["L"] = Bar("l2", "l3", "shallow", G=14, Q=7)
    if "corbel" in features:
        _cut(built, "C001", 0.7, "c", "C001 over the corbel")
        nodes["c tip"], built.weights["c tip"] = nodes["c"] - 0.6 * X, 90
        bars["corbel"] = Bar("c", "c tip", "deep")
    if "planted" in features:
        for level in (2, 3):
            _cut(built, f"X10{level}", 0.5, f"p{level}", f"X10{level} past the column")
        bars["P"] = Bar("p2", "p3", "square", tuple(X), G=5)
    if "rough" in features:
        for name in nodes:
            nodes[name] = nodes[name] + random.uniform(-0.004, 0.004, 3) * (1, not built.plane, 1)


def _angle(built, bar):
    """In plan for a member within 5° of vertical. In any other, about its axis from the upward direction."""
    if bar.depth is None:
        return 0.0
    s = built.nodes[bar.j] - built.nodes[bar.i]
    s, depth = s / np.linalg.norm(s), np.array(bar.depth)
    if math.hypot(*s[:2]) < math.sin(math.radians(5)):
        return round(math.degrees(math.atan2(depth[1], depth[0])), 9)
    up = Z - s * s[2]
    return round(math.degrees(math.atan2(np.cross(up, depth) @ s, up @ depth)), 9)


def frame_of(built):
    members = {
        name: {"i": bar.i, "j": bar.j, "section": bar.section, "angle": _angle(built, bar)}
        for name, bar in built.bars.items()
    }
    dead, live = ({name: w for name, bar in built.bars.items() if (w := getattr(bar, case))} for case in "GQ")
    return {
        "plane": built.plane,
        "nodes": {name: place.tolist() for name, place in built.nodes.items()},
        "members": members,
        "supports": built.supports,
        "diaphragms": built.floors if built.diaphragms else [],
        "load_cases": {
            "G": {"uniform": dead, "nodal": {name: {"Fz": -weight} for name, weight in built.weights.items()}},
            "Q": {"uniform": live},
        },
    }


def project(built, earthquake=None, **design):
    calculations = {
        "earthquake": {"type": "earthquake_tbdy2018", **SITE, "R": 8, "D": 3, "SS_frequent": 0.4, "S1_frequent": 0.11},
        "modes": {"type": "modal_analysis", "modes": 3},
        "design": {"type": "column_design", **design},
    }
    calculations["earthquake"] |= earthquake or {}
    for first, axis in zip("X" if built.plane else "XY", built.along, strict=False):
        combination = {"G": 1, "Q": 1, f"E{axis}": 1}
        calculations[f"slenderness {first}"] = {"type": "slenderness", "direction": axis, "combination": combination}
    if built.plane:
        calculations["pushover"] = {"type": "pushover", "direction": built.push, "hazard_2018": SITE, "up_to": 200}
    return kesit.Project(
        materials={"C": {"type": "concrete", "fck": 30}, "S": {"type": "steel", "fyk": 420}},
        sections=SECTIONS,
        frames={"F": frame_of(built)},
        calculations={name: {"frame": "F", **each} for name, each in calculations.items()},
    )


def _moved(built, matrix):
    bars = {name: replace(bar, depth=bar.depth and tuple(matrix @ bar.depth)) for name, bar in built.bars.items()}
    return replace(built, nodes={name: matrix @ place for name, place in built.nodes.items()}, bars=bars)


def _copy(built):
    return replace(built, nodes=dict(built.nodes), bars=dict(built.bars))


def turned(built, _random):
    """By 90° in plan. Not for a plane frame."""
    return replace(_moved(built, np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1.0]])), along=built.along[::-1])


def mirrored(built, _random):
    return replace(_moved(built, np.diag([-1.0, 1, 1])), push="-X")


def renamed(built, random):
    """And put in another order."""
    nodes = {name: f"N{n}" for n, name in enumerate(random.permutation(list(built.nodes)).tolist())}
    names = {f"M{n}": name for n, name in enumerate(random.permutation(list(built.bars)).tolist())}
    bars = {new: built.bars[old] for new, old in names.items()}
    return replace(
        built,
        nodes={new: built.nodes[old] for old, new in nodes.items()},
        bars={name: replace(bar, i=nodes[bar.i], j=nodes[bar.j]) for name, bar in bars.items()},
        supports={nodes[name]: support for name, support in built.supports.items()},
        weights={nodes[name]: weight for name, weight in built.weights.items()},
        names=names,
    )


def reversed_members(built, random):
    bars = {name: replace(bar, i=bar.j, j=bar.i) if random.random() < 0.6 else bar for name, bar in built.bars.items()}
    return replace(built, bars=bars)


def split(built, random):
    """Most members in two or three. The first part keeps the name."""
    built = _copy(built)
    for name in [name for name in built.bars if random.random() < 0.7]:
        shares = [1.0, *sorted(random.choice([0.25, 0.5, 0.75], random.integers(1, 3), replace=False), reverse=True)]
        for n, (whole, share) in enumerate(pairwise(shares)):
            _cut(built, name, share / whole, f"{name} node {n}", f"{name} part {n}")
    return built


def swapped(built, random):
    """Some columns with b and h swapped, and turned by 90°."""
    chosen = {name[:4] for name, bar in built.bars.items() if bar.depth and random.random() < 0.5}
    bars = {
        name: replace(bar, section=f"{bar.section} swapped", depth=tuple(np.cross(Z, bar.depth)))
        for name, bar in built.bars.items()
        if name[:4] in chosen
    }
    return replace(built, bars=built.bars | bars)


def with_stubs(built, _random):
    """Weightless ones: outwards from a joint, from half-way up a column, up from the roof and down from a beam."""
    built = _copy(built)
    _cut(built, "C102", 0.5, "on a column", "C102 over the stub")
    _cut(built, "X202", 0.5, "on a beam", "X202 past the stub")
    stubs = {"n301": 1.5 * X, "on a column": 0.8 * X, "n003": 1.1 * Z, "on a beam": -0.7 * Z}
    for root, reach in stubs.items():
        built.nodes[f"tip of {root}"] = built.nodes[root] + reach
        built.bars[f"stub at {root}"] = Bar(root, f"tip of {root}", "deep")
    return built


REDESCRIPTIONS = (turned, mirrored, renamed, reversed_members, split, swapped, with_stubs)
