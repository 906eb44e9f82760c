"""The `.kesit` file: UTF-8 JSON, described in docs/file-format.md."""

import json
import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

from pydantic_core import to_json

from kesit.core.errors import FileError, InputError
from kesit.core.files import reading, write_atomically
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.core.schema import Input, whole_if_so
from kesit.project.project import FORMAT, Project

SUFFIX = ".kesit"
MAX_BYTES = 200_000_000
"""Room for the largest table of forces that can be imported; the importer refuses one that would not fit."""
_LEADING_KEYS = ("format", "title", "engineer", "checker")
_LINE_WIDTH = 120
_PIECE = 200


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        repeated = Counter(key for key, _value in pairs).most_common(1)[0][0]
        raise InputError(_("the key “{key}” appears twice in one object").format(key=repeated[:60]))
    return found


def _decode(content: bytes) -> str:
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        if not content.lstrip().startswith(b"{"):
            raise InputError(_("it is not a Kesit project")) from None
        text = _("it is not UTF-8 text (line {line}); save it as UTF-8")
        raise InputError(text.format(line=content.count(b"\n", 0, error.start) + 1)) from None


def _parse(text: str) -> dict[str, Any]:
    if not text.strip():
        raise InputError(_("it is empty"))
    if not re.match(r"\s*\{", text):
        raise InputError(_("it is not a Kesit project"))
    try:
        return json.loads(text, object_pairs_hook=_unique_keys)
    except RecursionError:
        raise InputError(_("it is nested too deeply to be a Kesit project")) from None
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) or not text.rstrip().endswith("}"):
            raise InputError(_("it ends too early, as if it was cut short")) from None
        reason = _("its JSON is damaged at line {line}, column {column}")
        raise InputError(reason.format(line=error.lineno, column=error.colno)) from None
    except InputError:
        raise
    except ValueError:
        raise InputError(_("it contains a number that is too long")) from None


def project_from_bytes(content: bytes) -> Project:
    data = _parse(_decode(content))
    version = whole_if_so(data.get("format", FORMAT))
    if type(version) is int and version > FORMAT:
        text = _("it has format {found}, from a newer Kesit; this one reads format {known}")
        raise InputError(text.format(found=version, known=FORMAT))
    if type(version) is not int:
        raise InputError(_("must be a whole number"), "format")
    if data and not data.keys() & Project.model_fields.keys():
        raise InputError(_("it is not a Kesit project; the key “{key}” is unknown").format(key=next(iter(data))[:60]))
    return Project(**data)


def load(path: str | os.PathLike[str]) -> Project:
    """Read a project. Raises FileError with the cause, and the field if there is one."""
    with reading(path):
        with open(path, "rb") as stream:
            content = stream.read(MAX_BYTES + 1)
        if len(content) > MAX_BYTES:
            raise InputError(_("it is larger than the limit of 200 MB"))
        return project_from_bytes(content)


def _is_table_row(value: Any) -> bool:
    """A name followed by numbers, such as a row of forces."""
    kinds = set(map(type, value)) if isinstance(value, list) else set()
    return {str, float} <= kinds and not kinds & {list, dict}


def _laid_out(value: Any, depth: int = 0) -> str:
    """JSON with each small object and each row of a table on a line of its own, so that files read and compare well."""
    flat = json.dumps(value, ensure_ascii=False, allow_nan=False)
    if (
        not isinstance(value, dict | list)
        or (depth and len(flat) + 2 * depth <= _LINE_WIDTH - 20)
        or _is_table_row(value)
    ):
        return flat
    if isinstance(value, dict):
        lines = [f"{_laid_out(key)}: {_laid_out(item, depth + 1)}" for key, item in value.items()]
    else:
        lines = [_laid_out(item, depth + 1) for item in value]
    indent = "\n" + "  " * depth
    return f"{flat[0]}{indent}  " + f",{indent}  ".join(lines) + indent + flat[-1]


def project_bytes(project: Project) -> bytes:
    # Defaults are written out too, so that a file keeps its meaning if a later release changes one.
    data = project.model_dump(mode="json", exclude_none=True)
    return (_laid_out({key: data[key] for key in _LEADING_KEYS} | data) + "\n").encode()


def _pieces(value: Any) -> Iterator[bytes]:
    """JSON, a few hundred entries of a table at a time."""
    if isinstance(value, Input):
        value = {name: field for name, field in value if field is not None}
    keyed = isinstance(value, Mapping)
    if isinstance(value, Mapping | tuple) and len(value) > _PIECE:
        entries, separator = iter(value.items() if isinstance(value, Mapping) else value), b"{" if keyed else b"["
        while piece := list(islice(entries, _PIECE)):
            yield separator + to_json(dict(piece) if keyed else piece, exclude_none=True)[1:-1]
            separator = b","
        yield b"}" if keyed else b"]"
    elif keyed and value:
        for number, (key, entry) in enumerate(value.items()):
            yield (b"," if number else b"{") + to_json(key) + b":"
            yield from _pieces(entry)
        yield b"}"
    else:
        yield to_json(value, exclude_none=True)


def compact_bytes(project: Project, progress: Progress) -> bytes:
    """The project without layout, for a thread of its own.

    One call to a serialiser holds Python's lock to its end, and would stop every other thread for as long.
    """
    pieces = []
    for piece in _pieces(project):
        progress(None)
        pieces.append(piece)
    return b"".join(pieces)


def save(project: Project, path: str | os.PathLike[str]) -> None:
    """Write a project atomically. Raises FileError, and leaves any old file as it was."""
    content = project_bytes(project)
    if len(content) > MAX_BYTES:
        cause = _("it is larger than the limit of 200 MB")
        raise FileError(_("Cannot write {path}: {cause}.").format(path=os.fspath(path), cause=cause))
    write_atomically(Path(path), content)
