"""An earthquake case as a sum of static loads and sets of modes, and what such cases do to any quantity."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from kesit.codes.tbdy2018.modal import OTHER_DIRECTION
from kesit.core.formula import Array
from kesit.earthquake.combination_names import CaseTerm, CombinationName, Variants
from kesit.frames.loading import Loading
from kesit.frames.model import Role
from kesit.frames.response import Response


def cqc(values: Array, correlations: Array) -> Array:
    """TBDY Eq 4B.4, for values with the modes along their first axis."""
    squares = (values * np.tensordot(correlations, values, 1)).sum(axis=0)
    return np.asarray(np.sqrt(np.maximum(squares, 0)))


class Patterns:
    """Loadings and their first-order responses. Each is made when it is first needed."""

    def __init__(self, loadings: Callable[[], Sequence[Loading]], responses: Callable[[], Sequence[Response]]) -> None:
        self._loadings, self._responses = loadings, responses

    @cached_property
    def loadings(self) -> Sequence[Loading]:
        return self._loadings()

    @cached_property
    def responses(self) -> Sequence[Response]:
        return self._responses()


class Part(NamedTuple):
    """`amplitudes` times the `patterns`: one static load, or modes with their `correlations`."""

    patterns: Patterns
    amplitudes: Array
    correlations: Array | None = None
    of_basement: bool = False
    """It comes of the basement's own masses, and counts only in the basement's members (TBDY 4.10.1)."""

    def times(self, factor: float) -> "Part":
        return self._replace(amplitudes=factor * self.amplitudes)


def static_part(response: Response) -> Part:
    return Part(Patterns(lambda: [response.loading], lambda: [response]), np.ones(1))


class Term(NamedTuple):
    """What one part gives. `values` has the modes, or the one static load, along its first axis."""

    values: Array
    correlations: Array | None

    @property
    def size(self) -> Array:
        return np.abs(self.values[0]) if self.correlations is None else cqc(self.values, self.correlations)


def term_of(part: Part, of_patterns: Array) -> Term:
    return Term(np.einsum("k,k...->k...", part.amplitudes, of_patterns), part.correlations)


@dataclass(frozen=True, eq=False)
class Effects:
    """An array of quantities under each case. G cases add up, and so do Q cases; the others are alternatives."""

    roles: Mapping[str, Role]
    terms: Mapping[str, Sequence[Term]]

    def mapped(self, linear: Callable[[Array], Array]) -> "Effects":
        """Of other quantities, a linear function of these. It is taken in each mode, before the modes are combined."""

        def mapped_term(term: Term) -> Term:
            return Term(np.array([linear(each) for each in term.values]), term.correlations)

        return Effects(self.roles, {case: list(map(mapped_term, terms)) for case, terms in self.terms.items()})

    @cached_property
    def signless(self) -> frozenset[str]:
        """The cases that hold a modal combination. Each of their quantities may have either sign."""
        return frozenset(case for case, terms in self.terms.items() if any(t.correlations is not None for t in terms))

    @cached_property
    def cases(self) -> dict[str, Array]:
        """With their signs; or the sizes, of a signless case."""
        return {
            case: np.sum([term.size if case in self.signless else term.values[0] for term in terms], axis=0)
            for case, terms in self.terms.items()
        }

    @cached_property
    def _none(self) -> Array:
        return np.zeros_like(next(iter(self.cases.values()), np.zeros(())))

    def of_role(self, role: Role) -> dict[str, Array]:
        return {case: values for case, values in self.cases.items() if self.roles[case] == role}

    @cached_property
    def G(self) -> Array:
        return sum(self.of_role("G").values(), self._none)

    @cached_property
    def Q(self) -> Array:
        return sum(self.of_role("Q").values(), self._none)

    def size(self, role: Role) -> Array:
        """The greatest of a role's cases, such as both eccentricities of the earthquake along X."""
        return np.asarray(np.abs([self._none, *self.of_role(role).values()]).max(axis=0))

    @cached_property
    def earthquake(self) -> Array:
        """The greatest size of each quantity by the 30 % rule. It acts in either sense."""
        x, y = self.size("Ex"), self.size("Ey")
        return np.maximum(x + OTHER_DIRECTION * y, OTHER_DIRECTION * x + y)

    def earthquakes(self, apart: Sequence[int] = (), generated: Container[str] = ()) -> dict[CombinationName, Array]:
        """Every state of the 30 % rule, in both senses, by name. Quantities of one state act together.

        Under signless cases the quantities at the places `apart` of the last axis take every combination of signs, and
        the others take the sign of the first of these. Without `apart` all have one sign, and then the other.
        """
        along_x, along_y = (self.of_role(role) or {"": self._none} for role in ("Ex", "Ey"))
        shares, variants = ((1.0, OTHER_DIRECTION), (OTHER_DIRECTION, 1.0)), Variants(generated)
        found: dict[CombinationName, Array] = {}
        for (x_name, x), (y_name, y), (on_x, on_y) in product(along_x.items(), along_y.items(), shares):
            if self.signless.isdisjoint((x_name, y_name)):
                for a, b in product((on_x, -on_x), (on_y, -on_y)):
                    found[variants.name([CaseTerm(a, x_name), CaseTerm(b, y_name)])] = a * x + b * y
                continue
            terms = [CaseTerm(on_x, x_name, either_sense=True), CaseTerm(on_y, y_name, either_sense=True)]
            name, sizes = variants.name(terms), on_x * abs(x) + on_y * abs(y)
            for signs in product((1, -1), repeat=max(len(apart), 1)):
                state = signs[0] * sizes
                for place, sign in zip(apart, signs, strict=False):
                    state[..., place] = sign * sizes[..., place]
                found[variants.name(terms, f"{name} ({''.join('+' if sign > 0 else '−' for sign in signs)})")] = state
        return {name: state for name, state in found.items() if name}
