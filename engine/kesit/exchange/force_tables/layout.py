"""Which header gives which quantity, once the engineer's choices are applied."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.names import some_names
from kesit.exchange.force_tables.findings import Findings
from kesit.exchange.force_tables.headers import FORCE_KEYS, MEANINGS, plain, split_header
from kesit.exchange.force_tables.options import TableOptions
from kesit.exchange.force_tables.table import Header, Table, pier_worksheets

_THIRD_MOMENT = re.compile(r"(m|mom|moment)[du]?z{1,2}[du]?")
_PIER_WORDS, _TORSION_WORDS = {"pier", "perde"}, ("t", "torsion", "burulma")
_OF_PIERS = ("name", "storey", "case", "case_type", "step", "step_number", "station", *FORCE_KEYS)
_OTHER_MEMBERS = {
    "spandrel": N_("it is a table of spandrel forces; export “Element Forces - Columns” instead"),
    "beam": N_("it is a table of beam forces; export “Element Forces - Columns” instead"),
    "brace": N_("it is a table of brace forces; export “Element Forces - Columns” instead"),
}


@dataclass(frozen=True)
class Layout:
    """By the keys of MEANINGS."""

    at: Mapping[str, int]
    headers: Mapping[str, Header]
    chosen: frozenset[str]
    """The meanings that the engineer gave."""
    unused: Sequence[int]
    """The places of the unknown headers that have values under them."""

    @property
    def axial(self) -> str:
        return "N" if "N" in self.at else "P"


def _word(header: Header) -> str:
    return plain(split_header(header.text).name)


def _same_meaning(one: Header, other: Header) -> InputError:
    text = _("the headers “{one}” and “{other}” mean the same; leave one out")
    return InputError(text.format(one=one.text, other=other.text))


def _places(table: Table, options: TableOptions) -> tuple[dict[str, int], list[int]]:
    meanings = table.meanings(options.headers)
    if options.compression and not {"N", "P"} & set(meanings):
        # All that was unknown about such a header was its sign.
        axial = [_word(header) in ("p", "n", "nd") for header in table.headers]
        meanings = [key or ("N" if is_axial else None) for key, is_axial in zip(meanings, axial, strict=True)]
    at, unused = dict[str, int](), []
    for index, key in enumerate(meanings):
        if key is None and any(table.texts(index)):
            unused.append(index)
        elif key in at:
            raise _same_meaning(table.headers[at[key]], table.headers[index])
        elif key not in (None, "ignore"):
            at[key] = index
    for one, other in (("N", "P"), ("size", "b"), ("size", "h")):
        if one in at and other in at:
            raise _same_meaning(table.headers[at[one]], table.headers[at[other]])
    return at, unused


def _other_members(table: Table) -> str | None:
    """STAAD calls every member a beam, so that word counts only in the title of an ETABS table."""
    words = {_word(header) for header in table.headers} - {"beam"}
    if "column" in words:
        return None
    words |= {"pier"} if words & _PIER_WORDS else set()
    return next((word for word in ("pier", *_OTHER_MEMBERS) if word in table.title or word in words), None)


def is_of_piers(table: Table, options: TableOptions) -> bool:
    """Unless the engineer has made the piers' header that of columns."""
    return _other_members(table) == "pier" and "name" not in table.meanings(options.headers)


def _check_complete(table: Table, layout: Layout) -> None:
    has = layout.at.keys()
    if "name" not in has and (other := _other_members(table)):
        raise InputError(_(_OTHER_MEMBERS[other]))
    lacks = [label for label, present in ((_("Column"), "name" in has), ("N", has & {"N", "P"})) if not present]
    # One moment may be absent, but not if an unknown header could be it.
    moments = [key for key in ("Mx", "My") if key not in has]
    lacks += moments if len(moments) == 2 or layout.unused else []
    if lacks:
        cause = _("no header was understood as: {meanings}").format(meanings=", ".join(lacks))
        if layout.unused:
            cause += ". " + _("Specify what these mean (for an axial force, with its sign): {headers}").format(
                headers=some_names((table.headers[index].text for index in layout.unused), 20)
            )
        raise InputError(cause)


def _ask_which_moments_bend(table: Table, layout: Layout, choices: list[str | None], findings: Findings) -> None:
    """Of three moments one is the torsion: Mx in a member's own axes, as STAAD has them, and Mz in the building's."""
    if {"Mx", "My"} <= layout.chosen:
        return
    for index in layout.unused:
        header = table.headers[index]
        is_open = _THIRD_MOMENT.fullmatch(_word(header)) and not choices[index]
        if is_open and any(re.search("[1-9]", text) for text in table.texts(index)):
            text = _("Which two of “{x}”, “{y}” and “{z}” bend the column? The third is its torsion.")
            x, y = layout.headers["Mx"].text, layout.headers["My"].text
            findings.ask("moments", text.format(x=x, y=y, z=header.text))


