"""An apartment block of ordinary size: seven storeys, each with 26 columns and a U core."""

import copy

from support.plans import design, earthquake, grid_plan, project_of, stacked

XS, YS = (0, 4.5, 9, 12, 16.5, 21), (0, 4.2, 8, 11.5, 15.5)


def seven_storeys():
    """Its earthquake loads are E, and its design is D."""
    core = [((9, 8), (9, 11.5)), ((9, 11.5), (12, 11.5)), ((12, 8), (12, 11.5))]
    lower = grid_plan(XS, YS, "600x600", walls=core)
    for leg in lower["walls"].values():
        leg["thickness"] = 450
    upper = copy.deepcopy(lower)
    for column in upper["columns"].values():
        column["section"] = "500x500"
    axes = {name: {"start": (x, -1.5), "end": (x, 17)} for name, x in zip("ABCDEF", XS, strict=True)}
    axes |= {name: {"start": (-1.5, y), "end": (22.5, y)} for name, y in zip("12345", YS, strict=True)}
    building = stacked([lower] * 3 + [upper] * 4, [3.5] + [3.0] * 6, axes=axes, roof={"line_load": 2.0})
    return project_of(building, E=earthquake(method="modal"), D=design())
