"""The command line's options for a table."""

import argparse
from collections.abc import Callable
from pathlib import Path

from kesit.calculations.wall_design.inputs import WallDesign
from kesit.core.errors import InputError
from kesit.core.files import reading
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import parse
from kesit.design.columns.column_table import ROLE_LABELS
from kesit.design.columns.editions import EDITIONS
from kesit.design.columns.probable_moment import METHODS
from kesit.exchange.force_tables.headers import MEANINGS, UNITS
from kesit.exchange.force_tables.imported import Imported
from kesit.exchange.force_tables.importer import import_table
from kesit.exchange.force_tables.options import COMPRESSION_LABELS, SOURCE_LABELS, TableOptions, parse_size, parse_units
from kesit.exchange.force_tables.table import read_table
from kesit.project.project import Project

_ANSWERS = {
    "units": "--units tonf,m | --units kN,m",
    "size_unit": "--size-unit cm | --unit HEADER=UNIT",
    "header_unit": "--unit HEADER=UNIT",
    "compression": "--compression " + " | ".join(COMPRESSION_LABELS),
    "moments": "--map Mx=ignore --map Mz=Mx | --map Mz=ignore",
}
_SETTINGS = ("code", "to_centre", "clear_height", "SDS", "overstrength", "direction", "method")


def _number(text: str) -> float:
    return parse(text, "," if "," in text else ".")


def _explained(read: Callable[[str], object]) -> Callable[[str], object]:
    """Argparse hides the reason of any error but its own."""

    def explained(text: str) -> object:
        try:
            return read(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(error.reason) from None

    return explained


class _Pairs(argparse.Action):
    """Collects NAME=VALUE, where the value is one of `const` if that is given."""

    def __call__(
        self, parser: argparse.ArgumentParser, namespace: argparse.Namespace, text: object, option: str | None = None
    ) -> None:
        name, _sign, value = str(text).rpartition("=")
        if self.const and (not name or value not in self.const):
            expected = ", ".join(f"…={each}" for each in self.const)
            parser.error(f"{option}: " + _("must be one of {expected}").format(expected=expected))
        if not (name and value):
            parser.error(f"{option}: " + _("must be written as {form}").format(form=self.metavar))
        setattr(namespace, self.dest, {**getattr(namespace, self.dest), name: value})


def add_table_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(_("for what is missing from a table")).add_argument
    add("--concrete", metavar="C30")
    add("--steel", metavar="B420C")
    add("--size", type=_explained(parse_size), metavar="400x600", help=_("in mm; D500 for a circle"))
    add("--bars", metavar="8f16", help=_("without it, bars are proposed"))
    add(
        "--to-centre",
        type=_explained(_number),
        metavar="MM",
        help=_("from the concrete face to the bar's centre; 45 by default"),
    )
    add("--clear-height", type=_explained(_number), metavar="M")
    add("--storey-height", type=_explained(_number), metavar="M", help=_("for piers"))
    add("--case", action=_Pairs, const=list(ROLE_LABELS), default={}, metavar="CASE=ROLE", help=", ".join(ROLE_LABELS))
    add("--map", action=_Pairs, const=list(MEANINGS), default={}, metavar="HEADER=MEANING", help=", ".join(MEANINGS))
    add("--units", type=_explained(parse_units), metavar="tonf,m", help=_("of force and length; kN,m by default"))
    add("--size-unit", choices=list(UNITS["mm"]), help=_("of the table's sides, covers and spacings; mm by default"))
    add("--unit", action=_Pairs, default={}, metavar="HEADER=UNIT", help=_("the unit of one header"))
    add(
        "--compression",
        choices=list(COMPRESSION_LABELS),
        help=_("its sign in the table; “ends” is positive at a member's first end and negative at its second"),
    )
    add("--source", choices=list(SOURCE_LABELS), help=_("Source of Ex and Ey"))
    add("--decimal", choices=("comma", "point"), help=_("the decimal mark, if the table does not show it"))
    add("--worksheet", metavar="NAME")
    add("--code", choices=list(EDITIONS))
    add("--sds", dest="SDS", type=_explained(_number), help=_("for TBDY's vertical earthquake"))
    add("--overstrength", type=_explained(_number), metavar="D")
    add("--direction", choices=("both", "exact", "percent_30"))
    add("--mp", dest="method", choices=list(METHODS))
    add(
        "--sheet-for", action="append", default=[], metavar="COLUMN", help=_("give this column a sheet in the workbook")
    )


def _table_options(options: argparse.Namespace) -> TableOptions:
    return TableOptions(
        concrete=options.concrete,
        steel=options.steel,
        size=options.size,
        bars=options.bars,
        roles=options.case,
        headers=options.map,
        decimal_mark={"comma": ",", "point": "."}.get(options.decimal),
        settings={name: getattr(options, name) for name in _SETTINGS if getattr(options, name) is not None},
        units=options.units,
        size_unit=options.size_unit,
        header_units=options.unit,
        compression=options.compression,
        storey_height=options.storey_height,
        earthquake_source=options.source,
    )


def has_table_options(options: argparse.Namespace) -> bool:
    return _table_options(options) != TableOptions() or bool(options.worksheet or options.sheet_for)


def _check_nothing_is_open(imported: Imported) -> None:
    """Names all that is needed at once, each with the option that gives it."""
    wanted = [f"--{name}" for name in imported.lacking] + [f'--case "{case}=ROLE"' for case in imported.unknown_roles]
    text = _("some data are missing from the table; give {options}")
    if isinstance(imported.design, WallDesign):
        text = _("it is a table of pier forces, and some data are missing; give {options}")
    lines = [text.format(options=some_names(wanted, 100))]
    if not wanted:
        lines = [_("a wrong guess would be unsafe")]
    lines += [f"{question.text} ({_ANSWERS[question.topic]})" for question in imported.questions]
    if wanted or imported.questions:
        raise InputError("\n  ".join(lines))


def table_project(path: Path, options: argparse.Namespace) -> Project:
    """A project with one calculation, `columns` or `walls`."""
    table = read_table(path, options.worksheet, chosen=options.map)
    with reading(path):
        imported = import_table(table, _table_options(options))
        _check_nothing_is_open(imported)
        design = imported.design
        if isinstance(design, WallDesign):
            return Project(materials=imported.materials, calculations={"walls": design})
        columns = {column.name: column for column in design.columns}
        if strangers := set(options.sheet_for) - columns.keys():
            raise InputError(_("the table has no column named “{name}”").format(name=min(strangers)))
    design = design.with_columns(columns[name].replace(sheet=True) for name in options.sheet_for)
    return Project(materials=imported.materials, calculations={"columns": design})
