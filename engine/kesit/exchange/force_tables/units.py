"""The unit of each header: the file's, else the engineer's, else Kesit's own, which is stated or asked about."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.exchange.force_tables.findings import Findings, Topic
from kesit.exchange.force_tables.headers import FORCE_KEYS, MEANINGS, UNITS, plain, split_header
from kesit.exchange.force_tables.layout import Layout
from kesit.exchange.force_tables.options import LEAST_SIDE, TableOptions
from kesit.exchange.force_tables.table import Table

_SIDES = ("b", "h", "circle", "size")
_SECTION_LENGTHS = (*_SIDES, "to_centre", "tie_spacing", "middle_spacing")
_LIKELY = {
    **dict.fromkeys(_SIDES, (LEAST_SIDE, 30_000)),
    "to_centre": (15, 200),
    "diameter": (6, 50),
    "tie_diameter": (4, 25),
    **dict.fromkeys(("tie_spacing", "middle_spacing"), (40, 1000)),
    "clear_height": (0.3, 20),
    "station": (0.02, 20),
    "concrete": (4, 120),
    "steel": (150, 1000),
}
"""In Kesit's units. For stations it is their span."""
_FOREIGN = re.compile(r"(ton|tons|tonf|tonne|tonnes|tf|kgf|kips?)(m|cm|mm|in|ft)?|tm|tcm|kgm|kgcm|nmm|knmm|kncm")
_SHORT_FOREIGN = {"t", "kg", "n", "mn", "lb"}


@dataclass(frozen=True)
class Unit:
    """`factor` leads to Kesit's own unit."""

    name: str
    factor: float
    source: Literal["file", "option", "assumed"]


def _is_symbol(layout: Layout) -> bool:
    """Whether the N of "Axial force (N)" may be the force's symbol, and not the newton."""
    header = layout.headers[layout.axial]
    moments = [plain(layout.headers[key].unit) for key in ("Mx", "My") if key in layout.at]
    has_own_symbol = len(plain(split_header(header.text).name)) <= 2
    return plain(header.unit) == "n" and not has_own_symbol and not all(unit.startswith("n") for unit in moments)


def _from_options(key: str, options: TableOptions) -> str | None:
    if key in _SECTION_LENGTHS:
        return options.size_unit
    if options.units is None:
        return None
    force, length = options.units
    return length if key == "station" else {"kN": force, "kNm": f"{force}·{length}"}.get(MEANINGS[key].unit or "")


def header_units(table: Table, layout: Layout, options: TableOptions, findings: Findings) -> dict[str, Unit]:
    """For each quantity of the table that is a number. Raises InputError for a unit that is not known."""
    units, own_units = {}, table.choices(options.header_units)
    for key, header in layout.headers.items():
        kind = MEANINGS[key].unit
        if kind is None:
            continue
        own, remark = own_units[layout.at[key]], split_header(header.text).remark
        stated = "" if key == layout.axial and _is_symbol(layout) else header.unit
        given = own or _from_options(key, options)
        source: Literal["file", "option", "assumed"]
        if plain(stated) in UNITS[kind] or (stated and not own):
            name, source = stated, "file"
        elif remark and not own and key not in layout.chosen:
            name, source = remark, "file"
        else:
            name, source = (given, "option") if given else (kind, "assumed")
            if remark and not own:
                findings.doubt(
                    _("The “{remark}” of “{header}” is not taken as a unit."), remark=remark, header=header.text
                )
        factor = UNITS[kind].get(plain(name)) if name else 1.0
        if factor is None:
            text = _("the unit “{unit}” of “{header}” is not known; give its unit in the preview, or with --unit")
            raise InputError(text.format(unit=name, header=header.text))
        if source == "file" and given and UNITS[kind].get(plain(given)) != factor:
            text = _("“{header}” keeps the file's unit, {unit}, and not {given}.")
            findings.assume(text, header=header.text, unit=name, given=given)
        units[key] = Unit(name, factor, source)
    side_units = {key: units[key].factor for key in ("b", "h") if key in units and units[key].source == "file"}
    if side_units.get("h") == UNITS["mm"]["m"] and "b" in units and units["b"].factor != side_units["h"]:
        raise InputError(_("h is in m and b is not; if h is the column's height, name it “ln”"))
    return units


