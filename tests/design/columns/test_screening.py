"""The screening of loads against the exhaustive search, and its inner surface against exact capacities."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import kesit
from kesit.core.progress import unobserved
from kesit.design.columns.bending import Bending, Bent
from kesit.design.columns.column_table import ForceRow
from kesit.design.columns.combinations import Combiner, Rules
from kesit.design.columns.editions import EDITIONS
from kesit.design.columns.slender import Slender
from kesit.design.sections.strength import design_section
from kesit.model.library import build_section
from kesit.sections import inner_surface
from kesit.sections.inner_surface import InnerSurfaces
from kesit.sections.many import Sections
from kesit.sections.shapes import overall_size
from support.exhaustive import exhaustive
from support.projects import section
from support.ten_storeys import project_file

ALONG_FACES = [kesit.AlongFaces(diameter=18, spacing=500, to_centre=45)]
SECTIONS = {
    "square": section(),
    "long": section(kesit.Rectangle(b=250, h=900), [kesit.Perimeter(along_b=2, along_h=4, diameter=22, to_centre=45)]),
    "circle": section(kesit.Circle(diameter=450), [kesit.Ring(count=8, diameter=18, to_centre=50)]),
    "odd circle": section(kesit.Circle(diameter=500), [kesit.Ring(count=7, diameter=26, to_centre=50)]),
    "L": section(kesit.LShape(b=700, h=600, web=250, flange=250), ALONG_FACES),
}
ROLES = {"G": "G", "Q": "Q", "X1": "Ex", "X2": "Ex", "Y": "Ey"}
# Of the squash load: the gravity's N and the earthquake's. Then the size of the moments.
LOADINGS = {
    "ordinary": (0.25, 0.04, 0.06),
    "plain concrete will do": (0.25, 0.02, 0.015),
    "tension": (0.03, 0.12, 0.05),
    "near the squash load": (0.62, 0.05, 0.02),
    "slender": (0.35, 0.1, 0.02),
}


def built_section(name, fck=25, fyk=420):
    materials = {"C": kesit.Concrete(fck=fck), "S": kesit.Steel(fyk=fyk)}
    return build_section(kesit.Project(materials=materials, sections=SECTIONS), name)


def random_column(random, built, solver, loading, stations=(0.0, 3.0), code="tbdy2018"):
    weight, swing, bending = LOADINGS[loading]
    squash, (width, depth) = solver.axial_limits()[1] / 1e3, overall_size(built.section.shape)
    scale, rows = squash * np.array([1, depth / 1e3, width / 1e3]), []
    for station in stations:
        moments = random.normal(0, bending / 4, 2)
        cases = {"G": (weight * random.uniform(0.9, 1), *moments), "Q": (weight / 20, *moments / 3)}
        cases["X1"], cases["Y"] = random.normal(0, 1, (2, 3)) * (swing, bending, bending)
        cases["X2"] = cases["X1"] * random.uniform(0.97, 1.03, 3)  # A close rival, as accidental eccentricity gives.
        rows += [ForceRow("A", case, station, *(scale * forces).tolist()) for case, forces in cases.items()]
    rules = Rules(edition=EDITIONS[code], SDS=1.0, overstrength=None, by_code=True, exact=True)
    loads = Combiner(ROLES, rules).column_loads(rows, built.geometry.doubly_symmetric)
    if loading == "slender":
        # The magnifier's jump lies within the range of N that the heavier searches run through.
        Nk, jump = squash * random.uniform(0.9, 2), squash * weight * random.uniform(1.1, 1.4)
        each = Slender(ratio=60.0, Nk=Nk, beta_s=random.uniform(1.2, 1.6), N_product=jump)
        loads = replace(loads, slender={(axis, seismic): each for axis in "xy" for seismic in (False, True)})
    return SimpleNamespace(built=built, solver=solver, loads=loads)


def assert_as_exhaustive(rows, found):
    for row, (used, needed) in zip(rows, found, strict=True):
        assert used.values[0] == pytest.approx(exhaustive(row, Sections.utilisations), rel=1e-3)
        assert needed.values[0] == pytest.approx(exhaustive(row, Sections.required_ratios), rel=1e-3, abs=1e-7)


def screened(rows):
    return Bending(unobserved).used_and_needed([Bent(row.solver, row.loads) for row in rows])


@pytest.mark.parametrize("name", ["square", "long", "circle", "odd circle"])
def test_screening_finds_what_the_exhaustive_search_finds(name):
    random, built = np.random.default_rng(len(name)), built_section(name)
    solver = design_section(built, deduct_bars=False)
    rows = [random_column(random, built, solver, loading, code=code) for loading in LOADINGS for code in EDITIONS]
    assert_as_exhaustive(rows, screened(rows))


def test_screening_on_a_section_whose_bars_are_off_centre():
    random, built = np.random.default_rng(0), built_section("L")
    solver = design_section(built, deduct_bars=False)
    assert not built.geometry.bars_are_centred
    rows = [
        random_column(random, built, solver, loading, stations=[0.0]) for loading in ("ordinary", "tension", "slender")
    ]
    found = screened(rows)
    assert_as_exhaustive(rows[:1], found[:1])
    for row, (used, _needed) in zip(rows[1:], found[1:], strict=True):
        assert used.values[0] == pytest.approx(exhaustive(row, Sections.utilisations), rel=1e-3)


@pytest.mark.parametrize("redesign", [False, True], ids=["given bars", "proposals"])
def test_a_building_is_designed_as_by_the_exhaustive_search(redesign):
    random = np.random.default_rng(int(redesign))
    bays_x, bays_y = random.uniform(4, 8, (2, 2)).round(1).tolist()
    rows = kesit.Project(**project_file(redesign, (7, 3, 3, 3), bays_x, bays_y)).run("c").rows[::3]
    assert any(each.ratio > 22 for row in rows for each in row.loads.slender.values())
    assert_as_exhaustive(rows, [(row.used, row.needed) for row in rows])
    assert rows[0].most_used.values[0] == pytest.approx(rows[0].used.values[0], rel=1e-6)


def test_most_loads_are_never_solved(monkeypatch):
    random, built = np.random.default_rng(1), built_section("square")
    solver, solve, counts = design_section(built, deduct_bars=False), Sections.utilisations, []
    rows = [random_column(random, built, solver, "ordinary") for _ in range(10)]
    monkeypatch.setattr(Sections, "utilisations", lambda self, *args: counts.append(len(args[0])) or solve(self, *args))
    screened(rows)
    when_screened = sum(counts)
    counts.clear()
    for row in rows:
        exhaustive(row, Sections.utilisations)
    assert when_screened < sum(counts) / 5


def test_a_table_that_promises_too_much_is_caught_by_the_exact_solve(monkeypatch):
    monkeypatch.setattr(inner_surface, "MARGINS", np.full_like(inner_surface.MARGINS, -0.5))
    random, built = np.random.default_rng(2), built_section("long")
    solver = design_section(built, deduct_bars=False)
    rows = [random_column(random, built, solver, "ordinary") for _ in range(6)]
    assert_as_exhaustive(rows, screened(rows))


@pytest.mark.parametrize(("fck", "fyk"), [(16, 220), (30, 420), (50, 500), (80, 500)])
def test_loads_on_the_capacity_surface_lie_outside_the_inner_one(fck, fyk):
    random, count = np.random.default_rng(fck), 30
    for name in ("square", "long", "circle", "odd circle"):
        solver = design_section(built_section(name, fck, fyk), deduct_bars=False)
        sections, ratios = Sections([solver] * count), np.append(0, 10 ** random.uniform(-3.3, -0.8, count - 1))
        which = np.repeat(np.arange(count), 60)
        low, high = solver.axial_limits(ratios[which] / solver.geometry.steel_ratio)
        N, direction = low + random.uniform(0.03, 0.97, len(which)) * (high - low), random.uniform(0, 6.3, len(which))
        M = sections.capacities(which, N, direction, ratios[which])
        surfaces = InnerSurfaces(sections, np.full(count, 1000), {}).at(ratios)
        bounds = surfaces.utilisations(which, np.column_stack((N, M * np.cos(direction), M * np.sin(direction))))
        assert bounds.min() >= 1, name
        assert np.median(bounds) < 1.1, name


def test_steel_beyond_the_margins_is_not_screened():
    solvers = [design_section(built_section("square", 30, fyk), deduct_bars=False) for fyk in (500, 700)]
    assert InnerSurfaces(Sections(solvers), np.full(2, 1000), {}).tabulated.tolist() == [True, False]


@pytest.mark.parametrize("code", EDITIONS)
def test_rows_by_case_and_rows_by_station_give_the_same_loads(code):
    random, stations = np.random.default_rng(1), (0.0, 1.5, 3.0)
    by_case = [ForceRow("A", case, at, *random.normal(0, 100, 5).tolist()) for case in ROLES for at in stations]
    combiner = Combiner(ROLES, Rules(edition=EDITIONS[code], SDS=1.0, overstrength=3.0, by_code=True, exact=True))
    one, other = (combiner.column_loads(rows, True) for rows in (by_case, sorted(by_case, key=lambda row: row.station)))
    assert list(one.loads) == list(other.loads)
    assert one.searches.cases.tolist() == other.searches.cases.tolist()
    assert one.amplified.tolist() == other.amplified.tolist()
