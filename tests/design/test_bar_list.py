"""A building's cut bars: by hand, against its quantities, and against the rules for laps and anchorages."""

import math
import random
from collections import Counter
from itertools import combinations, pairwise

import pytest
import shapely

from kesit.calculations.building_design.bar_list_sheet import write_bar_list
from kesit.calculations.building_design.result import steel_mass
from kesit.design.beams.designed import DesignedBeam
from kesit.design.building.bar_list import bar_list, scope_notes
from kesit.design.columns.tie_set import tie_set_of
from kesit.design.cut_bars import bar_along
from kesit.sheets.sheet import Sheet, StepRow
from support.detailed import awkward, frame_of

LB = 0.12 * 420 / 1.15 / (0.35 * math.sqrt(30) / 1.5)  # In diameters: 34.3 for B420C in C30


def kg(diameter, length):
    return 7.85e-6 * math.pi * diameter**2 / 4 * length


def lengthwise(member):
    return Counter({(each.role, each.diameter, each.shape.legs): each.number for each in member.cut_bars if each.path})


def test_one_storey_of_one_bay_by_hand():
    result = frame_of((0, 5), ["500x500"])
    # The lap of 690 starts 860 up. At the roof, 1.5 lb = 1030 runs from the beams' soffit.
    starter, bar = 240 + 690 + 860 + 690, (2400 - 860) + 1030
    sets = 500 // 100 + 8 + 900 // 150 + 8 + 600 // 100  # Foundation, end zone of 750, middle, end zone and joint
    # A beam's bars run 465 into each column. The tails make up 1.4 lb = 768 at the top, and are 12 φ at the bottom.
    top, bottom, stirrups = 4500 + 2 * (465 + 310), 4500 + 2 * (465 + 200), 1 + 12 + 11 + 12
    expected = {
        (20, starter): 4 * 8,
        (20, bar): 4 * 8,
        (10, 4 * 450 + 2 * 120): 4 * sets,
        (10, 450 + 2 * 10 + 2 * 120): 4 * sets * 2,  # Cross-ties, which pass round the hoop
        (16, top): 4 * 3,
        (16, bottom): 4 * 3,
        (8, 2 * (250 + 550) + 2 * 120): 4 * stirrups,
    }
    listed = bar_list(result.design)
    assert {(each.diameter, each.length): each.number for group in listed.groups for each in group.bars} == expected
    assert sorted(listed.marks.values()) == list(range(1, 8))
    assert result.to_json()["steel_mass"] == pytest.approx(sum(n * kg(*each) for each, n in expected.items()))


def test_the_list_and_its_sheet_add_up_to_the_quantities():
    result = awkward()
    listed = bar_list(result.design)
    for storey, quantities in enumerate(result.quantities):
        masses = Counter()
        for bars in (bars for group in listed.groups if group.storey == storey for bars in group.bars):
            assert isinstance(bars.number, int)
            assert bars.length % 10 == 0
            masses[bars.diameter] += bars.number * kg(bars.diameter, bars.length)
        assert masses == pytest.approx(quantities.steel)
    write_bar_list(sheet := Sheet("D", "", ""), result)
    (total,) = (block.cell for block in sheet.blocks(short=True) if isinstance(block, StepRow))
    assert total.formula is not None
    assert total.value == pytest.approx(steel_mass(result.whole))


def test_a_bar_has_one_shape_however_it_lies():
    hooked = ((0, -300), (0, 0), (4000, 0))
    assert bar_along(hooked, 16) == bar_along(hooked[::-1], 16) == bar_along(((0, 0), (4000, 0), (4000, 300)), 16)
    assert bar_along((*hooked, (4000, -300)), 16) != bar_along((*hooked, (4000, 300)), 16)


def test_bars_are_cranked_only_up_to_one_in_six():
    # From 600 to 500, a corner bar moves 71 and a middle one 50. From 700 to 400 they move 212 and 150.
    gentle, steep = (
        frame_of((0, 5), sizes).design.members for sizes in (["600x600", "500x500"], ["700x700", "400x400"])
    )
    cranks = {each.path[-1][1]: each.number for each in gentle["K1/S1"].cut_bars if each.role == "bars"}
    assert cranks == {80: 4, 60: 4}
    assert not any(each.role == "starters" for each in gentle["K2/S1"].cut_bars)
    assert lengthwise(steep["K1/S1"])["bars", 20, (2090, 480)] == 8
    assert lengthwise(steep["K2/S1"])["starters", 20, (1030 + 860 + 690,)] == 8


def test_thicker_bars_above_get_starters_of_their_own_size():
    members = frame_of((0, 5), ["500x500"] * 2, [(3, 16), (3, 20)]).design.members
    assert lengthwise(members["K2/S1"])["starters", 20, (1030 + 860 + 690,)] == 8
    assert all(max(each.path)[0] < 3000 for each in members["K1/S1"].cut_bars if each.path)


def test_couplers_take_the_laps_away():
    members = frame_of((0, 5), ["500x500"] * 2, couplers=True).design.members
    assert lengthwise(members["K1/S1"])["bars", 20, (3000,)] == 8


