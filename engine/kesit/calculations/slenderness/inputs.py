"""The slender columns of a frame: what the engineer gives."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.calculations.base import provisional_bars
from kesit.calculations.shared.combination import CombinationCalculation
from kesit.codes import ts500
from kesit.core.i18n import N_
from kesit.core.schema import About, Flag, Name, Positive
from kesit.core.verdicts import Finding
from kesit.design.slenderness.stability import SwayRule
from kesit.frames.model import STIFFNESSES, Stiffness
from kesit.model.library import Library, frame_named


class Slenderness(CombinationCalculation):
    """The combination's earthquake and wind cases act in both senses, and each moment is the greater of the two."""

    label: ClassVar[str] = N_("Slenderness")
    type: Literal["slenderness"] = "slenderness"
    direction: Annotated[
        Literal["X", "Y"],
        About(N_("Sway along"), tip=N_("A plane frame sways along X."), choices={"X": "X", "Y": "Y"}),
    ] = "X"
    columns: Annotated[
        tuple[Name, ...], About(N_("Only these columns"), tip=N_("Names, with semicolons between them; all if empty."))
    ] = ()
    stiffness: Annotated[
        Stiffness,
        About(
            N_("Stiffness for second order"),
            tip=N_("The other two methods start from a first-order analysis on gross sections."),
            choices=STIFFNESSES,
        ),
    ] = "macgregor"
    sway: Annotated[
        SwayRule,
        About(
            N_("Storeys"),
            tip=N_("Whether magnification takes a storey as braced or as free to sway."),
            choices={"test": N_("By TS 500's test"), "sway": N_("All sway"), "braced": N_("All braced")},
        ),
    ] = "test"
    with_bars: Annotated[
        Flag, About(N_("Count the bars in EI"), tip=N_("0.2 EcIc + EsIs in place of 0.4 EcIc. Columns then need bars."))
    ] = False
    shortcuts: Annotated[
        Flag,
        About(
            N_("Simplifications of Özmen et al."),
            tip=N_("Centre-line lengths, Cm from the end moments, and storey sums from each column's worst case."),
        ),
    ] = False
    drift_factor: Annotated[
        Positive,
        Field(le=10),
        About(N_("Cracked over gross drift"), "c", "", N_("Each column adds the fictitious shear c N Δ/L.")),
    ] = 2.0

    seldom_used = ("with_bars", "shortcuts", "drift_factor")

    def input_findings(self, library: Library) -> list[Finding]:
        sections = frame_named(library, self.frame).section_names() if self.with_bars else []
        return [*super().input_findings(library), *provisional_bars(library, sections)]

    @property
    def code_name(self) -> str:
        return ts500.NAME
