"""Beam-column joints, alone and in a frame."""

import math
import random

import pytest

import kesit
from kesit.calculations.joint_design.inputs import JointDesign
from kesit.core.errors import InputError
from kesit.design.joints.geometry import bearing
from kesit.design.joints.joint import JointTies
from kesit.design.joints.shear_cures import cures
from kesit.design.joints.whole_frame import design_joints
from kesit.project.outcomes import attempt
from kesit.sections.shapes import LShape
from support import plans
from support.columns import open_clauses
from support.whole_frames import check_of, columns_of

ROOT = math.sqrt(30)
BARS = {"As_top": 1256.6, "As_bottom": 603.2, "top_bar": 20, "bottom_bar": 16}
TIES = {"diameter": 10, "spacing": 100, "legs_along_b": 3, "legs_along_h": 3}


def beam(face, **more):
    return {"face": face, "bw": 300, "h": 600} | BARS | more


def project_of(*beams, **more):
    given = {"b": 500, "h": 500, "fck": 30, "Vx": 90, "column_ties": TIES, "ties": TIES} | more
    return kesit.Project(calculations={"j": JointDesign(beams=beams, **given)})


def joint(*beams, **more):
    return project_of(*beams, **more).run("j")


def shear(result, side="x"):
    check = check_of(result.designed, f"joint_shear_{side}")
    return check.demand, check.limit


@pytest.mark.parametrize(
    ("width", "offset", "across", "limit", "ok"),
    [(500, 0, (), 1369.3, True), (500, 100, (), 821.6, False), (400, 0, ("+y", "-y"), 1862.3, True)],
)
def test_the_three_worked_joints(width, offset, across, limit, ok):
    along = [beam(face, offset=offset) for face in ("+x", "-x")]
    result = joint(*along, *(beam(face, bw=400) for face in across), h=width)
    assert (shear(result), result.ok) == (pytest.approx((886.4, limit), abs=0.05), ok)


def test_a_failing_joint_says_what_cures_it():
    result = joint(beam("+x", offset=100), beam("-x", offset=100))
    assert cures(result.designed) == ["the beams centred", "C35", "a column of 500×550 mm"]
    assert "886.4 > 821.6 kN" in result.summary()[1]


def test_an_implausible_column_shear_does_not_pass_a_joint():
    assert joint(beam("+x", offset=100), beam("-x", offset=100), Vx=900).ok is None


def test_both_senses_are_tried_and_an_end_joint_has_one_beam():
    unequal = joint(beam("+x", As_top=800, As_bottom=700), beam("-x", As_top=1500, As_bottom=400))
    assert shear(unequal)[0] == pytest.approx(0.525 * 2200 - 90)
    assert shear(joint(beam("-y")), "y")[0] == pytest.approx(0.525 * 1256.6)
    assert shear(joint(beam("+x", As_bottom=5000, cantilever=True), beam("-x")))[0] == pytest.approx(886.4, abs=0.05)


@pytest.mark.parametrize(
    ("column", "bw", "offset", "bj"),
    [((300, 1000), 250, 0, 550), ((500, 300), 500, 100, 300), ((500, 400), 450, 100, 200), ((500, 500), 300, 260, 0)],
)
def test_the_effective_width(column, bw, offset, bj):
    result = joint(beam("+x", bw=bw, offset=offset), b=column[0], h=column[1])
    assert shear(result)[1] == pytest.approx(bj * column[0] * ROOT / 1e3)


@pytest.mark.parametrize("change", [{"bw": 370}, {"offset": 100}, {"drop": 400}, {"skew": 30}, {"face": "+x"}], ids=str)
def test_one_poor_beam_leaves_a_joint_unconfined(change):
    three = [beam(face, bw=375) for face in ("+x", "-x", "+y")]
    assert joint(*three, beam("-y", bw=375)).designed.confined
    assert not joint(*three, beam("-y", bw=375) | change).designed.confined


def test_a_skew_beam_counts_in_full_along_itself():
    result = joint(beam("+x", skew=30), b=600, h=400, Vx=0)
    force, limits = 0.525 * 1256.6, (400 * 600 * ROOT / 1e3, 600 * 400 * ROOT / 1e3)
    assert (shear(result)[0], shear(result, "y")[0]) == pytest.approx((force * math.sqrt(0.75), force / 2))
    assert shear(result, "skew") == pytest.approx((force, limits[0]))


def test_the_ties_are_a_share_of_the_columns():
    close = TIES | {"spacing": 50}
    four = [beam(face, bw=400) for face in ("+x", "-x", "+y", "-y")]
    assert [joint(*beams, column_ties=close, ties=None).designed.ties.spacing for beams in (four, four[:3])] == [
        120,
        80,
    ]
    assert open_clauses(joint(*four[:3], column_ties=close)) == {"joint_ties": "fails"}
    assert open_clauses(joint(*four, column_ties=None)) == {"joint_ties": "not_checked"}
    proposed = joint(*four, ties=None)
    assert (proposed.ok, kesit.Project(calculations={"j": proposed.applied()}).run("j").ok) == (None, True)


