"""The callback through which a long calculation reports and is cancelled."""

from collections.abc import Callable

Progress = Callable[[float | None], None]
"""Called often, with the finished fraction or None when that is unknown. It cancels the work by raising."""


def unobserved(fraction: float | None) -> None:
    """The callback for work that nobody watches."""
