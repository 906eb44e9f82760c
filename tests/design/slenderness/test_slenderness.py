"""Moment magnification by hand, and what the frame's columns hand over to design."""

import math
from dataclasses import replace

import numpy as np
import pytest

import kesit
from kesit import InputError
from kesit.calculations.earthquake_loads.inputs import EarthquakeTbdy2018
from kesit.calculations.frame_analysis.inputs import FrameAnalysis
from kesit.calculations.registry import calculate
from kesit.calculations.slender_column.inputs import SlenderColumn
from kesit.calculations.slenderness.inputs import Slenderness
from kesit.codes.clauses.earthquake import VERTICAL
from kesit.design.columns.handover import forces_inputs, hand_over
from kesit.frames import edits
from kesit.frames.generators import PlaneFrame, RectangularBuilding
from kesit.project.outcomes import attempt
from kesit.verification.frames import EI, LENGTH, post, radial_project
from kesit.verification.slenderness_frames import paper_project
from support.frame_peers import project_of, random_frame

GQE = {"G": 1, "Q": 1, "EX": 1}
COLUMN = SlenderColumn(
    b=300, h=400, fck=25, Ec=30000, ln=6, sway=False, alpha_1=1, alpha_2=2, Nd=900, M1=40, M2=80, Rm=0.6
)


def one(**changes):
    return calculate(COLUMN.replace(**changes), kesit.Project())


def test_a_braced_column_by_hand():
    Nk = math.pi**2 * 0.4 * 48000 / 1.6 / (0.85 * 6) ** 2
    assert one().to_json()["Md"] == pytest.approx(80 * 0.8 / (1 - 1.3 * 900 / Nk))
    assert one(EsIs=8000).to_json()["EI"] == pytest.approx((9600 + 8000) / 1.6)


def test_a_stocky_column_is_not_magnified():
    assert one(ln=3.9, Cm=1).to_json()["Md"] == 80  # lk/i = 27.6, against 34 - 12 · 0.5
    assert one(ln=4.0, Cm=1).to_json()["Md"] > 80


def test_the_least_eccentricity_acts_in_single_curvature():
    found = one(M1=-5, M2=5).to_json()
    assert found["Cm"] == 1
    assert found["Md"] == pytest.approx(900 * 0.027 * found["beta"])


@pytest.mark.parametrize(
    ("changes", "k"), [({}, 0.925 * math.sqrt(2.5)), ({"alpha_1": 4}, 1.8), ({"alpha_2": None}, 2.3)]
)
def test_k_in_sway(changes, k):
    assert one(sway=True, Nd=100, **changes).to_json()["k"] == pytest.approx(k)


@pytest.mark.parametrize(("Nd", "multiplied"), [(1400, False), (1550, True)])
def test_the_magnifiers_are_multiplied_in_a_very_slender_column(Nd, multiplied):
    """ln/i = 50 meets 35/√(Nd/(fck Ac)) at 1470 kN."""
    found = one(sway=True, alpha_1=0, alpha_2=0, Nd=Nd, Rm=0, sum_Nd=3000, sum_Nk=30000).to_json()
    assert found["beta_s"] == pytest.approx(1 / 0.87)
    assert found["Md"] == pytest.approx(80 * found["beta"] * (1 / 0.87 if multiplied else 1))


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"ln": 15, "Nd": 50}, "above 100"), ({"Nd": 3600}, "no limit"), ({"sway": True, "Nd": 800}, "0.45 ΣNk")],
)
def test_the_limits(changes, words):
    result = one(**changes)
    assert not result.ok
    assert words in result.warnings[0]
    assert attempt(kesit.Project(calculations={"A": result.given}), "A").sheet().headlines[-1].value == "FAILS"


def test_the_smaller_moment_must_be_smaller():
    with pytest.raises(InputError, match="M1"):
        one(M1=-90)


