"""Ties a result to the plan: a row or a finding finds its member, and a member its row."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from PySide6.QtCore import QObject

from kesit_desktop.editors.buildings.plan_editor import PlanEditor
from kesit_desktop.editors.buildings.storey_list import StoreyList
from kesit_desktop.editors.result_board import Exhibit
from kesit_desktop.editors.result_pane import ResultPane
from kesit_desktop.plots.frame_overlay import FrameOverlay
from kesit_desktop.plots.plan_overlay import PlanOverlay, StoreyNote, from_frame
from kesit_desktop.widgets.result_table import ResultRows


class ResultLinks(QObject):
    def __init__(self, results: ResultPane, editor: PlanEditor, storeys: StoreyList) -> None:
        super().__init__(results)
        self._results, self._editor, self._storeys, self._desk = results, editor, storeys, editor.desk
        self._calculation = ""
        self._chosen: object = None
        """The row that the plan last turned to. An edit that brings a new result must not turn it again."""
        self._notes: dict[int, StoreyNote] = {}
        self._of_finding: Sequence[str] = ()
        self._printed: tuple[object, ResultRows] = None, ResultRows()
        results.board.worded = self._with_printed_names
        results.members_wanted.connect(self._go_to_finding)
        results.job_wanted.connect(self._forget_choice)
        for picking in (editor.plan.used, editor.turned, storeys.turned):
            picking.connect(self._choose_row)
        editor.desk.started.connect(lambda: self._notes.clear())

    def _with_printed_names(self, rows: ResultRows) -> ResultRows:
        """S101, as on the plan, in place of 1/S1."""
        names = self._desk.names
        if self._printed[0] != (rows, names):

            @cache
            def printed(text: str) -> str:
                return names.in_text(text) if "/" in text else text

            lines = [[names(row[0]), *row[1:]] if row and isinstance(row[0], str) else row for row in rows.rows]
            lines = [[printed(cell) if isinstance(cell, str) else cell for cell in row] for row in lines]
            columns = [(printed(header), decimals) for header, decimals in rows.columns]
            self._printed = (rows, names), replace(rows, columns=columns, rows=lines)
        return self._printed[1]

    def follow(self, calculation: str, *, other: bool) -> None:
        if calculation != self._calculation:
            self._notes = {}
        if other:
            self._chosen, self._editor.scenes.ringed = None, {}
        self._calculation = calculation

    def _forget_choice(self) -> None:
        """After a cure the buttons speak of another member, so the plan has to turn to that."""
        self._chosen = None

    def outdate(self) -> None:
        """No colour outlives its inputs. The drifts stay in the list, in grey."""
        self._editor.show_overlay(PlanOverlay())
        self._storeys.show_notes(self._notes, stale=True)

    def show_exhibit(self, exhibit: Exhibit | None) -> None:
        editor = self._editor
        if exhibit is None:
            self.outdate()
            return
        overlay = exhibit.overlay or PlanOverlay()
        if isinstance(overlay, FrameOverlay):
            overlay = from_frame(overlay)
        editor.show_overlay(overlay)
        self._notes = editor.scenes.notes()
        self._storeys.show_notes(self._notes, stale=False)
        self._storeys.name_notes(overlay.notes_title)
        if editor.is_drawing:
            return
        asked = self._results.board.choice
        chosen = asked.row, asked.table, asked.detail
        is_new, self._chosen = chosen != self._chosen, chosen
        if members := self._of_finding or self._members_in(exhibit) or overlay.members:
            editor.ring(members, go=is_new and not self._of_finding)
        else:
            editor.ring((), go=False)
        if overlay.level is not None and is_new:
            self._desk.pick(self._desk.picked, storey=editor.scenes.storey_at(overlay.level))
        if not (is_new or self._of_finding or asked.table) and asked.row is not None:
            self._keep_to_picked()
        self._of_finding = ()

    def _keep_to_picked(self) -> None:
        """A new result may list its members in another order, and the ring must not pass to one that is not picked."""
        picked, ringed = self._desk.picked, self._editor.scenes.ringed.get(self._desk.storey, [])
        if picked and ringed and set(picked).isdisjoint(ringed):
            self._editor.ring((), go=False)
            self._choose_row()

    def _members_in(self, exhibit: Exhibit) -> list[str]:
        """Those that the chosen row of a later table names."""
        row, rows = exhibit.choice.detail, exhibit.rows.rows
        if not exhibit.choice.table or row is None or row >= len(rows):
            return []
        words = (
            word for cell in rows[row] if isinstance(cell, str) for word in (cell, *cell.replace(",", " ").split())
        )
        return [word for word in words if self._desk.names.part(word)]

    def _go_to_finding(self, members: Sequence[str]) -> None:
        if self._editor.ring(members, go=True):
            self._results.pages.setCurrentIndex(0)
            self._of_finding = () if self._results.current else members

    def _choose_row(self) -> None:
        picked, board = self._desk.picked, self._results.board
        row = self._editor.scenes.row_of(picked[0]) if len(picked) == 1 and not self._editor.is_drawing else None
        if row is not None and row != board.choice.row:
            board.choose_row(row)
