"""A beam's reinforcement as an engineer writes it: 3φ16+2φ14, and φ8/10/20."""

import re
from collections import Counter
from functools import lru_cache
from typing import Annotated, NamedTuple, Self

from pydantic import AfterValidator

from kesit.core.errors import InputError
from kesit.core.formula import Num
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.schema import About, Text
from kesit.frames.model import Terse
from kesit.sections.notation import SIGN, SIZE

Sizes = tuple[float, ...]
"""The diameter of each bar, the largest first."""

_COUNTED = re.compile(rf"(\d{{1,2}}){SIGN}{SIZE}")
_TIES = re.compile(rf"{SIGN}{SIZE}\s*/\s*{SIZE}(?:\s*/\s*{SIZE})?\s*(?:\(\s*(\d{{1,2}})\s*\))?")
_THINNEST, _THICKEST = 6, 50
_CM_BELOW = 50  # No ties are closer than 50 mm, or as far apart as 50 cm.


class TieSet(NamedTuple):
    """Closed ties. The spacings are in mm."""

    diameter: Num
    at_ends: Num
    in_middle: Num
    legs: Num = 2

    def text(self, *, in_cm: bool = False) -> str:
        """Results give mm, as they do for columns and walls. Engineers type cm, as on drawings."""
        spacings = dict.fromkeys((self.at_ends, self.in_middle))
        written = "/".join(show(each / 10 if in_cm and each < 10 * _CM_BELOW else each) for each in spacings)
        return f"φ{show(self.diameter)}/{written}" + (f" ({self.legs})" if self.legs != 2 else "")


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _diameter(text: str) -> float:
    if not _THINNEST <= _number(text) <= _THICKEST:
        raise InputError(_("a diameter must be between 6 and 50 mm"))
    return _number(text)


@lru_cache(maxsize=1024)
def read_bars(text: str | None) -> Sizes:
    if text is None:
        return ()
    sizes = []
    for term in text.split("+"):
        match = _COUNTED.fullmatch(term.strip())
        if not match or not int(match[1]):
            raise InputError(_("write the bars as 3φ16, 3f16 or 3φ16+2φ14"))
        sizes += [_diameter(match[2])] * int(match[1])
    return tuple(sorted(sizes, reverse=True))


@lru_cache(maxsize=1024)
def read_ties(text: str) -> TieSet:
    """Drawings give the two spacings in either order. The closer is that of the end zones."""
    match = _TIES.fullmatch(text.strip())
    legs = int(match[4] or 2) if match else 0
    if not match or legs < 2:
        raise InputError(_("write the ties as φ8/10/20, or as φ8/10/20 (4) for four legs"))
    typed = [_number(each) for each in (match[2], match[3]) if each]
    spacings = [10 * each if each < _CM_BELOW else each for each in typed]
    if min(spacings) < _CM_BELOW:
        raise InputError(_("ties cannot be closer than 5 cm"))
    return TieSet(_diameter(match[1]), min(spacings), max(spacings), legs)


def counted(sizes: Sizes) -> tuple[tuple[int, float], ...]:
    """Pairs of a count and a diameter."""
    return tuple((count, size) for size, count in sorted(Counter(sizes).items(), reverse=True))


def write_bars(sizes: Sizes) -> str | None:
    return "+".join(f"{count}φ{show(size)}" for count, size in counted(sizes)) or None


def _bars(text: str) -> str:
    read_bars(text)
    return text


def _ties(text: str) -> str:
    read_ties(text)
    return text


def _side_bars(text: str) -> str:
    if len(read_bars(text)) % 2:
        raise InputError(_("give the bars of both faces together, which is an even number"))
    return text


_Bars = Annotated[Text, AfterValidator(_bars)] | None
_CONTINUOUS = N_("They run the whole span, as 3φ16. Leave top and bottom empty for Kesit to propose all the bars.")
_EXTRA = N_("Beside the continuous bars, as 2φ14. Kesit finds their length.")


class Longitudinal(NamedTuple):
    """The continuous bars, the extra ones, and the side bars of both faces."""

    top: Sizes
    bottom: Sizes
    top_i: Sizes = ()
    top_j: Sizes = ()
    bottom_i: Sizes = ()
    bottom_j: Sizes = ()
    span: Sizes = ()
    side: Sizes = ()


class BeamBars(Terse):
    """The texts stay as they were typed. Bars and ties are each given, or else left empty to be proposed."""

    top: Annotated[_Bars, About(N_("Top bars"), tip=_CONTINUOUS)] = None
    bottom: Annotated[_Bars, About(N_("Bottom bars"), tip=_CONTINUOUS)] = None
    top_i: Annotated[_Bars, About(N_("Extra top bars at i"), tip=_EXTRA)] = None
    top_j: Annotated[_Bars, About(N_("Extra top bars at j"), tip=_EXTRA)] = None
    bottom_i: Annotated[_Bars, About(N_("Extra bottom bars at i"), tip=_EXTRA)] = None
    bottom_j: Annotated[_Bars, About(N_("Extra bottom bars at j"), tip=_EXTRA)] = None
    span: Annotated[_Bars, About(N_("Extra bars in the span"), tip=_EXTRA)] = None
    side: Annotated[
        Annotated[Text, AfterValidator(_side_bars)] | None,
        About(N_("Side bars"), tip=N_("Total of both faces, as 2φ12.")),
    ] = None
    ties: Annotated[
        Annotated[Text, AfterValidator(_ties)] | None,
        About(
            N_("Ties"),
            tip=N_(
                "As φ8/10/20: at 10 cm in the end zones and 20 cm between. Add (4) for four legs. Empty to propose."
            ),
        ),
    ] = None

    @classmethod
    def of(cls, bars: Longitudinal, ties: TieSet | None) -> Self:
        return cls(
            **{key: write_bars(sizes) for key, sizes in bars._asdict().items()}, ties=ties and ties.text(in_cm=True)
        )

    def longitudinal(self) -> Longitudinal | None:
        """None if they are to be proposed. A half-typed row can be saved, and is refused only here."""
        bars = Longitudinal._make(read_bars(getattr(self, key)) for key in Longitudinal._fields)
        if not any(bars):
            return None
        if not (bars.top and bars.bottom):
            text = _("is missing: give the continuous top and bottom bars, or leave all the bars empty")
            raise InputError(text, "bottom" if bars.top else "top")
        return bars

    def tie_set(self) -> TieSet | None:
        return read_ties(self.ties) if self.ties else None
