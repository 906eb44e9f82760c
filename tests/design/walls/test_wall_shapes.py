"""Flanged, skew and barbell walls: their legs, their shares of shear, and their bending against the general solver."""

import math
import random
import re

import numpy as np
import pytest
import shapely

import kesit
from kesit.core.progress import unobserved
from kesit.design.preferences import Preferences
from kesit.design.sections.strength import design_section
from kesit.design.walls.bending import capacity_of
from kesit.design.walls.legs import wall_shape
from kesit.design.walls.trials import tried
from kesit.model.library import build_section
from kesit.sections.many import Sections
from kesit.sections.shapes import Box, Circle, Polygon, UShape
from support.walls import cantilever, check, design, project


def outline(*parts):
    whole = shapely.union_all(parts, grid_size=0.01).simplify(0.1)
    holes = [list(ring.coords)[:-1] for ring in whole.interiors]
    return {"type": "polygon", "outline": list(whole.exterior.coords)[:-1], "holes": holes}


def line(*points, thickness=300):
    return shapely.LineString(points).buffer(thickness / 2, cap_style="flat", join_style="mitre")


WEB = line((0, 0), (0, 4000))
SHAPES = {
    "L": ({"type": "L", "b": 2400, "h": 4000, "web": 300, "flange": 250}, "300×4000 + 250×2400", 3),
    "T": ({"type": "T", "b": 3600, "h": 4000, "web": 300, "flange": 300}, "300×4000 + 300×3600", 4),
    "U": ({"type": "U", "b": 3000, "h": 4000, "web": 300, "flange": 300}, "300×4000 + 300×4000 + 300×3000", 4),
    "box": (
        {"type": "box", "b": 3000, "h": 4000, "web": 300, "flange": 300},
        "300×4000 + 300×4000 + 300×3000 + 300×3000",
        4,
    ),
    "barbell": ({"type": "wall", "b": 250, "h": 4000, "end_length": 500, "end_width": 500}, "250×4000", 2),
    "slight heads": ({"type": "wall", "b": 300, "h": 4000, "end_length": 400, "end_width": 350}, "300×4000", 2),
    "round head": (outline(WEB, shapely.Point(0, 200).buffer(300, quad_segs=16)), "300×4060", 2),
    "column between": (outline(WEB, shapely.box(-150, 1750, 450, 2250)), "300×4000", 3),
    "skew": (outline(line((0, 4000), (0, 0), (2000, -2000))), "300×4062 + 300×2891", 3),
}


def flanged(name, **settings):
    return project(
        cantilever(6, V=900, Vx=10 if "+" not in SHAPES[name][1] else 300, N=3500, section="S"),
        SHAPES[name][0],
        **settings,
    )


@pytest.mark.parametrize("name", SHAPES)
def test_any_shape_gets_bars_that_pass_and_that_make_a_real_section(name):
    before = flanged(name)
    result = before.run("W")
    base = result.storeys[0]
    (_shape, sizes, zones), layout = SHAPES[name], base.reinforced.layout
    found = [size for leg in layout.shape.legs for size in (leg.thickness, leg.length)]
    assert found == pytest.approx(list(map(int, re.findall(r"\d+", sizes))), abs=3)
    assert len(layout.zoning.zones) == zones
    assert {storey.name: storey.failing for storey in result.storeys if storey.failing} == {}
    after = before.replace(calculations={"W": result.applied()}).run("W")
    assert after.ok
    assert [each.utilisation for each in after.storeys] == pytest.approx([each.utilisation for each in result.storeys])
    solver = design_section(build_section(before.replace(sections={"S": base.section}), "S"), deduct_bars=False)
    loads = base.reinforced.loaded.bending_loads
    every = Sections([solver]).utilisations(np.zeros(len(loads), np.intp), *loads.T)
    assert check(base, "bending").demand == pytest.approx(every.max(), rel=1e-5)


