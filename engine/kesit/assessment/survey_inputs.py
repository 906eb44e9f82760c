"""What an engineer found on site: cores, bars and ties, and how many members were opened."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Count, Flag, Input, Name, Positive
from kesit.model.library import OnFrame

_STOREY_TIP = N_("1 stands on the base, and -1 lies under it.")
_Storey = Annotated[Count, About(N_("Storey"), tip=_STOREY_TIP)]
_Members = Annotated[Count, Field(ge=0)]
_TieSpacing = Annotated[Positive, Field(ge=40)]  # Drawings give it in cm, and φ8/25 must not become 25 mm.
_STRIPPED = N_("How many had their cover removed. Walls count with the columns.")
_SCANNED = N_("How many others had their bars located by a detector.")


class CoreTest(Input):
    first_values: ClassVar = {"storey": 1, "strength": 12}
    storey: _Storey
    strength: Annotated[
        Positive,
        Field(le=150),
        About(N_("Core strength"), "fc", "MPa", N_("Strength of a 100 by 100 mm core, or converted to one.")),
    ]


class Opened(Input):
    first_values: ClassVar = {"storey": 1}
    storey: _Storey
    stripped_columns: Annotated[_Members, About(N_("Columns exposed"), tip=_STRIPPED)] = 0
    stripped_beams: Annotated[_Members, About(N_("Beams exposed"), tip=_STRIPPED)] = 0
    scanned_columns: Annotated[_Members, About(N_("Columns scanned"), tip=_SCANNED)] = 0
    scanned_beams: Annotated[_Members, About(N_("Beams scanned"), tip=_SCANNED)] = 0


class FoundBars(Input):
    """It changes only what it gives, in the members that it chooses."""

    first_values: ClassVar = {"member": "*"}
    member: Annotated[
        Name,
        About(
            N_("Member"),
            tip=N_("A member's name; * stands for any text. A later row overrides an earlier."),
            is_member=True,
        ),
    ] = "*"
    kind: Annotated[
        Literal["all", "column", "wall", "beam"],
        About(
            N_("Member type"),
            tip=N_("The row applies only to members of this type."),
            choices={"all": N_("All"), "column": N_("Column"), "wall": N_("Structural wall"), "beam": N_("Beam")},
        ),
    ] = "all"
    storey: Annotated[Count | None, About(N_("Storey"), tip=N_("Leave empty for every storey."))] = None
    place: Annotated[
        Literal["whole", "ends", "i", "j", "span"],
        About(
            N_("Location"),
            tip=N_("An end is the outer quarter of the clear length."),
            choices={
                "whole": N_("Throughout"),
                "ends": N_("Both ends"),
                "i": N_("End i"),
                "j": N_("End j"),
                "span": N_("Middle half"),
            },
        ),
    ] = "whole"
    bars: Annotated[
        Name | None,
        About(N_("Bars"), tip=N_("8φ14 or 8f14 round a column; 3φ14 / 2φ12 at the top and the bottom of a beam.")),
    ] = None
    section: Annotated[
        Name | None,
        About(
            N_("Bars of section"),
            tip=N_("A section of the same shape, with the bars and ties found."),
            refers="section",
        ),
    ] = None
    ratio: Annotated[
        Annotated[Positive, Field(ge=0.05, le=6)] | None,
        About(
            N_("Steel ratio"),
            "ρ",
            "%",
            N_("Spread along the faces. At limited knowledge, the minimum in force when it was built."),
        ),
    ] = None
    for_gravity: Annotated[
        Flag,
        About(
            N_("Design for gravity"),
            tip=N_(
                "A beam gets the bars that 1.4 G + 1.6 Q needs: the rule of limited knowledge only, TBDY 15.2.4.2. "
                "Stronger beams can give a worse level."
            ),
        ),
    ] = False
    share: Annotated[
        Annotated[Positive, Field(ge=0.1, le=1)] | None,
        About(
            N_("Reinforcement realisation factor"),
            "k",
            "",
            N_("Factor on the bar area: the steel found on site over that on the drawings, or the minimum."),
        ),
    ] = None
    tie_diameter: Annotated[Positive | None, About(N_("Tie diameter"), "φw", "mm", N_("Leave empty to keep it."))] = (
        None
    )
    tie_spacing: Annotated[_TieSpacing | None, About(N_("Tie spacing"), "s", "mm", N_("Leave empty to keep it."))] = (
        None
    )

    @property
    def gives_bars(self) -> bool:
        return bool(self.bars or self.section or self.ratio or self.for_gravity)

    def check(self) -> None:
        """Not a validator, so that a row of the table can be filled in any order."""
        if sum(map(bool, (self.bars, self.section, self.ratio, self.for_gravity))) > 1:
            raise InputError(_("give only one of the bars, a section, a steel ratio and a design for gravity"), "ratio")


class Surveyed(OnFrame):
    cores: Annotated[
        tuple[CoreTest, ...],
        Field(max_length=250),
        About(N_("Concrete cores"), tip=N_("They give the existing strength, in place of the sections' concrete.")),
    ] = ()
    strength_by_storey: Annotated[
        Flag, About(N_("Strength by storey"), tip=N_("A storey with cores takes its strength from its own alone."))
    ] = False
    drawings: Annotated[
        Flag,
        About(
            N_("Design drawings are available"),
            tip=N_("Without them, comprehensive knowledge needs more members inspected."),
        ),
    ] = False
    opened: Annotated[
        tuple[Opened, ...],
        Field(max_length=250),
        About(N_("Members inspected"), tip=N_("Kesit compares them with what the knowledge level requires.")),
    ] = ()
    found_bars: Annotated[
        tuple[FoundBars, ...],
        Field(max_length=5000),
        About(N_("Bars and ties as found"), tip=N_("They replace those of the sections, and give walls theirs.")),
    ] = ()

    @property
    def survey_sections(self) -> list[str]:
        return list(dict.fromkeys(row.section for row in self.found_bars if row.section))


def material_notes(survey: Surveyed) -> list[str]:
    text = _("These are the drawn materials. The assessment takes the concrete's strength from the cores.")
    unfactored = _("In the assessment, existing members take their strengths without γm, so fd does not apply to them.")
    return [text, unfactored] if survey.cores else [unfactored]
