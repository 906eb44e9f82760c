"""Frame-wall buildings in OpenSeesPy with shell walls, made from their plans alone. Run it to print the comparison."""

import math
from itertools import pairwise

import numpy as np
import shapely

from kesit.core.progress import unobserved
from kesit.earthquake.floor_masses import Floors
from kesit.model.analyses import analyses_of
from support.plans import apartment, grid_plan, project_of, stacked

E = (3250 * 30**0.5 + 14000) * 1e3


def buildings(storeys=8):
    core = [((5, 4.5), (5, 7.5)), ((5, 7.5), (8, 7.5)), ((8, 4.5), (8, 7.5))]
    pairs = [((x, y), (x + 3, y)) for x in (4, 8.5) for y in (0, 10)]
    ends = [((x, 3.5), (x, 6.5)) for x in (0, 15.5)]
    return {
        "Four plane walls": apartment(storeys, flanged=False),
        "A U core": stacked([grid_plan((0, 5, 8, 13), (0, 4.5, 7.5, 12), walls=core)] * storeys, flanged=False),
        "Coupled walls": stacked(
            [grid_plan((0, 4, 7, 8.5, 11.5, 15.5), (0, 3.5, 6.5, 10), walls=pairs + ends)] * storeys, flanged=False
        ),
    }


def _size(part):
    return [int(each) / 1e3 for each in part["section"].split("x")]


def _masses(plan, below, above):
    """Rows of a mass, its centre, and its polar inertia about that. `below` and `above` are the storeys' heights."""
    rows = [(25 * np.prod(_size(each)) * (below + above) / 2, *each["at"], 0) for each in plan["columns"].values()]
    lines = [(each, 25 * each["thickness"] / 1e3 * (below + above) / 2) for each in plan["walls"].values()]
    lines += [(each, 25 * np.prod(_size(each)) + each["line_load"]) for each in plan["beams"].values()]
    for each, weight in lines:
        length = math.dist(each["start"], each["end"])
        rows.append((weight * length, *np.add(each["start"], each["end"]) / 2, length**2 / 12))
    for each in plan["slabs"].values():
        corners = np.array(each["outline"], dtype=float)
        sides, pressure = np.ptp(corners, axis=0), 25 * each["thickness"] / 1e3 + each["dead"] + 0.3 * each["live"]
        rows.append((pressure * sides.prod(), *corners.mean(axis=0), sides @ sides / 12))
    return np.array(rows) / (9.81, 1, 1, 1)