def test_bars_that_end_in_the_column_need_room():
    lb = 0.12 * 420 / 1.15 / (0.35 * ROOT / 1.5)
    end = joint(beam("+x"), b=400)
    top = check_of(end.designed, "anchorage_top")
    assert (top.demand, top.limit, end.ok) == (365, pytest.approx(0.4 * 1.4 * 20 * lb), False)
    stepped = joint(beam("+x"), beam("-x", h=400)).designed
    assert [(check.key, check.label) for check in stepped.checks if check.key.startswith("anchorage")] == [
        ("anchorage_bottom", "Straight part: 1 (+x), bottom bars")
    ]


def test_limited_ductility_needs_only_the_ties():
    assert joint(beam("+x", offset=200), beam("-x", offset=200), ductility="limited").ok


def test_the_beam_bears_on_the_leg_of_an_l_that_it_meets():
    designed = joint(beam("+x", offset=-200), b=800, h=800).designed
    shape, along_flange = LShape(b=800, h=700, web=350, flange=300), designed.joint.beams[0]
    assert bearing(shape, along_flange, "x") == pytest.approx((300, 800))


@pytest.mark.parametrize(
    ("beams", "more", "field"),
    [
        ((), {}, "beams"),
        ((beam("+x", offset=450),), {}, "offset"),
        ((beam("+x", As_top=12.5),), {}, "As_top"),
        ((beam("+x"),), {"ties": TIES | {"spacing": 10}}, "spacing"),
    ],
)
def test_bad_input_names_its_field(beams, more, field):
    with pytest.raises(InputError) as error:
        joint(*beams, **more)
    assert error.value.field[-1] == field


def test_weak_concrete_is_not_green():
    assert open_clauses(joint(beam("+x"), beam("-x"), fck=20)) == {"joint_materials": "fails"}


@pytest.mark.parametrize("seed", range(12))
def test_a_joint_turned_is_the_same_joint_and_its_sheet_agrees(seed):
    rng, turn = random.Random(seed), {"+x": "+y", "+y": "-x", "-x": "-y", "-y": "+x"}
    beams = [
        beam(face, offset=rng.choice([0, 60, -90]), skew=rng.choice([0, 0, 20]), As_top=rng.uniform(600, 2200))
        for face in rng.sample(sorted(turn), rng.randint(1, 4))
    ]
    turned = [
        each | {"face": turn[each["face"]], "offset": each["offset"] * (-1 if "x" in each["face"] else 1)}
        for each in beams
    ]
    outcome, other = attempt(project_of(*beams, b=400, h=600, Vy=40), "j"), joint(*turned, b=600, h=400, Vx=40, Vy=90)
    assert (other.designed.utilisation, other.ok) == (
        pytest.approx(outcome.result.designed.utilisation),
        outcome.result.ok,
    )
    assert outcome.result.verdict_word in [cell.value for cell in outcome.sheet().headlines]


def test_a_buildings_joints_take_their_beams_bars_and_their_columns_offsets():
    plan = plans.grid_plan((0, 5, 10), (0, 5, 10), "600x600")
    plan["columns"]["S1"]["offset"] = (0, 150)
    columns = columns_of(plans.project_of(plans.stacked([plan] * 3), E=plans.earthquake("A11")))
    joints = design_joints(columns, given={"K1/S5/J": JointTies(diameter=8, spacing=200)})
    assert len(joints) == 27
    assert (joints["K1/S5/J"].verdict, joints["K2/S5/J"].verdict) == ("fails", "passes")
    # At an angle of 0 a column's y lies along X.
    assert check_of(joints["K1/S1/J"], "joint_shear_y").limit == pytest.approx(300 * 600 * ROOT / 1e3)
    assert check_of(joints["K1/S1/J"].tried(centred=True), "joint_shear_y").limit == pytest.approx(360 * ROOT)
    roof, below = joints["K3/S5/J"], joints["K2/S5/J"].joint
    one, other = (each for each in roof.joint.beams if abs(each.cosine("y")) > 0.9)
    steel = max(one.top.area + other.bottom.area, other.top.area + one.bottom.area)
    assert check_of(roof, "joint_shear_y").demand == pytest.approx(0.525 * steel)
    assert 0 < below.column_shears["y"] < columns.rows["K3/S5"].member.axes["x"].Vd
    # Six sets of a hoop and four cross-ties, to the nearest cm. A hoop's leg is 600 - 2 × 35 + 2 × 8 over the outside,
    # and a cross-tie, which goes round the hoop, 2 × 8 more.
    assert roof.texts() == ("600×600", "Unconfined", "φ8/100 (4×4)")
    assert roof.takeoff.steel[8] == pytest.approx(6 * (4 * 550 + 4 * 560 + 5 * 2 * 120) * math.pi * 16 * 7.85e-6)