@pytest.mark.parametrize("seed", range(4))
def test_a_long_line_is_cut_to_the_stock_and_lapped_where_that_is_allowed(seed):
    rng, xs = random.Random(seed), [0.0]
    for _bay in range(5):
        xs.append(xs[-1] + rng.choice((2.0, 4.3, 5.5, 7.2, 11.8)))
    result = frame_of(xs, ["500x500"])
    beams = [result.design.members[f"K1/K{number}"] for number in range(1, 6)]
    faces = [(1e3 * left + 250, 1e3 * right - 250) for left, right in pairwise(xs)]
    for role, lb in (("top", 1.4 * LB * 16), ("bottom", LB * 16)):
        cut = [
            (face, each)
            for (face, _j), beam in zip(faces, beams, strict=True)
            for each in beam.cut_bars
            if each.role == role
        ]
        assert all(each.length <= 12_000 and each.number == 3 for _face, each in cut)
        reaches = sorted((face + min(each.path)[0], face + max(each.path)[0]) for face, each in cut)
        assert (reaches[0][0], reaches[-1][1]) == pytest.approx((-215, 1e3 * xs[-1] + 215))
        for (_first, end), (start, _last) in pairwise(reaches):
            within = [
                (beam, left, right)
                for beam, (left, right) in zip(beams, faces, strict=True)
                if left <= start and end <= right
            ]
            if not within:  # Each part is anchored past its own face of the support.
                support = next(1e3 * x for x in xs if start < 1e3 * x < end)
                assert min(end - (support - 250), support + 250 - start) >= max(lb, 50 * 16) - 1
                continue
            ((beam, left, right),) = within
            assert end - start >= 1.5 * lb
            assert left + 1200 <= start + 1
            assert end - 1 <= right - 1200
            if role == "bottom":
                assert not start < (left + right) / 2 < end
                zone = next(each for each in beam.tie_zones if each.start < (start + end) / 2 - left < each.end)
                assert zone.spacing <= 100


def test_a_bar_that_cannot_be_cut_to_the_stock_is_named():
    listed = bar_list(frame_of((0, 18), ["500x500"]).design)
    (mark,) = (mark for shape, mark in listed.marks.items() if shape.length > 12_000)
    assert scope_notes(listed)[-1].endswith(f": {mark}.")


def test_each_span_has_its_extra_bars_over_the_lengths_that_were_designed():
    beams = [each for each in awkward().members if isinstance(each, DesignedBeam)]
    assert sum(bool(each.detail.bars.top_i) for each in beams) > 20
    for beam in beams:
        for place, (start, end) in beam.detail.extents.items():
            for x in (max(1e3 * start, 0) + 30, min(end, beam.beam.ln) * 1e3 - 30):
                there = beam.extra_bars_at(x, top=place.startswith("top"))
                sizes = Counter(each.diameter for each in there for _bar in range(each.number))
                assert Counter(getattr(beam.detail.bars, place)) <= sizes, (beam.name, place)


def test_ties_lie_in_the_concrete_and_an_l_has_two_hoops():
    members = awkward().design.members
    assert [tie.form for tie in members["K1/S3"].tie_set] == ["ring"]
    assert [tie.shape.legs for tie in members["K1/S4"].tie_set if tie.form == "hoop"] == [(750, 250, 750, 250)] * 2
    for member in (each for each in members.values() if each.kind in ("column", "wall")):
        concrete = (
            member.row.built.geometry.polygon if member.kind == "column" else member.reinforced.layout.shape.polygon
        )
        for tie in member.tie_set:
            assert concrete.covers(shapely.MultiPoint(tie.bars).convex_hull.buffer(tie.reach + 15)), member.name


def test_a_walls_end_zone_has_the_legs_that_were_checked():
    for wall in awkward().design.walls.storeys:
        layout, bars = wall.reinforced.layout, wall.reinforced.horizontal
        hoops = [shapely.LinearRing(tie.bars) for tie in wall.tie_set if tie.form == "hoop"]
        # At a re-entrant corner, each of the two hoops that cross there is a leg for the other's face.
        crossings = [part for pair in combinations(hoops, 2) for part in shapely.get_parts(shapely.intersection(*pair))]
        held = shapely.MultiPoint([place for tie in wall.tie_set for place in tie.bars])
        held = shapely.union_all([held, *(part for part in crossings if part.geom_type == "Point")], grid_size=1)
        for faces, sizes in zip(layout.faces, layout.zone_bars, strict=True):
            for face in faces:
                on_face = held.intersection(shapely.LineString(face.ends).buffer(5))
                assert len(shapely.get_parts(on_face)) >= face.held(bars.leg_gap, sizes.max(), bars.tie_diameter)[1]


def test_a_diagonal_pair_of_legs_is_a_diamond_and_a_spiral_has_no_hooks():
    row = frame_of((0, 5), ["500x500"]).design.members["K1/S1"].row
    diamond = tie_set_of(row, row.built.section.ties.replace(legs_along_b=3.41, legs_along_h=3.41))
    # Its sides run 205 √2 = 290 between the bars' centres, and 20 further at each end.
    assert [tie.shape.legs for tie in diamond] == [(450,) * 4, (330,) * 4]
    round_row = awkward().design.members["K1/S3"].row
    (turn,) = tie_set_of(round_row, round_row.built.section.ties.replace(spiral=True))
    assert turn.shape.length == pytest.approx(math.pi * 550, abs=10)
