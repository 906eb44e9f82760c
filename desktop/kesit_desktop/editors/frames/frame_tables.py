"""The tables of a frame's nodes, members, cases and combinations. Each shows a frame and commits a new one."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from PySide6.QtWidgets import QHeaderView

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.schema import Input
from kesit.frames import edits
from kesit.frames.model import SUPPORT_LABELS, Frame, LoadCase, Member
from kesit_desktop.editors.factor_table import Row
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.input_column import InputColumn
from kesit_desktop.widgets.input_table import InputTable
from kesit_desktop.widgets.introspection import labelled_fields
from kesit_desktop.widgets.model_table import column_for

_FITTED_ROWS = 200


def name_column(header: str, tooltip: str) -> InputColumn:
    return InputColumn(header, str, tooltip)


def known(name: str, names: Mapping[str, Any], missing: str) -> str:
    if name not in names:
        raise InputError(missing.format(name=name))
    return name


class FrameTable(InputTable):
    required: Collection[int] = (0,)
    keyed = True

    def __init__(self, commit: Commit, columns: Sequence[InputColumn]) -> None:
        super().__init__(lambda rows, gesture: commit(self.edited(rows), gesture), columns)
        self.frame = Frame()
        # Fitting the columns after every edit would ask a large table for thousands of cells.
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)

    def rows(self) -> Sequence[Any]:
        raise NotImplementedError

    def edited(self, rows: Sequence[Any]) -> Frame:
        raise NotImplementedError

    def show_frame(self, frame: Frame) -> None:
        self.frame = frame
        self.show_value(tuple(self.rows()))
        if not self.lines:
            self.view.resizeColumnsToContents()

    def _show_lines(self, lines: Sequence[Any]) -> None:
        count = len(self.lines)
        super()._show_lines(lines)
        if len(lines) != count or count < _FITTED_ROWS:
            self.view.resizeColumnsToContents()

    def go_to(self, name: str) -> None:
        if (row := self.row_of(name)) is not None:
            self.view.selectRow(row)


class KeyedTable(FrameTable):
    """Rows of a name and an input model, with a column for each of the model's plain fields."""

    def __init__(self, context: InputContext, commit: Commit, key: InputColumn, kind: type[Input]) -> None:
        infos = [info for info in labelled_fields(kind) if not info.repeated]
        self.field_names = [info.name for info in infos]
        super().__init__(commit, [key, *(column_for(info, context) for info in infos)])

    def cells_of(self, item: Row) -> Sequence[Any]:
        return [item[0], *(getattr(item[1], name) for name in self.field_names)]

    def item_from(self, cells: Sequence[Any], old: Row) -> Row:
        return cells[0], old[1].replace(**dict(zip(self.field_names, cells[1:], strict=False)))


class NodeTable(FrameTable):
    required = (0, 1, 2, 3)

    def __init__(self, commit: Commit) -> None:
        columns = [
            name_column(_("Node"), _("The node's name. Members, supports and loads follow a new name.")),
            *(InputColumn(f"{axis}\n(m)", float, _("Global coordinate; Z is up.")) for axis in "XYZ"),
            InputColumn(
                _("Support"),
                str,
                _("Select the node in the drawing to restrain individual degrees of freedom."),
                True,
                self._supports,
            ),
            InputColumn("m\n(t)", float, _("Mass at the node, besides that of the loads."), optional=True),
        ]
        super().__init__(commit, columns)

    def _supports(self) -> Mapping[Any, str]:
        own = {support: support for support in self.frame.supports.values()}
        return {None: "", **own, **{key: _(label) for key, label in SUPPORT_LABELS.items()}}

    def rows(self) -> Sequence[Row]:
        frame = self.frame
        return [(name, *place, frame.supports.get(name), frame.masses.get(name)) for name, place in frame.nodes.items()]

    def new_item(self) -> Row:
        return "", 0.0, 0.0, 0.0, None, None

    def edited(self, rows: Sequence[Row]) -> Frame:
        frame = edits.with_nodes(self.frame, edits.keyed((row[0], row[1:4]) for row in rows))
        supports, masses = ({row[0]: row[column] for row in rows if row[column]} for column in (4, 5))
        return frame.replace(supports=supports, masses=masses)


class MemberTable(KeyedTable):
    required = (0, 1, 2, 3)

    def __init__(self, context: InputContext, commit: Commit) -> None:
        super().__init__(
            context, commit, name_column(_("Member"), _("The member's name. Its loads follow a new name.")), Member
        )
        tip = _("With spaces between them: i and j for hinges; i_Mx, j_Mx, i_My and j_My for one moment; torsion.")
        self.columns = [*self.columns, InputColumn(_("Releases"), str, tip)]
        self.model.beginResetModel()
        self.model.endResetModel()

    def cells_of(self, item: Row) -> Sequence[Any]:
        return [*super().cells_of(item), " ".join(item[1].releases)]

    def item_from(self, cells: Sequence[Any], old: Row) -> Row:
        name, member = super().item_from(cells, old)
        for end in {member.i, member.j} - {old[1].i, old[1].j}:
            known(end, self.frame.nodes, _("there is no node named “{name}”"))
        return name, member.replace(releases=tuple(cells[-1].split()))

    def rows(self) -> Sequence[Row]:
        return list(self.frame.members.items())

    def new_item(self) -> Row:
        return "", Member(i="?", j="?", section="?")

    def edited(self, rows: Sequence[Row]) -> Frame:
        return edits.with_members(self.frame, edits.keyed(rows))


class CaseTable(KeyedTable):
    def __init__(self, context: InputContext, commit: Commit) -> None:
        super().__init__(context, commit, name_column(_("Load case"), _("The case's name.")), LoadCase)

    def rows(self) -> Sequence[Row]:
        return list(self.frame.load_cases.items())

    def new_item(self) -> Row:
        return "", LoadCase()

    def edited(self, rows: Sequence[Row]) -> Frame:
        return edits.with_cases(self.frame, edits.keyed(rows))


class CombinationTable(FrameTable):
    """A row for each combination and a column for each case."""

    def __init__(self, context: InputContext, commit: Commit) -> None:
        self._context = context
        self._cases: list[str] = []
        super().__init__(commit, [name_column(_("Combination"), _("Analyses may use it like a case."))])

    def show_frame(self, frame: Frame) -> None:
        used = (case for factors in frame.combinations.values() for case in factors)
        if (cases := list(dict.fromkeys([*self._context.names("case"), *used]))) != self._cases:
            self.model.beginResetModel()
            tip = _("The case's loads are multiplied by this.")
            self._cases, self.lines, self.one_of = cases, (), range(1, len(cases) + 1)
            self.columns = [
                self.columns[0],
                *(InputColumn(case, float, tip, optional=True, key=case) for case in cases),
            ]
            self.model.endResetModel()
        super().show_frame(frame)

    def rows(self) -> Sequence[Row]:
        return [(name, *map(factors.get, self._cases)) for name, factors in self.frame.combinations.items()]

    def edited(self, rows: Sequence[Row]) -> Frame:
        factors = ({case: k for case, k in zip(self._cases, row[1:], strict=True) if k} for row in rows)
        return self.frame.replace(combinations=edits.keyed(zip((row[0] for row in rows), factors, strict=True)))
