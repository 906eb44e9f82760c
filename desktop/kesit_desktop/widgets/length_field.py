"""A length, which may be typed in another unit than its field's: "70 cm" in a field of mm."""

import re
from contextlib import suppress

from kesit.core.errors import InputError
from kesit.core.numbers import editable
from kesit_desktop.widgets.fields import TextField, read_number

MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000}
_WITH_UNIT = re.compile(r"(.*\d)\s*(mm|cm|m)\s*", re.IGNORECASE)


class LengthField(TextField):
    def __init__(self, unit: str, optional: bool) -> None:
        super().__init__(self._read_length, editable, optional)
        self._unit = unit
        self.editingFinished.connect(self._show_in_own_unit)

    def _read_length(self, text: str) -> float:
        if typed := _WITH_UNIT.fullmatch(text):
            return round(read_number(typed[1]) * MILLIMETRES[typed[2].lower()] / MILLIMETRES[self._unit], 9)
        return read_number(text)

    def _show_in_own_unit(self) -> None:
        """Or it would read "70 cm mm"."""
        if _WITH_UNIT.fullmatch(self.text()):
            with suppress(InputError):  # A refused text stays as it was typed.
                self.setText(editable(self._read_length(self.text())))
                self.setModified(True)
