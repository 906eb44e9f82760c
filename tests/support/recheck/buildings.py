"""Seeded buildings of many kinds, for the recheck."""

import copy
import random

from kesit.core.progress import unobserved
from kesit.design.building.changes import Scheme
from kesit.design.building.sizing import size_it
from kesit.project import edits
from support.plans import (
    beam,
    box,
    design,
    earthquake,
    grid_plan,
    project_of,
    reversed_parts,
    section,
    slab,
    stacked,
    wall,
)

MILD = {"SS": 0.35, "S1": 0.1, "SS_frequent": 0.14, "S1_frequent": 0.04}
STRONG = {"SS": 1.7, "S1": 0.5, "SS_frequent": 0.7, "S1_frequent": 0.18}
SYSTEMS = ("A11", "A15", "A31", "A14", "A33", "A11", "A22", "A15")
_ELL = [(-175, -175), (575, -175), (575, 175), (175, 175), (175, 575), (-175, 575)]
_SECTIONS = {
    "L": section("1x1") | {"shape": {"type": "polygon", "outline": _ELL}},
    "O": section("1x1") | {"shape": {"type": "circle", "diameter": 600}},
    **{size: section(size) for size in ("300x700", "400x700", "450x450")},
}


def _axes(rng, bays):
    found = [0.0]
    for _bay in range(bays):
        found.append(round(found[-1] + rng.choice((2.4, 3.5, 4.5, 5.5, 6.5)) + rng.uniform(0, 0.5), 1))
    return found


def _walls(rng, system, xs, ys):
    if system in ("A11", "A31"):
        return []
    back = [((xs[1], ys[2]), (xs[2], ys[2]))]
    sides = [((x, ys[0]), (x, ys[1])) for x in (xs[0], xs[3])]
    flange = [((xs[2], ys[2]), (xs[2], ys[1]))] if rng.random() < 0.5 else []
    front = [] if system == "A14" else [((xs[1], 0.0), (xs[2], 0.0))]
    return back + sides + flange + front


def _couple(plan, xs, door):
    """Two piers and a door fill the middle bay of the front."""
    link = next(each for each in plan["beams"].values() if (each["start"], each["end"]) == ((xs[1], 0), (xs[2], 0)))
    middle = (xs[1] + xs[2]) / 2
    link |= {"start": (middle - door / 2, 0), "end": (middle + door / 2, 0), "section": "300x700"}
    plan["walls"] |= {"P8": wall((xs[1], 0), link["start"]), "P9": wall(link["end"], (xs[2], 0))}
    plan["columns"] = {
        name: each for name, each in plan["columns"].items() if each["at"] not in ((xs[1], 0), (xs[2], 0))
    }


def _vary(rng, plan, xs, ys):
    live = rng.choice((2.0, 3.5, 5.0, 7.5))
    for each in plan["slabs"].values():
        each["live"] = live
    for each in plan["beams"].values():
        each["section"] = rng.choice((each["section"],) * 3 + ("250x500", "400x700"))
    for each in plan["columns"].values():
        each |= rng.choice(({}, {}, {"section": "400x600", "angle": 90}, {"section": "400x700"}, {"section": "O"}))
    at = {each["at"]: each for each in plan["columns"].values()}
    at[0, ys[2]] |= rng.choice(
        ({"section": "L", "angle": 0, "offset": (130, -130)}, {"section": "500x500", "offset": (100, -100)})
    )
    if rng.random() < 0.6:
        tips = [(x, ys[2] + 1.6) for x in xs[2:]]
        plan["beams"] |= {f"K8{n}": beam((tip[0], ys[2]), tip) for n, tip in enumerate(tips)}
        plan["slabs"]["D80"] = slab(box(xs[2], ys[2], xs[3], ys[2] + 1.6), live=5.0, free_edges=True)
    if rng.random() < 0.6:
        x = round(xs[1] * rng.uniform(0.4, 0.6), 1)
        plan["beams"]["K90"] = beam((x, ys[1]), (x, ys[2]), "250x500", line_load=5.0)


def _basement(plan, xs, ys):
    """With a wall in place of every beam of the perimeter."""
    plan = copy.deepcopy(plan)
    for name, each in list(plan["beams"].items()):
        (x0, y0), (x1, y1) = each["start"], each["end"]
        if (x0 == x1 and x0 in (0, xs[-1]) and y1 <= ys[-1]) or (y0 == y1 and y0 in (0, ys[-1])):
            plan["walls"][f"B{name}"] = wall(each["start"], each["end"])
            del plan["beams"][name]
    return plan


def varied_project(seed, storeys=None):
    """The seed's remainder by 8 chooses the system."""
    rng, system = random.Random(seed), SYSTEMS[seed % len(SYSTEMS)]
    xs, ys = _axes(rng, 3), _axes(rng, 2)
    if system == "A14":
        xs[2:] = round(xs[1] + 6, 1), round(xs[1] + 6 + xs[3] - xs[2], 1)
    plan = grid_plan(xs, ys, rng.choice(("450x450", "500x500", "600x600")), walls=_walls(rng, system, xs, ys))
    _vary(rng, plan, xs, ys)
    if system == "A14":
        _couple(plan, xs, door=rng.choice((1.0, 1.6)))
    count = storeys or rng.randint(3, 4 if system == "A31" else 7)
    plans, upper = [plan] * count, copy.deepcopy(plan)
    if rng.random() < 0.3:
        upper["columns"]["S90"] = {"at": (round((xs[2] + xs[3]) / 2, 1), ys[1]), "section": "400x400"}
        plans[-1] = upper
    basement = system in ("A11", "A31") and rng.random() < 0.5
    heights = [3.0] * basement + [rng.choice((2.8, 3.2, 4.0))] + [rng.choice((2.8, 3.0))] * (count - 1)
    building = stacked([_basement(plan, xs, ys)] * basement + plans, heights, snow=rng.choice((0, 0.75)))
    building["storeys"][0]["basement"] = basement
    site = MILD if system[1] == "3" else rng.choice(({}, STRONG))
    loads = earthquake(system, method=rng.choice(("modal", "equivalent")), **site)
    settings = design(
        deflection_declared=True, grouped=rng.random() < 0.5, preferences={"target": rng.choice((0.95, 1))}
    )
    project = project_of(reversed_parts(building) if rng.random() < 0.3 else building, E=loads, D=settings)
    return project.replace(sections={**project.sections, **_SECTIONS})


def coupled_walls():
    """Five storeys, with a wall on each side. That in front has a door."""
    xs, ys = (0, 5.5, 11.5, 17), (0, 3, 9)
    walls = [((5.5, 9), (11.5, 9)), ((0, 0), (0, 3)), ((17, 0), (17, 3))]
    plan = grid_plan(xs, ys, walls=walls)
    _couple(plan, xs, door=1.0)
    for each in plan["slabs"].values():
        each["live"] = 5.0
    project = project_of(stacked([plan] * 5), E=earthquake("A15", method="modal"), D=design())
    return project.replace(sections={**project.sections, **_SECTIONS})


def sized(project):
    scheme = size_it(Scheme(project, project.calculations["D"]), unobserved).scheme
    return edits.put(scheme.library, "calculations", "D", scheme.settings)
