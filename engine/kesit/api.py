"""The names that `kesit` itself offers."""

import os

from kesit.buildings.plans.building import Building, Plan, PlanBeam, PlanColumn, PlanSlab, PlanWall, Storey
from kesit.calculations.building_assessment.inputs import BuildingAssessment
from kesit.calculations.building_design.inputs import BuildingDesign
from kesit.calculations.capacity.inputs import Capacity
from kesit.calculations.earthquake_loads.inputs import EarthquakeTbdy2018
from kesit.calculations.moment_curvature.inputs import MomentCurvature
from kesit.calculations.required_steel.inputs import RequiredSteel
from kesit.core.errors import FileError, InputError, KesitError, SolverError
from kesit.core.i18n import set_language
from kesit.design.sections.strength import Load
from kesit.materials.catalogue import standard_material
from kesit.materials.definitions import Concrete, Steel
from kesit.project.exports import export_dxf, export_pdf, export_workbook
from kesit.project.file import load, save
from kesit.project.project import Project
from kesit.sections.bars import AlongFaces, Perimeter, Points, Ring, Row, WallBars
from kesit.sections.notation import bars_from_text
from kesit.sections.section import Core, Section, Ties
from kesit.sections.shapes import Box, Circle, IShape, LShape, Polygon, Rectangle, TShape, UShape, Wall

__all__ = [
    "AlongFaces", "Box", "Building", "BuildingAssessment", "BuildingDesign", "Capacity", "Circle", "Concrete", "Core",
    "EarthquakeTbdy2018", "FileError", "IShape", "InputError", "KesitError", "LShape", "Load", "MomentCurvature",
    "Perimeter", "Plan", "PlanBeam", "PlanColumn", "PlanSlab", "PlanWall", "Points", "Polygon", "Project", "Rectangle",
    "RequiredSteel", "Ring", "Row", "Section", "SolverError", "Steel", "Storey", "TShape", "Ties", "UShape", "Wall",
    "WallBars", "bars_from_text", "export_dxf", "export_pdf", "export_workbook", "import_model", "load", "save",
    "set_language", "standard_material",
]  # fmt: skip


def import_model(path: str | os.PathLike[str], *, as_frame: bool = False) -> Project:
    """An ETABS or SAP2000 text model, as a building if it fits one. Raises FileError with the cause."""
    from kesit.exchange.models import importer

    imported = importer.import_model(path)
    return imported.as_frame if as_frame else imported.project
