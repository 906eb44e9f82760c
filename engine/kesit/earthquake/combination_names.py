"""The names of the load combinations that Kesit makes: a formula to read, and a short code for a narrow table."""

from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from kesit.core.i18n import _
from kesit.core.numbers import show

GRAVITY_GROUP, FIRST_EARTHQUAKE_GROUP, FIRST_WIND_GROUP = 1, 2, 4
"""The codes' combinations have these numbers in every project. Two have the earthquake, and two the wind."""
_ECCENTRIC = {f"E{axis}{sign}": f"E{axis}({sign.replace('-', '−')}e)" for axis in "XY" for sign in "+-±"}


class CaseTerm(NamedTuple):
    factor: float
    case: str
    either_sense: bool = False


def case_text(case: str, generated: Container[str] = ()) -> str:
    """`generated` are the cases of Kesit's own earthquake loads, whose last sign is that of their eccentricity."""
    if case in generated:
        return _ECCENTRIC.get(case, case)
    return f"[{case}]" if any(sign in case for sign in "+-−±") else case


def formula_of(terms: Iterable[CaseTerm]) -> str:
    """Such as 1.288 G + Q − EX(−e)."""
    words = []
    for factor, case, either_sense in terms:
        if factor and case:
            size = "" if abs(factor) == 1 else f"{show(round(abs(factor), 3) if abs(factor) > 0.1 else abs(factor))} "
            words.append(f"{'±' if either_sense else '−' if factor < 0 else '+'} {size}{case}")
    return " ".join(words).removeprefix("+ ")


def group_code(group: int) -> str:
    return _("LC{number}").format(number=group)


class CombinationName(str):
    """As a text, it is the compact name that the JSON output has, such as 1.288G+Q−EX-−0.3EY+.

    `group` is the code's combination, and `variant` counts the directions and senses of its lateral load from 1.
    `angle` is that of an earthquake whose worst direction was searched for, in degrees.
    """

    terms: tuple[CaseTerm, ...] = ()
    group: int = 0
    variant: int = 0
    angle: float | None = None

    @property
    def code(self) -> str:
        return group_code(self.group) + (f"-{self.variant}" if self.variant else "")

    def with_lateral(self, lateral: "CombinationName") -> "CombinationName":
        return named(self + lateral, (*self.terms, *lateral.terms), group=self.group, variant=lateral.variant)


def named(compact: str, terms: Iterable[CaseTerm], *, group: int = 0, variant: int = 0) -> CombinationName:
    name = CombinationName(compact)
    name.terms, name.group, name.variant = tuple(terms), group, variant
    return name


def compact_term(factor: float, case: str) -> str:
    size = "" if abs(factor) == 1 else show(round(abs(factor), 3))
    return f"{'−' if factor < 0 else '+'}{size}{case}" if factor and case else ""


def gravity_name(on_G: float, on_Q: float, group: int) -> CombinationName:
    compact = (compact_term(on_G, "G") + compact_term(on_Q, "Q")).removeprefix("+")
    return named(compact, (CaseTerm(on_G, "G"), CaseTerm(on_Q, "Q")), group=group)


def at_angle(gravity: str, compact: str, angle: float) -> str:
    """Gravity with the earthquake from one direction. `compact` is the earthquake's part of the JSON's name."""
    if not isinstance(gravity, CombinationName):
        return gravity + compact
    name = gravity.with_lateral(named(compact, [CaseTerm(1, f"E({show(angle, 0)}°)")]))
    name.angle = angle
    return name


class Variants:
    """Names the lateral loads of one group, and numbers them as they first come."""

    def __init__(self, generated: Container[str] = ()) -> None:
        self._generated, self._numbers = generated, dict[tuple[CaseTerm, ...], int]()

    def name(self, terms: Sequence[CaseTerm], compact: str = "") -> CombinationName:
        own = tuple(term._replace(case=case_text(term.case, self._generated)) for term in terms if term.case)
        compact = compact or "".join(compact_term(term.factor, term.case) for term in terms)
        return named(compact, own, variant=self._numbers.setdefault(own, len(self._numbers) + 1))


def readable(name: str) -> str:
    """A combination that the engineer named keeps its name."""
    return formula_of(name.terms) if isinstance(name, CombinationName) else name
