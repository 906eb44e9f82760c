"""The elevations, the beam schedule and the bar list: they agree with each other, fit their paper, and can be read."""

import re
from collections import Counter
from itertools import pairwise

import pytest
import shapely

from kesit.core.i18n import speaking
from kesit.design.building.bar_list import bar_list
from kesit.drawings import layers
from kesit.drawings.bar_list_pages import bar_list_pages
from kesit.drawings.beam_elevations import beam_elevations
from kesit.drawings.beam_schedule import beam_schedules
from kesit.drawings.column_elevations import column_elevations
from kesit.drawings.wall_elevations import wall_elevations
from kesit.sheets.drawing import Label
from support.detailed import awkward, frame_of


def elevations(result):
    design, printed = result.design, result.printed
    return [
        *column_elevations(design, printed),
        *wall_elevations(design, printed),
        *beam_elevations(design, printed, []),
    ]


def tables(result):
    return [*beam_schedules(result.design, result.printed), *bar_list_pages(result.design, result.printed)]


def labels(drawings):
    return [mark for drawing in drawings for mark in drawing.plain if isinstance(mark, Label)]


def marked(drawings):
    """Each label of bars, with the circled mark before it: mark, count, diameter and length in mm."""
    texts = [each.text for each in labels(drawings)]
    found = ((mark, re.match(r"(\d+)φ(\d+) L=(\d+)", text)) for mark, text in pairwise(texts))
    return [(int(mark), int(bars[1]), int(bars[2]), 10 * int(bars[3])) for mark, bars in found if bars]


def test_the_elevations_have_every_mark_of_the_list_with_its_size_and_length():
    result = awkward()
    roles = {bars.role for member in result.members for bars in member.cut_bars}
    assert {"diagonals", "hangers", "web_starters", "joint_ties"} <= roles
    listed = {(mark, shape.diameter, shape.length) for shape, mark in bar_list(result.design).marks.items()}
    assert {(mark, diameter, length) for mark, _count, diameter, length in marked(elevations(result))} == listed


def test_equal_members_are_drawn_once_and_their_counts_make_up_the_list():
    result = frame_of((0, 5), ["500x500"] * 2)
    listed, drawn, counts = bar_list(result.design), Counter(), Counter()
    columns, beams = (
        column_elevations(result.design, result.printed),
        beam_elevations(result.design, result.printed, []),
    )
    assert "S101, S102, S103, S104" in [each.text for each in labels(columns)]
    for mark, count, _diameter, _length in marked([*columns, *beams]):
        drawn[mark] += 4 * count
    for bars in (bars for group in listed.groups for bars in group.bars):
        counts[listed.marks[bars.shape]] += bars.number
    assert drawn == counts


def test_every_beam_is_in_the_schedule_and_a_failing_one_is_written_as_a_fault():
    result = awkward()
    written = {name: each.layer for each in labels(tables(result)[:1]) for name in each.text.split(", ")}
    beams = [each for each in result.members if each.kind == "beam"]
    assert {each.verdict for each in beams} == {"passes", "fails"}
    for beam in beams:
        assert (written[result.printed(beam.name)] is layers.FAULT) == (beam.verdict == "fails")


def test_a_failing_column_is_marked_in_its_elevation_and_in_the_list():
    result = awkward()
    for drawings, word in ((column_elevations, "FAILS"), (bar_list_pages, "S106")):
        faults = [each.text for each in labels(drawings(result.design, result.printed)) if each.layer is layers.FAULT]
        assert any(word in text for text in faults)


@pytest.mark.parametrize("language", ["tr", "en"])
def test_pages_fit_a1_and_no_texts_overlap(language):
    with speaking(language):
        drawings = [*elevations(awkward()), *tables(awkward())]
    for drawing in drawings:
        width, height = drawing.paper_size
        assert width <= 801
        assert height <= 535
        own = labels([drawing])
        boxes = shapely.buffer(shapely.polygons([each.corners(drawing.scale) for each in own]), -0.3 * drawing.scale)
        pairs = shapely.STRtree(boxes).query(boxes, predicate="intersects").T.tolist()
        assert [(own[one].text, own[other].text) for one, other in pairs if one < other] == [], drawing.title


def test_a_tall_stack_and_a_long_line_are_drawn_in_parts():
    tall, long = frame_of((0, 5), ["600x600"] * 9), frame_of(range(0, 49, 6), ["500x500"])
    for drawings in (column_elevations(tall.design, str), beam_elevations(long.design, str, [])):
        assert any("(part 2 of 2)" in each.text for each in labels(drawings))
        assert all(each.paper_size[0] <= 801 and each.paper_size[1] <= 535 for each in drawings)
