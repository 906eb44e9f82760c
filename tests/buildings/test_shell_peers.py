"""Walls as bars on rigid arms, beside OpenSeesPy's shells. docs/verification.md has the differences.

The peer's masses come straight from the plans, and its beams go a third of the way into the walls. The bars are a
little stiffer, because the shells also lose half their axial stiffness (TBDY Table 4.2) and give way around the beams'
ends.
"""

import pytest

from support.needs import opensees
from support.shell_peers import buildings, compared


@pytest.mark.parametrize("name", buildings())
def test_periods_and_wall_shears_are_near_those_of_shells(name):
    ours, theirs = compared(opensees(), buildings(storeys=6)[name], divisions=3)
    assert ours[[0, 1, 2, 3, 5]] == pytest.approx(theirs[[0, 1, 2, 3, 5]], rel=0.12)
