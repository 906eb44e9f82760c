"""A building's use, as an input. `codes.tbdy2018.classes` tells what follows from it."""

from typing import Annotated

from kesit.codes.tbdy2018.classes import Use
from kesit.core.i18n import N_
from kesit.core.schema import About

USES = {
    "ordinary": N_("Home, office, hotel"),
    "car_park": N_("Car park"),
    "shop": N_("Shop, restaurant"),
    "store": N_("Store, warehouse"),
    "assembly": N_("Mall, sports, cinema, worship"),
    "school": N_("School, dormitory, barracks, museum"),
    "essential": N_("Hospital, needed after an earthquake"),
    "hazardous": N_("Contains hazardous materials"),
}

BuildingUse = Annotated[
    Use | None,
    About(
        N_("Use of the building"),
        tip=N_("Sets the use class BKS, the importance factor I and the live load mass participation factor n."),
        choices=USES,
    ),
]
