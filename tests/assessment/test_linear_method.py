"""TBDY 15.5 and annex 15A, against closed forms."""

import math

import pytest

from kesit import Project
from kesit.assessment.linear.linear_damage import yield_rotation
from kesit.assessment.linear.use_limits import StoreyRatios
from kesit.verification.linear_assessment import comparisons
from support import plans
from support.old_blocks import FRP, assessed, assessment, found, small_block
from support.pushover import perimeter, rectangle
from support.space_pushover import beam_section

E, SIDE, HEIGHT, MASS = 30_000, 0.4, 3.0, 40.0
EI = 1e3 * E * SIDE**4 / 12


def plane(nodes, members, supports, SS=1.0, spacing=100, beam=(600, 3, 3, 14), **changes):
    ties = {"diameter": 10, "spacing": spacing}
    top = max(z for _x, _y, z in nodes.values())
    heads = [name for name, at in nodes.items() if at[2] == top]
    weight = {"nodal": {name: {"Fz": -9.81 * MASS} for name in heads}}
    frame = {"plane": True, "shear_deformation": False, "nodes": nodes, "members": members, "supports": supports}
    project = Project(
        materials={"C": {"type": "concrete", "fck": 20, "Ec": E}, "S": {"type": "steel", "fyk": 420}},
        sections={"C": rectangle(400, 400, perimeter(3, 3, 18), ties), "B": beam_section(*beam, ties)},
        frames={"F": frame | {"load_cases": {"G": weight}}},
        calculations={"A": assessment(SS, frame="F", method="linear", **changes)},
    )
    return project.run("A").judged.assessed


def cantilever(pieces=1, **changes):
    nodes = {f"n{k}": (0, 0, HEIGHT * k / pieces) for k in range(pieces + 1)}
    members = {f"C{k}": {"i": f"n{k}", "j": f"n{k + 1}", "section": "C"} for k in range(pieces)}
    if pieces > 1:
        members["C1"] |= {"i": "n2", "j": "n1"}
    return plane(nodes, members, {"n0": "fixed"}, **changes)


def portal(support="fixed", **changes):
    nodes = {"a": (0, 0, 0), "b": (0, 0, HEIGHT), "c": (5, 0, HEIGHT), "d": (5, 0, 0)}
    parts = {"L": ("a", "b", "C"), "B": ("b", "c", "B"), "R": ("d", "c", "C")}
    members = {name: {"i": i, "j": j, "section": section} for name, (i, j, section) in parts.items()}
    return plane(nodes, members, {"a": support, "d": support}, **changes)


def test_the_worked_example():
    assert all(each.agrees for each in comparisons())


@pytest.mark.parametrize("pieces", [1, 3])
def test_a_cantilever_turns_by_its_spectral_displacement_over_its_height(pieces):
    T = 2 * math.pi * math.sqrt(MASS * HEIGHT**3 / (3 * 0.7 * EI))
    Sae = 0.28 * 1.5 / T  # On the falling branch of a ZC site
    for case in cantilever(pieces).cases:
        column = case.members[0]
        chord = column.bend.chord
        assert (case.period, case.base_shear) == pytest.approx((T, Sae * 9.81 * MASS), rel=1e-3)
        assert chord.rotation == pytest.approx(Sae * 9.81 * (T / 2 / math.pi) ** 2 / HEIGHT, rel=1e-3)
        # The text takes the uncracked EI, though the analysis has 0.7 of it.
        assert column.bend.rotation == pytest.approx(chord.rotation - chord.My * HEIGHT / (3 * EI))
        assert pytest.approx(case.base_shear * HEIGHT / chord.My) == column.EKO
        assert pytest.approx(chord.My / HEIGHT) == column.shear.V


def test_a_column_has_a_plastic_rotation_from_seven_tenths_of_its_yield_moment():
    EKO = cantilever(SS=0.1).cases[0].members[0].EKO
    below, above = (cantilever(SS=0.1 * wanted / EKO).cases[0] for wanted in (0.68, 0.72))
    assert (below.members[0].zone, above.members[0].zone) == (0, 1)
    assert pytest.approx(above.base_shear) == above.members[0].shear.V  # The elastic shear is the lesser.


