"""Bars that a survey gives as on a drawing."""

import pytest

from kesit import InputError, Rectangle
from kesit.assessment.model_findings import derived_sections
from kesit.assessment.typed_bars import beam_bars, column_bars
from support.old_blocks import assessed, small_block

SHAPE = Rectangle(b=300, h=500)


def placed(groups):
    return sorted(tuple(bar) for group in groups for bar in group.place(SHAPE))


def test_a_column_has_its_thickest_bars_in_the_corners_and_the_rest_in_the_widest_gaps():
    corners = [(x, y, 16) for x in (-110, 110) for y in (-210, 210)]
    on_long_faces, on_short_faces = [(-110, 0, 14), (110, 0, 14)], [(0, -210, 14), (0, 210, 14)]
    assert placed(column_bars(SHAPE, "2f14+4f16")) == sorted(corners + on_long_faces)
    assert placed(column_bars(SHAPE, "4φ16+4φ14")) == sorted(corners + on_long_faces + on_short_faces)


def test_a_beam_has_its_first_bars_at_the_top():
    top, bottom = [(-110, 210, 16), (0, 210, 12), (110, 210, 16)], [(-110, -210, 14), (110, -210, 14)]
    assert placed(beam_bars(SHAPE, "2φ16+1φ12 / 2φ14")) == sorted(top + bottom)


@pytest.mark.parametrize(
    ("lay", "text"),
    [(column_bars, "7φ14"), (column_bars, "2φ16+4φ14"), (column_bars, "3φ14 / 3φ14"), (beam_bars, "6φ14")],
)
def test_bars_whose_places_would_be_a_guess_are_refused(lay, text):
    with pytest.raises(InputError):
        lay(SHAPE, text)


def test_the_assessment_has_the_bars_as_they_were_typed():
    ties = {"tie_diameter": 8, "tie_spacing": 250}
    rows = [{"kind": "column", "bars": "8f14", **ties}, {"kind": "beam", "bars": "3f16 / 2f12", **ties}]
    frame = assessed(small_block(1), found_bars=rows, method="linear").run("A").judged.assessed.frame
    sizes = {tuple(sorted(each.built.geometry.diameters)) for each in derived_sections(frame)}
    assert sizes == {(14,) * 8, (12, 12, 16, 16, 16)}
