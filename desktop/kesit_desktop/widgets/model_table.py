"""Tables whose columns come from the labelled fields of an input model."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from kesit.core.i18n import _
from kesit.core.schema import Input
from kesit.design.beams.beam_bars import read_bars
from kesit.sections.notation import SIGN
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.input_column import InputColumn
from kesit_desktop.widgets.input_table import InputTable
from kesit_desktop.widgets.introspection import FieldInfo, labelled_fields


def point_table(commit: Commit) -> InputTable:
    table = InputTable(commit, [InputColumn("x (mm)"), InputColumn("y (mm)")])
    table.required = (0, 1)
    return table


class _AreaOfBars(float):
    thickest: float


def _area_if_bars(text: str) -> _AreaOfBars | None:
    """In whole mm², as tables of bars give it."""
    if not re.search(SIGN, text):
        return None
    diameters = read_bars(text)
    area = _AreaOfBars(round(sum(math.pi * each**2 / 4 for each in diameters)))
    area.thickest = max(diameters)
    return area


def column_for(info: FieldInfo, context: InputContext) -> InputColumn:
    about = info.about
    none: dict[Any, str] = {None: ""} if info.optional else {}
    header = (about.symbol or info.label) + (f"\n({about.unit})" if about.unit else "")
    choices: Callable[[], Mapping[Any, str]] | None = None
    if info.kind is bool:
        choices = {False: _("no"), True: _("yes")}.copy
    elif about.choices:
        choices = {**none, **{value: _(label) for value, label in about.choices.items()}}.copy
    elif about.refers:

        def choices() -> Mapping[Any, str]:
            return {**none, **{name: name for name in context.names(about.refers)}}

    kind = info.kind if info.kind in (float, int) and not info.repeated else str
    column = InputColumn(header, kind, info.tooltip, info.optional, choices, key=info.name, repeated=info.repeated)
    if about.is_member:
        return replace(column, shown=context.printed_name, notation=context.member_key)
    return replace(column, notation=_area_if_bars) if about.thickest_bar else column


class ModelTable(InputTable):
    """Edits a tuple of input models, with a column for each labelled field."""

    def __init__(self, context: InputContext, commit: Commit, kind: type[Input]) -> None:
        infos = [
            info for info in labelled_fields(kind) if info.kind in (float, int) or not (info.repeated or info.is_model)
        ]
        self._kind, self._names = kind, [info.name for info in infos]
        self._thickest_bars = {info.name: info.about.thickest_bar for info in infos if info.about.thickest_bar}
        super().__init__(commit, [column_for(info, context) for info in infos])
        self.required = [number for number, name in enumerate(self._names) if kind.model_fields[name].is_required()]

    def cells_of(self, item: Any) -> Sequence[Any]:
        return [getattr(item, name) for name in self._names]

    def item_from(self, cells: Sequence[Any], old: Any) -> Any:
        values = dict(zip(self._names, cells, strict=True))
        for name, diameter in self._thickest_bars.items():
            if isinstance(area := values[name], _AreaOfBars):
                values |= {name: float(area), diameter: area.thickest}
        return old.replace(**values)

    def new_item(self) -> Any:
        return self._kind.starter()
