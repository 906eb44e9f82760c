"""A Kesit frame rebuilt in OpenSeesPy from its inputs alone, and seeded random frames to compare the two on."""

import math
from itertools import pairwise

import numpy as np

from kesit import Concrete, Project, Rectangle, Section
from kesit.frames.model import FREEDOMS, Frame, held_freedoms

E = 30e6  # kN/m²
SIZES = {"300x500": (0.3, 0.5), "400x400": (0.4, 0.4), "250x600": (0.25, 0.6), "500x700": (0.5, 0.7)}
SECTIONS = {name: Section(shape=Rectangle(b=1e3 * b, h=1e3 * h), concrete="C") for name, (b, h) in SIZES.items()}
MATERIALS = {"C": Concrete(fck=25, Ec=E / 1e3)}


def project_of(frame, **calculations):
    return Project(materials=MATERIALS, sections=SECTIONS, frames={"F": frame}, calculations=calculations)


def random_frame(seed, plane):
    """Uneven storeys and bays, skew lines, turned columns, hinges, rigid ends, and every kind of load in case L."""
    rng = np.random.default_rng(seed)
    counts = rng.integers(2, 4), 1 if plane else rng.integers(2, 4)
    plan = {
        (a, b): (5.0 * a + rng.uniform(-1, 1), 0.0 if plane else 4.5 * b + rng.uniform(-1, 1))
        for a in range(counts[0])
        for b in range(counts[1])
    }
    levels = np.concatenate(([0], rng.uniform(2.8, 4.5, rng.integers(1, 4)).cumsum())).tolist()
    nodes = {f"{n}-{a}-{b}": (*xy, z) for n, z in enumerate(levels) for (a, b), xy in plan.items()}
    members = {}

    def add(i, j, **more):
        i, j = (j, i) if rng.random() < 0.3 else (i, j)
        common = {"section": str(rng.choice(list(SIZES))), "stiffness_factor": rng.uniform(0.35, 1)}
        rigid = {"rigid_i": rng.uniform(0.1, 0.3), "rigid_j": rng.uniform(0.1, 0.3)} if rng.random() < 0.3 else {}
        members[f"M{len(members)}"] = {"i": i, "j": j, **common, **rigid, **more}

    for n in range(1, len(levels)):
        for a, b in plan:
            add(f"{n - 1}-{a}-{b}", f"{n}-{a}-{b}", angle=90.0 * rng.integers(2) if plane else rng.uniform(0, 180))
            for other in ((a + 1, b), (a, b + 1)):
                if other in plan:
                    releases = [[], [], [], ["i"], ["j"], ["i", "j"], ["j_Mx"]][rng.integers(7)]
                    add(f"{n}-{a}-{b}", f"{n}-{other[0]}-{other[1]}", releases=releases)
    add("0-0-0", "1-1-0", releases=["i", "j"])
    free = [name for name in nodes if not name.startswith("0")]
    keys = ("Fx", "My") if plane else ("Fx", "Fy", "Mx", "My", "Mz")
    directions = ["down", "X"] if plane else ["down", "X", "Y"]
    case = {
        "self_weight": True,
        "nodal": {name: {"Fz": rng.uniform(-900, -300), **{k: rng.uniform(-10, 30) for k in keys}} for name in free},
        "uniform": {name: rng.uniform(5, 30) for name in members if rng.random() < 0.5},
        "trapezoidal": [
            {"member": name, "w1": 4.0, "w2": 25.0, "start": 0.05, "end": 2.0, "direction": str(rng.choice(directions))}
            for name in members
            if rng.random() < 0.3
        ],
        "point": [
            {"member": name, "P": 30.0, "at": rng.uniform(0.5, 2.2), "direction": str(rng.choice(directions))}
            for name in members
            if rng.random() < 0.3
        ],
    }
    return Frame(
        plane=plane,
        shear_deformation=bool(seed % 3),
        diaphragms=levels[1:] if seed % 2 else (),
        nodes=nodes,
        supports={name: "pinned" if name == "0-1-0" else "fixed" for name in nodes if name not in free},
        members=members,
        load_cases={"L": case},
        masses={name: rng.uniform(5, 30) for name in free},
    )


def _torsion(b, h):
    """Roark's formula, which is not the series that Kesit sums."""
    thin, wide = sorted((b, h))
    return wide * thin**3 * (1 / 3 - 0.21 * thin / wide * (1 - thin**4 / (12 * wide**4)))


