"""A plan's parts as flat rows of labelled fields, for the forms and the tables."""

from collections.abc import Collection, Mapping
from typing import Annotated, Any

from pydantic import create_model

from kesit.buildings.plans.building import Axis, Place, PlanBeam, PlanColumn, PlanSlab, PlanWall
from kesit.buildings.plans.grid import SIZE_TIP
from kesit.buildings.plans.typed_sizes import shape_of
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.numbers import decimal_mark, editable, parse
from kesit.core.schema import About, Input, Name, Number
from kesit_desktop.editors.buildings.further_texts import AS_TEXT, LOADS_TIP, MODIFIERS_TIP

KIND_TITLES = {
    "columns": N_("Columns"),
    "walls": N_("Walls"),
    "beams": N_("Beams"),
    "slabs": N_("Slabs"),
    "axes": N_("Axes"),
}
_PAIRS = {
    "at": {"x": About(N_("Location"), "X", "m"), "y": About(N_("Location"), "Y", "m")},
    "start": {"x1": About(N_("Start point"), "X1", "m"), "y1": About(N_("Start point"), "Y1", "m")},
    "end": {"x2": About(N_("End point"), "X2", "m"), "y2": About(N_("End point"), "Y2", "m")},
    "offset": {
        name: About(N_("Offset"), name, "mm", N_("Along X and Y, from its place on the axes to its centroid."))
        for name in ("ex", "ey")
    },
}
_NAME = About(N_("Name"), tip=N_("In the plan. S1 is printed as S101 in storey 1, and as S201 in storey 2."))
_CORNERS = N_("X and Y of each corner in m, such as 0 0; 4 0; 4 3; 0 3. Put | between two openings.")
_TEXTS = {
    "section": Annotated[Name, About(N_("Size or section"), tip=SIZE_TIP)],
    "outline": Annotated[str, About(N_("Outline"), tip=_CORNERS)],
    "openings": Annotated[str, About(N_("Openings"), tip=_CORNERS)],
    "loads": Annotated[str, About(N_("Further loads"), tip=LOADS_TIP)],
    "modifiers": Annotated[str, About(N_("Modifiers"), tip=MODIFIERS_TIP)],
}
FURTHER = ("stiffness_factor", "modifiers", "weight_factor", "loads")
"""The fields that mostly an imported building has."""
PLACES = ("x", "y", "x1", "y1", "x2", "y2", "outline", "openings")
"""The fields that say where a part is."""


def _write_corners(corners: tuple[Place, ...]) -> str:
    return "; ".join(f"{editable(x)} {editable(y)}" for x, y in corners)


def _read_corners(text: str) -> list[tuple[float, ...]]:
    corners = [tuple(parse(word, decimal_mark()) for word in each.split()) for each in text.split(";") if each.strip()]
    if any(len(corner) != 2 for corner in corners):
        raise InputError(_("give each corner as X and Y with a space between them, and put ; between corners"))
    return corners


class Rows:
    """Converts one kind of part. `first` are the fields that are edited most."""

    def __init__(self, part: type[Input], *first: str) -> None:
        fields: dict[str, Any] = {"name": (Annotated[Name, _NAME], ...)}
        self._own = list(dict.fromkeys((*first, *part.model_fields)))
        for name in self._own:
            field = part.model_fields[name]
            if name in _PAIRS:
                fields |= {key: (Annotated[Number, about], ...) for key, about in _PAIRS[name].items()}
            else:
                fields[name] = (_TEXTS.get(name) or Annotated[field.annotation, *field.metadata], ...)
        self.model: type[Input] = create_model(f"{part.__name__}Row", __base__=Input, **fields)
        self.fields = list(fields)

    def values(self, name: str, part: Input) -> dict[str, Any]:
        found: dict[str, Any] = {"name": name}
        for key in self._own:
            value = getattr(part, key)
            if key in _PAIRS:
                found |= zip(_PAIRS[key], value, strict=True)
            elif key in AS_TEXT:
                found[key] = AS_TEXT[key].write(value)
            elif key == "openings":
                found[key] = " | ".join(map(_write_corners, value))
            else:
                found[key] = _write_corners(value) if key == "outline" else value
        return found

    def row(self, name: str, part: Input) -> Input:
        return self.model.model_construct(**self.values(name, part))

    def edited(self, part: Any, values: Mapping[str, Any], sections: Collection[str]) -> Any:
        """The part with a row's values. Its section may then be a typed size, which the project makes a section of."""
        before, changes = self.values("", part), dict[str, Any]()
        for key in self._own:
            if key in _PAIRS:
                changes[key] = tuple(values[each] for each in _PAIRS[key])
            elif values[key] == before[key]:
                continue
            elif key in AS_TEXT:
                changes[key] = AS_TEXT[key].read(values[key])
            elif key == "openings":
                changes[key] = [_read_corners(each) for each in values[key].split("|") if each.strip()]
            else:
                changes[key] = _read_corners(values[key]) if key == "outline" else values[key]
        if "section" in changes:
            changes["section"] = changes["section"].strip()
            if changes["section"] not in sections:
                shape_of(changes["section"])
        if changes.get("use") and "live" not in changes:
            changes["live"] = None  # A typed load would hide that of the new use.
        return part.replace(**changes)


ROWS = {
    "columns": Rows(PlanColumn, "section", "angle"),
    "walls": Rows(PlanWall, "thickness"),
    "beams": Rows(PlanBeam, "section", "line_load"),
    "slabs": Rows(PlanSlab, "thickness", "use", "live", "dead", "kind", "span_angle", "free_edges"),
    "axes": Rows(Axis),
}
