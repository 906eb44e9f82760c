"""The callback through which a long calculation reports and is cancelled."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_Item = TypeVar("_Item")

Progress = Callable[[float | None], None]
"""Called often, with the finished fraction or None when that is unknown. It cancels the work by raising."""


def unobserved(fraction: float | None) -> None:
    """The callback for work that nobody watches."""


_in_hand: ContextVar[Progress] = ContextVar("progress", default=unobserved)


@contextmanager
def reporting_to(progress: Progress) -> Iterator[None]:
    token = _in_hand.set(progress)
    try:
        yield
    finally:
        _in_hand.reset(token)


def progress_in_hand() -> Progress:
    """For a value that is found lazily, and so cannot be handed the callback of whoever asks."""
    return _in_hand.get()


def cancellable(items: Iterable[_Item]) -> Iterator[_Item]:
    """For a long loop that reports to the `progress_in_hand`."""
    progress = _in_hand.get()
    for number, item in enumerate(items):
        if not number % 256:
            progress(None)
        yield item


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """For a stage that makes up this part of some work. The work is at its start until the stage says more."""
    progress(start)
    return lambda fraction: progress(None if fraction is None else start + fraction * (end - start))
