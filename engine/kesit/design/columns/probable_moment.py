"""The ways to a column's probable moment Mp. Forces in N, moments in N·mm."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import product
from typing import Annotated, Literal

import numpy as np

from kesit.codes import aydemir2009, ductile_columns, ts500
from kesit.core.errors import InputError, KesitError
from kesit.core.formula import Array, Indices, Num
from kesit.core.i18n import N_
from kesit.core.progress import Progress
from kesit.core.schema import About
from kesit.core.units import KN, KNM
from kesit.design.sections.curve import CurveSettings, SectionCurve, section_curves
from kesit.design.sections.section_laws import law_inputs
from kesit.design.sections.strength import design_materials
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import BuiltSection
from kesit.sections.many import Sections
from kesit.sections.ultimate import UltimateMaterials, UltimateSection

Method = Literal[
    "code", "ersoy", "ersoy_eq10", "ersoy_eq11", "aydemir_ratio", "aydemir_strengths", "moment_curvature", "kent_park"
]


@dataclass(frozen=True)
class MethodFacts:
    """`levels` bound N/(Ac fck). `tested` is the mean and the coefficient of variation of measured over predicted."""

    label: str
    levels: tuple[float, float]
    tested: tuple[float, float] | None = None


# The test figures are for 56 columns of the PEER database; docs/verification.md has the method.
METHODS: dict[str, MethodFacts] = {
    "code": MethodFacts(N_("Code, 1.4 Mr"), (0, 0.25), (1.12, 0.21)),
    "ersoy": MethodFacts(N_("Ersoy"), (0, 0.6), (1.15, 0.07)),
    "ersoy_eq10": MethodFacts(N_("Ersoy, closed form (eq. 10)"), (0, 0.5)),
    "ersoy_eq11": MethodFacts(N_("Ersoy, fitted (eq. 11)"), (0.25, 0.5)),
    "aydemir_ratio": MethodFacts(N_("Aydemir's ratio (eq. 12)"), (0, 0.5), (1.03, 0.08)),
    "aydemir_strengths": MethodFacts(N_("Aydemir's strengths"), (0, 0.6), (1.08, 0.08)),
    "moment_curvature": MethodFacts(N_("Moment-curvature, Mander"), (-math.inf, math.inf), (1.10, 0.08)),
    "kent_park": MethodFacts(N_("Moment-curvature, Kent-Park at 0.85 fck"), (-math.inf, math.inf)),
}
METHOD_LABELS = {name: facts.label for name, facts in METHODS.items()}
MethodField = Annotated[
    Method, About(N_("Mp for the capacity shear"), tip=N_("A low Mp is unconservative."), choices=METHOD_LABELS)
]
CURVE_METHODS = ("moment_curvature", "kent_park")
STEEL_FACTORS = {"ersoy": 1.0, "aydemir_strengths": aydemir2009.HARDENED_STEEL}
CLOSED_FORMS = {
    "code": lambda n, m: ductile_columns.HARDENING,
    "ersoy_eq10": aydemir2009.ersoy_by_ranges,
    "ersoy_eq11": aydemir2009.ersoy_fitted,
    "aydemir_ratio": aydemir2009.proposed_ratio,
}


def raised_materials(concrete: Concrete, steel: Steel, steel_factor: Num) -> UltimateMaterials:
    """TS 500's section with no material factors and 1.15 fck; k1 stays that of fck."""
    stress = ts500.block_stress(aydemir2009.CONFINED_STRENGTH * concrete.fck)
    return UltimateMaterials(stress, ts500.k1(concrete.fck), ts500.ULTIMATE_STRAIN, steel_factor * steel.fyk, steel.Es)


def depth_along(built: BuiltSection, direction: float) -> float:
    return float(built.geometry.region.top(np.array([direction, direction + math.pi])).sum())


def _capacities(
    built: Sequence[BuiltSection],
    materials: Callable[[Concrete, Steel], UltimateMaterials],
    loads: tuple[Indices, Array, Array],
    progress: Progress,
) -> Array:
    """The loads are each one's section, its N and its direction."""
    which, N, direction = loads
    of_grades, (numbers, which) = cache(materials), np.unique(which, return_inverse=True)
    loaded = [built[number] for number in numbers.tolist()]
    solvers = [UltimateSection(each.geometry, of_grades(each.concrete, each.bar_steel())) for each in loaded]
    return Sections(solvers, progress).capacities(which, N, direction)


def raised_moments(
    built: Sequence[BuiltSection], which: Indices, N: Array, direction: Array, method: str, progress: Progress
) -> Array:
    """Mp by one of the `STEEL_FACTORS`, each of which solves the section again."""
    materials = partial(raised_materials, steel_factor=STEEL_FACTORS[method])
    return _capacities(built, materials, (which, N, direction), progress)


def block_moments(
    built: Sequence[BuiltSection],
    which: Indices,
    N: Array,
    direction: Array | float,
    progress: Progress,
    raised: Iterable[str] = STEEL_FACTORS,
) -> dict[str, Array]:
    """Mr, and Mp by the closed forms and the `raised` methods. A method gives zero where its section cannot carry N."""
    directions = np.broadcast_to(direction, N.shape)
    Mr = _capacities(built, partial(design_materials, deduct_bars=False), (which, N, directions), progress)
    squash = np.array([each.geometry.region.area * each.concrete.fck for each in built])[which]
    angles, angle_of = np.unique(directions, return_inverse=True)
    both_ways = np.array([angles, angles + math.pi])
    depths = np.array([each.geometry.region.top(both_ways).sum(axis=0) for each in built])
    m = Mr / (squash * depths[which, angle_of])
    moments = {name: np.maximum(Mr * form(N / squash, np.where(m > 0, m, 1)), 0) for name, form in CLOSED_FORMS.items()}
    moments |= {name: raised_moments(built, which, N, directions, name, progress) for name in raised}
    return {"Mr": Mr, **moments}


def _method_curves(
    built: BuiltSection, method: str, loads: Iterable[tuple[float, float]], progress: Progress
) -> list[SectionCurve | KesitError]:
    as_paper = method == "kent_park"
    if as_paper:
        built = replace(built, concrete=built.concrete.replace(fck=aydemir2009.IN_PLACE_STRENGTH * built.concrete.fck))
    model = "kent_park" if as_paper else "mander"
    family = [
        CurveSettings(N / KN, math.degrees(direction), model, hardening=True, tension=as_paper, deduct_bars=False)
        for N, direction in loads
    ]
    return section_curves(built, law_inputs(built), family, progress)


def method_curve(built: BuiltSection, method: str, N: float, direction: float, progress: Progress) -> SectionCurve:
    [curve] = _method_curves(built, method, [(N, direction)], progress)
    if isinstance(curve, KesitError):
        raise curve
    return curve


def curve_peaks(
    built: BuiltSection, method: str, forces: Array, directions: Sequence[float], progress: Progress
) -> Array:
    """A row for each axial force and a column for each direction. Zero where the section cannot carry the force."""
    peaks = []
    for curve in _method_curves(built, method, product(forces.tolist(), directions), progress):
        if isinstance(curve, SectionCurve):
            peaks.append(curve.points["peak"].moment * KNM)
        elif isinstance(curve, InputError) and curve.field == ("N",):
            peaks.append(0.0)
        else:
            raise curve
    return np.reshape(peaks, (len(forces), len(directions)))
