"""Awkward but ordinary members, whose bars must lie in the concrete and in their ties, or else not be green."""

import math
from itertools import pairwise

import numpy as np
import pytest
import shapely

from kesit.design.preferences import Preferences
from kesit.design.walls.coupling import CouplingBeam, DiagonalBars, design_coupling
from kesit.drawings.beam_sections import held_spots
from kesit.drawings.tie_lines import tie_line
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import as_frames
from support import drawn, plans, walls
from support.detailed import designed

LB = 0.12 * 420 / 1.15 / (0.35 * math.sqrt(30) / 1.5)  # In diameters, for B420C in C30


def bays(xs=(0, 5), column="500x500"):
    return plans.grid_plan(xs, (0, 5), column)


def test_a_bar_just_outside_the_ties_above_is_cranked():
    # From 600 to 550 with thinner bars, a middle bar stands 25 − 2 = 23 mm outside its place, in the cover.
    given = {f"K{storey}/S1": {"along_b": 3, "along_h": 3, "diameter": bar} for storey, bar in ((1, 20), (2, 16))}
    building = plans.stacked([bays(column="600x600"), bays(column="550x550")])
    column = designed(building, {"550x550": plans.section("550x550")}, columns=given).design.members["K1/S1"]
    assert {each.path[-1][1]: each.number for each in column.cut_bars if each.role == "bars"} == {20: 4, 40: 4}


@pytest.mark.parametrize("couplers", [False, True])
def test_a_landing_that_leaves_no_height_for_the_lap_is_not_green(couplers):
    project = plans.project_of(plans.stacked([bays()] * 2), E=plans.earthquake("A11"))
    frame = as_frames(project, "B").frames["B"]
    nodes, members = dict(frame.nodes), dict(frame.members)
    for name in ("K2/S1", "K2/S3"):
        own = members[name]
        nodes[landing := f"{name} landing"] = (*nodes[own.i][:2], 4.5)
        members |= {name: own.replace(j=landing), f"{name}b": own.replace(i=landing)}
    members["L"] = members["K1/K1"].replace(i="K2/S1 landing", j="K2/S3 landing")
    design = {"frame": "B", **plans.design(slab_thickness=150, couplers=couplers)}
    result = project.replace(
        buildings={},
        frames={"B": frame.replace(nodes=nodes, members=members)},
        calculations={**project.calculations, "D": design},
    ).run("D")
    # The beams leave 900 mm, whose middle third does not hold the 480 mm of the thinnest bar.
    lacking = {each.name for each in result.members for check in each.checks if check.key == "lap_between"}
    assert lacking == (set() if couplers else {"K2/S1", "K2/S3"})
    assert all(result.design.members[name].verdict != "passes" for name in lacking)


def test_a_bar_does_not_come_out_of_a_short_cantilever():
    plan = bays(column="400x400")
    plan["beams"]["K9"] = plans.beam((0, 0), (-0.7, 0), "250x500")
    given = {"K1/K1": {"top": "3φ22", "bottom": "3φ16"}}
    beam = designed(plans.stacked([plan]), beams=given).design.members["K1/K1"]
    (top,) = (each for each in beam.cut_bars if each.role == "top")
    # 50 φ is 1100 mm, and the concrete ends 400 + 500 from the face. The tail of 12 φ fits the cantilever's depth.
    assert top.path[:2] == ((-865, -270), (-865, 0))


def test_no_bar_is_lapped_under_a_planted_column():
    lower, upper = bays((0, 5, 10, 15)), bays((0, 5, 10, 15))
    upper["columns"]["S9"] = {"at": (7.5, 0), "section": "400x400"}
    members = designed(plans.stacked([lower, upper])).design.members
    # Without the column, the top bars of a line of 15 m are lapped in the middle of its second span.
    for name, bars_at_middle in (("K1/K2", 1), ("K1/K5", 2)):
        top = [each for each in members[name].pieces if each.role == "top"]
        assert sum(min(each.path)[0] < 2250 < max(each.path)[0] for each in top) == bars_at_middle
        assert all(each.length <= 12_000 for each in top)


