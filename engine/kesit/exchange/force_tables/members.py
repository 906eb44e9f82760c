"""From what a file says about each member to its column. The options fill the gaps, and it is said for whom."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.core.errors import InputError, inside
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.design.columns.column_table import DesignColumn
from kesit.exchange.force_tables.cells import material_in_name, material_of, material_with
from kesit.exchange.force_tables.findings import Findings
from kesit.exchange.force_tables.headers import MEANINGS, UNITS, plain
from kesit.exchange.force_tables.member_sizes import MemberSize, MemberSizes, NamedMaterial
from kesit.exchange.force_tables.options import TableOptions
from kesit.exchange.force_tables.rows import MATERIAL_KINDS, Member
from kesit.exchange.force_tables.units import Unit, review_size
from kesit.materials.definitions import Concrete, Steel
from kesit.sections.bars import Perimeter, Ring
from kesit.sections.notation import bars_from_text
from kesit.sections.shapes import Circle, Rectangle

_COLUMNS_NAMED = 200
_FILLED = N_("{what}: {value}, as given, fills in for: {names}.")
_KEPT = N_("{what}: the file's own is kept, and not the {value} that was given, for: {names}.")
_DEFAULT = N_("{what}: {value} is assumed for: {names}.")
_BY_NAME = N_("{what}: {value} is taken from the name of the file's material, for: {names}.")
_BY_STRENGTH = N_("{what}: {value} is taken from the file's table of materials, for: {names}.")
_BAR_LAYOUT = N_("A count of bars is spread as evenly as possible over the four faces, for: {names}.")
_FROM_STATIONS = N_(
    "Clear heights are the span of the stations. Without end offsets that is too long, and Ve too low. For: {names}."
)
_NOT_CONCRETE = N_("These members are not of concrete, by their material or else their shape: {names}.")
_NOT_UPRIGHT = N_("These members are nearer to horizontal than to vertical, so they are taken as beams: {names}.")
_NO_SIZE = N_("The size is not known for: {names}.")
_OTHER_SHAPE = N_("The file gives these columns another shape than {value}, and no size that Kesit can use: {names}.")
_BARS_UNPLACED = N_("Without a size the file's bars cannot be placed, so they are not kept for: {names}.")
_OVER_SPAN = N_("The clear height that was given is longer than the span of the stations, for: {names}.")
_DOUBTS = (_OVER_SPAN, _NO_SIZE, _OTHER_SHAPE, _BARS_UNPLACED)


def _bar_values(text: str, values: Mapping[str, Any], to_centre: float) -> dict[str, Any]:
    """The counts and the diameter that a text such as "8φ16" means. Counts in the same row decide the layout."""
    shape = Circle(diameter=values["b"]) if values.get("circle") else Rectangle(b=values["b"], h=values["h"])
    with inside("bars"):
        group = bars_from_text(text, shape, to_centre)
        if not isinstance(group, Ring | Perimeter) or getattr(group, "corner_diameter", None):
            raise InputError(_("a column's bars need a count and one size, as in 8φ16"))
    counts = (
        {"along_b": group.count} if isinstance(group, Ring) else {"along_b": group.along_b, "along_h": group.along_h}
    )
    found = {key: values.get(key, value) for key, value in (counts | {"diameter": group.diameter}).items()}
    if found["diameter"] != group.diameter or sum(found[key] - count for key, count in counts.items()):
        raise InputError(_("differs from the counts or the diameter in the same row"), "bars")
    return found


class ColumnMaker:
    """`lacking` gathers the options that are still needed, and `materials` those that the columns name."""

    def __init__(self, sizes: MemberSizes, options: TableOptions) -> None:
        self._sizes, self._options = sizes, options
        self._told: dict[tuple[str, str, str], list[str]] = defaultdict(list)
        self._designed: set[str] = set()
        self._sides_without_unit: list[float] = []
        self._size_unit = Unit(
            name=options.size_unit or "mm",
            factor=UNITS["mm"][plain(options.size_unit or "mm")],
            source="option" if options.size_unit else "assumed",
        )
        self.materials: dict[str, Concrete | Steel] = {}
        self.defaults: dict[str, str] = {}
        self.lacking: set[str] = set()
        for key, text in (("concrete", options.concrete), ("steel", options.steel)):
            if text is not None:
                with inside(key):
                    self.defaults[key], material = material_of(text, MATERIAL_KINDS[key])
                self.materials[self.defaults[key]] = material

    def _tell(self, text: str, name: str, what: str = "", value: str = "") -> None:
        self._told[text, what, value].append(name)

    def column(self, name: str, member: Member) -> DesignColumn:
        size = self._sizes.of(*member.key)
        values = {key: value for key, (value, _row) in member.values.items()}
        self._add_file_size(values, size)
        bars = values.pop("bars", None)
        if not (size.is_concrete and self._sizes.upright.get(member.key[1], True)):
            self._tell(_NOT_UPRIGHT if size.is_concrete else _NOT_CONCRETE, name)
            return DesignColumn(name=name, skip=True, **values)
        self._designed.add(name)
        self._fill_size(name, values, size)
        self._fill_material(name, values, "concrete", size.concrete)
        self._fill_material(name, values, "steel", size.steel)
        self._fill_lengths(name, values, member)
        self._fill_bars(name, values, bars)
        return DesignColumn(name=name, **values)

    def _add_file_size(self, values: dict[str, Any], size: MemberSize) -> None:
        """From the row itself, and else from the workbook's sections."""
        sides = values.pop("size", ())
        if "circle" in values:
            sides = (values["circle"],)
        elif not sides and size.b and not {"b", "h"} & values.keys():
            sides = (size.b,) if size.shape == "circle" else (size.b, size.h)
            if not size.in_mm:
                sides = tuple(side and round(side * self._size_unit.factor, 6) for side in sides)
                self._sides_without_unit += filter(None, sides)
        if len(sides) == 1:
            values |= {"b": sides[0], "circle": True}
        elif sides:
            values |= {"b": sides[0], "h": sides[1]}

    def _fill_size(self, name: str, values: dict[str, Any], size: MemberSize) -> None:
        given = self._options.size
        is_circle = values.get("circle") or (size.shape == "circle" and not {"b", "h"} & values.keys())
        missing = [key for key in (("b",) if is_circle else ("b", "h")) if values.get(key) is None]
        values["circle"] = bool(is_circle)
        label = f"{name} ({size.section})" if size.section else name
        if given is None:
            if missing:
                self._tell(_NO_SIZE, label)
            return
        b, h = given
        text = f"D{show(b)} mm" if h is None else f"b × h = {show(b)} × {show(h)} mm"
        is_rectangle = not is_circle and (size.shape == "rectangle" or len(missing) == 1)
        if not missing:
            self._tell(_KEPT, name, _("Size"), text)
        elif size.shape == "other" or (is_rectangle if h is None else is_circle):
            self._tell(_OTHER_SHAPE, label, value=text)
        elif h is None or len(missing) == 2:
            values |= {"b": b, "h": h, "circle": h is None}
            self._tell(_FILLED, label, _("Size"), text)
        else:
            side = missing[0]
            values[side] = b if side == "b" else h
            self._tell(_FILLED, label, _("Size"), f"{side} = {show(values[side])} mm")

    def _fill_material(self, name: str, values: dict[str, Any], key: str, named: NamedMaterial) -> None:
        kind, what, given = MATERIAL_KINDS[key], _(MEANINGS[key].label), self.defaults.get(key)
        if key not in values and named.name:
            found = material_with(named.strength, kind) if named.strength else material_in_name(named.name, kind)
            if found:
                values[key], self.materials[found[0]] = found
                self._tell(_BY_STRENGTH if named.strength else _BY_NAME, name, what, f"{found[0]} (“{named.name}”)")
        if key in values:
            if given and given != values[key]:
                self._tell(_KEPT, name, what, given)
        elif given:
            self._tell(_FILLED, f"{name} (“{named.name}”)" if named.name else name, what, given)
        else:
            self.lacking.add(key)

    def _fill_lengths(self, name: str, values: dict[str, Any], member: Member) -> None:
        settings = self._options.settings
        for key in ("to_centre", "clear_height"):
            if key in settings:
                value = f"{show(settings[key])} {MEANINGS[key].unit}"
                self._tell(_KEPT if key in values else _FILLED, name, _(MEANINGS[key].label), value)
        if "to_centre" not in values and "to_centre" not in settings:
            self._tell(_DEFAULT, name, _(MEANINGS["to_centre"].label), f"{show(self._to_centre)} mm")
        if not member.span or "clear_height" in values:
            return
        if "clear_height" not in settings:
            values["clear_height"] = member.span
            self._tell(_FROM_STATIONS, name)
        elif settings["clear_height"] > member.span:
            self._tell(_OVER_SPAN, name)

    @property
    def _to_centre(self) -> float:
        return self._options.settings.get("to_centre", ColumnDesign.model_fields["to_centre"].default)

    def _fill_bars(self, name: str, values: dict[str, Any], own: str | None) -> None:
        given, has_own = self._options.bars, bool(own) or "diameter" in values
        has_size = values.get("b") and (values.get("h") or values["circle"])
        if given and (has_own or has_size):
            self._tell(_KEPT if has_own else _FILLED, name, _("Bars"), given)
        text = own if has_own else given
        if text and has_size:
            if not values["circle"] and "along_b" not in values:
                self._tell(_BAR_LAYOUT, name)
            values |= _bar_values(text, values, values.get("to_centre", self._to_centre))
        elif own:
            self._tell(_BARS_UNPLACED, name)

    def _for_whom(self, text: str, names: Sequence[str]) -> Sequence[str]:
        if len(names) == len(self._designed) > 3 and text not in (_NOT_CONCRETE, _NOT_UPRIGHT):
            return [_("all {count} columns").format(count=len(names))]
        more = len(names) - _COLUMNS_NAMED
        return names if more <= 0 else [*names[:_COLUMNS_NAMED], _("and {count} more").format(count=more)]

    def state(self, findings: Findings) -> None:
        """Once every column is made."""
        if len(self._told.get((_NO_SIZE, "", ""), ())) == len(self._designed):
            self.lacking.add("size")
        if self._sides_without_unit:
            review_size("b", _("Section"), self._size_unit, self._sides_without_unit, findings)
            findings.assume(_("The table of sections has no units, so {unit} is taken."), unit=self._size_unit.name)
        settings = [_(MEANINGS[key].label) for key in MATERIAL_KINDS]
        for (text, what, value), names in sorted(self._told.items(), key=lambda told: told[0][1]):
            if text == _FILLED and what in settings and set(names) == self._designed:
                continue  # It is the design's own setting, which the engineer sees and may change.
            tell = findings.doubt if text in _DOUBTS else findings.assume
            tell(_(text), self._for_whom(text, names), what=what, value=value)
