import numpy as np
import pytest
import shapely

import kesit
from kesit.materials.concrete_models import MODEL_LABELS
from kesit.materials.laws import WithTension
from support.projects import TIES, curve, polygon_section, random_outline, section, turned

TIED = section(ties=TIES)
ROUND = section(
    kesit.Circle(diameter=500),
    [kesit.Ring(count=10, diameter=20, to_centre=50)],
    ties=kesit.Ties(diameter=10, spacing=80),
)
TEE = section(
    kesit.TShape(b=700, h=600, web=260, flange=200),
    [kesit.AlongFaces(diameter=18, spacing=250, to_centre=45)],
    core=kesit.Core(pressure=1.5, to_centre=30),
)


def fibre_forces(result, core, index, tension, size=1.0):
    """N and M of one point, summed over a fine mesh."""
    found, geometry = result.curves[0], result.built.geometry
    left, bottom, right, top = geometry.polygon.bounds
    x, y = (
        grid.ravel()
        for grid in np.meshgrid(np.arange(left, right, size) + size / 2, np.arange(bottom, top, size) + size / 2)
    )
    towards = np.array([np.sin(np.radians(found.settings.angle)), np.cos(np.radians(found.settings.angle))])
    highest = ((np.array(geometry.polygon.exterior.coords) - geometry.centroid) @ towards).max()
    inner = shapely.contains_xy(core, x, y)
    parts = [(inner, found.laws.core), (shapely.contains_xy(geometry.polygon, x, y) & ~inner, found.laws.cover)]
    parts = [
        (np.column_stack((x, y))[mask], size**2, WithTension(law, 1.75) if tension else law) for mask, law in parts
    ]
    total = np.zeros(2)
    for points, area, law in [*parts, (geometry.bars, geometry.bar_areas, found.steel)]:
        level = (points - geometry.centroid) @ towards
        force = area * law.stress(found.concrete_strain[index] - found.curvature[index] / 1e3 * (highest - level))
        total += force.sum() / 1e3, force @ level / 1e6
    return total


@pytest.mark.parametrize(
    ("shape", "core", "options"),
    [
        (TIED, shapely.box(-165, -165, 165, 165), {"N": 1000, "angle": 30, "tension": True}),
        (TIED, shapely.box(-170, -170, 170, 170), {"N": -300, "model": "kent_park", "angle": 90}),
        (ROUND, shapely.Point(0, 0).buffer(215, 64), {"N": 2500, "model": "saatcioglu_razvi", "angle": 10}),
        (TEE, None, {"N": 1500, "angle": 200, "model": "mander_original"}),
    ],
)
def test_points_are_in_equilibrium_on_an_independent_mesh(shape, core, options):
    result = curve(shape, **options)
    core = core or result.built.geometry.polygon.buffer(-30, join_style="mitre")
    for index in (0, 3, 30, 80, -1):
        N, M = fibre_forces(result, core, index, options.get("tension"))
        assert pytest.approx(options["N"], abs=4) == N
        assert pytest.approx(result.moment[index], abs=0.003 * result.moment.max()) == M


@pytest.mark.parametrize("seed", range(30))
def test_random_curves_are_whole_and_end_for_a_reason(seed):
    random = np.random.default_rng(seed)
    shape, model = (TIED, ROUND, TEE, section())[seed % 4], str(random.choice(list(MODEL_LABELS)))
    model = "mander" if shape is TEE and model == "kent_park" else model
    flags = dict(zip(("tension", "hardening", "deduct_bars"), (random.random(3) > 0.5).tolist(), strict=True))
    N = random.uniform(-700, 4300)
    found = curve(shape, N=N, angle=random.uniform(0, 360), model=model, **flags).curves[0]
    assert found.residual < 0.01
    assert len(found.curvature) >= 150
    assert (np.diff(found.curvature) > 0).all()
    assert found.points["peak"].moment == found.moment.max()
    assert found.points["peak"].curvature <= found.points["ultimate"].curvature <= found.curvature[-1]
    assert found.end_reason != "curvature_limit"


