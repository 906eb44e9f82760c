"""Buildings described by their plans: a regular one, and seeded irregular ones that can be turned and mirrored."""

import copy
import math
import random
from itertools import pairwise, product

from kesit import Project

MATERIALS = {"C30": {"type": "concrete", "fck": 30}, "B420C": {"type": "steel", "fyk": 420}}
SIZES = ("500x500", "400x400", "400x600", "300x600", "250x500", "600x600", "700x700")
SITE = {"SS": 1.0, "S1": 0.3, "site": "ZC", "SS_frequent": 0.4, "S1_frequent": 0.11}


def section(size):
    b, h = map(int, size.split("x"))
    return {"shape": {"type": "rectangle", "b": b, "h": h}, "concrete": "C30", "steel": "B420C"}


def wall(start, end, thickness=300):
    return {"start": start, "end": end, "thickness": thickness, "concrete": "C30", "steel": "B420C"}


def beam(start, end, size="300x600", **more):
    return {"start": start, "end": end, "section": size, **more}


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def slab(outline, **more):
    return {"outline": outline, "thickness": 150, "dead": 1.8, "live": 2.0, **more}


def grid_plan(xs, ys, column="500x500", walls=()):
    """Columns at every crossing that no wall covers, a beam on every side that is no wall, and a slab in every bay."""

    def on_wall(*points):
        return any(
            all(math.isclose(math.dist(a, p) + math.dist(p, b), math.dist(a, b)) for p in points) for a, b in walls
        )

    sides = [((a, y), (b, y)) for y in ys for a, b in pairwise(xs)] + [
        ((x, a), (x, b)) for x in xs for a, b in pairwise(ys)
    ]
    places = [place for place in product(xs, ys) if not on_wall(place)]
    bays = [box(a, c, b, d) for (a, b), (c, d) in product(pairwise(xs), pairwise(ys))]

    def infill(a, b):
        outer = a[0] == b[0] in (xs[0], xs[-1]) or a[1] == b[1] in (ys[0], ys[-1])
        return 6.0 if outer else 0.0

    beams = [beam(a, b, line_load=infill(a, b)) for a, b in sides if not on_wall(a, b)]
    return {
        "columns": {f"S{n}": {"at": at, "section": column} for n, at in enumerate(places, 1)},
        "walls": {f"P{n}": wall(*ends) for n, ends in enumerate(walls, 1)},
        "beams": {f"K{n}": each for n, each in enumerate(beams, 1)},
        "slabs": {f"D{n}": slab(each) for n, each in enumerate(bays, 1)},
    }


def stacked(plans, heights=None, **settings):
    """One plan for each storey; those that are the same object are shared."""
    names = {id(plan): f"plan {number}" for number, plan in reversed(list(enumerate(plans, 1)))}
    storeys = [
        {"name": f"K{number}", "height": height, "plan": names[id(plan)]}
        for number, (plan, height) in enumerate(zip(plans, heights or [3.0] * len(plans), strict=True), 1)
    ]
    return {"storeys": storeys, "plans": {names[id(plan)]: plan for plan in plans}, **settings}


def apartment(storeys=5, **settings):
    """13 by 11.5 m, with a wall in the middle of each side."""
    walls = [((5, 0), (8, 0)), ((5, 11.5), (8, 11.5)), ((0, 4.5), (0, 7)), ((13, 4.5), (13, 7))]
    plan = grid_plan((0, 5, 8, 13), (0, 4.5, 7, 11.5), walls=walls)
    return stacked([plan] * storeys, [3.5] + [3.0] * (storeys - 1), **settings)


def project_of(building, **calculations):
    """The building is B. Its calculations need no `frame`."""
    return Project(
        materials=MATERIALS,
        sections={size: section(size) for size in SIZES},
        buildings={"B": building},
        calculations={name: {"frame": "B", **each} for name, each in calculations.items()},
    )


def earthquake(system="A15", **more):
    return {"type": "earthquake_tbdy2018", "system": system, "use": "ordinary", "even_infills": True, **SITE, **more}


def analysis(**combination):
    return {"type": "frame_analysis", "combination": combination, "stiffness": "tbdy2018", "buckling": False}