class ShellModel:
    """Table 4.2's factors: 0.50 in a wall's plane and 0.25 out of it, 0.70 on columns, 0.35 and 0.15 on beams."""

    def __init__(self, ops, building, divisions):
        self.ops, self._nodes, self._tags = ops, {}, iter(range(1, 10**7))
        (plan,), heights = building["plans"].values(), [storey["height"] for storey in building["storeys"]]
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        ops.geomTransf("Linear", 1, 1, 0, 0)
        ops.geomTransf("Linear", 2, 0, 0, 1)
        ops.section("ElasticMembranePlateSection", 1, 0.5 * E, 0.2, 0.3, 0.0, 0.5)
        self._walls = [shapely.LineString([each["start"], each["end"]]) for each in plan["walls"].values()]
        self.masters, levels = [], np.cumsum([0, *heights]).tolist()
        for (low, high), above in zip(pairwise(levels), [*heights[1:], 0], strict=True):
            self._storey(plan, low, high, divisions)
            mass, x, y, own = _masses(plan, high - low, above).T
            centre = mass @ x / mass.sum(), mass @ y / mass.sum()
            floor = [tag for place, tag in self._nodes.items() if place[2] == round(high, 6)]
            ops.node(master := next(self._tags), *centre, high)
            ops.fix(master, 0, 0, 1, 1, 1, 0)
            ops.mass(
                master, mass.sum(), mass.sum(), 0, 0, 0, mass @ (own + (x - centre[0]) ** 2 + (y - centre[1]) ** 2)
            )
            ops.rigidDiaphragm(3, master, *floor)
            self.masters.append(master)
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system("UmfPack")
        ops.algorithm("Linear")
        ops.integrator("LoadControl", 1)
        ops.analysis("Static")

    def _node(self, point, z):
        place = tuple(round(float(each), 6) for each in (*point, z))
        if place not in self._nodes:
            self._nodes[place] = next(self._tags)
            self.ops.node(self._nodes[place], *place)
            if not z:
                self.ops.fix(self._nodes[place], *[1] * 6)
        return self._nodes[place]

    def _bar(self, i, j, size, factor, transform):
        """The local z lies along h."""
        b, h = size
        thin, wide = sorted(size)
        J = wide * thin**3 * (1 / 3 - 0.21 * thin / wide * (1 - thin**4 / (12 * wide**4)))
        values = E, E / 2.4, b * h, J, factor * b * h**3 / 12, factor * h * b**3 / 12, b * h / 1.2, b * h / 1.2
        self.ops.element("ElasticTimoshenkoBeam", next(self._tags), i, j, *values, transform)

    def _storey(self, plan, low, high, divisions):
        for each in plan["columns"].values():
            self._bar(self._node(each["at"], low), self._node(each["at"], high), _size(each), 0.7, 1)
        grids = [np.linspace(each["start"], each["end"], divisions + 1) for each in plan["walls"].values()]
        for grid in grids:
            for z1, z2 in pairwise(np.linspace(low, high, divisions + 1)):
                for a, b in pairwise(grid):
                    corners = [self._node(*each) for each in ((a, z1), (b, z1), (b, z2), (a, z2))]
                    self.ops.element("ShellMITC4", next(self._tags), *corners, 1)
        for each in plan["beams"].values():
            span = np.subtract(each["end"], each["start"])
            in_line = [
                (grid if np.allclose(grid[0], end) else grid[::-1])
                for end in (each["start"], each["end"])
                for grid in grids
                if any(np.allclose(grid[n], end) for n in (0, -1)) and abs(span @ (grid[-1] - grid[0])) > 1e-6
            ]
            ends = self._node(each["start"], high), self._node(each["end"], high)
            self._bar(*ends, _size(each), 0.15 if len(in_line) == 2 else 0.35, 2)
            # A shell has next to no stiffness against a moment in its plane, so the beam goes on a third of the way in.
            for grid in in_line:
                for a, b in pairwise(grid[: divisions // 3 + 1]):
                    self._bar(self._node(a, high), self._node(b, high), _size(each), 10.0, 2)

    def periods(self):
        """Of the modes that move most along X, along Y and about Z, among the first three."""
        values = self.ops.eigen(3)
        shapes = np.array([[self.ops.nodeEigenvector(node, mode) for node in self.masters] for mode in (1, 2, 3)])
        masses = np.array([self.ops.nodeMass(node) for node in self.masters])
        energies = (shapes**2 * masses).sum(axis=1)[:, [0, 1, 5]]
        return 2 * np.pi / np.sqrt(values)[(energies / energies.sum(axis=1)[:, None]).argmax(axis=0)]

    def pushed(self, axis, forces):
        """The base shear of all the walls together, and the greatest displacement of the roof."""
        ops = self.ops
        ops.timeSeries("Constant", axis + 1)
        ops.pattern("Plain", axis + 1, axis + 1)
        for node, force in zip(self.masters, forces, strict=True):
            ops.load(node, *(force * np.eye(6)[axis]))
        assert ops.analyze(1) == 0
        ops.reactions()
        walls = shapely.union_all(self._walls)
        feet = [tag for (*xy, z), tag in self._nodes.items() if not z and walls.dwithin(shapely.Point(xy), 1e-5)]
        shear = -sum(ops.nodeReaction(tag, axis + 1) for tag in feet)
        ops.remove("loadPattern", axis + 1)
        roof = max(place[2] for place in self._nodes)
        return shear, max(ops.nodeDisp(tag, axis + 1) for place, tag in self._nodes.items() if place[2] == roof)


def compared(ops, building, divisions):
    """Kesit's row and the peer's: the periods along X, along Y and about Z, and then `pushed` along X and along Y."""
    project = project_of(building, M={"type": "modal_analysis", "stiffness": "tbdy2018"})
    modes, analyses = project.run("M").modes, analyses_of(project, "B", unobserved)
    analysis, peer = analyses.under("tbdy2018", unobserved), ShellModel(ops, building, divisions)
    structure, floors = analysis.structure, Floors(analyses.anatomy, analysis.structure, analyses.building)
    ours, theirs = list(modes.periods[modes.mass_ratios[:3].argmax(axis=0)]), list(peer.periods())
    forces = floors.heights / floors.heights.sum()
    feet = [structure.node_index[f"{name}_base"] for name in analyses.building.walls if name.startswith("K1/")]
    for axis in (0, 1):
        response = analysis.first_order(floors.loading(axis, forces))
        ours += [-response.reactions[feet, axis].sum(), response.displacements[:, axis].max()]
        theirs += peer.pushed(axis, forces)
    return np.array(ours), np.array(theirs)


if __name__ == "__main__":
    import openseespy.opensees

    for name, each in buildings().items():
        pairs = zip(*compared(openseespy.opensees, each, divisions=6), strict=True)
        print(f"| {name} |", " | ".join(f"{a:.3g}; {b:.3g} ({100 * (a / b - 1):+.0f} %)" for a, b in pairs), "|")
