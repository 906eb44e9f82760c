"""The shortcuts of the search for bars, beside plain enumeration and a section built anew."""

import math
from itertools import product

import numpy as np
import pytest

import kesit
from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.design.columns.column_table import DesignColumn, ForceRow, Forces
from kesit.design.columns.proposals import BAR_SIZES, bar_choices
from kesit.sections.geometry import checked_geometry
from support.projects import MATERIALS


def designed(columns, N=900.0, M=220.0):
    rows = [ForceRow(each.name, "", None, N, M, 0.4 * M, 60.0, 60.0) for each in columns]
    design = ColumnDesign(concrete="C", steel="S", columns=columns, forces=Forces(rows=rows))
    return kesit.Project(materials=MATERIALS, calculations={"c": design}).run("c").rows


def enumerated(b, h, to_centre):
    for size, on_b, on_h in product(BAR_SIZES, range(1, 20), range(1, 20)):
        fewest = [math.ceil((side - 2 * to_centre) / 250) for side in (b, h)]
        gap_b, gap_h = (b - 2 * to_centre) / on_b, (h - 2 * to_centre) / on_h
        steel = 2 * (on_b + on_h) * math.pi * size**2 / 4
        if (
            all(least <= count <= least + 4 + least // 2 for least, count in zip(fewest, (on_b, on_h), strict=True))
            and to_centre - size / 2 >= 8 + 20
            and min(gap_b, gap_h) - size >= max(40, 1.5 * size)
            and max(0.01 * b * h, math.pi * 16**2) <= steel <= 0.04 * b * h
            and 0.4 <= gap_b / gap_h <= 2.5
        ):
            yield on_b + 1, on_h + 1, size


@pytest.mark.parametrize("seed", range(12))
def test_the_layouts_are_all_that_keep_the_rules_and_the_lightest_is_first(seed):
    random = np.random.default_rng(seed)
    (b, h), to_centre = (10 * random.integers(25, 130, 2)).tolist(), int(random.integers(38, 60))
    choices = bar_choices(kesit.Rectangle(b=b, h=h), to_centre)
    assert {(each.along_b, each.along_h, each.diameter) for each in choices} == set(enumerated(b, h, to_centre))
    assert [round(each.area) for each in choices] == sorted(round(each.area) for each in choices)


@pytest.mark.parametrize("shape", [{"b": 400, "h": 450}, {"b": 500, "circle": True}], ids=str)
def test_the_section_that_the_search_made_is_the_one_that_its_bars_give(shape):
    [row] = designed([DesignColumn(name="A", **shape)])
    found, anew = row.built.geometry, checked_geometry(row.built.section)
    assert found.steel_ratio > 0.012  # Not the first layout that was tried
    assert (found.bar_list(), found.groups) == (anew.bar_list(), anew.groups)
    assert found.polygon.equals(anew.polygon)


def test_given_ties_must_fit_outside_the_proposed_bars():
    """45 − 36 mm leaves room for φ18, so the lightest layout fits and the one that carries the load does not."""
    column = DesignColumn(name="A", b=300, h=300, to_centre=45, tie_diameter=36, tie_spacing=100)
    assert not designed([column], N=300.0, M=10.0)[0].error
    assert "the ties do not fit" in designed([column], N=300.0, M=110.0)[0].error