def irregular_building(seed, storeys=4):
    """A U core, a coupled wall, a skew bay, a secondary beam, a balcony, an opening, an offset column and a setback."""
    rng = random.Random(seed)

    def places(count):
        found = [0.0]
        for _bay in range(count):
            found.append(round(found[-1] + rng.uniform(3.6, 5.5), 1))
        return found

    xs, ys = places(4), places(3)
    (_x0, x1, x2, x3, x4), (_y0, y1, y2, y3) = xs, ys
    core = [((x1, y1), (x1, y2)), ((x1, y2), (x2, y2)), ((x2, y1), (x2, y2))]
    plan = grid_plan(xs, ys, "600x600", walls=[*core, ((x1, 0), (x2, 0)), ((x3, y3), (x4, y3))])
    columns, beams, slabs = plan["columns"], plan["beams"], plan["slabs"]
    # The wall on the first axis goes on beyond a door, as a second pier.
    plan["walls"]["P6"] = wall((x2 + 1.5, 0), (x3, 0), 250)
    del columns[next(name for name, each in columns.items() if each["at"] == (x3, 0))]
    next(each for each in beams.values() if (each["start"], each["end"]) == ((x2, 0), (x3, 0)))["end"] = (x2 + 1.5, 0)
    columns["S1"]["offset"] = (150, 150)
    columns["S2"] |= {"section": "400x600", "angle": 90}
    middle = round(x1 * rng.uniform(0.4, 0.6), 2)
    beams["K90"] = beam((middle, 0), (middle, y1), "250x500", line_load=4.0)
    slabs["D2"] |= {"kind": "one_way"}
    slabs["D5"]["openings"] = [box(x1 + 0.5, y2 - 2, x1 + 2.2, y2 - 0.3)]
    slabs["D90"] = slab(box(0, y3, x1, y3 + 1.4), live=5.0, free_edges=True)
    upper = copy.deepcopy(plan)
    for each in upper["columns"].values():
        each["section"] = "500x500" if each["section"] == "600x600" else each["section"]
    tip = (x4 + rng.uniform(3, 4), y1)
    columns["S90"] = {"at": tip, "section": "500x500", "angle": 30}
    beams |= {"K91": beam((x4, 0), tip), "K92": beam((x4, y1), tip), "K93": beam((x4, y2), tip)}
    slabs["D91"] = slab([(x4, 0), tip, (x4, y2)])
    lower = storeys // 2
    heights = [round(rng.uniform(3, 4), 1)] + [3.0] * (storeys - 1)
    return stacked([plan] * lower + [upper] * (storeys - lower), heights, snow=0.75, roof={"line_load": 2.0})


def _moved(building, point, angle):
    """With `point` applied to every place, and `angle` to every direction."""
    building = copy.deepcopy(building)
    origin = point((0, 0))
    for plan in building["plans"].values():
        for each in plan["columns"].values():
            offset = point(each.get("offset", (0, 0)))
            each |= {"at": point(each["at"]), "angle": angle(each.get("angle", 0))}
            each["offset"] = offset[0] - origin[0], offset[1] - origin[1]
        for each in (*plan["walls"].values(), *plan["beams"].values()):
            each |= {"start": point(each["start"]), "end": point(each["end"])}
        for each in plan["slabs"].values():
            each["outline"] = list(map(point, each["outline"]))
            each["openings"] = [list(map(point, opening)) for opening in each.get("openings", ())]
            if "span_angle" in each:
                each["span_angle"] = angle(each["span_angle"])
    return building


def turned(building, degrees=90):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return _moved(building, lambda p: (p[0] * cos - p[1] * sin + 7, p[0] * sin + p[1] * cos - 3), lambda a: a + degrees)


def mirrored(building):
    return _moved(building, lambda p: (-p[0], p[1]), lambda a: 180 - a)


def reversed_parts(building):
    """Every line runs the other way, and every table is in the opposite order."""
    building = copy.deepcopy(building)
    for plan in building["plans"].values():
        for each in (*plan["walls"].values(), *plan["beams"].values()):
            each["start"], each["end"] = each["end"], each["start"]
        for each in plan["slabs"].values():
            each["outline"] = each["outline"][::-1]
        plan |= {kind: dict(reversed(parts.items())) for kind, parts in plan.items()}
    return building


def split_beams(building):
    """Every beam is drawn as two."""
    building = copy.deepcopy(building)
    for plan in building["plans"].values():
        for name, each in list(plan["beams"].items()):
            cut = tuple(a + 0.37 * (b - a) for a, b in zip(each["start"], each["end"], strict=True))
            plan["beams"] |= {name: each | {"end": cut}, f"{name}b": each | {"start": cut}}
    return building


def design(**more):
    return {"type": "building_design", "infills_declared": True, "detailing_declared": True, **more}


def slender_frame(storeys=7):
    """Long spans on small columns and shallow beams: its drift, joints, columns and beams all fail."""
    plan = grid_plan((0, 6, 13), (0, 6, 12), "400x400")
    for each in plan["beams"].values():
        each["section"] = "250x500"
    return stacked([plan] * storeys, [4.0] + [3.0] * (storeys - 1))