@pytest.fixture(scope="module")
def wide_and_kinked():
    plan = bays((0, 5, 10), "400x400")
    plan["beams"]["K3"]["section"] = "wide"
    plan["columns"]["S5"]["at"] = plan["beams"]["K2"]["end"] = plan["beams"]["K7"]["start"] = (10, 1)
    plan["slabs"]["D2"]["outline"][1] = (10, 1)
    given = {"K1/K3": {"top": "4φ20", "bottom": "4φ16", "ties": "φ8/10/20 (3)"}}
    return designed(plans.stacked([plan]), {"wide": plans.section("600x450")}, beams=given)


def test_the_tails_of_a_beam_wider_than_its_column_stay_within_its_depth(wide_and_kinked):
    (top,) = (each for each in wide_and_kinked.design.members["K1/K3"].cut_bars if each.role == "top")
    assert min(y for _x, y in top.path) >= -(450 - 2 * 33)
    assert sum(top.shape.legs[:2]) + 365 >= 1.4 * LB * 20


def test_elevations_have_the_hooks_and_say_what_they_cannot_show(wide_and_kinked):
    pages = [each for each in wide_and_kinked.drawings() if "elevations" in each.title]
    assert len(pages) == 2
    assert all("Hooks, TBDY 7.2.8" in drawn.texts(page) for page in pages)
    text = " ".join(drawn.texts(pages[-1]))
    assert text.count("It turns 11° in plan") == text.count("Wider than its support") == 1


@pytest.mark.parametrize("legs", [3, 4])
@pytest.mark.parametrize("count", [4, 5, 6, 7])
def test_each_inner_leg_of_a_beams_ties_has_a_bar(legs, count):
    places = sorted(x for x, _depth, _size in held_spots((16,) * count, 800, 35, legs))
    assert len(places) == count
    assert min(right - left for left, right in pairwise(places)) >= 16 + 25
    for leg in np.linspace(-365, 365, legs)[1:-1]:
        assert pytest.approx(leg) in places


@pytest.mark.parametrize(("extra", "moved"), [("1φ14", ("top_i",)), ("4φ16", ())])
def test_extra_bars_that_overlap_and_do_not_fit_are_checked_in_an_inner_row(extra, moved):
    # 2φ16 + 4φ16 with their gaps fill 221 of the 230 mm between the ties. Like bars from both ends are cut as one.
    bars = {"top": "2φ16", "bottom": "4φ16", "top_i": extra, "top_j": "4φ16", "ties": "φ10/80"}
    beam = designed(plans.stacked([bays((0, 2.5))]), beams={"K1/K1": bars}).design.members["K1/K1"]
    assert beam.in_inner_row == moved
    lost = math.pi * 7**2 * 420 / 1.15 * (16 + 25) / 1e6
    limits = [check.limit for check in beam.checks if check.key.startswith("inner_row")]
    assert limits == pytest.approx([beam.figures.Mr[place] - lost for place in moved])


def short_span(extra, ties, xs=(0, 2.5)):
    bars = {"top": "2φ16", "bottom": "4φ16", "top_i": "4φ16", "top_j": extra, "ties": ties}
    beams = {"K1/K1": bars}
    if len(xs) > 2:
        beams["K1/K2"] = bars | {"top_i": extra, "top_j": None}
    return designed(plans.stacked([bays(xs)]), beams=beams)


