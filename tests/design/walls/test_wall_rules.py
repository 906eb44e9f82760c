"""The rules of TBDY 7.6 and 7.10 on a rectangular wall, against figures worked by hand."""

import math

import pytest

import kesit
from kesit.design.preferences import Preferences
from kesit.design.walls.coupling import CouplingBeam, DiagonalBars, design_coupling
from kesit.design.walls.trials import tried
from kesit.materials.definitions import Concrete, Steel
from kesit.verification import walls as worked
from support.walls import cantilever, check, design, failing, project, together

FCTD, FYD = 0.35 * math.sqrt(30) / 1.5, 420 / 1.15
BASE_BARS = {"storey": "1", **worked.BARS}


def levels(result):
    return [storey.reinforced.loaded.level for storey in result.storeys]


def clause(result, key):
    return next(finding for finding in result.clauses if finding.clause.key == key)


def test_the_worked_wall():
    found = worked.comparisons()
    assert [each.subject for each in found if not each.agrees] == []
    assert {each.origin for each in found} == {"own"}


def test_the_end_zones_shrink_over_three_storeys_above_the_critical_height():
    result = design(cantilever())
    assert [check(each, "end_zone_length").limit for each in result.storeys] == pytest.approx(
        [600, 600, 500, 400] + [300] * 4
    )
    assert [check(each, "end_steel").limit for each in result.storeys[1:5]] == pytest.approx([1800, 1500, 1200, 900])
    assert [check(each, "cross_ties").limit >= 10 for each in result.storeys[:3]] == [True, True, False]
    steel = [each.reinforced.layout.areas.sum() for each in result.storeys]
    assert steel == sorted(steel, reverse=True)


def test_heights_start_anew_at_a_setback_of_over_a_fifth():
    def heights(lw):
        found = levels(design(cantilever(changes={n: {"lw": lw} for n in range(5, 9)})))
        return [(level.stretch.Hw, level.stretch.Hcr, level.is_critical) for level in found[3:6]]

    assert heights(2400) == [(24, 4, False)] * 3
    assert heights(2350) == [(24, 4, False), (12, 2.35, True), (12, 2.35, False)]


def test_over_a_basement_the_critical_height_starts_at_the_ground_and_runs_one_storey_down():
    result = design(cantilever(10, changes={1: {"basement": True}, 2: {"basement": True}}))
    assert [level.is_critical for level in levels(result)[:5]] == [False, True, True, True, False]
    assert levels(result)[0].stretch.Hw == 24
    assert result.storeys[0].Ve == pytest.approx((2.5 * 700,))


def test_the_shear_is_capped_and_ends_at_half_of_the_base():
    result = design(cantilever(V=100))  # The least bars are far stronger than this needs.
    shears = [each.Ve[0] for each in result.storeys]
    third = 1.2 * 2.5 * 100 * 33 / 36
    assert shears[0] == pytest.approx(1.2 * 2.5 * 100)
    assert shears[7] == pytest.approx(third + (150 - third) * (21 - 8) / 16)
    assert design(cantilever(V=100, coupled="A")).storeys[0].Ve == pytest.approx((1.4 * 2.5 * 100,))


def test_walls_that_carry_the_whole_earthquake_have_no_dynamic_factor():
    example = worked.example()
    result = kesit.Project(
        materials=worked.LIBRARY.materials, calculations={"W": example.replace(walls_carry_all=True)}
    )
    assert result.run("W").storeys[0].Ve == pytest.approx((1575 / 1.5,), rel=1e-3)


def test_a_wall_of_limited_ductility_has_end_zones_but_no_envelopes():
    result = design(cantilever(V=360), ductility="limited")
    assert result.storeys[7].Ve == pytest.approx((2.5 * 80,))
    assert abs(result.storeys[7].governing_load.Mx) == pytest.approx(3 * 80)
    assert check(result.storeys[0], "end_zone_length").limit == 600
    assert clause(result, "strong_wall").status == "not_applicable"


def test_a_squat_wall_takes_its_factor_and_needs_no_end_zones():
    base = design(cantilever(2, V=400, lw=6000)).storeys[0]
    assert base.Ve == pytest.approx((3 / (1 + 1) * 2.5 * 400,))
    assert abs(base.governing_load.Mx) == pytest.approx(1.5 * 400 * 5)
    assert check(base, "wall_end_zones").outcome == "not_applicable"
    assert base.verdict == "passes"


def test_a_base_without_its_height_is_not_taken_for_a_squat_wall():
    tables = {key: [row for row in rows if row["storey"] == "1"] for key, rows in cantilever(V=300).items()}
    assert clause(design(tables), "wall_end_zones").status == "not_checked"
    tables["storeys"][0]["Hw"] = 24
    assert clause(design(tables), "wall_end_zones").status == "passes"


