"""Designed buildings whose bars are listed and drawn."""

from functools import cache

from kesit import Project
from support import plans


def designed(building, sections=None, **settings):
    calculations = {
        "E": plans.earthquake(settings.pop("system", "A11"), **settings.pop("site", {})),
        "D": plans.design(**settings),
    }
    return Project(
        materials=plans.MATERIALS,
        sections={size: plans.section(size) for size in plans.SIZES} | (sections or {}),
        buildings={"B": building},
        calculations={name: {"frame": "B", **each} for name, each in calculations.items()},
    ).run("D")


def frame_of(xs, columns, bars=None, **settings):
    """One bay of 5 m deep. By storey, `columns` are sizes, and `bars` a count along each side and a diameter."""
    own = [plans.grid_plan(xs, (0, 5), size) for size in columns]
    ties = {"tie_diameter": 10, "tie_spacing": 100, "middle_spacing": 150, "legs_along_b": 3, "legs_along_h": 3}
    given = {
        f"K{storey}/{name}": {"along_b": count, "along_h": count, "diameter": diameter, **ties}
        for storey, (count, diameter) in enumerate(bars or [(3, 20)] * len(own), 1)
        for name in own[0]["columns"]
    }
    beams = {
        f"K{n + 1}/{name}": {"top": "3φ16", "bottom": "3φ16", "ties": "φ8/10/20"}
        for n in range(len(own))
        for name in own[0]["beams"]
    }
    return designed(plans.stacked(own), columns=given, beams=beams, **settings)


@cache
def awkward():
    """A U core, a skew bay, a cantilever, a coupling beam, and a round, an L-shaped and a far too small column."""
    building, plain = plans.irregular_building(1, 3), plans.section("500x500")
    for plan in building["plans"].values():
        for name, section in (("S3", "round"), ("S4", "L"), ("S6", "small")):
            plan["columns"][name]["section"] = section
        y = max(column["at"][1] for column in plan["columns"].values())
        plan["beams"]["K95"] = plans.beam((0, y), (-1.5, y))
        plan["beams"]["K2"]["section"] = "deep"
    sections = {
        "round": plain | {"shape": {"type": "circle", "diameter": 600}},
        "L": plain | {"shape": {"type": "L", "b": 800, "h": 800, "web": 300, "flange": 300}},
        "small": plans.section("250x250"),
        "deep": plans.section("250x1200"),
    }
    return designed(building, sections, system="A14", site={"SS": 2.0, "S1": 0.7})
