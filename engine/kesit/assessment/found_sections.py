"""The sections that a member really has, from which its hinges and its shear strength come."""

from collections.abc import Callable
from typing import NamedTuple

from kesit.model.library import BuiltSection

END_ZONE = 0.25
"""Of the clear length: how far the bars and ties of each end reach."""


class FoundSections(NamedTuple):
    """In the member's axes. The span's concrete gives its Ec; its sizes and its weight stay the frame's."""

    i: BuiltSection
    span: BuiltSection
    j: BuiltSection


Survey = Callable[[str, BuiltSection], FoundSections]
"""Takes a member's name and the section that the frame gives it.

Members that get the same `BuiltSection` object share its curves, and each object needs a name of its own.
"""
