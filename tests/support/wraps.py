"""An old 300 x 400 column, and what strengthens it."""

from kesit.model.library import assessed_section
from kesit.project.project import Project

MATERIALS = {
    "C": {"type": "concrete", "fck": 14},
    "S": {"type": "steel", "fyk": 220},
    "C30": {"type": "concrete", "fck": 30},
    "S420": {"type": "steel", "fyk": 420},
}
FRP = {"plies": 3, "thickness": 0.17, "Ef": 230_000, "eps_fu": 0.021, "corner_radius": 30}
BATTENS = {"batten_thickness": 5, "batten_width": 50, "batten_spacing": 200, "fyw": 235}
JACKET = {
    **{"thickness": 100, "concrete": "C30", "steel": "S420", "along_b": 4, "along_h": 4, "diameter": 20},
    **{"to_centre": 45, "tie_diameter": 12, "tie_spacing": 100, "legs_along_b": 4, "legs_along_h": 4},
}
ENLARGED = JACKET | {"kind": "enlargement"}
MEASURES = {
    "frp": {"frp": FRP},
    "steel": {"steel_jacket": BATTENS},
    "wrap": {"concrete_jacket": JACKET},
    "enlargement": {"concrete_jacket": ENLARGED},
}


def column(b=300, h=400, **changes):
    return {
        "shape": {"type": "rectangle", "b": b, "h": h},
        "concrete": "C",
        "steel": "S",
        "bars": [{"type": "perimeter", "along_b": 2, "along_h": 3, "diameter": 16, "to_centre": 40}],
        "ties": {"diameter": 8, "spacing": 250},
    } | changes


def project_with(section, kind="strengthening", **inputs):
    calculations = {"X": {"type": kind, "section": "S", **inputs}}
    return Project(materials=MATERIALS, sections={"S": section}, calculations=calculations)


def built(**changes):
    return assessed_section(project_with(column(**changes)), "S")


def statuses(result):
    return {finding.clause.key: finding.status for finding in result.clauses}
