"""What the inputs of one tab or dialog share."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from kesit.buildings.plans.printed_names import PrintedNames
from kesit_desktop.widgets.refusals import Refusals

Commit = Callable[[Any, object], None]
"""Takes an edited value and its gesture (see Document.edit). It raises InputError to refuse the value."""


class Surroundings:
    """What a form may ask of the project round its value. These are the answers where there is none."""

    def catalogue(self, kind: str) -> list[str]:
        """The standard materials of a kind that the project has not yet taken."""
        return []

    def adopt(self, material: str, gesture: object) -> None:
        """Take one of them into the project."""
        raise NotImplementedError

    def implied(self, value: Any, name: str) -> str:
        """What is in force while a field of the value is left empty."""
        return ""


class InputContext(QObject):
    """`names` lists the project's items of a kind, for the fields that refer to one.

    The tabs share the document's `refusals`; a dialog has its own.
    """

    errors_changed = Signal()

    def __init__(self, names: Callable[[str], list[str]], parent: QWidget, refusals: Refusals | None = None) -> None:
        super().__init__(parent)
        self.printed_names: PrintedNames | None = None
        """Of the building whose calculation is being edited."""
        self.names, self.surroundings = names, Surroundings()
        self.refusals = refusals or Refusals(self)
        self.refusals.changed.connect(self.errors_changed)

    def printed_name(self, member: str) -> str:
        """A pattern stays as it is, and so does a text that no member has."""
        names = self.printed_names
        return names(member) if names and names.key(names(member)) == member else member

    def member_key(self, printed: str) -> str:
        return self.printed_names.key(printed) if self.printed_names else printed

    @property
    def has_errors(self) -> bool:
        """Whether some entry was refused, and is neither corrected nor withdrawn."""
        return bool(self.refusals.entries)
