"""From a column's row in the table to its section."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from kesit.core.errors import InputError
from kesit.core.frozen import changed
from kesit.core.i18n import _
from kesit.design.columns.buildable import buildable_choices
from kesit.design.columns.column_table import DesignColumn, label_of
from kesit.design.columns.laps import lap_length
from kesit.design.columns.polygon_bars import polygon_choices
from kesit.design.columns.proposals import BAR_SIZES, BarChoice
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import BuiltSection, Library, build_section
from kesit.sections.section import Section, Ties
from kesit.sections.shapes import Circle, Rectangle, Shape


@dataclass(frozen=True)
class Defaults:
    concrete: str | None
    steel: str | None
    to_centre: float
    redesign: bool
    couplers: bool = False


def with_choice(column: DesignColumn, choice: BarChoice) -> DesignColumn:
    along_b = None if choice.spacing else choice.along_b
    return column.replace(along_b=along_b, along_h=choice.along_h, diameter=choice.diameter, bar_spacing=choice.spacing)


def with_ties(column: DesignColumn, ties: Ties | None, middle_spacing: float | None) -> DesignColumn:
    names = {
        "tie_diameter": "diameter",
        "tie_spacing": "spacing",
        "legs_along_b": "legs_along_b",
        "legs_along_h": "legs_along_h",
    }
    return column.replace(
        middle_spacing=middle_spacing, **{own: getattr(ties, name, None) for own, name in names.items()}
    )


def _shape(column: DesignColumn, base: Section | None) -> Shape:
    if column.b is None and column.h is None and base is not None:
        return base.shape
    if column.b is None or (column.h is None and not column.circle):
        raise InputError(_("the column's size is not known"), "b" if column.b is None else "h")
    return Circle(diameter=column.b) if column.circle else Rectangle(b=column.b, h=column.h)


def _given_together(column: DesignColumn, *names: str) -> bool:
    missing = [name for name in names if getattr(column, name) is None]
    if missing and len(missing) < len(names):
        others = ", ".join(f"“{label_of(name)}”" for name in names if name not in missing)
        raise InputError(_("must be given together with {others}").format(others=others), missing[0])
    return not missing


@dataclass
class SectionMaker:
    """Columns that are alike share one built section."""

    library: Library
    defaults: Defaults
    lap_rooms: Mapping[str, float] = field(default_factory=dict)
    """The longest lap in mm, by column, where it is known and the bars are lapped."""
    _built: dict[Section, BuiltSection] = field(default_factory=dict)

    def base(self, column: DesignColumn) -> Section | None:
        if column.section is not None and column.section not in self.library.sections:
            raise InputError(_("there is no section named “{name}”").format(name=column.section), "section")
        return self.library.sections[column.section] if column.section else None

    def to_centre(self, column: DesignColumn) -> float:
        base = self.base(column)
        own = getattr(base.bars[0], "to_centre", None) if base and base.bars else None
        return column.to_centre or own or self.defaults.to_centre

    def section(self, column: DesignColumn) -> Section:
        """It has no bars or no ties where they are to be proposed."""
        base, defaults = self.base(column), self.defaults
        shape = _shape(column, base)
        concrete, steel = self._material_names(column)
        if concrete is None or steel is None:
            raise InputError(_("is missing"), "concrete" if concrete is None else "steel")
        bars, ties, round_ = base.bars if base else (), base and base.ties, isinstance(shape, Circle)
        anew = defaults.redesign or (base and base.provisional)
        if anew and (isinstance(shape, Rectangle | Circle) or self.choices(column, shape)):
            bars, ties = (), None
        if column.bar_spacing and _given_together(column, "bar_spacing", "diameter"):
            bars = (BarChoice(0.0, 0, None, column.diameter or 0, column.bar_spacing).group(self.to_centre(column)),)
        elif _given_together(column, "along_b", "diameter", *(() if round_ else ("along_h",))):
            choice = BarChoice(0.0, column.along_b or 0, None if round_ else column.along_h, column.diameter or 0)
            bars = (choice.group(self.to_centre(column)),)
        if _given_together(column, "tie_diameter", "tie_spacing"):
            legs = {"legs_along_b": column.legs_along_b or 2, "legs_along_h": column.legs_along_h or 2}
            ties = Ties(diameter=column.tie_diameter, spacing=column.tie_spacing, steel=ties and ties.steel, **legs)
        fields: dict[str, Any] = {"shape": shape, "concrete": concrete, "steel": steel, "bars": bars, "ties": ties}
        if base and base.model_fields_set <= fields.keys() and fields.items() <= vars(base).items():
            return base
        return Section(**fields)

    def choices(self, column: DesignColumn, shape: Shape) -> list[BarChoice]:
        if not isinstance(shape, Rectangle | Circle):
            thickest = self.thickest_lapped(column)
            sizes = tuple(size for size in BAR_SIZES if size <= thickest) or BAR_SIZES[:1]
            return polygon_choices(shape, self.to_centre(column), sizes)
        return buildable_choices(shape, self.to_centre(column), self.thickest_lapped(column))

    def _material_names(self, column: DesignColumn) -> tuple[str | None, str | None]:
        base, defaults = self.base(column), self.defaults
        concrete = column.concrete or (base.concrete if base else None) or defaults.concrete
        return concrete, column.steel or (base.steel if base else None) or defaults.steel

    def thickest_lapped(self, column: DesignColumn) -> float:
        """Of the bars that are proposed, the thickest whose lap fits."""
        concrete, steel = (self.library.materials.get(name or "") for name in self._material_names(column))
        room = self.lap_rooms.get(column.name)
        if room is None or not isinstance(concrete, Concrete) or not isinstance(steel, Steel):
            return BAR_SIZES[-1]
        return min(math.floor(room / lap_length(1.0, concrete, steel)), BAR_SIZES[-1])

    def forget_sections(self) -> None:
        self._built.clear()

    def build(self, name: str, section: Section) -> BuiltSection:
        if (built := self._built.get(section)) is None:
            try:
                own = Library.model_construct(materials=self.library.materials, sections={name: section})
                built = self._built[section] = build_section(own, name)
            except InputError as error:
                raise InputError(error.reason, *error.field[2:]) from None
        return changed(built, name=name)