@pytest.mark.parametrize("name", ["L", "T", "barbell"])
def test_the_screening_keeps_the_load_that_governs(name):
    reinforced = flanged(name).run("W").storeys[0].reinforced
    capacity, rng = capacity_of(reinforced.layout, reinforced.loaded.materials), np.random.default_rng(1)
    low, high = capacity.solver.axial_limits()
    N = rng.uniform(0.9 * low, 0.75 * high, 120)
    Mx, My = (each[rng.integers(32, size=120), np.arange(120)] for each in capacity.contours(N))
    loads = np.column_stack((N, *(np.array([Mx, My]) * rng.uniform(0.8, 1.0, (2, 120)))))
    exact = Sections([capacity.solver]).utilisations(np.zeros(120, np.intp), *loads.T)
    assert (exact <= 1.03 * capacity.estimates(loads)).all()
    found = capacity.governing(np.split(loads, 6), unobserved)
    assert [min(each.utilisation, 1) for each in found] == pytest.approx(
        np.minimum(exact.reshape(6, -1).max(axis=1), 1), rel=1e-5
    )


def test_a_U_takes_shear_and_torsion_by_statics():
    shape = wall_shape(UShape(b=3000, h=4000, web=300, flange=300))
    arm = (shape.centroid[1] + 1850) / 2700  # From the centroid to the back, over the distance between the sides
    assert np.abs(shape.shear_shares) == pytest.approx(
        np.array([[arm, 0.5, 1 / 2.7], [arm, 0.5, 1 / 2.7], [1, 0, 0]]), abs=1e-9
    )


def test_a_box_takes_at_least_the_shear_flow_of_a_tube():
    shares = wall_shape(Box(b=3000, h=6000, web=300, flange=300)).shear_shares
    assert shares[0] == pytest.approx([0, 0.5, 6 / (2 * 2.7 * 5.7)], rel=0.01, abs=1e-9)


def test_a_leg_between_two_walls_may_be_thinner():
    assert wall_shape(UShape(b=3000, h=4000, web=300, flange=300)).bracing == [
        (3700, False),
        (3700, False),
        (2400, True),
    ]


def test_a_zone_at_a_junction_is_judged_by_its_area():
    base = flanged("box").run("W").storeys[0]
    short = [{"storey": "1", **base.steel.model_dump(), "end_lengths": (300,), "end_bars": (20,), "end_diameter": 14}]
    area = check(flanged("box", bars=short).run("W").storeys[0], "end_zone_area")
    assert (area.demand, area.limit) == pytest.approx((900 * 300, 800 * 300))


@pytest.mark.parametrize("seed", range(4))
def test_turning_or_mirroring_a_section_changes_no_leg(seed):
    rng = random.Random(seed)
    corner = rng.uniform(60, 130)
    far = 3000 * math.sin(math.radians(corner)), 3000 * math.cos(math.radians(corner))
    body = shapely.union_all(
        [line((0, rng.uniform(3500, 5000)), (0, 0), far), line((0, 2600), (-2000, 2600), thickness=250)]
    )
    moved = shapely.affinity.rotate(shapely.affinity.scale(body, -1, 1), rng.uniform(0, 360))
    one, other = (wall_shape(Polygon(**outline(each))) for each in (body, moved))
    assert len(one.legs) == 3
    assert one.signature == other.signature
    assert np.abs(one.shear_shares[:, 2]) == pytest.approx(np.abs(other.shear_shares[:, 2]), rel=1e-3)


@pytest.mark.parametrize("name", ["U", "barbell", "skew"])
def test_a_trial_thickens_every_leg(name):
    wall = flanged(name).run("W").walls[0]
    legs = tried(wall, Preferences(), thickness=400).wall.storeys[0].shape.legs
    assert [leg.thickness for leg in legs] == [400] * len(wall.wall.storeys[0].shape.legs)


def test_what_is_no_wall_is_said_to_be_none():
    with pytest.raises(kesit.InputError, match="straight leg"):
        wall_shape(Polygon(outline=((0, 0), (400, 0), (0, 3000))))
    with pytest.raises(kesit.InputError, match="straight leg"):
        wall_shape(Circle(diameter=800))
    assert check(design(cantilever(V=20, N=500, lw=1700)).storeys[0], "wall_length").status(()) == "fails"
