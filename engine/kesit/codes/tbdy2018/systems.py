"""TBDY 2018: cast-in-place structural systems (4.3), and the irregularities that change them (3.6). In m."""

from collections.abc import Iterable

from kesit.codes.systems import System
from kesit.codes.tbdy2018.classes import DesignClass
from kesit.core.formula import Num, maximum, minimum, where

SYSTEMS = {
    system.name: system
    for system in (
        System("A11", "high", R=8, D=3, least_BYS=3, frames=True),
        System("A12", "high", R=7, D=2.5, least_BYS=2, walls="coupled"),
        System("A13", "high", R=6, D=2.5, least_BYS=2, walls="solid"),
        System("A14", "high", R=8, D=2.5, least_BYS=2, frames=True, walls="coupled"),
        System("A15", "high", R=7, D=2.5, least_BYS=2, frames=True, walls="solid"),
        System("A16", "high", R=3, D=2),
        System("A21", "mixed", R=6, D=2.5, least_BYS=4, frames=True, walls="coupled"),
        System("A22", "mixed", R=5, D=2.5, least_BYS=4, frames=True, walls="solid"),
        System("A23", "mixed", R=6, D=2.5, least_BYS=6, frames=True, walls="coupled", ribbed=True),
        System("A24", "mixed", R=5, D=2.5, least_BYS=6, frames=True, walls="solid", ribbed=True),
        System("A31", "limited", R=4, D=2.5, least_BYS=7, frames=True),
        System("A32", "limited", R=4, D=2, least_BYS=6, walls="solid"),
        System("A33", "limited", R=4, D=2, least_BYS=6, frames=True, walls="solid"),
    )
}
"""Table 4.1."""
A16_HEIGHT = 12.0
LEAST_WALL_SHARE, MOST_WALL_SHARE = 0.40, 0.75  # Of Mo, Eq 4.2 and 4.3
LEAST_COUPLING = 1 / 3  # Ω, Eq 4.15
LOPSIDED_FACTOR = 0.8  # On R, 4.3.2.4
COUPLING_BEAM_STIFFNESS = 0.15  # Table 4.2
FRAMES_CT, OTHER_CT = 0.10, 0.07  # 4.7.3.4(a)
MOST_OPENINGS, MOST_PROJECTION = 1 / 3, 0.2  # A2 and A3, Table 3.6
TORSIONAL = 1.2  # ηb, Table 3.6
WEAK, TOO_WEAK = 0.80, 0.60  # ηc, Table 3.6 and 3.6.2.3
BASEMENT_R, BASEMENT_D = 2.5, 1.5  # R/I and D, 4.3.2.3
BASEMENT_PERIODS = 1.1  # The greatest Tp with a rigid basement's masses over that without, 3.3.1.1(b)
PASSED_DOWN = 0.6  # On the upper part's D, in a rigid basement, 4.10.1.5
THINNEST_SLAB = 70.0  # mm, 7.11.2
SQUAT = 2.0  # Hw/lw, 4.3.4.9
LONG_SPAN, LONG_CANTILEVER = 20.0, 5.0  # 4.4.3.1


def governing_system(system: System, wall_share: float) -> System:
    """The row whose R, D and height class hold, for the walls' share of the overturning moment; 4.3.4.5 to 4.3.4.7."""
    if not system.walls:
        return system
    if system.ductility != "high":
        return system if wall_share >= MOST_WALL_SHARE else SYSTEMS["A31"]
    if system.frames and wall_share >= MOST_WALL_SHARE:
        return SYSTEMS["A12" if system.walls == "coupled" else "A13"]
    return system


def least_height_class(system: System, wall_share: float, DTS: DesignClass) -> int:
    """The lowest BYS that a governing system may have: Table 4.1, 4.3.1.2 and 4.3.4.5."""
    if system.name in ("A21", "A22") and str(DTS) == "4":
        return 2
    return system.least_BYS + (system.name in ("A14", "A15") and wall_share <= LEAST_WALL_SHARE)


def ductility_allowed(system: System, DTS: DesignClass, BYS: int) -> bool:
    """4.3.4.1 and 4.3.4.3."""
    if system.ductility == "mixed":
        return not (DTS.advanced and BYS <= 6)
    return system.ductility == "high" or not (DTS.a or (system.name == "A31" and DTS.severe))


def suits_ribbed_slabs(system: System) -> bool:
    """4.3.4.3: their frames are of limited ductility."""
    return system.ribbed or system.ductility == "limited" or not system.frames


def suits_flat_slabs(system: System) -> bool:
    """4.3.4.4: walls carry the whole earthquake."""
    return bool(system.walls) and not system.frames


def walls_are_balanced(greatest_share: float, least_edge_share: float) -> bool:
    """4.3.2.4, by the shares of Mo of one wall, and of the walls on an edge axis."""
    return greatest_share <= 1 / 3 and least_edge_share >= 1 / 6


def squat_wall_factor(Hw: Num, lw: Num) -> Num:
    """On a solid wall's forces, 4.3.4.9."""
    return minimum(maximum(3 / (1 + Hw / lw), 1), 2)


def wall_Ct(walls: Iterable[tuple[float, float]], HN: float) -> float:
    """Eq 4.28, from each wall's area and length."""
    sizes = list(walls)
    At = min(sum(Aw * (0.2 + (lw / HN) ** 2) for Aw, lw in sizes), sum(Aw for Aw, _lw in sizes))
    return min(0.1 / At**0.5, OTHER_CT) if At else OTHER_CT


def strength_ratio(A: Num, Ak: Num, A_above: Num, Ak_above: Num) -> Num:
    """ηc, Table 3.6. A is ΣAw + ΣAg. The infills Ak do not count if the storey has more than the one above, 3.6.2.3."""
    counted = where(Ak > Ak_above, 0, 0.15)
    return (A + counted * Ak) / (A_above + counted * Ak_above)


def weak_storey_factor(eta: Num) -> Num:
    """On R, 3.6.2.3. Under 0.60 the building is barred, and the factor goes no lower."""
    return where(eta < WEAK, 1.25 * maximum(eta, TOO_WEAK), 1)


def needs_advanced_targets(DTS: DesignClass, BYS: int) -> bool:
    """4.1.4.2."""
    return DTS.advanced and BYS in (2, 3)


def may_take_empirical_period(DTS: DesignClass, BYS: int) -> bool:
    """4.7.3.3."""
    return not DTS.severe or BYS >= 6
