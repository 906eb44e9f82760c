"""Independent answers for the space pushover: a limit analysis, and OpenSees with springs or with fibres.

They take frames from `support.space_pushover`: rectangles, rigid floors, upright columns, and beams along X or Y.
"""

import math

import numpy as np
from scipy.optimize import linprog

from kesit.frames.properties import section_properties
from kesit.model.library import build_section, modulus_of

Z = np.array([0.0, 0.0, 1.0])


def member_axes(frame, member):
    """The length, and the section's s, y and x."""
    span = np.subtract(frame.nodes[member.j], frame.nodes[member.i])
    length, turn = np.linalg.norm(span), math.radians(member.angle)
    y = np.array([math.cos(turn), math.sin(turn), 0.0]) if span[2] else Z
    return length, span / length, y, np.cross(y, span / length)


def collapse_load(frame, pattern, directions):
    """The static theorem, for members free of torsion. A column's circle is the polygon of `directions` tangents."""
    index = {name: number for number, name in enumerate(frame.nodes)}
    forces, limits, strengths = np.zeros((len(index), 6, len(frame.members), 5)), [], []
    for number, member in enumerate(frame.members.values()):
        length, s, y, x = member_axes(frame, member)
        i, j = forces[index[member.i], :, number], forces[index[member.j], :, number]
        i[:3, 0], j[:3, 0] = -s, s
        for column, (end, about) in enumerate([(i, x), (i, y), (j, x), (j, y)], 1):
            end[3:, column] = about
            shear = np.cross(s, about) / length
            i[:3, column], j[:3, column] = -shear, shear
        count = directions if s[2] else 2
        for first in (1, 3):
            for angle in 2 * np.pi * np.arange(count) / count:
                limits.append(np.zeros((len(frame.members), 5)))
                limits[-1][number, first : first + 2] = math.cos(angle), math.sin(angle)
                strengths.append(member.yield_moment)
    loads = np.zeros((len(index), 6))
    for name, load in frame.load_cases[pattern].nodal.items():
        loads[index[name], :2] = load.Fx, load.Fy
    balance, xyz = np.dstack((forces.reshape(len(index), 6, -1), -loads)), np.array(list(frame.nodes.values()))
    rows = [row for node in balance[xyz[:, 2] > 0] for row in node[2:5]]
    for z in frame.diaphragms:
        floor, (x, y, _z) = balance[xyz[:, 2] == z], xyz[xyz[:, 2] == z].T
        rows += [*floor[:, :2].sum(axis=0), floor[:, 5].sum(axis=0) + x @ floor[:, 1] - y @ floor[:, 0]]
    limits = np.pad(np.reshape(limits, (len(limits), -1)), ((0, 0), (0, 1)))
    gain = -np.eye(limits.shape[1])[-1]
    return -linprog(gain, limits, strengths, rows, np.zeros(len(rows)), bounds=(None, None)).fun


class _OpenSeesBuilding:
    """Gravity, then the pattern that Kesit pushed with, at the same control. Subclasses add the members."""

    def __init__(self, ops, project, pushed):
        self.ops, self.project, self.frame, self.pushed = ops, project, project.frames["F"], pushed
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        self.tags, self.floors, self.last_tag = {}, {z: [] for z in self.frame.diaphragms}, 0
        self.tags = {name: self.node(xyz) for name, xyz in self.frame.nodes.items()}
        for name in self.frame.supports:
            ops.fix(self.tags[name], *[1] * 6)
        self.elements = {}
        for number, (name, member) in enumerate(self.frame.members.items()):
            _length, s, y, x = member_axes(self.frame, member)
            leans = s[2] and pushed.settings.p_delta
            ops.geomTransf("PDelta" if leans else "Linear", transformation := self.tag(), *-x)
            self.elements[name] = self.member(member, transformation, (*s, *y), pushed.structure.factor[number])
        x, y, _z = pushed.control.shares @ pushed.structure.xyz
        for z, nodes in self.floors.items():
            self.control = self.node((x, y, z), in_floor=False)
            ops.fix(self.control, 0, 0, 1, 1, 1, 0)
            ops.rigidDiaphragm(3, self.control, *nodes)

    def tag(self):
        self.last_tag += 1
        return self.last_tag

    def node(self, xyz, in_floor=True):
        self.ops.node(tag := self.tag(), *xyz)
        if in_floor and xyz[2] in self.floors:
            self.floors[xyz[2]].append(tag)
        return tag

    def material(self, *values):
        self.ops.uniaxialMaterial(values[0], tag := self.tag(), *values[1:])
        return tag

    def properties(self, member):
        built = build_section(self.project, member.section)
        return section_properties(built.geometry, float(modulus_of(built.concrete)))

    def curve(self, steps, up_to=None, system="UmfPack"):
        """In mm and kN."""
        ops, pushed, freedom = self.ops, self.pushed, self.pushed.settings.axis + 1
        sense = sum(pushed.settings.towards)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for name, load in self.frame.load_cases["G"].uniform.items():
            ops.eleLoad("-ele", self.elements[name], "-type", "-beamUniform", -load, 0.0)
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system(system)
        ops.test("NormDispIncr", 1e-6, 20)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 0.5)
        ops.analysis("Static")
        assert ops.analyze(2) == 0
        ops.loadConst("-time", 0.0)
        ops.pattern("Plain", 2, 1)
        for tag, loads in zip(self.tags.values(), pushed.pattern.loads.tolist(), strict=True):
            ops.load(tag, *loads)
        start, curve = ops.nodeDisp(self.control, freedom), [(0.0, 0.0)]

        def advance(step, halvings=0):
            ops.integrator("DisplacementControl", self.control, freedom, step)
            if ops.analyze(1):
                assert halvings < 10
                advance(step / 2, halvings + 1)
                advance(step / 2, halvings + 1)

        for _ in range(steps):
            advance(sense * (up_to or pushed.up_to) / 1e3 / steps)
            curve.append((1e3 * sense * (ops.nodeDisp(self.control, freedom) - start), ops.getLoadFactor(2)))
        return np.array(curve).T

    def displacements(self):
        return np.array([self.ops.nodeDisp(tag) for tag in self.tags.values()])