def test_a_cantilever_by_all_three_methods():
    project = post("fixed", "", {}, load_cases={"G": {"nodal": {"B": {"Fz": -500}}}, "E": {"nodal": {"B": {"Fx": 10}}}})
    found = calculate(Slenderness(frame="F", combination={"G": 1, "E": 1}), project).to_json()
    k, drift, column = math.sqrt(500 / (0.7 * EI)), 10 * LENGTH**3 / (3 * EI), found["columns"]["C"]
    assert found["storeys"][0]["sway_index"] == pytest.approx(1.5 * drift * 500 / LENGTH / 10)
    assert column["second_order"] == pytest.approx(10 * math.tan(k * LENGTH) / k)
    assert column["magnification"] == pytest.approx(60 / (1 - 1.3 * 500 / (math.pi**2 * 0.4 * EI / 144)))
    assert column["fictitious"] == pytest.approx(60 + 2 * 500 * drift)


def test_ts500s_own_rules_on_a083():
    found = calculate(Slenderness(frame="A-083", combination=GQE), paper_project("A-083")).to_json()
    assert [storey["sway"] for storey in found["storeys"]] == [n == 2 for n in range(8)]
    Nk = math.pi**2 * 0.4 * 93750 / (2.075 * 5.4) ** 2
    column = found["columns"]["C3-0"]
    assert (column["ln"], column["Rm"], column["Cm"]) == pytest.approx((5.4, 0, 1))
    assert column["beta_s"] == pytest.approx(1 / (1 - 1.3 * 6 * (5 * 42 + 32) / (2 * Nk)), rel=1e-3)


def numbers(column):
    return {key: value for key, value in column.items() if isinstance(value, float)}


def cut_in_two(frame, name):
    """The second half runs backwards."""
    member = frame.members[name]
    middle = tuple(np.mean([frame.nodes[member.i], frame.nodes[member.j]], axis=0).tolist())
    halves = {name: member.replace(j=name), f"{name}b": member.replace(i=member.j, j=name)}
    frame = frame.replace(nodes={**frame.nodes, name: middle}, members={**frame.members, **halves})
    for case, loads in frame.load_cases.items():
        if name in loads.uniform:
            frame = edits.with_case(frame, case, uniform={**loads.uniform, f"{name}b": loads.uniform[name]})
    return frame


@pytest.mark.parametrize("sway", ["test", "braced"])
def test_cutting_members_changes_nothing(sway):
    project, calculation = paper_project("A-083"), Slenderness(frame="A-083", combination=GQE, sway=sway)
    cut = project.replace(frames={"A-083": cut_in_two(cut_in_two(project.frames["A-083"], "C3-0"), "B3-0")})
    whole, halves = (calculate(calculation, each).to_json()["columns"] for each in (project, cut))
    assert list(whole) == list(halves)
    assert numbers(halves["C3-0"]) == pytest.approx(numbers(whole["C3-0"]), rel=2e-3)


def test_a_square_building_is_alike_in_both_directions():
    frame = RectangularBuilding(
        storeys=(6, 3), bays_x=(5, 5), bays_y=(5, 5), column="400x400", beam="250x600", g=60
    ).frame()
    project = project_of(frame, E=EarthquakeTbdy2018(frame="F", SS=1, S1=0.3, site="ZC", R=8, D=3))
    x, y = (calculate(Slenderness(frame="F", combination={"G": 1, f"E{d}": 1}, direction=d), project) for d in "XY")
    assert numbers(x.to_json()["columns"]["C1-0-1"]) == pytest.approx(numbers(y.to_json()["columns"]["C1-1-0"]))


@pytest.mark.parametrize(("seed", "plane"), [(seed, plane) for plane in (True, False) for seed in range(4)])
@pytest.mark.parametrize("sway", ["test", "sway"])
def test_the_sheet_gives_the_results_moments(seed, plane, sway):
    frame = edits.with_case(random_frame(seed, plane), "L", role="G")
    frame = frame.replace(
        load_cases={**frame.load_cases, "W": {"floor": [{"z": max(frame.nodes.values())[2], "Fx": 40}]}}
    )
    calculation = Slenderness(frame="F", combination={"L": 1.5, "W": seed % 2}, sway=sway, shortcuts=seed == 3)
    outcome = attempt(project_of(frame, A=calculation), "A")
    table = next(
        block for block in outcome.sheet().blocks() if "Md,β" in [c.symbol for c in getattr(block, "columns", ())]
    )
    expected = [
        "–" if each.magnification is None else pytest.approx(each.magnification) for each in outcome.result.columns
    ]
    assert [cell.value for cell in table.column("Md,β")] == expected


