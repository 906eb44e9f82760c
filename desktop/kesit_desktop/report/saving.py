"""Saving the report or the drawings, off the window's thread."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from kesit.core.files import write_atomically
from kesit.core.i18n import N_, _, speaking
from kesit.core.names import some_names
from kesit.core.progress import Progress
from kesit.project.exports import Exporter, dxf_export, pdf_export, unwritten_text, workbook_export
from kesit.project.project import Project
from kesit.project.report import chosen_outcomes
from kesit_desktop import dialogs
from kesit_desktop.widgets.waiting import wait_for
from kesit_desktop.widgets.written_file import offer_to_open
from kesit_desktop.workers import Worker


class FileKind(NamedTuple):
    suffix: str
    name: str
    exporter: Exporter


PDF = FileKind(".pdf", N_("PDF report"), pdf_export)
WORKBOOK = FileKind(".xlsx", N_("Excel workbook"), workbook_export)
DXF = FileKind(".dxf", N_("DXF drawings"), dxf_export)


class Made(NamedTuple):
    content: bytes
    warnings: list[str]


def make(kind: FileKind, project: Project, language: str, progress: Progress) -> Made:
    """`language` is the file's; the warnings are in the window's."""
    with speaking(language):
        outcomes = chosen_outcomes(project, progress)
        content, unwritten = kind.exporter(project, outcomes, progress)
    warnings = [unwritten_text(unwritten)] if unwritten else []
    if failures := [each.name for each in outcomes if each.result is None or not each.result.complete]:
        text = _("All or part of these could not be calculated: {names}")
        warnings.append(text.format(names=some_names(failures, 20)))
    return Made(content, warnings)


def save_as(
    parent: QWidget, worker: Worker, kind: FileKind, suggestion: Path, made: Callable[[Progress], Made]
) -> None:
    path = dialogs.file_to_write(parent, _("Save as"), suggestion, _(kind.name))
    if path is None:
        return

    def work(progress: Progress) -> list[str]:
        content, warnings = made(progress)
        progress(None)  # A cancelled export leaves the file as it was.
        write_atomically(path, content)
        return warnings

    def done(warnings: list[str]) -> None:
        offer_to_open(parent, path)
        if warnings:
            dialogs.warn(parent, "\n\n".join(warnings))

    wait_for(parent, worker, _("Writing {name}…").format(name=path.name), work, done)
