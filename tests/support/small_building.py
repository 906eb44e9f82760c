"""The least building that has a whole design: one bay each way, two storeys."""

import kesit

CORNERS = [(0, 0), (5, 0), (5, 4), (0, 4)]


def designed_building(**changes):
    plan = kesit.Plan(
        columns={f"S{n + 1}": kesit.PlanColumn(at=CORNERS[n], section="S") for n in range(4)},
        beams={f"K{n + 1}": kesit.PlanBeam(start=CORNERS[n - 1], end=CORNERS[n], section="K") for n in range(4)},
        slabs={"D1": kesit.PlanSlab(outline=CORNERS, thickness=150, dead=2, live=2)},
    )
    shapes = {"S": kesit.Rectangle(b=450, h=450), "K": kesit.Rectangle(b=300, h=500)}
    site = {"SS": 0.9, "S1": 0.26, "site": "ZC", "SS_frequent": 0.36, "S1_frequent": 0.1}
    storeys = [kesit.Storey(name=name, height=3, plan="typical") for name in ("1", "2")]
    return kesit.Project(
        materials={name: kesit.standard_material(name) for name in ("C30", "B420C")},
        sections={name: kesit.Section(shape=shape, concrete="C30", steel="B420C") for name, shape in shapes.items()},
        buildings={"B": kesit.Building(storeys=storeys, plans={"typical": plan})},
        calculations={
            "loads": kesit.EarthquakeTbdy2018(frame="B", system="A11", use="ordinary", even_infills=True, **site),
            "design": kesit.BuildingDesign(frame="B", infills_declared=True, detailing_declared=True),
        },
        **changes,
    )