def _state(table: Table, layout: Layout, options: TableOptions, findings: Findings) -> None:
    unused = [table.headers[index] for index in layout.unused]
    if table.other_worksheets:
        text = _("The worksheet “{name}” was read, and not: {names}.")
        findings.doubt(text, table.other_worksheets, name=table.worksheet)
    if pier_worksheets(table):
        text = _("The workbook also has pier forces. To design those walls, choose the worksheet: {names}.")
        findings.assume(text, pier_worksheets(table))
    if _other_members(table):
        findings.doubt(_("The table is not one of columns, but its members are designed as columns."))
    findings.doubt(
        _("These headers are not known, so their values are not used: {names}."),
        [header.text for header in unused if not header.meaning],
    )
    findings.doubt(
        _("Another header was given their meaning, so these are not used: {names}."),
        [header.text for header in unused if header.meaning],
    )
    findings.doubt(
        _("The table has no header named: {names}."),
        [text for text in (*options.headers, *options.header_units) if not any(table.choices({text: "name"}))],
    )
    findings.doubt(
        _("The table has no {names}, which is taken as zero."), [key for key in ("Mx", "My") if key not in layout.at]
    )
    findings.assume(
        _("Headers are read as: {names}."),
        [
            f"{header.text} → {_(MEANINGS[key].label)}"
            for key, header in layout.headers.items()
            # The sign of the axial force has a note of its own.
            if key != layout.axial and _word(header) not in (plain(key), plain(_(MEANINGS[key].label)))
        ],
    )
    findings.assume(
        _("These headers are left out: {names}."),
        [
            header.text
            for header, choice in zip(table.headers, table.choices(options.headers), strict=True)
            if choice == "ignore"
        ],
    )
    findings.assume(_("b lies along x and h along y. Mx bends the depth h and goes with Vy; My and Vx act along b."))
    findings.assume(_("The table has no shear {names}."), [key for key in ("Vx", "Vy") if key not in layout.at])


def layout_of(table: Table, options: TableOptions, findings: Findings) -> Layout:
    """Raises InputError if the name, the axial force or the moments are not to be found."""
    at, unused = _places(table, options)
    choices = table.choices(options.headers)
    layout = Layout(
        at=at,
        headers={key: table.headers[index] for key, index in at.items()},
        chosen=frozenset(filter(None, choices)),
        unused=unused,
    )
    _check_complete(table, layout)
    _ask_which_moments_bend(table, layout, choices, findings)
    _state(table, layout, options, findings)
    return layout


def pier_layouts(table: Table, options: TableOptions, findings: Findings) -> tuple[Layout, Layout | None]:
    """For a table of pier forces; and the same with the torsion in the place of Mx, if the table has that."""
    at, _unused = _places(table, options)
    words, choices = list(map(_word, table.headers)), table.choices(options.headers)
    at = {key: index for key, index in at.items() if key in _OF_PIERS}
    if piers := [index for index, word in enumerate(words) if word in _PIER_WORDS]:
        at["name"] = piers[0]
    needed = {"name": "Pier", "storey": "Story", "case": "Output Case", "Mx": "M3", "Vy": "V2"}
    lacks = [header for key, header in needed.items() if key not in at] + ([] if at.keys() & {"N", "P"} else ["P"])
    if lacks:
        raise InputError(
            _("it is a table of pier forces, but these headers are missing: {names}").format(names=", ".join(lacks))
        )
    torsion = next((n for n, word in enumerate(words) if word in _TORSION_WORDS and not choices[n]), None)
    unused = [n for n in range(len(words)) if n not in (*at.values(), torsion) and any(table.texts(n))]
    findings.doubt(_("These headers are left out: {names}."), [table.headers[index].text for index in unused])
    absent = {"M2": "My" not in at, "V3": "Vx" not in at, "T": torsion is None}
    findings.doubt(_("The table has no {names}, which is taken as zero."), [key for key in absent if absent[key]])
    headers = {key: table.headers[index] for key, index in at.items()}
    layout = Layout(at=at, headers=headers, chosen=frozenset(filter(None, choices)), unused=unused)
    if torsion is None:
        return layout, None
    return layout, replace(layout, at={**at, "Mx": torsion}, headers={**headers, "Mx": table.headers[torsion]})
