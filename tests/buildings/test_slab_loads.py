"""What each support of a slab carries, against the closed forms of the 45° rule."""

import math
import random

import pytest
import shapely

from kesit.buildings.plans.segments import Segment
from kesit.buildings.plans.tributary import shares_of
from support.plans import box


def sides(corners):
    return [Segment(a, b) for a, b in zip(corners, [*corners[1:], corners[0]], strict=True)]


def carried(slab, supports, span=None):
    found = [0.0] * len(supports)
    for share in shares_of(slab, supports, span):
        found[share.support] += sum(share.at_ends) + sum(
            (r.first + r.last) / 2 * (r.end - r.start) for r in share.widths
        )
    return found


def test_a_rectangle_gives_triangles_and_trapezoids():
    corners = box(0, 0, 6, 4)
    shares = {each.support: each for each in shares_of(shapely.Polygon(corners), sides(corners))}
    assert [tuple(ramp) for ramp in shares[0].widths] == [
        pytest.approx(each) for each in [(0, 2, 0, 2), (2, 4, 2, 2), (4, 6, 2, 0)]
    ]
    assert [tuple(ramp) for ramp in shares[1].widths] == [pytest.approx(each) for each in [(0, 2, 0, 2), (2, 4, 2, 0)]]


def test_a_triangle_is_divided_at_the_centre_of_its_inscribed_circle():
    corners = [(0, 0), (4, 0), (0, 3)]
    assert carried(shapely.Polygon(corners), sides(corners)) == pytest.approx([4 / 2, 5 / 2, 3 / 2])


def test_a_one_way_slab_loads_only_the_sides_across_its_span():
    corners = box(0, 0, 6, 4)
    assert carried(shapely.Polygon(corners), sides(corners), (0, 1)) == pytest.approx([12, 0, 12, 0])


def test_a_balcony_sends_all_to_its_support_with_its_moment():
    (share,) = shares_of(shapely.box(0, 0, 5, 1.5), [Segment((0, 0), (5, 0))])
    assert tuple(share.widths[0]) == pytest.approx((0, 5, 1.5, 1.5))
    assert share.moment == pytest.approx(5 * 1.5**2 / 2)


def test_a_balcony_round_a_corner_puts_the_corner_on_the_two_ends():
    slab = shapely.Polygon([(0, 0), (4, 0), (4, -1), (-1, -1), (-1, 3), (0, 3)])
    assert carried(slab, [Segment((0, 0), (4, 0)), Segment((0, 0), (0, 3))]) == pytest.approx([4.5, 3.5])


def test_a_beam_under_the_middle_of_a_slab_carries_both_sides():
    corners = box(0, 0, 6, 4)
    found = carried(shapely.Polygon(corners), [*sides(corners), Segment((3, 0), (3, 4))])
    assert found[4] == pytest.approx(2 * 1.5 * (4 - 1.5))


@pytest.mark.parametrize("seed", range(12))
def test_any_outline_passes_on_exactly_its_load_to_the_nearest_supports(seed):
    rng = random.Random(seed)
    count = rng.randint(5, 8)
    turns = [2 * math.pi * (n + rng.uniform(-0.3, 0.3)) / count for n in range(count)]
    corners = [(r * math.cos(a), r * math.sin(a)) for a in turns for r in [rng.uniform(2, 6)]]
    slab = shapely.Polygon(corners, [box(-0.5, -0.4, 0.4, 0.5)])
    supports = rng.sample(sides(corners), rng.randint(1, count))
    found = carried(slab, supports)
    assert sum(found) == pytest.approx(slab.area, rel=1e-6)
    assert sum(carried(slab, sides(corners), (0.6, 0.8))) == pytest.approx(slab.area, rel=1e-6)

    cells = shapely.points([(x / 10 + 0.05, y / 10 + 0.05) for x in range(-60, 60) for y in range(-60, 60)])
    cells = cells[shapely.contains(slab, cells)]
    # Beyond a corner that two supports share they are equally near, so only clear cases bound a share.
    distances = shapely.distance(cells[:, None], [each.line for each in supports])
    for number, area in enumerate(found):
        possibly = (distances[:, number] <= 1.1 * distances.min(axis=1)).sum() * 0.01
        assert area <= possibly + 0.3
