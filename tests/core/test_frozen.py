from dataclasses import dataclass
from functools import cached_property

import pytest

from kesit.core.frozen import changed


@dataclass(frozen=True)
class Sides:
    b: float
    h: float

    @cached_property
    def area(self):
        return self.b * self.h


def test_a_changed_copy_finds_its_cached_values_anew():
    sides = Sides(2, 3)
    assert sides.area == 6
    assert (changed(sides, h=5), changed(sides, h=5).area, sides) == (Sides(2, 5), 10, Sides(2, 3))


def test_a_misspelt_field_is_refused():
    with pytest.raises(TypeError, match="has no field d"):
        changed(Sides(2, 3), d=1)
