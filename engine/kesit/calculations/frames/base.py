"""What every calculation on a frame shares."""

from typing import Annotated

from kesit.calculations.base import Calculation
from kesit.calculations.library import Library, section_inputs, section_warnings
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.references import Item
from kesit.core.schema import About, Name
from kesit.frames.model import Frame


def frame_named(library: Library, name: str) -> Frame:
    if name not in library.frames:
        raise InputError(_("there is no frame named “{name}”").format(name=name), "frame")
    return library.frames[name]


def frame_inputs(library: Library, name: str) -> tuple[object, ...]:
    """Everything that a frame's results depend on."""
    frame = library.frames.get(name)
    return name, frame, *(section_inputs(library, section) for section in (frame.section_names() if frame else ()))


def frame_warnings(library: Library, name: str) -> list[str]:
    """Likely slips of units in a frame's sections and materials."""
    frame = library.frames.get(name)
    sections = frame.section_names() if frame else []
    return list(dict.fromkeys(text for section in sections for text in section_warnings(library, section)))


class FrameCalculation(Calculation):
    frame: Annotated[Name, About(N_("Frame"), tip=N_("One of the project's frames."), refers="frame")]

    @property
    def owner(self) -> Item:
        return Item("frames", self.frame)

    def inputs(self, library: Library) -> tuple[object, ...]:
        return self, *frame_inputs(library, self.frame)

    def input_warnings(self, library: Library) -> list[str]:
        return frame_warnings(library, self.frame)
