"""Sections found or made from a typed size, such as 30x60, 300x600 or D40."""

import re
from collections.abc import Mapping

from kesit.buildings.plans.building import PartKind
from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.sections.section import Section
from kesit.sections.shapes import Circle, Rectangle

LETTERS: dict[PartKind, str] = {"columns": "S", "walls": "P", "beams": "K", "slabs": "D"}
"""Of kolon (sütun), perde, kiriş and döşeme, as on Turkish drawings."""

_NUMBER = r"(\d{1,5}(?:[.,]\d)?)"
_RECTANGLE = re.compile(rf"(?:[SK] ?)?{_NUMBER} ?[X×*/] ?{_NUMBER}", re.IGNORECASE)
_CIRCLE = re.compile(rf"(?:[SK] ?)?[DØΦ] ?{_NUMBER}", re.IGNORECASE)
_LEAST, _MOST = 150, 5000  # mm. No member is thinner, so a smaller number is in cm.


def shape_of(text: str) -> Rectangle | Circle:
    """A rectangle is b x h. The sizes are in cm if one of them is under 150, and otherwise in mm."""
    found = _RECTANGLE.fullmatch(text.strip()) or _CIRCLE.fullmatch(text.strip())
    if found is None:
        raise InputError(
            _("“{text}” is neither a section's name nor a size such as 30x60 or D40").format(text=text[:40])
        )
    typed = [float(number.replace(",", ".")) for number in found.groups()]
    sizes = [round(10 * size) if min(typed) < _LEAST else size for size in typed]
    if min(sizes) < _LEAST or max(sizes) > _MOST:
        raise InputError(_("each side must be from 15 to 500 cm"))
    return Rectangle(b=sizes[0], h=sizes[1]) if len(sizes) == 2 else Circle(diameter=sizes[0])


def thickness_of(number: float, kind: PartKind) -> float:
    """In mm, of a wall or a slab. A number that is too small to be in mm is in cm, as on the plan."""
    return 10 * number if number < (100 if kind == "walls" else 50) else number


def size_text(shape: Rectangle | Circle) -> str:
    """In cm, unless that would be read as mm or needs a fraction."""
    sizes = (shape.b, shape.h) if isinstance(shape, Rectangle) else (shape.diameter,)
    in_cm = min(sizes) < 10 * _LEAST and not any(size % 10 for size in sizes)
    return ("D" if len(sizes) == 1 else "") + "x".join(f"{size / 10 if in_cm else size:g}" for size in sizes)


def is_from_a_size(name: str, section: Section) -> bool:
    """Whether it holds no more than its name says, so that nothing is lost with it."""
    if not isinstance(section.shape, Rectangle | Circle) or section.bars or section.ties or section.core:
        return False
    return re.fullmatch(rf"[SK] {size_text(section.shape)}( \(\d+\))?", name) is not None


def section_for(
    sections: Mapping[str, Section], text: str, kind: PartKind, concrete: str, steel: str | None
) -> tuple[Mapping[str, Section], str]:
    """The sections, with a new one if it is needed, and the name of the one that the text stands for.

    A size never takes a section that has bars, and columns share none with beams: bars given later are for one kind.
    """
    if text.strip() in sections:
        return sections, text.strip()
    shape = shape_of(text)
    wanted, first = Section(shape=shape, concrete=concrete, steel=steel), f"{LETTERS[kind]} {size_text(shape)}"
    name, number = first, 1
    while sections.get(name, wanted) != wanted:
        number += 1
        name = f"{first} ({number})"
    return sections if name in sections else {**sections, name: wanted}, name