def test_the_radial_buildings_columns_are_handed_over_in_their_own_axes():
    columns = {column.name: column for column in hand_over(radial_project(), "R").columns}
    for line in range(3):
        cos, sin = math.cos(line * math.pi / 8), math.sin(line * math.pi / 8)
        forces = columns[f"C1-2-{line}"].stations.forces
        assert forces["Px"][0, 1:3] == pytest.approx([0.0732 * cos, 0.0168 * sin], abs=1e-4)
        assert forces["Py"][0, 1:3] == pytest.approx([0.0732 * sin, -0.0168 * cos], abs=1e-4)


def test_neighbours_clear_heights_and_beam_capacities():
    rows = [kesit.Row(count=n, diameter=16, x1=-80, x2=80, y1=y, y2=y) for n, y in ((4, 250), (2, -250))]
    beam = kesit.Section(shape=kesit.Rectangle(b=250, h=600), concrete="C", steel="S", bars=rows)
    project = project_of(PlaneFrame(storeys=(4, 3), bays=(5, 5), column="400x400", beam="B", g=20).frame())
    project = project.replace(
        materials={**project.materials, "S": kesit.Steel(fyk=420)}, sections={**project.sections, "B": beam}
    )
    loads = (kesit.Load(N=0, Mx=1), kesit.Load(N=0, Mx=-1))
    sagging, hogging = (check.Mr for check in calculate(kesit.Capacity(section="B", loads=loads), project).loads)
    columns = {column.name: column for column in hand_over(project, "F").columns}
    lower, upper = columns["C1-0"], columns["C2-1"]
    lower, upper = lower.framing, upper.framing
    assert (lower.bottom.other, lower.top.other, upper.bottom.other, upper.top.other) == (None, "C2-0", "C1-1", None)
    assert (lower.clear_height, upper.clear_height) == pytest.approx((3.7, 2.4))
    assert lower.top.beams["x"] == pytest.approx(max(sagging, hogging))
    assert upper.bottom.beams["x"] == pytest.approx(sagging + hogging)
    assert lower.bottom.beams["x"] == lower.top.beams["y"] == 0
    assert forces_inputs(project, "F") != forces_inputs(
        project.replace(sections={**project.sections, "B": beam.replace(bars=())}), "F"
    )


def test_second_order_cases_add_up_to_the_second_order_combination():
    project = paper_project("A-083")

    def added(second_order):
        columns = hand_over(project, "A-083", second_order=second_order).columns
        return sum(next(column for column in columns if column.name == "C3-1").stations.forces.values())[[0, -1]]

    whole = FrameAnalysis(frame="A-083", combination=GQE, order=2, stiffness="macgregor")
    ends = calculate(whole, project).to_json()["members"]["C3-1"]
    assert added(True)[:, :2] == pytest.approx(np.array([[ends[end]["N"], ends[end]["Mx"]] for end in "ij"]), rel=0.005)
    assert np.abs(added(True)[:, 1]).max() > 1.05 * np.abs(added(False)[:, 1]).max()


def test_the_row_on_ts_500s_limits_answers_for_those_alone():
    frame = edits.with_case(random_frame(1, True), "L", role="G")
    outcome = attempt(project_of(frame, A=Slenderness(frame="F", combination={"L": 0.1})), "A")
    failing = replace(outcome, result=replace(outcome.result, load_findings=[VERTICAL.fails()]))
    verdicts = [cell.value for cell in failing.sheet().headlines if cell.kind == "verdict"]
    assert (verdicts[0], verdicts[-1]) == ("FAILS", "OK")
