"""What the engineer says of a building, because a frame of bars cannot show it. Each is empty until it is said."""

from typing import Annotated, Literal

from pydantic import Field

from kesit.core.i18n import N_
from kesit.core.schema import About, Flag, NonNegative

TBDY_SYSTEMS = {
    "A11": N_("A11 Frames, high ductility"),
    "A12": N_("A12 Coupled walls, high ductility"),
    "A13": N_("A13 Solid walls, high ductility"),
    "A14": N_("A14 Frames and coupled walls, high"),
    "A15": N_("A15 Frames and solid walls, high"),
    "A16": N_("A16 One storey, columns pinned at the roof"),
    "A21": N_("A21 Frames and coupled walls, mixed"),
    "A22": N_("A22 Frames and solid walls, mixed"),
    "A23": N_("A23 Ribbed slabs and coupled walls, mixed"),
    "A24": N_("A24 Ribbed slabs and solid walls, mixed"),
    "A31": N_("A31 Frames, limited ductility"),
    "A32": N_("A32 Solid walls, limited ductility"),
    "A33": N_("A33 Frames and solid walls, limited"),
}
DBYBHY_SYSTEMS = {
    "frames": N_("Frames, high ductility"),
    "coupled_walls": N_("Coupled walls, high ductility"),
    "walls": N_("Solid walls, high ductility"),
    "frames_and_walls": N_("Frames and walls, high ductility"),
    "normal_frames": N_("Frames, normal ductility"),
    "normal_walls": N_("With walls, normal ductility"),
}
_TbdyName = Literal["A11", "A12", "A13", "A14", "A15", "A16", "A21", "A22", "A23", "A24", "A31", "A32", "A33"]
_DbybhyName = Literal["frames", "coupled_walls", "walls", "frames_and_walls", "normal_frames", "normal_walls"]
_SYSTEM = N_("Structural system")
_SYSTEM_TIP = N_("Sets the load reduction factors, and is checked against the frame, its height and the site.")
_SYSTEM_Y = N_("System along Y")
_SYSTEM_Y_TIP = N_("Leave empty if it is the same in both directions.")

TbdySystem = Annotated[_TbdyName | None, About(_SYSTEM, tip=_SYSTEM_TIP, choices=TBDY_SYSTEMS)]
TbdySystemY = Annotated[_TbdyName | None, About(_SYSTEM_Y, tip=_SYSTEM_Y_TIP, choices=TBDY_SYSTEMS)]
DbybhySystem = Annotated[_DbybhyName | None, About(_SYSTEM, tip=_SYSTEM_TIP, choices=DBYBHY_SYSTEMS)]
DbybhySystemY = Annotated[_DbybhyName | None, About(_SYSTEM_Y, tip=_SYSTEM_Y_TIP, choices=DBYBHY_SYSTEMS)]

Method = Literal["equivalent", "modal"]
METHODS = {"equivalent": N_("Equivalent lateral load"), "modal": N_("Modal response spectrum")}
ChosenMethod = Annotated[
    Method,
    About(
        N_("Method of analysis"),
        tip=N_("The modal method is allowed for every building, and the equivalent load only up to a height."),
        choices=METHODS,
    ),
]

SLABS = {"on_beams": N_("Slabs on beams"), "ribbed": N_("One-way ribbed slabs"), "flat": N_("Flat slabs")}
Slabs = Annotated[
    Literal["on_beams", "ribbed", "flat"] | None,
    About(N_("Slab type"), tip=N_("Ribbed and flat slabs limit the choice of system."), choices=SLABS),
]

PLAN_IRREGULARITIES = {
    "none": N_("Neither A2 nor A3"),
    "A2": N_("A2, slab openings"),
    "A3": N_("A3, projections"),
    "both": N_("Both A2 and A3"),
}
PlanIrregularity = Annotated[
    Literal["none", "A2", "A3", "both"] | None,
    About(
        N_("Irregularity in plan"),
        tip=N_(
            "A2: openings over a third of a floor, or openings or weak places that hinder the transfer of its load. "
            "A3: a projection over 20 % of the plan's size in both directions."
        ),
        choices=PLAN_IRREGULARITIES,
    ),
]

EvenInfills = Annotated[
    Flag,
    About(
        N_("No storey has less infill than the next"),
        tip=N_(
            "In either direction, than the storey above it. Otherwise give the infills' areas, for the weak storey."
        ),
    ),
]
_Areas = Annotated[tuple[NonNegative, ...], Field(max_length=1000)]
_AREAS_TIP = N_("Their area in plan without openings, for each storey from the base up, with spaces between.")
InfillsX = Annotated[_Areas, About(N_("Infills along X"), "Ak", "m²", _AREAS_TIP)]
InfillsY = Annotated[_Areas, About(N_("Infills along Y"), "Ak", "m²", _AREAS_TIP)]

WholeSlabs = Annotated[
    Flag,
    About(
        N_("A slab connects unframed columns"),
        tip=N_("Every column that a diaphragm ties stands in one slab with the rest, and in no void or other block."),
    ),
]
BasementWalls = Annotated[
    Flag,
    About(
        N_("Rigid walls surround the basement"),
        tip=N_("On at least three sides. Only then may the height count from the basement's top."),
    ),
]
