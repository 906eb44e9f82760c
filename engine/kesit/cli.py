"""The `kesit` command."""

import argparse
import codecs
import errno
import io
import json
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from kesit.api import import_model
from kesit.core.errors import FileError, KesitError, out_of_memory
from kesit.core.files import write_atomically
from kesit.core.i18n import LANGUAGES, N_, _, speaking, system_language
from kesit.core.progress import unobserved
from kesit.core.references import Item
from kesit.core.version import VERSION
from kesit.exchange.dxf.files import add_drawing_options, is_drawing
from kesit.exchange.force_tables.command import add_table_options, has_table_options, table_project
from kesit.exchange.force_tables.grids import SUFFIXES
from kesit.exchange.models.files import is_model
from kesit.exchange.models.tables import account_text
from kesit.model.library import analysed_section, section_warnings
from kesit.model.origins import origin_of
from kesit.project.edits import calculations_of
from kesit.project.exports import Exporter, dxf_export, pdf_export, unwritten_text, workbook_export
from kesit.project.file import SUFFIX, load, save
from kesit.project.outcomes import Outcome, attempt_all
from kesit.project.project import Project
from kesit.project.report_choices import FORMS

ALL_RAN, SOME_FAILED, UNUSABLE = 0, 1, 2
_EXPORTS: dict[str, tuple[Exporter, str]] = {
    "excel": (workbook_export, N_("The workbook is at {path}")),
    "pdf": (pdf_export, N_("The report is at {path}")),
    "dxf": (dxf_export, N_("The drawings are at {path}")),
}
# For consoles whose code page lacks them.
_STAND_INS = {
    "φ": "phi", "ε": "eps_", "σ": "sigma", "ρ": "rho", "γ": "gamma", "μ": "mu", "θ": "theta", "²": "2", "′": "'",
    "°": " deg", "–": "-", "—": "-", "“": '"', "”": '"', **dict(zip("çğıöşüÇĞİÖŞÜ", "cgiosuCGIOSU", strict=True)),
}  # fmt: skip


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_STAND_INS.get(letter, "?") for letter in error.object[error.start : error.end]), error.end


