"""Errors as the window and the sheets word them: by names and labels, where a file has keys."""

from collections.abc import Mapping
from typing import Any

from kesit.core.errors import FieldPath, InputError
from kesit.core.i18n import N_, _
from kesit.core.schema import Input, about
from kesit.project.project import Project

# For the fields that have editors of their own, and so no `About`.
_LABELS = {
    "shape": N_("Shape"),
    "outline": N_("Outline"),
    "holes": N_("Holes"),
    "outlines": N_("Outline"),
    "bars": N_("Longitudinal bars"),
    "nodes": N_("Nodes"),
    "members": N_("Members"),
    "supports": N_("Support"),
    "masses": N_("Mass"),
    "releases": N_("Releases"),
    "load_cases": N_("Load cases"),
    "cases": N_("Load cases"),
    "uniform": N_("Uniform loads"),
    "nodal": N_("Loads on nodes"),
    "trapezoidal": N_("Trapezoidal loads"),
    "point": N_("Point loads"),
    "floor": N_("Loads on floors"),
    "combination": N_("Combination"),
    "combinations": N_("Combinations"),
    "mass_source": N_("Mass source"),
    "gravity": N_("Gravity loads"),
    "columns": N_("Columns"),
    "forces": N_("Forces"),
    "storeys": N_("Storeys"),
    "plans": N_("Plans"),
    "walls": N_("Walls"),
    "beams": N_("Beams"),
    "slabs": N_("Slabs"),
}


def _place(project: Project, path: FieldPath) -> str:
    value: Any = project
    if len(path) > 1 and isinstance(items := getattr(project, str(path[0]), None), Mapping):
        value, path = items, path[1:]
    words: list[str] = []
    for part in path:
        if isinstance(part, int):
            words[-1:] = [" ".join([*words[-1:], str(part + 1)])]
            value = value[part] if isinstance(value, tuple) and part < len(value) else None
        elif isinstance(value, Mapping):
            words.append(part)
            value = value.get(part)
        else:
            known = isinstance(value, Input) and part in type(value).model_fields
            label = found.label if known and (found := about(type(value), part)) else _LABELS.get(part)
            words.append(_(label) if label else part)
            value = getattr(value, part) if known else None
    return " › ".join(words)


def worded(project: Project, error: Exception) -> str:
    """Such as "S1 › Longitudinal bars 1 › Face to bar centre: …"."""
    if isinstance(error, InputError) and error.field:
        return f"{_place(project, error.field)}: {error.reason}"
    return str(error)
