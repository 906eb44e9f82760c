"""What the recheck is given: the building's parts in plan, the delivered bars, and the forces of each case."""

import math
from dataclasses import dataclass
from itertools import accumulate, product

import numpy as np
import shapely

from support.recheck.strength import Materials, surface_of

N, VX, VY, T, MX, MY = range(6)
TO_N_MM = np.array([1e3, 1e3, 1e3, 1e6, 1e6, 1e6])


def outline_of(shape):
    match shape.type:
        case "rectangle":
            return shapely.box(-shape.b / 2, -shape.h / 2, shape.b / 2, shape.h / 2)
        case "circle":
            return shapely.Point(0, 0).buffer(shape.diameter / 2, quad_segs=32)
        case "polygon":
            return shapely.Polygon(shape.outline, shape.holes)
    raise NotImplementedError(shape.type)


@dataclass(eq=False)
class Upright:
    """A column or a wall in one storey. `axes` has its section's x and y in plan, as rows."""

    name: str
    storey: int
    height: float
    centre: np.ndarray
    axes: np.ndarray
    shape: object
    materials: Materials
    delivered: dict | None

    def __post_init__(self):
        self.outline = outline_of(self.shape)
        self.centroid = np.array(self.outline.centroid.coords[0])
        side = math.sqrt(self.outline.area) / 2
        # A round column has the faces of its equal square.
        self.block = shapely.box(-side, -side, side, side) if self.shape.type == "circle" else self.outline
        self.footprint = shapely.transform(self.block, lambda xy: self.centre + (xy - self.centroid) @ self.axes / 1e3)
        self.kind = self.delivered["kind"] if self.delivered else "basement wall"
        self.below = self.above = None

    def local(self, points):
        return (np.asarray(points) - self.centre) @ self.axes.T * 1e3 + self.centroid

    @property
    def bars(self):
        return np.array(self.delivered["bar_places"])

    @property
    def surface(self):
        return surface_of(self.outline, tuple(map(tuple, self.delivered["bar_places"])), self.materials)


class Loads:
    """The combinations of TS 500 6.2.6 and TBDY 4.4, as arrays by combination, place and force."""

    def __init__(self, cases, SDS, signless):
        self.cases, self.signless = cases, signless
        self.G, self.Q, self.S = (cases.get(name, 0 * cases["G"]) for name in "GQS")
        self.factored = 1.4 * self.G + 1.6 * (self.Q + self.S)
        vertical = 0.3 * 2 / 3 * SDS * self.G
        self.with_earthquake = np.array([self.G + self.Q + 0.2 * self.S + vertical, 0.9 * self.G - vertical])

    def along(self, axis):
        return [forces for case, forces in self.cases.items() if case.startswith(f"E{axis}")]

    def shaking(self, D=(1, 1)):
        """Eq 4.9. Modal forces have no sign, so N, Mx and My take every one."""
        states = []
        for x, y, (a, b) in product(self.along("X"), self.along("Y"), ((1, 0.3), (0.3, 1))):
            x, y = a * D[0] * x, b * D[1] * y
            if self.signless:
                states += [(x + y) * (n, my, mx, 1, mx, my) for n, mx, my in product((1, -1), repeat=3)]
            else:
                states += [x + y, x - y, y - x, -x - y]
        return np.array(states)

    def seismic(self, shaking=None):
        shaking = self.shaking() if shaking is None else shaking
        return np.concatenate([gravity + shaking for gravity in self.with_earthquake])


class Survey:
    def __init__(self, project):
        result, earthquake = project.run("D"), project.run("E").to_json()
        self.project, self.building, self.forces = project, project.buildings["B"], result.design.forces
        # The members' own JSON, since the whole result's takes long to find a cure for each failure
        self.members = {member.name: member.to_json() for member in result.members}
        self.frame = self.forces.analyses.building.frame
        self.sections = {**project.sections, **self.forces.analyses.building.sections}
        self.index = {name: number for number, name in enumerate(self.frame.members)}
        self.levels = [0.0, *accumulate(storey.height for storey in self.building.storeys)]
        self.basements = sum(storey.basement for storey in self.building.storeys)
        self.cover = project.calculations["D"].preferences.cover
        self.D = earthquake["X"]["D"], earthquake["Y"]["D"]
        self.walls_carry_all = earthquake["X"]["system"] in ("A12", "A13")
        self.ductile_frames = earthquake["ductility"] == "high"
        self.ductile_walls = earthquake["ductility"] != "limited"
        self.strong_site = earthquake["DTS"][0] in "12"
        self.uprights = [self._upright(name, bar) for name, bar in self.frame.members.items() if self._stands(bar)]
        for lower, upper in product(self.uprights, repeat=2):
            follows = upper.storey == lower.storey + 1 and upper.kind == lower.kind
            if follows and lower.footprint.intersection(upper.footprint).area > 0.01:
                lower.above, upper.below = upper, lower

    def node(self, name):
        return np.array(self.frame.nodes[name])

    def _stands(self, bar):
        return abs(self.node(bar.j)[2] - self.node(bar.i)[2]) > 1

    def storey_under(self, z):
        return int(np.abs(np.subtract(self.levels, z)).argmin()) - 1

    def plan(self, storey):
        return self.building.plans[self.building.storeys[storey].plan]

    def materials(self, section):
        return Materials(self.project.materials[section.concrete].fck, self.project.materials[section.steel].fyk)

    def _upright(self, name, bar):
        foot, top, section = self.node(bar.i), self.node(bar.j), self.sections[bar.section]
        cos, sin = math.cos(math.radians(bar.angle)), math.sin(math.radians(bar.angle))
        return Upright(
            name=name,
            storey=self.storey_under(top[2]),
            height=top[2] - foot[2],
            centre=top[:2],
            axes=np.array([[sin, -cos], [cos, sin]]),
            shape=section.shape,
            materials=self.materials(section),
            delivered=self.members.get(name),
        )

    def loads(self, names, s, amplified=False, mapped=None):
        """`mapped` is a linear function of the forces, which has to be taken before the modes are combined."""
        effects = self.forces.at([self.index[name] for name in names], s, amplified=amplified)
        effects = effects.mapped(mapped) if mapped else effects
        cases = {case: forces * TO_N_MM for case, forces in effects.cases.items()}
        return Loads(cases, self.forces.SDS, bool(effects.signless))

    def amplified(self, loads, names, s, storey):
        """The earthquake's states times D. A basement's two shakings are known to the analysis alone (4.10.1.5)."""
        return self.loads(names, s, amplified=True).shaking() if storey < self.basements else loads.shaking(self.D)