def _tolerate_code_pages() -> None:
    codecs.register_error("kesit", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="kesit")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kesit", description=_("Reinforced-concrete calculations under Turkish codes.")
    )
    parser.add_argument("--version", action="version", version=f"kesit {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True)
    run = commands.add_parser(
        "run",
        help=_("run every calculation in a project, or design the columns or the piers in a table"),
        epilog=_("Exit status: 0 all ran, 1 some could not, 2 a file is unusable."),
    )
    run.add_argument(
        "file",
        type=Path,
        help=_(
            "a .kesit project, a model (.e2k, .$et, .s2k, .$2k), a .dxf drawing, or a force table (.csv, .txt, .xlsx)"
        ),
    )
    run.add_argument("--json", action="store_true", help=_("print the results as JSON"))
    run.add_argument("--excel", type=Path, metavar="OUT.xlsx", help=_("write the calculation sheets to a workbook"))
    run.add_argument("--pdf", type=Path, metavar="OUT.pdf", help=_("write the report, with its drawings"))
    run.add_argument("--dxf", type=Path, metavar="OUT.dxf", help=_("write the drawings"))
    run.add_argument("--report", choices=FORMS, help=_("the report's form, in place of the project's own choice"))
    run.add_argument("--save", type=Path, metavar="OUT.kesit", help=_("keep the imported model or table as a project"))
    run.add_argument("--as-frame", action="store_true", help=_("take a model as a frame, even if it fits a building"))
    run.set_defaults(act=_run)
    add_table_options(run)
    add_drawing_options(run)
    verify = commands.add_parser("verify", help=_("recompute the published examples and the closed forms"))
    verify.add_argument("--excel", type=Path, default="kesit-verification.xlsx", metavar="OUT.xlsx")
    verify.set_defaults(act=_verify)
    for command in (run, verify):
        command.add_argument("--language", choices=LANGUAGES, help=_("the default is the system's language"))
    return parser


def _unused_section_warnings(project: Project) -> list[str]:
    """What is wrong with sections that no calculation would otherwise report on."""
    warnings = []
    for name in project.sections:
        if not calculations_of(project, Item("sections", name)):
            warnings += section_warnings(project, name)
            try:
                analysed_section(project, name)
            except KesitError as error:
                warnings.append(str(error))
    return warnings


def _check_outputs(options: argparse.Namespace) -> None:
    """No output may replace the input, another output, or a file that is not a project."""

    def refusal(path: Path, cause: str) -> FileError:
        return FileError(_("Cannot write {path}: {cause}.").format(path=path, cause=cause))

    outputs = [path for flag in (*_EXPORTS, "save") if (path := getattr(options, flag))]
    for number, path in enumerate(outputs):
        if os.path.realpath(path) in map(os.path.realpath, outputs[:number]):
            raise refusal(path, _("it is also the name of another output"))
        if os.path.exists(path) and path.samefile(options.file):
            raise refusal(path, _("it is the input itself"))
    if options.save and options.save.suffix.lower() != SUFFIX:
        raise refusal(options.save, _("a project's name must end in .kesit"))


def _project(options: argparse.Namespace) -> Project:
    if options.file.suffix.lower() in (*SUFFIXES, ".xls"):
        return table_project(options.file, options)
    if has_table_options(options):
        text = _("The options for a table are not used, since the file is not a table.")
        print(_("Warning: {text}").format(text=text), file=sys.stderr)
    if is_drawing(options.file):
        from kesit.exchange.dxf.command import drawing_project

        return drawing_project(options.file, options)
    return import_model(options.file, as_frame=options.as_frame) if is_model(options.file) else load(options.file)


def _write_exports(project: Project, outcomes: Sequence[Outcome], options: argparse.Namespace) -> bool:
    """False if a file lacks some part."""
    whole = True
    for flag, (exporter, message) in _EXPORTS.items():
        if path := getattr(options, flag):
            content, unwritten = exporter(project, outcomes, unobserved)
            write_atomically(path, content)
            if not options.json:
                print("\n" + _(message).format(path=path.resolve()))
            if unwritten:
                print(unwritten_text(unwritten), file=sys.stderr)
                whole = False
    return whole


def _run(options: argparse.Namespace) -> int:
    as_json, project = options.json, _project(options)
    if options.report:
        project = project.replace(report=project.report.replace(form=options.report))
    _check_outputs(options)
    if options.save:
        save(project, options.save)
    outcomes = attempt_all(project)
    if as_json:
        print(json.dumps({outcome.name: outcome.to_json() for outcome in outcomes}, allow_nan=False))
    else:
        texts = [outcome.text() for outcome in outcomes] or [_("The project has no calculations.")]
        origins = [origin_of(project, project.title)] if is_model(options.file) else []
        accounts = [account_text(origin) for origin in origins if origin]
        print("\n\n".join(filter(None, [project.title, *accounts, *texts])))
    for warning in _unused_section_warnings(project):
        print(_("Warning: {text}").format(text=warning), file=sys.stderr)
    if options.save and not as_json:
        print("\n" + _("The project is at {path}").format(path=options.save.resolve()))
    all_written = _write_exports(project, outcomes, options)
    return ALL_RAN if all_written and all(each.result and each.result.complete for each in outcomes) else SOME_FAILED


def _verify(options: argparse.Namespace) -> int:
    from kesit.verification import report

    findings = report.compare_all()
    print(report.summary(findings))
    report.write_report(findings, options.excel)
    print(_("The workbook is at {path}").format(path=options.excel.resolve()))
    return ALL_RAN if report.all_hold(findings) else SOME_FAILED


def _drop_output() -> None:
    """Or Python would complain again when it flushes on exit."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main(arguments: Sequence[str] | None = None) -> int:
    _tolerate_code_pages()
    with speaking(system_language()):
        options = _parser().parse_args(arguments)
    with speaking(options.language or system_language()):
        try:
            status = options.act(options)
            sys.stdout.flush()  # Here, where a full disk can still be reported.
            return status
        except MemoryError:
            print(out_of_memory(), file=sys.stderr)
            return SOME_FAILED
        except FileError as error:
            print(error, file=sys.stderr)
            return UNUSABLE
        except BrokenPipeError:
            _drop_output()  # The reader has gone, as `head` does.
            return SOME_FAILED
        except OSError as error:
            if error.filename is not None:  # Files have errors of their own; only the output has no name.
                raise
            _drop_output()
            cause = _("the disk is full") if error.errno == errno.ENOSPC else error.strerror or str(error)
            print(_("Cannot write the output: {cause}.").format(cause=cause), file=sys.stderr)
            return UNUSABLE
