"""TS 500:2000. Stresses in MPa."""

from kesit.core.formula import Num, interpolated, sqrt
from kesit.core.i18n import N_

NAME = "TS 500:2000"
ULTIMATE_STRAIN = 0.003  # 7.1
MIN_COLUMN_STEEL = 0.01  # 7.4.1, Eq 7.8
MAX_COLUMN_STEEL = 0.04  # 7.4.1, Eq 7.9
LEAST_CONCRETE_FACTOR = 1.4  # 6.2.5, for precast concrete
STEEL_FACTOR = 1.15  # 6.2.5
CONCRETE_RANGE = (16.0, 50.0)  # The classes of Tables 3.2 and 7.1


def fctk(fck: Num) -> Num:
    """Characteristic tensile strength, Eq 3.1."""
    return 0.35 * sqrt(fck)


MODULUS_ROUNDING = 0.03  # Table 3.2 rounds Eq 3.2 to 1000 MPa.


def Ec(fck: Num) -> Num:
    """Modulus of elasticity, Eq 3.2."""
    return 3250 * sqrt(fck) + 14000


def design_strength(characteristic: Num, material_factor: Num) -> Num:
    """fcd, fctd or fyd, 6.2.5."""
    return characteristic / material_factor


def k1(fck: Num) -> Num:
    """Depth of the stress block over the depth of the neutral axis, Table 7.1."""
    return interpolated(N_("TS 500 Table 7.1"), fck, (25, 30, 35, 40, 45, 50), (0.85, 0.82, 0.79, 0.76, 0.73, 0.70))


def block_stress(fcd: Num) -> Num:
    """The uniform stress of the block, 7.1."""
    return 0.85 * fcd