def test_the_piers_of_a_coupled_wall_share_the_axial_limit():
    heavy, light = cantilever(V=100, N=9000, coupled="A"), cantilever(V=100, N=1000, wall="P2", coupled="A")
    base = design(together(heavy, light)).storeys[0]
    assert (check(base, "wall_axial").demand, check(base, "wall_axial").limit) == pytest.approx(
        (12000, 0.35 * 30 * 1800)
    )
    assert check(base, "shear_limit").limit == pytest.approx(0.65 * 900 * math.sqrt(30))
    assert "wall_axial" in failing(design(cantilever(V=100, N=9000)).storeys[0])


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"end_lengths": (550,)}, "end_zone_length"),
        ({"end_bars": (10,), "end_diameter": 14}, "end_steel"),
        ({"end_bars": (16,), "end_diameter": 12}, "end_bars"),
        ({"end_diameter": 26}, "end_ratio"),
        ({"web_spacing": 220}, "vertical_ratio"),
        ({"web_diameter": 12, "web_spacing": 260}, "vertical_spacing"),
        ({"horizontal_spacing": 220}, "horizontal_ratio"),
        ({"horizontal_diameter": 14, "horizontal_spacing": 260}, "horizontal_spacing"),
        ({"tie_diameter": 6}, "tie_diameter"),
        ({"tie_spacing": 110}, "tie_spacing"),
        ({"tie_spacing": 45}, "least_tie_spacing"),
        ({"leg_gap": 300}, "leg_gap"),
        ({"tie_diameter": 8, "leg_gap": 300}, "confinement"),
        ({"cross_tie_diameter": 8, "cross_ties": 12}, "cross_ties"),
        ({"to_centre": 35}, "cover"),
        ({"end_bars": (30,), "end_diameter": 14}, "bar_gap"),
    ],
)
def test_each_rule_on_given_bars_can_fail(change, key):
    def base(bars):
        return design(cantilever(V=300), bars=[bars]).storeys[0]

    assert base(BASE_BARS).verdict == "passes"
    assert key in failing(base(BASE_BARS | change))


def test_the_least_thickness():
    tall = design(cantilever(V=100, changes={1: {"height": 5.6}})).storeys[0]
    assert (check(tall, "thickness").limit, failing(tall)) == (350, {"thickness"})
    assert check(design(cantilever(V=100, lw=9600)).storeys[0], "thickness").limit == 320


def test_a_construction_joint_gets_the_vertical_bars_that_it_needs():
    base = design(cantilever(1, V=1200, N=3000, lw=4500, Hw=3)).storeys[0]
    Ve, As = 1.8 * 2.5 * 1200, base.reinforced.layout.areas.sum()
    assert base.Ve == pytest.approx((Ve,))
    assert 1 <= (FCTD * 300 * 4500 + As * FYD) / 1e3 / Ve < 1.25
    assert base.verdict == "passes"


def test_the_wall_is_made_stronger_than_its_beams():
    plain, held = (design(cantilever(V=100, beams=beams)).storeys for beams in (0, 5000))
    assert check(held[6], "strong_wall").limit == 6000
    assert held[6].verdict == "passes"
    assert held[6].reinforced.layout.areas.sum() > plain[6].reinforced.layout.areas.sum()
    bars = [{"storey": str(n), **each.steel.model_dump()} for n, each in enumerate(plain, 1)]
    assert "strong_wall" in failing(design(cantilever(V=100, beams=5000), bars=bars).storeys[6])
    assert clause(design(cantilever(V=100, beams=None)), "strong_wall").status == "not_checked"


def test_shear_across_the_wall_is_carried_as_in_a_slab():
    base = design(cantilever(V=100, Vx=10, N=1800), bars=[BASE_BARS | {"tie_spacing": 150}]).storeys[0]
    across = check(base, "weak_shear")
    assert across.demand == pytest.approx(2.5 * 10)
    assert across.limit == pytest.approx(0.65 * FCTD * 3000 * 260 * (1 + 0.07 * 0.7 * 2) / 1e3, rel=0.025)


def test_torsion_counts_once_it_is_more_than_negligible():
    def Ve(T):
        return design(cantilever(V=100, T=T), ductility="limited").storeys[0].Ve[0]

    assert Ve(70) == pytest.approx(250)  # 0.65 fctd b²h/3 is 74.8 kNm.
    assert Ve(84) == pytest.approx(2.5 * (100 + 84 / 0.21))


def test_a_failing_wall_passes_when_it_is_tried_thicker():
    wall = design(cantilever(V=100, N=9000)).walls[0]
    verdicts = [tried(wall, Preferences(), **change).verdict for change in ({"thickness": 340}, {"thickness": 350})]
    assert (wall.verdict, *verdicts) == ("fails", "fails", "passes")  # 10 800 kN needs 343 mm.
    assert tried(wall, Preferences(), concrete=Concrete(fck=35)).verdict == "passes"


