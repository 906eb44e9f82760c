"""A length may be typed with its unit."""

import pytest
from PySide6.QtCore import Qt

from kesit import InputError
from kesit_desktop.widgets.length_field import LengthField


def typed(qtbot, unit, text):
    field = LengthField(unit, optional=False)
    qtbot.addWidget(field)
    qtbot.keyClicks(field, text)
    qtbot.keyClick(field, Qt.Key.Key_Return)
    return field


@pytest.mark.parametrize(
    ("unit", "text", "shown"),
    [("mm", "70 cm", "700"), ("mm", "0,35m", "350"), ("mm", "35", "35"), ("m", "280CM", "2.8"), ("m", "3 m", "3")],
)
def test_it_is_converted_and_shown_in_the_fields_unit(qtbot, unit, text, shown):
    field = typed(qtbot, unit, text)
    assert (field.text(), field.value()) == (shown, float(shown))


@pytest.mark.parametrize("text", ["70 km", "cm", "7x0 cm", "1,250 m"])
def test_anything_else_is_refused_and_kept(qtbot, text):
    field = typed(qtbot, "mm", text)
    assert field.text() == text
    with pytest.raises(InputError):
        field.value()
