"""A pause of Python's cycle collector, for work that makes very many objects and keeps them.

The collector would walk through them again and again, for an eighth of the time, and find nothing to free. After the
pause it would walk them three times more, once for each generation, so they are filed as old at once.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_FEW, _MANY = 10_000, 300_000  # New objects

_unexamined = 0
"""Filing objects puts off the collector's own full walk, which alone frees old results that refer to themselves."""


def _collect_if_due() -> None:
    global _unexamined
    if _unexamined > _MANY:
        _unexamined = 0
        gc.collect()


def _file_as_old() -> None:
    global _unexamined
    if (new := gc.get_count()[0]) > _FEW:
        gc.freeze()
        gc.unfreeze()
        # A walk through one very large result could not be cancelled, so that brings none on.
        _unexamined += new if new <= _MANY else 0


@contextmanager
def collector_paused() -> Iterator[None]:
    """If two threads overlap, the pause ends with the one that began it."""
    if not gc.isenabled():
        yield
        return
    _collect_if_due()
    gc.disable()
    try:
        yield
    finally:
        _file_as_old()
        gc.enable()