def test_the_takeoff_of_given_bars():
    takeoff = design(cantilever(V=300), bars=[BASE_BARS]).storeys[0].takeoff
    assert pytest.approx(686, abs=1) == 0.12 * FYD / FCTD * 20
    starter, bar = 0.24 + 0.69 + 1.03, 3 + 1.03  # A foot of 12 φ, lb in the foundation, and laps of 1.5 lb
    assert takeoff.steel[20] == pytest.approx(24 * (starter + bar) * 2.466, rel=1e-3)
    assert (takeoff.concrete, takeoff.formwork) == pytest.approx((2.7, 19.8))


def test_a_section_with_bars_of_its_own_is_checked_with_them():
    shape = {"type": "wall", "b": 300, "h": 3000, "end_length": 600}
    bars = {"type": "wall", "along_b": 3, "along_h": 5, "web_diameter": 10, "web_spacing": 190, "to_centre": 45}

    def base(diameter):
        return design(cantilever(V=100, section="S"), shape, {"bars": [bars | {"diameter": diameter}]}).storeys[0]

    assert (base(20).proposed, base(20).verdict) == (("ties",), "passes")
    assert check(base(20), "end_steel").demand == pytest.approx(12 * math.pi * 100)
    assert {"end_steel", "end_bars"} <= failing(base(12))
    tied = {"bars": [bars | {"diameter": 20}], "ties": {"diameter": 8, "spacing": 300}}
    assert design(cantilever(V=100, section="S"), shape, tied).storeys[0].verdict == "not_checked"


def test_proposals_are_not_green_until_they_are_applied():
    before = project(cantilever(V=300))
    result = before.run("W")
    assert (result.ok, clause(result, "given_bars").status) == (None, "not_checked")
    assert before.replace(calculations={"W": result.applied()}).run("W").ok


@pytest.mark.parametrize(
    "lacking", [{"overstrength": None}, {"overstrength": 1.0}, {"SDS": None}, {"forces_declared": False}]
)
def test_what_is_lacking_keeps_the_verdict_from_green(lacking):
    assert clause(design(cantilever(2, V=100), **lacking), "wall_forces").status == "not_checked"


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"bars": [{"storey": "1", "end_diameter": 16}]}, ("bars", 0, "end_bars"), "all of the vertical"),
        ({"bars": [BASE_BARS | {"end_bars": (8, 8, 8)}]}, ("bars", 0, "end_bars"), "has 3 values"),
        ({"bars": [BASE_BARS | {"to_centre": 150}]}, ("bars", 0, "to_centre"), "no room"),
        ({"bars": [{"storey": "9"}]}, ("bars", 0, "storey"), "not among"),
        ({"forces": []}, ("forces",), "has no forces"),
        ({"forces": [{"storey": "1", "case": "G"}]}, ("forces",), "2/P1 has no forces"),
        ({"forces": [{"storey": "1", "case": "G"}] * 2}, ("forces",), "two rows"),
        ({"forces": [{"storey": "1", "case": "X"}]}, ("cases",), "needs a role"),
        (cantilever(2, changes={1: {"Hw": 4}}), ("storeys", 0, "Hw"), "6 m"),
        (cantilever(2, changes={2: {"basement": True}}), ("storeys", 1, "basement"), "from the bottom up"),
        (cantilever(2, changes={2: {"lw": None}}), ("storeys", 1, "lw"), "missing"),
    ],
)
def test_bad_input_names_its_field(change, field, words):
    with pytest.raises(kesit.InputError, match=words) as raised:
        design(cantilever(2) | change)
    assert raised.value.field[-len(field) :] == field


def coupling(Vd, ln=1.2):
    materials = {"concrete": Concrete(fck=30), "steel": Steel(fyk=420)}
    return CouplingBeam(name="BK", bw=300, h=1000, ln=ln, Vd=Vd, room=2000, cover=25, **materials)


def test_a_coupling_beam_needs_diagonals_only_if_it_is_short_and_highly_sheared():
    limit = 1.5 * 300 * 953 * FCTD / 1e3
    assert [coupling(*each).needs_diagonals for each in ((limit - 1,), (limit + 1,), (900, 2.1))] == [
        False,
        True,
        False,
    ]


def test_the_diagonals_of_a_coupling_beam():
    given = DiagonalBars(count=4, diameter=20, tie_diameter=8, tie_spacing=100)
    designed, rise = design_coupling(coupling(700), Preferences(), given), 1000 - 70 - 96
    assert check(designed, "diagonal_steel").limit == pytest.approx(
        700e3 / (2 * FYD * math.sin(math.atan(rise / 1200)))
    )
    assert failing(designed) == {"diagonal_steel"}
    assert design_coupling(coupling(700), Preferences()).verdict == "passes"
    assert "shear_limit" in failing(design_coupling(coupling(1340), Preferences()))
