"""Errors that can be shown in the frame's drawing."""

from collections.abc import Sequence

from kesit.core.errors import InputError, SolverError
from kesit.core.formula import Array


class Located:
    """`nodes` and `members` name the place. `motion` holds each node's translation in a mechanism or buckled shape."""

    nodes: Sequence[str] = ()
    members: Sequence[str] = ()
    motion: Array | None = None


class FrameError(InputError, Located):
    def __init__(self, reason: str, *field: str | int, nodes: Sequence[str] = (), members: Sequence[str] = ()) -> None:
        super().__init__(reason, *field)
        self.nodes, self.members = nodes, members


class UnstableError(SolverError, Located):
    """A mechanism, or loads above the buckling load."""

    def __init__(
        self, reason: str, nodes: Sequence[str] = (), members: Sequence[str] = (), motion: Array | None = None
    ) -> None:
        super().__init__(reason)
        self.nodes, self.members, self.motion = nodes, members, motion
