"""Buildings as the window starts them."""

from kesit.materials.catalogue import standard_material
from kesit.project.building_edits import with_grid
from kesit.project.project import Project


def gridded(grid, **calculations):
    """A project with the building B1. Its calculations need no `frame`."""
    empty = Project(materials={name: standard_material(name) for name in ("C30", "B420C")})
    project = with_grid(empty, "B1", grid, concrete="C30", steel="B420C")
    return project.replace(calculations={name: {"frame": "B1", **each} for name, each in calculations.items()})
