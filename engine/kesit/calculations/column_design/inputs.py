"""The design of a building's columns: what the engineer gives."""

from collections.abc import Container, Iterable
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.calculations.base import Calculation
from kesit.codes import ts500
from kesit.core.i18n import N_
from kesit.core.schema import About, Flag, Name, NonNegative, Positive, Text
from kesit.design.columns.column_table import MAX_ROWS, CaseRole, DesignColumn, Forces, InfillsDeclared
from kesit.design.columns.editions import EDITIONS, CodeName
from kesit.design.columns.probable_moment import MethodField
from kesit.design.forces import forces_inputs
from kesit.materials.definitions import material_warnings
from kesit.model.library import Library, section_inputs

_REINFORCEMENT = (
    "along_b",
    "along_h",
    "diameter",
    "bar_spacing",
    "tie_diameter",
    "tie_spacing",
    "middle_spacing",
    "legs_along_b",
    "legs_along_h",
)
_CHOSEN_FIELDS = (*_REINFORCEMENT, "sheet")
_DIRECTION_LABELS = {
    "both": N_("Exact and 30 % rule"),
    "exact": N_("Exact alone"),
    "percent_30": N_("30 % rule alone"),
}


class ColumnDesign(Calculation):
    """Forces from a table must already hold any second-order effect."""

    label: ClassVar[str] = N_("Column design")
    has_drawings: ClassVar[bool] = True
    type: Literal["column_design"] = "column_design"
    code: CodeName = "tbdy2018"
    concrete: Annotated[
        Name | None, About(N_("Concrete"), tip=N_("For the columns that give none."), refers="concrete")
    ] = None
    steel: Annotated[Name | None, About(N_("Steel"), tip=N_("For the columns that give none."), refers="steel")] = None
    to_centre: Annotated[
        Positive, About(N_("Face to bar centre"), "d′", "mm", N_("For the columns that give none."))
    ] = 45.0
    clear_height: Annotated[
        Positive | None, About(N_("Clear height"), "ln", "m", N_("For the columns that give none."))
    ] = None
    SDS: Annotated[
        Annotated[NonNegative, Field(le=4)] | None,
        About(
            N_("Short-period design acceleration"),
            "SDS",
            "g",
            N_("For TBDY's vertical earthquake, when Kesit combines the cases."),
        ),
    ] = None
    overstrength: Annotated[
        Annotated[Positive, Field(ge=1)] | None,
        About(
            N_("Overstrength factor"),
            "D",
            "",
            N_("If given, TBDY's Ve is at most the gravity shear plus D times the earthquake's."),
        ),
    ] = None
    direction: Annotated[
        Literal["both", "exact", "percent_30"],
        About(
            N_("Earthquake direction"),
            tip=N_("How Ex and Ey cases act together in bending."),
            choices=_DIRECTION_LABELS,
        ),
    ] = "both"
    method: MethodField = "code"
    ductility: Annotated[
        Literal["high", "limited"] | None,
        About(
            N_("Ductility level"),
            tip=N_("Leave empty for that of the frame's structural system, or for high ductility in a table."),
            choices={"high": N_("High"), "limited": N_("Limited")},
        ),
    ] = None
    frame: Annotated[
        Name | None,
        About(
            N_("Frame"),
            tip=N_("Its columns and their forces are added to the tables, and follow its edits."),
            refers="frame",
        ),
    ] = None
    earthquake: Annotated[
        Name | None,
        About(N_("The frame's earthquake loads"), tip=N_("Leave empty for the frame's first."), refers="calculation"),
    ] = None
    second_order: Annotated[
        Flag,
        About(N_("Second-order forces from the frame"), tip=N_("Otherwise a slender column cannot pass.")),
    ] = True
    redesign: Annotated[
        Flag,
        About(
            N_("Propose bars and ties anew"),
            tip=N_("For columns that take a section: its own bars and ties are ignored."),
        ),
    ] = False
    couplers: Annotated[
        Flag,
        About(
            N_("The bars are not lapped"),
            tip=N_("They have couplers or welds, or are not spliced. Otherwise all are lapped at one section."),
        ),
    ] = False
    infills_declared: InfillsDeclared = False
    detailing_declared: Annotated[
        Flag,
        About(
            N_("Declared: detailing complies with the code"),
            tip=N_(
                "Ribbed steel of a class that the code allows; seismic ties with 135° hooks, carried into the "
                "foundation; splices, cranks and anchorage as the code places them; 25 mm of cover outdoors."
            ),
        ),
    ] = False
    forces_declared: Annotated[
        Flag,
        About(
            N_("Declared: forces comply with the code"),
            tip=N_(
                "Forces that Kesit did not find come from an analysis that the code allows, with second-order effects "
                "and no torsion that equilibrium needs. Ready combinations are all that the code asks for."
            ),
        ),
    ] = False
    left_out_declared: Annotated[
        Flag,
        About(
            N_("Declared: omitted items have no effect"),
            tip=N_("The members left out are not concrete columns, and the cases left out do not load the columns."),
        ),
    ] = False
    arrangements_declared: Annotated[
        Flag,
        About(
            N_("Declared: the whole live load governs"),
            tip=N_("Kesit adds all the live cases, on all spans. No arrangement of a part of them is worse."),
        ),
    ] = False
    columns: Annotated[tuple[DesignColumn, ...], Field(max_length=MAX_ROWS)] = ()
    cases: Annotated[tuple[CaseRole, ...], Field(max_length=MAX_ROWS)] = ()
    forces: Forces = Forces()
    notes: Annotated[tuple[Text, ...], Field(max_length=MAX_ROWS)] = ()
    """What was assumed about an imported table. They are warnings until they are read, and always on the sheet."""
    notes_read: Flag = False

    seldom_used = ("direction", "method", "second_order", "redesign", "couplers")

    @property
    def code_name(self) -> str:
        return f"{ts500.NAME}; {EDITIONS[self.code].name}"

    def with_columns(self, columns: Iterable[DesignColumn]) -> "ColumnDesign":
        """With the bars, ties and choice of sheet of these columns. What a frame supplies stays the frame's."""
        own = {each.name: each for each in self.columns}
        for column in columns:
            entry = own.get(column.name) or DesignColumn(name=column.name)
            own[column.name] = entry.replace(**{name: getattr(column, name) for name in _CHOSEN_FIELDS})
        return self.replace(columns=tuple(own.values()))

    def without_reinforcement(self, names: Container[str]) -> "ColumnDesign":
        """With the bars and ties of these columns cleared from the table, so that they are proposed again."""
        columns = (
            each.replace(**dict.fromkeys(_REINFORCEMENT)) if each.name in names else each for each in self.columns
        )
        return self.replace(columns=tuple(columns))

    def reinforced(self) -> set[str]:
        """The names of the columns for which the table gives bars or ties."""
        return {each.name for each in self.columns if any(getattr(each, name) for name in _REINFORCEMENT)}

    def with_sheet_switched(self, column: DesignColumn) -> "ColumnDesign":
        return self.with_columns([column.replace(sheet=not column.sheet)])

    def inputs(self, library: Library) -> tuple[object, ...]:
        sections = dict.fromkeys(column.section for column in self.columns if column.section)
        frame = forces_inputs(library, self.frame, self.earthquake) if self.frame else ()
        return self, frame, dict(library.materials), *(section_inputs(library, name) for name in sections)

    def input_warnings(self, library: Library) -> list[str]:
        names = {
            self.concrete,
            self.steel,
            *(name for column in self.columns for name in (column.concrete, column.steel)),
        }
        used = [name for name in library.materials if name in names]
        return [
            *(f"{name}: {text}" for name in used for text in material_warnings(library.materials[name])),
        ]
