"""One store of solved things, keyed by their inputs, so that nothing is solved twice. Any thread may use it."""

import gc
import sys
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any, TypeVar

import numpy as np

from kesit.core.i18n import current_language
from kesit.core.progress import Progress, reporting_to, unobserved

MOST_BYTES = 250e6
MOST_ENTRIES = 200
_ALWAYS_KEPT = 4  # One calculation on a frame needs this many at once, however large they are.
_SAMPLE = 3
_MOST_FIELDS = 24  # Up to this many parts may be an object's fields, which are not alike.
_WAIT_SECONDS = 0.05
_OF_THE_PROGRAM = (type, ModuleType, BuiltinFunctionType)
_SLIGHT = {int, bool, type(None)}
_FLOAT_BYTES = 24

_Value = TypeVar("_Value")


def _parts(value: object) -> list[Any]:
    if isinstance(value, np.ndarray):
        return [value.base]
    if isinstance(value, FunctionType):
        return list(value.__closure__ or ())
    return list(value.values()) if isinstance(value, dict) else gc.get_referents(value)


def _sample_of(value: object, parts: list[Any], count: int) -> list[Any]:
    if len(parts) <= (count if isinstance(value, list) else _MOST_FIELDS):
        return parts
    return [parts[(2 * n + 1) * len(parts) // (2 * count)] for n in range(count)]


def estimated_bytes(value: object, known: Mapping[int, float] = {}) -> float:
    """With all that it refers to. A long collection is judged by a few of its items. `known` has sizes by `id`."""
    total, largest_known, seen, waiting = 0.0, 0.0, set(), [(value, 1.0)]
    while waiting:
        item, copies = waiting.pop()
        if id(item) in seen or isinstance(item, _OF_THE_PROGRAM):
            continue
        seen.add(id(item))
        if id(item) in known:
            largest_known = max(largest_known, known[id(item)])  # They hold each other.
            continue
        if (holders := sys.getrefcount(item)) > _MOST_FIELDS:  # The items of a collection share it.
            copies = max(copies / holders, 1.0)
        total += copies * sys.getsizeof(item)
        if type(item) is str or not (parts := _parts(item)):
            continue
        sample = _sample_of(item, parts, _SAMPLE if copies == 1 else 1)  # It may itself be one of a sample.
        copies *= len(parts) / len(sample)
        for part in sample:
            if type(part) is float:
                total += copies * _FLOAT_BYTES
            elif type(part) not in _SLIGHT:
                waiting.append((part, copies))
    return total + largest_known


class _Relay:
    """Passes progress on while a value is made. The value may keep it, and must outlive its maker's cancellation."""

    def __init__(self, progress: Progress) -> None:
        self.progress = progress

    def __call__(self, fraction: float | None) -> None:
        self.progress(fraction)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.progress, name)


@dataclass(eq=False)
class _Entry:
    key: tuple[object, ...]
    value: Any = None
    made: bool = False
    settled: threading.Event = field(default_factory=threading.Event)
    """Set once it is made, or its maker has given up."""
    size: float | None = None


def _bytes_of(entries: list[_Entry]) -> float:
    """Sizes are found only when something may have to go, because that takes as long as a small analysis."""
    known = {id(each.value): each.size for each in entries if each.size is not None}
    for each in entries:
        if each.size is None:
            each.size = known[id(each.value)] = estimated_bytes((each.value, each.key), known)
    return sum(each.size or 0.0 for each in entries)


_lock = threading.Lock()
_entries: list[_Entry] = []
"""The last to be used is last. Inputs hold mappings and have no hash, but unchanged parts compare at once."""


def _claim(key: tuple[object, ...]) -> tuple[_Entry, bool]:
    """The entry of a key, and whether the caller has to make its value."""
    with _lock:
        found = next((entry for entry in reversed(_entries) if entry.key == key), None)
        if found:
            _entries.remove(found)
        _entries.append(found or _Entry(key))
        return _entries[-1], found is None


def _settle(entry: _Entry) -> None:
    with _lock:
        if entry in _entries:
            _entries.remove(entry)
            if entry.made:
                _entries.append(entry)
        made = [each for each in _entries if each.made]
        while len(made) > MOST_ENTRIES or (len(made) > _ALWAYS_KEPT and _bytes_of(made) > MOST_BYTES):
            _entries.remove(made.pop(0))
    entry.settled.set()


def shared(inputs: tuple[object, ...], make: Callable[[Progress], _Value], progress: Progress) -> _Value:
    """The value for these inputs, which `make` finds if nobody has. It must not be changed.

    A thread that wants what another is making waits for it, and can be cancelled meanwhile. Errors are not kept.
    """
    key = (current_language(), *inputs)  # Values hold warnings.
    while True:
        entry, mine = _claim(key)
        if mine:
            break
        progress(None)
        while not entry.settled.wait(_WAIT_SECONDS):
            progress(None)
        if entry.made:
            return entry.value
    relay = _Relay(progress)
    try:
        with reporting_to(relay):
            entry.value = make(relay)
        relay.progress = unobserved
        entry.made = True
    finally:
        _settle(entry)
    return entry.value


def latest(kind: type[_Value]) -> list[_Value]:
    """The values of a kind, the last used first. A calculation may take from them the parts that an edit left alone."""
    with _lock:
        entries = [entry for entry in reversed(_entries) if entry.made and isinstance(entry.value, kind)]
    return [entry.value for entry in entries if entry.key[0] == current_language()]


def forget_all() -> None:
    with _lock:
        _entries.clear()