def _foreign_unit(remarks: Iterable[str]) -> str | None:
    """A unit of force other than the kN, if a title or a note names one."""
    for remark in remarks:
        words = [plain(word) for word in re.split(r"[\s,;:=/()\[\]_]+", remark)]
        lists_units = re.search(r"unit|birim", plain(remark)) or re.search(r"[(\[]\s*\w{1,2}\s*[,;]\s*[cm]?m\b", remark)
        short = _SHORT_FOREIGN if lists_units and "kn" not in words else set()
        if found := next((word for word in words if _FOREIGN.fullmatch(word) or word in short), None):
            return found
    return None


def _remarks(table: Table, layout: Layout, titles: Iterable[str]) -> list[str]:
    """All the text in and around the table that may name its units."""
    remarks = [table.worksheet, *table.above, *titles]
    remarks += [f"unit {split_header(layout.headers[key].text).remark}" for key in FORCE_KEYS if key in layout.at]
    for index, header in enumerate(table.headers):
        if index not in layout.at.values() and re.search("unit|birim", plain(header.text)):
            remarks += [f"{header.text} {text}" for text in dict.fromkeys(table.texts(index, 1000))]
            remarks.append(header.text)
    return remarks


def review_force_units(
    table: Table, layout: Layout, units: Mapping[str, Unit], titles: Iterable[str], findings: Findings
) -> None:
    """Forces without a unit are in kN and kNm, unless something in the file suggests otherwise."""
    forces = {key: unit for key, unit in units.items() if key in FORCE_KEYS or key.startswith("beams")}
    bare = [layout.headers[key].text for key, unit in forces.items() if unit.source == "assumed"]
    foreign = [unit.name for unit in forces.values() if unit.factor != 1]
    named = _foreign_unit(_remarks(table, layout, titles))
    if _is_symbol(layout) and units[layout.axial].source == "assumed":
        text = _("Is the N of “{header}” its symbol, or the newton? Give its unit.")
        findings.ask("header_unit", text.format(header=layout.headers[layout.axial].text))
    elif bare and (foreign or named):
        text = _("The file mentions “{unit}”, but these headers have no units: {names}. What are their units?")
        findings.ask("units", text.format(unit=foreign[0] if foreign else named, names=", ".join(bare)))
    else:
        text = _("No units are given for {names}, so kN and kNm are assumed. Give the units if they differ.")
        findings.doubt(text, bare)
    # Of all lengths, only feet would pass for metres.
    in_feet = [unit.name for unit in forces.values() if plain(unit.name).endswith("ft")]
    lengths = [key for key in ("station", "clear_height") if key in units and units[key].source == "assumed"]
    if in_feet and lengths:
        text = _("The file mentions “{unit}”, but these headers have no units: {names}. What are their units?")
        names = ", ".join(layout.headers[key].text for key in lengths)
        findings.ask("header_unit", text.format(unit=in_feet[0], names=names))
    if named and any(unit.source == "option" and unit.factor == 1 for unit in forces.values()) and not foreign:
        findings.doubt(_("The file mentions “{unit}”, but its forces are read in kN, as specified."), unit=named)


def review_size(key: str, header: str, unit: Unit, values: Iterable[float], findings: Findings) -> None:
    """Ask for the unit of values that are unlikely in Kesit's own. `values` are already converted."""
    low, high = _LIKELY.get(key, (0, float("inf")))
    unlikely = next((value for value in values if not low <= value <= high), None)
    if unlikely is None:
        return
    words = {"header": header, "value": show(unlikely / unit.factor), "unit": unit.name}
    if unit.source != "assumed":
        findings.doubt(_("“{header}” has {value} {unit}, which is unusual for a column."), None, **words)
        return
    topic: Topic = "size_unit" if key in _SECTION_LENGTHS else "header_unit"
    findings.ask(topic, _("“{header}” has {value}, which is unlikely in {unit}. What is its unit?").format(**words))


def state_units(layout: Layout, units: Mapping[str, Unit], has_heights: bool, findings: Findings) -> None:
    """`has_heights` tells whether any station is a number. Forces that are assumed to be in kN have their own note."""
    texts = {
        "file": _("Units converted from the file's: {names}."),
        "option": _("Units as given, where the file has none: {names}."),
        "assumed": _("Units assumed, where the file has none: {names}."),
    }
    listed: dict[str, list[str]] = {source: [] for source in texts}
    for key, unit in units.items():
        kind = MEANINGS[key].unit
        is_evident = kind == "" or (key == "station" and not has_heights)
        if unit.source == "assumed":
            is_evident = is_evident or kind in ("kN", "kNm", "MPa")
        if not is_evident and not (unit.source == "file" and unit.factor == 1):
            listed[unit.source].append(f"{split_header(layout.headers[key].text).name} ({unit.name})")
    for source, text in texts.items():
        findings.assume(text, listed[source])