def test_bars_in_an_inner_row_lessen_the_depth_for_shear_on_both_sides_of_their_support():
    members = short_span("3φ14", "φ10/80", (0, 2.5, 8)).design.members
    assert [members[name].in_inner_row for name in ("K1/K1", "K1/K2")] == [("top_j",), ()]
    # 2φ16 lie 25 + 10 + 8 mm in, and 3φ14 one row of 16 + 25 mm further in than 25 + 10 + 7 mm.
    d = 600 - (2 * 16**2 * 43 + 3 * 14**2 * 83) / (2 * 16**2 + 3 * 14**2)
    for name in ("K1/K1", "K1/K2"):
        limits = {check.key: check.limit for check in members[name].checks}
        assert limits["greatest_shear"] == pytest.approx(0.85 * 300 * d * math.sqrt(30) / 1e3)
        assert members[name].figures.Vcr == pytest.approx(0.65 * 0.35 * math.sqrt(30) / 1.5 * 300 * d / 1e3)
    checks = {check.key: check for check in members["K1/K1"].checks}
    assert checks["shear_j"].limit == pytest.approx(2 * math.pi * 25 / 80 * 420 / 1.15 * d / 1e3)
    assert checks["most_top_j"].demand == pytest.approx(100 * math.pi * (2 * 64 + 3 * 49) / (300 * d))


def test_proposed_ties_suit_the_inner_row():
    beam = short_span("3φ14", None).design.members["K1/K1"]
    assert beam.in_inner_row
    assert all(check.holds for check in beam.checks if check.on == "ties")


def test_cross_ties_pass_round_the_hoop():
    bars = {"top": "4φ16", "bottom": "4φ16", "ties": "φ10/80 (3)"}
    members = designed(plans.stacked([bays()]), beams={"K1/K1": bars}).design.members
    shapes = {each.role: each.shape for each in members["K1/K1"].cut_bars}
    assert (shapes["ties"].legs[0], shapes["legs"].legs[0]) == (600 - 2 * 25, 600 - 2 * 25 + 2 * 10)
    hoop, *cross_ties = members["K1/S1"].tie_set
    outside = shapely.MultiPoint(hoop.bars).convex_hull.buffer(hoop.reach)
    assert cross_ties
    for tie in cross_ties:
        assert tie.shape.legs[0] == pytest.approx(hoop.shape.legs[0] + 2 * hoop.diameter, abs=5)
        tips = sorted(shapely.distance(outside, shapely.points(tie_line(tie, (0, 0)))))
        assert tips[-1] == pytest.approx(tie.diameter / 2, abs=1)


def test_a_diagonal_does_not_come_out_of_the_top_of_a_wall():
    sizes = {"bw": 300, "h": 1000, "ln": 1.2, "Vd": 600, "room": 2000, "cover": 25}
    beam = CouplingBeam(name="B", concrete=Concrete(fck=30), steel=Steel(fyk=420), at_top=True, **sizes)
    bars = DiagonalBars(count=4, diameter=22, tie_diameter=8, tie_spacing=100)
    path = design_coupling(beam, Preferences(), bars).cut_bars[0].path
    assert max(y for _x, y in path) + bars.depth / 2 <= 500 - 25
    assert path[-1][0] - 1200 >= 1.5 * LB * 22


def test_only_the_top_coupling_beam_of_a_building_is_at_the_top():
    plan = plans.grid_plan((0, 3, 4.2, 7.2), (0, 5), walls=[((0, 0), (3, 0)), ((4.2, 0), (7.2, 0))])
    plan["beams"]["K1"] |= {"section": "deep", "line_load": 900}
    result = designed(plans.stacked([plan] * 2), {"deep": plans.section("300x900")}, system="A14")
    assert {each.name: each.beam.at_top for each in result.design.walls.couplings.members} == {
        "K1/K1": False,
        "K2/K1": True,
    }


@pytest.mark.parametrize("kind", ["L", "T", "U"])
def test_the_ties_where_a_walls_legs_meet_are_square_and_bend_round_bars(kind):
    shape = {"type": kind, "b": 3400, "h": 2300, "web": 300, "flange": 300}
    for storey in walls.design(walls.cantilever(4, V=500, Vx=300, section="S", bw=None, lw=None), shape).storeys:
        bars = shapely.MultiPoint(storey.reinforced.layout.bars)
        for tie in storey.tie_set:
            assert max(bars.distance(shapely.Point(place)) for place in tie.bars) < 1
            assert np.abs(np.diff(tie.bars, axis=0)).min(axis=1).max() < 1
