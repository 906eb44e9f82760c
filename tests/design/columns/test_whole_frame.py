"""All the columns of a frame or a building, on designed beams."""

import math
from functools import cache

import numpy as np
import pytest

import kesit
from kesit.design.columns.column_bars import ColumnBars
from kesit.design.joints.whole_frame import design_joints
from kesit.design.preferences import Preferences
from kesit.sections.shapes import Rectangle
from support import irregular, plans
from support.columns import finding_of
from support.whole_frames import check_of, columns_of, counted_verdicts, steel_of, verdicts_of

FIXED = ColumnBars(along_b=4, along_h=4, diameter=20)


def framed(storeys=3, column="500x500", system="A11", xs=(0, 5, 10.5, 15), ys=(0, 5, 9.5)):
    building = plans.stacked([plans.grid_plan(xs, ys, column)] * storeys)
    return plans.project_of(building, E=plans.earthquake(system))


@cache
def irregular_columns(seed):
    return columns_of(plans.project_of(plans.irregular_building(seed, storeys=2), E=plans.earthquake()))


def test_walls_are_left_out_and_every_column_gets_bars_that_hold():
    project = plans.project_of(plans.apartment(), E=plans.earthquake(), c={"type": "column_design"})
    columns = columns_of(project)
    assert counted_verdicts(columns.members) == {"passes": 5 * 8}
    assert not any(finding.is_open for finding in columns.findings)
    plain = project.run("c")
    assert [row.name for row in plain.rows] == list(columns.members)
    assert finding_of(plain, "not_a_wall").status == "not_applicable"


def test_applied_proposals_are_checked_to_the_same_verdicts():
    columns = irregular_columns(1)
    given = {name: each.bars for name, each in columns.members.items()}
    again = columns_of(columns.library, beams=columns.beams, given=given)
    for name, each in again.members.items():
        before = columns.members[name]
        assert (each.proposed, each.verdict, each.texts()) == ((), before.verdict, before.texts())
        assert (each.utilisation, each.takeoff.steel) == (pytest.approx(before.utilisation), before.takeoff.steel)


def test_proposals_keep_to_the_office_and_can_be_started_from_below():
    preferences = Preferences(column_bars=(16, 25), ties=(10,), cover=30, target=0.8)
    columns = columns_of(framed(4, "400x400"), preferences=preferences)
    assert len({row.bars_text() for row in columns.rows.values()}) > 1
    for row in columns.rows.values():
        geometry = row.built.geometry
        assert {*geometry.diameters, row.built.section.ties.diameter} <= {16, 25, 10}
        assert geometry.clear_covers().min() == pytest.approx(40)
        assert row.utilisation <= 0.8
        if above := columns.rows.get(row.framing.top.other):
            assert len(above.built.geometry.bars) <= len(geometry.bars)
            assert above.member.steel_area <= row.member.steel_area + 1


def test_grouping_gives_fewer_types_for_a_little_more_steel():
    project = framed(4, "400x400")
    grouped, apart = (columns_of(project, grouped=each).members for each in (True, False))
    types = [len({each.type_name for each in members.values()}) for members in (grouped, apart)]
    assert types[0] < types[1]
    # Thicker bars can do with lighter ties, so only the bars are sure to grow.
    bars = [sum(each.row.member.steel_area for each in members.values()) for members in (grouped, apart)]
    assert bars[1] < bars[0]
    assert steel_of(grouped) < 1.15 * steel_of(apart)
    for storey in {name.split("/")[0] for name in grouped}:
        assert len({each.type_name for name, each in grouped.items() if name.startswith(f"{storey}/")}) <= 3


@pytest.mark.parametrize("change", [plans.turned, plans.mirrored, plans.reversed_parts])
def test_a_building_described_otherwise_gets_the_same_design(change):
    columns = irregular_columns(1)
    other = columns_of(plans.project_of(change(plans.irregular_building(1, storeys=2)), E=plans.earthquake()))
    for one, two in ((columns.members, other.members), (design_joints(columns), design_joints(other))):
        assert verdicts_of(two) == verdicts_of(one)
        assert steel_of(two) == pytest.approx(steel_of(one), rel=0.01)


@pytest.mark.parametrize("seed", [0, 1])
def test_a_frame_renamed_gets_the_same_design(seed):
    built = irregular.irregular(seed, plane=False)
    both = built, irregular.renamed(built, np.random.default_rng(seed))
    one, two = (columns_of(irregular.project(each), "F", redesign=True) for each in both)
    for first, second in ((one.members, two.members), (design_joints(one), design_joints(two))):
        assert counted_verdicts(second) == counted_verdicts(first)
        assert steel_of(second) == pytest.approx(steel_of(first), rel=0.01)


def test_the_takeoff_has_a_lap_and_the_anchorages():
    columns = columns_of(framed(), given=dict.fromkeys(("K1/S1", "K2/S1", "K3/S1"), FIXED)).members
    lb, kg_per_mm = 0.12 * 420 / 1.15 / (0.35 * math.sqrt(30) / 1.5) * 20, 12 * math.pi * 100 * 7.85e-6
    assert lb == pytest.approx(686, abs=1)
    # The lap of 690 starts at (2400 - 690) / 2. A starter has lb in the foundation and a foot of 12 φ. At the roof
    # 1.5 lb = 1030 runs from the beams' soffit, 550 of it upright.
    starter, through, last = 240 + 690 + 860 + 690, 3000 + 690, 2400 - 860 + 1030
    for name, length in (("K1/S1", starter + through), ("K2/S1", through), ("K3/S1", last)):
        assert columns[name].takeoff.steel[20] == pytest.approx(length * kg_per_mm)
    assert (columns["K2/S1"].takeoff.concrete, columns["K2/S1"].takeoff.formwork) == pytest.approx((0.75, 2 * 2.4))


def test_a_size_can_be_tried_under_the_same_forces():
    columns = columns_of(framed(7, "250x500"))
    name, failing = max(columns.members.items(), key=lambda each: each[1].row.member.seismic_N_range[1])
    Ndm = check_of(failing, "seismic_axial").demand
    assert check_of(failing, "seismic_axial").status(()) == "fails"
    larger = columns.tried(name, Rectangle(b=600, h=600))
    assert (check_of(larger, "seismic_axial").demand, larger.texts()[0]) == (Ndm, "600×600")
    assert check_of(larger, "seismic_axial").limit == pytest.approx(0.4 * 30 * 360)
    assert check_of(columns.tried(name, concrete=kesit.Concrete(fck=50)), "seismic_axial").limit == pytest.approx(2500)


def test_limited_ductility_asks_for_no_strong_columns_and_no_shear_in_the_joints():
    columns = columns_of(framed(system="A31"))
    column, joint = columns.members["K1/S6"], design_joints(columns)["K1/S6/J"]
    assert check_of(column, "strong_column").outcome == check_of(joint, "joint_shear_x").outcome == "not_applicable"
    assert check_of(column, "Vx_end").demand == pytest.approx(column.row.loads.amplified_shears()["y"])


def test_given_bars_that_do_not_fit_fail_their_column_alone():
    members = columns_of(framed(), given={"K3/S1": ColumnBars(along_b=40, along_h=3, diameter=20)}).members
    assert (members["K3/S1"].verdict, members["K3/S1"].row, members["K3/S3"].verdict) == ("fails", None, "passes")
    assert "overlap" in members["K3/S1"].checks[0].remark
