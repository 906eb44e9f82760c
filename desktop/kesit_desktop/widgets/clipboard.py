"""Blocks of cells to and from a spreadsheet."""

import csv
import io
from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QTableView


def copy_rows(rows: Iterable[Iterable[str]]) -> None:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    QApplication.clipboard().setText(text.getvalue())


def copy_selection(view: QTableView) -> None:
    indexes, model = view.selectedIndexes(), view.model()
    rows, columns = sorted({index.row() for index in indexes}), sorted({index.column() for index in indexes})
    copy_rows([model.index(row, column).data(Qt.ItemDataRole.DisplayRole) or "" for column in columns] for row in rows)


def pasted_rows() -> list[list[str]]:
    """The clipboard's rows, without the empty ones."""
    lines = QApplication.clipboard().text().splitlines()
    return [[cell.strip().strip('"') for cell in line.split("\t")] for line in lines if line.strip()]
