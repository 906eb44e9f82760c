import numpy as np
import pytest

import kesit
from kesit.core import numbers
from kesit.core.formula import maximum, minimum, sqrt, total, where
from kesit.core.i18n import speaking
from kesit.core.roots import find_roots
from kesit.sheets.excel_formulas import Excel
from kesit.sheets.notations import formula_text
from kesit.sheets.sheet import Cell


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [("1,5", ".", 1.5), ("1.5", ",", 1.5), ("−2", None, -2), ("1.250,5", None, 1250.5), ("1,250.5", None, 1250.5),
     ("1,250", ",", 1.25), ("0.250", None, 0.25), ("1 250,5", None, 1250.5), ("1e3", None, 1000)],
)  # fmt: skip
def test_numbers_take_a_comma_or_a_point(text, mark, value):
    assert numbers.parse(text, mark) == value


@pytest.mark.parametrize(
    ("text", "mark"),
    [("1.250", ","), ("1,250", None), ("", "."), ("nan", "."), ("1e999", "."), ("1_0", "."), ("1.2.3", ".")],
)
def test_doubtful_numbers_are_refused(text, mark):
    with pytest.raises(kesit.InputError):
        numbers.parse(text, mark)


def test_turkish_shows_a_comma_and_no_negative_zero():
    with speaking("tr"):
        assert (numbers.show(1.25, 1), numbers.show(-0.001, 1)) == ("1,2", "0,0")


@pytest.mark.parametrize(
    ("formula", "excel", "text"),
    [
        (lambda a, b, c: a - (b - c), "A1-(A2-A3)", "a − (b − c)"),
        (lambda a, b, c: a / (b * c), "A1/(A2*A3)", "a/(b·c)"),
        (lambda a, b, c: -(a**2) * b, "(-(A1^2))*A2", "(−(a²))·b"),
        (lambda a, b, c: (a**b) ** -1, "(A1^A2)^(-1)", "(a^b)^(-1)"),
        (
            lambda a, b, c: total(a, b, c) + maximum(a, c, 1e-9),
            "SUM(A1:A3)+MAX(A1,A3,1E-09)",
            "Σ(a; b; c) + max(a; c; 10⁻⁹)",
        ),
        (lambda a, b, c: where(a > b, sqrt(c), abs(b)), "IF(A1>A2,SQRT(A3),ABS(A2))", "{√(c) if a > b; otherwise |b|}"),
    ],
)
def test_one_formula_gives_the_value_the_text_and_excel(formula, excel, text):
    cells = [Cell(symbol, value, "input") for symbol, value in zip("abc", (2.0, 3.0, 5.0), strict=True)]
    written = formula(*cells)
    assert written.value == pytest.approx(formula(2.0, 3.0, 5.0))
    assert written.render(Excel({cell: ("S", row, 0) for row, cell in enumerate(cells)}, ("S", 0, 1))) == excel
    assert formula_text(Cell("x", written, "derived")) == text


def test_roots_are_found_through_flat_stretches_and_kinks():
    targets = np.linspace(-0.999, 0.999, 50)

    def residual(x):
        return np.clip(1e3 * x**3, -1, 1) - targets

    bracket = np.full(50, -100.0), np.full(50, 3.0)
    assert find_roots(residual, bracket, tuple(map(residual, bracket)), 1e-12) == pytest.approx(np.cbrt(targets) / 10)


def test_a_jump_is_no_root():
    with pytest.raises(kesit.SolverError, match="did not converge"):
        find_roots(lambda x: np.where(x > 0.3, 1.0, -1.0), (np.zeros(1), np.ones(1)), (-np.ones(1), np.ones(1)), 1e-9)


@pytest.mark.parametrize("values", [(1, 2.5), (3, 2.5, -1.0), (1, 2), (1.0, np.nan), (np.nan, 1.0), (np.inf, 0)])
def test_extremes_of_plain_numbers_are_numpys(values):
    for ours, numpys in ((maximum, np.max), (minimum, np.min)):
        np.testing.assert_equal(ours(*values), numpys(values))
        assert type(ours(*values)) is type(numpys(values))