def test_capacities_are_taken_at_a_quarter_of_the_earthquakes_axial_force():
    case = portal("pinned").cases[0]
    weight, overturning = 9.81 * MASS * (1 + 0.2 * 1.2), case.base_shear * HEIGHT / 5
    left, right = (case.members[member].bend.N for member in (0, 2))
    assert (left, right) == pytest.approx((weight - overturning / 4, weight + overturning / 4), rel=1e-3)
    assert case.members[0].bend.chord.My_far == 0


def test_weak_beams_limit_the_columns_shear_and_excuse_them_at_both_ends():
    case = portal("pinned", beam=(500, 2, 2, 14)).cases[0]
    column, beam = case.members[0], case.members[1]
    My = beam.bend.chord.My
    assert pytest.approx(2 * My / (5 - SIDE), rel=1e-3) == beam.shear.V
    assert pytest.approx(My / (HEIGHT - 0.25), rel=1e-3) == column.shear.V
    assert yield_rotation(beam.bend.chord) == pytest.approx(My * (5 - SIDE) / (6 * 1e3 * E * 0.25 * 0.5**3 / 12))
    assert column.strong
    assert not portal(beam=(700, 4, 4, 22)).cases[0].members[0].strong


def test_a_roof_joint_takes_all_of_its_bars_force():
    found = portal(beam=(600, 4, 2, 22))
    _case, joint = found.joints["L/J"]
    assert (joint.bars, joint.column) == pytest.approx((1.25 * 420 * 4 * math.pi * 121 / 1e3, 0))
    assert joint.side.strength == pytest.approx(400 * 400 * math.sqrt(20) / 1e3)
    assert found.governing.level == 3
    assert {"L", "R"} <= set(found.deciding)
    assert portal(beam=(600, 4, 2, 22), knowledge="limited").joints["L/J"][1].usage == pytest.approx(joint.usage / 0.75)


@pytest.mark.parametrize(
    ("vertical", "beams", "top", "holds"),
    [
        (2.9, 4.9, False, True),
        (2.1, 2.0, False, False),
        (3.1, 4, False, False),
        (2, 5.1, False, False),
        (9, 1, True, True),
    ],
)
def test_the_limits_on_the_mean_ratios(vertical, beams, top, holds):
    assert StoreyRatios(1, vertical, beams, top).holds == holds


def test_weak_columns_bar_the_method():
    rows = [found(column_ratio=0.5)[0], found()[1] | {"ratio": 1.5}]
    result = assessed(method="linear", found_bars=rows, SS=0.2).run("A")
    assert {"linear_ratios", "assessment_method"} <= {each.clause.key for each in result.clauses if each.is_open}


def test_a_walls_yield_rotation_takes_half_the_height_above_and_its_shear_follows_its_base():
    rows = [*found(), {"kind": "wall", "ratio": 0.4, "tie_diameter": 12, "tie_spacing": 100}]
    case = assessed(plans.apartment(3), method="linear", found_bars=rows, SS=1.5).run("A").judged.assessed.cases[0]
    walls = [case.members[case.frame.structure.member_index[f"K{storey}/P1"]] for storey in (1, 2, 3)]
    assert walls[0].bend.chord.length == pytest.approx(9.5 / 2)
    assert walls[0].EKO > 2
    assert all(1 not in wall.damaged_ends for wall in walls if wall.EKO < 1)
    # The base's shear is its strength over a lever arm, which lies between a third of the height and all of it.
    assert 9.5 / 3 < walls[0].bend.chord.My / walls[0].shears[0].V < 9.5
    assert walls[2].shears[0].V >= walls[0].shears[0].V / 2


def test_a_wrap_raises_the_limits_only_if_it_confines():
    schemes = [{"scheme": "thin", "plies": 1}, {"scheme": "thick", "plies": 18}]
    weak = [{"storey": 1, "strength": 6}] * 3  # So that the concrete sets the limit
    survey = {"cores": weak, "found_bars": found(column_ties=300)}
    result = assessed(small_block(1), method="linear", frp=FRP, measures=schemes, **survey).run("A")
    bare, thin, thick = (each.assessed.cases[0].members[0].bend.limits[2] for each in result.schemes)
    assert thin == pytest.approx(bare, rel=0.05)
    assert thick > 1.2 * bare
