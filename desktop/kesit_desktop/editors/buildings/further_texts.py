"""A part's further loads and its modifiers, each as one line of text."""

from collections.abc import Callable
from typing import Any, NamedTuple

from kesit.buildings.plans.further_loads import PartLoad
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.numbers import decimal_mark, editable, parse
from kesit.frames.model import Modifiers

LOADS_TIP = N_(
    "By load case, such as SDL: 2; LIVE: 3. In kN/m² on a slab, kN/m on a beam or a wall, and kN on a "
    "column. Four numbers are a load's two values and the fractions of the length at which they lie."
)
MODIFIERS_TIP = N_("Factors on A, Ax, Ay, J, Ix, Iy and the weight, such as J: 2; weight: 0.")


def _entries(text: str) -> list[tuple[str, list[float]]]:
    parts = (each.rpartition(":") for each in text.split(";") if each.strip())
    return [(name.strip(), [parse(word, decimal_mark()) for word in words.split()]) for name, _colon, words in parts]


def _write_loads(loads: tuple[PartLoad, ...]) -> str:
    def numbers(load: PartLoad) -> tuple[float, ...]:
        if load.last is None and (load.start, load.end) == (0, 1):
            return (load.value,)
        return load.value, load.value if load.last is None else load.last, load.start, load.end

    return "; ".join(f"{load.case}: {' '.join(map(editable, numbers(load)))}" for load in loads)


def _read_loads(text: str) -> tuple[PartLoad, ...]:
    entries = _entries(text)
    if not all(case and len(numbers) in (1, 4) for case, numbers in entries):
        raise InputError(_("give each load as its case, a colon, and one number or four"))
    keys = "value", "last", "start", "end"
    return tuple(PartLoad(case=case, **dict(zip(keys, numbers, strict=False))) for case, numbers in entries)


def _write_modifiers(modifiers: Modifiers | None) -> str:
    words = {"weight": _("weight")}
    return "; ".join(f"{words.get(name, name)}: {editable(factor)}" for name, factor in modifiers or () if factor != 1)


def _read_modifiers(text: str) -> Modifiers | None:
    entries = [("weight" if name == _("weight") else name, numbers) for name, numbers in _entries(text)]
    if not all(name in Modifiers.model_fields and len(numbers) == 1 for name, numbers in entries):
        raise InputError(_("give each as A, Ax, Ay, J, Ix, Iy or weight, a colon, and one number"))
    return Modifiers(**{name: numbers[0] for name, numbers in entries}) if entries else None


class AsText(NamedTuple):
    write: Callable[[Any], str]
    read: Callable[[str], Any]


AS_TEXT = {"loads": AsText(_write_loads, _read_loads), "modifiers": AsText(_write_modifiers, _read_modifiers)}
