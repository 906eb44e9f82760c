"""The reinforcement of one storey of a wall, as a project stores it. In mm."""

from typing import Annotated, NamedTuple

from pydantic import Field

from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.schema import About, Count, Input, Positive

_Diameter = Annotated[Positive, Field(ge=4, le=50)] | None
_Spacing = Annotated[Positive, Field(ge=30, le=1000)] | None
_COUNTS_TIP = N_(
    "In each boundary element. For zones that differ, give a number for each, in the order of the drawing."
)
_LENGTHS_TIP = N_("From the wall's end. For legs that differ, give a length for each, the longest leg first.")


class VerticalBars(NamedTuple):
    """`end_bars` are by zone and `end_lengths` by leg; a single value serves all."""

    end_bars: tuple[int, ...]
    end_diameter: float
    end_lengths: tuple[float, ...]
    web_diameter: float
    web_spacing: float
    to_centre: float

    def text(self) -> str:
        counts, lengths = "+".join(map(str, self.end_bars)), "/".join(show(each) for each in self.end_lengths)
        web = f"φ{show(self.web_diameter)}/{show(self.web_spacing)}"
        return _("ends {bars}, {length} mm long; web {web}").format(
            bars=f"{counts}φ{show(self.end_diameter)}", length=lengths, web=web
        )


class HorizontalBars(NamedTuple):
    """The web's bars and cross-ties, and the ties of the end zones."""

    horizontal_diameter: float
    horizontal_spacing: float
    tie_diameter: float
    tie_spacing: float
    leg_gap: float
    cross_tie_diameter: float
    cross_ties: float

    def text(self) -> str:
        return _("horizontal {web}; ties {ties}; cross-ties {cross_ties}").format(
            web=f"φ{show(self.horizontal_diameter)}/{show(self.horizontal_spacing)}",
            ties=f"φ{show(self.tie_diameter)}/{show(self.tie_spacing)}",
            cross_ties=f"{show(self.cross_ties)}φ{show(self.cross_tie_diameter)}/m²",
        )


class WallSteel(Input):
    """The vertical bars are all given or all left to be proposed; so are the horizontal bars with the ties."""

    end_bars: Annotated[
        tuple[Annotated[Count, Field(ge=4, le=400)], ...],
        Field(max_length=100),
        About(N_("Boundary bars"), "n", "", _COUNTS_TIP),
    ] = ()
    end_diameter: Annotated[_Diameter, About(N_("Boundary bar"), "φu", "mm", N_("Diameter of the vertical bars."))] = (
        None
    )
    end_lengths: Annotated[
        tuple[Annotated[Positive, Field(ge=150)], ...],
        Field(max_length=100),
        About(N_("Boundary element length"), "lu", "mm", _LENGTHS_TIP),
    ] = ()
    web_diameter: Annotated[_Diameter, About(N_("Vertical web bar"), "φv", "mm", N_("On each face of the web."))] = None
    web_spacing: Annotated[_Spacing, About(N_("Vertical bars' spacing"), "sv", "mm", N_("Centre to centre."))] = None
    to_centre: Annotated[
        Annotated[Positive, Field(ge=15, le=150)] | None,
        About(N_("Face to bar centre"), "d′", "mm", N_("From the concrete's face to the vertical bars' centres.")),
    ] = None
    horizontal_diameter: Annotated[
        _Diameter, About(N_("Horizontal web bar"), "φh", "mm", N_("On each face of the web."))
    ] = None
    horizontal_spacing: Annotated[
        _Spacing, About(N_("Horizontal bars' spacing"), "sh", "mm", N_("Centre to centre."))
    ] = None
    tie_diameter: Annotated[_Diameter, About(N_("Tie diameter"), "φw", "mm", N_("Of the boundary elements' ties."))] = (
        None
    )
    tie_spacing: Annotated[_Spacing, About(N_("Tie spacing"), "s", "mm", N_("Of the boundary elements' ties."))] = None
    leg_gap: Annotated[
        _Spacing,
        About(N_("Spacing of tie legs"), "a", "mm", N_("Enough legs are provided to keep within it.")),
    ] = None
    cross_tie_diameter: Annotated[
        _Diameter, About(N_("Web cross-tie"), "φç", "mm", N_("They join the web's two meshes."))
    ] = None
    cross_ties: Annotated[
        Annotated[Positive, Field(le=100)] | None,
        About(N_("Number of web cross-ties"), "nç", "1/m²", N_("They join the web's two meshes.")),
    ] = None

    @classmethod
    def of(cls, vertical: VerticalBars | None, horizontal: HorizontalBars | None) -> "WallSteel":
        return WallSteel(**(vertical._asdict() if vertical else {}), **(horizontal._asdict() if horizontal else {}))

    def _group(self, names: tuple[str, ...], lacks: str) -> list[object]:
        missing = [name for name in names if not getattr(self, name)]
        if 0 < len(missing) < len(names):
            raise InputError(lacks, missing[0])
        return [] if missing else [getattr(self, name) for name in names]

    def vertical(self) -> VerticalBars | None:
        values = self._group(VerticalBars._fields, _("is missing: give all of the vertical bars' values, or none"))
        return VerticalBars._make(values) if values else None

    def horizontal(self) -> HorizontalBars | None:
        lacks = _("is missing: give all the values of the horizontal bars and ties, or none")
        values = self._group(HorizontalBars._fields, lacks)
        return HorizontalBars._make(values) if values else None
