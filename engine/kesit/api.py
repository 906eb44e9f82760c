"""The names that `kesit` itself offers."""

from kesit.calculations.capacity.inputs import Capacity
from kesit.calculations.moment_curvature.inputs import MomentCurvature
from kesit.calculations.required_steel.inputs import RequiredSteel
from kesit.core.errors import FileError, InputError, KesitError, SolverError
from kesit.core.i18n import set_language
from kesit.design.sections.strength import Load
from kesit.materials.catalogue import standard_material
from kesit.materials.definitions import Concrete, Steel
from kesit.project.exports import export_workbook
from kesit.project.file import load, save
from kesit.project.project import Project
from kesit.sections.bars import AlongFaces, Perimeter, Points, Ring, Row, WallBars
from kesit.sections.notation import bars_from_text
from kesit.sections.section import Core, Section, Ties
from kesit.sections.shapes import Box, Circle, IShape, LShape, Polygon, Rectangle, TShape, UShape, Wall

__all__ = [
    "AlongFaces", "Box", "Capacity", "Circle", "Concrete", "Core", "FileError", "IShape", "InputError", "KesitError",
    "LShape", "Load", "MomentCurvature", "Perimeter", "Points", "Polygon", "Project", "Rectangle", "RequiredSteel",
    "Ring", "Row", "Section", "SolverError", "Steel", "TShape", "Ties", "UShape", "Wall", "WallBars", "bars_from_text",
    "export_workbook", "load", "save", "set_language", "standard_material",
]  # fmt: skip
