"""Wind on a building's faces, as a force on each floor. In kN and m."""

import numpy as np
import shapely

from kesit.buildings.plans.segments import XY
from kesit.buildings.plans.survey import Survey


def floor_wind(survey: Survey, floor: int, axis: int, at: XY) -> dict[str, float]:
    """From half of the storey under the floor and half of that on it, as a nodal load at a place of its diaphragm."""
    building, force, moment = survey.building, 0.0, 0.0
    for storey, level in zip(building.storeys[floor : floor + 2], survey.levels[floor:], strict=False):
        bounds = shapely.total_bounds([level.outline, *shapely.points([each.centre for each in level.deck.uprights])])
        edges = bounds[1 - axis :: 2]
        own = 0.0 if storey.basement else building.wind * float(np.ptp(edges)) * storey.height / 2
        force, moment = force + own, moment + own * (float(edges.mean()) - at[1 - axis])
    return {"Fy": force, "Mz": moment} if axis else {"Fx": force, "Mz": -moment}
