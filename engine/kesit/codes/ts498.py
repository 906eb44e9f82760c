"""Loads of TS 498. The live loads are those of 2021's Table 6, known second-hand; the wind is 1997's, recalled."""

from typing import Literal

FloorUse = Literal[
    "attic", "home", "office", "terrace", "classroom", "home_stairs", "balcony", "public", "garage", "stand"
]
LIVE_LOADS: dict[FloorUse, float] = {
    "attic": 1.5,
    "home": 2.0,
    "office": 2.0,
    "terrace": 2.0,
    "classroom": 3.5,
    "home_stairs": 3.5,
    "balcony": 5.0,
    "public": 5.0,
    "garage": 5.0,
    "stand": 7.5,
}
"""In kN/m²."""
_VELOCITY_PRESSURES = ((8.0, 0.5), (20.0, 0.8), (100.0, 1.1), (float("inf"), 1.3))  # Up to a height in m: kN/m²
_BOTH_FACES = 1.2  # 0.8 to windward and 0.4 to leeward


def wind_pressure(height: float) -> float:
    """In kN/m² of a closed building's face, at a height in m above the ground."""
    return _BOTH_FACES * next(q for top, q in _VELOCITY_PRESSURES if height <= top)