def test_marked_points_lie_on_their_strains():
    result = curve(TIED, N=500, tension=True)
    points, core = result.points, result.curves[0].laws.core
    assert points["cracking"].concrete_strain - 0.4 * points["cracking"].curvature == pytest.approx(-0.0001)
    assert points["first_yield"].steel_strain == pytest.approx(-0.0021)
    assert points["spalling"].concrete_strain == pytest.approx(0.0035)
    assert points["ultimate"].concrete_strain - 0.035 * points["ultimate"].curvature == pytest.approx(core.ultimate)


def test_the_first_slope_is_that_of_the_uncracked_section():
    result = curve(section(), N=0, tension=True, model="kent_park", materials={"C": kesit.Concrete(fck=12.25 * 4)})
    # At 49 MPa both parabolas start at the same slope: 2·49/0.002 = 2·0.35·√49/0.0001.
    expected = 49_000 * 400**4 / 12 + 200_000 * 6 * np.pi * 100 * 150**2
    assert result.moment[1] / result.curvature[1] == pytest.approx(expected / 1e9, rel=0.01)


def test_each_ending_is_named():
    brittle = {"S": kesit.Steel(fyk=420, fsu=500, eps_sh=0.008, eps_su=0.03)}
    ruptured = curve(TIED, N=0, materials=brittle).curves[0]
    assert (ruptured.end_reason, ruptured.steel_strain[-1]) == ("bar_rupture", pytest.approx(-0.03))
    assert curve(TIED, N=1000).curves[0].end_reason == "concrete_crushing"
    weakened = curve(section(), N=2500).curves[0]
    assert weakened.ultimate_reason == "strength_loss"
    assert weakened.points["ultimate"].moment == pytest.approx(0.8 * weakened.moment.max(), rel=1e-3)


def test_the_bilinear_line_has_the_curves_area_and_passes_through_first_yield():
    result = curve(TIED, N=400)
    line, end, first = result.bilinear, result.points["ultimate"].curvature, result.points["first_yield"]
    assert line.yield_moment * (end - line.yield_curvature / 2) == pytest.approx(
        np.trapezoid(result.moment, result.curvature)
    )
    assert line.stiffness == pytest.approx(first.moment / first.curvature)
    assert line.ductility == pytest.approx(end / line.yield_curvature)


@pytest.mark.parametrize("seed", range(4))
def test_turning_and_moving_change_nothing(seed):
    random = np.random.default_rng(seed)
    (outline, bars), angle, shift = random_outline(random), random.uniform(0, 300), random.uniform(-1e4, 1e4, 2)
    one = curve(polygon_section(outline, bars), N=800, angle=20)
    other = curve(polygon_section(turned(outline, angle) + shift, turned(bars, angle) + shift), N=800, angle=20 + angle)
    assert other.moment == pytest.approx(one.moment, rel=1e-5, abs=1e-3)


def test_a_rectangle_drawn_as_a_polygon_is_confined_alike():
    at = [(x, y) for x in (50, 200, 350) for y in (50, 200, 350) if (x, y) != (200, 200)]
    drawn = section(
        kesit.Polygon(outline=[(0, 0), (0, 400), (400, 400), (400, 0)]), [kesit.Points(diameter=20, at=at)], ties=TIES
    )
    assert curve(drawn, N=1000).fcc == pytest.approx(curve(TIED, N=1000).fcc)


def test_a_shape_whose_ties_are_not_interpreted_says_that_it_is_unconfined():
    result = curve(TEE.replace(core=None, ties=TIES), N=500)
    assert result.fcc == 25
    assert "unconfined" in result.warnings[0]


@pytest.mark.parametrize("N", [9000, -1500])
def test_too_much_axial_force_names_the_field_and_the_range(N):
    with pytest.raises(
        kesit.InputError, match=r"calculations\.c\.N: .* beyond what the section can carry, which is -1382"
    ):
        curve(TIED, N=N)


def test_a_comparison_that_fails_leaves_the_others():
    result = curve(TIED, N=1000, compare_models=["kent_park"], compare_N=[0, 9000])
    assert [(each.settings.model, each.settings.N) for each in result.curves] == [
        ("mander", 1000), ("mander", 0), ("kent_park", 1000), ("kent_park", 0),
    ]  # fmt: skip
    assert sum("No curve" in text for text in result.warnings) == 2
