"""TBDY 2018, 15.10 and annex 15B: wraps and jackets. Lengths in mm, forces in N, stresses in MPa."""

from kesit.core.formula import Num, maximum, minimum

JACKET_SHARE = 0.9  # Of the strengths of a section with new concrete, and of an enlargement's EI; 15.10.1.1, 15.10.2
LEAST_WRAP_THICKNESS = 100.0  # Of concrete, 15.10.1.1
LEAST_JACKET_OVER_LAP, LEAST_BOLT = 1.5, 16.0  # 15.10.1.2
LEAST_CORNER_RADIUS, LEAST_OVERLAP = 30.0, 200.0  # 15.10.1.3
MOST_SIDE_RATIO = 2.5  # For confinement, 15B.2 and 15B.3
MOST_LAP_SIDE_RATIO = 2.0  # 15B.4
LEAST_GAIN = 1.2  # fcc/fcm, Eq 15B.5
STRENGTH_STRAIN, DUCTILITY_STRAIN, LAP_STRAIN = 0.004, 0.01, 0.001  # Of the FRP: Eq 15B.3, 15B.3, Eq 15B.9
CONFINED_STRAIN = 0.018  # The εcc above which the linear method takes a column as confined, 15B.3(a)
MOST_STRAIN = 0.018  # The upper bound of Eq 5.4
SH_STRAIN = 0.004  # 15B.3(b)


def Vj(tj: Num, b: Num, s: Num, d: Num, fyw: Num) -> Num:
    """The battens' share of the shear, Eq 15.3."""
    return tj * b * d * fyw / s


def effective_strain(eps_fu: Num, most: float) -> Num:
    """Eqs 15B.3 and 15B.4."""
    return minimum(most, 0.5 * eps_fu)


def Vf(nf: Num, tf: Num, Ef: Num, eps_f: Num, d: Num) -> Num:
    """A continuous wrap's share of the shear, Eq 15B.2. Strips give wf/sf of it."""
    return 2 * nf * tf * Ef * eps_f * d


def greatest_strip_spacing(wf: Num, d: Num) -> Num:
    """15B.1."""
    return wf + d / 4


def kappa_a(b: Num, h: Num, rc: Num) -> Num:
    """Effectiveness of a rectangle, Eq 15B.7."""
    return 1 - ((b - 2 * rc) ** 2 + (h - 2 * rc) ** 2) / (3 * b * h)


def rho_f(nf: Num, tf: Num, b: Num, h: Num) -> Num:
    """The FRP's volume over the concrete's. For a circle b and h are its diameter."""
    return 2 * nf * tf * (b + h) / (b * h)


def fl(effectiveness: Num, ratio: Num, eps_f: Num, Ef: Num) -> Num:
    """Lateral pressure, Eq 15B.6."""
    return 0.5 * effectiveness * ratio * eps_f * Ef


def fcc(fcm: Num, pressure: Num) -> Num:
    """Eq 15B.5."""
    return fcm * (1 + 2.4 * pressure / fcm)


def eps_cc(fcm: Num, pressure: Num) -> Num:
    """Eq 15B.8."""
    return 0.002 * (1 + 15 * (pressure / fcm) ** 0.75)


def GO_strain(ultimate: Num) -> Num:
    """15B.3(b), under the bound of 5.8."""
    return minimum(ultimate, MOST_STRAIN)


def tie_pressure(rho_sh: Num, Es: Num) -> Num:
    """Eq 15B.10."""
    return LAP_STRAIN * rho_sh * Es


def lap_pressure(shape_factor: Num, As: Num, fym: Num, p: Num, n: Num, bar: Num, cover: Num, Ls: Num) -> Num:
    """The pressure that a lap needs, Eq 15B.11. The shape factor is bw/(2 rc), which is 1 for a circle."""
    return shape_factor * As * fym / ((p / (2 * n) + 2 * (bar + cover)) * Ls)


def lap_thickness(bw: Num, needed: Num, of_ties: Num, Ef: Num) -> Num:
    """Of all the plies together, Eq 15B.9."""
    return maximum(bw * (needed - of_ties) / (2 * Ef * LAP_STRAIN), 0)