class OpenSeesFrame:
    """Always in space. Members are cut into pieces and their loads lumped at Gauss points that are nodes."""

    def __init__(self, ops, frame, pieces, second_order):
        self.ops, self.frame, self._transform = ops, frame, "PDelta" if second_order else "Linear"
        self._tags = iter(range(1, 10**6))
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        self.nodes = {
            name: self._node(xyz, held_freedoms(frame.supports.get(name, ""))) for name, xyz in frame.nodes.items()
        }
        self.faces = {name: self._member(name, member, pieces) for name, member in frame.members.items()}
        for name, load in frame.load_cases["L"].nodal.items():
            ops.load(self.nodes[name], *vars(load).values())
        for name, mass in frame.masses.items():
            ops.mass(self.nodes[name], mass, mass, 0, 0, 0, 0)
        for z in frame.diaphragms:
            floor = [self.nodes[name] for name, xyz in frame.nodes.items() if xyz[2] == z]
            if frame.plane:
                for node in floor[1:]:
                    ops.equalDOF(floor[0], node, 1)
            else:
                ops.rigidDiaphragm(3, self._node((1.0, 2.0, z), ("uz", "rx", "ry")), *floor)
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system("UmfPack")
        ops.test("NormDispIncr", 1e-9, 60)
        ops.algorithm("Newton" if second_order else "Linear")
        ops.integrator("LoadControl", 1)
        ops.analysis("Static")

    def _node(self, xyz, held=()):
        tag, held = next(self._tags), {*held, *(("uy", "rx", "rz") if self.frame.plane else ())}
        self.ops.node(tag, *map(float, xyz))
        if held:
            self.ops.fix(tag, *(int(freedom in held) for freedom in FREEDOMS))
        return tag

    def _loads(self, name, member, length):
        """Pairs of a place and a force."""
        case, (b, h) = self.frame.load_cases["L"], SIZES[member.section]
        units = {"down": np.array([0, 0, -1.0]), "X": np.eye(3)[0], "Y": np.eye(3)[1]}
        w = case.uniform.get(name, 0) + 25 * b * h * case.self_weight
        spread = [(t.start, t.end, t.w1, t.w2, t.direction) for t in case.trapezoidal if t.member == name]
        points = [(p.at, p.P * units[p.direction]) for p in case.point if p.member == name]
        for start, end, w1, w2, direction in [*([(0, length, w, w, "down")] if w else []), *spread]:
            faces = [s for s in (member.rigid_i, length - member.rigid_j) if start < s < end]
            for low, high in pairwise([start, *faces, end]):
                for x, weight in zip(*np.polynomial.legendre.leggauss(3), strict=True):
                    s = (low + high + x * (high - low)) / 2
                    points.append(
                        (s, np.interp(s, (start, end), (w1, w2)) * weight * (high - low) / 2 * units[direction])
                    )
        return points

    def _member(self, name, member, pieces):
        """Returns the elements at the two faces, and the local axes."""
        ops, (b, h) = self.ops, SIZES[member.section]
        start, end = np.array(self.frame.nodes[member.i]), np.array(self.frame.nodes[member.j])
        length = math.dist(start, end)
        s, angle = (end - start) / length, math.radians(member.angle)
        if abs(s[2]) > 0.999999:
            depth = np.array([math.cos(angle), math.sin(angle), 0])
        else:
            depth = np.cross(np.cross(s, (0, 0, 1)), s)
        transform = next(self._tags)
        ops.geomTransf(self._transform, transform, *np.cross(s, depth).tolist())  # Local y lies along h.
        first, last = member.rigid_i, length - member.rigid_j
        loads = self._loads(name, member, length)
        places = sorted({0.0, length, first, last, *(at for at, _force in loads)})
        for extra in np.linspace(first, last, pieces + 1):
            places += [extra] if np.abs(np.array(places) - extra).min() > 0.03 else []
        # A released piece has no shear deformation, so it is kept short.
        places += [at for end, at in (("i", first + 0.01), ("j", last - 0.01)) if end in "".join(member.releases)]
        places.sort()
        tags = [self.nodes[member.i], *(self._node(start + s * at) for at in places[1:-1]), self.nodes[member.j]]
        for at, force in loads:
            ops.load(tags[places.index(at)], *force.tolist(), 0, 0, 0)
        faces = []
        for (a, i), (c, j) in pairwise(zip(places, tags, strict=True)):
            tag, stiffer = next(self._tags), 1 if first <= a and c <= last else 3e3
            Iz, Iy = (member.stiffness_factor * inertia for inertia in (b * h**3 / 12, h * b**3 / 12))
            values = stiffer * E, stiffer * E / 2.4, b * h, _torsion(b, h), Iy, Iz
            ends = [end for end, there in (("i", a == first), ("j", c == last)) if there]
            about_z = sum(1 + (end == "j") for end in ends if {end, f"{end}_Mx"} & set(member.releases))
            about_y = sum(1 + (end == "j") for end in ends if end in member.releases)
            if self.frame.shear_deformation and not about_z:
                ops.element("ElasticTimoshenkoBeam", tag, i, j, *values, b * h / 1.2, b * h / 1.2, transform)
            else:
                ops.element(
                    "elasticBeamColumn",
                    tag,
                    i,
                    j,
                    b * h,
                    *values[:2],
                    *values[3:],
                    transform,
                    "-releasez",
                    about_z,
                    "-releasey",
                    about_y,
                )
            faces += [tag] * len(ends)
        return faces, np.array([s, depth, np.cross(s, depth)]) / np.array([[1], *[[np.linalg.norm(depth)]] * 2])

    def solve(self):
        """Each node's displacements, and each member's end forces as N, Vx, Vy, T, Mx, My."""
        assert self.ops.analyze(1) == 0
        forces = []
        for faces, axes in self.faces.values():
            near, far = ((np.reshape(self.ops.eleForce(tag), (4, 3)) @ axes.T).ravel() for tag in faces)
            # Local z is the section's −x.
            forces.append([(f[0], -f[2], f[1], -f[3], -f[5], -f[4]) for f in (near[:6], -far[6:])])
        return np.array([self.ops.nodeDisp(tag) for tag in self.nodes.values()]), np.array(forces)

    def periods(self, count):
        return 2 * np.pi / np.sqrt(self.ops.eigen("-fullGenLapack", count))