class WithSprings(_OpenSeesBuilding):
    """A bilinear spring at both ends of each member with a `yield_moment`. A column has two, which do not interact."""

    def __init__(self, ops, project, pushed, hardening, stiffer=300):
        self.hardening, self.stiffer = hardening, stiffer
        super().__init__(ops, project, pushed)

    def member(self, member, transformation, axes, factor):
        section, ends, upright = self.properties(member), [self.tags[member.i], self.tags[member.j]], bool(axes[2])
        if member.yield_moment:
            spring, slope = self.stiffer * section.E * section.Ix * factor, self.hardening * member.yield_moment
            hinge = self.material("Steel01", member.yield_moment, spring, slope / (spring + slope))
            rigid = self.material("Elastic", 1e10)
            springs = {1: rigid, 5: hinge, 6: hinge} if upright else {2: rigid, 4: rigid, 6: hinge}
            for end, name in enumerate((member.i, member.j)):
                outer, ends[end] = ends[end], self.node(self.frame.nodes[name])
                if name in self.frame.supports:
                    self.ops.fix(ends[end], 1, 1, 0, 0, 0, 1)
                arguments = "-mat", *springs.values(), "-dir", *springs, "-orient", *axes
                self.ops.element("zeroLength", self.tag(), outer, ends[end], *arguments)
        stiffness = section.A, section.E, section.G, section.J, factor * section.Iy, factor * section.Ix
        self.ops.element("elasticBeamColumn", tag := self.tag(), *ends, *stiffness, transformation)
        return tag


class WithFibres(_OpenSeesBuilding):
    """Force-based members with Kent and Park's concrete. A beam slides at one end, or the floor would squeeze it."""

    def __init__(self, ops, project, pushed):
        self.sections = {}
        super().__init__(ops, project, pushed)

    def section(self, member):
        built, ops = build_section(self.project, member.section), self.ops
        shape, ties, fc, fy = built.section.shape, built.section.ties, built.concrete.fck, built.steel.fyk
        b, h, cover = shape.b / 2e3, shape.h / 2e3, 0.03
        legs = ties.legs_along_b / (h - cover) + ties.legs_along_h / (b - cover)
        K = 1 + math.pi * ties.diameter**2 / 4 / ties.spacing * legs / 2e3 * fy / fc
        plain = self.material("Concrete01", -1e3 * fc, -0.002, -200 * fc, -0.01)
        core = self.material("Concrete01", -1e3 * K * fc, -0.002 * K, -800 * fc, -0.03)
        steel, elastic = self.material("Steel01", 1e3 * fy, 2e8, 0.005), self.properties(member)
        ops.section("Fiber", tag := self.tag(), "-GJ", elastic.G * elastic.J)
        y, z = h - cover, b - cover
        ops.patch("rect", core, max(8, round(20 * h)), 5, -y, -z, y, z)
        for side in (-1, 1):
            ops.patch("rect", plain, 1, 5, min(side * y, side * h), -b, max(side * y, side * h), b)
            ops.patch("rect", plain, 8, 1, -y, min(side * z, side * b), y, max(side * z, side * b))
        for (x, y), area in zip(built.geometry.bar_offsets / 1e3, built.geometry.bar_areas / 1e6, strict=True):
            ops.fiber(y, -x, area, steel)
        ops.beamIntegration("Lobatto", tag, tag, 5)
        return tag

    def member(self, member, transformation, axes, _factor):
        key, last = member.section, self.tags[member.j]
        if key not in self.sections:
            self.sections[key] = self.section(member)
        if not axes[2]:
            outer, last = last, self.node(self.frame.nodes[member.j], in_floor=False)
            rigid = [self.material("Elastic", 1e9)] * 5
            self.ops.element(
                "zeroLength", self.tag(), outer, last, "-mat", *rigid, "-dir", 2, 3, 4, 5, 6, "-orient", *axes
            )
        ends = self.tags[member.i], last
        self.ops.element("forceBeamColumn", tag := self.tag(), *ends, transformation, self.sections[key])
        return tag


def critical_storey(frame, moved, axis):
    """The one with the greatest drift ratio of any column, from 1."""
    index = {name: number for number, name in enumerate(frame.nodes)}
    drifts = {
        name: abs(moved[index[each.j], axis] - moved[index[each.i], axis]) / member_axes(frame, each)[0]
        for name, each in frame.members.items()
        if name[0] == "C"
    }
    return int(max(drifts, key=drifts.get)[1:].split("-")[0])


def beside_fibres(ops, project, steps=30):
    """Kesit's and OpenSees's peak base shears, and their critical storeys where Kesit's peak is.

    Past that Kesit's hinges drop at the code's strain limits, which the fibres do not know.
    """
    run, frame = project.run("P").run, project.frames["F"]
    course, axis = run.course, run.frame.settings.axis
    peak = WithFibres(ops, project, run.frame).curve(steps)[1].max()
    peer = WithFibres(ops, project, run.frame)
    peer.curve(steps // 2, course.displacement[course.peak])
    moved = course.leaning.equations.scattered(course.responses.unknowns[course.peak])
    storeys = critical_storey(frame, moved, axis), critical_storey(frame, peer.displacements(), axis)
    return (run.base_shear.max(), peak), storeys
