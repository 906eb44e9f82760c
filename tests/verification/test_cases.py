import pytest

from support.cases import FOLDER, assert_case_holds


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.kesit")), ids=lambda path: path.stem)
def test_acceptance_case(path):
    assert_case_holds(path)
