"""Live loads on floors, TS 498:2021 Table 6. The table is known second-hand."""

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
